// Package feature turns words into the keys of a weight table, with no strings or maps in the inner loop.
//
// An atom is the 32-bit hash of one fact, such as a word's tag or the distance between two words. A word's
// atoms are computed once, as a [Token]. For each decision a classifier copies the tokens of the words in view
// into [Atoms], beside any other values, in the order that its [Layout] gives.
//
// A template names the atoms that make one feature, as in "s0.word b0.tag". Its key is the sum of those
// atoms, each rotated by its position, times an odd number that stands for the template. Atoms are
// already well mixed, so that is enough to spread the high bits, which are all that a table uses.
//
// A model stores its templates by name, so the lists may change between releases.
// The hashes, and what each name means, are part of the model format.
package feature
