package tagger

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// corpusOf takes each sentence the given number of times.
func corpusOf(sentences map[string]int) *Corpus {
	var texts []string
	for text, times := range sentences {
		texts = append(texts, slices.Repeat([]string{text}, times)...)
	}
	slices.Sort(texts)
	c := new(Corpus)
	for _, text := range texts {
		c.Add(kit.Sentence(text))
	}
	return c
}

// train returns a model that has been saved and loaded again.
func train(t *testing.T, c *Corpus, o Options) *Model {
	t.Helper()
	m, err := Train(c, o)
	if err != nil {
		t.Fatal(err)
	}
	return reload(t, m)
}

func reload(t *testing.T, m *Model) *Model {
	t.Helper()
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		t.Fatal(err)
	}
	m, err := Load(&file)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func tagsOf(s *conll.Sentence) string {
	var tags []string
	for _, w := range s.Words {
		tags = append(tags, w.CPOS)
	}
	return strings.Join(tags, " ")
}

func wantTags(t *testing.T, m *Model, text, want string) {
	t.Helper()
	s := kit.Sentence(text)
	m.NewTagger().Tag(s)
	if got := tagsOf(s); got != want {
		t.Errorf("%s: got %s, want %s", text, got, want)
	}
}

func TestContextAndEndingsDecide(t *testing.T) {
	m := train(t, corpusOf(map[string]int{
		"we/P fish/V": 5, "the/D fish/N": 5,
		"walking/V": 1, "singing/V": 1, "reading/V": 1, "kindness/N": 1, "sadness/N": 1, "fitness/N": 1,
	}), Options{})
	wantTags(t, m, "we fish", "P V")
	wantTags(t, m, "the fish", "D N")
	wantTags(t, m, "jumping", "V")
	wantTags(t, m, "boldness", "N")
}

func TestPartlyTaggedDataIsConstrainedByDefault(t *testing.T) {
	// After "odd", the word "in" always has a wrong tag. That is under a tenth of its uses.
	sentences := map[string]int{"go/V in/P": 110, "odd/A in/N": 10, "tea/N": 10}
	wantTags(t, train(t, corpusOf(sentences), Options{}), "odd in", "A N")

	sentences["go/V so so"] = 10
	wantTags(t, train(t, corpusOf(sentences), Options{}), "odd in", "A P")
	wantTags(t, train(t, corpusOf(sentences), Options{Constrain: new(0.0)}), "odd in", "A N")
	wantTags(t, train(t, corpusOf(sentences), Options{Constrain: new(0.05)}), "odd in", "A N")
}

func TestTheDefaultConstraintStartsAboveOneUnknownTagInTwenty(t *testing.T) {
	if at, above := (Options{}).constraint(100, 95), (Options{}).constraint(100, 94); at != 0 || above != 0.1 {
		t.Errorf("got %v and %v", at, above)
	}
}

func TestAMissingTagIsLearntFromTheWordsOtherUses(t *testing.T) {
	// Only the untagged uses of "tea" show that a noun follows "the".
	c := corpusOf(map[string]int{"the/D tea": 20, "tea/N": 2, "we/P run/V": 20, "we/P sit/V": 20, "the/D": 20})
	wantTags(t, train(t, c, Options{}), "the ink", "D N")
}

