package align

import (
	"bytes"
	"math"
	"regexp"
	"strconv"

	"treegraft/lib/stream"
)

var (
	tab       = []byte{'\t'}
	separator = []byte("|||")
)

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

// readLine reads a line of Pharaoh links or a pair line.
func (f *file) readLine(p *Pair) error {
	line, err := f.in.Line()
	if err != nil {
		return err
	}
	p.Position = f.in.Position()
	f.lastWasBlank = stream.Blank(line)
	_, afterTab, _ := bytes.Cut(line, tab)
	hasColumns := !stream.Blank(afterTab)
	if f.blankSoFar && hasColumns {
		f.format = pairLines
	}
	f.blankSoFar = f.blankSoFar && f.lastWasBlank
	if f.format == pairLines {
		return f.parsePairLine(p, line)
	}
	p.Forward, err = f.parseLinks(p, p.Forward, line, true)
	if err != nil {
		return f.parseAfterSentences(p, line, err)
	}
	if hasColumns {
		return p.Position.Errorf(
			"a tab among the links, in a file that did not start as pair lines; separate links with spaces")
	}
	return nil
}

// parseAfterSentences reads "source ||| target ||| links", and like atools ignores the sentences.
// For any other line it returns otherwise.
func (f *file) parseAfterSentences(p *Pair, line []byte, otherwise error) error {
	if bytes.Count(line, separator) < 2 {
		return otherwise
	}
	links := line[bytes.LastIndex(line, separator)+len(separator):]
	if isNumber(links) {
		return otherwise
	}
	p.Possible, p.Weights = p.Possible[:0], p.Weights[:0]
	var err error
	p.Forward, err = f.parseLinks(p, p.Forward[:0], links, true)
	return err
}

// parsePairLine reads FORWARD and REVERSE, and then perhaps the source and target words, with tabs between.
func (f *file) parsePairLine(p *Pair, line []byte) (err error) {
	forward, rest, _ := bytes.Cut(line, tab)
	reverse, words, _ := bytes.Cut(rest, tab)
	source, target, hasFour := bytes.Cut(words, tab)
	hasThree := !hasFour && !stream.Blank(words)
	hasMore := bytes.Contains(bytes.TrimRight(target, " \t"), tab)
	if hasThree || hasMore {
		if looksLikeCoNLL(line) {
			return linkError(line, 0, p.Position)
		}
		return p.Position.Errorf(
			"a pair line has 2 columns, or 4 with the words; separate columns with tabs and links with spaces")
	}
	p.Forward, err = f.parseLinks(p, p.Forward, forward, true)
	if err != nil {
		return err
	}
	forwardWeights := len(p.Weights)
	p.Reverse, err = f.parseLinks(p, p.Reverse, reverse, false)
	if err != nil {
		return err
	}
	if f.reverseTargetFirst {
		Invert(p.Reverse)
		invertWeighted(p.Weights[forwardWeights:])
	}
	if !hasFour {
		return nil
	}
	text := string(words) // one allocation, which all the words share
	p.Source = stream.Fields(p.Source, text[:len(source)])
	p.Target = stream.Fields(p.Target, text[len(source):])
	if !p.HasWords() {
		return nil
	}
	return p.checkRange(len(p.Source), len(p.Target))
}

// parseLinks appends the links in text to dst, and their weights to p. If they are forward, p gets the possible ones.
func (f *file) parseLinks(p *Pair, dst []Link, text []byte, forward bool) ([]Link, error) {
	for start := 0; start < len(text); {
		if isSpace(text[start]) {
			start++
			continue
		}
		s, markAt := index(text, start)
		if markAt == start || markAt == len(text) {
			return dst, linkError(text, start, p.Position)
		}
		t, end := index(text, markAt+1)
		mark := text[markAt]
		possible := mark == '?' || mark == 'p'
		if end == markAt+1 || mark != '-' && !possible {
			return dst, linkError(text, start, p.Position)
		}
		l := Link{s - f.base, t - f.base}
		if end < len(text) && !isSpace(text[end]) {
			suffix := token(text[end:])
			weight, ok := parseWeight(suffix)
			if !ok {
				return dst, linkError(text, start, p.Position)
			}
			p.Weights = append(p.Weights, Weighted{l, weight})
			end += len(suffix)
		}
		if min(l.S, l.T) < 0 {
			return dst, p.Position.Errorf("link %s has an index of 0; leave out --one-based", text[start:end])
		}
		if max(l.S, l.T) >= stream.MaxWords {
			return dst, p.Position.Errorf(
				"link %.40s is past the limit of 10,000 words; check that this is a file of word links",
				text[start:end])
		}
		dst = append(dst, l)
		if possible && forward {
			p.Possible = append(p.Possible, l)
		}
		start = end
	}
	return dst, nil
}

