package sentences

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// An inventor writes in two languages that translate word for word, and share no letter.
type inventor struct {
	*rand.Rand
	zipf *rand.Zipf
	// evenLengths gives every sentence the same length, so that only its words can tell it from the next.
	evenLengths bool

	Document
	gold []Bead
}

func newInventor(seed int) *inventor {
	rng := kit.Rand(seed)
	return &inventor{Rand: rng, zipf: rand.NewZipf(rng, 1.1, 8, 2000)}
}

func (v *inventor) sentence() (texts [2]string) {
	n := 3 + v.IntN(14)
	if v.evenLengths {
		n = 8
	}
	for range n {
		word := int(v.zipf.Uint64())
		for side, first := range []rune{'a', 'α'} {
			texts[side] += string([]rune{first + rune(word%16), first + rune(word/16%16), first + rune(word/256), ' '})
		}
	}
	return texts
}

// add adds a bead. Its sides are cut from the same sentences, or one of them is empty.
func (v *inventor) add(sizes ...int) {
	var b Bead
	parts := make([][2]string, slices.Max(sizes))
	for i := range parts {
		parts[i] = v.sentence()
	}
	for side, size := range sizes {
		b.From[side] = len(v.Sides[side])
		for i, part := range parts {
			if i < size {
				v.Sides[side] = append(v.Sides[side], Sentence{Text: part[side]})
			} else if size > 0 {
				v.Sides[side][len(v.Sides[side])-1].Text += part[side]
			}
		}
		b.To[side] = len(v.Sides[side])
	}
	v.gold = append(v.gold, b)
}

func (v *inventor) translate(beads int) {
	odd := [][]int{{1, 2}, {2, 1}, {3, 1}, {1, 0}, {0, 1}}
	for range beads {
		if kind := v.IntN(40); kind < len(odd) {
			v.add(odd[kind]...)
		} else {
			v.add(1, 1)
		}
	}
}

func (v *inventor) omit(sentences int, sizes ...int) {
	for range sentences {
		v.add(sizes...)
	}
}

// check fails unless the path is whole, and has at least this share of the gold pairs and few others.
func (v *inventor) check(t *testing.T, path []Bead, least float64) {
	t.Helper()
	gold := map[[2]cell]bool{}
	for _, b := range v.gold {
		if b.Paired() {
			gold[[2]cell{b.From, b.To}] = true
		}
	}
	at, pairs, right := cell{}, 0, 0
	for _, b := range path {
		if b.From != at || !b.Paired() && b.Size(Source)+b.Size(Target) != 1 {
			t.Fatalf("%+v follows %v", b, at)
		}
		at = b.To
		if b.Paired() {
			pairs++
		}
		if gold[[2]cell{b.From, b.To}] {
			right++
		}
	}
	if at != (cell{len(v.Sides[Source]), len(v.Sides[Target])}) || float64(right) < least*float64(max(len(gold), pairs)) {
		t.Errorf("the path ends at %v, with %d pairs, and %d of the %d gold ones", at, pairs, right, len(gold))
	}
}

func (v *inventor) align(jobs int) []Bead {
	return Align([]Document{v.Document}, Options{Jobs: jobs})[0]
}

func TestTheLexiconTellsWhatLengthsCannot(t *testing.T) {
	v := newInventor(1)
	v.evenLengths = true
	v.omit(150, 1, 1)
	for range 10 {
		v.add(1, 0)
		v.omit(6, 1, 1)
		v.add(0, 1)
		v.omit(6, 1, 1)
	}
	v.check(t, v.align(1), 0.98)
}

func TestAPassageThatOneSideLacks(t *testing.T) {
	v := newInventor(2)
	v.omit(40, 0, 1)
	v.translate(120)
	v.omit(70, 1, 0)
	v.translate(120)
	v.check(t, v.align(1), 0.95)
}

// The passages are longer than the sketch's band is wide, so only anchors find the way.
func TestLongTextsAreAnchoredAndDoNotDependOnJobs(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	v := newInventor(3)
	v.translate(1500)
	v.omit(1500, 1, 0)
	v.translate(4000)
	v.omit(1500, 0, 1)
	v.translate(1500)
	path := v.align(1)
	v.check(t, path, 0.97)
	if !reflect.DeepEqual(path, v.align(3)) {
		t.Error("three jobs give another path")
	}
}

func TestStrangersAreNotPaired(t *testing.T) {
	v := newInventor(4)
	v.omit(150, 1, 0)
	v.omit(150, 0, 1)
	pairs := slices.DeleteFunc(v.align(1), func(b Bead) bool { return !b.Paired() })
	if len(pairs) > 30 {
		t.Errorf("%d pairs", len(pairs))
	}
}

