// Package tagger is a part-of-speech tagger that learns from full or partial tags.
//
// It tags from left to right. For each word it adds up the weights of some features (the word, its neighbours, their
// first and last letters, the tags just given) and takes the tag with the highest sum. Training is an averaged
// perceptron: whenever the right tag does not beat its best rival by a margin, the word's features move towards the
// one and away from the other, and the model keeps each weight's average over time.
//
// Tags that were projected from another language have gaps and errors, but a word's commonest projected tags are
// mostly right. So under a constraint (Täckström et al. 2013) each word may have only those. Where the data gives it
// no tag or a rare one, the tagger learns whichever of the allowed tags it already likes best. A speaker's word list
// is a stronger constraint of the same kind, which holds in tagging too.
package tagger
