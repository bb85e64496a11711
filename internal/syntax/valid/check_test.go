package valid

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"treegraft/internal/base/ud"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// sentence reads words such as "NOUN 2 nsubj", with commas between. FEATS and MISC may follow, and are fixed.
func sentence(text string) (words []Word) {
	for item := range strings.SplitSeq(text, ",") {
		f := append(strings.Fields(item), conll.None, conll.None)
		h, _ := strconv.Atoi(f[1])
		words = append(words, Word{
			Tag: f[0], Head: h, Label: f[2], Lemma: conll.None, Feats: f[3], Misc: f[4], Fixed: FixedFeats,
		})
	}
	return words
}

func ruleNames(breaches []Breach) string {
	var names []string
	for _, b := range breaches {
		names = append(names, b.Rule)
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

// cases has a breach of every rule, and every exception to one.
var cases = map[string]string{
	"VERB 0 root, NOUN 1 obj, PUNCT 1 punct": "",
	"PUNCT 0 root":                           "",
	"NN 0 root":                              "unknown-upos",
	"VERB 0 root, NOUN 1 dobj":               "unknown-udeprel",
	"VERB 0 dep":                             "0-is-not-root",
	"VERB 0 root, VERB 1 root":               "root-is-not-0",
	"VERB 0 root, VERB 0 root":               "multiple-roots",

	"X 2 conj, X 0 root":      "right-to-left-conj",
	"X 2 flat:name, X 0 root": "right-to-left-flat",
	"X 2 fixed, X 0 root":     "right-to-left-fixed",
	"X 2 appos, X 0 root":     "right-to-left-appos",

	"X 0 root, VERB 1 det":                               "rel-upos-det",
	"X 0 root, VERB 1 det ExtPos=DET":                    "",
	"X 0 root, DET 1 det ExtPos=ADV":                     "rel-upos-det",
	"X 0 root, ADJ 1 nummod":                             "rel-upos-nummod",
	"X 0 root, NOUN 1 advmod":                            "rel-upos-advmod",
	"X 0 root, NOUN 1 advmod Typo=Yes, X 2 goeswith":     "",
	"X 0 root, NOUN 1 expl":                              "rel-upos-expl",
	"X 0 root, VERB 1 aux:pass":                          "rel-upos-aux",
	"X 0 root, VERB 1 cop":                               "rel-upos-cop",
	"X 0 root, PRON 1 case":                              "rel-upos-case",
	"X 0 root, NOUN 1 mark":                              "rel-upos-mark",
	"X 0 root, VERB 1 cc":                                "rel-upos-cc",
	"X 0 root, SYM 1 punct":                              "rel-upos-punct",
	"X 0 root, PUNCT 1 dep":                              "upos-rel-punct",
	"X 0 root, PROPN 1 fixed":                            "rel-upos-fixed",
	"PROPN 0 root, X 1 fixed":                            "rel-upos-fixed",
	"X 0 root, X 1 nsubj:pass, X 1 csubj":                "too-many-subjects",
	"X 0 root, X 1 nsubj:outer, X 1 csubj":               "",
	"X 0 root, X 1 nsubj _ Subject=Outer, X 1 csubj":     "",
	"X 0 root, X 1 obj, X 1 obj":                         "too-many-objects",
	"X 0 root, NOUN 1 obj, X 2 obl":                      "obl-should-be-nmod",
	"X 0 root, NOUN 1 obj, X 2 obl, AUX 2 cop":           "",
	"X 0 root, ADP 1 case, X 2 nmod":                     "leaf-mark-case",
	"X 0 root, AUX 1 aux, PART 2 advmod":                 "leaf-aux-cop",
	"X 0 root, AUX 1 aux, PART 2 advmod Polarity=Neg":    "",
	"X 0 root, AUX 1 aux, DET 2 advmod Polarity=Neg":     "leaf-aux-cop",
	"X 0 root, DET 1 det, X 2 nmod":                      "leaf-det",
	"X 0 root, DET 1 det Poss=Yes, X 2 nmod":             "",
	"X 0 root, X 1 clf, X 2 nmod":                        "leaf-clf",
	"X 0 root, X 1 cc, X 2 cc":                           "leaf-cc",
	"X 0 root, X 1 fixed, X 2 fixed":                     "leaf-fixed",
	"X 0 root, X 1 goeswith, X 2 goeswith":               "leaf-goeswith",
	"X 0 root, PUNCT 1 punct, X 2 dep":                   "leaf-punct",
	"X 0 root, NOUN 1 goeswith":                          "goeswith-upos",
	"X 0 root Typo=Yes, X 1 goeswith Case=Nom":           "goeswith-feats",
	"X 0 root Case=Nom, X 1 goeswith":                    "goeswith-missing-typo",
	"X 0 root _ SpaceAfter=No, X 1 goeswith":             "goeswith-nospace",
	"X 0 root, X 1 dep, X 1 goeswith":                    "goeswith-gap",
	"X 0 root, X 1 dep, PUNCT 1 punct, X 2 dep":          "punct-causes-nonproj",
	"X 0 root, X 4 dep, PUNCT 1 punct, X 1 dep":          "punct-causes-nonproj",
	"X 2 dep, X 0 root, PUNCT 1 punct":                   "punct-is-nonproj",
	"X 3 dep, X 0 root, X 2 dep, PUNCT 3 punct, X 1 dep": "",
}

func TestEveryRuleAndException(t *testing.T) {
	for text, want := range cases {
		if got := ruleNames(Check(sentence(text))); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func conlluOf(sentences [][]Word) string {
	var out strings.Builder
	for n, words := range sentences {
		text, lines := "", ""
		for i, w := range words {
			text += "w"
			if !w.miscHas("SpaceAfter", "No") {
				text += " "
			}
			lines += fmt.Sprintf("%d\tw\t%s\t%s\t_\t%s\t%d\t%s\t_\t%s\n",
				i+1, w.Lemma, w.Tag, w.Feats, w.Head, w.Label, w.Misc)
		}
		fmt.Fprintf(&out, "# sent_id = %d\n# text = %s\n%s\n", n, strings.TrimSpace(text), lines)
	}
	return out.String()
}

func pick[T any](rng *rand.Rand, items []T) T { return items[rng.IntN(len(items))] }

// family joins the rules of which a breach of one may go by the name of another here.
var family = strings.NewReplacer("punct-causes-nonproj", "punct-is-nonproj")

// The sentences are the cases, every relation with every tag, every relation under every function word,
// and random trees full of punctuation.
func TestCheckAgreesWithTheValidator(t *testing.T) {
	if testing.Short() {
		t.Skip("the validator is slow")
	}
	var texts []string
	for text := range cases {
		texts = append(texts, text)
	}
	for _, r := range ud.Relations {
		for _, tag := range ud.Tags {
			texts = append(texts, fmt.Sprintf("X 0 root, %s 1 %s", tag, r))
		}
		for _, above := range ud.Relations {
			texts = append(texts, fmt.Sprintf("X 0 root, PRON 1 %s, X 2 %s", above, r))
		}
		if r != "goeswith" { // which the validator would take for a gap as well
			texts = append(texts, "X 2 "+r+", X 0 root")
		}
		texts = append(texts, "X 0 root, X 1 "+r+", X 1 "+r,
			"X 0 root, DET 1 det Poss=Yes, X 2 "+r, "X 0 root, NOUN 1 obj, X 2 obl, X 2 "+r,
			"X 0 root, X 1 "+r+", ADV 2 advmod Polarity=Neg")
	}
	var sentences [][]Word
	for _, text := range texts {
		words := sentence(text)
		words[0].Feats = withFeature(words[0].Feats, "Foreign", "Yes") // the validator asks if the whole file has features
		sentences = append(sentences, words)
	}
	rng := kit.Rand(1)
	for range 1000 {
		var words []Word
		for _, h := range kit.RandomTree(rng, 3+rng.IntN(4))[1:] {
			text := pick(rng, []string{"PUNCT %d punct", "X %d dep", "X %d dep"})
			if h == 0 {
				text = "X %d root"
			}
			words = append(words, sentence(fmt.Sprintf(text, h))...)
		}
		sentences = append(sentences, words)
	}

	theirs := make([][]Breach, len(sentences))
	for _, incident := range kit.Validate(t, conlluOf(sentences), 3) {
		n, _ := strconv.Atoi(incident.Sentence)
		theirs[n] = append(theirs[n], Breach{Rule: family.Replace(incident.Test)})
	}
	for n, words := range sentences {
		ours := Check(words)
		for i := range ours {
			ours[i].Rule = family.Replace(ours[i].Rule)
		}
		if ruleNames(ours) != ruleNames(theirs[n]) {
			t.Errorf("we find %q, and the validator %q, in %v", ruleNames(ours), ruleNames(theirs[n]), words)
		}
	}
}

func TestSchemesThatAreNotUD(t *testing.T) {
	version1 := slices.Concat(ud.Relations[:30], strings.Fields("dobj nsubjpass auxpass neg name mwe"))
	for name, test := range map[string]struct {
		tags, labels []string
		want         string
	}{
		"no tags":   {nil, ud.Relations, "no tags"},
		"Penn tags": {strings.Fields("NN VB SYM"), ud.Relations, "tags are not those of Universal Dependencies: 2 of 3"},
		"version 1": {ud.Tags, version1, "such as dobj, nsubjpass"},
		"capitals":  {ud.Tags, strings.Fields("ROOT nmod:Poss"), "2 of 2"},
	} {
		if _, err := NewScheme(test.tags, test.labels); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := NewScheme(append([]string{"NUON"}, ud.Tags...), append([]string{"nsbuj"}, ud.Relations...)); err != nil {
		t.Errorf("with two slips: %v", err)
	}
}
