// Package tokenizer splits raw text into sentences, tokens and words, by rule or as a treebank does.
//
// The text is first scanned into pieces that are never cut: a run of letters, a run of digits, one mark,
// or one character of a script without spaces. Every decision is then a yes or no at a gap between two pieces.
//
// The rules (rules.go) start from Unicode's word boundaries and add what all scripts have in common: hyphens,
// numbers, addresses, abbreviations. A sentence ends at a stop that no lower-case word follows (sentences.go).
//
// A model does not replace the rules but corrects them. At each gap the rules' verdict counts for one point,
// and the weights of the gap's features (features.go) must outvote it. Training changes weights only where the
// treebank disagrees with the total, so a model that has seen little behaves like the rules.
// The same learner decides where sentences end, and which tokens stand for several words (multiword.go).
//
// Raw text teaches much without any annotation. First comes the writing system (writing.go): which marks are letters
// (census.go, letters.go), and what ends a sentence (stops.go, lineends.go). That changes the pieces themselves.
// Then come abbreviations (abbreviations.go), and the runs of characters that behave like words in a script without
// spaces (unspaced.go). A user's declarations overrule it (declare.go).
package tokenizer

import "slices"

// A Token is a stretch of the text that was split. Only white space lies between one token and the next,
// with any invisible characters that stand alone or that part words.
type Token struct {
	Form       string
	Start, End int // the place of Form in the text, in bytes
	// Words, unless it is nil, is the syntactic words that the token stands for, such as "de" and "el" for "del".
	Words []string
	// EndsSentence is set on the last token of each sentence.
	EndsSentence bool

	// If the text's gaps hold invisible characters, these tell the first token, and where the gap after each ends.
	isFirst bool
	gapEnd  int32
}

// A Splitter splits text on one goroutine. Its zero value splits by rule.
type Splitter struct {
	// KeepTokens takes the text to be tokenized, and splits it at white space alone.
	KeepTokens bool

	model         *Model
	writing       writing // the model's
	classes       classTable
	text          string
	running       bool // the text may hold several sentences
	hasHiddenGaps bool // invisible characters may lie between its pieces
	pieces        []piece
	tokens        []Token
	firsts        []int // the first piece of each token, and then the number of pieces
	keys          []uint32
	runes         []rune
	fitting       []*expansion
	lattice       lattice
}

// Split returns the tokens of one sentence. They are valid until the next call.
func (s *Splitter) Split(text string) []Token {
	s.running = false
	s.findTokens(text)
	s.expandTokens()
	if len(s.tokens) > 0 {
		s.tokens[len(s.tokens)-1].EndsSentence = true
	}
	return s.tokens
}

// SplitSentences is Split for a paragraph: it also finds where sentences end.
func (s *Splitter) SplitSentences(text string) []Token {
	s.running = true
	s.findTokens(text)
	s.findSentences()
	s.expandTokens()
	s.limitSentences()
	return s.tokens
}

// Guessed reports whether the last text was mostly in a script without spaces,
// and was cut into characters for want of a model that knows the script.
func (s *Splitter) Guessed() bool {
	if s.KeepTokens || s.model != nil && s.model.knowsUnspaced {
		return false
	}
	cuts := 0
	for i := 1; i < len(s.pieces); i++ {
		p := &s.pieces[i]
		if p.class == character && !p.spaced && !p.joined {
			cuts++
		}
	}
	return 2*cuts >= max(len(s.pieces), 1)
}

func (s *Splitter) scan(text string) {
	s.text = text
	s.pieces = s.classes.scan(s.pieces[:0], text)
	s.reread()
}

// isOld reports whether the model is from before writingEdition, and keeps the rules that it was trained with.
func (s *Splitter) isOld() bool { return s.classes.variant&unchanged != 0 }

func (s *Splitter) findTokens(text string) {
	s.scan(text)
	if s.KeepTokens {
		s.keepChunks()
	} else {
		s.applyRules()
		s.correctRules()
	}
	s.gatherTokens()
}

// gatherTokens makes a token of each run of joined pieces.
func (s *Splitter) gatherTokens() {
	s.tokens, s.firsts = slices.Grow(s.tokens[:0], len(s.pieces)), s.firsts[:0]
	for from := 0; from < len(s.pieces); {
		to := from + 1
		for to < len(s.pieces) && s.pieces[to].joined {
			to++
		}
		start, end := int(s.pieces[from].start), int(s.pieces[to-1].end)
		s.tokens = append(s.tokens, Token{Form: s.text[start:end], Start: start, End: end})
		s.firsts = append(s.firsts, from)
		from = to
	}
	s.firsts = append(s.firsts, len(s.pieces))
	if s.hasHiddenGaps {
		s.noteHiddenGaps()
	}
}
