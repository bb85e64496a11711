package sentences

import (
	"math"
	"slices"
)

// A sketch is a rough path, for the search to keep near. It is found as the search's is, but with the five commonest
// shapes, lengths from a table, and only the words that say most. That makes a cell a hundred times cheaper,
// so its band can be wide enough to get past any passage that the anchors do not show.

const (
	// The band reaches leastSketchReach sentences to each side, and further as long as all have only sketchCells.
	leastSketchReach = 50
	sketchCells      = 6_000_000
	// expectedOdds is what the sketch adds for a pair that the caller expects.
	expectedOdds = 3
)

// sketch gives each document a rough path, and returns the sum of their scores.
func (c *corpus) sketch(m *model) (total float64) {
	sentences := 1
	for _, d := range c.documents {
		sentences += max(len(d.sides[Source]), len(d.sides[Target]))
	}
	reach := max(leastSketchReach, sketchCells/(4*sentences)) // a band is four times as wide as its reach
	matches := newMatchTable(&m.lengths)
	scores := make([]float32, len(c.documents))
	c.each(len(c.documents), func(_, i int) {
		d := c.documents[i]
		end := d.end()
		if min(end[Source], end[Target]) == 0 || max(end[Source], end[Target]) <= 2*searchReach {
			d.path = roughly(end)
			return
		}
		s := sketcher{model: m, document: d, matches: matches, index: newWordIndex(d, m.lexicon)}
		corners := []cell{{}, end}
		if min(end[Source], end[Target]) > 2*reach {
			corners = linesThrough(append(s.index.anchors(), end))
		}
		s.band = bandThrough(corners, reach)
		scores[i] = s.fill()
		d.path = s.bestPath()
	})
	for _, score := range scores {
		total += float64(score)
	}
	return total
}

// roughly returns a path for a document so small, or so one-sided, that the search can cover all of it.
func roughly(end cell) (path []Bead) {
	for from := (cell{}); from != end; {
		to := cell{min(from[Source]+2*searchReach, end[Source]), min(from[Target]+2*searchReach, end[Target])}
		path, from = append(path, Bead{From: from, To: to}), to
	}
	return path
}

// linesThrough returns the cells on straight lines from {0, 0} through the points.
func linesThrough(points []cell) []cell {
	cells := []cell{{}}
	for _, to := range points {
		from := cells[len(cells)-1]
		rows, columns := to[Source]-from[Source], to[Target]-from[Target]
		steps := max(rows, columns)
		for step := 1; step <= steps; step++ {
			cells = append(cells, cell{from[Source] + rows*step/steps, from[Target] + columns*step/steps})
		}
	}
	return cells
}

// chooseRatio returns the lengths that suit the texts. The ratio of their totals is wrong if one side lacks much,
// and that of their mean sentences if one cuts them shorter. Where the two differ, the better sketch decides.
func (c *corpus) chooseRatio(m *model) lengthModel {
	other := *m
	other.lengths = m.lengths.withRatio(m.lengths.mean[Target] / m.lengths.mean[Source])
	const alike = 0.05
	if math.Abs(other.lengths.scale[Source]/m.lengths.scale[Source]-1) > alike && c.sketch(&other) > c.sketch(m) {
		return other.lengths
	}
	return m.lengths
}

// A matchTable has lengthModel.match for lengths that are rounded to steps of a sixteenth in their logarithm.
type matchTable [lengthSteps][lengthSteps]float32

const lengthSteps, stepsPerLog = 128, 16

func newMatchTable(m *lengthModel) *matchTable {
	t := new(matchTable)
	for a := range t {
		for b := range t[a] {
			t[a][b] = m.match(math.Exp(float64(a)/stepsPerLog), math.Exp(float64(b)/stepsPerLog))
		}
	}
	return t
}

// A roughRun is a run with its length as a step of the table.
type roughRun struct {
	step     uint8
	surprise float32
}

// A sketcher sketches one document.
type sketcher struct {
	*model
	*document
	matches *matchTable
	index   *wordIndex
	band    band
	// steps has, for each cell, how the best path gets there.
	steps []step
}

// A step is the shape of a bead, or a flag for a sentence in a passage. Two more flags say,
// for the best path that reaches the cell within a passage, whether that started earlier.
type step uint8

const (
	shapeBits step = 0b111
	inPassage step = 1 << 3 // the shape says on which side
	goesOn    step = 1 << 4 // shifted by the side
)

// roughRuns returns, for each place on one side, the runs of one and of two sentences that end there.
func (s *sketcher) roughRuns(side int) [][2]roughRun {
	sentences := s.sides[side]
	runs := make([][2]roughRun, len(sentences)+1)
	for end := range runs {
		for k := range min(2, end) {
			r := s.lengths.run(side, sentences[end-1-k:end])
			step := min(max(math.Round(stepsPerLog*math.Log(r.length)), 0), lengthSteps-1)
			runs[end][k] = roughRun{uint8(step), r.surprise}
		}
	}
	return runs
}

