package conll

import (
	"bytes"
	"cmp"
	"io"

	"treegraft/lib/stream"
)

// maxSentenceBytes bounds a sentence with its comments and the blank lines before it.
const maxSentenceBytes = 16 << 20

// Format is the kind of input that a Reader expects.
type Format int

// The formats. Detect tells the other two apart by the start of each file.
const (
	CoNLL Format = iota
	Text
	Detect
)

// A Reader reads sentences. It allocates once a sentence, never for a word.
type Reader struct {
	Format Format
	// IgnoreHeads accepts heads that form no tree, for steps that do not look at them.
	IgnoreHeads bool

	in      *stream.Reader
	format  Format // of the current file, once started
	started bool
	spoilt  bool // the rest of a refused sentence is still to come
	trailer []byte
}

// raw is the lines of a sentence between Gather and Parse, and Parse's scratch space.
type raw struct {
	text                []byte
	ends                []int
	isText, ignoreHeads bool
	lent                *[]Word
	columns             []string
	heads               []int
}

// NewReader returns a reader of CoNLL.
func NewReader(in *stream.Reader) *Reader { return &Reader{in: in} }

// Position is that of the last line read.
func (r *Reader) Position() stream.Position { return r.in.Position() }

// Trailer returns, after io.EOF, the comment lines that no sentence followed.
func (r *Reader) Trailer() []byte { return r.trailer }

// Read reads the next sentence into s, reusing its slices, or returns io.EOF.
func (r *Reader) Read(s *Sentence) error {
	if _, err := r.Gather(s); err != nil {
		return err
	}
	return s.Parse()
}

// Gather is the first and smaller half of Read, and returns roughly how many
// words it found. The second is s.Parse, which any goroutine may call.
func (r *Reader) Gather(s *Sentence) (words int, err error) {
	if s.raw == nil {
		s.raw = new(raw)
	}
	s.raw.ignoreHeads, s.raw.ends = r.IgnoreHeads, s.raw.ends[:0]
	for {
		if !r.started {
			if r.format, err = detect(r.in, r.Format); err != nil {
				return 0, err
			}
			r.started = true
		}
		if s.raw.isText = r.format == Text; s.raw.isText {
			err = r.gatherText(s)
			words = len(s.raw.text) / 5
		} else {
			err = r.gather(s)
			words = len(s.raw.ends)
		}
		if err != nil {
			s.raw.ends = s.raw.ends[:0]
		}
		if err != io.EOF || !r.in.NextFile() {
			return words, err
		}
		r.started = false
	}
}

func tooManyWords(p stream.Position) error {
	return p.Errorf("the sentence is over the limit of 10,000 words; split it, or use --on-error skip")
}

func (r *Reader) gatherText(s *Sentence) error {
	line, err := r.in.Line()
	s.Position, s.raw.text, s.raw.ends = r.in.Position(), append(s.raw.text[:0], line...), append(s.raw.ends, len(line))
	return err
}

// gather copies the lines of one sentence to s.raw. Comments that a blank line
// parts from their sentence stay with it.
func (r *Reader) gather(s *Sentence) error {
	for r.spoilt {
		line, err := r.in.Line()
		if err != nil && !stream.Skippable(err) {
			r.spoilt = false
			return err
		}
		r.spoilt = err != nil || !stream.Blank(line)
	}
	s.raw.text, s.raw.ends = s.raw.text[:0], s.raw.ends[:0]
	for words, size := 0, 0; ; {
		line, err := r.in.Line()
		if err != nil {
			if err == io.EOF && words > 0 {
				return nil
			}
			if err == io.EOF && len(s.raw.ends) > 0 {
				return r.keepTrailer(s)
			}
			r.spoilt = stream.Skippable(err)
			return err
		}
		if size += len(line) + 1; size > maxSentenceBytes {
			return r.in.Position().Fatalf("no sentence ends within the limit of 16 MiB; check that this is the right file")
		}
		if len(line) == 0 || line[0] <= ' ' {
			line = bytes.TrimLeft(line, " \t")
		}
		switch {
		case len(line) == 0 && words > 0:
			return nil
		case len(line) == 0 && len(s.raw.ends) == 0:
			continue
		case words > 0 && line[0] == '#':
			r.in.Unread(line)
			if r.commentOpensSentence() {
				return nil
			}
			line, _ = r.in.Line()
		case words > 0 && firstID(line):
			r.in.Unread(line)
			return nil
		case len(line) > 0 && line[0] != '#' && !spanID(line):
			if words++; words > stream.MaxWords {
				r.spoilt = true
				// A file of another kind has no blank lines either, and its first line tells more.
				s.raw.ends, s.raw.ignoreHeads = s.raw.ends[:min(len(s.raw.ends), maxPeek)], true
				return cmp.Or(s.Parse(), tooManyWords(s.Position))
			}
		}
		if len(s.raw.ends) == 0 {
			s.Position = r.in.Position()
		}
		s.raw.text = append(s.raw.text, line...)
		s.raw.ends = append(s.raw.ends, len(s.raw.text))
	}
}

func (r *Reader) keepTrailer(s *Sentence) error {
	start := 0
	for _, end := range s.raw.ends {
		if end > start && s.raw.text[start] != '#' {
			return nil // not comments: parse says what is wrong
		}
		r.trailer = append(append(r.trailer, s.raw.text[start:end]...), '\n')
		start = end
	}
	return io.EOF
}

// commentOpensSentence looks past a comment that follows a word, to see whether IDs restart.
func (r *Reader) commentOpensSentence() bool {
	for i := 1; i < maxPeek; i++ {
		line, err := r.in.Peek(i)
		if err != nil || len(line) == 0 || line[0] != '#' {
			return err == nil && firstID(line)
		}
	}
	return true
}

// firstID reports whether line can only be the first of a sentence: its ID is 1, 1-N or 0.1.
func firstID(line []byte) bool {
	if len(line) < 4 {
		return false
	}
	if line[0] == '1' {
		return line[1] == '\t' || line[1] == ' ' || line[1] == '-'
	}
	return string(line[:3]) == "0.1" && line[3] <= ' '
}

// spanID reports whether line starts with the ID of a multiword range or an empty node.
func spanID[T string | []byte](line T) bool {
	i := 0
	for i < len(line) && line[i]-'0' < 10 {
		i++
	}
	return i > 0 && i+1 < len(line) && (line[i] == '-' || line[i] == '.') && line[i+1]-'0' < 10
}
