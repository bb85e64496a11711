package aligner

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
)

// The lexicon cannot tell which of two equal words is which. Only jumps learnt from the corpus can.
func TestHMMRoundsLearnTheJumps(t *testing.T) {
	backwards := wordForWord(200, func(_ *rand.Rand, s, t []string) ([]string, []string) {
		slices.Reverse(t)
		return s, t
	})
	s, tr := slices.Repeat([]string{sourceWord(1)}, 4), slices.Repeat([]string{targetWord(1)}, 4)
	s, tr = append(s, sourceWord(2)), slices.Insert(tr, 0, targetWord(2))
	wantLinks(t, alignWords(train(t, backwards), s, tr).Forward, "0-4 1-3 2-2 3-1 4-0")
}

func TestOnlyAgreedLinksAreCounted(t *testing.T) {
	sh := &sheet{words: [2][]token{make([]token, 1), make([]token, 2)}, stride: [2]int{3, 2}}
	sh.odds[source] = []float32{0, 0.5, 0.01}
	sh.odds[target] = []float32{0, 0.5, 0, 1}
	got := sh.appendAgreed(nil, true)
	if !slices.Equal(got, []share{{0, 0, 0.25}}) {
		t.Errorf("got %v", got)
	}
}

// Where words come in any order, place is no help, and links show what the lexicon knows.
func shuffled(rng *rand.Rand, s, t []string) ([]string, []string) {
	rng.Shuffle(len(t), func(i, j int) { t[i], t[j] = t[j], t[i] })
	return s, t
}

func TestWhatTheLexiconKnowsOfNewWords(t *testing.T) {
	m := train(t, wordForWord(300, shuffled))
	for name, words := range map[string][2][]string{
		"new endings": {
			{sourceWord(1) + "a", sourceWord(2) + "a"},
			{targetWord(2) + "z", targetWord(1) + "z"}},
		"the first three letters": {
			{sourceWord(1)[:3] + "αα", sourceWord(2)[:3] + "αα"},
			{targetWord(2)[:3] + "яя", targetWord(1)[:3] + "яя"}},
		"similar spelling": {{"πλάτωνας", "σωκράτης"}, {"σωκράτη", "πλάτων"}},
	} {
		t.Run(name, func(t *testing.T) { wantLinks(t, alignWords(m, words[0], words[1]).Forward, "0-1 1-0") })
	}
}

func TestTheFirstFiveLettersTellApartWhatThreeCannot(t *testing.T) {
	m := train(t, wordForWord(300, func(rng *rand.Rand, s, t []string) ([]string, []string) {
		for i := range s {
			s[i], t[i] = "ααα"+s[i], "яяя"+t[i]
		}
		return shuffled(rng, s, t)
	}))
	s := []string{"ααα" + sourceWord(1)[:2], "ααα" + sourceWord(2)[:2]}
	translation := []string{"яяя" + targetWord(2)[:2], "яяя" + targetWord(1)[:2]}
	wantLinks(t, alignWords(m, s, translation).Forward, "0-1 1-0")
}

func TestTagsLinkNewWords(t *testing.T) {
	var c Corpus
	for n := range 200 {
		s := sourceWord(n%20) + "/N " + sourceWord(20+n%19) + "/V"
		words := []string{targetWord(n%20) + "/noun", targetWord(20+n%19) + "/verb"}
		c.Add(kit.Sentence(s), kit.Sentence(words[n/7%2]+" "+words[1-n/7%2]))
	}
	m := train(t, &c)
	wantLinks(t, alignWords(m, []string{"α/N", "β/V"}, []string{"я/verb", "ю/noun"}).Forward, "0-1 1-0")
	wantLinks(t, alignWords(m, []string{"α/N", "β/V"}, []string{"я/noun", "ю/verb"}).Forward, "0-0 1-1")
}

