package eval

import (
	"io"
	"strconv"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// This file gives every word its place in the gold text, which is gold's tokens written without white space.
// Sentences are read only when they are needed, and point only forward, so those that are done with are freed.

// A word is a word of gold or of a system, with the place of its token.
type word struct {
	token       string // without white space
	start, end  int    // in bytes
	isMultiword bool   // it is one of several words in its token
	opensToken  bool

	sentence *sentence
	index    int
	next     *word // nil at the end of what has been read

	partners []*word // of a gold word: the word that it matches in each run
	gold     *word   // of a system's word: the word that it matches
}

func (w *word) analysis() *conll.Word { return &w.sentence.Words[w.index] }

type sentence struct {
	*conll.Sentence
	words []word
	// functionWords lists the function words under each head, by its ID, once functionWordsOf has needed them.
	functionWords map[int][]*word
}

func (s *sentence) last() *word { return &s.words[len(s.words)-1] }

func (s *sentence) countTokens() (n int) {
	for i := range s.words {
		n += one(s.words[i].opensToken)
	}
	return n
}

// text returns the tokens without white space.
func (s *sentence) text() string {
	var text strings.Builder
	for i := range s.words {
		if s.words[i].opensToken {
			text.WriteString(s.words[i].token)
		}
	}
	return text.String()
}

// withoutSpaces drops the spaces in a form, unless it has nothing else.
func withoutSpaces(form string) string {
	stripped := strings.Map(func(r rune) rune {
		if r == ' ' || r > unicode.MaxASCII && unicode.Is(unicode.Zs, r) {
			return -1
		}
		return r
	}, form)
	if stripped == "" {
		return form
	}
	return stripped
}

// readSentence returns the next sentence with its tokens, not yet placed, or nil at the end.
func readSentence(source Source) (*sentence, error) {
	read, err := source()
	for err == nil && len(read.Words) == 0 {
		read, err = source()
	}
	if err == io.EOF {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	s := &sentence{Sentence: read, words: make([]word, len(read.Words))}
	for i := range s.words {
		s.words[i] = word{token: withoutSpaces(read.Words[i].Form), opensToken: true, sentence: s, index: i}
		if i > 0 {
			s.words[i-1].next = &s.words[i]
		}
	}
	covered := 0
	for _, extra := range read.Extras {
		if !extra.IsRange() {
			continue
		}
		columns := strings.Split(extra.Text, "\t")
		_, lastID, _ := strings.Cut(columns[0], "-")
		last, _ := strconv.Atoi(lastID)
		if len(columns) < 2 || extra.After < covered || last <= extra.After || last > len(s.words) {
			return nil, read.Position.Errorf("the range %s does not fit the sentence's words; correct it", columns[0])
		}
		for i := extra.After; i < last; i++ {
			w := &s.words[i]
			w.token, w.isMultiword, w.opensToken = withoutSpaces(columns[1]), true, i == extra.After
		}
		covered = last
	}
	return s, nil
}

// A lookahead is a run's sentences, of which the next can be seen before it is taken.
type lookahead struct {
	source Source
	isHeld bool
	held   *sentence
	err    error
}

// peek returns the sentence that next will, or nil at the end or before an error.
func (l *lookahead) peek() *sentence {
	if !l.isHeld {
		l.held, l.err = readSentence(l.source)
		l.isHeld = true
	}
	return l.held
}

func (l *lookahead) next() (*sentence, error) {
	l.peek()
	l.isHeld = false
	return l.held, l.err
}

// goldText is the gold file, which the matchers of all runs share.
type goldText struct {
	source Source
	runs   int
	length int
	ended  bool
}

// read returns the first word of the next sentence, or nil at the end.
func (g *goldText) read() (*word, error) {
	if g.ended {
		return nil, nil
	}
	s, err := readSentence(g.source)
	if s == nil {
		g.ended = true
		return nil, err
	}
	partners := make([]*word, g.runs*len(s.words))
	for i := range s.words {
		w := &s.words[i]
		if w.opensToken {
			g.length += len(w.token)
		}
		w.start, w.end = g.length-len(w.token), g.length
		w.partners = partners[i*g.runs : (i+1)*g.runs]
	}
	return &s.words[0], nil
}

// after returns the gold word after w, or nil at the end.
func (g *goldText) after(w *word) (_ *word, err error) {
	if w.next == nil {
		w.next, err = g.read()
	}
	return w.next, err
}

// A cursor is how much of the gold text a run has spelt out.
type cursor struct {
	text *goldText
	run  *lookahead
	at   int
	word *word // the first gold word whose token ends after at, or nil
}

func (c *cursor) advance(length int) (err error) {
	c.at += length
	for err == nil && c.word != nil && c.word.end <= c.at {
		c.word, err = c.text.after(c.word)
	}
	return err
}

// rest returns what is left of the present gold token.
func (c *cursor) rest() string { return c.word.token[c.at-c.word.start:] }

// ahead returns the gold text from the cursor on: at least length bytes, if there are so many.
func (c *cursor) ahead(length int) (string, error) {
	var text strings.Builder
	for ahead := *c; ahead.word != nil && text.Len() < length; {
		rest := ahead.rest()
		text.WriteString(rest)
		if err := ahead.advance(len(rest)); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// sameToken allows for all the spellings of a word, and for a "_" where gold's space has been dropped.
func sameToken(gold, system string) bool {
	return spelling.Same(gold, system) || spelling.Same(gold, strings.ReplaceAll(system, "_", ""))
}

// tokenAfter returns the run's next token after that of w, or "" at the end.
func (c *cursor) tokenAfter(w *word) string {
	for w = w.next; w != nil; w = w.next {
		if w.opensToken {
			return w.token
		}
	}
	if s := c.run.peek(); s != nil {
		return s.words[0].token
	}
	return ""
}

// measure returns the number of bytes of gold text that a system's word spells out with its token, or 0 if it differs.
// The very same characters come first, as in eval.py, so that a "_" or an invisible mark may be a word of its own.
func (c *cursor) measure(w *word) (int, error) {
	if c.word == nil {
		return 0, nil
	}
	rest := c.rest()
	if rest == w.token {
		return len(rest), nil
	}
	// The token may be the whole of gold's, respelt without what the remainder has, unless the next goes on with that.
	if remainder, isStart := strings.CutPrefix(rest, w.token); isStart {
		if !strings.HasPrefix(c.tokenAfter(w), remainder[:1]) && sameToken(rest, w.token) {
			return len(rest), nil
		}
		return len(w.token), nil
	}
	// An escape or a decomposed letter is several times as long as the plain character.
	const mostGrowth, longestRespelt = 6, 600
	ahead, err := c.ahead(mostGrowth * len(w.token))
	if err != nil || strings.HasPrefix(ahead, w.token) {
		return len(w.token), err
	}
	if sameToken(rest, w.token) {
		return len(rest), nil
	}
	for length := min(len(ahead), longestRespelt); length > 0; length-- {
		if sameToken(ahead[:length], w.token) {
			return length, nil
		}
	}
	return 0, nil
}

// borrowTokens gives s the tokens of the gold sentence at the cursor, if it has gold's words but another text.
// That is so where the words were written out without the multiword tokens that they came from: "in dem" for "im".
func (c *cursor) borrowTokens(s, gold *sentence) error {
	if gold == nil || len(gold.words) != len(s.words) || SameWords(gold.Sentence, s.Sentence, 0) != nil {
		return nil
	}
	text := s.text()
	ahead, err := c.ahead(len(text))
	if err != nil || strings.HasPrefix(ahead, text) {
		return err
	}
	for i := range s.words {
		w, like := &s.words[i], &gold.words[i]
		w.token, w.isMultiword, w.opensToken = like.token, like.isMultiword, like.opensToken
	}
	return nil
}

// place gives a system's sentence its places, and counts the tokens and the sentence if gold has them too.
func (c *cursor) place(s *sentence, counts *textCounts) error {
	var gold *sentence // the one that starts here
	if c.word != nil && c.word.index == 0 && c.word.start == c.at {
		gold = c.word.sentence
	}
	if err := c.borrowTokens(s, gold); err != nil {
		return err
	}
	start := c.at
	for i := range s.words {
		w := &s.words[i]
		if w.opensToken {
			length, err := c.measure(w)
			if err != nil {
				return err
			}
			if length == 0 {
				return c.difference(w)
			}
			start = c.at
			counts.tokens.right += one(c.word.start == start && c.word.end == start+length)
			if err := c.advance(length); err != nil {
				return err
			}
		}
		w.start, w.end = start, c.at
	}
	counts.words.system += len(s.words)
	counts.tokens.system += s.countTokens()
	counts.sentences.system++
	counts.sentences.right += one(gold != nil && gold.last().end == c.at)
	return nil
}

const sameTextRemedy = "both files must hold the same text, however it is split"

func (w *word) position() stream.Position { return w.sentence.WordPosition(w.index + 1) }

func (c *cursor) difference(w *word) error {
	if c.word == nil {
		return w.position().Errorf("%.40q comes after the end of the gold text; %s", w.token, sameTextRemedy)
	}
	return w.position().Errorf("the text goes on with %.40q where %s has %.40q; %s",
		w.token, c.word.position(), c.rest(), sameTextRemedy)
}
