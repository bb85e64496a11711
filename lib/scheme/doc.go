// Package scheme converts trees between annotation schemes, and sentences between tag sets, vocabularies and formats.
//
// Treebanks disagree on a few constructions. In "in the barn", one makes the noun the head, another the preposition,
// a third the preposition over the article over the noun. They also differ on auxiliaries, subordinators, relative
// words and coordination. A Scheme is one choice for each, and a Profile says by which tags and labels a particular
// treebank shows each construction.
//
// A Converter goes by way of Universal Dependencies' shape, so each construction needs one rule down and one rule up,
// not one for each pair of schemes:
//
//  1. Coordination is put in the universal style, where the first conjunct heads the others (coordination.go).
//  2. Function words that are heads are lowered under their content words, from the innermost out (lower.go).
//  3. Those that the new scheme wants as heads are raised, from the outermost in (raise.go).
//  4. Coordination is put in the new style (styles.go), and punctuation is attached (punctuation.go).
//
// A tree may be partial. No rule makes a cycle or changes the number of unknown heads.
package scheme
