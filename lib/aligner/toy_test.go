package aligner

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// madeUp returns the nth word of five letters from an alphabet of 13 letters that starts at first.
// Words that start at 'a' and words that start at 'n' have no letter in common.
func madeUp(first rune, n int) string {
	rng := kit.Rand(n*128 + int(first))
	var letters [5]rune
	for i := range letters {
		letters[i] = first + rng.Int32N(13)
	}
	return string(letters[:])
}

func sourceWord(n int) string { return madeUp('a', n) }
func targetWord(n int) string { return madeUp('n', n) }

// wordForWord returns pairs of random words from a vocabulary of 30. If edit is set, it may change each pair.
func wordForWord(pairs int, edit func(rng *rand.Rand, s, t []string) ([]string, []string)) *Corpus {
	c, rng := new(Corpus), kit.Rand(1)
	for range pairs {
		var s, t []string
		for _, n := range rng.Perm(30)[:3+rng.IntN(6)] {
			s, t = append(s, sourceWord(n)), append(t, targetWord(n))
		}
		if edit != nil {
			s, t = edit(rng, s, t)
		}
		c.Add(kit.Sentence(strings.Join(s, " ")), kit.Sentence(strings.Join(t, " ")))
	}
	return c
}

func train(t *testing.T, c *Corpus) *Model {
	t.Helper()
	m, err := Train(c, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func alignWords(m *Model, s, t []string) *align.Pair {
	p := new(align.Pair)
	m.NewAligner().Align(p, kit.Sentence(strings.Join(s, " ")), kit.Sentence(strings.Join(t, " ")))
	return p
}

func wantLinks(t *testing.T, links []align.Link, want string) {
	t.Helper()
	got := string(align.AppendLinks(nil, align.Sort(links)))
	if got != want {
		t.Errorf("got the links %q, want %q", got, want)
	}
}

// A clause is a parsed source sentence, such as "the dog sees the cat in the park", with a translation that has no
// articles and puts heads last: "dog park in cat sees". The target's nouns end in 1 and its verbs in 2.
type clause struct {
	source, target *conll.Sentence
	links          []align.Link
}

// newClause draws its nouns and verbs from a vocabulary of this size, which starts at word number first.
func newClause(rng *rand.Rand, first, vocabulary int) clause {
	c := clause{source: new(conll.Sentence), target: new(conll.Sentence)}
	translations := map[int]string{}
	add := func(form, tag string, head int, label, translation string) {
		w := conll.NewWord(form)
		w.CPOS, w.Head, w.Label = tag, head, label
		translations[len(c.source.Words)] = translation
		c.source.Words = append(c.source.Words, w)
	}
	const verbID = 3
	noun := func(label string) {
		n := 2 * (first + rng.IntN(vocabulary))
		add("the", "DET", len(c.source.Words)+2, "det", "")
		add(sourceWord(n), "NOUN", verbID, label, targetWord(n)+"1")
	}
	noun("nsubj")
	verb := 2*(first+rng.IntN(vocabulary)) + 1
	add(sourceWord(verb), "VERB", 0, "root", targetWord(verb)+"2")
	noun("obj")
	order := []int{1, 4, 2}
	if rng.IntN(2) == 0 {
		add("in", "ADP", 8, "case", "zu")
		noun("obl")
		order = []int{1, 7, 5, 4, 2}
	}
	for j, i := range order {
		c.target.Words = append(c.target.Words, conll.NewWord(translations[i]))
		c.links = append(c.links, align.Link{S: int32(i), T: int32(j)})
	}
	return c
}

func clauses(pairs int, useTrees bool) *Corpus {
	c, rng := &Corpus{UseTrees: useTrees}, kit.Rand(2)
	for range pairs {
		next := newClause(rng, 0, 25)
		c.Add(next.source, next.target)
	}
	return c
}

// shareRight is the share of clauses, of words that training never saw, whose agreed links are just the true ones.
func shareRight(m *Model) float64 {
	const tries = 50
	a, rng, right := m.NewAligner(), kit.Rand(3), 0
	for range tries {
		c := newClause(rng, 1000, 1000)
		var p align.Pair
		a.Align(&p, c.source, c.target)
		agreed := new(align.Symmetrizer).Append(nil, &p)
		if slices.Equal(agreed, align.Sort(c.links)) {
			right++
		}
	}
	return float64(right) / tries
}
