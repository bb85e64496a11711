package tokenizer

import (
	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
)

// This file lists the features of each decision. A model stores only their hashes,
// so any change here needs a new model.Version, with the old features kept for the old models.

// The kinds of decision, which share one table of weights.
const (
	joinDecision = iota + 1
	unspacedDecision
	sentenceDecision
	expansionDecision
	lineEndDecision
)

// rules say how the model spells words.
func (s *Splitter) rules() spelling.Rules {
	if s.isOld() {
		return spelling.Version2
	}
	return spelling.Present
}

// fold is the spelling by which the model knows a word.
func (s *Splitter) fold(word string) string { return s.rules().Lower(word) }

// mix combines two atoms into one.
func mix(a, b uint32) uint32 {
	h := (a ^ a>>15) * 0x9e3779b1
	return (h<<7 | h>>25 + b) * 0x85ebca6b
}

func bit(flag bool) uint32 {
	if flag {
		return 1
	}
	return 0
}

// atom identifies piece i. All numbers of one length are the same.
func (s *Splitter) atom(i int) uint32 {
	p := s.at(i)
	if p.atom != 0 || p.class == none {
		return p.atom
	}
	const longestCharacter = 4 // bytes; anything longer has a combining mark
	switch {
	case p.class == digits:
		p.atom = feature.Number(int(p.length))
	case p.class == character && p.end-p.start <= longestCharacter && !isTibetan(p.first):
		p.atom = feature.Number(uint32(p.first))
	default:
		p.atom = feature.Hash(s.fold(s.span(i, i+1)))
	}
	return p.atom
}

// shape is a piece's class and whether space comes before it.
func (s *Splitter) shape(i int) uint32 {
	p := s.at(i)
	return uint32(p.class)<<1 | bit(p.spaced)
}

// outline is the shape with a mark's identity, or a word's length up to 5.
func (s *Splitter) outline(i int) uint32 {
	if p := s.at(i); p.class < stop {
		return mix(s.shape(i), uint32(min(p.length, 5)))
	}
	return mix(s.shape(i), s.atom(i))
}

// kind is a mark's identity, and for other pieces only whether they are letters, digits or characters.
func (s *Splitter) kind(i int) uint32 {
	switch p := s.at(i); {
	case p.class.isLetters():
		return uint32(lower)
	case p.class < stop:
		return uint32(p.class)
	}
	return s.atom(i)
}

// addKeys makes a key of each value, tied to the setting and to its place in the list.
// What a model learns in one setting therefore never changes its decisions in another.
func (s *Splitter) addKeys(setting uint32, values ...uint32) {
	for _, value := range values {
		s.keys = append(s.keys, mix(mix(setting, uint32(len(s.keys))), value))
	}
}

// joinKeys returns the features of the gap before piece i, which has the rules' verdict; earlier ones are decided.
// In their names a and b are the pieces before the gap, and c and d those after.
func (s *Splitter) joinKeys(i int) []uint32 {
	s.keys = s.keys[:0]
	before, after := &s.pieces[i-1], &s.pieces[i]
	if before.class == character && after.class == character && !after.spaced {
		return s.unspacedKeys(i)
	}
	setting := mix(mix(joinDecision<<2|bit(after.joined)<<1|bit(after.spaced), s.kind(i-1)), s.kind(i))
	a, b, c, d := s.atom(i-2), s.atom(i-1), s.atom(i), s.atom(i+1)
	outA, outB, outC, outD := s.outline(i-2), s.outline(i-1), s.outline(i), s.outline(i+1)
	history := bit(before.joined)<<1 | bit(before.spaced)
	following := mix(s.kind(i+1), bit(s.at(i+1).spaced))
	s.addKeys(setting,
		0, history, following, mix(history, following), mix(history, s.kind(i-2)),
		b, c, mix(b, c), mix(b, outB), mix(b, following), mix(b, s.shape(i+1)), mix(c, following),
		mix(a, history), mix(d, s.shape(i+1)), mix(a, b), mix(c, d), mix(a, c), mix(b, d),
		outB, outC, outD, mix(outA, history), mix(outB, outC), mix(outB, s.shape(i+1)), mix(outB, outD), mix(outA, outC),
		mix(mix(s.shape(i-2), s.shape(i-1)), mix(s.shape(i), s.shape(i+1))),
		mix(mix(outC, outD), s.outline(i+2)), mix(mix(s.outline(i-3), outA), history),
	)
	return s.keys
}

