package tokenizer

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/model"
	"treegraft/internal/syntax/surface"
	"treegraft/lib/conll"
)

// MaxText is the number of bytes of raw text that a Corpus keeps. More would teach little.
const MaxText = 32 << 20

// A Corpus is what a tokenizer learns from: treebank sentences, raw text, or both.
type Corpus struct {
	sentences []goldSentence
	lines     []string
	textSize  int
	// misfits counts the sentences whose words do not spell out their text, and firstMisfit is the text of one.
	misfits     int
	firstMisfit string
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
	// One empty line is kept where a paragraph ends.
	line = trimSpace(line)
	if line != "" || len(c.lines) > 0 && c.lines[len(c.lines)-1] != "" {
		c.lines = append(c.lines, line)
		c.textSize += len(line)
	}
	return true
}

// counts is for the model's description.
func (c *Corpus) counts() model.Training {
	counts := model.Training{Sentences: len(c.sentences), RawBytes: c.textSize}
	for _, s := range c.sentences {
		for _, token := range s.tokens {
			counts.Words += max(len(token.words), 1)
		}
	}
	return counts
}

// Add adds a treebank's sentence. It takes the spacing from "# text", or else from SpaceAfter=No.
// Words that an editor has split without writing their range are learnt as a multiword token all the same.
func (c *Corpus) Add(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	var gold goldSentence
	var text string
	text, gold.hasText = s.Comment("text")
	if gold.hasText && text != s.Surface() {
		s = s.Clone()
		if !surface.Restore(s) {
			c.misfits++
			c.firstMisfit = cmp.Or(c.firstMisfit, strings.Clone(text))
		}
	}
	for _, extra := range s.Extras {
		switch comment := strings.TrimLeft(extra.Text, "# "); {
		case strings.HasPrefix(comment, "newpar"):
			gold.opens = max(gold.opens, paragraph)
		case strings.HasPrefix(comment, "newdoc"):
			gold.opens = document
		}
	}
	for t := range s.Tokens() {
		token := goldToken{form: strings.Clone(trimSpace(t.Form)), stuck: !t.SpaceAfter()}
		if t.Last > t.First {
			for _, w := range s.Words[t.First-1 : t.Last] {
				token.words = append(token.words, strings.Clone(w.Form))
			}
		}
		if token.form != "" {
			gold.tokens = append(gold.tokens, token)
		}
	}
	if len(gold.tokens) > 0 {
		gold.takeSpacing(text)
		c.sentences = append(c.sentences, gold)
	}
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
		stuck[i], text = rest != "" && !IsSpace(next), rest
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
