package align

import (
	"bytes"
	"io"
	"strings"
	"sync"

	"treegraft/lib/stream"
)

const a3Header = "# Sentence pair ("

// maxGap bounds the run of dropped pairs that one A3 header may claim.
const maxGap = 1_000_000

// nextRecord returns the next line that is not blank.
func (f *file) nextRecord() ([]byte, error) {
	for range maxGap {
		if line, err := f.in.Line(); err != nil || !stream.Blank(line) {
			return line, err
		}
	}
	return nil, f.in.Position().Fatalf("the blank lines are over the limit of 1,000,000; check that this is the right file")
}

// twoLines returns the rest of a three-line record, and uses up both lines even if one is bad.
func (f *file) twoLines() (first, second string, err error) {
	a, errA := f.in.Line()
	if errA != nil && !stream.Skippable(errA) && errA != io.EOF || isLong(errA) {
		return "", "", fatal(errA)
	}
	first = string(a)
	b, errB := f.in.Line()
	if errB == io.EOF {
		return "", "", f.in.Position().Fatalf("the file ends in the middle of a pair; check whether it was cut short")
	}
	if errB == nil {
		errB = errA
	}
	return first, string(b), errB
}

// readHeader finds the number of the next A3 pair; it is 0 at the end of the file.
func (f *file) readHeader() error {
	line, err := f.nextRecord()
	if f.number = 0; err == io.EOF {
		return nil
	} else if err != nil {
		return fatal(err)
	}
	n, end := index(line, len(a3Header))
	if !bytes.HasPrefix(line, []byte(a3Header)) || n == 0 || end == len(line) || line[end] != ')' {
		return f.in.Position().Fatalf("expected a line that starts %q with a number; an A3 file has three lines to a pair", a3Header)
	}
	f.number = int(n)
	return nil
}

// gatherA3 takes the two lines after a header.
func (f *file) gatherA3(p *Pair) (err error) {
	p.Position = f.in.Position()
	p.raw.target, p.raw.source, err = f.twoLines()
	p.raw.isA3 = true
	return err
}

// Scratch space for parseA3 is shared, since a Pair that kept its own would be several times as large.
var a3Tokens = sync.Pool{New: func() any { return new([]string) }}

// parseA3 reads those lines. The ({ }) line gives Source.
func (p *Pair) parseA3() error {
	if !p.raw.isA3 {
		return nil
	}
	pos := stream.Position{File: p.Position.File, Line: p.Position.Line + 2}
	p.Target = stream.Fields(p.Target, p.raw.target)
	scratch := a3Tokens.Get().(*[]string)
	defer a3Tokens.Put(scratch)
	*scratch = stream.Fields((*scratch)[:0], p.raw.source)
	tokens := *scratch
	if len(tokens) == 0 || tokens[0] != "NULL" {
		return pos.Fatalf("expected a line that starts with NULL ({ }); an A3 file has three lines to a pair")
	}
	for s, at := int32(-1), 0; at < len(tokens); s, at = s+1, at+1 {
		word := tokens[at]
		if at++; at == len(tokens) || tokens[at] != "({" {
			return pos.Errorf("no ({ }) after the word %.40q; check whether the file was cut short", word)
		}
		for at++; at == len(tokens) || tokens[at] != "})"; at++ {
			t, end := index(tokens[min(at, len(tokens)-1)], 0)
			switch {
			case at == len(tokens) || end < len(tokens[at]):
				return pos.Errorf("the ({ }) after %.40q is not a closed list of numbers; check whether the file was cut short", word)
			case t > stream.MaxWords:
				return tooLong(pos)
			case t == 0 || int(t) > len(p.Target):
				return pos.Errorf("pair %d: %.40q is linked to word %d of a sentence with %d; check the line above", p.Number, word, t, len(p.Target))
			case s >= 0:
				p.Forward = append(p.Forward, Link{s, t - 1})
			}
		}
		if s >= 0 {
			p.Source = append(p.Source, word)
		}
	}
	return nil
}

func skipSpace(s string, at int) int {
	for at < len(s) && (s[at] == ' ' || s[at] == '\t') {
		at++
	}
	return at
}

func tooLong(pos stream.Position) error {
	return pos.Errorf("a sentence or link is over the limit of 10,000 words; split the pair, or use --on-error skip")
}

// readBal reads a count, then the target's line and the source's.
func (f *file) readBal(p *Pair) error {
	line, err := f.nextRecord()
	if err != nil {
		return fatal(err)
	}
	if p.Position = f.in.Position(); !isCount(line) {
		return p.Position.Fatalf("expected a count alone on its line; a bal file has three lines to a pair")
	}
	target, source, err := f.twoLines()
	if err != nil {
		return err
	}
	pos := p.Position
	pos.Line++
	if p.Target, p.Forward, err = parseBalLine(p.Target, p.Forward, target, pos); err != nil {
		return err
	}
	pos.Line++
	if p.Source, p.Reverse, err = parseBalLine(p.Source, p.Reverse, source, pos); err != nil {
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

// parseBalLine reads "N, N words, #, N indexes". This line's words are the links' T.
func parseBalLine(words []string, links []Link, line string, pos stream.Position) ([]string, []Link, error) {
	at := skipSpace(line, 0)
	count, end := index(line, at)
	if strings.HasPrefix(line[at:], "-1 ") { // giza2bal.pl's length of an empty sentence
		count, end = 0, at+2
	}
	n := int(count)
	if n > stream.MaxWords {
		return words, links, tooLong(pos)
	}
	f := stream.Fields(words, line[end:])
	if end == at || len(f) != 2*n+1 || f[n] != "#" {
		return words, links, pos.Errorf("expected a length, that many words, #, and that many indexes; check whether the bal file was cut short")
	}
	for t, field := range f[n+1:] {
		s, end := index(field, 0)
		if end < len(field) {
			return words, links, pos.Errorf("%.40q is not a word's number; a bal line ends with one number for each word", field)
		} else if s > stream.MaxWords {
			return words, links, tooLong(pos)
		} else if s > 0 {
			links = append(links, Link{s - 1, int32(t)})
		}
	}
	return f[:n], links, nil
}
