package test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestAlignWithReordering(t *testing.T) {
	p := newPlace(t)
	var source, target strings.Builder
	for n := range 60 {
		subject, verb, object := n%7, 10+n%5, 20+n%11
		source.WriteString(trees(
			fmt.Sprintf("%c 2 nsubj", 'α'+subject), fmt.Sprintf("%c 0 root", 'α'+verb), fmt.Sprintf("%c 2 obj", 'a'+object)))
		fmt.Fprintf(&target, "%c %c %c\n", 'б'+subject, 'б'+object, 'б'+verb)
	}
	p.write("svo", source.String())
	p.write("sov", target.String())
	p.write("other", trees("we 2 nsubj", "like 0 root", "it 2 obj"))
	p.prints("symalign align --reorder --save m --reordered r --treebank other --reordered-treebank o svo sov | uniq",
		"0-0 2-1 1-2\n")
	p.prints("cut -sf7,8 r | paste - - - | uniq", "3\tnsubj\t3\tobj\t0\troot\n")
	p.prints("convscheme --format text o", "we it like\n")
	p.same("symalign align -m m --probabilities --reordered r2 svo sov; cut -f2,4,7,8 r2",
		"symalign align --reorder --probabilities svo sov; cut -f2,4,7,8 r")
	r := p.says("convscheme --format text svo | symalign align -m m - sov", 0, "warning: stdin:1: ", "60 with no tree")
	if strings.Contains(r.err, "out of step") {
		t.Error(r)
	}
	p.says("symalign align --reorder en.txt de.txt", 1, "en.txt: ", "no trees")
	p.says("symalign align --reordered r svo sov", 2, "--reorder")
	p.says("symalign align -m symalign.model --reordered r svo sov", 1, "symalign.model: ", "--reorder")
}

func TestAlignWithProbabilities(t *testing.T) {
	p := newPlace(t)
	const align = "symalign align -m symalign.model --method both en.txt de.txt "
	weighted := p.ok(align + "--probabilities | tee weighted").out
	plain := regexp.MustCompile(`:[01]\.\d\d`).ReplaceAllString(weighted, "")
	if plain == weighted || plain != p.ok(align).out {
		t.Errorf("got %.300s", weighted)
	}
	p.prints("symalign --method both --probabilities --invert weighted | symalign --method both --probabilities --invert"+
		" | cmp - weighted", "")
	doubtful := p.ok(align + "--probabilities --min-probability 0.1").out
	if !strings.Contains(doubtful, ":0.1") || strings.Contains(doubtful, ":0.0") {
		t.Errorf("got %.300s", doubtful)
	}
}

func TestAlignFindsSidesOutOfStep(t *testing.T) {
	p := newPlace(t)
	p.ok(`cp en.txt s; cp de.txt good
		{ sed 71d good; echo x; } > late; { sed 1d good; echo x; } > all`)
	p.prints("symalign align -q --drop-unrelated --report scores s good 2>&1 > /dev/null; wc -l < scores | xargs", "108\n")
	p.says("symalign align --report scores s late", 0, "warning: late:7", "out of step")
	p.ok(`awk '{ sum[NR > 70] += $1 } END { exit !(sum[0] / 70 > 0.8 && sum[1] / 38 < 0.5) }' scores`)
	p.prints("symalign align --drop-unrelated s late | sed -n '60p; 90p' | awk '{ print (NF > 0) }'", "1\n0\n")
	p.says("symalign align --save m s good > /dev/null; symalign align -m m s late", 0, "warning: late:7")

	p.says("symalign align s all", 0, "warning: all:")
	p.says("symalign align --drop-unrelated -o links s all", 1, "all:", "--force")
	p.same("test ! -e links; symalign align --drop-unrelated --force s all", "symalign align s all")
	p.says("symalign align --drop-unrelated s s", 1, "s:1: ", "same text")
}

func TestAlignSkipsABadLineOnEachSideInStep(t *testing.T) {
	p := newPlace(t)
	p.write("s", "a\n\xff\nc\nd\ne\n")
	p.write("t", "v\nw\nx\n\xff\nz\n")
	p.says("symalign align -m symalign.model --report r en.txt de.txt", 1, "symalign.model: ", "train it again")
	for _, model := range []string{"--save m ", "-m m "} {
		p.prints("symalign align --on-error skip --method both --report r "+model+"s t | cut -f3,4; wc -l < r | xargs",
			"a\tv\n\nc\tx\n\ne\tz\n5\n")
	}
}

// The test of every format version gives this model plain text, which leaves the parts for trees unused.
func TestTheSavedModelOfWordOrderStillWorks(t *testing.T) {
	const path = `"$ROOT"/test/testdata/v2/symalign-reorder`
	newPlace(t).same("symalign align -m "+path+".model --probabilities --range :20 en.conll de.txt", "cat "+path+".parsed")
}

func TestAlignATableOfBothLanguages(t *testing.T) {
	p := newPlace(t)
	p.same("paste de.txt en.txt > tsv; symalign align --bitext tsv --columns 2,1", "symalign align en.txt de.txt")
	p.says("symalign align --bitext bitext en.txt de.txt", 2, "not both")
}

func TestAlignSavesOverNothingButAModel(t *testing.T) {
	newPlace(t).says("symalign align --save en.conll en.txt de.txt", 1, "en.conll: ", "no model")
}
