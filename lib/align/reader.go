package align

import (
	"cmp"
	"io"
	"regexp"
	"strings"

	"treegraft/lib/stream"
)

// A Reader reads A3, Pharaoh, pair lines or bal, which it recognises by content.
type Reader struct {
	// OneBased says that Pharaoh links and pair lines count words from 1.
	OneBased bool
	// ReverseTargetFirst says that their reverse links are written target first,
	// as they are when an aligner is run a second time on swapped files.
	ReverseTargetFirst bool
	// Warn, if set, is told when the first pairs suggest that one of those two is wrong, or has no effect.
	Warn func(error)

	forward, reverse direction
	pairs            int
	audit            audit
}

// NewReader reads FORWARD and, unless it is empty, REVERSE. Several streams for one direction are the parts of an
// MGIZA run. If both directions are the same stream, they take turns line by line.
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

func (r *Reader) hasReverse() bool { return len(r.reverse.files) > 0 }

// RestIsEmpty reports whether the last pair read was a blank line, and so is all that is left. It reads on to find
// out, so it is for links whose parallel inputs have ended: stray blank lines at their end are then no fault.
func (r *Reader) RestIsEmpty() bool {
	return r.forward.restIsBlank() && (!r.hasReverse() || r.reverse.restIsBlank())
}

// Read reads the next pair into p, reusing its slices, or returns io.EOF.
// After a stream.Skippable error both directions are at the next pair.
func (r *Reader) Read(p *Pair) error {
	_, err := r.Gather(p)
	if err != nil {
		return err
	}
	return p.Parse()
}

// Gather is the first half of Read, and returns roughly how many words it
// found. The second is p.Parse, which any goroutine may call.
func (r *Reader) Gather(p *Pair) (words int, err error) {
	if r.pairs == 0 {
		r.applyOptions()
	}
	r.pairs++
	p.Reset()
	p.Number = r.pairs
	err = r.forward.read(p)
	p.raw.oneWay = !r.forward.twoWay()
	p.raw.twoFiles = r.hasReverse()
	if p.raw.twoFiles {
		err = r.readReverse(p, err)
	}
	p.raw.pending = err == nil
	if r.Warn != nil && !r.audit.done {
		r.watch(p, err)
	}
	const bytesPerWord = 4
	return (len(p.Forward) + len(p.Source) + len(p.raw.target)/bytesPerWord) / 2, err
}

func (r *Reader) applyOptions() {
	for _, d := range [2]*direction{&r.forward, &r.reverse} {
		for _, f := range d.files {
			f.reverseTargetFirst = r.ReverseTargetFirst
			if r.OneBased {
				f.base = 1
			}
		}
	}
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

// endsReading reports whether err is neither the end of the file nor a fault in just one record.
func endsReading(err error) bool { return err != nil && err != io.EOF && !stream.Skippable(err) }

// readReverse reads REVERSE's record into p.other, and merges the outcome with that of FORWARD's.
func (r *Reader) readReverse(p *Pair, forwardErr error) error {
	if endsReading(forwardErr) || isLong(forwardErr) {
		return fatal(forwardErr)
	}
	if p.other == nil {
		p.other = new(Pair)
	}
	q := p.other
	q.Reset()
	q.Number = p.Number
	err := r.reverse.read(q)
	switch {
	case endsReading(err):
		return err
	case forwardErr == io.EOF && err != io.EOF:
		return r.oneEnded(&r.forward, &r.reverse)
	case forwardErr != io.EOF && err == io.EOF:
		return r.oneEnded(&r.reverse, &r.forward)
	case forwardErr != nil || err != nil:
		return cmp.Or(forwardErr, err)
	}
	for _, d := range [2]*direction{&r.forward, &r.reverse} {
		if d.twoWay() {
			return d.position().Fatalf("this file holds both directions; give it alone")
		}
	}
	if r.pairs == 1 && (p.Missing || q.Missing) && arePartsOfOneRun(p.Position.File, q.Position.File) {
		return stream.Position{File: q.Position.File}.Fatalf("this and %s seem to be MGIZA parts of one direction; "+
			"give each direction's parts as a quoted glob, or with commas between", p.Position.File)
	}
	if r.ReverseTargetFirst && !q.raw.isA3 {
		Invert(q.Forward)
		invertWeighted(q.Weights)
	}
	return nil
}

// oneEnded is the outcome when one direction has ended and the other has not.
func (r *Reader) oneEnded(ended, going *direction) error {
	pos := going.position()
	if going.restIsBlank() {
		return io.EOF
	}
	return stream.Unequal(ended.position(), pos, r.pairs)
}

func arePartsOfOneRun(a, b string) bool {
	run := regexp.MustCompile(`^.*\.part`).FindString(a)
	return run != "" && strings.HasPrefix(b, run)
}

// addReverse takes the reverse direction from q, which was read as if it were a forward one.
func (p *Pair) addReverse(q *Pair) error {
	err := q.parseA3()
	if err != nil {
		return err
	}
	if q.raw.isA3 {
		Invert(q.Forward)
		q.Source, q.Target = q.Target, q.Source
	}
	p.Reverse, q.Forward = q.Forward, p.Reverse
	p.Weights = append(p.Weights, q.Weights...)
	p.Missing = p.Missing || q.Missing
	if p.Missing {
		p.Forward, p.Reverse = p.Forward[:0], p.Reverse[:0]
	}
	err = p.mergeWords(q)
	// A3 is checked against its words as it is parsed. Pharaoh links beside it have not been.
	if err == nil && p.raw.isA3 != q.raw.isA3 && p.HasWords() {
		return p.checkRange(len(p.Source), len(p.Target))
	}
	return err
}

// mergeWords checks the reverse direction's words, and keeps the longer of each side,
// since GIZA cuts long sentences in each direction by itself.
func (p *Pair) mergeWords(q *Pair) error {
	inSource, inTarget := differInCommon(p.Source, q.Source), differInCommon(p.Target, q.Target)
	if inSource != nowhere || inTarget != nowhere {
		if differInCommon(p.Source, q.Target) == nowhere && differInCommon(p.Target, q.Source) == nowhere {
			return q.Position.Fatalf("pair %d runs in the same direction as in %s, as if the same file were given "+
				"twice; give the A3 file of the other direction", p.Number, p.Position.File)
		}
		ours, theirs, i := p.Source, q.Source, inSource
		if inSource == nowhere {
			ours, theirs, i = p.Target, q.Target, inTarget
		}
		return q.Position.Errorf("pair %d has the word %q where %s has %q; give the two directions of one corpus",
			p.Number, theirs[i], p.Position, ours[i])
	}
	if len(q.Source) > len(p.Source) {
		p.Source, q.Source = q.Source, p.Source
	}
	if len(q.Target) > len(p.Target) {
		p.Target, q.Target = q.Target, p.Target
	}
	return nil
}

// differInCommon is differ over the length of the shorter.
func differInCommon(a, b []string) int { return differ(a[:min(len(a), len(b))], b) }
