package test

import (
	"strings"
	"testing"
)

const spreadInWork = `"$ROOT"/scripts/spread --like de.txt --slices 2 --dir work `

func TestSpreadTouchesOnlyItsOwnFiles(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const mine = "work/{log.txt,slice.py,task.new,log.3}"
	p.ok("mkdir work; echo mine | tee " + mine)
	p.ok(spreadInWork + "--only 1 -- convscheme de.txt; " + spreadInWork + "--only 1 -- convscheme en.txt")
	p.says(spreadInWork+"--slices 3 --only 1 -- convscheme en.txt", 1, "log.3 is in the way")
	p.prints("cat "+mine, strings.Repeat("mine\n", 4))
	p.says("echo mine > work/task; "+spreadInWork+"--only 1 -- convscheme en.txt", 1, "task is in the way")
}

func TestSpreadRefusesStandardInput(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for _, command := range []string{"convscheme", "convscheme -", "symalign align -m symalign.model"} {
		p.says(spreadInWork+"--only 1 -- "+command+" < de.txt", 2, "reads standard input")
	}
	p.says(spreadInWork+"-- convscheme <(cat de.txt)", 2, "is a pipe")
}

func TestSpreadKeepsNoStaleSlice(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for command, changed := range map[string]string{
		"ftag tag -mm de.txt": "m", "ftag tag --model=m de.txt": "m", "symalign 'A3.part*'": "A3.part1", "symalign A3.part0,A3.part1": "A3.part1",
	} {
		p.ok("cp ftag.model m; cp forward.A3 A3.part0; : > A3.part1")
		first, second := spreadInWork+"--only 1 -- "+command, spreadInWork+"--only 2 -- "+command
		p.ok(first + "; " + second + "; [ -f work/slice.1 ]")
		// The new file is the old one compressed, and has an older date.
		p.ok("gzip < " + changed + " > new; touch -t 200001010000 new; mv new " + changed)
		p.ok(second + "; [ ! -f work/slice.1 ]")
	}
}

func TestSpreadRepeatsWarningsAndTakesABitext(t *testing.T) {
	needs(t, "parallel")
	t.Parallel()
	p := newPlace(t)
	r := p.says(`sed 's/ \./, too./' de.txt > raw; `+spreadInWork+"-- convscheme raw", 0, "not seem tokenized")
	if strings.Count(r.err, "\n") != 1 {
		t.Error(r)
	}
	const align = "symalign align -m symalign.model bitext"
	p.same(spreadInWork+"--like bitext -- "+align, align)
}
