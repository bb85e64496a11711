package morphology

import (
	"slices"

	"treegraft/internal/model"
	"treegraft/internal/nn/network"
)

// The network's choices for a lemma.
const (
	editChoice = iota
	casingChoice
)

// One training adds only so many edits. The commonest are kept, and the word list has the others' lemmas.
const (
	maxNewEdits = 5000
	// maxOpenEdits is for those that cut nothing. They fit every word, and so take most of the time in scoring.
	maxOpenEdits = 24
)

// rules numbers the casings and then the edits, as rows of the network's table. The zero value has none.
type rules struct {
	edits []edit
	rows  map[edit]int32
	// byEnding lists the rows of the edits that cut each ending.
	byEnding map[string][]int32
}

func (r *rules) count() int {
	if len(r.edits) == 0 {
		return 0
	}
	return int(casings) + len(r.edits)
}

func (r *rules) edit(row int32) edit { return r.edits[row-int32(casings)] }

func (r *rules) add(e edit) {
	if _, known := r.rows[e]; known {
		return
	}
	if r.rows == nil {
		r.rows, r.byEnding = map[edit]int32{}, map[string][]int32{}
	}
	row := int32(casings) + int32(len(r.edits))
	r.edits, r.rows[e] = append(r.edits, e), row
	r.byEnding[e.cutBack] = append(r.byEnding[e.cutBack], row)
}

func (r *rules) clone() (c rules) {
	for _, e := range r.edits {
		c.add(e)
	}
	return c
}

// take adds the edits of the examples' lemmas.
func (r *rules) take(examples []*Example) {
	var edits tally[edit]
	for _, x := range examples {
		if x.Lemma == "" {
			continue
		}
		r.add(edit{}) // which fits any word, so that every word gets a lemma
		if e, ok := editBetween(x.Form, x.Lemma); ok {
			edits.add(e, x.Count)
		}
	}
	open := 0
	for _, e := range edits.commonest(maxNewEdits) {
		if e.cutFront == "" && e.cutBack == "" {
			open++
			if open > maxOpenEdits {
				continue
			}
		}
		r.add(e)
	}
}

func editBetween(form, lemma string) (e edit, ok bool) {
	from, formOK := newWord(form)
	to, lemmaOK := newWord(lemma)
	if !formOK || !lemmaOK {
		return e, false
	}
	return from.editTo(to)
}

// The casings that compete. Without capitals in the form, asWritten is lowerCase.
var (
	allCasings       = []int32{int32(lowerCase), int32(asWritten), int32(titleCase), int32(upperCase)}
	casingsOfSmall   = slices.Delete(slices.Clone(allCasings), int(asWritten), int(asWritten)+1)
	noRightRuleKnown = [network.LemmaChoices]int32{network.Unknown, network.Unknown}
)

// rivals returns the rows that compete for a word. The edits are appended to room.
func (r *rules) rivals(w word, room []int32) (rivals [network.LemmaChoices][]int32) {
	for start := len(w.folded); start >= 0; start-- {
		if len(w.folded)-start > maxLetters*4 { // no edit cuts so many bytes
			break
		}
		for _, row := range r.byEnding[w.folded[start:]] {
			if r.edit(row).fits(w) {
				room = append(room, row)
			}
		}
	}
	rivals[editChoice], rivals[casingChoice] = room, casingsOfSmall
	if w.hasCapitals() {
		rivals[casingChoice] = allCasings
	}
	return rivals
}

// right returns the rows that make a lemma of a word, or Unknown for a choice that has none.
func (r *rules) right(w word, lemma string) [network.LemmaChoices]int32 {
	rows := noRightRuleKnown
	to, ok := newWord(lemma)
	if !ok {
		return rows
	}
	e, ok := w.editTo(to)
	if !ok {
		return rows
	}
	if row, known := r.rows[e]; known {
		rows[editChoice] = row
	}
	if c, ok := e.casingTo(w, to); ok {
		rows[casingChoice] = int32(c)
	}
	return rows
}

func (r *rules) encode(e *model.Encoder) {
	e.Int(len(r.edits))
	for _, edit := range r.edits {
		for _, text := range []string{edit.cutFront, edit.addFront, edit.cutBack, edit.addBack} {
			e.Bytes([]byte(text))
		}
		e.Bool(edit.whole)
	}
}

func (r *rules) decode(d *model.Decoder) {
	// An edit takes five bytes here, and a byte for each of its weights later.
	const leastBytes = 128
	edits := d.Count(leastBytes)
	for range edits {
		var e edit
		for _, text := range []*string{&e.cutFront, &e.addFront, &e.cutBack, &e.addBack} {
			*text = string(d.Bytes())
			d.Require(isText(*text))
		}
		e.whole = d.Bool()
		d.Require(!e.whole || e.cutFront == "" && e.addBack != "")
		r.add(e)
	}
	d.Require(len(r.edits) == edits && (edits == 0 || r.edits[0] == edit{}))
}
