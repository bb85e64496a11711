// Package encoded brings a pretrained encoder's vectors to fnet's network.
//
// The encoder is frozen and slow, so a sentence's vectors are computed once and kept as a record (record.go): in memory
// for one training, or on disk for any number of commands (cache.go). On their way into the network they are
// standardized, which takes the identity of the language out of them (statistics.go, table.go).
package encoded

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"treegraft/internal/nn/encoder"
	"treegraft/internal/nn/matrix"
)

// A key stands for the words of a sentence.
type key [16]byte

func keyOf(forms []string) key {
	var text []byte
	for _, form := range forms {
		text = append(binary.AppendUvarint(text, uint64(len(form))), form...)
	}
	sum := sha256.Sum256(text)
	return key(sum[:len(key{})])
}

// A store keeps records. Any goroutine may call it.
type store interface {
	// get returns the record of a sentence, which has so many bytes, if the store has it whole.
	get(k key, size int) (r record, found bool)
	put(k key, data []byte) (record, error)
}

// A Source gives sentences their vectors. Any number of Readers may share it.
type Source struct {
	*encoder.Encoder
	// store is nil if nothing is kept.
	store store
}

// NewSource returns a source that keeps the vectors in a folder, or nowhere if that is "".
func NewSource(e *encoder.Encoder, cacheDir string) (*Source, error) {
	if cacheDir == "" {
		return &Source{Encoder: e}, nil
	}
	c, err := openCache(cacheDir, e)
	if err != nil {
		return nil, err
	}
	return &Source{Encoder: e, store: c}, nil
}

// Cached reports whether the vectors are kept on disk.
func (s *Source) Cached() bool {
	_, onDisk := s.store.(*cache)
	return onDisk
}

// Remembering returns a source that never encodes a sentence twice. Without a cache it keeps them all in memory.
func (s *Source) Remembering() *Source {
	if s.store != nil {
		return s
	}
	return &Source{Encoder: s.Encoder, store: new(memory)}
}

// memory is the store of one process.
type memory struct{ records sync.Map }

func (m *memory) get(k key, _ int) (record, bool) {
	data, found := m.records.Load(k)
	if !found {
		return record{}, false
	}
	return record{data: data.([]byte)}, true
}

func (m *memory) put(k key, data []byte) (record, error) {
	m.records.Store(k, data)
	return record{data: data}, nil
}

// A Reader is the scratch space of one goroutine.
type Reader struct {
	source *Source
	// encoder is made when it is first needed.
	encoder *encoder.Reader
	vectors matrix.Matrix
}

// NewReader returns a Reader for one goroutine.
func (s *Source) NewReader() *Reader { return &Reader{source: s} }

// read returns a record for each sentence, with its data. It encodes only those that the store lacks.
func (r *Reader) read(sentences [][]string) ([]record, error) {
	store, width := r.source.store, r.source.Width()
	records := make([]record, len(sentences))
	var lacking [][]string
	for i, forms := range sentences {
		found := false
		if store != nil {
			records[i], found = store.get(keyOf(forms), recordBytes(len(forms), width))
		}
		if !found {
			lacking = append(lacking, forms)
		}
	}
	if len(lacking) == 0 {
		return records, nil
	}

	if r.encoder == nil {
		r.encoder = r.source.Encoder.NewReader()
	}
	if err := r.encoder.Read(lacking, &r.vectors); err != nil {
		return nil, err
	}
	first := 0
	for i, forms := range sentences {
		if records[i].data != nil {
			continue
		}
		var err error
		records[i].data, err = pack(r.vectors.Slice(first, first+len(forms)))
		if err == nil && store != nil {
			records[i], err = store.put(keyOf(forms), records[i].data)
		}
		if err != nil {
			return nil, err
		}
		first += len(forms)
	}
	return records, nil
}
