package sentences

import "slices"

const (
	// searchReach is how far a search may stray from the path before, in sentences on each side.
	searchReach = 5
	// blockSize is about how many beads are searched at a time. Blocks bound the memory, and keep all cores busy.
	blockSize = 1000
)

// A block is a stretch of a document's path.
type block struct {
	*document
	path []Bead
}

// search replaces each document's path by the best one near it.
func (c *corpus) search(m *model) {
	var blocks []block
	for _, d := range c.documents {
		for rest := d.path; len(rest) > 0; {
			n := blockLength(rest)
			blocks, rest = append(blocks, block{d, rest[:n]}), rest[n:]
		}
		d.path = nil
	}
	weighers := make([]weigher, c.jobs)
	c.each(len(blocks), func(worker, i int) {
		if weighers[worker].lifts == nil {
			weighers[worker].lifts = make([][maxRun]float32, c.vocabularySize())
		}
		blocks[i].path = blocks[i].score(m, &weighers[worker]).bestPath()
	})
	for _, b := range blocks {
		b.document.path = append(b.document.path, b.path...)
	}
}

// blockLength returns the number of beads for the next block. It ends where the path is surest, since it cannot move.
func blockLength(path []Bead) int {
	const leeway = blockSize / 5
	if len(path) <= blockSize+2*leeway {
		return len(path)
	}
	sureness := func(n int) float32 { return path[n-1].Cut + min(path[n-1].gain, path[n].gain)/1000 }
	best := blockSize
	for n := blockSize; n < blockSize+leeway; n++ {
		if sureness(n) > sureness(best) {
			best = n
		}
	}
	return best
}

// A scorer scores the beads of one block. Its cells count from the block's start.
type scorer struct {
	*model
	words [2]evidence
	// runs has, for each side and place, the runs of one, two and more sentences that end there.
	runs    [2][][maxRun]run
	endings [2][]uint8
}

// score returns the lattice of all beads near the block's path.
func (b block) score(m *model, w *weigher) *lattice {
	origin := b.path[0].From
	corners := []cell{{}}
	for _, bead := range b.path {
		corners = append(corners, cell{bead.To[Source] - origin[Source], bead.To[Target] - origin[Target]})
	}
	whole := Bead{From: origin, To: b.path[len(b.path)-1].To}
	l := &lattice{band: bandThrough(corners, searchReach), origin: origin, bonus: b.Bonus}
	bands := [2]band{l.band, l.band.transposed()}
	s := scorer{model: m}
	for side := range bands {
		own := b.of(&whole, side)
		s.words[side] = w.weigh(m.lexicon, side, own, b.of(&whole, 1-side), &bands[side])
		s.measure(side, own)
	}
	l.fill(s.bead)
	return l
}

// measure works out all that depends on one side alone.
func (s *scorer) measure(side int, sentences []sentence) {
	s.runs[side] = make([][maxRun]run, len(sentences)+1)
	s.endings[side] = make([]uint8, len(sentences)+1)
	for end := 1; end <= len(sentences); end++ {
		s.endings[side][end] = sentences[end-1].ending
		inside := float32(0)
		for k := range min(maxRun, end) {
			if k > 0 {
				inside += s.shapes.inside[side][sentences[end-1-k].ending]
			}
			r := s.lengths.run(side, sentences[end-1-k:end])
			r.surprise += inside
			s.runs[side][end][k] = r
		}
	}
}

// bead returns the score of the bead of one shape that ends at a cell.
func (s *scorer) bead(row, column, shape int) float32 {
	prior, size := s.shapes.prior[shape], shapes[shape].size
	if slices.Contains(size[:], 0) {
		return prior
	}
	source, target := s.runs[Source][row][size[Source]-1], s.runs[Target][column][size[Target]-1]
	lengths := s.lengths.match(source.length, target.length) + source.surprise + target.surprise
	words := s.words[Source].of(row, column, size[Source], size[Target]) +
		s.words[Target].of(column, row, size[Target], size[Source])
	return prior + lengths + words + s.shapes.last[s.endings[Source][row]][s.endings[Target][column]]
}
