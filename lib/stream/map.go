package stream

import (
	"io"
	"sync"
	"time"
)

// A Map reads records on one goroutine, works on them on several, and emits
// them in input order. Records are reused, so memory does not grow with the input.
type Map[T any] struct {
	Jobs int
	// Read fills a record and returns its rough cost in words, or io.EOF at the end.
	Read func(*T) (int, error)
	// Worker makes the function that one goroutine applies, with that goroutine's scratch space.
	Worker func() func(*T)
	Emit   func(*T) error
	// Flush, if set, is called whenever no more records are ready to emit.
	Flush func() error
}

const (
	// Batches are small because every record in them keeps the memory of the longest sentence that it has held.
	batchWords   = 1280
	recordWords  = 8 // the cost of any record, however short
	batchRecords = 64
	// A batch that is not full leaves after this long, which is what lets a tool serve as a coprocess.
	batchPatience = 2 * time.Millisecond
)

type batch[T any] struct {
	records  []*T
	n, words int
	done     chan struct{}
}

// batcher gathers records. Its channels hold every batch, so sending never blocks.
type batcher[T any] struct {
	mu            sync.Mutex
	open          *batch[T]
	work, ordered chan *batch[T]
	closed        bool
}

func (b *batcher[T]) send() {
	if b.open != nil && !b.closed {
		b.work <- b.open
		b.ordered <- b.open
	}
	b.open = nil
}

func (b *batcher[T]) flush(last bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.send()
	if last && !b.closed {
		b.closed = true
		close(b.work)
		close(b.ordered)
	}
}

func (b *batcher[T]) feed(read func(*T) (int, error), free <-chan *batch[T], stop <-chan struct{}) error {
	timer := time.AfterFunc(batchPatience, func() { b.flush(false) })
	defer timer.Stop()
	for record := new(T); ; {
		words, err := read(record)
		if err != nil {
			return err
		}
		b.mu.Lock()
		if b.open == nil {
			b.mu.Unlock()
			select {
			case next := <-free:
				b.mu.Lock()
				b.open, next.n, next.words = next, 0, 0
				timer.Reset(batchPatience)
			case <-stop:
				return nil
			}
		}
		o := b.open
		if o.n == len(o.records) {
			o.records = append(o.records, new(T))
		}
		o.records[o.n], record = record, o.records[o.n]
		o.n++
		if o.words += words + recordWords; o.words >= batchWords || o.n == batchRecords {
			b.send()
		}
		b.mu.Unlock()
	}
}

// Run returns the first error in input order. It does not wait for a Read that is blocked.
func (m Map[T]) Run() error {
	jobs := max(m.Jobs, 1)
	batches := 2*jobs + 2
	b := &batcher[T]{work: make(chan *batch[T], batches), ordered: make(chan *batch[T], batches)}
	free, stop := make(chan *batch[T], batches), make(chan struct{})
	defer close(stop)
	defer b.flush(true)
	for range batches {
		free <- &batch[T]{done: make(chan struct{}, 1)}
	}
	for range jobs {
		apply := m.Worker()
		go func() {
			for next := range b.work {
				for _, record := range next.records[:next.n] {
					apply(record)
				}
				next.done <- struct{}{}
			}
		}()
	}
	var readErr error
	go func() {
		readErr = b.feed(m.Read, free, stop)
		b.flush(true)
	}()
	for next := range b.ordered {
		<-next.done
		for _, record := range next.records[:next.n] {
			if err := m.Emit(record); err != nil {
				return err
			}
		}
		free <- next
		if m.Flush != nil && len(b.ordered) == 0 {
			if err := m.Flush(); err != nil {
				return err
			}
		}
	}
	if readErr == io.EOF {
		return nil
	}
	return readErr
}
