package aligner

import (
	"fmt"

	"treegraft/lib/stream"
)

// A Stretch is a run of pairs that do not seem to be translations.
type Stretch struct {
	// First and Last are the numbers of its pairs, as given to Watch.Add. They may be a few pairs out.
	First, Last int
	// Position is that of the first.
	Position stream.Position
	// Pairs counts those in it whose fit is Known, and Copies those that have the same words on both sides.
	Pairs, Copies int
}

// Err says what seems to be wrong with the stretch, and what to do.
func (s Stretch) Err() error {
	span := fmt.Sprintf("from pair %d to pair %d", s.First, s.Last)
	if 2*s.Copies > s.Pairs {
		return s.Position.Fatalf("%s the target is the same text as the source; give its translation", span)
	}
	return s.Position.Fatalf("%s the two sides do not seem to be translations; they are out of step or unrelated, "+
		"so look for a missing or extra line near the first", span)
}

// A Watch finds the stretches of a corpus that are not translations, from the fit of each pair in turn.
//
// One pair's score proves little, so it uses Page's cumulative sum. It holds a belief, at first that the corpus is
// sound, and adds up the evidence against that belief, starting afresh whenever the sum falls to 0. When the sum passes
// a limit, the belief changes, as of the pair where the sum last started. Its memory grows only with the stretches.
type Watch struct {
	stretches []Stretch
	inStretch bool    // the belief; the last of stretches is then still growing
	against   float64 // the sum
	doubted   Stretch // the pairs since the sum last started
	pairs     int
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
	if !f.Known {
		return
	}
	w.pairs++
	if w.doubted.Pairs == 0 {
		w.doubted = Stretch{First: number, Position: at}
	}
	w.doubted.Last = number
	w.doubted.Pairs++
	if f.Copy {
		w.doubted.Copies++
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
	return found
}

// Pairs counts the pairs so far whose fit was Known.
func (w *Watch) Pairs() int { return w.pairs }
