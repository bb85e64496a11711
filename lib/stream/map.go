package stream

import (
	"io"
	"sync"
	"time"
)

// A Map reads records on one goroutine, works on them on several, and emits
// them in input order. Records are reused, so memory does not grow with the input.
type Map[T any] struct {
	// Jobs is the number of workers.
	Jobs int
	// Read fills a record and returns its rough cost in words, or io.EOF at the end.
	Read func(*T) (int, error)
	// Worker makes the function that one goroutine applies, with that goroutine's scratch space.
	Worker func() func(*T)
	// BatchWorker, if set, takes the place of Worker, for work that is faster on many records at once. Which
	// records share a batch depends on how the input arrives, so a record's result must not depend on the others.
	BatchWorker func() func([]*T)
	// Emit gets each record after its worker, on the goroutine that called Run.
	Emit func(*T) error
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

// A batch is the records that one worker takes at a time. It goes round in a circle: the reader fills
// it, a worker works on it, Run emits it, and it is free again. There are only so many, which bounds memory.
type batch[T any] struct {
	records []*T
	n       int // how many of the records are in use
	words   int
	done    chan struct{} // gets a value when the worker has finished
}

// add swaps record into the batch, and returns a spare one to read into next.
func (b *batch[T]) add(record *T, words int) (spare *T) {
	if b.n == len(b.records) {
		b.records = append(b.records, new(T))
	}
	spare = b.records[b.n]
	b.records[b.n] = record
	b.n++
	b.words += words + recordWords
	return spare
}

func (b *batch[T]) full() bool { return b.words >= batchWords || b.n == batchRecords }

// A batcher gathers records into batches. Its channels have room for every batch, so sending never blocks.
type batcher[T any] struct {
	free    chan *batch[T]
	work    chan *batch[T] // to whichever worker is idle
	ordered chan *batch[T] // the same batches, to be emitted in this order
	stop    chan struct{}  // closed when Run returns

	mu     sync.Mutex // the timer sends the open batch too
	open   *batch[T]
	closed bool
}

func newBatcher[T any](batches int) *batcher[T] {
	b := &batcher[T]{
		free:    make(chan *batch[T], batches),
		work:    make(chan *batch[T], batches),
		ordered: make(chan *batch[T], batches),
		stop:    make(chan struct{}),
	}
	for range batches {
		b.free <- &batch[T]{done: make(chan struct{}, 1)}
	}
	return b
}

// send passes on the open batch, if there is one. The caller holds b.mu.
func (b *batcher[T]) send() {
	if b.open != nil && !b.closed {
		b.work <- b.open
		b.ordered <- b.open
	}
	b.open = nil
}

// flush passes on the open batch although it is not full.
func (b *batcher[T]) flush() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.send()
}

// close passes on the last batch. It may be called twice.
func (b *batcher[T]) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.send()
	if !b.closed {
		b.closed = true
		close(b.work)
		close(b.ordered)
	}
}

// feed reads records into batches until read fails or Run returns.
func (b *batcher[T]) feed(read func(*T) (int, error)) error {
	timer := time.AfterFunc(batchPatience, b.flush)
	defer timer.Stop()
	// A record joins a batch only once it is read, so the timer can send the batch while read is blocked.
	record := new(T)
	for {
		words, err := read(record)
		if err != nil {
			return err
		}
		b.mu.Lock()
		if b.open == nil {
			b.mu.Unlock()
			next, ok := b.waitForFree()
			if !ok {
				return nil
			}
			b.mu.Lock()
			b.open = next
			timer.Reset(batchPatience)
		}
		record = b.open.add(record, words)
		if b.open.full() {
			b.send()
		}
		b.mu.Unlock()
	}
}

// waitForFree returns an empty batch, unless Run returns first.
func (b *batcher[T]) waitForFree() (next *batch[T], ok bool) {
	select {
	case next = <-b.free:
		next.n, next.words = 0, 0
		return next, true
	case <-b.stop:
		return nil, false
	}
}

// serve is one worker's loop.
func (b *batcher[T]) serve(apply func([]*T)) {
	for next := range b.work {
		apply(next.records[:next.n])
		next.done <- struct{}{}
	}
}

// batchWorker makes the function that one goroutine applies to each batch.
func (m Map[T]) batchWorker() func([]*T) {
	if m.BatchWorker != nil {
		return m.BatchWorker()
	}
	apply := m.Worker()
	return func(records []*T) {
		for _, record := range records {
			apply(record)
		}
	}
}

// Run returns the first error in input order. It does not wait for a Read that is blocked.
func (m Map[T]) Run() error {
	jobs := max(m.Jobs, 1)
	// Each worker has a batch in hand and one waiting, while one is being filled and one emitted.
	b := newBatcher[T](2*jobs + 2)
	defer close(b.stop)
	defer b.close()
	for range jobs {
		go b.serve(m.batchWorker())
	}
	var readErr error
	go func() {
		readErr = b.feed(m.Read)
		b.close()
	}()

	for next := range b.ordered {
		<-next.done
		for _, record := range next.records[:next.n] {
			if err := m.Emit(record); err != nil {
				return err
			}
		}
		b.free <- next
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