func TestADoubtedStretchIsUnpaired(t *testing.T) {
	var path []Bead
	for i, gain := range []float32{9, 9, -20, 9, 9, -5, -5, 1, -5, -5, 9, 9} {
		path = append(path, Bead{From: cell{i, i}, To: cell{i + 1, i + 1}, gain: gain})
	}
	var kept []int
	for _, b := range unpairDoubted(path) {
		if b.Paired() {
			kept = append(kept, b.From[Source])
		}
	}
	if !slices.Equal(kept, []int{0, 1, 2, 3, 4, 10, 11}) {
		t.Errorf("kept %v", kept)
	}
}

func TestAnyDocumentsGetWholePaths(t *testing.T) {
	rng := kit.Rand(5)
	texts := []string{"", ".", "a", "a b c;", "1 2", strings.Repeat("long ", 500), "\xff", "中文。"}
	for range 40 {
		v := newInventor(0)
		for side := range v.Sides {
			for range []int{0, 1, 3, 30}[rng.IntN(4)] {
				v.Sides[side] = append(v.Sides[side], Sentence{Text: texts[rng.IntN(len(texts))]})
			}
		}
		v.check(t, v.align(1), 0)
	}
}

func TestTheLatticeAgreesWithAllItsPaths(t *testing.T) {
	rng := kit.Rand(6)
	for range 30 {
		end := cell{1 + rng.IntN(3), 1 + rng.IntN(4)}
		l := &lattice{band: bandThrough([]cell{{}, end}, 0)}
		l.fill(func(_, _, _ int) float32 { return float32(6*rng.NormFloat64() - 8) })

		var total, best float64
		var bestBeads [][2]cell
		through := map[[2]cell]float64{}
		var walk func(at cell, passage int, score float32, beads [][2]cell)
		walk = func(at cell, passage int, score float32, beads [][2]cell) {
			if p := math.Exp(float64(score)); at == end {
				total += p
				for _, b := range beads {
					through[b] += p
				}
				if p > best {
					best, bestBeads = p, slices.Clone(beads)
				}
			}
			for kind, shape := range shapes {
				to := cell{at[Source] + shape.size[Source], at[Target] + shape.size[Target]}
				index := l.band.index(to[Source], to[Target])
				if index < 0 {
					continue
				}
				side := slices.Index(lone[:], kind)
				if side < 0 {
					walk(to, noPassage, score+l.scores[index][kind], append(beads, [2]cell{at, to}))
					continue
				}
				walk(to, noPassage, score+l.scores[index][kind], beads)
				walk(to, side, score+passageStart, beads)
				if side == passage {
					walk(to, side, score+passageStep, beads)
				}
			}
		}
		walk(cell{}, noPassage, 0, nil)

		var found [][2]cell
		for _, b := range l.bestPath() {
			if !b.Paired() {
				continue
			}
			found = append(found, [2]cell{b.From, b.To})
			if want := through[[2]cell{b.From, b.To}] / total; math.Abs(float64(b.Probability)-want) > 1e-3 {
				t.Errorf("%+v should have the probability %.4f", b, want)
			}
		}
		if !slices.Equal(found, bestBeads) {
			t.Errorf("found %v, where the best is %v", found, bestBeads)
		}
	}
}

func TestWordsThatAreSpeltAlike(t *testing.T) {
	for a, b := range map[string]string{
		"Expédition, 1956": "EXPEDITIONEN , १९५६",
		"“Go”":             `«go»`,
		"中文":               "中 文",
	} {
		var v vocabulary
		if x, y := v.words(a), v.words(b); !slices.Equal(x, y) || len(x) < 2 {
			t.Errorf("%s gives %v, and %s gives %v", a, x, b, y)
		}
	}
}

func TestEndingsThatRunOnAreLearnt(t *testing.T) {
	d := Document{}
	for i := range 30 {
		d.Sides[Source] = append(d.Sides[Source], Sentence{Text: "A;"}, Sentence{Text: "B."})
		d.Sides[Target] = append(d.Sides[Target], Sentence{Text: "C."})
		d.Expected = append(d.Expected, Bead{From: cell{2 * i, i}, To: cell{2*i + 2, i + 1}})
	}
	m := learnShapes(newCorpus([]Document{d}, 1))
	const semicolon, stop = 0, 1
	if m.inside[Source][semicolon] <= 0 || m.inside[Source][stop] > -1 || m.last[semicolon][0] > -1 {
		t.Errorf("inside: %v; last: %v", m.inside[Source][:2], m.last[semicolon][0])
	}
}
