package scheme

import (
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// tabbed turns the spaces of all lines but comments into tabs.
func tabbed(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !strings.HasPrefix(line, "#") {
			lines[i] = strings.ReplaceAll(line, " ", "\t")
		}
	}
	return strings.Join(lines, "\n") + "\n\n"
}

func TestCoNLLUAsTheFormatAsks(t *testing.T) {
	const (
		start = "# sent_id = 7\n"
		hi    = "1 Hi _ INTJ _ _ 0 root _ SpaceAfter=No\n2 ! _ PUNCT _ _ 1 punct _ _"
	)
	for name, c := range map[string]struct {
		pipeline Pipeline
		in, want string
		doubts   int
	}{
		"comments are added": {in: hi, want: start + "# text = Hi!\n" + hi},
		"tight or doubled comments count": {
			in:   "#sent_id=a 1\n# text=Hi!\n# text = x\n# text_en = y\n" + hi,
			want: "# sent_id = a_1\n# text = Hi!\n# text_en = y\n" + hi},
		"the text follows cleared MISC": {pipeline: Pipeline{Clear: []string{"misc"}},
			in: "# text = Hi!\n" + hi, want: "# text = Hi !\n" + start + strings.Replace(hi, "SpaceAfter=No", "_", 1)},
		"the text follows cleared forms": {pipeline: Pipeline{Clear: []string{"form"}},
			in:   "# text = Hi\n1 Hi _ X _ _ 0 root _ _",
			want: "# text = _\n" + start + "1 _ _ X _ _ 0 root _ _"},
		"a range is spelt as one token": {
			in:   "1-2 im _ _ _ _ _ _\n1 in _ ADP _ _ 0 root\n2 dem _ DET _ _ 1 det",
			want: start + "# text = im\n1-2 im _ _ _ _ _ _ _ _\n1 in _ ADP _ _ 0 root _ _\n2 dem _ DET _ _ 1 det _ _"},
		"one root, sorted features, composed letters, no PHEAD": {
			in:   "1 e\u0301 _ X _ B=C|A=D 0 ROOT 0 ROOT\n2 b _ X _ _ 0 ROOT 0 ROOT",
			want: start + "# text = é b\n1 é _ X _ A=D|B=C 0 root _ _\n2 b _ X _ _ 1 dep _ _"},
		"the largest fragment becomes the root": {doubts: 1,
			in: "1 a _ _ _ _ 0 FRAG _ A=B\n2 b _ X _ _ 3 obj _ _\n3 c _ X _ _ _ _ _ _",
			want: start + "# text = a b c\n1 a _ X _ _ 3 dep _ A=B|Unattached=Yes\n2 b _ X _ _ 3 obj _ _\n" +
				"3 c _ X _ _ 0 root _ Unattached=Yes"},
		"unknown heads stay if their spelling is chosen": {pipeline: Pipeline{Unattached: new(conll.AsUnderscore)},
			in: "1 a _ _ _ _ 0 FRAG _ _", want: start + "# text = a\n1 a _ _ _ _ _ _ _ _"},
		"empty nodes go with DEPS": {pipeline: Pipeline{Clear: []string{"deps"}},
			in:   "1 a _ X _ _ 0 root 0:root _\n1.1 b _ X _ _ _ _ 1:conj _",
			want: start + "# text = a\n1 a _ X _ _ 0 root _ _"},
		"another tag set is pointed out": {doubts: 1,
			in: "1 a _ NN _ _ 0 root _ _", want: start + "# text = a\n1 a _ NN _ _ 0 root _ _"},
	} {
		sentences, err := kit.ReadAll(conll.NewReader(kit.Stream(tabbed(c.in))))
		if err != nil {
			t.Fatal(name, err)
		}
		doubts := 0
		c.pipeline.CoNLLU, c.pipeline.Doubt = true, func(string, error) { doubts++ }
		err = c.pipeline.Apply(sentences[0], 7)
		if got := string(sentences[0].Append(nil)); err != nil || got != tabbed(c.want) || doubts != c.doubts {
			t.Errorf("%s: %v, %d doubts and\n%s", name, err, doubts, got)
		}
	}
}

func TestNamesThatUDDoesNotHave(t *testing.T) {
	if !slices.IsSorted(universalLabels) || len(universalLabels) != 37 {
		t.Error("UD has 37 relations, which must be sorted to be found")
	}
	for _, c := range []struct{ label, feats, want string }{
		{"nmod:poss", "Person[psor]=1", ""}, {"pobj", "_", "pobj"},
		{"obj", "nom|sg", "nom"}, {"obj", "Case=nom", "Case=nom"},
	} {
		s := kit.Sentence("a/NOUN/0/" + c.label)
		s.Words[0].Feats = c.feats
		if got, _ := foreignName(s); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
