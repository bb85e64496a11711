package align

import (
	"bytes"
	"strconv"

	"treegraft/lib/stream"
)

// parseLinks appends the links of a Pharaoh line, less base, and the possible ones again to possible if that is set.
func (p *Pair) parseLinks(dst []Link, possible *[]Link, line []byte, base int32, pos stream.Position) ([]Link, error) {
	for i := 0; i < len(line); {
		if line[i] == ' ' || line[i] == '\t' {
			i++
			continue
		}
		start := i
		var l Link
		if l.S, i = index(line, i); i == start || i == len(line) {
			return dst, linkError(line, start, pos)
		}
		mark, second := line[i], i+1
		if l.T, i = index(line, second); i == second || mark != '-' && mark != '?' && mark != 'p' {
			return dst, linkError(line, start, pos)
		}
		var weight float64
		weighted := i < len(line) && line[i] != ' ' && line[i] != '\t'
		if weighted {
			rest := token(line[i:])
			var err error
			if weight, err = strconv.ParseFloat(string(rest[1:]), 64); rest[0] != ':' || err != nil {
				return dst, linkError(line, start, pos)
			}
			i += len(rest)
		}
		l = Link{l.S - base, l.T - base}
		if l.S < 0 || l.T < 0 {
			return dst, pos.Errorf("link %s has an index of 0; leave out --one-based", line[start:i])
		}
		if l.S >= stream.MaxWords || l.T >= stream.MaxWords {
			return dst, pos.Errorf("link %.40s is past the limit of 10,000 words; check that this is a file of word links", line[start:i])
		}
		if weighted {
			p.Weights = append(p.Weights, Weighted{l, float32(weight)})
		}
		if dst = append(dst, l); mark != '-' && possible != nil {
			*possible = append(*possible, l)
		}
	}
	return dst, nil
}

// index reads digits from i on. A long run of them gives some number over the limit.
func index[T string | []byte](line T, i int) (n int32, end int) {
	for ; i < len(line) && line[i]-'0' < 10; i++ {
		n = min(n*10+int32(line[i]-'0'), 1<<27)
	}
	return n, i
}

func token(b []byte) []byte {
	if end := bytes.IndexAny(b, " \t"); end >= 0 {
		return b[:end]
	}
	return b
}

func linkError(line []byte, at int, pos stream.Position) error {
	switch {
	case bytes.Count(line, []byte{'\t'}) >= 5, bytes.HasPrefix(line, []byte("# ")):
		return pos.Fatalf("this seems to be CoNLL, where word links are expected; check the order of the files")
	case bytes.Contains(line, []byte("|||")):
		return pos.Fatalf("this seems to be a source ||| target corpus, where word links are expected; symalign align makes links from it")
	}
	return pos.Errorf("%.40q is not a link such as 0-1; give Pharaoh links, pair lines, A3 or bal", token(line[at:]))
}

// tabsMatter reports whether a file is pair lines. A tab after every one of its first lines is only untidy.
func tabsMatter(in *stream.Reader) bool {
	trailing := 0
	for i := 0; i < 64 && trailing < 8; i++ {
		line, err := in.Peek(i)
		if err != nil {
			break
		}
		forward, rest, tab := bytes.Cut(line, []byte{'\t'})
		switch {
		case !stream.Blank(rest), tab && stream.Blank(forward) && trailing == 0:
			return true
		case !tab && trailing == 0:
			return false
		case tab && !stream.Blank(forward):
			trailing++
		}
	}
	return trailing < 2
}

func (f *file) readLine(p *Pair) error {
	line, err := f.in.Line()
	if err != nil {
		return err
	}
	p.Position = f.in.Position()
	forward, rest, _ := bytes.Cut(line, []byte{'\t'})
	if f.format == pharaoh {
		if f.blankSoFar && !stream.Blank(rest) {
			f.format = pairLines
		} else {
			f.blankSoFar = f.blankSoFar && stream.Blank(line)
			if p.Forward, err = p.parseLinks(p.Forward, &p.Possible, line, f.base, p.Position); err == nil && !stream.Blank(rest) {
				return p.Position.Errorf("a tab among the links, in a file that did not start as pair lines; separate links with spaces")
			}
			return err
		}
	}
	reverse, words, _ := bytes.Cut(rest, []byte{'\t'})
	source, target, four := bytes.Cut(words, []byte{'\t'})
	if bytes.IndexByte(bytes.TrimRight(target, " \t"), '\t') >= 0 || !four && !stream.Blank(words) {
		if bytes.Count(line, []byte{'\t'}) >= 5 {
			return linkError(line, 0, p.Position)
		}
		return p.Position.Errorf("a pair line has 2 columns, or 4 with the words; separate columns with tabs and links with spaces")
	}
	if p.Forward, err = p.parseLinks(p.Forward, &p.Possible, forward, f.base, p.Position); err != nil {
		return err
	}
	if p.Reverse, err = p.parseLinks(p.Reverse, nil, reverse, f.base, p.Position); err != nil || !four {
		return err
	}
	text := string(words)
	p.Source, p.Target = stream.Fields(p.Source, text[:len(source)]), stream.Fields(p.Target, text[len(source):])
	if !p.HasWords() {
		return nil
	}
	return p.checkRange(len(p.Source), len(p.Target))
}
