package draw

import "treegraft/lib/conll"

const (
	formSize  = 15 // of the font, as the style sheet has it
	smallSize = 11 // for tags and labels

	rowMargin    = 8 // at each end
	wordPadding  = 7 // on each side
	labelPadding = 6 // in all, so that some of the arc shows beside its label

	// A word is its form over its tag. These are measured from the top of the row.
	formBaseline = 16
	tagBaseline  = 31
	wordsHeight  = 38
)

// A row is where the words of a sentence stand.
type row struct {
	x         []int // the middle of each word, by ID
	width     int
	fromRight bool
}

// newRow leaves room for the tags and labels of every analysis given.
func newRow(analyses ...*conll.Sentence) row {
	r := row{x: []int{0}, width: rowMargin}
	lean := 0
	for i, w := range analyses[0].Words {
		need := textWidth(w.Form, formSize)
		for _, s := range analyses {
			need = max(need, textWidth(s.Words[i].Tag(), smallSize))
			need = max(need, textWidth(s.Words[i].Label, smallSize)+labelPadding)
		}
		r.x = append(r.x, r.width+wordPadding+need/2)
		r.width += need + 2*wordPadding
		lean += leaning(w.Form)
	}
	r.width += rowMargin
	r.fromRight = lean > 0
	if r.fromRight {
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
		dst = appendText(dst, "word", r.x[i+1], top+formBaseline, s.Words[i].Form)
		dst = appendText(dst, "tag", r.x[i+1], top+tagBaseline, s.Words[i].Tag())
	}
	return dst
}
