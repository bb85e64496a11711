package pairing

import (
	"strings"

	"treegraft/internal/bible"
	"treegraft/lib/tokenizer"
)

// learnSplitter returns a splitter that knows the abbreviations and the stops of one side's text.
func learnSplitter(lines []string) *tokenizer.Splitter {
	const enough = 2 << 20 // bytes
	var corpus tokenizer.Corpus
	size := 0
	for _, line := range lines {
		if size += len(line); size > enough || !corpus.AddText(line) {
			break
		}
	}
	model, err := tokenizer.Train(&corpus, tokenizer.Options{})
	if err != nil { // there is nothing to learn from, and the rules will do
		model = nil
	}
	return model.NewSplitter()
}

// A piece is a sentence, or the part of one that lies in a verse.
type piece struct {
	text string
	// glued is set if no space parts it from the piece before.
	glued bool
}

// joinPieces puts pieces together as they were written.
func joinPieces(pieces []piece) string {
	var text strings.Builder
	for i, p := range pieces {
		if i > 0 && !p.glued {
			text.WriteByte(' ')
		}
		text.WriteString(p.text)
	}
	return text.String()
}

// afterBreak returns the piece for text that starts a line or a verse.
func afterBreak(before []piece, text string) piece {
	return piece{text: text, glued: len(before) > 0 && bible.RunTogether(before[len(before)-1].text, text)}
}

// appendPiece appends the piece text[start:end], where text is a paragraph or a verse.
func appendPiece(pieces []piece, text string, start, end int) []piece {
	written := text[start:end]
	p := piece{text: strings.TrimSpace(written)}
	if start == 0 {
		return append(pieces, afterBreak(pieces, p.text))
	}
	p.glued = strings.HasPrefix(written, p.text)
	return append(pieces, p)
}

// plainSpaces makes a space of every tab and control character, which no cell of a table can hold.
func plainSpaces(text string) string {
	isControl := func(r rune) bool { return r < ' ' }
	if !strings.ContainsFunc(text, isControl) {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, isControl), " ")
}
