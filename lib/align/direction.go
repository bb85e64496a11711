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
	in     *stream.Reader
	format format

	// For Pharaoh links and pair lines.
	base               int32 // the index of the first word
	reverseTargetFirst bool
	blankSoFar         bool // a Pharaoh file may yet turn out to be pair lines
	lastWasBlank       bool

	// For A3.
	pending bool // a header has been read, and not yet its pair
	number  int  // of that header, or 0 at the end of the file
}

func (f *file) detect() {
	// Waiting for more lines would stall a coprocess, so blank lines are passed over only if the next has arrived.
	const mostBlank = 8
	line, err := f.in.Peek(0)
	for i := 1; err == nil && stream.Blank(line) && i < mostBlank && f.in.Ready(i); i++ {
		line, err = f.in.Peek(i)
	}
	switch {
	case err == nil && bytes.HasPrefix(line, []byte(a3Header)):
		f.format = a3
	case err == nil && isCount(line):
		f.format = bal
	case err == nil && tabsMatter(f.in):
		f.format = pairLines
	default:
		f.format, f.blankSoFar = pharaoh, true
	}
}

// A direction is one file, or the parts of an MGIZA run, which are merged by pair number.
type direction struct {
	files  []*file
	number int  // of the last pair given
	gaps   bool // some pair was missing
}

func (d *direction) format() format { return d.files[0].format }

// twoWay reports whether each record holds both directions.
func (d *direction) twoWay() bool { return d.format() == pairLines || d.format() == bal }

// isText reports whether the links are written as i-j.
func (d *direction) isText() bool { return d.format() == pharaoh || d.format() == pairLines }

func (d *direction) position() stream.Position { return d.files[0].in.Position() }

// restIsBlank reports whether the last line was blank and so are all that are left, which it reads.
func (d *direction) restIsBlank() bool {
	f := d.files[0]
	if !f.lastWasBlank {
		return false
	}
	_, err := f.nextRecord()
	return err == io.EOF
}

func (d *direction) read(p *Pair) error {
	if d.format() == undetected {
		err := d.detect()
		if err != nil {
			return err
		}
	}
	switch d.format() {
	case a3:
		return d.readMerged(p)
	case bal:
		return d.files[0].readBal(p)
	}
	return d.files[0].readLine(p)
}

func (d *direction) detect() error {
	for _, f := range d.files {
		f.detect()
		if len(d.files) == 1 || f.format == a3 {
			continue
		}
		_, err := f.in.Peek(0)
		if err == nil {
			return f.in.Position().Fatalf("only A3 files can be merged as parts; join other links with cat")
		}
		f.format = a3 // an empty part
	}
	return nil
}

// readMerged reads the A3 pair that has the next number, or marks p as missing if no file has it.
func (d *direction) readMerged(p *Pair) error {
	first, err := d.earliest()
	if err != nil {
		return err
	}
	joinedWithCat := first.number == 1 && d.number > 1 && len(d.files) == 1 && !d.gaps
	if joinedWithCat {
		d.number = 0
	}
	pos := first.in.Position()
	if first.number <= d.number {
		return pos.Fatalf("pair number %d is a duplicate or out of order; "+
			"give each MGIZA part once, as a comma-separated list or a quoted glob", first.number)
	}
	if first.number-d.number > maxGap {
		return pos.Fatalf("pair number %d follows %d, a gap over the limit of 1,000,000; check that no part is missing",
			first.number, d.number)
	}
	d.number++
	if d.number < first.number {
		p.Missing, p.Position = true, pos
		d.gaps = true
		return nil
	}
	first.pending = false
	return first.gatherA3(p)
}

// earliest returns the file whose next pair has the lowest number, or io.EOF.
func (d *direction) earliest() (first *file, err error) {
	for _, f := range d.files {
		if !f.pending {
			err = f.readHeader()
			if err != nil {
				return nil, err
			}
			f.pending = true
		}
		if f.number > 0 && (first == nil || f.number < first.number) {
			first = f
		}
	}
	if first == nil {
		return nil, io.EOF
	}
	return first, nil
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
