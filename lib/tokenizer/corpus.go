package tokenizer

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/lib/conll"
)

// MaxText is the number of bytes of raw text that a Corpus keeps. More would teach little.
const MaxText = 32 << 20

// A Corpus is what a tokenizer learns from: treebank sentences, raw text, or both.
type Corpus struct {
	sentences []goldSentence
	lines     []string
	textSize  int
}

type goldSentence struct {
	tokens  []goldToken
	hasText bool // it has a "# text" comment
	opens   unit
}

// A unit is a stretch of text larger than a sentence.
type unit uint8

const (
	paragraph unit = iota + 1
	document
)

type goldToken struct {
	form  string
	words []string // nil unless it is a multiword token
	stuck bool     // no space comes after it
}

// AddText adds a line of raw text, and reports whether there was room for it.
func (c *Corpus) AddText(line string) bool {
	if c.textSize+len(line) > MaxText {
		return false
	}
	if line != "" {
		c.lines = append(c.lines, line)
		c.textSize += len(line)
	}
	return true
}

// Add adds a treebank's sentence. It takes the spacing from "# text", or else from SpaceAfter=No.
func (c *Corpus) Add(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	var gold goldSentence
	var text string
	ranges := map[int][]string{} // the columns of each range, by the number of words before it
	for _, extra := range s.Extras {
		name, value, _ := strings.Cut(strings.TrimLeft(extra.Text, "# "), "=")
		switch name = strings.TrimSpace(name); {
		case extra.IsRange():
			ranges[extra.After] = strings.Split(extra.Text, "\t")
		case name == "text":
			text, gold.hasText = value, true
		case strings.HasPrefix(name, "newpar"):
			gold.opens = max(gold.opens, paragraph)
		case strings.HasPrefix(name, "newdoc"):
			gold.opens = document
		}
	}
	for i := 0; i < len(s.Words); {
		token, length := readToken(s.Words[i:], i, ranges[i])
		if token.form != "" {
			gold.tokens = append(gold.tokens, token)
		}
		i += length
	}
	if len(gold.tokens) > 0 {
		gold.takeSpacing(text)
		c.sentences = append(c.sentences, gold)
	}
}

// readToken reads the token that starts with words[0], and returns the number of words in it.
// rangeColumns is the line of its range, if it has one.
func readToken(words []conll.Word, wordsBefore int, rangeColumns []string) (token goldToken, length int) {
	form, misc, length := words[0].Form, words[0].Misc, 1
	if len(rangeColumns) > 1 {
		_, lastID, _ := strings.Cut(rangeColumns[0], "-")
		last, _ := strconv.Atoi(lastID)
		if n := last - wordsBefore; n >= 2 && n <= len(words) {
			form, misc, length = rangeColumns[1], rangeColumns[len(rangeColumns)-1], n
			for _, w := range words[:n] {
				token.words = append(token.words, strings.Clone(w.Form))
			}
		}
	}
	token.form, token.stuck = strings.Clone(trimSpace(form)), strings.Contains(misc, "SpaceAfter=No")
	return token, length
}

// takeSpacing sets the spacing from the sentence's text, if the tokens spell that out.
func (g *goldSentence) takeSpacing(text string) {
	stuck := make([]bool, len(g.tokens))
	for i, token := range g.tokens {
		rest, found := strings.CutPrefix(trimSpace(text), token.form)
		if !found {
			return
		}
		next, _ := utf8.DecodeRuneInString(rest)
		stuck[i], text = rest != "" && !isSpace(next), rest
	}
	for i := range g.tokens {
		g.tokens[i].stuck = stuck[i]
	}
}

func (g *goldSentence) hasStuckToken() bool {
	for _, token := range g.tokens[:len(g.tokens)-1] {
		if token.stuck {
			return true
		}
	}
	return false
}

