package test

import (
	"strings"
	"testing"
)

func TestConvschemeAndFragfilterWarnOfFlagsWithNoEffect(t *testing.T) {
	p := newPlace(t)
	for command, flag := range map[string]string{
		"convscheme --profile ud":                            "--profile",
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
