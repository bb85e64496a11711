// Package align reads, writes, symmetrizes and scores word alignments.
//
// An alignment says which words of a sentence translate which words of another. Aligners work in one direction at a
// time: the forward one gives each target word at most one source word, and the reverse one does the converse. A Pair
// holds both. A Symmetrizer merges them into one set, by starting from the links that they share and adding others
// that lie next to those (Koehn, Och and Marcu 2003). A Score compares links with gold ones.
//
// One Reader takes all four file formats, and tells them apart by their first lines: Pharaoh's "0-0 1-2", pair
// lines, GIZA's A3, and Moses' bal. docs/formats.md describes them.
package align
