package encoded

import (
	"sync"
	"sync/atomic"

	"treegraft/lib/stream"
)

// MaxHeldBytes bounds the memory for the vectors of one Table. Any further ones stay in the cache.
const MaxHeldBytes = 1536 << 20

// A Table has the vectors of some sentences, and gives them to the network standardized.
// A word's place is its number among all the table's words, from 0. The zero value is empty.
type Table struct {
	width     int
	sentences []placed
	// sentenceOf has an element for each place.
	sentenceOf []int32
	// failure is the first error in reading from the cache.
	failure atomic.Pointer[error]
}

type placed struct {
	record
	first, words int
	statistics   *Statistics
}

func (t *Table) set(width int, sentences [][]string, records []record) {
	t.width, t.sentences, t.sentenceOf = width, t.sentences[:0], t.sentenceOf[:0]
	for i, forms := range sentences {
		t.sentences = append(t.sentences, placed{record: records[i], first: len(t.sentenceOf), words: len(forms)})
		for range forms {
			t.sentenceOf = append(t.sentenceOf, int32(i))
		}
	}
}

// Read makes t the table of one batch of sentences, which all have the same statistics.
func (r *Reader) Read(t *Table, sentences [][]string, s *Statistics) error {
	records, err := r.read(sentences)
	if err != nil {
		return err
	}
	t.set(r.source.Width(), sentences, records)
	for i := range t.sentences {
		t.Standardize(i, s)
	}
	return nil
}

// ReadAll returns the table of a corpus, which it reads on all cores. It holds up to heldBytes in memory, and leaves
// the rest in the source's cache if that has one. Progress hears the share of the words that are done.
// The sentences still need their statistics.
func (s *Source) ReadAll(sentences [][]string, heldBytes, jobs int, progress func(done float64)) (*Table, error) {
	starts, words := batchStarts(sentences)
	records := make([]record, len(sentences))
	readers := make([]Reader, max(jobs, 1))
	var mu sync.Mutex // guards these three
	var done, held int
	var failure error
	stream.Each(len(readers), len(starts)-1, func(worker, b int) {
		mu.Lock()
		failed := failure != nil
		mu.Unlock()
		if failed {
			return
		}
		readers[worker].source = s
		batch := sentences[starts[b]:starts[b+1]]
		got, err := readers[worker].read(batch)

		mu.Lock()
		defer mu.Unlock()
		if err != nil {
			failure = err
			return
		}
		for i, r := range got {
			done, held = done+len(batch[i]), held+len(r.data)
			if held > heldBytes && r.file != nil {
				r.data = nil
			}
			records[starts[b]+i] = r
		}
		progress(float64(done) / float64(words))
	})
	if failure != nil {
		return nil, failure
	}
	t := new(Table)
	t.set(s.Width(), sentences, records)
	return t, nil
}

// batchStarts returns the index at which each batch starts, and then the end. It also counts the words.
func batchStarts(sentences [][]string) (starts []int, words int) {
	const batchWords = 1000
	for i, forms := range sentences {
		if words >= len(starts)*batchWords {
			starts = append(starts, i)
		}
		words += len(forms)
	}
	return append(starts, len(sentences)), words
}

// Standardize sets the statistics of a sentence.
func (t *Table) Standardize(sentence int, s *Statistics) { t.sentences[sentence].statistics = s }

// Gather adds the vectors of a sentence's words, as the encoder gave them, to m.
func (t *Table) Gather(m *Moments, sentence int) {
	s := &t.sentences[sentence]
	for i := range s.words {
		m.add(t.row(s, i))
	}
}

// Fill sets dst to the standardized vector of a word.
func (t *Table) Fill(dst []float32, place int32) {
	s := &t.sentences[t.sentenceOf[place]]
	word, own := t.row(s, int(place)-s.first), t.row(s, s.words)
	ownShare := float32(s.words) / (float32(s.words) + s.statistics.Weight)
	means, scales := s.statistics.Mean[:len(dst)], s.statistics.Scale[:len(dst)]
	for i, mean := range means {
		centre := mean + ownShare*(own.at(i)-mean)
		dst[i] = (word.at(i) - centre) * scales[i]
	}
}

// row returns zeros if the row cannot be read, and leaves the error for Err.
func (t *Table) row(s *placed, i int) row {
	r, err := s.row(i, t.width)
	if err != nil {
		failure := err
		t.failure.CompareAndSwap(nil, &failure)
		return row{steps: make([]byte, stepBytes*t.width)}
	}
	return r
}

// Err reports whether Fill or Gather has failed to read from the cache.
func (t *Table) Err() error {
	if failure := t.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}
