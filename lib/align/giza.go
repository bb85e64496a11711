package align

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"sync"

	"treegraft/lib/stream"
)

// An A3 record is three lines: a header, the target's words, and each source word with the numbers of its target
// words, counted from 1.
//
//	# Sentence pair (7) source length 2 target length 3 alignment score : 0.01
//	la casa blanca
//	NULL ({ 1 }) white ({ 3 }) house ({ 2 })
const a3Header = "# Sentence pair ("

// maxGap bounds a run of blank lines, and the run of dropped pairs that one A3 header may claim.
const maxGap = 1_000_000

// nextRecord returns the next line that is not blank.
func (f *file) nextRecord() ([]byte, error) {
	for range maxGap {
		line, err := f.in.Line()
		if err != nil || !stream.Blank(line) {
			return line, err
		}
	}
	return nil, f.in.Position().Fatalf(
		"the blank lines are over the limit of 1,000,000; check that this is the right file")
}

// twoLines returns the rest of a three-line record, and uses up both lines even if one is bad.
func (f *file) twoLines() (first, second string, err error) {
	line, firstErr := f.in.Line()
	if endsReading(firstErr) || isLong(firstErr) {
		return "", "", fatal(firstErr)
	}
	first = string(line)
	line, err = f.in.Line()
	if err == io.EOF {
		return "", "", f.in.Position().Fatalf("the file ends in the middle of a pair; check whether it was cut short")
	}
	return first, string(line), cmp.Or(err, firstErr)
}

// readHeader finds the number of the next A3 pair; it is 0 at the end of the file.
func (f *file) readHeader() error {
	f.number = 0
	line, err := f.nextRecord()
	if err == io.EOF {
		return nil
	}
	if err != nil {
		return fatal(err)
	}
	n, end := index(line, len(a3Header))
	if !bytes.HasPrefix(line, []byte(a3Header)) || n == 0 || end == len(line) || line[end] != ')' {
		return f.in.Position().Fatalf(
			"expected a line that starts %q with a number; an A3 file has three lines to a pair", a3Header)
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

// nullWord is the index of the NULL that starts the source's line, and takes the target words that have no link.
const nullWord = -1

// parseA3 reads the lines that gatherA3 took, if there are any.
func (p *Pair) parseA3() (err error) {
	if !p.raw.isA3 {
		return nil
	}
	p.Target = stream.Fields(p.Target, p.raw.target)
	if p.parseTidySource(p.raw.source) {
		return nil
	}
	scratch := a3Tokens.Get().(*[]string)
	defer a3Tokens.Put(scratch)
	*scratch = stream.Fields((*scratch)[:0], p.raw.source)
	tokens := *scratch
	if len(tokens) == 0 || tokens[0] != "NULL" {
		return p.sourceLine().Fatalf(
			"expected a line that starts with NULL ({ }); an A3 file has three lines to a pair")
	}
	for s := int32(nullWord); len(tokens) > 0 && err == nil; s++ {
		tokens, err = p.parseA3Word(s, tokens)
	}
	return err
}

// parseTidySource reads a source line that is sound and spaced exactly as GIZA writes it, with one space after each
// token. That is faster than splitting it first. For any other line it returns false, and leaves p as it was.
func (p *Pair) parseTidySource(line string) bool {
	const open, shut = " ({ ", "}) "
	if !strings.HasPrefix(line, "NULL"+open) || strings.Contains(line, "\t") {
		return false
	}
	words, links := p.Source, p.Forward
	targets := int32(min(len(p.Target), stream.MaxWords))
	for s := int32(nullWord); line != ""; s++ {
		length := strings.IndexByte(line, ' ')
		if length <= 0 || !strings.HasPrefix(line[length:], open) {
			return false
		}
		if s != nullWord {
			words = append(words, line[:length])
		}
		line = line[length+len(open):]
		for !strings.HasPrefix(line, shut) {
			t, end := index(line, 0)
			if t == 0 || t > targets || end == len(line) || line[end] != ' ' {
				return false
			}
			if s != nullWord {
				links = append(links, Link{s, t - 1})
			}
			line = line[end+1:]
		}
		line = line[len(shut):]
	}
	p.Source, p.Forward = words, links
	return true
}

func (p *Pair) sourceLine() stream.Position {
	return stream.Position{File: p.Position.File, Line: p.Position.Line + 2}
}

// parseA3Word reads source word s and its list from the start of tokens, and returns the tokens after them.
func (p *Pair) parseA3Word(s int32, tokens []string) (rest []string, err error) {
	word := tokens[0]
	if len(tokens) < 2 || tokens[1] != "({" {
		return nil, p.sourceLine().Errorf("no ({ }) after the word %.40q; check whether the file was cut short", word)
	}
	if s != nullWord {
		p.Source = append(p.Source, word)
	}
	for at := 2; at < len(tokens); at++ {
		if tokens[at] == "})" {
			return tokens[at+1:], nil
		}
		t, end := index(tokens[at], 0)
		if end < len(tokens[at]) {
			break
		}
		if t > stream.MaxWords {
			return nil, tooLong(p.sourceLine())
		}
		if t == 0 || int(t) > len(p.Target) {
			return nil, p.sourceLine().Errorf(
				"pair %d: %.40q is linked to word %d of a sentence with %d; check the line above",
				p.Number, word, t, len(p.Target))
		}
		if s != nullWord {
			p.Forward = append(p.Forward, Link{s, t - 1})
		}
	}
	return nil, p.sourceLine().Errorf(
		"the ({ }) after %.40q is not a closed list of numbers; check whether the file was cut short", word)
}

func tooLong(pos stream.Position) error {
	return pos.Errorf("a sentence or link is over the limit of 10,000 words; split the pair, or use --on-error skip")
}
