package stream

import "io"

// NewBytesReader reads UTF-8 text that is in memory already, and that nothing changes meanwhile. Errors call it name.
// Unlike NewReader it starts no goroutine and looks for no compression, so it costs little even for a short text.
func NewBytesReader(name string, text []byte) *Reader {
	start := Position{File: name}
	finished := &pump{data: text, err: io.EOF}
	return &Reader{size: int64(len(text)), pos: start, file: lineSplitter{pump: finished, pos: start}}
}
