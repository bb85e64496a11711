package pairing

import (
	"strings"
	"unicode"

	"treegraft/internal/bible"
	"treegraft/internal/sentences"
	"treegraft/lib/tokenizer"
)

// A strength is how firmly the text breaks off after a piece.
type strength int

const (
	noMark strength = iota
	comma
	clauseMark // a semicolon or a colon
	fullStop
)

// These are the marks of the Latin, Greek, Arabic, Ethiopic and Chinese scripts.
const (
	clauseMarks = ";:·؛፤፥፦；："
	commas      = ",،፣，"
)

// A cutBook is one side of a book, cut at the ends of its verses and of its sentences.
type cutBook struct {
	pieces []piece
	// These have an element for each piece.
	strengths []strength
	places    []piecePlace
	// starts has the first piece of each verse, and then the number of pieces.
	starts []int
}

// A piecePlace says that a piece is the nth of a verse, from 1.
type piecePlace struct {
	verse *bible.Verse
	nth   int
	last  bool
}

// cutVerses cuts a book. With atClauses it also cuts at semicolons, colons and commas.
func cutVerses(verses []bible.Verse, splitter *tokenizer.Splitter, atClauses bool) (c cutBook) {
	for i := range verses {
		v := &verses[i]
		c.starts = append(c.starts, len(c.pieces))
		// Whether the verse ends a sentence depends on how the next one starts.
		passage := v.Text
		if i+1 < len(verses) {
			passage += " " + opening(verses[i+1].Text)
		}
		start := 0
		add := func(end int, s strength) {
			c.pieces = appendPiece(c.pieces, v.Text, start, end)
			c.strengths = append(c.strengths, s)
			c.places = append(c.places, piecePlace{v, len(c.pieces) - c.starts[i], end == len(v.Text)})
			start = end
		}
		closing := markStrength(v.Text)
		for _, token := range splitter.SplitSentences(passage) {
			if token.End > len(v.Text) {
				break
			}
			rest := v.Text[token.End:]
			switch {
			case !hasLetters(rest):
				if token.EndsSentence {
					closing = fullStop
				}
			case !hasLetters(v.Text[start:token.End]):
			case token.EndsSentence:
				add(token.End, fullStop)
			case atClauses && strings.Contains(clauseMarks+commas, token.Form) && startsClause(token.Form, rest):
				add(token.End, markStrength(token.Form))
			}
		}
		add(len(v.Text), closing)
	}
	c.starts = append(c.starts, len(c.pieces))
	return c
}

// opening returns the first few characters of a verse.
func opening(text string) string {
	const enough = 40 // bytes
	for at := range text {
		if at >= enough {
			return text[:at]
		}
	}
	return text
}

func hasLetters(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// startsClause reports whether the text after a mark is a clause of its own, and not the rest of a word or a number.
func startsClause(mark, rest string) bool { return rest[0] == ' ' || bible.RunTogether(mark, rest) }

// markStrength goes by the last mark of a text that ends no sentence.
func markStrength(text string) strength {
	switch mark := sentences.LastMark(text); {
	case mark == 0:
		return noMark
	case strings.ContainsRune(clauseMarks, mark), unicode.Is(unicode.Sentence_Terminal, mark):
		return clauseMark
	}
	return comma
}

// breaks returns from, and each place after it where the text breaks off at least so firmly, and to.
func (c *cutBook) breaks(from, to int, least strength) []int {
	places := []int{from}
	for i := from + 1; i < to; i++ {
		if c.strengths[i-1] >= least {
			places = append(places, i)
		}
	}
	return append(places, to)
}

// name names the pieces from one up to another. It numbers them only if they are not whole verses.
func (c *cutBook) name(book string, from, to int) string {
	first, last := c.places[from], c.places[to-1]
	start := bible.Place{Chapter: first.verse.Chapter, Verse: first.verse.First}
	end := bible.Place{Chapter: last.verse.Chapter, Verse: last.verse.Last}
	if first.nth > 1 || !last.last {
		start.Sentence, end.Sentence = first.nth, last.nth
	}
	return bible.Name(book, start, end)
}
