package conll

import (
	"cmp"
	"math/bits"
	"strings"
	"sync"

	"treegraft/lib/stream"
)

// CoNLL has ten columns. Files without the last two, or the last four, are common too.
const (
	allColumns    = 10
	treeColumns   = 8 // up to DEPREL
	fewestColumns = 6 // up to FEATS
	headColumn    = 6 // counted from 0
)

func validWidth(columns int) bool {
	return columns == allColumns || columns == treeColumns || columns == fewestColumns
}

var spareWords = sync.Pool{New: func() any { return new([]Word) }}

// Release gives up the words of s, which must no longer be in use, so that the
// next Parse on this core can write to memory that is still in its cache.
func (s *Sentence) Release() {
	if s.raw != nil && s.raw.lent != nil {
		*s.raw.lent = s.Words
		spareWords.Put(s.raw.lent)
		s.raw.lent = nil
	}
	s.Words = nil
}

// Parse finishes the reading that Gather began, if that is still to do.
func (s *Sentence) Parse() error {
	r := s.raw
	if r == nil || len(r.ends) == 0 {
		return nil
	}
	text, ends := string(r.text), r.ends
	if s.Words == nil {
		r.lent = spareWords.Get().(*[]Word)
		s.Words = *r.lent
	}
	if r.ends = ends[:0]; r.isText {
		return s.setText(&r.columns, text)
	}
	s.Words, s.Extras, s.Columns = s.Words[:0], s.Extras[:0], 0
	var cols [10]string
	start := 0
	for i, end := range ends {
		line := text[start:end]
		start = end
		if line == "" || line[0] == '#' {
			s.Extras = append(s.Extras, Extra{len(s.Words), line})
			continue
		}
		pos := stream.Position{File: s.Position.File, Line: s.Position.Line + i}
		n, tidy := splitTabs(&cols, line)
		if !tidy {
			n = r.splitUntidy(&cols, line)
		}
		if n != 10 && n != 8 && n != 6 {
			return columnError(pos, line, n, len(s.Words) == 0)
		}
		if id, ok := number(cols[0]); !ok && spanID(line) && !seemsLinks(line) {
			s.Extras = append(s.Extras, Extra{len(s.Words), strings.Join(cols[:n], "\t")})
			continue
		} else if !ok {
			return idError(pos, line, cols[0])
		} else if id != len(s.Words)+1 {
			return pos.Errorf("ID %s where %d was expected; number each sentence's words from 1, without gaps", cols[0], len(s.Words)+1)
		}
		if s.Columns != n && s.Columns != 0 {
			return pos.Errorf("%d columns where the sentence's other lines have %d; check whether the file was cut short", n, s.Columns)
		}
		s.Columns = n
		if len(s.Words) == cap(s.Words) {
			s.Words = append(s.Words, Word{})
		} else {
			s.Words = s.Words[:len(s.Words)+1]
		}
		if !s.Words[len(s.Words)-1].set(&cols, n) && !r.ignoreHeads {
			return pos.Errorf("HEAD %.20q is not a word's ID; write 0 for the root and _ for an unknown head", cols[6])
		}
	}
	if len(s.Words) == 0 {
		return s.Position.Errorf("a range or empty node with no words; check whether the file was cut short")
	}
	if r.ignoreHeads {
		return nil
	}
	return r.checkTree(s)
}

func (s *Sentence) setText(scratch *[]string, line string) error {
	if *scratch = stream.Fields((*scratch)[:0], line); len(*scratch) > stream.MaxWords {
		return tooManyWords(s.Position)
	}
	s.SetForms(*scratch)
	return nil
}

// set fills w from n columns and reports whether the head was readable.
func (w *Word) set(cols *[10]string, n int) bool {
	for i := n; i < len(cols); i++ {
		cols[i] = None
	}
	w.Form, w.Lemma, w.CPOS, w.POS, w.Feats = cols[1], cols[2], unpadded(cols[3]), unpadded(cols[4]), cols[5]
	w.Label, w.Deps, w.Misc = unpadded(cols[7]), cols[8], cols[9]
	w.Head, w.Spelling = Unknown, AsFrag
	switch head, ok := number(cols[6]); {
	case n == 6, ok && head == 0 && w.Label == Frag:
		w.Label = Frag
	case ok:
		w.Head = head
	case cols[6] == None:
		w.Spelling = AsUnderscore
	case cols[6] == "-1":
		w.Spelling = AsMinusOne
	default:
		return false
	}
	return true
}

// unpadded drops spaces around a tag or label, which would silently make it another.
func unpadded(column string) string {
	if column[0] != ' ' && column[len(column)-1] != ' ' {
		return column
	}
	return cmp.Or(strings.Trim(column, " "), None)
}

// splitTabs splits a line of ten non-empty columns, eight bytes at a step.
// Any other line is not tidy.
func splitTabs(cols *[10]string, line string) (n int, tidy bool) {
	const ones, low = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	if len(line) < 8 {
		return 0, false
	}
	start := 0
	for at := 0; at < len(line); at += 8 {
		from := min(at, len(line)-8)
		b := line[from : from+8]
		x := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		x ^= '\t' * ones
		for tabs := ^(x&low + low | x | low) >> (uint(at-from) * 8); tabs != 0; tabs &= tabs - 1 {
			end := at + bits.TrailingZeros64(tabs)/8
			if n == 9 || end == start {
				return 0, false
			}
			cols[n], start = line[start:end], end+1
			n++
		}
	}
	cols[n] = line[start:]
	return n + 1, n == 9 && start < len(line) && line[len(line)-1] != ' '
}

// splitUntidy allows spaces for tabs, empty columns and trailing white space.
func (r *raw) splitUntidy(cols *[10]string, line string) int {
	f := r.columns[:0]
	if strings.Contains(line, "\t") {
		for col := range strings.SplitSeq(line, "\t") {
			f = append(f, col)
		}
	} else {
		f = stream.Fields(f, line)
	}
	for n := len(f); n > 6 && n != 8 && n != 10 && strings.Trim(f[n-1], " ") == ""; n-- {
		f = f[:n-1]
	}
	f[len(f)-1] = strings.TrimRight(f[len(f)-1], " ")
	for i := range copy(cols[:], f) {
		if cols[i] == "" {
			cols[i] = None
		}
	}
	r.columns = f
	return len(f)
}

func number(s string) (n int, ok bool) {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return 0, false
		}
		n = n*10 + int(s[i]-'0')
	}
	return n, len(s) > 0 && len(s) < 10
}

// checkTree refuses heads out of range, and cycles.
func (r *raw) checkTree(s *Sentence) error {
	r.heads = s.Heads(r.heads)
	heads := r.heads
	for id, head := range heads {
		if head >= len(heads) {
			return s.WordPosition(id).Errorf("HEAD %d is out of range in a sentence of %d words; correct it, or check whether the file was cut short", head, len(s.Words))
		}
	}
	// Each walk upward overwrites the heads that it passes with its own mark, so no word is passed twice.
	for id := 1; id < len(heads); id++ {
		mark, w := Unknown-id, id
		for heads[w] > 0 {
			heads[w], w = mark, heads[w]
		}
		if heads[w] == mark {
			return s.WordPosition(w).Errorf("word %d is in a cycle of heads; correct its HEAD, or write _ if that is unknown", w)
		}
	}
	return nil
}
