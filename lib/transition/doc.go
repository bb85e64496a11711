// Package transition is the fast parser. It finds heads by a series of small decisions, each made by a classifier.
//
// # Stack systems
//
// The words wait in a buffer and pass, from left to right, over a stack. At each step the parser picks a move:
// shift the next word onto the stack, make an arc to the left or to the right between two words at the top of
// the stack and the front of the buffer, or drop a finished word. A sentence of n words takes 2n-1 moves. The
// systems arc-hybrid, arc-eager and arc-standard differ in which two words an arc joins; each has its own file.
//
// The classifier is an averaged perceptron. An oracle tells it which moves are right, and there are three ways
// to do that when some heads are unknown:
//
//   - A dynamic oracle counts the known arcs that each move would put out of reach. Every move that loses
//     the fewest is right, so an unknown head costs nothing wherever it goes. It also works after a
//     mistake, so the parser can learn from states that it gets itself into (Goldberg and Nivre 2012).
//   - A static oracle gives one fixed sequence of moves, from which those that would decide the head of a
//     fragment are left out. This is fMalt (Spreyer's thesis, section 4.3).
//   - With a beam, whole sequences are compared: the best one, and the best that keeps every known arc.
//
// # Easy-first
//
// This system keeps a row of partial parses, at first the single words, and at each step joins the two
// neighbours whose arc scores best. Hard decisions thus come last, when there is most to go on.
// It learns from fragments as E-GNPPA does (Mannem and Dara 2011).
//
// All the systems build projective trees without labels. Package parser adds the labels and the crossing arcs.
package transition
