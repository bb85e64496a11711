package scheme

import (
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
		"the text gives back spacing and ranges": {
			in: "# text = del mar!\n1 de _ ADP _ _ 3 case _ _\n2 el _ DET _ _ 3 det _ _\n3 mar _ NOUN _ _ 0 root _ Gloss=sea\n" +
				"4 ! _ PUNCT _ _ 3 punct _ _",
			want: "# text = del mar!\n" + start + "1-2 del _ _ _ _ _ _ _ _\n1 de _ ADP _ _ 3 case _ _\n2 el _ DET _ _ 3 det _ _\n" +
				"3 mar _ NOUN _ _ 0 root _ Gloss=sea|SpaceAfter=No\n4 ! _ PUNCT _ _ 3 punct _ _"},
		"a key that ends in SpaceAfter is another": {
			in:   strings.Replace(hi, "Space", "CorrectSpace", 1),
			want: start + "# text = Hi !\n" + strings.Replace(hi, "Space", "CorrectSpace", 1)},
		"a struck-out tag is not taken from XPOS": {doubts: 1,
			in:   "1 a _ _ NOUN _ 0 root _ _\n2 b _ ADV ADV _ 1 advmod _ _",
			want: start + "# text = a b\n1 a _ X X _ 0 root _ _\n2 b _ ADV ADV _ 1 advmod _ _"},
		"a lone POSTAG is still the tag once there is a sent_id": {pipeline: Pipeline{Unattached: new(conll.AsUnderscore)},
			in: "1 a _ _ NOUN _ 0 root _ _", want: start + "# text = a\n1 a _ NOUN NOUN _ 0 root _ _"},
		"values are sorted and joined": {
			in:   "1 a _ X _ Case=Nom,Acc|Abbr=Yes|Case=Acc,Dat 0 root _ Gloss=a|X|Gloss=b|SpaceAfter=Yes",
			want: start + "# text = a\n1 a _ X _ Abbr=Yes|Case=Acc,Dat,Nom 0 root _ Gloss=a|X"},
		"merged words leave a whole graph": {
			pipeline: Pipeline{Converter: Converter{MergeFused: true, Profile: BuiltInProfile("ud")}},
			in: "1-2 im _ _ _ _ _ _ _ _\n1 in _ ADP _ _ 3 case 2:dep|3:case _\n2 dem _ DET _ _ 3 det 3:det _\n" +
				"3 Haus _ NOUN _ _ 0 root 0:root|1:obj|2:nmod|2:obj _",
			want: start + "# text = im Haus\n1 im _ ADP _ _ 2 case 2:case _\n2 Haus _ NOUN _ _ 0 root 0:root|1:nmod|1:obj _"},
		"a graph in two parts goes": {
			in:   "1 a _ X _ _ 0 root 0:root _\n2 b _ X _ _ 1 obj 3:obj _\n3 c _ X _ _ 1 obj 2:obj _",
			want: start + "# text = a b c\n1 a _ X _ _ 0 root _ _\n2 b _ X _ _ 1 obj _ _\n3 c _ X _ _ 1 obj _ _"},
		"a borrowed label does not stay in UD": {
			pipeline: Pipeline{Converter: Converter{To: schemes["ud"], From: schemes["ud"], Profile: BuiltInProfile("ud")}},
			in:       "1 a _ NOUN _ _ 0 root _ _\n2 b _ NOUN _ _ 1 pobj _ _",
			want:     start + "# text = a b\n1 a _ NOUN _ _ 0 root _ _\n2 b _ NOUN _ _ 1 dep _ _"},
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
	for _, c := range []struct{ label, feats, want string }{
		{"nmod:poss", "Person[psor]=1", ""}, {"pobj", "_", "pobj"}, {"nmod:Poss", "_", "nmod:Poss"},
		{"obj", "nom|sg", "nom"}, {"obj", "Case=nom", "Case=nom"},
	} {
		s := kit.Sentence("a/NOUN/0/" + c.label)
		s.Words[0].Feats = c.feats
		if got, _ := foreignName(s); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestRulesThatSpanSentences(t *testing.T) {
	const (
		plain    = "1 a _ X _ _ 0 root _ _"
		enhanced = "1 a _ X _ _ 0 root 0:root _"
		stuck    = "1 a _ X _ _ 0 root _ SpaceAfter=No"
	)
	id := func(id string) string { return "# sent_id = " + id + "\n" }
	for name, c := range map[string]struct{ in, want []string }{
		"IDs": {
			[]string{id("1") + plain, id("1-2") + plain, id("01") + plain, id("1") + plain, id("65") + plain, id("1-2") + plain},
			[]string{id("1") + plain, id("1-2") + plain, id("01") + plain, id("1-3") + plain, id("65") + plain, id("1-2-2") + plain}},
		"parallel IDs": {
			[]string{id("a") + "# parallel_id = x/1\n" + plain, id("b") + "# parallel_id = x/1\n" + plain},
			[]string{id("a") + "# parallel_id = x/1\n" + plain, id("b") + plain}},
		"a graph first": {[]string{id("a") + enhanced, id("b") + plain}, []string{id("a") + enhanced, id("b") + enhanced}},
		"a graph later": {[]string{id("a") + plain, id("b") + enhanced}, []string{id("a") + plain, id("b") + plain}},
		"paragraphs": {
			[]string{id("a") + stuck, "# newpar\n" + id("b") + plain, "# newpar\n" + id("c") + plain},
			[]string{id("a") + stuck, id("b") + plain, "# newpar\n" + id("c") + plain}},
	} {
		doubts := 0
		file := Treebank{Doubt: func(string, error) { doubts++ }}
		for i, text := range c.in {
			sentences, _ := kit.ReadAll(conll.NewReader(kit.Stream(tabbed(text))))
			doubts = 0
			file.Add(sentences[0])
			got := string(sentences[0].Append(nil))
			if got != tabbed(c.want[i]) || (doubts > 0) != (text != c.want[i]) {
				t.Errorf("%s: %d doubts and\n%s", name, doubts, got)
			}
		}
	}
}

func TestATagMapGoesByTheCorrectedTag(t *testing.T) {
	const in = "1 a _ VERB NOUN _ 0 root _ _\n2 b _ _ NOUN _ 1 obj _ _\n3 c _ NOUN NNS _ 1 obj _ _"
	sentences, _ := kit.ReadAll(conll.NewReader(kit.Stream(tabbed(in))))
	s := sentences[0]
	err := TagMap{"VERB": "V", "NOUN": "N", "NNS": "PL"}.Apply(s)
	if got := s.Words[0].Tag() + s.Words[1].Tag() + s.Words[2].Tag(); err != nil || got != "V_PL" {
		t.Errorf("got %s, %v", got, err)
	}
}
