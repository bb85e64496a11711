package draw

import (
	"cmp"
	"fmt"
	"slices"

	"treegraft/lib/conll"
)

const (
	levelHeight  = 17
	clearance    = 4  // between the words and level 0
	headroom     = 18 // for the labels of the top level
	cornerRadius = 7
	arrowLength  = 6
	labelDrop    = 3 // from an arc's line to its label's baseline, which centres the label on it

	// The ways in which arcs leave the words, as SVG counts y.
	up, down = -1, 1
)

// arcs is the layout of one sentence's arcs.
type arcs struct {
	s      *conll.Sentence
	level  []int // by the dependent's ID
	height int
}

// layOut puts each arc one level above all the shorter ones that it overlaps.
// Roots and words with unknown heads get a straight arrow from above them all.
func layOut(s *conll.Sentence) arcs {
	var dependents []int
	for i := range s.Words {
		if s.Words[i].Head > 0 {
			dependents = append(dependents, i+1)
		}
	}
	span := func(d int) (from, to int) { return min(d, s.Words[d-1].Head), max(d, s.Words[d-1].Head) }
	length := func(d int) int {
		from, to := span(d)
		return to - from
	}
	slices.SortStableFunc(dependents, func(a, b int) int { return cmp.Compare(length(a), length(b)) })

	level := make([]int, len(s.Words)+1)
	highest := make([]int, len(level)) // over the gap after each word
	for _, d := range dependents {
		from, to := span(d)
		level[d] = slices.Max(highest[from:to]) + 1
		for gap := from; gap < to; gap++ {
			highest[gap] = level[d]
		}
	}
	top := slices.Max(level) + 1
	for i := range s.Words {
		if s.Words[i].Head <= 0 {
			level[i+1] = top
		}
	}
	return arcs{s: s, level: level, height: top*levelHeight + headroom}
}

// appendArcs draws from the line y, up or down. Arcs that differ from those of other, if given, stand out.
func (r row) appendArcs(dst []byte, a arcs, other *conll.Sentence, y, way int) []byte {
	var labels []byte // drawn last, so that no line strikes through one
	for i := range a.s.Words {
		w := &a.s.Words[i]
		class, label := "arc", w.Label
		if w.Head == conll.Unknown {
			class, label = "frag", conll.Frag
		} else if other != nil && (other.Words[i].Head != w.Head || other.Words[i].Label != w.Label) {
			class = "wrong"
		}
		level, x := a.level[i+1], r.x[i+1]
		peak := y + way*(level*levelHeight+clearance)
		labelX := x

		dst = fmt.Appendf(dst, `<path class="%s" d="`, class)
		if w.Head > 0 {
			side := cmp.Compare(x, r.x[w.Head])
			from := r.x[w.Head] + side*offsetFromHead(level)
			dst = appendBracket(dst, from, x, y, peak, side, way)
			labelX = (from + x) / 2
		} else {
			dst = fmt.Appendf(dst, "M%d %d", x, peak)
		}
		// Back to the dependent, and the two strokes of the arrowhead.
		dst = fmt.Appendf(dst, `V%dm-3 %dl3 %dl3 %d"/>`, y, way*arrowLength, -way*arrowLength, way*arrowLength)
		labels = appendText(labels, "label "+class, labelX, peak+labelDrop, label)
	}
	return append(dst, labels...)
}

// offsetFromHead is how far from the middle of its head an arc starts. Higher arcs start nearer, so that none cross.
func offsetFromHead(level int) int { return max(3, 12-2*level) }

// appendBracket appends the path from (from, y) to the height of peak, across to x, and round the second corner.
// Side is 1 if that is rightwards, and else -1.
func appendBracket(dst []byte, from, x, y, peak, side, way int) []byte {
	dx, dy := side*cornerRadius, way*cornerRadius
	dst = fmt.Appendf(dst, "M%d %dV%d", from, y, peak-dy)
	dst = fmt.Appendf(dst, "q0 %d %d %d", dy, dx, dy)
	dst = fmt.Appendf(dst, "H%d", x-dx)
	return fmt.Appendf(dst, "q%d 0 %d %d", dx, dx, -dy)
}
