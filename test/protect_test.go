package test

import "testing"

func TestAModelReplacesOnlyAModel(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("cp de.conll mine.conll; gzip < ftag.model > packed.model.gz; : > empty")
	for _, trainer := range []string{"fmalt", "fmst"} {
		p.says(trainer+" train --epochs 1 -m mine.conll en.conll", 1, "mine.conll: this file is no model")
	}
	p.ok("cmp de.conll mine.conll")
	for _, name := range []string{"fmst.model", "packed.model.gz", "empty"} {
		p.ok("fmalt train --epochs 1 -m " + name + " de-test.conll; fmalt parse -m " + name + " de.conll")
	}
}

func TestAFileFlagIsNeverDroppedInSilence(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.says("projdep --source de.conll --source en.conll --target de.conll pairs", 2, "--source is given twice")
	p.says("ftag train --words a --words=b -m new en.conll", 2, "--words is given twice")
	p.says("fmst parse -m fmalt.model --model fmst.model de.conll", 2, "--model is given twice")
	p.says("convscheme --map-tags penn --map-tags tags.map en.conll", 2, "--map-tags is given twice")
	p.says("fragfilter -o a -o b en.conll", 2, "--output is given twice")
	p.says("projdep --source - --source en.conll --target de.conll pairs", 2, "--source is given twice")
	for _, stdout := range []string{"-o -", "-o-", "--output -", "--output=-", "-qo -"} {
		p.prints("rm -f a; fragfilter "+stdout+" -o a en.conll; cmp a en.conll", "")
	}
	p.same("fragfilter --min-words 99 --min-words 1 en.conll", "cat en.conll")
}

func TestNoClobber(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("convscheme --no-clobber -o mine en.conll")
	p.says("convscheme --no-clobber -o mine de.conll", 1, "mine: this file exists already")
	p.ok("cmp mine en.conll")
}
