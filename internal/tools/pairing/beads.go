package pairing

import (
	"fmt"
	"strconv"

	"treegraft/internal/sentences"
)

// writeBeads writes a document's beads as line numbers from 0. Every line is in just one, blank lines too.
func (j *Job) writeBeads(d *document, titled bool) error {
	if titled {
		if _, err := fmt.Fprintf(j.out, "# %s\n", plainSpaces(d.texts[target].file.Name)); err != nil {
			return err
		}
	}
	var beads []sentences.Bead // of lines, where the path's are of sentences
	var done [2]int
	for _, b := range d.path {
		lines := sentences.Bead{From: done, To: done}
		for side, t := range d.texts {
			if b.Size(side) > 0 {
				lines.From[side], lines.To[side] = t.places[b.From[side]].line-1, t.places[b.To[side]-1].line
			}
		}
		beads = sentences.AppendLone(beads, done, lines.From)
		if b.Paired() && float64(b.Probability) >= j.MinScore {
			beads = append(beads, lines)
		} else {
			beads = sentences.AppendLone(beads, lines.From, lines.To)
		}
		done = lines.To
	}
	beads = sentences.AppendLone(beads, done, [2]int{len(d.texts[source].lines), len(d.texts[target].lines)})
	var row []byte
	for _, b := range beads {
		row = append(appendNumbers(row[:0], b.From[source], b.To[source]), ':')
		row = append(appendNumbers(row, b.From[target], b.To[target]), '\n')
		if err := j.env.Emit(j.out, row); err != nil {
			return err
		}
	}
	return nil
}

// appendNumbers appends a list such as [4, 5].
func appendNumbers(dst []byte, from, to int) []byte {
	dst = append(dst, '[')
	for n := from; n < to; n++ {
		if n > from {
			dst = append(dst, ", "...)
		}
		dst = strconv.AppendInt(dst, int64(n), 10)
	}
	return append(dst, ']')
}
