package valid

import "math"

// A Breach is a rule that a word breaks.
type Breach struct {
	// Rule is the name that UD's validator gives it, such as too-many-subjects.
	Rule string
	// Word is an ID, from 1.
	Word int
}

// A conflict is a breach with the facts behind it. They are all true of the analysis in which it was found,
// and no analysis of which they are all true is valid. The more loosely they are put, the more one branch rules out.
type conflict struct {
	Breach
	facts []fact
}

// A fact says that one variable of a word has one of some values.
type fact struct {
	word     int
	variable variable
	values   set
	// Heads are too many for a set. They are those from first to last, or all the others.
	first, last int
	others      bool
}

func is(word int, v variable, values set) fact { return fact{word: word, variable: v, values: values} }

func hangsFrom(word, h int) fact { return fact{word: word, variable: head, first: h, last: h} }

func doesNotHangFrom(word, h int) fact {
	return fact{word: word, variable: head, first: h, last: h, others: true}
}

// hangsBeyond says that the word's head is on the far side of another word. The root's place is before all words.
func hangsBeyond(word, other int) fact {
	if other < word {
		return fact{word: word, variable: head, first: 0, last: other - 1}
	}
	return fact{word: word, variable: head, first: other + 1, last: math.MaxInt}
}

func (f *fact) allowsHead(h int) bool { return (f.first <= h && h <= f.last) != f.others }
