// Package aligner learns word alignments from sentence pairs.
//
// # The method
//
// Each word of one side is taken to be either the translation of one word of the other side, or of none. Two things
// say which: the lexicon (how often the two words were linked elsewhere) and the word's place (links tend to move
// along the sentence in small jumps). Neither is known at first, so training goes in rounds. A round works out the
// probability of every link under the present model, and counts those probabilities to make the next model.
//
// The first rounds use IBM model 1, in which place hardly matters (Brown et al. 1993). The later ones use a hidden
// Markov model of the jumps (Vogel, Ney and Tillmann 1996); see hmm.go. Both are run in the two directions, and a
// link counts only as far as the directions agree on it (Liang, Taskar and Klein 2006).
//
// The lexicon is made for small corpora; see lexicon.go. A word backs off to its first letters and then to its tag
// or shape, similar spellings attract, and a pair's own counts are left out when that pair is aligned.
//
// Training also judges whether each pair is a translation at all; see Fit and Watch.
//
// # With source trees
//
// Small jumps are a poor guess between languages whose word orders differ. If the source is parsed, three more
// things are learnt from each round's links, and guide the next:
//
//   - The target's word order, so that the jumps are measured in a reordered source (package order, and syntax.go).
//   - How far from its head's translation each kind of dependent lands (arcs.go and treepass.go).
//   - Which source tags each target word and ending stands for (tags.go).
//
// Links are always given in the original word order.
package aligner
