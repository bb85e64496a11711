package align

import (
	"bytes"
	"errors"
	"io"

	"treegraft/lib/stream"
)

type format int

const (
	undetected format = iota
	pharaoh
	pairLines
	a3
	bal
)

// A file is one stream of links.
type file struct {
	in         *stream.Reader
	base       int32
	format     format
	blankSoFar bool // a Pharaoh file may yet turn out to be pair lines
	pending    bool // an A3 header has been read, with this number
	number     int
}

func (f *file) detect() {
	f.format, f.blankSoFar = pharaoh, true
	line, err := f.in.Peek(0)
	// Looking past blank lines would stall a coprocess, so only what has arrived is looked at.
	for i := 1; err == nil && stream.Blank(line) && i < 8 && f.in.Ready(i); i++ {
		line, err = f.in.Peek(i)
	}
	switch {
	case err != nil:
	case bytes.HasPrefix(line, []byte(a3Header)):
		f.format = a3
	case isCount(line):
		f.format = bal
	case tabsMatter(f.in):
		f.format = pairLines
	}
}

// A direction is one file, or the parts of an MGIZA run, which are merged by pair number.
type direction struct {
	files  []*file
	number int // of the last pair given
	gaps   bool
}

func (d *direction) format() format { return d.files[0].format }

// twoWay reports whether each record holds both directions.
func (d *direction) twoWay() bool { return d.format() == pairLines || d.format() == bal }

func (d *direction) position() stream.Position { return d.files[0].in.Position() }

func (d *direction) read(p *Pair) error {
	for _, f := range d.files {
		if f.format != undetected {
			continue
		}
		if f.detect(); len(d.files) > 1 && f.format != a3 {
			if _, err := f.in.Peek(0); err == nil {
				return f.in.Position().Fatalf("only A3 files can be merged as parts; join other links with cat")
			}
			f.format = a3
		}
	}
	switch f := d.files[0]; f.format {
	case a3:
		return d.readMerged(p)
	case bal:
		return f.readBal(p)
	default:
		return f.readLine(p)
	}
}

func (d *direction) readMerged(p *Pair) error {
	var first *file
	for _, f := range d.files {
		if !f.pending {
			if err := f.readHeader(); err != nil {
				return err
			}
			f.pending = true
		}
		if f.number > 0 && (first == nil || f.number < first.number) {
			first = f
		}
	}
	if first == nil {
		return io.EOF
	}
	if first.number == 1 && d.number > 1 && len(d.files) == 1 && !d.gaps {
		d.number = 0 // whole files joined with cat
	}
	pos := first.in.Position()
	if first.number <= d.number {
		return pos.Fatalf("pair number %d is a duplicate or out of order; give each MGIZA part once, as a comma-separated list or a quoted glob", first.number)
	}
	if first.number-d.number > maxGap {
		return pos.Fatalf("pair number %d follows %d, a gap over the limit of 1,000,000; check that no part is missing", first.number, d.number)
	}
	if d.number++; d.number < first.number {
		p.Missing, p.Position, d.gaps = true, pos, true
		return nil
	}
	first.pending = false
	return first.gatherA3(p)
}

func isLong(err error) bool { return errors.Is(err, stream.ErrLongLine) }

// fatal marks an error after which the next record cannot be found.
func fatal(err error) error {
	var e *stream.Error
	if errors.As(err, &e) {
		return e.Position.Fatalf("%w", e.Err)
	}
	return err
}