// guessSpacing gives the usual spacing of print to the sentences that do not record theirs, and returns their number.
// Those are the ones with no text, and all of a treebank whose "text" only repeats its tokens.
func (c *Corpus) guessSpacing() (guessed int) {
	var spaced, loneHyphens, innerHyphens int
	for i := range c.sentences {
		spaced += int(bit(c.sentences[i].hasStuckToken()))
		for _, token := range c.sentences[i].tokens {
			loneHyphens += int(bit(token.form == "-"))
			innerHyphens += int(bit(strings.Contains(strings.Trim(token.form, "-"), "-")))
		}
	}
	const rare = 20 // real text has punctuation against a word in far more than one sentence of this many
	textIsReal := spaced*rare >= len(c.sentences)
	// A treebank that keeps compounds whole has lone hyphens only as dashes.
	const fewestHyphens = 5
	splitsCompounds := loneHyphens >= fewestHyphens && loneHyphens > innerHyphens
	for i := range c.sentences {
		if g := &c.sentences[i]; !g.hasStuckToken() && !(g.hasText && textIsReal) {
			g.guessSpacing(splitsCompounds)
			guessed++
		}
	}
	return guessed
}

func (g *goldSentence) guessSpacing(splitsCompounds bool) {
	isUnspaced := func(r rune) bool { return classify(r) == character || r >= '\u3001' && unicode.IsPunct(r) }
	isQuoting := false
	for i := range g.tokens {
		form := g.tokens[i].form
		first, size := utf8.DecodeRuneInString(form)
		last, _ := utf8.DecodeLastRuneInString(form)
		isMarks := !strings.ContainsFunc(form, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
		apostrophe := strings.IndexAny(form, "'’")
		var leansLeft, leansRight bool
		switch c := classify(first); {
		case isMarks && c == quote:
			leansLeft = isQuoting || form == "'" || form == "''"
			leansRight = !leansLeft
			isQuoting = leansRight
		case isMarks && (c == stop || c == pause || c == closing || first == '%'):
			leansLeft = true
		case isMarks && c == opening:
			leansRight = true
		case form == "-":
			leansLeft, leansRight = splitsCompounds, splitsCompounds
		case apostrophe > 0 && (last == '\'' || last == '’'): // an elided word: l'
			leansRight = utf8.RuneCountInString(form) <= 3
		case apostrophe == 0, apostrophe == size && c == lower: // a clitic: 's, n't
			leansLeft = utf8.RuneCountInString(form) <= 3
		}
		if i > 0 && (leansLeft || isUnspaced(first)) {
			g.tokens[i-1].stuck = true
		}
		g.tokens[i].stuck = leansRight || isUnspaced(last)
	}
}

// A goldPassage is one or more sentences written out as text.
type goldPassage struct {
	text   string
	tokens []Token
}

func writeOut(sentences []goldSentence) (p goldPassage) {
	var text strings.Builder
	for _, g := range sentences {
		for _, token := range g.tokens {
			start := text.Len()
			text.WriteString(token.form)
			p.tokens = append(p.tokens, Token{Form: token.form, Start: start, End: text.Len(), Words: token.words})
			if !token.stuck {
				text.WriteByte(' ')
			}
		}
		last := &p.tokens[len(p.tokens)-1]
		last.EndsSentence = true
		// Some treebanks mark the end of a line as SpaceAfter=No, but only full-width stops really do without a space.
		mark, _ := utf8.DecodeLastRuneInString(last.Form)
		if last.End == text.Len() && mark < '\u3001' {
			text.WriteByte(' ')
		}
	}
	p.text = text.String()
	return p
}

// runningText returns the treebank as passages, each as long as a paragraph and each as long as a document,
// since users' text may or may not keep its paragraphs apart. Where neither is marked, a few sentences make a passage.
func (c *Corpus) runningText() []goldPassage {
	const unmarkedLength, longest = 8, 50
	hasParagraphs := slices.ContainsFunc(c.sentences, func(g goldSentence) bool { return g.opens == paragraph })
	if !hasParagraphs {
		return c.passages(document, unmarkedLength)
	}
	return slices.Concat(c.passages(paragraph, longest), c.passages(document, longest))
}

// passages cuts the treebank before each sentence that opens the given unit or a larger one, and after limit sentences.
func (c *Corpus) passages(cut unit, limit int) (list []goldPassage) {
	for start := 0; start < len(c.sentences); {
		end := start + 1
		for end < len(c.sentences) && end-start < limit && c.sentences[end].opens < cut {
			end++
		}
		list = append(list, writeOut(c.sentences[start:end]))
		start = end
	}
	return list
}
