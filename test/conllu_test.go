package test

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// untidyCoNLLU has UD's tags, labels and features, and breaks nearly every other rule of level 2. A ~ is a tab.
var untidyCoNLLU = strings.ReplaceAll(`# newdoc
# newdoc
# sent_id old
# text = Im Haus,  am  See
1-2~Im~in~ADP~_~Case=Dat~_~_~_~SpaceAfter=Yes
1~In~_~ADP~_~_~3~case~3:case|2:dep~SpaceAfter=No
2~dem~_~DET~a b~Number=Sing|Case=Nom,Dat|Case=Dat~3~det~3:det~_
3~Haus~ Haus~NOUN~_~_~0~ROOT~0:root~Gloss=house|Gloss=home
4~,~_~PUNCT~_~_~0~punct~3:punct|3:punct~_
5-6~am~_~_~_~_~_~_~_~_
4.1~ist~_~AUX~_~_~3~cop~3:cop~SpaceAfter=No
5~an~_~ADP~_~_~7~case~7:case~_
5.1~x~_~X~_~_~_~_~6:dep~_
6~dem~_~DET~_~_~7~det~7:det~_
6.1~y~_~X~_~_~_~_~5.1:dep~_
# a comment among the words
7~See~_~NOUN~_~_~3~_~9:obl|3:nmod~SpaceAfter=No

# newpar
# sent_id = old
# text = other words
1~New  York~_~PROPN~_~_~0~FRAG~_~_
2~`+"\u00a0"+`~_~_~_~_~_~_~_~_
3~e`+"\u0301\u2028"+`~_~X~_~_~1~nmod:poss~_~_

# sent_id = 4
1~a~_~X~_~_~0~root~0:root~_
1.2~b~_~X~_~_~_~_~1:conj~_

1~a~_~X~_~_~0~root~_~_
`, "~", "\t")

func TestCoNLLUOutputPassesTheValidator(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("untidy.conllu", untidyCoNLLU)
	if len(kit.Validate(t, untidyCoNLLU, 2)) == 0 {
		t.Fatal("the validator passes the untidy file")
	}
	commands := []string{"convscheme --format conllu untidy.conllu untidy.conllu projected.conll"}
	if !testing.Short() {
		commands = append(commands,
			"convscheme --format conllu de.txt untidy.conllu",
			"convscheme --format conllu --merge-fused --profile ud --punct root untidy.conllu en.conll",
			"convscheme --format conllu --translate lexicon --clear misc,head untidy.conllu en.conll",
			"convscheme --format conllu --delexicalize --clear tags untidy.conllu",
			"convscheme --from ud --to ptb en.conll | convscheme --from ptb --to ud --format conllu",
			"fnet pick -m fnet.model -n 20 de.txt",
		)
	}
	for _, command := range commands {
		out := p.ok(command).out
		if incidents := kit.Validate(t, out, 2); len(incidents) > 0 || out == "" {
			t.Errorf("%s: %v in\n%.2000s", command, incidents, out)
		}
	}
}

// publishable is a sentence as pick writes it from a run's target.conllu.zst.
var publishable = strings.ReplaceAll(`# sent_id = MAT.1.18
# text = Sí, señor.
# text_en = Yes, sir.
1~Sí~_~INTJ~INTJ~_~0~root~_~SpaceAfter=No|Gloss=yes|Check=tag,head
2~,~_~PUNCT~PUNCT~_~3~punct~_~_
3~señor~_~NOUN~NOUN~_~1~vocative~_~Gloss=sir|SpaceAfter=No
4~.~_~PUNCT~PUNCT~_~1~punct~_~Check=head

`, "~", "\t")

func TestASentenceKeepsWhatASpeakerWorksFrom(t *testing.T) {
	p := newPlace(t)
	p.write("in.conllu", publishable)
	p.prints("convscheme --format conllu in.conllu", publishable)
	blank := strings.ReplaceAll(`# sent_id = MAT.1.18
# text = Sí, señor.
# text_en = Yes, sir.
1~Sí~_~_~_~_~_~_~_~SpaceAfter=No|Gloss=yes
2~,~_~_~_~_~_~_~_~_
3~señor~_~_~_~_~_~_~_~Gloss=sir|SpaceAfter=No
4~.~_~_~_~_~_~_~_~_

`, "~", "\t")
	p.prints("convscheme --clear head,tags,marks --unattached underscore in.conllu", blank)
	p.prints("convscheme --clear head,tags,marks --unattached underscore --format conllu in.conllu", blank)
}

// The first release's pick wrote each tag in both columns, and a speaker who is unsure strikes out only UPOS.
func TestAStruckOutTagIsNotLearnt(t *testing.T) {
	p := newPlace(t)
	p.ok(`convscheme --format conllu --range 1:12 en.conll > picked.conllu
strike() { awk -F'\t' -v OFS='\t' "\$4 == \"DET\" { $1 } 1" picked.conllu; }
strike '$4 = "_"' > upos.conllu
strike '$4 = $5 = "_"' > both.conllu
awk -F'\t' -v OFS='\t' 'NF { $4 = "_" } 1' en.conll > postag.conll`)
	for _, train := range []string{"ftag train --epochs 2", "fmalt train --epochs 1", "fnet train --epochs 1"} {
		p.same(train+" -m - upos.conllu | cksum", train+" -m - both.conllu | cksum")
	}
	p.same("fmalt train --epochs 1 -m - postag.conll | cksum", "fmalt train --epochs 1 -m - en.conll | cksum")
}
