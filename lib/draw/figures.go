package draw

import (
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// linksHeight is the room between the two sentences of a pair.
const linksHeight = 90

// AppendTree appends the arc diagram of the nth sentence.
func AppendTree(dst []byte, n int, s *conll.Sentence) []byte {
	caption := fmt.Sprintf("Sentence %d", n)
	for _, e := range s.Extras {
		if id, ok := strings.CutPrefix(e.Text, "# sent_id = "); ok {
			caption += ": " + id
		}
	}
	return appendTree(dst, caption, s)
}

func appendTree(dst []byte, caption string, s *conll.Sentence) []byte {
	r := newRow(s)
	drawing, bottom := r.drawTree(s)
	return appendFigure(dst, caption, r.width, bottom, r.fromRight, drawing)
}

// drawTree starts a drawing with the arcs of s and the words below them, and returns where those end.
func (r row) drawTree(s *conll.Sentence) (drawing []byte, bottom int) {
	above := layOut(s)
	drawing = r.appendArcs(nil, above, nil, above.height, up)
	return r.appendWords(drawing, s, above.height), above.height + wordsHeight
}

// AppendComparison appends one sentence with the gold arcs above it and the system's below.
func AppendComparison(dst []byte, caption string, gold, system *conll.Sentence) []byte {
	r := newRow(gold, system)
	drawing, y := r.drawTree(gold)
	below := layOut(system)
	drawing = r.appendArcs(drawing, below, gold, y, down)
	return appendFigure(dst, caption, r.width, y+below.height, r.fromRight, drawing)
}

// AppendPair appends the nth pair: the source tree, the links, and the
// projected tree. The links index target; projection may have changed its words.
func AppendPair(
	dst []byte, n int, rejection string, source, target, projected *conll.Sentence, links *align.Pair,
) []byte {
	caption := fmt.Sprintf("Pair %d. Solid green links are in both directions, dashed grey ones in one.", n)
	if rejection != "" {
		caption += " Rejected: " + rejection + "."
	}
	sameWords := slices.Equal(target.Forms(nil), projected.Forms(nil))
	if sameWords {
		target = projected
	}
	upper, lower := newRow(source), newRow(target)
	width := max(upper.width, lower.width)
	upper.centre(width)
	lower.centre(width)

	drawing, y := upper.drawTree(source)
	drawing = appendLinks(drawing, links, upper, lower, y)
	y += linksHeight
	drawing = lower.appendWords(drawing, target, y)
	y += wordsHeight
	if !sameWords { // the projected tree needs a figure of its own
		dst = appendFigure(dst, caption, width, y, upper.fromRight, drawing)
		return appendTree(dst, fmt.Sprintf("Pair %d, as projected", n), projected)
	}
	below := layOut(target)
	drawing = lower.appendArcs(drawing, below, nil, y, down)
	return appendFigure(dst, caption, width, y+below.height, upper.fromRight, drawing)
}

// appendLinks joins the words of two rows, downwards from the line y.
func appendLinks(dst []byte, links *align.Pair, upper, lower row, y int) []byte {
	for _, l := range align.Sort(slices.Concat(links.Forward, links.Reverse)) {
		class := "weak"
		if slices.Contains(links.Forward, l) && slices.Contains(links.Reverse, l) {
			class = "strong"
		}
		from, to := upper.x[l.S+1], lower.x[l.T+1]
		dst = fmt.Appendf(dst, `<path class="%s" d="M%d %dL%d %d"/>`, class, from, y, to, y+linksHeight)
	}
	return dst
}
