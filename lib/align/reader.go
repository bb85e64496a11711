package align

import (
	"cmp"
	"io"

	"treegraft/lib/stream"
)

// A Reader reads A3, Pharaoh, pair lines or bal, which it recognises by content.
type Reader struct {
	// OneBased says that Pharaoh links and pair lines count words from 1.
	OneBased bool

	forward, reverse direction
	pairs            int
}

// NewReader reads FORWARD and, unless it is empty, REVERSE. Several streams
// for one direction are the parts of an MGIZA run.
func NewReader(forward, reverse []*stream.Reader) *Reader {
	r := new(Reader)
	for _, in := range forward {
		r.forward.files = append(r.forward.files, &file{in: in})
	}
	for _, in := range reverse {
		r.reverse.files = append(r.reverse.files, &file{in: in})
	}
	return r
}

// Position is that of the last line read from FORWARD.
func (r *Reader) Position() stream.Position { return r.forward.position() }

// Read reads the next pair into p, reusing its slices, or returns io.EOF.
// After a stream.Skippable error both directions are at the next pair.
func (r *Reader) Read(p *Pair) error {
	if _, err := r.Gather(p); err != nil {
		return err
	}
	return p.Parse()
}

// Gather is the first half of Read, and returns roughly how many words it
// found. The second is p.Parse, which any goroutine may call.
func (r *Reader) Gather(p *Pair) (words int, err error) {
	if r.pairs == 0 && r.OneBased {
		r.forward.files[0].base = 1
		if len(r.reverse.files) > 0 {
			r.reverse.files[0].base = 1
		}
	}
	r.pairs++
	p.Reset()
	p.Number = r.pairs
	err = r.forward.read(p)
	if p.raw.oneWay, p.raw.twoFiles = !r.forward.twoWay(), len(r.reverse.files) > 0; p.raw.twoFiles {
		err = r.readReverse(p, err)
	}
	p.raw.pending = err == nil
	return (len(p.Forward) + len(p.Source) + len(p.raw.target)/4) / 2, err
}

// Parse finishes the reading that Gather began, if that is still to do.
func (p *Pair) Parse() error {
	if !p.raw.pending {
		return nil
	}
	p.raw.pending = false
	err := p.parseA3()
	if err == nil && p.raw.twoFiles {
		err = p.addReverse(p.other)
	} else if p.raw.oneWay {
		p.Reverse = append(p.Reverse, p.Forward...)
	}
	p.sortWeights()
	if err == nil && max(len(p.Source), len(p.Target)) > stream.MaxWords {
		return tooLong(p.Position)
	}
	return err
}

func (r *Reader) readReverse(p *Pair, forwardErr error) error {
	if forwardErr != nil && forwardErr != io.EOF && !stream.Skippable(forwardErr) || isLong(forwardErr) {
		return fatal(forwardErr)
	}
	if p.other == nil {
		p.other = new(Pair)
	}
	p.other.Reset()
	p.other.Number = p.Number
	err := r.reverse.read(p.other)
	switch {
	case err != nil && err != io.EOF && !stream.Skippable(err):
		return err
	case forwardErr == io.EOF && err != io.EOF:
		return stream.Unequal(r.forward.position(), r.reverse.position(), r.pairs)
	case forwardErr != io.EOF && err == io.EOF:
		return stream.Unequal(r.reverse.position(), r.forward.position(), r.pairs)
	case forwardErr != nil || err != nil:
		return cmp.Or(forwardErr, err)
	}
	for _, d := range [2]*direction{&r.forward, &r.reverse} {
		if d.twoWay() {
			return d.position().Fatalf("this file holds both directions; give it alone")
		}
	}
	return nil
}

func (p *Pair) addReverse(q *Pair) error {
	if err := q.parseA3(); err != nil {
		return err
	}
	if q.raw.isA3 {
		Invert(q.Forward)
		q.Source, q.Target = q.Target, q.Source
	}
	p.Reverse, q.Forward = q.Forward, p.Reverse
	p.Weights = append(p.Weights, q.Weights...)
	if p.Missing = p.Missing || q.Missing; p.Missing {
		p.Forward, p.Reverse = p.Forward[:0], p.Reverse[:0]
	}
	return p.mergeWords(q, p.raw.isA3 != q.raw.isA3)
}

// mergeWords checks the reverse direction's words and keeps the longer of each side: GIZA cuts each direction by itself.
func (p *Pair) mergeWords(q *Pair, mixed bool) error {
	agree := func(a, b []string) int {
		if len(a) > len(b) {
			a, b = b, a
		}
		return differ(a, b)
	}
	if s, t := agree(p.Source, q.Source), agree(p.Target, q.Target); s >= 0 || t >= 0 {
		if agree(p.Source, q.Target) < 0 && agree(p.Target, q.Source) < 0 {
			return q.Position.Fatalf("pair %d runs in the same direction as in %s, as if the same file were given twice; give the A3 file of the other direction", p.Number, p.Position.File)
		}
		ours, theirs, i := p.Source, q.Source, s
		if s < 0 {
			ours, theirs, i = p.Target, q.Target, t
		}
		return q.Position.Errorf("pair %d has the word %q where %s has %q; give the two directions of one corpus", p.Number, theirs[i], p.Position, ours[i])
	}
	if len(q.Source) > len(p.Source) {
		p.Source, q.Source = q.Source, p.Source
	}
	if len(q.Target) > len(p.Target) {
		p.Target, q.Target = q.Target, p.Target
	}
	if mixed && p.HasWords() {
		return p.checkRange(len(p.Source), len(p.Target))
	}
	return nil
}
