package serve

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"treegraft/internal/tools/splitting"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// noBreakSpace stands for a space inside a word, in the horizontal format.
const noBreakSpace = "\u00a0"

// tokenizing says how raw text becomes words.
type tokenizing struct {
	presegmented bool // each line is one sentence
	ranges       bool // write TokenRange
	plainSpaces  bool // leave out SpacesBefore and SpacesAfter
	byRule       bool // even if there is a model
}

const unspacedWarning = "this script has no spaces, so it is split into characters; for words, give a tokenizer model"

// rawDocument tokenizes a text as `ftok split --format conllu` does. Errors call it name.
func (e *Engine) rawDocument(name, text string, how tokenizing) *document {
	splitter := new(tokenizer.Splitter)
	if !how.byRule {
		splitter = e.splitters.Get().(*tokenizer.Splitter)
	}
	layout := splitting.Layout{Running: !how.presegmented, Compose: !how.presegmented, Offsets: how.ranges}
	words, err := splitting.AppendDocument(nil, splitter, name, []byte(text), layout)
	d := new(document)
	if len(words) > 0 && splitter.Guessed() { // which speaks of the last text that had words
		d.warning = unspacedWarning
	}
	if !how.byRule {
		e.splitters.Put(splitter)
	}

	in := conllReader(name, words)
	d.read = func(s *conll.Sentence) error {
		if err != nil {
			return err
		}
		if err := readWords(in, s, how.presegmented); err != nil {
			return err
		}
		s.Position.Line = lineOf(s, how)
		if how.plainSpaces {
			dropSpacing(s)
		}
		return nil
	}
	return d
}

func conllReader(name string, text []byte) *conll.Reader {
	in := conll.NewReader(stream.NewBytesReader(name, text))
	in.IgnoreHeads = true
	return in
}

// readWords reads the next sentence. With skipsEmpty it passes over those that stand for blank lines, as UDPipe does.
func readWords(in *conll.Reader, s *conll.Sentence, skipsEmpty bool) error {
	for {
		if err := in.Read(s); err != nil || !skipsEmpty || !s.Empty() {
			return err
		}
	}
}

// lineOf is the line of raw text that a sentence came from, or 0 if that is not known. Its place
// in the tokenizer's output would mean nothing to the user.
func lineOf(s *conll.Sentence, how tokenizing) int {
	if !how.presegmented {
		return 0
	}
	id, _ := s.Comment("sent_id")
	line, _ := strconv.Atoi(id)
	return line
}

// dropSpacing removes the record of white space from MISC, all but SpaceAfter=No.
func dropSpacing(s *conll.Sentence) {
	plain := func(misc string) string {
		items := slices.DeleteFunc(strings.Split(misc, "|"), func(item string) bool {
			return strings.HasPrefix(item, "SpacesBefore=") || strings.HasPrefix(item, "SpacesAfter=")
		})
		return cmp.Or(strings.Join(items, "|"), conll.None)
	}
	for i := range s.Words {
		s.Words[i].Misc = plain(s.Words[i].Misc)
	}
	for i, extra := range s.Extras {
		if extra.IsRange() {
			miscAt := strings.LastIndexByte(extra.Text, '\t') + 1
			s.Extras[i].Text = extra.Text[:miscAt] + plain(extra.Text[miscAt:])
		}
	}
}

// conllDocument reads CoNLL-U.
func conllDocument(name, text string) *document {
	in := conllReader(name, []byte(text))
	return &document{read: in.Read, trailer: in.Trailer}
}

// horizontalDocument reads a sentence from each line that is not blank, with spaces between its words.
func horizontalDocument(name, text string) *document {
	lines := stream.NewBytesReader(name, []byte(text))
	var forms []string
	return &document{read: func(s *conll.Sentence) error {
		for forms = forms[:0]; len(forms) == 0; {
			line, err := lines.Line()
			if err != nil {
				return err
			}
			forms = stream.Fields(forms, string(line))
		}
		for i, form := range forms {
			forms[i] = strings.ReplaceAll(form, noBreakSpace, " ")
		}
		return setWords(s, forms, lines.Position())
	}}
}

// verticalDocument reads a word from the first column of each line. A blank line ends a sentence.
func verticalDocument(name, text string) *document {
	lines := stream.NewBytesReader(name, []byte(text))
	var forms []string
	return &document{read: func(s *conll.Sentence) error {
		var start stream.Position
		for forms = forms[:0]; ; {
			line, err := lines.Line()
			isEnd := err == io.EOF || err == nil && stream.Blank(line)
			switch {
			case isEnd && len(forms) > 0:
				return setWords(s, forms, start)
			case err != nil:
				return err
			case isEnd:
				continue
			case len(forms) == 0:
				start = lines.Position()
			}
			form, _, _ := strings.Cut(string(line), "\t")
			forms = append(forms, form)
		}
	}}
}

// wordsDocument takes sentences that are lists of words already. An error gives a sentence's number as its line.
func wordsDocument(name string, sentences [][]string) *document {
	number := 0
	return &document{read: func(s *conll.Sentence) error {
		if number == len(sentences) {
			return io.EOF
		}
		number++
		return setWords(s, sentences[number-1], stream.Position{File: name, Line: number})
	}}
}

// setWords makes s a sentence of bare words, unless CoNLL-U could not hold them.
func setWords(s *conll.Sentence, forms []string, at stream.Position) error {
	switch {
	case len(forms) == 0:
		return at.Errorf("the sentence has no words; leave it out")
	case len(forms) > stream.MaxWords:
		return at.Errorf("the sentence is over the limit of 10,000 words; split it")
	}
	for i, form := range forms {
		if form == "" || strings.ContainsAny(form, "\t\r\n\x00") {
			return at.Errorf("word %d is empty, or has a tab, a line break or a NUL; leave those out", i+1)
		}
	}
	s.SetForms(forms)
	s.Position = at
	// Where no parser follows, UDPipe's clients expect "_" for the head and the label.
	for i := range s.Words {
		s.Words[i].Spelling, s.Words[i].Label = conll.AsUnderscore, conll.None
	}
	return nil
}
