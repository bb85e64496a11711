// Package parser is what the transition and graph parsers share. They supply a way to find heads, as a
// [Method], and this package does the rest.
//
// To train, gather sentences in a [Corpus] and call [Train]. Any head or label may be unknown. The steps are:
//
//  1. Each sentence is left with one root. For a method that builds only projective trees, crossing arcs
//     are lifted to a higher head, and their labels marked so that they can be lowered again (see [tree.Lift]).
//  2. The method learns heads for some epochs. Given development trees, the best epoch is kept.
//  3. A second classifier, the labeller, learns to name the arcs of a finished tree. It needs whole
//     trees for its features, so fragments are first completed by the parser just trained.
//
// A [Parser] takes the same steps on a new sentence: it finds the heads, labels the arcs, and lowers
// those that are marked as lifted. Finding heads and labels apart is what keeps both classifiers small and fast.
package parser
