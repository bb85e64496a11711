package splitting

import (
	"bytes"
	"io"

	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// AppendDocument appends what ftok split --input-format text writes for a file with this content. Errors call it name.
//
// It differs in two ways, since the text is a program's string. A byte-order mark at its start counts as a character
// in the offsets. And a line of running text may be of any length, if it has spaces and is not a paragraph by itself.
func AppendDocument(dst []byte, splitter *tokenizer.Splitter, name string, text []byte, layout Layout) ([]byte, error) {
	if layout.Running && !layout.EachLine {
		text = wrapLongLines(text)
	}
	in := stream.NewBytesReader(name, text)
	lines := TextLines(in, true)
	if layout.Offsets {
		in.CountCharacters()
		if bytes.HasPrefix(text, []byte("\ufeff")) {
			lines = afterMark{lines}
		}
	}
	records := newRecordReader(lines, splitter, layout)
	for {
		var r record
		err := records.read(&r)
		if err == io.EOF {
			return dst, nil
		}
		if err != nil {
			return dst, err
		}
		r.keepsTokens = splitter.KeepTokens
		dst, err = layout.appendRecord(dst, splitter, &r)
		if err != nil {
			return dst, err
		}
	}
}

// afterMark is lines whose offsets count the byte-order mark before them.
type afterMark struct{ Lines }

func (a afterMark) Offset() int { return a.Lines.Offset() + 1 }

// wrapLongLines makes a line break of a space wherever a line would be too long to read. No character moves.
func wrapLongLines(text []byte) []byte {
	if len(text) <= stream.MaxLine {
		return text
	}
	text = bytes.Clone(text)
	for rest := text; len(rest) > stream.MaxLine; {
		end := bytes.LastIndexByte(rest[:stream.MaxLine], '\n')
		if end < 0 {
			// A space at the line's very end would make a blank line, which ends a paragraph.
			end = bytes.LastIndexByte(bytes.TrimRight(rest[:stream.MaxLine], " \t\r"), ' ')
		}
		if end < 0 {
			break // the reader says what is wrong
		}
		rest[end] = '\n'
		rest = rest[end+1:]
	}
	return text
}
