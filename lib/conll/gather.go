package conll

import (
	"bytes"
	"cmp"
	"io"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// maxSentenceBytes bounds a sentence with its comments and the blank lines before it.
const maxSentenceBytes = 16 << 20

// gatherCoNLL copies the lines of one sentence to s.raw.
//
// A sentence ends at a blank line or the end of the file. It also ends where the IDs start again at 1,
// as they do when files are joined with cat. Comments that a blank line parts from their sentence stay with it.
func (r *Reader) gatherCoNLL(s *Sentence) error {
	if err := r.skipSpoilt(); err != nil {
		return err
	}
	words, size := 0, 0
	for {
		line, err := r.in.Line()
		if err != nil {
			return r.endAtError(s, words, err)
		}
		size += len(line) + 1
		if size > maxSentenceBytes {
			return r.in.Position().Fatalf("no sentence ends within the limit of 16 MiB; check that this is the right file")
		}
		if len(line) > 0 && line[0] <= ' ' {
			line = bytes.TrimLeft(line, " \t")
		}

		blank := len(line) == 0
		if words == 0 && !blank && r.plus == nil && isProse(line) {
			var joined bool
			if line, joined = r.joinWrapped(s, line); joined {
				continue
			}
		}
		switch {
		case blank && words > 0:
			return nil
		case blank && len(s.raw.ends) == 0:
			continue
		case blank:
		case words > 0 && line[0] == '#':
			r.in.Unread(line)
			if r.commentOpensSentence() {
				return nil
			}
			line, _ = r.in.Line() // the one just put back
		case words > 0 && firstID(line):
			r.in.Unread(line)
			return nil
		case line[0] == '#':
			line, err = r.noteColumns(line)
			if err != nil {
				return err
			}
		case !shape.SpanID(line):
			words++
			if words > stream.MaxWords {
				return r.refuseLong(s)
			}
			r.wasEmpty = words == 1 && bytes.HasPrefix(line, []byte("1\t_\t"))
		}

		if len(s.raw.ends) == 0 {
			s.Position = r.in.Position()
		}
		if r.plus == nil || blank || line[0] == '#' {
			s.raw.text = append(s.raw.text, line...)
		} else if s.raw.text, err = r.plus.appendUsual(s.raw.text, line, r.in.Position()); err != nil {
			r.spoilt = true
			return err
		}
		s.raw.ends = append(s.raw.ends, len(s.raw.text))
	}
}

// skipSpoilt reads past the rest of a sentence that was refused half way.
func (r *Reader) skipSpoilt() error {
	for r.spoilt {
		line, err := r.in.Line()
		if err != nil && !stream.Skippable(err) {
			r.spoilt = false
			return err
		}
		r.spoilt = err != nil || !stream.Blank(line)
	}
	return nil
}

// endAtError ends a sentence, of which so many words have been gathered, where no line could be read.
func (r *Reader) endAtError(s *Sentence, words int, err error) error {
	switch {
	case err == io.EOF && words > 0:
		return nil
	case err == io.EOF:
		return r.keepTrailer(s)
	}
	r.spoilt = stream.Skippable(err)
	return err
}

// keepTrailer keeps the comments that end a file.
func (r *Reader) keepTrailer(s *Sentence) error {
	start := 0
	for _, end := range s.raw.ends {
		line := s.raw.text[start:end]
		if len(line) > 0 && line[0] != '#' {
			return nil // not a comment: Parse will say what is wrong
		}
		r.trailer = append(r.trailer, line...)
		r.trailer = append(r.trailer, '\n')
		start = end
	}
	return io.EOF
}

// refuseLong returns the error for a sentence with too many words. A file of another
// kind has no blank lines either, so a fault in the first lines is reported in preference.
func (r *Reader) refuseLong(s *Sentence) error {
	r.spoilt = true
	s.raw.ends = s.raw.ends[:min(len(s.raw.ends), shape.MaxPeek)]
	s.raw.ignoreHeads = true
	return cmp.Or(s.Parse(), tooManyWords(s.Position))
}

// noteColumns follows a comment that declares CoNLL-U Plus columns. It returns the comment as it is to be kept.
func (r *Reader) noteColumns(comment []byte) ([]byte, error) {
	names, ok := declaredColumns(comment)
	if !ok {
		return comment, nil
	}
	plus, others, err := newLayout(names, r.in.Position())
	r.plus = plus
	if plus == nil {
		return comment, err
	}
	if len(others) > 0 && r.Warn != nil {
		list := strings.Join(others, " ")
		r.Warn(r.in.Position().Errorf("this is CoNLL-U Plus, whose own columns are left out: %.100s", list))
	}
	return []byte("# global.columns = " + usualColumns), nil
}

// commentOpensSentence looks past a comment that follows a word, to see whether IDs restart.
func (r *Reader) commentOpensSentence() bool {
	for i, size := 1, 0; i < shape.MaxPeek && size <= shape.MaxPeekBytes; i++ {
		line, err := r.in.Peek(i)
		size += len(line)
		if err != nil || len(line) == 0 || line[0] != '#' {
			return err == nil && firstID(line)
		}
	}
	return true
}

// firstID reports whether line can only be the first of a sentence: its ID is 1, 1-N or 0.1.
func firstID(line []byte) bool {
	if len(line) < len("0.1\t") {
		return false
	}
	if line[0] == '1' {
		return line[1] == '\t' || line[1] == ' ' || line[1] == '-'
	}
	return string(line[:3]) == "0.1" && line[3] <= ' '
}
