package neural

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"treegraft/internal/nn/network"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func corpusOf(sentences []*conll.Sentence) *Corpus {
	var c Corpus
	for _, s := range sentences {
		c.Add(s)
	}
	return &c
}

func written(texts ...string) (sentences []*conll.Sentence) {
	for _, text := range texts {
		sentences = append(sentences, kit.Sentence(text))
	}
	return sentences
}

func mustTrain(t testing.TB, c *Corpus, o Options) *Model {
	t.Helper()
	o.Seed, o.Jobs = 1, max(o.Jobs, 2)
	m, err := Train(c, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

var english struct {
	sync.Once
	*Model
}

// englishModel is trained once, on the sample.
func englishModel(t testing.TB) *Model {
	english.Do(func() { english.Model = mustTrain(t, corpusOf(kit.Sample(t, "en.conll")), Options{Epochs: 25}) })
	return english.Model
}

func saved(t testing.TB, m *Model) []byte {
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func scoreOf(t *testing.T, m *Model, gold []*conll.Sentence) devScore {
	t.Helper()
	score, err := m.score(gold, 1)
	if err != nil {
		t.Fatal(err)
	}
	return score
}

// analysis parses one sentence, and writes it as kit.Sentence reads it.
func analysis(t *testing.T, p *Parser, text string) string {
	t.Helper()
	s := kit.Sentence(text)
	if err := p.Parse(s); err != nil {
		t.Fatal(err)
	}
	var words []string
	for _, w := range s.Words {
		words = append(words, fmt.Sprintf("%s/%s/%d/%s", w.Form, w.Tag(), w.Head, w.Label))
	}
	return strings.Join(words, " ")
}

func TestFragmentsAddUpToWholeTrees(t *testing.T) {
	const whole = "big/A/2/amod dogs/N/3/nsubj bark/V/0/root"
	m := mustTrain(t, corpusOf(written(
		"big/_/2/amod dogs/_/? bark/_/?",
		"big/_/? dogs/_/3/_ bark/_/0/root",
		"big/A/? dogs/N/? bark/V/?",
		"big/_/? dogs/_/3/nsubj bark/_/?",
	)), Options{Epochs: 60})
	if got := analysis(t, m.NewParser(), "big dogs bark"); got != whole {
		t.Errorf("got %s", got)
	}
}

func TestCrossingArcsAreLearnt(t *testing.T) {
	const crossing = "a/X/3/p b/Y/4/q c/Z/0/root d/W/3/r"
	m := mustTrain(t, corpusOf(written(crossing, crossing)), Options{Epochs: 60})
	if got := analysis(t, m.NewParser(), "a b c d"); got != crossing {
		t.Errorf("got %s", got)
	}
}

func TestPunctuationOnTheRootIsLearntAsPunctuation(t *testing.T) {
	const given = "cats/N/2/nsubj nap/V/0/root ./PUNCT/0/punct"
	p := mustTrain(t, corpusOf(written(given, given)), Options{Epochs: 60}).NewParser()
	if got := analysis(t, p, "cats nap ."); got != "cats/N/2/nsubj nap/V/0/root ./PUNCT/2/punct" {
		t.Errorf("got %s", got)
	}
	p.KeepArcs = true
	if got := analysis(t, p, "cats nap ./PUNCT/0/punct"); got != given {
		t.Errorf("with the arc kept, got %s", got)
	}
}

func TestEveryParseIsATreeThatKeepsWhatWasGiven(t *testing.T) {
	p := englishModel(t).NewParser()
	p.KeepArcs, p.KeepTags = true, true
	rng := kit.Rand(1)
	for range 150 {
		n := 1 + rng.IntN(12)
		s := kit.Sentence(strings.Repeat("the/MINE dog sees ", n))
		s.Words = s.Words[:n]
		known := kit.Forget(rng, kit.RandomTree(rng, n), rng.Float64())
		s.SetTree(known, slices.Repeat([]string{"given"}, n+1))
		if err := p.Parse(s); err != nil {
			t.Fatal(err)
		}
		heads := s.Heads(nil)
		if !kit.IsTree(heads) || !kit.Holds(heads, known) || s.Words[0].Tag() != "MINE" {
			t.Fatalf("given %v, got %v with the tag %s", known, heads, s.Words[0].Tag())
		}
		for i, w := range s.Words {
			given := known[i+1] != conll.Unknown
			if given != (w.Label == "given") || !given && (w.Head == 0) != (w.Label == "root") {
				t.Fatalf("word %d of %v has the label %s", i+1, heads, w.Label)
			}
		}
	}
}

func TestABatchGivesWhatSingleSentencesDo(t *testing.T) {
	p := englishModel(t).NewParser()
	p.Confidence = true
	together, apart := kit.Sample(t, "de.conll"), kit.Sample(t, "de.conll")
	if err := p.Parse(together...); err != nil {
		t.Fatal(err)
	}
	for i, s := range apart {
		if err := p.Parse(s); err != nil || !bytes.Equal(s.Append(nil), together[i].Append(nil)) {
			t.Fatalf("sentence %d differs: %v", i+1, err)
		}
	}
}

func TestFineTuningTakesInWhatIsNewAndKeepsWhatWasKnown(t *testing.T) {
	const corrected = "zorp/WHIZ/2/quux:odd blick/VERB/0/root"
	old := englishModel(t)
	before := saved(t, old)
	m := mustTrain(t, corpusOf(written(corrected)), Options{From: old})
	if got := analysis(t, m.NewParser(), "zorp blick"); got != corrected {
		t.Errorf("got %s", got)
	}
	sample := kit.Sample(t, "en.conll")
	if was, is := scoreOf(t, old, sample).UAS().Percent(), scoreOf(t, m, sample).UAS().Percent(); is < was-10 {
		t.Errorf("UAS on the old sentences fell from %.1f to %.1f", was, is)
	}
	if !bytes.Equal(before, saved(t, old)) {
		t.Error("the old model was changed")
	}
}

func TestANewSubtypeStartsAsItsType(t *testing.T) {
	c := corpusOf(written("x/X/2/det:new y/X/0/root"))
	o := Options{From: englishModel(t)}
	m := startingModel(o)
	if err := m.makeRoom(c, o, kit.Rand(1)); err != nil {
		t.Fatal(err)
	}
	p := m.NewParser()
	p.analyse(written("the dog sleeps"))
	row := p.reader.Labels(0).Row(0)
	if subtype, parent := row[m.labels.numbers["det:new"]], row[m.labels.numbers["det"]]; subtype != parent {
		t.Errorf("the subtype has probability %v, and its type %v", subtype, parent)
	}
}

func TestGivenTagsDecideWhenTheyAreUsed(t *testing.T) {
	const one, other = "w/A/2/x w/B/0/root", "w/B/0/root w/A/1/x"
	for _, o := range []Options{{UseTags: true}, {Delexicalize: true}} {
		o.Epochs = 60
		p := mustTrain(t, corpusOf(written(one, other, one, other)), o).NewParser()
		var doubts []string
		p.Doubt = func(what string, _ error) { doubts = append(doubts, what) }
		if analysis(t, p, "w/A w/B") != one || analysis(t, p, "w/B w/A") != other {
			t.Errorf("%+v: the tags did not decide", o)
		}
		analysis(t, p, "w w")
		analysis(t, p, "w/NEW w/A")
		if !slices.Equal(doubts, []string{"with no tags", "with tags new to the model"}) {
			t.Errorf("doubts: %q", doubts)
		}
	}
}

// These words share no letter. Only the vectors or the text can show that c is like a, and d like b.
const (
	likeA, likeB = "a/A/0/root", "b/B/0/root"
	vectorFile   = "4 3\na 1 0 0.1\nb 0 1 0.1\nc 0.9 0.1 0\nd 0.1 0.9 0\n"
)

func checkAnalogy(t *testing.T, m *Model) {
	t.Helper()
	m, err := Load(bytes.NewReader(saved(t, m)))
	if err != nil {
		t.Fatal(err)
	}
	if c, d := analysis(t, m.NewParser(), "c"), analysis(t, m.NewParser(), "d"); c != "c/A/0/root" || d != "d/B/0/root" {
		t.Errorf("got %s and %s", c, d)
	}
}

func TestVectorsTeachWordsThatAreInNoTree(t *testing.T) {
	c := corpusOf(written(slices.Repeat([]string{likeA, likeB}, 20)...))
	if coverage, err := c.ReadVectors(kit.Stream(vectorFile), nil); err != nil || coverage != 1 {
		t.Fatal(coverage, err)
	}
	checkAnalogy(t, mustTrain(t, c, Options{Epochs: 40}))
}

func TestRawTextTeachesWordsThatAreInNoTree(t *testing.T) {
	c := corpusOf(written(slices.Repeat([]string{likeA, likeB}, 100)...))
	for _, s := range written(slices.Repeat([]string{"p a q", "p c q", "r b s", "r d s"}, 200)...) {
		c.AddText(s)
	}
	checkAnalogy(t, mustTrain(t, c, Options{Epochs: 60}))
}

func TestBadVectorsAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"":                         "no vectors",
		"3 2\na 1 2\nb 1 2\n":      "ends after 2 of its 3",
		"a 1 2\nb 1\n":             "in:2: the line has 1 numbers",
		"a 1 2\nb 1 2 3\n":         "in:2: the line has 3 numbers",
		"a 1 2\nb 1 NaN\n":         `in:2: "NaN" is not a number`,
		"some running text here":   `in:1: "running" is not a number`,
		"2 99999\n":                "from 2 to 1024",
		"2 2\nnew york 1 2\n1 3 4": "",
	} {
		var c Corpus
		_, err := c.ReadVectors(kit.Stream(file), nil)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func TestOfALargeFileOnlyCommonAndWantedVectorsAreHeld(t *testing.T) {
	const commonVectors = 50_000
	if common, all := vectorRoom(1000); common != 15_000 || all != 30_000 {
		t.Errorf("there is room for %d and %d wide vectors", common, all)
	}
	var file strings.Builder
	for i := range commonVectors + 500 {
		fmt.Fprintf(&file, "w%d 1 2\n", i)
	}
	c := corpusOf(written(fmt.Sprintf("W%d/A/0/root", commonVectors+400)))
	if coverage, err := c.ReadVectors(kit.Stream(file.String()), nil); err != nil || coverage != 1 {
		t.Fatal(coverage, err)
	}
	if held := len(c.vectors.byAtom); held != commonVectors+1 {
		t.Errorf("%d vectors are held", held)
	}
}

func TestADivergedRunIsAnError(t *testing.T) {
	c := corpusOf(written(likeA, likeB))
	if _, err := c.ReadVectors(kit.Stream(vectorFile), nil); err != nil {
		t.Fatal(err)
	}
	c.vectors.byAtom[c.vectors.order[0]][0] = float32(math.Inf(1))
	if _, err := Train(c, Options{Epochs: 5}); !errors.Is(err, errDiverged) {
		t.Errorf("got %v", err)
	}
}

func TestSpellingsOfOneWordAreParsedAlike(t *testing.T) {
	p := englishModel(t).NewParser()
	p.Confidence = true
	both := written("café 's dog", "cafe\u0301 &apos;s do\u00adg")
	if err := p.Parse(both...); err != nil {
		t.Fatal(err)
	}
	for i, w := range both[0].Words {
		if other := both[1].Words[i]; w.Misc != other.Misc {
			t.Errorf("%s has %s, but %s has %s", w.Form, w.Misc, other.Form, other.Misc)
		}
	}
}

func TestConfidenceIsFittedToTheDevTrees(t *testing.T) {
	// A model of English is often wrong on German, so it should grow less sure; on its own trees, more.
	sharpnessOn := func(file string) float32 {
		m := englishModel(t).clone()
		if err := m.calibrate(kit.Sample(t, file), 1); err != nil {
			t.Fatal(err)
		}
		return m.sharpness
	}
	if foreign, own := sharpnessOn("de-test.conll"), sharpnessOn("en.conll"); foreign >= own {
		t.Errorf("the sharpness is %v for German and %v for English", foreign, own)
	}
}

func TestPickingPrefersVarietyAndMarksDoubts(t *testing.T) {
	var pool Pool
	pool.Exclude(kit.Sentence("thebaker opens her shop today"))
	for _, s := range written(
		"the dog sees a small cat", "the dog sees a small cat", "the dog sees a small bird",
		"Hund and she sleep in xyzzy", "the baker opens her shop today", "too short",
	) {
		pool.Add(s)
	}
	var order []string
	marked := false
	for _, s := range pool.Pick(englishModel(t), 9, 1) {
		order = append(order, s.Words[0].Form)
		marked = marked || strings.Contains(string(s.Append(nil)), "Check=")
	}
	if !slices.Equal(order, []string{"the", "Hund", "the", "too"}) || !marked {
		t.Errorf("picked %v; doubts marked: %v", order, marked)
	}
}

func TestARareWordIsSometimesShownAsNew(t *testing.T) {
	c := corpusOf(written("walked/V/0/root", "walked/V/0/root", "talked/V/0/root", "talked/V/0/root"))
	var m Model
	m.takeForms(c, false)
	walked := c.bySpelling["walked"].Form
	shared := func(form network.Form) []int32 { return slices.Sorted(slices.Values(form.Atoms[:form.Shared])) }
	if walked.Shared == 0 || walked.Shared == len(walked.Atoms) || !slices.Equal(shared(walked), shared(c.bySpelling["talked"].Form)) {
		t.Errorf("%d of the atoms %v count as shared", walked.Shared, walked.Atoms)
	}
}

func FuzzVectors(f *testing.F) {
	f.Add(vectorFile)
	f.Fuzz(func(t *testing.T, file string) {
		var c Corpus
		if _, err := c.ReadVectors(kit.Stream(file), nil); err != nil {
			return
		}
		for _, vector := range c.vectors.byAtom {
			if len(vector) != c.vectors.width || slices.ContainsFunc(vector, func(x float32) bool { return !(x*x < 100) }) {
				t.Fatalf("took the vector %v", vector)
			}
		}
	})
}