func TestAPairCannotVouchForItsOwnLinks(t *testing.T) {
	c := wordForWord(100, nil)
	c.Add(kit.Sentence("αα ββ"), kit.Sentence("яя юю"))
	m, last := train(t, c), c.Len()-1

	// Make the counts hold nothing but the two crossing links, from this pair.
	crossing := expectation{shares: []share{{0, 1, 1}, {1, 0, 1}}}
	c.tokens(&crossing.words, last)
	counts := m.newTally()
	counts.add(&crossing, levels)
	m.install(counts)
	tr := training{Corpus: c, model: m, depth: levels, own: make([][]share, c.Len())}
	tr.own[last] = crossing.shares

	e := expectation{n: last}
	tr.expect(&e, &sheet{Model: m}, round{useHMM: true})
	if len(e.shares) != 2 || e.shares[0].t != 0 || e.shares[1].t != 1 {
		t.Errorf("got %v, want the two straight links that the jumps favour", e.shares)
	}
}

func TestAWordThatHasNoCounterpartLearnsToGoWithout(t *testing.T) {
	c := wordForWord(300, func(rng *rand.Rand, s, t []string) ([]string, []string) {
		return s, slices.Insert(t, rng.IntN(len(t)+1), "яяяяя")
	})
	a := train(t, c).NewAligner()
	a.Align(new(align.Pair), kit.Sentence(sourceWord(1)), kit.Sentence("яяяяя "+targetWord(1)))
	filler, word := a.unlinkedOdds(target, 0, levels), a.unlinkedOdds(target, 1, levels)
	if filler < 5*word {
		t.Errorf("the odds of no link are %v for the filler and %v for a word", filler, word)
	}
}

func TestAnArticleTakesItsHostsLinkInOneDirection(t *testing.T) {
	for name, test := range map[string]struct {
		shift int // from the host to the particle's place
		want  string
	}{
		"before": {0, "0-0 1-1 1-2"},
		"after":  {1, "0-0 0-1 1-2"},
	} {
		t.Run(name, func(t *testing.T) {
			m := train(t, wordForWord(300, func(rng *rand.Rand, s, t []string) ([]string, []string) {
				return s, slices.Insert(t, rng.IntN(len(t))+test.shift, "я")
			}))
			p := alignWords(m, []string{sourceWord(1), sourceWord(2)}, []string{targetWord(1), "я", targetWord(2)})
			wantLinks(t, p.Forward, test.want)
			wantLinks(t, p.Reverse, "0-0 1-2")
		})
	}
}

func TestOneSpellingExceptInVersion1(t *testing.T) {
	var c Corpus
	c.Add(kit.Sentence("l'été"), kit.Sentence("x"))
	m := train(t, &c)
	other := kit.Sentence("L&apos;e\u0301te\u0301").Words[0]
	for version, known := range map[int]bool{0: true, 1: false, 2: true} {
		m.version = version
		id := m.NewAligner().token(source, &other, true).class[wordLevel]
		if (id != 0) != known {
			t.Errorf("version %d gives the class %d", version, id)
		}
	}
}

func saved(t *testing.T, m *Model) []byte {
	t.Helper()
	var file bytes.Buffer
	err := m.Save(&file)
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestJobsDoNotChangeTheModel(t *testing.T) {
	one := train(t, clauses(300, true))
	three, err := Train(clauses(300, true), 3, nil)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(saved(t, one), saved(t, three)) || !slices.Equal(one.TrainingFits(), three.TrainingFits()) {
		t.Error("the models differ")
	}
}

func TestNothingToLearnFrom(t *testing.T) {
	c := Corpus{UseTrees: true}
	c.Add(kit.Sentence("a"), kit.Sentence(""))
	_, err := Train(&c, 1, nil)
	if !errors.Is(err, ErrNoWords) {
		t.Errorf("with no words: %v", err)
	}
	c.Add(kit.Sentence("a b"), kit.Sentence("x"))
	_, err = Train(&c, 1, nil)
	if !errors.Is(err, ErrNoTrees) {
		t.Errorf("with no trees: %v", err)
	}
}
