package test

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func withScoredFiles(t *testing.T) place {
	p := newPlace(t)
	write := func(name string, sentences ...string) {
		var text []byte
		for _, s := range sentences {
			text = kit.Sentence(s).Append(text)
		}
		p.write(name, string(text))
	}
	write("g", "a/X/2/nmod:poss b/X/0/root ./PUNCT/2/punct", "!/PUNCT/0/root")
	write("s", "a/X/2/nmod b/X/0/root ./PUNCT/1/punct", "!/PUNCT/0/root")
	write("own", "a/X/2/nmod b/X/0/root .!/PUNCT/2/punct")
	return p
}

func TestUasCountsPunctuationAsEachScriptDoes(t *testing.T) {
	p := withScoredFiles(t)
	for flags, want := range map[string]string{
		"": "1 / 2", "-p": "2 / 4", "--punctuation": "2 / 4", "--ignore-subtypes": "2 / 2", "--like conll18": "3 / 4",
		"--like conll07": "2 / 4", "--like conll07 -p": "1 / 2", "--like conll07 --punctuation": "2 / 4",
	} {
		if r := p.ok("uas -q g s " + flags); !strings.HasPrefix(r.out, "  Labeled   attachment score: "+want) || r.err != "" {
			t.Errorf("want %s from %v", want, r)
		}
	}
}

func TestUasTableOfSentences(t *testing.T) {
	withScoredFiles(t).prints("uas -q -b g s | sed -n 4,8p", ""+
		"     1    3    0  100.00  50.00     2       1           2    0 0 0 0\n"+
		"     2    1    0     NaN    NaN     0       0           0    0 0 0 0\n\n\n"+
		"  Labeled   attachment score: 1 / 2 * 100 = 50.00 %\n")
}

func TestUasOnASystemsOwnWords(t *testing.T) {
	p := withScoredFiles(t)
	p.says("uas g own", 1, "same tokenized text")
	for key, want := range map[string]float64{"words": 57.14, "sentences": 0, "las": 57.14, "clas": 80, "gold_words": 4} {
		p.scores("uas --like conll18 --json g own", key, want, want)
	}
	p.scores("uas --like conll18 --json g own g", "words", 78.57, 78.57)
	p.scores("uas --like conll18 --json --punct-tag PUNCT g own", "las", 100, 100)
	p.scores("sed '1s/2/9/' s | uas --like conll18 --json --on-error skip g", "gold_words", 1, 1)
	p.says("uas --like conll18 en.conll own", 1, "own:1:", "the same text")
}

func TestUasWarnsOfIdleFlags(t *testing.T) {
	p := withScoredFiles(t)
	for line, flag := range map[string]string{
		"g s --baseline-train g":               "--baseline-train",
		"g --baseline next --baseline-train g": "--baseline-train",
		"g s -p --punct-tag PUNCT":             "--switch-punctuation",
		"g s --punctuation --like conll18":     "--punctuation",
		"g s --punct-tag punct":                "--punct-tag punct",
		"g s -b --json":                        "--per-sentence",
		"g s --html - --json":                  "--json",
		"g s --html - -o out":                  "--output",
		"g s --seed 2":                         "--seed",
	} {
		p.says("uas -q "+line, 0, flag+" has no effect")
	}
}
