package test

import (
	"strings"
	"testing"
)

func TestConvschemeAndFragfilterWarnOfFlagsWithNoEffect(t *testing.T) {
	p := newPlace(t)
	for command, flag := range map[string]string{
		"convscheme --profile ud":                            "--profile",
		"convscheme --split-share 0.5":                       "--split-share",
		"convscheme --from ud --to ud":                       "--from",
		"convscheme --format text --to ptb":                  "--to",
		"convscheme --format text --clear feats":             "--clear",
		"convscheme --format html --unattached frag":         "--unattached",
		"convscheme --clear head --projectivize head":        "--projectivize",
		"convscheme --clear cpostag --map-tags tags.map":     "--map-tags",
		"convscheme --delexicalize --translate lexicon":      "--translate",
		"fragfilter --rejected rest":                         "--rejected",
		"fragfilter --complete --fill random":                "--fill",
		"fragfilter --min-words 3 --rejected rest":           "",
		"convscheme --from ud --to ptb --profile ud":         "",
		"convscheme --drop-subtypes --clear lemma,feats":     "",
		"fragfilter --complete --drop-arcs .5 --fill random": "",
	} {
		r := p.ok(command + " -q en.conll")
		if flag == "" && r.err != "" || flag != "" && !strings.Contains(r.err, flag+" has no effect") {
			t.Error(r)
		}
	}
	p.says("fragfilter --complete -o both --rejected ./both en.conll", 2, "same file")
}

func TestATreebankOfAnotherTagSetIsLeftAloneWithAWarning(t *testing.T) {
	p := newPlace(t)
	// The last sentence alone would pass for Alpino's.
	p.ok(`awk -F'\t' -v OFS='\t' 'NF { $4 = $5 = tolower($4); $8 = "x" $8 } 1' en.conll > other.conll
printf '1\tis\t_\tV\tV\t_\t0\tROOT\t_\t_\n2\tgone\t_\tV\tV\t_\t1\tvc\t_\t_\n\n' >> other.conll`)
	r := p.says("convscheme --from ptb --to ud other.conll", 0, "other.conll:", "no profile fits", "--profile")
	if r.out != p.read("other.conll") {
		t.Error("some trees have changed")
	}
}

func TestAlteredArcsTakeTheEnhancedGraphWithThem(t *testing.T) {
	p := newPlace(t)
	p.write("in.conllu", "1\ta\t_\tX\t_\t_\t0\troot\t0:root\t_\n1.1\tb\t_\tX\t_\t_\t_\t_\t1:conj\t_\n\n")
	p.prints("fragfilter --drop-arcs 1 in.conllu", "1\ta\t_\tX\t_\t_\t0\tFRAG\t_\t_\n\n")
}

func TestRejectedSentencesAreAllWrittenWhenTheReaderGoes(t *testing.T) {
	p := newPlace(t)
	p.ok("for i in $(seq 40); do cat en.conll; done > big.conll")
	p.same("fragfilter --min-words 8 --rejected rest big.conll | head -1 > /dev/null; cat rest",
		"fragfilter --max-words 7 big.conll")
}

// joinedTrees are of a language whose modifying nouns end in "kar" or "mis".
func joinedTrees() string {
	const sentence = `1	#	_	NOUN	_	_	4	nsubj	4:nsubj	_
2	#kar	_	NOUN	_	_	4	obl	4:obl	_
3	#mis	_	NOUN	_	_	4	obl	4:obl	_
4	sees	_	VERB	_	_	0	root	0:root	_

`
	var trees strings.Builder
	for _, first := range "bcdfghjl" {
		for _, last := range "npqtvwxz" {
			trees.WriteString(strings.ReplaceAll(sentence, "#", string(first)+"ooooooo"+string(last)))
		}
	}
	return trees.String()
}

func TestJoinedPostpositionsAreSplitInAShareOfTheSentences(t *testing.T) {
	p := newPlace(t)
	p.write("joined.conll", joinedTrees())
	const split = "convscheme --split-postpositions joined.conll joined.conll"
	all := p.says(split, 0, "joined postpositions, such as kar mis")
	if n := strings.Count(all.out, "\tkar\t_\tADP\t"); n != 64 {
		t.Errorf("%d of 64 were split", n)
	}
	some := p.ok(split + " --split-share 0.25")
	if n := strings.Count(some.out, "\tkar\t_\tADP\t"); n < 8 || n > 24 || strings.Contains(some.out, "0:root") {
		t.Errorf("%d of 64 were split, or a graph is left:\n%s", n, some)
	}
	p.says(split+" --split-share 2", 2, "--split-share", "0 to 1")
	p.same("convscheme --split-postpositions en.conll en.conll", "cat en.conll")
}

func TestInduceTeachesTheParserPostpositionsThatTheTextJoins(t *testing.T) {
	p := newPlace(t)
	p.write("joined.conll", strings.Repeat(joinedTrees(), 4))
	p.ok(`convscheme --format text joined.conll > joined.txt
sed 's/.*/0-0 1-1 2-2 3-3/' joined.txt > joined.links
convscheme --clear deps joined.conll > source.conll
induce -q --force --source source.conll --target joined.txt --forward joined.links --out out`)
	parsed := p.ok("echo booooooon cooooooop kar dooooooot mis sees | fnet parse -m out/fnet.model")
	if !strings.Contains(parsed.out, "3\tkar\t_\tADP\t_\t_\t2\tcase") {
		t.Error(parsed)
	}
}
