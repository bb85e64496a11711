package draw

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/conll"
)

const (
	levelHeight = 17
	wordsHeight = 38 // a form and a tag
	linksHeight = 90
	up, down    = -1, 1
)

// A row is where the words of a sentence stand.
type row struct {
	x         []int // the middle of each word, by ID
	width     int
	fromRight bool
}

// newRow leaves room for the labels of every analysis given.
func newRow(analyses ...*conll.Sentence) row {
	r := row{x: []int{0}, width: 8}
	lean := 0
	for i, w := range analyses[0].Words {
		need := textWidth(w.Form, 15)
		for _, s := range analyses {
			need = max(need, textWidth(s.Words[i].Tag(), 11), textWidth(s.Words[i].Label, 11)+6)
		}
		r.x = append(r.x, r.width+need/2+7)
		r.width += need + 14
		lean += leaning(w.Form)
	}
	r.width += 8
	if r.fromRight = lean > 0; r.fromRight {
		for i := range r.x {
			r.x[i] = r.width - r.x[i]
		}
	}
	return r
}

// centre moves the row to the middle of a wider drawing.
func (r row) centre(width int) {
	for i := range r.x {
		r.x[i] += (width - r.width) / 2
	}
}

func (r row) appendWords(dst []byte, s *conll.Sentence, top int) []byte {
	for i := range s.Words {
		dst = appendText(dst, "word", r.x[i+1], top+16, s.Words[i].Form)
		dst = appendText(dst, "tag", r.x[i+1], top+31, s.Words[i].Tag())
	}
	return dst
}

// levels puts each arc above all the shorter ones that it overlaps, and returns the height that they need.
func levels(s *conll.Sentence) (level []int, height int) {
	level = make([]int, len(s.Words)+1)
	var arcs []int
	for i := range s.Words {
		if s.Words[i].Head > 0 {
			arcs = append(arcs, i+1)
		}
	}
	span := func(d int) (int, int) { return min(d, s.Words[d-1].Head), max(d, s.Words[d-1].Head) }
	slices.SortStableFunc(arcs, func(a, b int) int {
		la, ha := span(a)
		lb, hb := span(b)
		return cmp.Compare(ha-la, hb-lb)
	})
	gaps := make([]int, len(level))
	for _, d := range arcs {
		lo, hi := span(d)
		level[d] = slices.Max(gaps[lo:hi]) + 1
		for g := lo; g < hi; g++ {
			gaps[g] = level[d]
		}
	}
	top := slices.Max(level) + 1
	for i := range s.Words {
		if s.Words[i].Head <= 0 {
			level[i+1] = top
		}
	}
	return level, top*levelHeight + 18
}

// appendArcs draws from the line y, up or down. Arcs that differ from those of other, if given, stand out.
func (r row) appendArcs(dst []byte, s, other *conll.Sentence, level []int, y, way int) []byte {
	var labels []byte // drawn last, so that no line strikes through one
	for i := range s.Words {
		w := &s.Words[i]
		class, label := "arc", w.Label
		if w.Head == conll.Unknown {
			class, label = "frag", conll.Frag
		} else if other != nil && (other.Words[i].Head != w.Head || other.Words[i].Label != w.Label) {
			class = "wrong"
		}
		x, peak := r.x[i+1], y+way*(level[i+1]*levelHeight+4)
		dst = fmt.Appendf(dst, `<path class="%s" d="`, class)
		middle := x
		if w.Head > 0 {
			side := cmp.Compare(x, r.x[w.Head])
			from := r.x[w.Head] + side*max(3, 12-2*level[i+1])
			dst = fmt.Appendf(dst, "M%d %dV%dq0 %d %d %dH%dq%d 0 %d %d", from, y, peak-way*7, way*7, side*7, way*7, x-side*7, side*7, side*7, -way*7)
			middle = (from + x) / 2
		} else {
			dst = fmt.Appendf(dst, "M%d %d", x, peak)
		}
		dst = fmt.Appendf(dst, `V%dm-3 %dl3 %dl3 %d"/>`, y, way*6, -way*6, way*6)
		labels = appendText(labels, "label "+class, middle, peak+3, label)
	}
	return append(dst, labels...)
}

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
	level, height := levels(s)
	drawing := r.appendWords(r.appendArcs(nil, s, nil, level, height, up), s, height)
	return appendFigure(dst, caption, r.width, height+wordsHeight, r.fromRight, drawing)
}

// AppendComparison appends one sentence with the gold arcs above it and the system's below.
func AppendComparison(dst []byte, caption string, gold, system *conll.Sentence) []byte {
	r := newRow(gold, system)
	above, top := levels(gold)
	below, bottom := levels(system)
	drawing := r.appendWords(r.appendArcs(nil, gold, nil, above, top, up), gold, top)
	drawing = r.appendArcs(drawing, system, gold, below, top+wordsHeight, down)
	return appendFigure(dst, caption, r.width, top+wordsHeight+bottom, r.fromRight, drawing)
}

// AppendPair appends the nth pair: the source tree, the links, and the
// projected tree. The links index target; projection may have changed its words.
func AppendPair(dst []byte, n int, rejection string, source, target, projected *conll.Sentence, links *align.Pair) []byte {
	caption := fmt.Sprintf("Pair %d. Solid green links are in both directions, dashed grey ones in one.", n)
	if rejection != "" {
		caption += " Rejected: " + rejection + "."
	}
	same := slices.Equal(target.Forms(nil), projected.Forms(nil))
	if same {
		target = projected
	}
	s, t := newRow(source), newRow(target)
	width := max(s.width, t.width)
	s.centre(width)
	t.centre(width)
	above, top := levels(source)
	drawing := s.appendWords(s.appendArcs(nil, source, nil, above, top, up), source, top)
	y := top + wordsHeight
	for _, l := range align.Sort(slices.Concat(links.Forward, links.Reverse)) {
		class := "weak"
		if slices.Contains(links.Forward, l) && slices.Contains(links.Reverse, l) {
			class = "strong"
		}
		drawing = fmt.Appendf(drawing, `<path class="%s" d="M%d %dL%d %d"/>`, class, s.x[l.S+1], y, t.x[l.T+1], y+linksHeight)
	}
	drawing = t.appendWords(drawing, target, y+linksHeight)
	y += linksHeight + wordsHeight
	if !same {
		return appendTree(appendFigure(dst, caption, width, y, s.fromRight, drawing), fmt.Sprintf("Pair %d, as projected", n), projected)
	}
	below, bottom := levels(target)
	return appendFigure(dst, caption, width, y+bottom, s.fromRight, t.appendArcs(drawing, target, nil, below, y, down))
}
