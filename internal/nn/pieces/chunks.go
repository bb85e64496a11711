package pieces

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A chunker divides text into chunks, which no piece may straddle. Hugging Face calls it a pre-tokenizer.
type chunker func(string) []string

// spaceMark is what SentencePiece writes for the space before a word.
const spaceMark = "▁"

// isPunctuation is BERT's test, which takes in the ASCII symbols, such as $ and +.
func isPunctuation(r rune) bool {
	wasInUnicode8 := r == '\u166d' || r == '\U000111c9'
	return isIn(r, unicode.P) || wasInUnicode8 || r < utf8.RuneSelf && unicode.IsSymbol(r)
}

// atPunctuation makes each punctuation mark a chunk.
func atPunctuation(text string) []string {
	var chunks []string
	start := 0
	for at, r := range text {
		if !isPunctuation(r) {
			continue
		}
		if start < at {
			chunks = append(chunks, text[start:at])
		}
		start = at + utf8.RuneLen(r)
		chunks = append(chunks, text[at:start])
	}
	if start < len(text) {
		chunks = append(chunks, text[start:])
	}
	return chunks
}

// metaspace writes a mark for each space.
type metaspace struct {
	mark string
	// prepend gives the text a mark at its start too, and split starts a chunk at each mark.
	prepend, split bool
}

func (m metaspace) divide(text string) []string {
	text = strings.ReplaceAll(text, " ", m.mark)
	if m.prepend && !strings.HasPrefix(text, m.mark) {
		text = m.mark + text
	}
	if !m.split {
		return []string{text}
	}
	chunks := strings.Split(text, m.mark)
	for i := 1; i < len(chunks); i++ {
		chunks[i] = m.mark + chunks[i]
	}
	if chunks[0] == "" {
		return chunks[1:]
	}
	return chunks
}
