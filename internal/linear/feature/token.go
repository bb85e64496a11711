package feature

import (
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
)

// A Token is the atoms of one word.
type Token [TokenSize]uint32

// The atoms of a parser's Token.
const (
	Word   = iota // FORM, folded
	Tag           // CPOSTAG
	Fine          // POSTAG
	Lemma         // LEMMA
	Feats         // FEATS as a whole
	End           // the last three letters
	Last          // the last letter
	Before        // the previous word's tag
	After         // the next word's tag
	Marks         // not an atom: a set with a Bit for each of the FEATS, and IsPunct
	TokenSize
)

// IsPunct is the bit of Marks for a word made of punctuation.
const IsPunct = 1

// TokenAtoms are the names of those atoms in templates.
var TokenAtoms = []string{"word", "tag", "fine", "lemma", "feats", "end", "last", "before", "after"}

// blank makes the token of something that is not a word.
func blank(name string) (t Token) {
	for i := range Marks {
		t[i] = Hash(name)
	}
	return t
}

var rootToken, noToken = blank("\x00root"), blank("\x00none")

// Tokens returns the tokens of s by word ID, reusing dst, for a model of the given format version.
// The root is at 0, and a token for no word follows the last.
func Tokens(dst []Token, s *conll.Sentence, version int) []Token {
	dst = append(dst[:0], rootToken)
	rules := spelling.Of(version)
	var room [64]rune // keeps the letters of all but the longest words off the heap
	for i := range s.Words {
		w := &s.Words[i]
		form, lemma := rules.Normal(w.Form), rules.Normal(w.Lemma)
		letters := FoldDigits(room[:0], form, rules)
		previous := &dst[i]
		t := Token{
			Word:   HashRunes(letters),
			Tag:    Hash(w.Tag()),
			Fine:   Hash(w.POS),
			Lemma:  Hash(lemma),
			Feats:  Hash(w.Feats),
			End:    Suffix(letters, 3),
			Last:   Suffix(letters, 1),
			Before: previous[Tag],
			After:  noToken[Tag],
			Marks:  featSet(w.Feats),
		}
		madeOfPunctuation := form != conll.None && conll.Punctuation(form)
		if madeOfPunctuation || w.Tag() == "PUNCT" {
			t[Marks] |= IsPunct
		}
		if i > 0 {
			previous[After] = t[Tag]
		}
		dst = append(dst, t)
	}
	return append(dst, noToken)
}

// featSet has a Bit for each of the FEATS, other than the bit that IsPunct takes.
func featSet(feats string) uint32 {
	var set uint32
	if feats != conll.None {
		for feat := range strings.SplitSeq(feats, "|") {
			set |= Bit(Hash(feat))
		}
	}
	return set &^ IsPunct
}

// Agreement is the atom for the FEATS that two words share.
func Agreement(a, b *Token) uint32 { return Number(a[Marks] & b[Marks]) }

// IsPunctuation reports whether the word is tagged PUNCT or made of punctuation.
func (t *Token) IsPunctuation() bool { return t[Marks]&IsPunct != 0 }
