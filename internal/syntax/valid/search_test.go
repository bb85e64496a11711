package valid

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/base/ud"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A toy is a model with random probabilities for one sentence.
type toy struct {
	rng          *rand.Rand
	n            int
	tags, labels []string
	features     map[string][]string
	rows         map[question][]float32
}

type question struct {
	what       string
	word, head int
}

func newToy(seed, n int, tags, labels []string) *toy {
	return &toy{rng: kit.Rand(seed), n: n, tags: tags, labels: labels, rows: map[question][]float32{}}
}

func (m *toy) row(q question, size int) []float32 {
	if m.rows[q] == nil {
		row, sum := make([]float32, size), float32(0)
		for i := range row {
			row[i] = float32(math.Exp(1.5 * m.rng.NormFloat64()))
			sum += row[i]
		}
		for i := range row {
			row[i] /= sum
		}
		m.rows[q] = row
	}
	return m.rows[q]
}

func (m *toy) Tags(w int) []float32  { return m.row(question{"tag", w, 0}, len(m.tags)) }
func (m *toy) Heads(w int) []float32 { return m.row(question{"head", w, 0}, m.n+1) }

func (m *toy) Labels(w, h int) []float32 {
	return m.row(question{"label", w, h}, len(m.labels))
}

func (m *toy) Feature(w int, name string) ([]string, []float32) {
	if m.features[name] == nil {
		return nil, nil
	}
	return m.features[name], m.row(question{name, w, 0}, len(m.features[name]))
}

func argMax(row []float32) int { return slices.Index(row, slices.Max(row)) }

// bestLabel is the likeliest label of an arc, where only roots are called root.
func (m *toy) bestLabel(w, h int) int {
	row := slices.Clone(m.Labels(w, h))
	if h == 0 {
		return slices.Index(m.labels, "root")
	}
	row[slices.Index(m.labels, "root")] = 0
	return argMax(row)
}

// parse is the analysis that takes no notice of the rules.
func (m *toy) parse() (words []Word) {
	var arcs []tree.Arc
	for w := 1; w <= m.n; w++ {
		for h, p := range m.Heads(w) {
			if h != w && (p > 0.005 || m.n < 100 || h == w-1) {
				arcs = append(arcs, tree.Arc{Head: h, Dep: w, Score: math.Log(float64(p))})
			}
		}
	}
	for i, h := range tree.Spanning(m.n, arcs)[1:] {
		w := Word{Head: h, Lemma: conll.None, Feats: conll.None, Misc: conll.None}
		w.Tag, w.Label = m.tags[argMax(m.Tags(i+1))], m.labels[m.bestLabel(i+1, h)]
		w.Feats = m.likeliestFeatures(i + 1)
		words = append(words, w)
	}
	return words
}

func (m *toy) likeliestFeatures(w int) string {
	feats := conll.None
	for _, name := range []string{"ExtPos", "Polarity", "Poss", "Typo"} {
		if values, row := m.Feature(w, name); values != nil {
			feats = withFeature(feats, name, values[argMax(row)])
		}
	}
	return feats
}

// Morphology gives the tag as the lemma.
func (m *toy) Morphology(w int, tag string) (lemma, feats string) { return tag, m.likeliestFeatures(w) }

// cost is what the search is to make least, for one word.
func (m *toy) cost(id int, w *Word) float64 {
	labels := m.Labels(id, w.Head)
	p := float64(labels[m.bestLabel(id, w.Head)])
	p *= float64(m.Tags(id)[max(slices.Index(m.tags, w.Tag), 0)])
	if !slices.Contains(m.tags, w.Tag) {
		p = leastChance
	}
	p *= float64(min(labels[slices.Index(m.labels, w.Label)], labels[m.bestLabel(id, w.Head)]))
	for name := range m.features {
		values, row := m.Feature(id, name)
		p *= float64(row[slices.Index(values, feature(w.Feats, name))])
	}
	return -math.Log(float64(m.Heads(id)[w.Head]) * math.Sqrt(p))
}

func (m *toy) total(words []Word) (sum float64) {
	for i := range words {
		sum += m.cost(i+1, &words[i])
	}
	return sum
}

