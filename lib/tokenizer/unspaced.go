package tokenizer

import (
	"math"
	"slices"
)

// Words in a script without spaces can be found from raw text. Inside a word the next character is easy to guess,
// and at its end it is hard. So a run of characters is autonomous, or like a word, if the entropy of the next character
// rises with its last one, and the entropy of the character before rises with its first one. The splitter picks the
// cuts that give the most autonomy to each character. The method is Magistry and Sagot's, known as nVBE.

const (
	longestRun = 4 // characters
	// fewestCharacters is the least text from which the entropies say more than chance.
	fewestCharacters = 10_000
	// autonomyUnit is the number of steps into which one bit of autonomy is divided.
	autonomyUnit = 8
)

// A run is what raw text says of a sequence of characters. Its zero value is that of one that was not seen twice.
type run struct {
	autonomy int8
	// before and after are one more than the entropy of the neighbouring character, in half bits.
	before, after uint8
	// cohesion is how much more often two characters meet than by chance, in bits, plus an offset that keeps it positive.
	cohesion uint8
}

func (r run) seen() bool { return r.after > 0 }

// level is the autonomy in whole bits, as a feature.
func (r run) level() uint32 {
	if !r.seen() {
		return 0
	}
	return uint32(int(r.autonomy)-math.MinInt8)/autonomyUnit + 1
}

func (r run) pack() uint32 {
	return uint32(uint8(r.autonomy))<<24 | uint32(r.before)<<16 | uint32(r.after)<<8 | uint32(r.cohesion)
}

func unpackRun(n uint32) run { return run{int8(n >> 24), uint8(n >> 16), uint8(n >> 8), uint8(n)} }

// runKey extends the key of a run, which is 0 for no characters, by one character.
func runKey(key, atom uint32) uint32 { return mix(key+1, atom) }

func keyOf(atoms []uint32) (key uint32) {
	for _, atom := range atoms {
		key = runKey(key, atom)
	}
	return key
}

// A branching is what follows a run in one direction of reading.
type branching struct {
	count   int
	entropy float64
	rise    float64 // of the entropy with the run's last character, less the mean rise for runs of its length
}

// gapAtom parts the stretches of unspaced text that branchings takes.
const gapAtom = 0

// branchings measures each run that occurs twice in text, which must end in longestRun+1 gaps.
// It calls visit with the place and length of one occurrence.
func branchings(text []uint32, visit func(at, length int, b branching)) {
	// Sorting the places by what follows them puts all occurrences of any run side by side.
	var places []int32
	for at, atom := range text {
		if atom != gapAtom {
			places = append(places, int32(at))
		}
	}
	slices.SortFunc(places, func(a, b int32) int { return slices.Compare(text[a:a+longestRun+1], text[b:b+longestRun+1]) })
	type group struct {
		places []int32
		branching
	}
	// divide parts the occurrences of a run by the character that follows, and returns that character's entropy.
	divide := func(places []int32, length int32, found func([]int32)) (entropy float64) {
		total := float64(len(places))
		for len(places) > 0 {
			next, n := text[places[0]+length], 1
			for next != gapAtom && n < len(places) && text[places[n]+length] == next {
				n++ // each gap counts as a different character, since a word surely ends there
			}
			entropy -= float64(n) / total * math.Log2(float64(n)/total)
			if n > 1 {
				found(places[:n])
			}
			places = places[n:]
		}
		return entropy
	}
	ignore := func([]int32) {}
	shorter := []group{{places, branching{entropy: divide(places, 0, ignore)}}}
	for length := int32(1); length <= longestRun; length++ {
		var groups []group
		var sum float64
		for _, parent := range shorter {
			divide(parent.places, length-1, func(places []int32) {
				entropy := divide(places, length, ignore)
				groups = append(groups, group{places, branching{len(places), entropy, entropy - parent.entropy}})
				sum += entropy - parent.entropy
			})
		}
		for _, g := range groups {
			g.rise -= sum / float64(len(groups))
			visit(int(g.places[0]), int(length), g.branching)
		}
		shorter = groups
	}
}

// findRuns measures the runs of a text, given as its characters' atoms with gaps between the stretches.
func findRuns(text []uint32) map[uint32]run {
	padding := make([]uint32, longestRun+1)
	text = slices.Concat(padding, text, padding)
	forward := map[uint32]branching{}
	branchings(text, func(at, length int, b branching) { forward[keyOf(text[at:at+length])] = b })

	const cohesionOffset = 8
	halfBits := func(entropy float64) uint8 { return uint8(2*entropy) + 1 }
	runs := make(map[uint32]run, len(forward))
	reversed := slices.Clone(text)
	slices.Reverse(reversed)
	branchings(reversed, func(at, length int, backward branching) {
		atoms := text[len(text)-at-length : len(text)-at]
		ahead := forward[keyOf(atoms)]
		autonomy := math.Round(autonomyUnit * (ahead.rise + backward.rise))
		r := run{before: halfBits(backward.entropy), after: halfBits(ahead.entropy)}
		r.autonomy = int8(min(max(autonomy, math.MinInt8), math.MaxInt8))
		if length == 2 {
			expected := float64(forward[keyOf(atoms[:1])].count) * float64(forward[keyOf(atoms[1:])].count) / float64(len(text))
			r.cohesion = uint8(max(math.Log2(float64(ahead.count)/expected)+cohesionOffset, 1))
		}
		runs[keyOf(atoms)] = r
	})
	return runs
}

// A lattice holds, for each piece, the runs of each length that start there.
type lattice struct {
	runs [][longestRun]run
	best []latticeStep // indexed by the piece at which a segmentation of the rest starts
}

type latticeStep struct {
	score  int
	length int // of the first word
}

var noRuns [longestRun]run

func (l *lattice) at(i int) *[longestRun]run {
	if i < 0 || i >= len(l.runs) {
		return &noRuns
	}
	return &l.runs[i]
}

// lookUpRuns fills the lattice.
func (s *Splitter) lookUpRuns() {
	l := &s.lattice
	l.runs = l.runs[:0]
	if s.model == nil || len(s.model.runs) == 0 {
		return
	}
	for i := range s.pieces {
		var runs [longestRun]run
		var key uint32
		for n := range runs {
			p := s.at(i + n)
			if p.class != character || n > 0 && p.spaced {
				break
			}
			key = runKey(key, s.atom(i+n))
			runs[n] = s.model.runs[key]
			if !runs[n].seen() {
				break
			}
		}
		l.runs = append(l.runs, runs)
	}
}

// joinUnspacedWords joins characters into the words that are most autonomous, by dynamic programming from the end.
func (s *Splitter) joinUnspacedWords() {
	l := &s.lattice
	l.best = slices.Grow(l.best[:0], len(l.runs)+1)[:len(l.runs)+1]
	l.best[len(l.runs)] = latticeStep{}
	for i := len(l.runs) - 1; i >= 0; i-- {
		best := latticeStep{int(l.runs[i][0].autonomy) + l.best[i+1].score, 1}
		for length := 2; length <= longestRun && l.runs[i][length-1].seen(); length++ {
			score := length*int(l.runs[i][length-1].autonomy) + l.best[i+length].score
			if score > best.score {
				best = latticeStep{score, length}
			}
		}
		l.best[i] = best
	}
	for i := 0; i < len(l.runs); i += l.best[i].length {
		s.join(i, i+l.best[i].length)
	}
}
