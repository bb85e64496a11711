package test

import (
	"testing"

	"treegraft/internal/syntax/valid"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// invalid counts the sentences of a file that break one of UD's rules.
func (p place) invalid(name string) (count int) {
	p.Helper()
	sentences, err := kit.ReadAll(conll.NewReader(kit.Stream(p.read(name))))
	if err != nil || len(sentences) == 0 {
		p.Fatalf("%s has %d sentences: %v", name, len(sentences), err)
	}
	for _, s := range sentences {
		var words []valid.Word
		for _, w := range s.Words {
			words = append(words, valid.Word{Tag: w.Tag(), Head: w.Head, Label: w.Label, Feats: w.Feats, Misc: w.Misc})
		}
		if len(valid.Check(words)) > 0 {
			count++
		}
	}
	return count
}

// The model has learnt from little, so it makes many mistakes.
const parseEnglish = "fnet parse -m fnet.model en.txt "

func TestParseValid(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok(parseEnglish + "> plain; " + parseEnglish + "--valid --jobs 1 > valid")
	if plain, valid := p.invalid("plain"), p.invalid("valid"); plain < 10 || valid > 0 {
		t.Errorf("%d sentences are invalid, and %d with --valid", plain, valid)
	}
	p.same(parseEnglish+"--valid --jobs 3", "cat valid")
	p.says(parseEnglish+"--valid --min-confidence 0.5", 2, "only one")

	// A word that has had to take another head reports the probability of that one.
	p.ok(parseEnglish + "--confidence | cut -f7,10 > a; " + parseEnglish + `--confidence --valid | cut -f7,10 |
		paste a - | awk -F'[\t|]' '$1 != $5 { moved++; stale += $3 == $7 } END { exit !(moved > 5 && stale < moved / 4) }'`)
}

func TestParseValidKeepsWhatIsFixed(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("fragfilter --drop-arcs 0.5 en.conll > some; fnet parse -m fnet.model --valid --keep-tags --keep-arcs some > valid")
	p.same("cut -f4 valid", "cut -f4 some")
	p.prints(`paste some valid | awk -F'\t' '$1 && $8 != "FRAG" && ($7 != $17 || $8 != $18)'`, "")
	if count := p.invalid("valid"); count > 0 {
		t.Errorf("%d sentences are invalid", count)
	}

	p.write("twice", trees("er 3 nsubj", "sie 3 nsubj", "lacht 0 root"))
	p.says("fnet parse -m fnet.model --valid --keep-arcs twice > kept", 0, "twice:3: ", "too-many-subjects", "1 not valid")
	p.same("cut -f7,8 kept", "cut -f7,8 twice")
}

func TestPickGivesValidTrees(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("fnet pick -m fnet.model -n 50 en.txt > picked")
	if count := p.invalid("picked"); count > 0 {
		t.Errorf("%d sentences are invalid", count)
	}
}

func TestAModelOfAnotherSchemeRefusesValid(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok(`awk -F'\t' -v OFS='\t' 'NF { $8 = toupper($8) } 1' en.conll | fnet train --epochs 1 --max-sentences 10 -m other`)
	p.says("fnet parse -m other --valid en.txt", 1, "other: ", "not those of Universal Dependencies", "leave out --valid")
	p.prints("fnet pick -m other -n 2 en.txt | grep -c sent_id", "2\n")
}

func TestValidOutputPassesTheValidator(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// This model has features and lemmas, and some of those that the rules look at.
	p.ok(`awk -F'\t' -v OFS='\t' 'NF { $3 = tolower($2); $6 = "Length=" length($2) % 3 }
			$4 == "ADP" { $6 = "ExtPos=ADP" } $4 == "PRON" { $6 = "Poss=Yes" } 1' en.conll | fnet train --epochs 4 -m featured`)
	for _, model := range []string{"fnet.model", "featured"} {
		parsed := p.ok("convscheme --format conllu de.txt en.txt | fnet parse --valid -m " + model).out
		for _, incident := range kit.Validate(t, parsed, 3) {
			t.Errorf("%s: %v", model, incident)
		}
	}
}
