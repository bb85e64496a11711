package test

import (
	"strings"
	"testing"
)

const fnetFixture = `"$ROOT"/test/testdata/v2/fnet.model`

func TestFnetThroughPipes(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("fnet train --epochs 25 -m de.model --dev de-test.conll --text de.txt projected.conll")
	const parse = "fnet parse -m de.model "
	p.scores("convscheme --format text de-test.conll | "+parse+"| uas --json de-test.conll", "uas", 70, 100)
	p.ok(parse + "de.conll | fmst vote - projected.conll")

	// An arc goes exactly when its own probability is under the limit.
	p.prints(parse+`--confidence --min-confidence 0.8005 de.txt | awk -F'\t' 'NF {
		split($10, p, /[=|]/); low = p[4] < 0.8005; wrong += low != ($8 == "FRAG"); seen[low] = 1 }
		END { print wrong, length(seen) }'`, "0 2\n")
	p.same(parse+"--confidence de.txt | "+parse, parse+"de.txt")
	p.same(parse+"--alternatives de.txt | "+parse, parse+"de.txt")
	p.says(parse+"-q --alternatives --valid de.txt | fnet train --epochs 1 -m taught.model", 0, "words with alternatives")

	p.ok("fnet pick -m de.model -n 5 de.txt > first; fnet pick -m de.model -n 5 --except first de.txt > second")
	p.prints("cat first second | grep '^# text' | sort -u | wc -l | tr -d ' '", "10\n")
	p.says("fnet pick -m de.model --except de.txt de.txt", 1, "nothing to pick")
}

func TestFnetWarnsOfMalformedAlternativesAndNotOfStaleOnes(t *testing.T) {
	p := newPlace(t)
	p.ok("echo Der Hund bellt | fnet parse --alternatives -m " + fnetFixture + " > parsed")
	const train = " | fnet train --from " + fnetFixture + " --epochs 1 -m taught.model"
	p.says("sed '2s/HeadProbs=/&oops,/' parsed"+train, 0, `:2: HeadProbs is "oops,`)
	p.prints("sed '2s/HeadProbs=/&9:0.5,/' parsed"+train+" 2>&1 | awk '/malformed/ { n++ } END { print n + 0 }'", "0\n")
}

func TestFnetSwapsPhrasesOnlyWhenAsked(t *testing.T) {
	p := newPlace(t)
	const train = "fnet train --from " + fnetFixture + " --epochs 1 de-test.conll "
	p.ok(train + "-m plain; " + train + "-m again; cmp plain again")
	p.says(train+"-m swapped --swap-phrases; cmp plain swapped >&2", 1, "differ")
}

func TestFnetMasksWordsOnlyIfAsked(t *testing.T) {
	p := newPlace(t)
	const train = "fnet train --from " + fnetFixture + " --epochs 1 de-test.conll "
	p.ok(train + "--text de.txt -m plain; " + train + "--text de.txt --mask-words -m masked")
	p.says("cmp plain masked >&2", 1, "differ")
	p.ok(train + "--text de.txt --mask-words --jobs 1 -m again; cmp masked again")
	p.says(train+"--mask-words -m none", 2, "give --text")
}

func TestAWideNetworkIsLargerAndStaysWide(t *testing.T) {
	p := newPlace(t)
	const train = "fnet train --epochs 1 de-test.conll "
	p.ok(train + "-m usual; " + train + "--wide -m wide; " + train + "--from wide -m tuned")
	p.ok("for m in wide tuned; do [ $(wc -c < $m) -gt $(( $(wc -c < usual) * 3 / 2 )) ]; done")
	p.prints("fnet parse -m tuned de.txt | fragfilter --complete | convscheme --format text", p.read("de.txt"))
	p.says(train+"--wide --from usual -m none", 2, "--wide does not go with")
	p.says(train+"--wide --encoder some/name -m none", 2, "--wide does not go with")
}

func TestFnetRefusesWhatItCannotUse(t *testing.T) {
	p := newPlace(t)
	p.ok("cp fnet.model old.model; printf 'a 1 2\\nb 1\\n' > bad.vec; seq 1001 | tr '\\n' ' ' > long.txt")
	const train = "fnet train --epochs 1 -m old.model "
	p.says(train+"de.conll", 1, "nothing to train on")
	p.says(train+"--vectors bad.vec en.conll", 1, "bad.vec:2")
	p.says(train+"--text /dev/null en.conll", 1, "give --text some")
	p.says(train+"--from fmst.model en.conll", 1, "model for fmst")
	p.says(train+"--use-tags <(convscheme --clear cpostag,postag en.conll)", 1, "no tags")
	p.ok("cmp fnet.model old.model")
	p.says("fnet parse -m "+fnetFixture+" long.txt", 1, "long.txt:1", "1,000")
	p.says("fnet parse --kernel abacus -m "+fnetFixture+" de.txt", 2, "portable")
	p.says(train+"--marking path --vectors bad.vec --on-error skip en.conll", 0, "--marking has no effect", "same language")
}

func TestFnetDropsAStaleEnhancedGraph(t *testing.T) {
	p := newPlace(t)
	p.write("in.conllu", "1\tHund\t_\tX\t_\t_\t0\troot\t0:root\t_\n1.1\tist\t_\tX\t_\t_\t_\t_\t1:dep\t_\n\n")
	if r := p.ok("fnet parse -m " + fnetFixture + " in.conllu"); strings.Contains(r.out, ":") {
		t.Error(r)
	}
}

func TestAnFnetModelGivesTheSameTreesOnThePortableKernel(t *testing.T) {
	p := newPlace(t)
	p.same("TREEGRAFT_KERNEL=portable fnet parse de-test.conll -m "+fnetFixture, `cat "$ROOT"/test/testdata/v2/fnet.out`)
}