// A sketchRow has the scores of one row, by column. Only the band's part of it is ever set.
type sketchRow struct {
	any, sourcePassage []float32
	// words has the odds from the words of the two sentences before each cell.
	words []float32
}

// margin is the number of cells before column 0 in a sketchRow, which spare the loop some tests.
const margin = 2

func newSketchRow(columns int) sketchRow {
	never := slices.Repeat([]float32{impossible}, margin+columns)
	return sketchRow{any: never, sourcePassage: slices.Clone(never), words: make([]float32, margin+columns)}
}

func (r *sketchRow) reset(first, last int) {
	for at := margin + first; at <= margin+last; at++ {
		r.any[at], r.sourcePassage[at], r.words[at] = impossible, impossible, 0
	}
}

// fill finds the best path to each cell, and returns the score of the last.
func (s *sketcher) fill() float32 {
	end := s.end()
	s.steps = make([]step, s.band.cells())
	sources, targets := s.roughRuns(Source), s.roughRuns(Target)
	expected := s.expectedColumns()
	var rows [3]sketchRow // this one and the two before it
	for i := range rows {
		rows[i] = newSketchRow(end[Target] + 1)
	}
	for row := range s.band.rows() {
		rows[0], rows[1], rows[2] = rows[2], rows[0], rows[1]
		if old := row - len(rows); old >= 0 {
			rows[0].reset(s.band.first[old], s.band.last[old])
		}
		first, last := s.band.first[row], s.band.last[row]
		if row > 0 {
			s.index.addOdds(row-1, max(first, 1)-1, rows[0].words[margin+max(first, 1):margin+last+1])
		}
		if column := expected[row]; column > 0 && s.band.index(row, column) >= 0 {
			rows[0].words[margin+column] += expectedOdds
		}
		s.fillRow(row, &rows, sources[row], targets)
	}
	return rows[0].any[margin+end[Target]]
}

// expectedColumns returns, for each row, the column at which an expected pair ends, or 0.
func (s *sketcher) expectedColumns() []int {
	columns := make([]int, s.band.rows())
	for _, b := range s.Expected {
		if b.Paired() {
			columns[b.To[Source]] = b.To[Target]
		}
	}
	return columns
}

func (s *sketcher) fillRow(row int, rows *[3]sketchRow, source [2]roughRun, targets [][2]roughRun) {
	here, above, twoAbove := rows[0], rows[1], rows[2]
	prior := &s.shapes.prior
	oneMatches, twoMatch := &s.matches[source[0].step], &s.matches[source[1].step]
	steps := s.steps[s.band.starts[row]:s.band.starts[row+1]]
	targetPassage := impossible
	for i := range steps {
		column := s.band.first[row] + i
		at, target := margin+column, &targets[column]
		best, how := impossible, step(0)
		if row == 0 && column == 0 {
			best = 0
		}
		try := func(score float32, by step) {
			if score > best {
				best, how = score, by
			}
		}
		words := here.words[at]
		try(above.any[at-1]+prior[oneToOne]+words+
			oneMatches[target[0].step]+source[0].surprise+target[0].surprise, oneToOne)
		try(twoAbove.any[at-1]+prior[twoToOne]+max(words, above.words[at])+
			twoMatch[target[0].step]+source[1].surprise+target[0].surprise, twoToOne)
		try(above.any[at-2]+prior[oneToTwo]+max(words, here.words[at-1])+
			oneMatches[target[1].step]+source[0].surprise+target[1].surprise, oneToTwo)
		try(above.any[at]+prior[oneToNone], oneToNone)
		try(here.any[at-1]+prior[noneToOne], noneToOne)

		var sourceFlag, targetFlag step
		here.sourcePassage[at], sourceFlag = extendPassage(above.any[at], above.sourcePassage[at])
		targetPassage, targetFlag = extendPassage(here.any[at-1], targetPassage)
		try(here.sourcePassage[at], inPassage|oneToNone)
		try(targetPassage, inPassage|noneToOne)
		here.any[at], steps[i] = best, how|sourceFlag<<Source|targetFlag<<Target
	}
}

// extendPassage returns the score of one more sentence in a passage, given those of the cell before.
func extendPassage(any, passage float32) (float32, step) {
	if passage+passageStep > any+passageStart {
		return passage + passageStep, goesOn
	}
	return any + passageStart, 0
}

func (s *sketcher) bestPath() (path []Bead) {
	passage := noPassage
	for at := s.end(); at != (cell{}); {
		step := s.steps[s.band.index(at[Source], at[Target])]
		shape := int(step & shapeBits)
		if passage == noPassage && step&inPassage != 0 {
			passage = slices.Index(lone[:], shape)
		}
		if passage != noPassage {
			shape = lone[passage]
			if step&(goesOn<<passage) == 0 {
				passage = noPassage
			}
		}
		from := cell{at[Source] - shapes[shape].size[Source], at[Target] - shapes[shape].size[Target]}
		path, at = append(path, Bead{From: from, To: at}), from
	}
	slices.Reverse(path)
	return path
}
