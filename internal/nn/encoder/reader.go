package encoder

import (
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/pieces"
)

// A Reader turns sentences into vectors. It holds the scratch space of one goroutine, which does not grow with the
// number of sentences: about 20 MB for a base-sized encoder.
type Reader struct {
	pass pass
	// The batch that is being gathered. It has an ID and a share for each row.
	ids       []pieces.ID
	shares    []share
	sequences []span
}

// A share says what a row adds to a word's vector. A row that is there only as context has a weight of 0.
type share struct {
	word   int
	weight float32
}

// NewReader returns a Reader for one goroutine.
func (e *Encoder) NewReader() *Reader { return &Reader{pass: pass{Encoder: e}} }

// Read resizes out to have a row for each word of the sentences, one after another, and writes the words' vectors there.
// A word's vector is the mean over its pieces and over the pooled layers, and depends on its own sentence alone.
// Reading is fastest from about 200 words a call. It fails only if the file of the weights cannot be read.
func (r *Reader) Read(sentences [][]string, out *matrix.Matrix) error {
	words := 0
	for _, sentence := range sentences {
		words += len(sentence)
	}
	out.Resize(words, matrix.RoundUp(r.pass.Width(), matrix.Lanes))
	out.Clear()
	wholeVectors := *out
	out.Cols = r.pass.Width()

	first := 0
	for _, sentence := range sentences {
		ids, shares := r.cut(sentence, first)
		first += len(sentence)
		for _, w := range windows(len(ids), r.pass.config.window()) {
			if len(r.ids)+w.read.to-w.read.from > matrix.FrozenRows {
				if err := r.flush(wholeVectors); err != nil {
					return err
				}
			}
			r.gather(w, ids, shares)
		}
	}
	return r.flush(wholeVectors)
}

// cut returns the pieces of a sentence whose first word has the given number, and the share of each in its word.
func (r *Reader) cut(sentence []string, first int) (ids []pieces.ID, shares []share) {
	tokenizer := r.pass.tokenizer
	for i, word := range sentence {
		ids = tokenizer.Append(ids, word)
		if len(ids) == len(shares) {
			ids = append(ids, tokenizer.Unknown) // so that a word with no pieces has a vector too
		}
		count := len(ids) - len(shares)
		for range count {
			shares = append(shares, share{word: first + i, weight: 1 / float32(count*r.pass.pooled)})
		}
	}
	return ids, shares
}

// A window is a stretch of a sentence's pieces that is read at once, and the part of that whose vectors are kept.
type window struct{ read, kept span }

// windows covers n pieces with windows of at most size. They overlap, so that every piece is kept from one in which it has
// an eighth of a window on either side, or as much as the sentence has.
func windows(n, size int) []window {
	margin := size / 8
	var all []window
	for done := 0; done < n; {
		from := max(0, min(done-margin, n-size))
		to := min(from+size, n)
		end := to - margin
		if to == n {
			end = n
		}
		all = append(all, window{read: span{from, to}, kept: span{done, end}})
		done = end
	}
	return all
}

// gather adds a window to the batch, as a sequence of its own.
func (r *Reader) gather(w window, ids []pieces.ID, shares []share) {
	from := len(r.ids)
	r.ids = append(r.ids, r.pass.tokenizer.Start)
	r.ids = append(r.ids, ids[w.read.from:w.read.to]...)
	r.ids = append(r.ids, r.pass.tokenizer.End)
	r.sequences = append(r.sequences, span{from, len(r.ids)})

	r.shares = append(r.shares, make([]share, len(r.ids)-from)...)
	firstKept := from + 1 + w.kept.from - w.read.from
	copy(r.shares[firstKept:], shares[w.kept.from:w.kept.to])
}

// flush runs the batch, adds its rows to their words, and empties it.
func (r *Reader) flush(out matrix.Matrix) error {
	ids, shares, sequences := r.ids, r.shares, r.sequences
	r.ids, r.shares, r.sequences = ids[:0], shares[:0], sequences[:0]
	if err := r.pass.forward(ids, sequences); err != nil {
		return err
	}
	for row, s := range shares {
		if s.weight != 0 {
			matrix.AddScaled(out.Row(s.word), r.pass.sum.Row(row), s.weight)
		}
	}
	return nil
}
