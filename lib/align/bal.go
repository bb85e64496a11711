package align

import (
	"bytes"
	"strings"

	"treegraft/lib/stream"
)

// A bal record is three lines: a count that nothing uses, the target and the source. Each sentence is its length, its
// words, "#", and for each word the number of its word on the other side, counted from 1, or 0 for none.
//
//	1
//	3 la casa blanca  # 0 2 1
//	2 white house  # 3 2

func (f *file) readBal(p *Pair) error {
	line, err := f.nextRecord()
	if err != nil {
		return fatal(err)
	}
	p.Position = f.in.Position()
	if !isCount(line) {
		return p.Position.Fatalf("expected a count alone on its line; a bal file has three lines to a pair")
	}
	target, source, err := f.twoLines()
	if err != nil {
		return err
	}
	pos := p.Position
	pos.Line++
	p.Target, p.Forward, err = parseBalLine(p.Target, p.Forward, target, pos)
	if err != nil {
		return err
	}
	pos.Line++
	p.Source, p.Reverse, err = parseBalLine(p.Source, p.Reverse, source, pos)
	if err != nil {
		return err
	}
	Invert(p.Reverse)
	return p.checkRange(len(p.Source), len(p.Target))
}

func isCount(line []byte) bool {
	line = bytes.Trim(line, " \t")
	_, end := index(line, 0)
	return end > 0 && end == len(line)
}

// parseBalLine reads one sentence into words, which are empty, and appends its links. Its words are their T.
func parseBalLine(words []string, links []Link, line string, pos stream.Position) ([]string, []Link, error) {
	line = strings.TrimLeft(line, " \t")
	length, end := index(line, 0)
	if strings.HasPrefix(line, "-1 ") { // giza2bal.pl's length of an empty sentence
		length, end = 0, len("-1")
	}
	n := int(length)
	if n > stream.MaxWords {
		return words, links, tooLong(pos)
	}
	fields := stream.Fields(words, line[end:])
	if end == 0 || len(fields) != 2*n+1 || fields[n] != "#" {
		return words, links, pos.Errorf(
			"expected a length, that many words, #, and that many indexes; check whether the bal file was cut short")
	}
	for t, field := range fields[n+1:] {
		s, end := index(field, 0)
		switch {
		case end < len(field):
			return words, links, pos.Errorf(
				"%.40q is not a word's number; a bal line ends with one number for each word", field)
		case s > stream.MaxWords:
			return words, links, tooLong(pos)
		case s > 0:
			links = append(links, Link{s - 1, int32(t)})
		}
	}
	return fields[:n], links, nil
}
