package aligner

import (
	"fmt"
	"slices"

	"treegraft/lib/stream"
)

// A Stretch is a run of pairs that do not seem to be translations.
type Stretch struct {
	// First and Last are the numbers of its pairs, as given to Watch.Add. They may be a few pairs out,
	// unless training has found a slip there.
	First, Last int
	// Position is that of the first.
	Position stream.Position
	// Pairs counts those in it whose fit is Known, and Copies those that have the same words on both sides.
	Pairs, Copies int
	// Offset is how many lines later the translations stand at the start of the stretch, where that is known.
	// It is negative if the target lacks lines.
	Offset int
}

// Err says what seems to be wrong with the stretch, and what to do.
func (s Stretch) Err() error {
	span := fmt.Sprintf("from pair %d to pair %d", s.First, s.Last)
	if 2*s.Copies > s.Pairs {
		return s.Position.Fatalf("%s the target is the same text as the source; give its translation", span)
	}
	if s.Offset != 0 {
		lacking, other, lines := "source", "target", "a line"
		if s.Offset < 0 {
			lacking, other = other, lacking
		}
		if n := max(s.Offset, -s.Offset); n > 1 {
			lines = fmt.Sprintf("%d lines", n)
		}
		return s.Position.Fatalf("%s the two sides do not seem to be translations; they are out of step, "+
			"as if the %s lacked %s of the %s here", span, lacking, lines, other)
	}
	return s.Position.Fatalf("%s the two sides do not seem to be translations; they are out of step or unrelated, "+
		"so look for a missing or extra line near the first", span)
}

// A Watch finds the stretches of a corpus that are not translations, from the fit of each pair in turn.
//
// One pair's score proves little, so it uses Page's cumulative sum. It holds a belief, at first that the corpus is
// sound, and adds up the evidence against that belief, starting afresh whenever the sum falls to 0. When the sum passes
// a limit, the belief changes, as of the pair where the sum last started. Its memory grows only with the stretches.
//
// That misses much of a slip in text whose neighbouring sentences are alike, so it also looks for slips as such.
type Watch struct {
	stretches []Stretch
	inStretch bool    // the belief; the last of stretches is then still growing
	against   float64 // the sum
	doubted   Stretch // the pairs since the sum last started
	pairs     int
	finder    slipFinder
}

// enoughEvidence is the limit, as log odds. About forty pairs that are out of step reach it.
const enoughEvidence = 20

// soundness is the log odds that a pair with this fit is from a sound stretch and not from a bad one, in which all
// scores are equally likely. It expects no more of a sound stretch than text with no spaces gives, where only the
// lengths tell: that 45% of scores are over 0.9, 32% from 0.7, 16% from 0.5 and 7% below.
func soundness(f Fit) float64 {
	switch {
	case f.Score >= 0.9:
		return 1.5
	case f.Score >= 0.7:
		return 0.5
	case f.Score >= 0.5:
		return -0.2
	}
	return -2
}

// Add takes the fit of the next pair, which has this number and position.
func (w *Watch) Add(f Fit, number int, at stream.Position) {
	pair := stretchOf(f, number, at)
	w.finder.add(f, pair)
	if !f.Known {
		return
	}
	w.pairs++
	if w.doubted.Pairs == 0 {
		w.doubted = pair
	} else {
		w.doubted.extend(pair)
	}
	if w.inStretch {
		w.against += soundness(f)
	} else {
		w.against -= soundness(f)
	}

	switch {
	case w.against > 0 && w.against < enoughEvidence:
		return // still in doubt
	case w.against <= 0 && w.inStretch:
		w.stretches[len(w.stretches)-1].extend(w.doubted)
	case w.against >= enoughEvidence:
		w.inStretch = !w.inStretch
		if w.inStretch {
			w.stretches = append(w.stretches, w.doubted)
		}
	}
	w.against, w.doubted = 0, Stretch{}
}

// stretchOf returns the stretch of one pair.
func stretchOf(f Fit, number int, at stream.Position) Stretch {
	s := Stretch{First: number, Last: number, Position: at}
	if f.Known {
		s.Pairs = 1
	}
	if f.Copy {
		s.Copies = 1
	}
	return s
}

func (s *Stretch) extend(more Stretch) {
	s.Last = more.Last
	s.Pairs += more.Pairs
	s.Copies += more.Copies
}

// Stretches returns those found so far, in order.
func (w *Watch) Stretches() []Stretch {
	found := append([]Stretch(nil), w.stretches...)
	if w.inStretch && w.doubted.Pairs > 0 {
		found[len(found)-1].extend(w.doubted)
	}
	for _, s := range w.finder.slips() {
		found = append(found, s.Stretch)
	}
	slices.SortStableFunc(found, func(a, b Stretch) int { return a.First - b.First })
	return joinOverlaps(found)
}

// blur is how many pairs the cumulative sum may put the ends of a stretch out by.
const blur = 100

// joinOverlaps makes one stretch of a slip and those that overlap it. The slip's ends are the surer,
// so another stretch moves them only if it reaches well beyond.
func joinOverlaps(sorted []Stretch) (joined []Stretch) {
	for _, s := range sorted {
		if len(joined) == 0 || s.First > joined[len(joined)-1].Last {
			joined = append(joined, s)
			continue
		}
		last := &joined[len(joined)-1]
		if s.Offset != 0 && last.Offset == 0 && s.First-last.First <= blur {
			s, *last = *last, s
		}
		if beyond := s.Last - last.Last; beyond > blur || beyond > 0 && s.Offset != 0 {
			last.Last, last.Pairs = s.Last, last.Pairs+min(s.Pairs, beyond)
		}
	}
	return joined
}

// Pairs counts the pairs so far whose fit was Known.
func (w *Watch) Pairs() int { return w.pairs }
