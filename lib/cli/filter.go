package cli

import (
	"cmp"
	"io"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Drop is returned by a filter's functions to leave a record out. It is the reason in the summary.
type Drop string

func (d Drop) Error() string { return string(d) }

// A Filter is a tool's main loop: it applies --jobs, --range and --on-error, and keeps the counts.
type Filter[T any] struct {
	// Read fills a record and returns its size in words, or io.EOF.
	Read func(*T) (int, error)
	// Prepare, if set, finishes the reading on a worker's goroutine.
	Prepare func(*T) error
	// Worker, if set, makes one goroutine's function, which appends the output for the nth record to dst.
	Worker func() func(dst []byte, record *T, n int) ([]byte, error)
	// Release, if set, follows the worker unless that has failed.
	Release func(*T)
	// Keep, if set, sees in order each record that the worker kept.
	Keep func(record *T, out []byte) error
	// Filler, if set, stands in for a bad record that is skipped, so that the output stays in step with other streams.
	Filler func(dst []byte, record *T) []byte
}

// A slot carries one record through the filter.
type slot[T any] struct {
	record T
	n      int    // the record's number in the input, from 1
	out    []byte // what the worker made of it
	err    error  // a fault in this record, or a Drop
}

// Run sends the records in span through the filter to out, which may be nil.
func (f Filter[T]) Run(e *Env, span Range, out *stream.Writer) error {
	return f.run(e, span, out, stream.Map[slot[T]]{Worker: f.worker})
}

// run is Run, given a map that has its workers already.
func (f Filter[T]) run(e *Env, span Range, out *stream.Writer, m stream.Map[slot[T]]) error {
	m.Jobs = e.Jobs
	records := 0
	m.Read = f.reader(e, span, &records)
	m.Emit = func(s *slot[T]) error { return f.emit(e, s, out) }
	if out != nil {
		m.Flush = out.Flush
		e.written = 0
	}
	if err := m.Run(); err != nil {
		return err
	}
	// Closing comments go with the slice that would hold one more record, so that joined slices have them once.
	if !span.holds(records + 1) {
		for _, r := range e.sentenceReaders {
			r.DropTrailer()
		}
	}
	return nil
}

// reader returns the function that reads the next record in span, and counts in n all that it passes.
// A fault in one record travels in its slot, so that it is reported after the output that comes before it.
func (f Filter[T]) reader(e *Env, span Range, n *int) func(*slot[T]) (int, error) {
	stopped := false // a fault that will end the run has been sent on
	return func(s *slot[T]) (words int, err error) {
		for !stopped && (span.to == 0 || *n < span.to) {
			words, s.err = f.Read(&s.record)
			if s.err != nil && !stream.Skippable(s.err) {
				return 0, s.err
			}
			*n++
			if span.holds(*n) {
				s.n = *n
				stopped = s.err != nil && !e.Skips(s.err)
				return words, nil
			}
		}
		return 0, io.EOF
	}
}

// worker returns what one goroutine does to each record.
func (f Filter[T]) worker() func(*slot[T]) {
	var work func([]byte, *T, int) ([]byte, error)
	if f.Worker != nil {
		work = f.Worker()
	}
	return func(s *slot[T]) {
		if f.Prepare != nil {
			// Even a record with a fault is prepared, since the Filler may write what is left of it.
			s.err = cmp.Or(f.Prepare(&s.record), s.err)
		}
		if s.err != nil || work == nil {
			return
		}
		s.out, s.err = work(s.out[:0], &s.record, s.n)
		_, dropped := s.err.(Drop)
		if f.Release != nil && (s.err == nil || dropped) {
			f.Release(&s.record)
		}
	}
}

// emit writes a record, drops it, or ends the run with its fault.
func (f Filter[T]) emit(e *Env, s *slot[T], out *stream.Writer) error {
	e.read.Add(1)
	if s.err == nil && f.Keep != nil {
		s.err = f.Keep(&s.record, s.out)
	}
	why, dropped := s.err.(Drop)
	switch {
	case s.err == nil:
	case dropped:
		e.Dropped(string(why))
		return nil
	case !e.Skips(s.err):
		return s.err
	case f.Filler == nil:
		e.Warn(s.err)
		e.Dropped("skipped as bad")
		return nil
	default:
		e.Warn(s.err)
		e.Count("skipped as bad, and written blank")
		s.out = f.Filler(s.out[:0], &s.record)
	}
	if out == nil {
		return nil
	}
	return e.Emit(out, s.out)
}

// Emit writes one record and counts it.
func (e *Env) Emit(out *stream.Writer, record []byte) error {
	e.written = max(e.written, 0) + 1
	_, err := out.Write(record)
	return err
}

// Dropped counts one record that is left out, with the reason.
func (e *Env) Dropped(why string) { e.dropped[why]++ }

// Gather is a Filter's Read for a sentence: it finds the sentence's lines. One that cannot be read is left empty.
func Gather(r *conll.Reader, s *conll.Sentence) (int, error) {
	words, err := r.Gather(s)
	if err != nil {
		s.SetForms(nil)
	}
	return words, err
}

// Prepare is a Filter's Prepare for a sentence: it parses the lines that Gather found. A bad one is left empty.
func Prepare(s *conll.Sentence) error {
	err := s.Parse()
	if err != nil {
		s.SetForms(nil)
	}
	return err
}

// Sentences returns a filter that reads from r.
func Sentences(r *conll.Reader) Filter[conll.Sentence] {
	return Filter[conll.Sentence]{
		Read:    func(s *conll.Sentence) (int, error) { return Gather(r, s) },
		Prepare: Prepare,
	}
}

// Unattached is a Filler that writes a sentence's words with no arcs.
func Unattached(dst []byte, s *conll.Sentence) []byte {
	for i := range s.Words {
		s.Words[i].Detach()
	}
	s.DropEnhanced()
	return s.Append(dst)
}

// A Step is the reading of one of several parallel inputs.
type Step struct {
	Err error // what the read returned
	At  interface{ Position() stream.Position }
}

// InStep merges the results of reading the nth record of parallel inputs: io.EOF only if all have ended.
// An input has ended too if it has only empty records left, and a method RestIsEmpty that says so.
func InStep(n int, steps ...Step) error {
	var ended *Step
	var fault error
	for i, s := range steps {
		switch {
		case s.Err == io.EOF:
			ended = cmp.Or(ended, &steps[i])
		case s.Err != nil && !stream.Skippable(s.Err):
			return s.Err
		default:
			fault = cmp.Or(fault, s.Err)
		}
	}
	if ended == nil {
		return fault
	}
	for _, s := range steps {
		if s.Err == io.EOF {
			continue
		}
		pos := s.At.Position()
		rest, canTell := s.At.(interface{ RestIsEmpty() bool })
		if s.Err != nil || !canTell || !rest.RestIsEmpty() {
			return stream.Unequal(ended.At.Position(), pos, n)
		}
	}
	return io.EOF
}

// ReadAll calls use on each sentence of the files in turn. The sentence is valid only during the call.
func (e *Env) ReadAll(format conll.Format, names []string, use func(*conll.Sentence) error) error {
	in, err := e.OpenSentences(format, names...)
	if err != nil {
		return err
	}
	filter := Sentences(in)
	filter.Keep = func(s *conll.Sentence, _ []byte) error { return use(s) }
	return filter.Run(e, Range{}, nil)
}
