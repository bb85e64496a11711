package test

import (
	"strings"
	"testing"
)

func TestFragfilterForgetsWhatTheCorrectionsContradict(t *testing.T) {
	p := newPlace(t)
	p.ok("sed 's/\tdet\t/\tclf\t/' en.conll > gold")
	const filter = "fragfilter --conventions gold --census en.conll en.conll"
	p.says(filter+" > kept", 0, "contradicted habits, such as DET/det")
	p.same("cut -f2,7,8 kept", `awk -F'\t' -v OFS='\t' '$8 == "det" { $7 = 0; $8 = "FRAG" } 1' en.conll | cut -f2,7,8`)
	p.same("fragfilter --conventions en.conll --census en.conll en.conll", "cat en.conll")
	p.says("fragfilter --conventions de.conll --census /dev/null en.conll", 0, "warning", "nothing can be contradicted")
	p.says("fragfilter --conventions gold en.conll", 2, "go together")
	p.says("fragfilter --census en.conll en.conll", 2, "go together")
	p.says("fragfilter --conventions gold --census - < en.conll", 2, "standard input")
	p.says("printf '1\tx\n' > bad; fragfilter --conventions bad --census en.conll en.conll", 1, "bad:1")
}

func TestFragfilterSortsEverySentence(t *testing.T) {
	p := newPlace(t)
	const sorted = " | convscheme --format text | sort"
	for _, flags := range []string{"--complete", "--min-attached 0.9 --max-words 8", "--sample-words 200"} {
		p.same("fragfilter "+flags+" --rejected r.zst projected.conll > kept; [ -s kept ]; fragfilter kept r.zst"+sorted, "cat de.conll"+sorted)
	}
	p.prints("fragfilter --sample-words 200 de.conll | grep -c . | awk '{ print ($1 >= 200 && $1 < 212) }'", "1\n")
	p.prints("fragfilter --dedupe de.conll de.conll", p.read("de.conll"))
	p.prints("fragfilter --stats --dedupe de.conll de.conll | grep sentences | head -n 2 | xargs", "sentences 216 108 50.0% distinct sentences 108 108 100.0%\n")
	p.prints("fragfilter --fill random de.conll | fragfilter --complete | convscheme --format text", p.read("de.txt"))
}

func TestKeepAll(t *testing.T) {
	p := newPlace(t)
	p.prints(project+"--method strict --keep-all pairs | tee all | convscheme --format text", p.read("de.txt"))
	p.same("fragfilter --min-largest 2 all", project+"--method strict pairs")
}

func TestTreebankTranslation(t *testing.T) {
	p := newPlace(t)
	p.ok("symalign align --lexicon lex en.conll de.conll")
	p.write("in", trees("We 2 x", "and 0 root", "Qqq 2 y"))
	p.prints("convscheme --translate lex in", trees("Wir 2 x", "und 0 root", "Qqq 2 y"))
}

func TestProjectedTagsTrainATagger(t *testing.T) {
	newPlace(t).scores("projdep --source en.conll --target de.txt --project-tags pairs | ftag train -m m; ftag tag -m m de.txt | uas -p --json <(fragfilter --fill random de.conll)", "tags", 90, 99)
}

func TestFormats(t *testing.T) {
	p := newPlace(t)
	p.write("x", trees("1|Hi|_|UH|UH|b=1|0|ROOT|0|ROOT", "2|you|_|PRP|PRP|_|0|ROOT|_|_", "3|all|_|DT|DT|_|2|NMOD|_|_"))
	p.prints("convscheme --map-tags penn --format conllu x | tee u",
		trees("# sent_id = 1", "# text = Hi you all", "1|Hi|_|INTJ|UH|b=1|2|dep|_|_", "2|you|_|PRON|PRP|_|0|root|_|_", "3|all|_|DET|DT|_|2|NMOD|_|_"))
	p.prints("convscheme --format conllx --delexicalize u | cut -f1-3 | xargs", "1 _ _ 2 _ _ 3 _ _\n")
	p.prints("convscheme --clear cpostag x | convscheme --clear postag | cut -sf4,5 | xargs", "UH _ PRP _ DT _\n")
	p.says("convscheme --map-tags stts x", 1, "x:1: ", `"UH"`)
	p.same("convscheme --projectivize head+path projected.conll | fragfilter --max-nonprojective 0 | convscheme --deprojectivize", "cat projected.conll")
}

func TestScoresOfSeveralRuns(t *testing.T) {
	p := newPlace(t)
	p.write("g", trees("a 0 root", "b 1 x", "c 1 x", "d 1 x"))
	p.write("s50", trees("a 0 root", "b 1 x", "c 2 x", "d 3 x"))
	p.write("s75", trees("a 0 root", "b 1 x", "c 1 x", "d 3 x"))
	p.scores("uas --json g s50 s75 g", "uas", 75, 75)
	p.scores("uas --json g --baseline prev", "uas", 50, 50)
	for line, want := range map[string]string{
		"uas g s50 s75 g":                     "standard deviation  25.00",
		"uas g g s75 --compare s50,s75":       "t = 1.414, df = 2, p = 0.2929",
		"uas g g --compare s50":               "McNemar's test of UAS: p = 0.5\n",
		"uas g s75 --by arc-length --json":    `{"f1":66.67,"las":100,"name":"1","precision":50,"recall":100,"uas":100,"words":1}`,
		"uas g --baseline pos --by tag":       "NOUN  4      50.00",
		"uas g s50 --html report; cat report": "Sentence 1: 2 of 4 heads wrong",
	} {
		if r := p.ok(line); !strings.Contains(r.out, want) {
			t.Error(want, r)
		}
	}
}

func TestDevKeepsTheBestEpoch(t *testing.T) {
	p := newPlace(t)
	r := p.says("fmalt train -m best --epochs 4 --dev de-test.conll projected.conll", 0, "epoch 4 of 4", "dev UAS", "keeping epoch ")
	_, epoch, _ := strings.Cut(r.err, "keeping epoch ")
	p.ok("fmalt train -m - --epochs " + epoch[:1] + " projected.conll | cmp - best")
	p.says("fmalt train -m m --max-sentences 7 projected.conll", 0, "101 not sampled", "trained on 7 sentences")
}