// unspacedKeys returns the features of a gap between two characters of a script without spaces.
func (s *Splitter) unspacedKeys(i int) []uint32 {
	a, b, c, d := s.atom(i-2), s.atom(i-1), s.atom(i), s.atom(i+1)
	verdict, history := bit(s.pieces[i].joined), bit(s.pieces[i-1].joined)+bit(s.pieces[i-1].joined && s.at(i-2).joined)
	verdicts := verdict<<1 | bit(s.at(i+1).joined)
	repetition := bit(b == c)<<2 | bit(a == c)<<1 | bit(b == d)
	// What the raw text says of the runs of characters that end at the gap, start at it, or cross it.
	runA, runB, runC := s.lattice.at(i-2), s.lattice.at(i-1), s.lattice.at(i)
	ab, bc, cd := runA[1], runB[1], runC[1]
	s.addKeys(unspacedDecision,
		verdict, mix(verdicts, history), mix(history, mix(s.shape(i-2), s.shape(i+1))), repetition,
		a, b, c, d, mix(a, b), mix(b, c), mix(c, d), mix(b, history), mix(c, history), mix(b, verdict), mix(c, verdict),
		ab.level(), bc.level(), cd.level(), mix(bc.level(), history), mix(bc.level(), max(ab.level(), cd.level())),
		runA[2].level(), runB[2].level(), s.lattice.at(i - 3)[2].level(), runC[2].level(), runA[3].level(),
		uint32(ab.after), uint32(cd.before), mix(uint32(bc.before), uint32(bc.after)),
		mix(runB[0].level(), runC[0].level()), uint32(bc.cohesion), mix(uint32(bc.cohesion), history),
		uint32(ab.cohesion), uint32(cd.cohesion),
	)
	return s.keys
}

// tokenAtom identifies token t by its first and last pieces.
func (s *Splitter) tokenAtom(t int) uint32 {
	if t < 0 || t >= len(s.tokens) {
		return 0
	}
	return mix(s.atom(s.firsts[t]), s.atom(s.firsts[t+1]-1))
}

// tokenShape is the shape of token t's first piece, with the kind of its last.
func (s *Splitter) tokenShape(t int) uint32 {
	if t < 0 || t >= len(s.tokens) {
		return 0
	}
	first, last := s.firsts[t], s.firsts[t+1]-1
	return mix(mix(s.shape(first), s.kind(last)), bit(last > first))
}

// sentenceKeys returns the features of the gap after token t, in a sentence that began with token start.
// In their names a and b are the tokens before the gap, and c and d those after.
func (s *Splitter) sentenceKeys(start, t int, verdict bool) []uint32 {
	s.keys = s.keys[:0]
	a, b, c, d := s.tokenAtom(t-1), s.tokenAtom(t), s.tokenAtom(t+1), s.tokenAtom(t+2)
	shapeA, shapeB, shapeC, shapeD := s.tokenShape(t-1), s.tokenShape(t), s.tokenShape(t+1), s.tokenShape(t+2)
	// A capital on a word that is usually in lower case suggests a sentence's start; on a name it says nothing.
	usage := shapeC
	if next := s.firsts[t+1]; s.pieces[next].class.isCapital() {
		usage = mix(shapeC, bit(s.model.vocabulary[s.atom(next)] == mostlyLower))
	}
	length := uint32(feature.Distance(t + 1 - start))
	remaining := uint32(feature.Distance(len(s.tokens) - 1 - t))
	afterStop := s.stopBefore(t) >= 0
	s.addKeys(sentenceDecision<<2|bit(verdict)<<1|bit(afterStop),
		0, a, b, mix(c, shapeC), shapeB, usage, mix(a, b), mix(b, c), mix(mix(c, d), shapeC),
		mix(shapeB, shapeC), mix(shapeB, usage), mix(b, shapeC), mix(b, usage), mix(mix(c, shapeC), shapeB),
		mix(mix(shapeA, shapeB), shapeC), mix(mix(shapeB, usage), shapeD), mix(usage, d), mix(mix(a, shapeB), shapeC),
		mix(mix(shapeA, shapeB), mix(shapeC, shapeD)), mix(mix(shapeC, shapeD), s.tokenShape(t+3)),
		mix(length, shapeB), mix(length, usage), mix(remaining, shapeC), mix(s.tokenAtom(start), length),
		mix(mix(s.outline(s.firsts[t]-1), shapeB), shapeC),
	)
	return s.keys
}

// expansionKeys returns the features of applying an expansion to token t, whose folded form it matches.
func (s *Splitter) expansionKeys(t int, form string, e *expansion) []uint32 {
	s.keys = s.keys[:0]
	word, previous, next := feature.Hash(form), s.tokenAtom(t-1), s.tokenAtom(t+1)
	s.addKeys(mix(expansionDecision, e.atom), 0, word, previous, next, s.tokenShape(t+1))
	if e.whole {
		return s.keys
	}
	stem := form[len(e.prefix) : len(form)-len(e.suffix)]
	s.runes = s.rules().AppendLower(s.runes[:0], stem)
	edge := feature.Suffix
	if e.suffix == "" {
		edge = feature.Prefix
	}
	isWord := bit(s.model.vocabulary[feature.Hash(stem+e.mend)] != unseen)
	length := uint32(min(len(s.runes), 6))
	s.addKeys(mix(expansionDecision, e.atom),
		edge(s.runes, 1), edge(s.runes, 2), edge(s.runes, 3), edge(s.runes, 4), s.tokenShape(t),
		length, isWord, mix(isWord, length), mix(isWord, edge(s.runes, 2)),
	)
	return s.keys
}
