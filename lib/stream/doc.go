// Package stream is the input and output that all the tools share.
//
// A [Reader] turns files or pipes into lines of UTF-8. On a goroutine of its own it reads ahead, undoes
// zstd, gzip, xz or bzip2 compression, and converts the code page. The caller's goroutine then only cuts
// the bytes into lines. Nothing seeks or opens an input twice, so a pipe serves as well as a file.
//
// An [Error] has a file and a line, and says whether it spoils one record or the whole stream: see [Skippable].
//
// A [Writer] compresses by the output's name, and makes a file appear whole or not at all.
//
// A [Map] spreads records over the cores and emits the results in input order. [Each] does the same for data in memory.
package stream
