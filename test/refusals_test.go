package test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"testing"
)

func TestFlagsThatCannotWorkAreRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const (
		induce  = "induce --out run --treebank en.conll "
		sides   = "--source en.txt --target de.txt "
		weigh   = "fmst weigh en.conll "
		project = "projdep --source en.conll --target de.conll pairs "
	)
	for _, c := range []struct{ script, want string }{
		{"convscheme check --target de.txt --teacher fnet.model --forward pairs", "--forward needs --source"},
		{weigh, "at least two files"},
		{weigh + "parsed.conll --name a", "given 1 times for 2 files"},
		{weigh + "parsed.conll --name a --name ''", "a --name is empty"},
		{"fnet report -m fnet.model", "or else --sentences"},
		{"fragfilter --drop-arcs 2 en.conll", "a share from 0 to 1"},
		{"fragfilter --min-words=-1 en.conll", "cannot be negative"},
		{"fragfilter --sample-words 5 --stats en.conll", "cannot describe a sample"},
		{"fragfilter --jobs 1000000 en.conll", "--jobs must be"},
		{project + "--max-sparseness 2", "a share from 0 to 1"},
		{"sentalign --min-score 2 en.txt de.txt", "a probability from 0 to 1"},
		{"sentalign - -", "only one input"},
		{"symalign align --min-probability 2 bitext", "from 0 to 1"},
		{"symalign --method both --to grid pairs", "holds one set of links"},
		{"uas", "name the gold file"},
		{induce + "--teacher fnet.model --target de.txt --forward pairs", "ready links need a --source"},
		{induce + sides + "--bitext bitext", "holds both sides"},
		{induce + sides + "--reverse pairs", "--reverse needs --forward"},
		{induce + sides + "--lines", "--lines describes --documents"},
		{induce + sides + "--source-language 'not a code'", "takes a code"},
	} {
		p.says(c.script, 2, c.want)
	}
}

func TestInduceSaysWhenItCannotTokenize(t *testing.T) {
	t.Parallel()
	const induce = "induce --dry-run --out run --treebank en.conll --source en.txt --tokenize yes --target "
	newPlace(t).says(induce+"de.conll", 0, "--tokenize yes has no effect")
}

func TestInputsThatCannotWorkAreRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("fnet train --use-tags --epochs 1 --max-sentences 5 -m tags.model en.conll")
	p.write("short", "Gut\n")
	p.write("hint.csv", "sep=;\n")
	p.write("loose.tmx", `<tmx version="1.4"><body>`+"\n"+`<tuv xml:lang="en"><seg>Hi</seg></tuv></body></tmx>`)
	for _, c := range []struct{ script, want string }{
		{"fnet judge -m fnet.model short", "nothing to judge by"},
		{"convscheme check --teacher tags.model --target de.txt", "a teacher must work from the words alone"},
		{"fnet train --from fnet.model --delexicalize -m new en.conll", "cannot be delexicalized"},
		{"ftok split --bitext hint.csv --side target", "the table has no rows"},
		{"ftok split --bitext loose.tmx --side target", "loose.tmx:2: a <tuv> stands outside any unit"},
	} {
		p.says(c.script, 1, c.want)
	}
}

func TestABrokenTableOfWeightsIsRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	header := p.ok("fmst weigh en.conll parsed.conll | sed -n 1p").out
	for rows, want := range map[string]string{
		"head\t*\t1\t1\n":              `weights:2: a row starts with arc or tag, not "head"`,
		"arc\t*\t1\t1\narc\t*\t1\t1\n": "weights:3: there is a row for arc * already",
	} {
		p.write("weights", header+rows)
		p.says("fmst vote --table weights en.conll parsed.conll", 1, want)
	}
}

// zipOfEmptyFiles returns a zip whose entries all have these flags.
func zipOfEmptyFiles(t *testing.T, files int, flags uint16) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := range files {
		if _, err := archive.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(i, ".txt"), Flags: flags}); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestDocumentsThatCannotBePairedAreRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const encrypted = 1
	p.write("locked.zip", zipOfEmptyFiles(t, 1, encrypted))
	p.write("crowded.zip", zipOfEmptyFiles(t, 100_001, 0))
	p.write("book.usfm", "\\id R!T\n\\c 1\n\\v 1 One.\n")
	p.ok("mkdir one other; cp en.txt one/a.txt; cp en.txt one/b.txt; cp de.txt other/c.txt; cp de.txt other/d.txt")
	for _, c := range []struct{ inputs, want string }{
		{"locked.zip one", "needs a password"},
		{"crowded.zip one", "limit of 100,000 files"},
		{"book.usfm book.usfm", "book.usfm:1: \"R!T\" is not a book's ID"},
		{"one de.txt", "a file and a folder"},
		{"one other", "no files with the same name"},
	} {
		p.says("sentalign "+c.inputs, 1, c.want)
	}
}

func TestTextsThatShareOnlyTheirNamesAreRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok(`mkdir one other
		for part in 1 2; do
			awk -v part=$part 'NR % 2 == part - 1' en.txt > one/$part.txt
			awk -v part=$part 'NR % 2 != part - 1' de.txt | sort > other/$part.txt
		done`)
	p.says("sentalign --lines one other", 1, "seems to be a translation of its namesake")
}