// alternatives lists all that a word with this head could be, the cheapest first.
func (m *toy) alternatives(id, h int, given Word) (all []priced) {
	feats := []string{conll.None}
	for name, values := range m.features {
		for _, f := range feats {
			feats = append(feats, withFeature(f, name, values[1]))
		}
	}
	for _, tag := range m.tags {
		for _, label := range m.labels {
			for _, f := range feats {
				w := given
				w.Head, w.Tag, w.Label, w.Feats = h, tag, label, f
				if keeps(given, w) && (h == 0) == (label == "root") {
					all = append(all, priced{w, m.cost(id, &w)})
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b priced) int { return int(math.Copysign(1, a.cost-b.cost)) })
	return all
}

type priced struct {
	Word
	cost float64
}

// cheaperByBruteForce returns a valid analysis that costs less than limit, if there is one.
func (m *toy) cheaperByBruteForce(given []Word, limit float64) []Word {
	lists := map[[2]int][]priced{}
	for id := 1; id <= m.n; id++ {
		for h := 0; h <= m.n; h++ {
			lists[[2]int{id, h}] = m.alternatives(id, h, given[id-1])
		}
	}
	words := make([]Word, m.n)
	var fill func(heads []int, id int, spare float64) bool
	fill = func(heads []int, id int, spare float64) bool {
		if id > m.n {
			return len(Check(words)) == 0
		}
		list := lists[[2]int{id, heads[id]}]
		for _, w := range list {
			if words[id-1] = w.Word; w.cost-list[0].cost < spare && fill(heads, id+1, spare-(w.cost-list[0].cost)) {
				return true
			}
		}
		return false
	}
	for _, heads := range kit.AllTrees(m.n) {
		spare := limit
		for id := 1; id <= m.n; id++ {
			if list := lists[[2]int{id, heads[id]}]; len(list) > 0 {
				spare -= list[0].cost
			}
		}
		if fill(heads, 1, spare) {
			return words
		}
	}
	return nil
}

// keeps reports whether w has all that is fixed in given.
func keeps(given, w Word) bool {
	return (!given.fixes(FixedTag) || w.Tag == given.Tag) &&
		(!given.fixes(FixedHead|FixedLabel) || w.Head == given.Head) &&
		(!given.fixes(FixedLabel) || w.Label == given.Label) &&
		(!given.fixes(FixedLemma) || w.Lemma == given.Lemma) &&
		(!given.fixes(FixedFeats) || w.Feats == given.Feats)
}

func (m *toy) searcher(t *testing.T) *Searcher {
	scheme, err := NewScheme(m.tags, m.labels)
	if err != nil {
		t.Fatal(err)
	}
	return scheme.NewSearcher()
}

// search returns what s makes of given, and sees that it keeps what is fixed and tells the truth.
func search(t *testing.T, s *Searcher, m *toy, given []Word) (words []Word, breaches []Breach) {
	t.Helper()
	words = slices.Clone(given)
	breaches = s.Search(words, m)
	heads := []int{conll.Unknown}
	for i, w := range words {
		heads = append(heads, w.Head)
		if !keeps(given[i], w) {
			t.Fatalf("the fixed %v became %v", given[i], w)
		}
		if w.Tag != given[i].Tag && !w.fixes(FixedLemma) && w.Label != "goeswith" && w.Lemma != w.Tag {
			t.Fatalf("%v still has the lemma of its old tag", w)
		}
	}
	if !kit.IsTree(heads) || len(breaches) == 0 && len(Check(words)) > 0 {
		t.Fatalf("got %v, with %v, for %v", words, Check(words), given)
	}
	return words, breaches
}

// Each small world has few enough tags and labels that its rules often clash.
var worlds = []struct {
	tags, labels string
	features     map[string][]string
}{
	{"NOUN PUNCT", "nsubj obj conj", nil},
	{"NOUN AUX PUNCT", "obl cop nsubj obl:tmod", nil},
	{"X NOUN PUNCT", "goeswith advmod", nil},
	{"PROPN DET PUNCT", "fixed det", map[string][]string{"ExtPos": {"", "DET"}}},
	{"PART DET AUX", "aux advmod", map[string][]string{"Polarity": {"", "Neg"}}},
	{"DET PUNCT", "det nmod", map[string][]string{"Poss": {"", "Yes"}}},
}

func TestSearchFindsWhatBruteForceDoes(t *testing.T) {
	seeds, changed := 720, 0
	if testing.Short() {
		seeds = 180
	}
	for seed := range seeds {
		world := worlds[seed%len(worlds)]
		m := newToy(seed, 2+seed/len(worlds)%3, strings.Fields(world.tags), strings.Fields("root dep punct "+world.labels))
		m.features = world.features
		given := m.parse()
		for i := range given {
			if m.n < 4 && seed%5 < 2 { // to show that nothing is valid, brute force must try everything
				given[i].Fixed = pick(m.rng, []Part{0, 0, FixedTag, FixedHead, FixedLabel, FixedFeats})
			}
		}
		s := m.searcher(t)
		s.budget = math.MaxInt
		words, breaches := search(t, s, m, given)
		if len(Check(given)) == 0 {
			continue
		}
		limit := m.total(words) - 1e-4
		if len(breaches) > 0 {
			limit = math.Inf(1)
		}
		if better := m.cheaperByBruteForce(given, limit); better != nil {
			t.Fatalf("seed %d: got %v %v at %.3f, but %v costs %.3f",
				seed, words, breaches, m.total(words), better, m.total(better))
		}
		if !slices.Equal(words, given) {
			changed++
		}
	}
	if changed < seeds/2 {
		t.Errorf("only %d of %d sentences needed a search", changed, seeds)
	}
}

// wildToy has all of UD, and no sense.
func wildToy(seed, n int) *toy {
	m := newToy(seed, n, ud.Tags, ud.Relations)
	m.features = map[string][]string{
		"ExtPos": {"", "ADV", "ADP"}, "Polarity": {"", "Neg", "Pos"}, "Poss": {"", "Yes"}, "Typo": {"", "Yes"},
	}
	return m
}

// wildResults are searches with and without a budget, and with fixed tags that are often PUNCT.
func wildResults(t *testing.T, count int) (sentences [][]Word) {
	for seed := range count {
		m := wildToy(seed, 1+seed%25)
		given, s := m.parse(), m.searcher(t)
		s.budget = seed % 2 * usualBudget / 10
		for i := range given {
			given[i].Lemma = "lemma"
			if seed%3 == 0 {
				given[i].Tag, given[i].Fixed = pick(m.rng, []string{"PUNCT", given[i].Tag}), FixedTag|FixedFeats
			}
		}
		s.FileHasFeatures = true
		words, breaches := search(t, s, m, given)
		if len(breaches) > 0 {
			t.Fatalf("seed %d: %v remain in %v", seed, breaches, words)
		}
		sentences = append(sentences, words)
	}
	return sentences
}

func TestResultsPassTheValidator(t *testing.T) {
	if testing.Short() {
		wildResults(t, 100)
		return
	}
	for _, incident := range kit.Validate(t, conlluOf(wildResults(t, 300)), 3) {
		t.Error(incident)
	}
}

func TestTheGreedySearchIsNearlyAsGood(t *testing.T) {
	var exact, greedy float64
	for seed := range 100 {
		m := newToy(seed, 8, ud.Tags, ud.Relations)
		given, s := m.parse(), m.searcher(t)
		words, _ := search(t, s, m, given)
		exact += m.total(words)
		s.budget = 0
		words, _ = search(t, s, m, given)
		greedy += m.total(words)
	}
	if greedy <= exact || greedy > 1.01*exact {
		t.Errorf("the exact search's analyses cost %.1f, and the greedy one's %.1f", exact, greedy)
	}
}

func TestWorkIsBoundedOnTheLongestSentence(t *testing.T) {
	const n = 1000
	m := wildToy(1, n)
	given, s := m.parse(), m.searcher(t)
	for i := 0; i < n; i += 5 {
		given[i].Tag, given[i].Fixed = "PUNCT", FixedTag
	}
	words, breaches := search(t, s, m, given)
	vague := 0
	for _, w := range words {
		if w.Label == "dep" {
			vague++
		}
	}
	if len(breaches) > 0 || s.work > 100*usualBudget || vague > n/4 {
		t.Errorf("%d breaches remain after %d units of work, and %d words are dep", len(breaches), s.work, vague)
	}
}

func TestAValidSentenceCostsNoQuestion(t *testing.T) {
	given := sentence("NOUN 2 nsubj, VERB 0 root, PUNCT 2 punct")
	words := slices.Clone(given)
	if wildToy(0, 3).searcher(t).Search(words, nil) != nil || !slices.Equal(words, given) {
		t.Errorf("got %v", words)
	}
}

func TestWhatFixedPartsBreakIsReportedAndTheRestMended(t *testing.T) {
	given := sentence("NOUN 3 nsubj, NOUN 3 nsubj, VERB 0 root, VERB 3 det, NOUN 3 obj, NOUN 3 obj, NN 3 dep")
	for _, i := range []int{0, 1, 3, 6} {
		given[i].Fixed |= FixedTag | FixedLabel
	}
	m := wildToy(0, len(given))
	words, breaches := search(t, m.searcher(t), m, given)
	const want = "rel-upos-det too-many-subjects unknown-upos"
	if ruleNames(breaches) != want || ruleNames(Check(words)) != want {
		t.Errorf("got %v in %v", breaches, words)
	}
}

func TestFixedArcsStayWhateverTheyAre(t *testing.T) {
	for seed := range 200 {
		m := wildToy(seed, 2+seed%12)
		given, s := m.parse(), m.searcher(t)
		s.budget = seed % 2 * usualBudget / 10
		for i := range given {
			given[i].Fixed = Part(m.rng.IntN(32) & m.rng.IntN(32))
		}
		if _, breaches := search(t, s, m, given); len(breaches) > len(Check(given)) {
			t.Errorf("seed %d: %v became %v", seed, Check(given), breaches)
		}
	}
}

func TestSeveralFixedRootsStay(t *testing.T) {
	words := sentence("NOUN 2 det, VERB 0 root, PUNCT 0 punct")
	words[2].Fixed |= FixedLabel
	m := wildToy(0, 3)
	got := ruleNames(m.searcher(t).Search(words, m))
	if got != "0-is-not-root multiple-roots" || words[1].Head != 0 || words[2].Head != 0 {
		t.Errorf("got %s in %v", got, words)
	}
}
