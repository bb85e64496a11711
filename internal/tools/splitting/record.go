// Package splitting takes text through the tokenizer as ftok split does: it reads lines or paragraphs, judges whether
// they need splitting, and writes their sentences with their numbers and places.
//
// A Job does that for a stream, on all cores. AppendDocument does it for a text in memory, and gives the same bytes.
package splitting

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// A Layout says how text is read and written. Its zero value writes CoNLL-U, with a sentence for each line.
type Layout struct {
	Running  bool // the text is running text, whose sentences are to be found
	EachLine bool // every line of running text is a paragraph
	Compose  bool // the text is converted to Unicode NFC
	Offsets  bool // each token gets its TokenRange
	AsText   bool // each sentence is written as a line of words
}

// A record is a line, or a passage of running text.
type record struct {
	tokenizer.Passage
	position    stream.Position
	number      int
	keepsTokens bool
	// With Offsets, anchors place the text in its file, and opensFile is set if another file came before.
	anchors   []anchor
	opensFile bool

	// What splitting found.
	sentences               int
	isGuessed, isDecomposed bool
}

// A recordReader cuts lines into records.
type recordReader struct {
	lines    tokenizer.Lines
	passages *tokenizer.PassageReader // nil unless the text is running
	ruler    *ruler                   // nil without offsets
	count    int
}

// newRecordReader uses splitter only during a read.
func newRecordReader(lines Lines, splitter *tokenizer.Splitter, layout Layout) *recordReader {
	reader := &recordReader{lines: lines}
	if layout.Offsets {
		reader.ruler = &ruler{Lines: lines}
		reader.lines = reader.ruler
	}
	if layout.Running {
		reader.passages = tokenizer.NewPassageReader(reader.lines, splitter)
		reader.passages.EachLine = layout.EachLine
	}
	return reader
}

func (reader *recordReader) read(r *record) (err error) {
	reader.count++
	*r = record{number: reader.count}
	if reader.passages != nil {
		r.Passage, err = reader.passages.Read()
	} else {
		var line []byte
		line, err = reader.lines.Line()
		r.Text = string(line)
	}
	r.position = reader.lines.Position()
	if err == nil && reader.ruler != nil {
		r.anchors, r.opensFile = reader.ruler.place(r.Text[:len(r.Text)-r.Context])
	}
	return err
}

// appendRecord splits a record, and appends its sentences.
func (l Layout) appendRecord(dst []byte, splitter *tokenizer.Splitter, r *record) ([]byte, error) {
	given := r.Text
	if l.Compose {
		own, context := r.Text[:len(r.Text)-r.Context], norm.NFC.String(r.Text[len(r.Text)-r.Context:])
		r.Text, r.Context = norm.NFC.String(own)+context, len(context)
	} else if !l.AsText {
		r.isDecomposed = !norm.NFC.IsNormalString(r.Text)
	}
	if r.keepsTokens && l.AsText && !l.Running {
		return append(append(dst, r.Text...), '\n'), nil
	}
	var places *locator
	if l.Offsets {
		places = newLocator(given, r.Text, r.anchors)
	}

	splitter.KeepTokens = r.keepsTokens
	if !l.Running {
		tokens := splitter.Split(r.Text)
		r.isGuessed = splitter.Guessed()
		if tokenizer.CountWords(tokens) > stream.MaxWords {
			return dst, r.position.Errorf(
				"the line is over the limit of 10,000 words; if it is running text, give --sentences")
		}
		return l.appendSentence(dst, r, tokens, places), nil
	}
	tokens := splitter.SplitPassage(r.Passage)
	r.isGuessed = splitter.Guessed()
	for len(tokens) > 0 {
		length := slices.IndexFunc(tokens, func(t tokenizer.Token) bool { return t.EndsSentence }) + 1
		r.sentences++
		dst = l.appendSentence(dst, r, tokens[:length], places)
		tokens = tokens[length:]
	}
	return dst, nil
}

// appendSentence appends the sentence of a line, or the one of a passage that was counted last.
func (l Layout) appendSentence(dst []byte, r *record, tokens []tokenizer.Token, places *locator) []byte {
	if l.AsText {
		return tokenizer.AppendText(dst, tokens)
	}
	if r.opensFile && r.sentences <= 1 {
		dst = append(dst, "# newdoc\n"...)
	}
	if r.sentences == 1 && !r.Continues {
		dst = append(dst, "# newpar\n"...)
	}
	dst = stream.AppendNumber(append(dst, "# sent_id = "...), r.number)
	if r.sentences > 0 {
		dst = stream.AppendNumber(append(dst, '-'), r.sentences)
	}
	dst = append(dst, '\n')
	if places == nil {
		return tokenizer.AppendCoNLLU(dst, r.Text, tokens)
	}
	return tokenizer.AppendCoNLLUWithRanges(dst, r.Text, tokens, places.rangeOf)
}