// parseWeight reads ":0.93". So that sums of weights stay numbers, it takes NaN for 0 and bounds the infinities.
func parseWeight(suffix []byte) (weight float32, ok bool) {
	x, err := strconv.ParseFloat(string(suffix[1:]), 64)
	if math.IsNaN(x) {
		x = 0
	}
	const bound = 1e30
	return float32(min(max(x, -bound), bound)), suffix[0] == ':' && err == nil
}

// index reads digits from i on. A long run of them gives some number over every limit.
func index[T string | []byte](line T, i int) (n int32, end int) {
	const tooLarge = 1 << 27 // and yet ten times this fits in n
	for ; i < len(line) && line[i]-'0' < 10; i++ {
		n = min(n*10+int32(line[i]-'0'), tooLarge)
	}
	return n, i
}

// token returns b up to its first space.
func token(b []byte) []byte {
	end := bytes.IndexAny(b, " \t")
	if end < 0 {
		return b
	}
	return b[:end]
}

func isNumber(b []byte) bool {
	_, err := strconv.ParseFloat(string(bytes.TrimSpace(b)), 64)
	return err == nil
}

func looksLikeCoNLL(line []byte) bool {
	const fewestColumns = 6
	return bytes.Count(line, tab) >= fewestColumns-1 || bytes.HasPrefix(line, []byte("# "))
}

// looksLikeNAACL recognises a pair's number and two words' numbers, and perhaps S or P and a confidence.
func looksLikeNAACL(line []byte) bool {
	matched, _ := regexp.Match(`^\s*\d+\s+\d+\s+\d+(\s+[SP])?(\s+[\d.]+)?\s*$`, line) // the pattern is valid
	return matched
}

// linkError explains why the token at this index of a line is no link.
func linkError(line []byte, at int, pos stream.Position) error {
	last := bytes.LastIndex(line, separator)
	switch {
	case looksLikeCoNLL(line):
		return pos.Fatalf("this seems to be CoNLL, where word links are expected; check the order of the files")
	case last >= 0 && isNumber(line[last+len(separator):]):
		return pos.Fatalf("these seem to be links with a score column, as fast_align -s writes them; " +
			"remove it with sed 's/ *|||[^|]*$//'")
	case last >= 0:
		return pos.Fatalf("this seems to be a source ||| target corpus, where word links are expected; " +
			"symalign align makes links from it")
	case len(line) < 80 && looksLikeNAACL(line):
		return pos.Fatalf("these seem to be NAACL links, one to a line; write each pair's links on one line, " +
			"as 1-1 2?2, and give --one-based")
	}
	return pos.Errorf("%.40q is not a link such as 0-1; give Pharaoh links, pair lines, A3 or bal", token(line[at:]))
}

// tabsMatter reports whether a file is pair lines. A tab after every one of its first lines is only untidy.
func tabsMatter(in *stream.Reader) bool {
	const mostLines, enoughTrailing = 64, 8
	trailing := 0 // lines with links and then only a tab
	for i := 0; i < mostLines && trailing < enoughTrailing; i++ {
		line, err := in.Peek(i)
		if err != nil {
			break
		}
		forward, rest, hasTab := bytes.Cut(line, tab)
		switch {
		case !stream.Blank(rest):
			return true
		case hasTab && !stream.Blank(forward):
			trailing++
		case trailing == 0:
			return hasTab // a tab alone is a pair with no links
		}
	}
	return trailing < 2
}
