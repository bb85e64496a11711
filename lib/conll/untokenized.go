package conll

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/lib/stream"
)

// A tokenCheck notices text that has not been split into words, from the first lines of a file.
//
// In tokenized text a comma or a sentence's last stop stands alone; in raw text it is glued to the
// word before. A script without spaces shows instead as "words" that are longer than any real one.
type tokenCheck struct {
	lines        int
	done         bool
	glued, alone int // punctuation marks
	chars, runOn int // all characters, and those of words that are too long
	firstGlued   example
	firstRunOn   example
}

// An example is a word to show the user.
type example struct {
	word string
	pos  stream.Position
}

const (
	tokenCheckLines = 100
	// The longest likely word, in characters, of Chinese or Japanese, and of the alphabets without spaces.
	longestHanWord      = 7
	longestUnspacedWord = 24
)

// add takes a line, and gives warn its verdict once it has seen enough.
func (c *tokenCheck) add(line string, pos stream.Position, warn func(error)) {
	words := stream.Fields(nil, line)
	if len(words) == 0 {
		return
	}
	for i, word := range words {
		c.countMark(example{word, pos}, i == len(words)-1)
		c.countLength(example{word, pos})
	}
	c.lines++
	if c.lines == tokenCheckLines {
		c.finish(warn)
	}
}

// wants reports whether add should be called: there is someone to warn, and no verdict yet.
func (c *tokenCheck) wants(warn func(error)) bool { return warn != nil && !c.done }

func (c *tokenCheck) countMark(e example, endsLine bool) {
	last, _ := utf8.DecodeLastRuneInString(e.word)
	// A stop inside a line may end an abbreviation, a semicolon one of Moses' escapes, and a colon a long vowel.
	ambiguous := last == '.' && !endsLine || last == ';' || last == ':'
	switch {
	case ambiguous || !unicode.Is(unicode.Terminal_Punctuation, last):
	case !strings.ContainsFunc(e.word, unicode.IsLetter):
		c.alone++
	default:
		if c.glued == 0 {
			c.firstGlued = e
		}
		c.glued++
	}
}

func (c *tokenCheck) countLength(e example) {
	han, unspaced := 0, 0
	for _, r := range e.word {
		c.chars++
		switch {
		case r < utf8.RuneSelf:
		case unicode.In(r, unicode.Han, unicode.Hiragana):
			han++
		case unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan):
			unspaced++
		}
	}
	if han > longestHanWord || unspaced > longestUnspacedWord {
		if c.runOn == 0 {
			c.firstRunOn = e
		}
		c.runOn += utf8.RuneCountInString(e.word)
	}
}

// finish gives warn the verdict, if that is still to do.
func (c *tokenCheck) finish(warn func(error)) {
	if !c.wants(warn) {
		return
	}
	c.done = true
	const advice = "split it into words first with ftok split"
	switch {
	case 2*c.runOn > c.chars:
		warn(c.firstRunOn.pos.Errorf("the text does not seem tokenized: it has no spaces between words, as in %.20q; %s",
			c.firstRunOn.word, advice))
	case c.glued > c.alone:
		warn(c.firstGlued.pos.Errorf("the text does not seem tokenized: punctuation is glued to words, as in %.30q; %s",
			c.firstGlued.word, advice))
	}
}
