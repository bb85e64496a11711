// Package conll reads and writes sentences as CoNLL-X, CoNLL-U and tokenized text, and reads bitexts.
//
// A [Sentence] is a list of words, each with a head that may be [Unknown]. So one type holds a full tree, a few
// fragments of one, or bare words. Comments, multiword ranges and empty nodes are kept aside as [Extra] lines,
// and [Sentence.Append] writes them back where they were.
//
// A [Reader] works in two halves, so that the larger one can run on many cores: [Reader.Gather] only finds where
// a sentence's lines end, and [Sentence.Parse] splits and checks them. [Reader.Read] does both.
//
// A [TextReader] reads lines of running text, and a [BitextReader] sentence pairs from TSV, CSV, TMX or lines with "|||".
//
// Almost any file could be read as text, so the readers look at a file's first lines, and say
// what it seems to be if it is of another kind. A [Census] does the like for a whole treebank.
package conll
