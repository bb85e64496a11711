package check

import (
	"io"

	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// surveyLines is how many lines are enough to tell whether a text is tokenized.
const surveyLines = 2000

// A side is the source or the target of the parallel text.
type side struct {
	corpus
	isCoNLL bool
	survey  tokenizer.Survey
	copy    cleanCopy

	// These are nil for a side of a bitext. Of the readers, only the one for the file's format is set.
	in        *stream.Reader
	lines     *conll.TextReader
	trees     *conll.Reader
	lastEmpty bool

	// mayBeSplit is set if the text may yet go through a tokenizer, which makes its sentences longer.
	mayBeSplit bool
	splitter   tokenizer.Splitter
	forms      []string
}

// A half is one side's part of a pair.
type half struct {
	conll.Sentence
	line string // as it came, if the side is text
}

// start chooses the reader for a side that has a file of its own.
func (s *side) start(warn func(error)) error {
	format, err := conll.DetectFormat(s.in)
	s.isCoNLL = format == conll.CoNLL
	if s.isCoNLL {
		s.trees = conll.NewReader(s.in)
		s.trees.Warn = warn
	} else {
		s.lines = conll.NewTextReader(s.in)
	}
	return err
}

// Position is that of the last line read.
func (s *side) Position() stream.Position { return s.in.Position() }

// read reads the next sentence, or returns io.EOF.
func (s *side) read(h *half) error {
	if s.isCoNLL {
		if err := s.trees.Read(&h.Sentence); err != nil {
			return err
		}
		return parser.CheckLength(&h.Sentence)
	}
	line, err := s.lines.Line()
	s.lastEmpty = err == nil && stream.Blank(line)
	if err != nil {
		return err
	}
	return s.setText(h, string(line), s.Position())
}

// RestIsEmpty reports whether the last sentence read was empty, and all that are left. See cli.InStep.
func (s *side) RestIsEmpty() bool {
	if s.isCoNLL {
		return s.trees.RestIsEmpty()
	}
	const mostEmpty = 1_000_000 // so that an endless input is refused too
	var h half
	for n := 0; s.lastEmpty && n < mostEmpty; n++ {
		if s.read(&h) == io.EOF {
			return true
		}
	}
	return false
}

// setText makes h a line of text, unless that is or will be too long to align and parse.
func (s *side) setText(h *half, line string, pos stream.Position) error {
	s.forms = stream.Fields(s.forms[:0], line)
	words := len(s.forms)
	if s.mayBeSplit && len(line) > parser.MaxWords { // a word takes at least a byte
		words = max(words, len(s.splitter.Split(line)))
	}
	if words > parser.MaxWords {
		return pos.Errorf("a sentence of %d words is over the limit of 1,000; split it, or use --on-error skip", words)
	}
	h.SetForms(s.forms)
	h.line, h.Position = line, pos
	return nil
}

// add counts one half of a pair that has words on both sides, and returns its bare words as corpus.add does.
func (s *side) add(h *half) []string {
	if h.Empty() { // there is no source
		return nil
	}
	if !s.isCoNLL && s.survey.Lines() < surveyLines {
		s.survey.Add(h.line)
	}
	return s.corpus.add(&h.Sentence)
}

// appendHalf appends h in the side's own format.
func (s *side) appendHalf(dst []byte, h *half) []byte {
	if s.isCoNLL {
		return h.Append(dst)
	}
	return append(append(dst, h.line...), '\n')
}
