// Package graph is the accurate parser. It gives a score to every tree of a sentence and finds the best one.
//
// A tree's score is the sum of the scores of its parts: each arc, each arc with the sibling just before it,
// and each arc with the arc above it. A part's score is the sum of its features' weights. Parsing takes three steps:
//
//  1. A small model, the pruner, keeps the few likeliest heads of each word (prune.go).
//  2. Every part that can be made of those candidate arcs is scored, into a lattice (decoder.go, lattice.go).
//  3. A decoder finds the best tree in the lattice. Eisner's algorithm is exact for projective trees (eisner.go,
//     kbest.go). Crossing arcs need a spanning tree algorithm, or hill climbing (nonprojective.go).
//
// Training is by MIRA (train.go, mira.go). It parses a sentence, and changes the weights by the least that makes a
// target tree outscore the guess by the number of heads that the guess has wrong. When some heads are
// unknown there is no gold tree to be the target, and the package has two answers:
//
//   - By default the target is the best tree, by the present weights, that has all the known arcs.
//   - With [Options.Omit], the words whose head is unknown count for nothing in either tree.
//     This is fMST (Spreyer's thesis, section 4.5).
//
// A [Ballot] uses the same spanning trees to merge several analyses of a sentence by vote.
package graph
