package sentences

import (
	"math"
	"slices"
)

// A lattice holds the scores of all the beads in a band. It finds the best path through them, and by the
// forward-backward algorithm the probability of each bead on it.
type lattice struct {
	band   band
	origin cell // of the band, in its document
	bonus  func(*Bead) float32
	// scores has, for each cell, the bead of each shape that ends there.
	scores [][len(shapes)]float32
}

var impossible = float32(math.Inf(-1))

// A state is the log score of some paths that meet at a cell: of all of them, and of those
// that are there in the middle of a passage which only one side has.
type state struct {
	any     float32
	passage [2]float32
}

// lone is the shape of one sentence with no translation, for each side.
var lone = [2]int{oneToNone, noneToOne}

// before returns the number of the cell where a bead starts, given where it ends, or -1.
func (l *lattice) before(row, column, shape int) int {
	return l.band.index(row-shapes[shape].size[Source], column-shapes[shape].size[Target])
}

func (l *lattice) bead(row, column, shape int) Bead {
	to, size := cell{l.origin[Source] + row, l.origin[Target] + column}, shapes[shape].size
	return Bead{From: cell{to[Source] - size[Source], to[Target] - size[Target]}, To: to}
}

func (l *lattice) fill(score func(row, column, shape int) float32) {
	l.scores = make([][len(shapes)]float32, 0, l.band.cells())
	var bead Bead
	for row := range l.band.rows() {
		for column := l.band.first[row]; column <= l.band.last[row]; column++ {
			var scores [len(shapes)]float32
			for shape := range shapes {
				if l.before(row, column, shape) < 0 {
					continue
				}
				scores[shape] = score(row, column, shape)
				if l.bonus != nil {
					bead = l.bead(row, column, shape)
					scores[shape] += l.bonus(&bead)
				}
			}
			l.scores = append(l.scores, scores)
		}
	}
}

// logSum adds two probabilities that are given as logs.
func logSum(a, b float32) float32 {
	const negligible = -12
	if a < b {
		a, b = b, a
	}
	if !(b-a > negligible) { // which also holds if both are impossible
		return a
	}
	return a + float32(math.Log(1+math.Exp(float64(b-a))))
}

func logMax(a, b float32) float32 { return max(a, b) }

// forward scores the paths from the start to each cell. They are combined by logSum or by logMax.
func (l *lattice) forward(combine func(a, b float32) float32) []state {
	states := slices.Repeat([]state{{impossible, [2]float32{impossible, impossible}}}, l.band.cells())
	states[0].any = 0
	for row := range l.band.rows() {
		for column := l.band.first[row]; column <= l.band.last[row]; column++ {
			here := l.band.index(row, column)
			s := &states[here]
			for shape, score := range &l.scores[here] {
				if from := l.before(row, column, shape); from >= 0 {
					s.any = combine(s.any, states[from].any+score)
				}
			}
			for side, shape := range lone {
				if from := l.before(row, column, shape); from >= 0 {
					s.passage[side] = combine(states[from].any+passageStart, states[from].passage[side]+passageStep)
					s.any = combine(s.any, s.passage[side])
				}
			}
		}
	}
	return states
}

// backward sums the paths from each cell to the end. A state's passage has those that go on with one.
func (l *lattice) backward() []state {
	states := slices.Repeat([]state{{impossible, [2]float32{impossible, impossible}}}, l.band.cells())
	states[len(states)-1].any = 0
	for row := l.band.rows() - 1; row >= 0; row-- {
		for column := l.band.last[row]; column >= l.band.first[row]; column-- {
			here := l.band.index(row, column)
			s := states[here]
			for shape, score := range &l.scores[here] {
				if from := l.before(row, column, shape); from >= 0 {
					states[from].any = logSum(states[from].any, score+s.any)
				}
			}
			for side, shape := range lone {
				if from := l.before(row, column, shape); from >= 0 {
					onward := logSum(s.any, s.passage[side])
					states[from].any = logSum(states[from].any, passageStart+onward)
					states[from].passage[side] = passageStep + onward
				}
			}
		}
	}
	return states
}

// bestPath returns the beads of the likeliest path. Those with one side get no probability.
func (l *lattice) bestPath() (path []Bead) {
	best, forward, backward := l.forward(logMax), l.forward(logSum), l.backward()
	probability := func(score float32) float32 { return min(float32(math.Exp(float64(score-backward[0].any))), 1) }
	row := l.band.rows() - 1
	column := l.band.last[row]
	for passage := noPassage; row > 0 || column > 0; {
		here := l.band.index(row, column)
		var shape int
		shape, passage = l.lastStep(best, row, column, passage)
		bead := l.bead(row, column, shape)
		bead.Cut = probability(forward[here].any + backward[here].any)
		if bead.Paired() {
			bead.gain = l.scores[here][shape]
			bead.Probability = probability(forward[l.before(row, column, shape)].any + bead.gain + backward[here].any)
			if l.bonus != nil {
				bead.gain -= l.bonus(&bead)
			}
		}
		path = append(path, bead)
		row, column = row-bead.Size(Source), column-bead.Size(Target)
	}
	slices.Reverse(path)
	return path
}

const noPassage = -1

// lastStep returns the shape of the last bead on the best path to a cell. The path may be bound to reach the cell
// within a passage of one side; lastStep also returns the side of the passage that it is bound to before that bead.
func (l *lattice) lastStep(best []state, row, column, passage int) (shape, passageBefore int) {
	here := l.band.index(row, column)
	if passage == noPassage {
		for shape, score := range &l.scores[here] {
			if from := l.before(row, column, shape); from >= 0 && best[from].any+score == best[here].any {
				return shape, noPassage
			}
		}
		passage = slices.Index(best[here].passage[:], best[here].any)
	}
	from := best[l.before(row, column, lone[passage])]
	if from.passage[passage]+passageStep > from.any+passageStart {
		return lone[passage], passage
	}
	return lone[passage], noPassage
}
