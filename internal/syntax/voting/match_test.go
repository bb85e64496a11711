package voting

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"treegraft/lib/conll"
)

// sentence reads words such as "dog/NOUN/2/nsubj". What is left out of one is unknown.
func sentence(text string) conll.Sentence {
	var s conll.Sentence
	for _, token := range strings.Fields(text) {
		parts := strings.Split(token, "/")
		w := conll.NewWord(parts[0])
		if len(parts) > 1 {
			w.CPOS = parts[1]
		}
		if len(parts) > 2 {
			w.Head, _ = strconv.Atoi(parts[2])
			w.Label = parts[3]
		}
		s.Words = append(s.Words, w)
	}
	return s
}

func spell(s conll.Sentence) string {
	var tokens []string
	for _, w := range s.Words {
		token := w.Form
		if w.CPOS != conll.None {
			token += "/" + w.CPOS
		}
		if w.Head != conll.Unknown {
			token += fmt.Sprintf("/%d/%s", w.Head, w.Label)
		}
		tokens = append(tokens, token)
	}
	return strings.Join(tokens, " ")
}

func TestMatchingCases(t *testing.T) {
	for name, c := range map[string]struct{ analysis, onto, want []string }{
		"an arc across a cut is lost": {
			[]string{"a/A/2/x b/B/0/root c/C/4/y d/D/2/z"}, []string{"a b", "c d"},
			[]string{"a/A/2/x b/B/0/root", "c/C/2/y d/D"}},
		"a missing half abstains": {
			[]string{"c/C/2/x d/D/0/root e/E f/F"}, []string{"a/OLD/0/root b c d e f"},
			[]string{"a b c/C/4/x d/D/0/root e/E f/F"}},
		"a shared phrase is no match": {
			[]string{"x/X a/A b/B c/C d/D y/Y"}, []string{"a b c d z", "z a b c d y"},
			[]string{"a b c d z", "z a b c d y"}},
		"a repeated sentence is found by its place": {
			[]string{"a/A b/B", "p/P", "q/Q", "r/R", "a/X b/Y"}, []string{"q", "a b"},
			[]string{"q/Q", "a/X b/Y"}},
		"the order may differ": {
			[]string{"a/A b/B", "c/C d/D"}, []string{"c d", "a b"},
			[]string{"c/C d/D", "a/A b/B"}},
		"no analysis": {nil, []string{"a/A/0/root"}, []string{"a"}},
	} {
		var text Text
		for _, line := range c.analysis {
			s := sentence(line)
			text.Add(&s)
		}
		var got []string
		for _, line := range c.onto {
			s := sentence(line)
			text.CopyTo(&s)
			got = append(got, spell(s))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// One text is cut in two ways, each with gaps. A word's tag is its place in the text, so the right match is known.
func TestMatchingRandomCuts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var clauses [][]conll.Word
	for place := 0; len(clauses) < 2000; {
		var clause []conll.Word
		for range len(anchor{}) + random.IntN(6) {
			w := conll.NewWord(strconv.Itoa(random.IntN(200)))
			w.CPOS = strconv.Itoa(place)
			clause = append(clause, w)
			place++
		}
		clauses = append(clauses, clause)
	}
	cut := func() (sentences []conll.Sentence) {
		for rest := clauses; len(rest) > 0; {
			n := min(1+random.IntN(3), len(rest))
			if random.IntN(5) > 0 {
				sentences = append(sentences, conll.Sentence{Words: slices.Concat(rest[:n]...)})
			}
			rest = rest[n:]
		}
		return sentences
	}
	var text Text
	analysed := map[string]bool{}
	for _, s := range cut() {
		text.Add(&s)
		for _, w := range s.Words {
			analysed[w.CPOS] = true
		}
	}
	for _, s := range cut() {
		before := slices.Clone(s.Words)
		text.CopyTo(&s)
		for i, w := range before {
			want := conll.None
			if analysed[w.CPOS] {
				want = w.CPOS
			}
			if got := s.Words[i].CPOS; got != want {
				t.Fatalf("word %s got the tag %s, want %s", w.CPOS, got, want)
			}
		}
	}
}