func TestGoodTags(t *testing.T) {
	for _, c := range []struct {
		own                   int16
		allowed, listed, want []int16
	}{
		{own: 1, want: []int16{1}},
		{own: unknown},
		{own: 1, allowed: []int16{1, 2}, want: []int16{1}},
		{own: 3, allowed: []int16{1, 2}, want: []int16{1, 2}},
		{own: unknown, allowed: []int16{1, 2}, want: []int16{1, 2}},
		{own: unknown, allowed: []int16{1}, listed: []int16{1, 4}, want: []int16{1, 4}},
		{own: 4, allowed: []int16{1}, listed: []int16{1, 4}, want: []int16{4}},
	} {
		if got := goodTags([]int16{c.own}, &entry{allowed: c.allowed}, c.listed); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestConstrainedTrainingIsShorterOnMoreData(t *testing.T) {
	for words, want := range map[int]int{1000: 8, 250_000: 4, 5_000_000: 2} {
		if noisy, clean := regimeFor(true, words), regimeFor(false, words); noisy.epochs != want || clean.epochs != 8 {
			t.Errorf("%d words: %d and %d epochs", words, noisy.epochs, clean.epochs)
		}
	}
}

func TestWordsWithTheSameTagsShareAnAtom(t *testing.T) {
	atom := func(leftOut int16, counts ...int) uint32 {
		var e entry
		for tag, n := range counts {
			e.counts = append(e.counts, tagCount{int16(tag), n})
		}
		return e.atom(leftOut)
	}
	alone, rare, usual := atom(unknown, 5), atom(unknown, 32, 3), atom(unknown, 32, 17)
	if atom(unknown, 32, 2) != alone || atom(unknown, 32, 16) != rare || alone == rare || rare == usual {
		t.Error("a second tag should be a stray up to 1/16, and usual above 1/2")
	}
	if atom(0, 1) != 0 || atom(0, 2) != alone {
		t.Error("a word seen once should look new when that use is left out")
	}
}

func TestRareWordsTeachHowToTagNewOnes(t *testing.T) {
	// Words seen once are nouns, and all others verbs. Their letters say nothing.
	sentences := map[string]int{}
	for i := range 40 {
		sentences[fmt.Sprintf("%c/N", '一'+i)] = 1
		sentences[fmt.Sprintf("%c/V", '人'+i)] = 5
	}
	m := train(t, corpusOf(sentences), Options{})
	for i := range 10 {
		wantTags(t, m, string('水'+rune(i)), "N")
	}
}

func TestAnySpellingIsTheSameWord(t *testing.T) {
	for _, spellings := range [][2]string{{"é", "e\u0301"}, {"e\u0301", "é"}, {"l'", "l&apos;"}} {
		sentences := map[string]int{spellings[0] + "/A": 3, "e/B": 3, "l/B": 3, "x/B": 1, "yz/B": 1, "l&amp/B": 3}
		wantTags(t, train(t, corpusOf(sentences), Options{}), spellings[1], "A")
	}
}

func TestAVersion1ModelKnowsWordsAsWrittenEvenWhenSavedAgain(t *testing.T) {
	file, err := os.ReadFile(filepath.Join(kit.Root(), "test", "testdata", "v1", "ftag.model"))
	if err != nil {
		t.Fatal(err)
	}
	m, err := Load(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	tagger := reload(t, m).NewTagger()
	tagger.Tag(kit.Sentence("ä a\u0308"))
	if tagger.tokens[edge][wordAtom] == tagger.tokens[edge+1][wordAtom] {
		t.Error("the two spellings have become one word")
	}
}

func TestKeptTagsStayAndGuideTheRest(t *testing.T) {
	c := corpusOf(map[string]int{"it/A so/X": 10, "it/B so/Y": 10})
	// The tagger learns from its own guesses, so these sentences are needed to show what follows each tag.
	for range 20 {
		c.Add(kit.Sentence("a/A fish/X"))
		c.Add(kit.Sentence("b/B fish/Y"))
	}
	tagger := train(t, c, Options{}).NewTagger()
	tagger.KeepTags = true
	for text, want := range map[string]string{"it/A fish": "A X", "it/B fish": "B Y", "a/NEW": "NEW"} {
		s := kit.Sentence(text)
		tagger.Tag(s)
		if tagsOf(s) != want {
			t.Errorf("%s: got %s", text, tagsOf(s))
		}
	}
}

func TestWhenPOSTAGIsWritten(t *testing.T) {
	for _, c := range []struct{ trained, given, want string }{
		{"N", "_", "N"}, {"NN", "_", "_"}, {"NN", "OLD", "N"}, {"N", "FINE", "FINE"},
	} {
		s, corpus := kit.Sentence("tea/N"), new(Corpus)
		s.Words[0].POS = c.trained
		corpus.Add(s)
		s.Words[0].CPOS, s.Words[0].POS = "OLD", c.given
		train(t, corpus, Options{}).NewTagger().Tag(s)
		if s.Words[0].POS != c.want {
			t.Errorf("%+v: got %s", c, s.Words[0].POS)
		}
	}
}

func TestJackknifeNeverTrainsOnItsOwnFold(t *testing.T) {
	// Each fold is two neighbours, with a tag that no other fold has.
	var sentences []*conll.Sentence
	for text := range strings.FieldsSeq("a/A a/A b/B b/B c/C c/C") {
		sentences = append(sentences, kit.Sentence(text+" the/D"))
	}
	if err := Jackknife(sentences, 3, 2, Options{}); err != nil {
		t.Fatal(err)
	}
	for _, s := range sentences {
		if w := s.Words[0]; w.CPOS == strings.ToUpper(w.Form) || s.Words[1].CPOS != "D" {
			t.Errorf("%s the: got %s", w.Form, tagsOf(s))
		}
	}
}

func TestWhatCannotBeTrainedOn(t *testing.T) {
	many := new(Corpus)
	for i := range maxTags + 5 {
		many.Add(kit.Sentence(fmt.Sprintf("a/T%d", i)))
	}
	for want, c := range map[string]*Corpus{"limit of 2000": many, "nothing": corpusOf(map[string]int{"a b": 1})} {
		if _, err := Train(c, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
