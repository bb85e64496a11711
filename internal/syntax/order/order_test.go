package order

import (
	"slices"
	"strings"
	"testing"

	"treegraft/internal/base/spelling"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// tree reads words of the form "form head label", with commas between.
func tree(text string) []Node {
	var nodes []Node
	for word := range strings.SplitSeq(text, ",") {
		f := strings.Fields(word)
		w := conll.NewWord(f[0])
		w.Head, w.Label = int(f[1][0]-'0'), f[2]
		nodes = append(nodes, NewNode(&w, spelling.Present))
	}
	return nodes
}

// teach shows the learner where the translations of a tree's words stand.
func teach(l *Learner, text string, trust float32, places ...int) {
	var anchors []Anchor
	for _, place := range places {
		anchors = append(anchors, Anchor{place, trust})
	}
	l.Add(tree(text), anchors)
}

func TestLearntOrders(t *testing.T) {
	l := new(Learner)
	for range 50 {
		teach(l, "eats 0 root, rice 1 obj, today 1 time", 1, 2, 1, 0)
		teach(l, "in 2 case, town 0 root", 1, 1, 0)
		teach(l, "red 2 amod, car 0 root", 1, 1, 0)
		teach(l, "green 2 amod, car 0 root", 1, 1, 0)
		teach(l, "big 2 amod, car 0 root", 1, 0, 1)
		teach(l, "we 2 nsubj, go 0 root", 1, 0, 1)
		teach(l, "we 2 nsubj, go 0 root", 1, 0, 1)
		teach(l, "not 2 neg, go 0 root", 0.2, 1, 0)
	}
	s := Sorter{Model: &l.Model}
	for text, want := range map[string][]int{
		"sees 0 root, us 1 obj, now 1 time":   {2, 1, 0}, // siblings too
		"sees 0 root, at 3 case, us 1 obj":    {2, 1, 0}, // a dependent moves with its own
		"blue 2 amod, car 0 root":             {1, 0},    // a new word follows its label
		"big 2 amod, car 0 root":              {0, 1},    // a known word may be an exception
		"sees 0 root, z 1 new":                {1, 0},    // a new label follows the others on its side
		"not 2 neg, go 0 root":                {0, 1},    // doubtful links teach nothing
		"by 2 case, sea 0 root, again 0 root": {1, 0, 2}, // roots stay
	} {
		got := s.Append(nil, tree(text))
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestAnyOrderKeepsTheArcsAndIsProjective(t *testing.T) {
	rng := kit.Rand(1)
	s := Sorter{Model: new(Model)}
	for i := range s.Model.weights {
		s.Model.weights[i] = float32(rng.NormFloat64())
	}
	for range 300 {
		heads := kit.RandomTree(rng, 1+rng.IntN(60))
		var sentence conll.Sentence
		for id := 1; id < len(heads); id++ {
			w := conll.NewWord(string(rune(id))) // the form keeps the old ID
			w.Head, w.Label = heads[id], string('a'+rng.Int32N(5))
			sentence.Words = append(sentence.Words, w)
		}
		Apply(&sentence, s.Append(nil, AppendTree(nil, &sentence, spelling.Present)))
		if len(sentence.Words) != len(heads)-1 || !kit.Projective(sentence.Heads(nil)) {
			t.Fatalf("%v became %v", heads, sentence.Heads(nil))
		}
		for _, w := range sentence.Words {
			if w.Head > 0 && int(sentence.Words[w.Head-1].Form[0]) != heads[w.Form[0]] {
				t.Fatalf("word %d of %v has another head", w.Form[0], heads)
			}
		}
	}
}

func TestApplyDropsWhatDependsOnTheOldOrder(t *testing.T) {
	const before = "# sent_id = 1\n# text = ab\n1-2\tab\t_\t_\t_\t_\t_\t_\t_\t_\n" +
		"1\ta\tA\tX\t_\t_\t2\tdep\t2:dep\tSpaceAfter=No|Gloss=x\n2\tb\tB\tY\t_\t_\t0\troot\t0:root\t_\n\n"
	const after = "# sent_id = 1\n1\tb\tB\tY\t_\t_\t0\troot\t_\t_\n2\ta\tA\tX\t_\t_\t1\tdep\t_\tGloss=x\n\n"
	var s conll.Sentence
	err := conll.NewReader(kit.Stream(before)).Read(&s)
	if err != nil {
		t.Fatal(err)
	}
	Apply(&s, []int{1, 0})
	got := string(s.Append(nil))
	if got != after {
		t.Errorf("got\n%s", got)
	}
}
