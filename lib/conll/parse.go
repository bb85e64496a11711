package conll

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"strings"
	"sync"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

const (
	allColumns    = shape.AllColumns
	treeColumns   = shape.TreeColumns
	fewestColumns = shape.FewestColumns
	headColumn    = 6 // counted from 0
)

// spareWords holds the slices that Release has given up.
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
	// This is the sentence's one allocation: every column is a part of this string.
	text := string(r.text)
	ends := r.ends
	r.ends = r.ends[:0]
	if s.Words == nil {
		r.lent = spareWords.Get().(*[]Word)
		s.Words = *r.lent
	}
	if r.isText {
		return s.setText(&r.columns, text)
	}
	if err := s.parseLines(text, ends); err != nil {
		return err
	}
	if len(s.Words) == 0 {
		return s.Position.Errorf("a range or empty node with no words; check whether the file was cut short")
	}
	s.settleTags()
	if err := s.checkRanges(); err != nil || r.ignoreHeads {
		return err
	}
	return r.checkTree(s)
}

// parseLines fills s from the lines of text that end at the given places.
func (s *Sentence) parseLines(text string, ends []int) error {
	s.Words, s.Extras, s.Columns = s.Words[:0], s.Extras[:0], 0
	var cols [allColumns]string
	start := 0
	for i, end := range ends {
		line := text[start:end]
		start = end
		if line == "" || line[0] == '#' {
			s.Extras = append(s.Extras, Extra{len(s.Words), line})
			continue
		}

		pos := stream.Position{File: s.Position.File, Line: s.Position.Line + i + s.joinedLines}
		n := allColumns
		if !splitTidy(&cols, line) {
			n = s.raw.splitUntidy(&cols, line)
		}
		if !shape.ValidWidth(n) {
			if len(s.Words) == 0 && len(s.Extras) > 0 && followsValue(s.Extras[len(s.Extras)-1], line) {
				return pos.Errorf("the line is neither a word nor a comment; " +
					"if it is the rest of the comment before, join the two, and else remove it")
			}
			return columnError(pos, line, n, len(s.Words) == 0)
		}

		id, isWord := shape.Number(cols[0])
		switch next := len(s.Words) + 1; {
		case !isWord && shape.SpanID(line) && !shape.SeemsLinks(line):
			s.Extras = append(s.Extras, Extra{len(s.Words), strings.Join(cols[:n], "\t")})
			continue
		case !isWord:
			return idError(pos, line, cols[0])
		case id != next:
			return pos.Errorf("ID %s where %d was expected; number each sentence's words from 1, without gaps", cols[0], next)
		case s.Columns != n && s.Columns != 0:
			return pos.Errorf("%d columns where the sentence's other lines have %d; check whether the file was cut short",
				n, s.Columns)
		}

		s.Columns = n
		readable := s.addWord().set(&cols, n)
		if !readable && !s.raw.ignoreHeads {
			return pos.Errorf("HEAD %.20q is not a word's ID; write 0 for the root and _ for an unknown head", cols[headColumn])
		}
	}
	return nil
}

// addWord makes room for one more word. It does not clear it, since set overwrites every field.
func (s *Sentence) addWord() *Word {
	if len(s.Words) == cap(s.Words) {
		s.Words = append(s.Words, Word{})
	} else {
		s.Words = s.Words[:len(s.Words)+1]
	}
	return &s.Words[len(s.Words)-1]
}

// setText makes s the words of a line of text.
func (s *Sentence) setText(scratch *[]string, line string) error {
	*scratch = stream.Fields((*scratch)[:0], line)
	if len(*scratch) > stream.MaxWords {
		return tooManyWords(s.Position)
	}
	s.SetForms(*scratch)
	return nil
}

// set fills w from n columns and reports whether the head was readable.
func (w *Word) set(cols *[allColumns]string, n int) bool {
	for i := n; i < len(cols); i++ {
		cols[i] = None
	}
	w.Form, w.Lemma, w.CPOS, w.POS, w.Feats = cols[1], cols[2], unpadded(cols[3]), unpadded(cols[4]), cols[5]
	w.Label, w.Deps, w.Misc = unpadded(cols[7]), cols[8], cols[9]
	w.Head, w.Spelling, w.posRole = Unknown, AsFrag, unsettled
	head, ok := shape.Number(cols[headColumn])
	switch {
	case n == fewestColumns, ok && head == 0 && w.Label == Frag:
		w.Label = Frag
	case ok:
		w.Head = head
	case cols[headColumn] == None:
		w.Spelling = AsUnderscore
	case cols[headColumn] == "-1":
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

// splitTidy splits a line of ten non-empty columns, and reports whether it is one.
// Nearly every line is, and most of the time of reading goes here, so it looks for tabs eight bytes at a step.
func splitTidy(cols *[allColumns]string, line string) (tidy bool) {
	const last = allColumns - 1
	if len(line) < 8 {
		return false
	}
	n, start := 0, 0
	for at := 0; at < len(line); at += 8 {
		// The last step backs up to stay inside the line, and drops the bytes that it has seen before.
		from := min(at, len(line)-8)
		tabs := markTabs(line[from:from+8]) >> (uint(at-from) * 8)
		for ; tabs != 0; tabs &= tabs - 1 {
			end := at + bits.TrailingZeros64(tabs)/8
			if n == last || end == start {
				return false
			}
			cols[n] = line[start:end]
			start = end + 1
			n++
		}
	}
	cols[n] = line[start:]
	return n == last && start < len(line) && line[len(line)-1] != ' '
}

// markTabs returns the eight bytes with only the top bit of each tab set.
func markTabs(eight string) uint64 {
	const eachByte, lowSeven = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	x := binary.LittleEndian.Uint64([]byte(eight)) ^ '\t'*eachByte // zero where the byte is a tab
	// Adding 0x7f to a byte's low seven bits carries into the top bit unless they are all zero.
	nonZero := (x&lowSeven + lowSeven) | x
	return ^(nonZero | lowSeven)
}

// splitUntidy allows spaces for tabs, empty columns and trailing white space. It returns the number of columns.
func (r *raw) splitUntidy(cols *[allColumns]string, line string) int {
	fields := r.columns[:0]
	if strings.Contains(line, "\t") {
		for field := range strings.SplitSeq(line, "\t") {
			fields = append(fields, field)
		}
	} else {
		fields = stream.Fields(fields, line)
	}
	// An empty field at the end comes from a trailing tab, unless it completes the columns.
	for len(fields) > fewestColumns && !shape.ValidWidth(len(fields)) && strings.Trim(fields[len(fields)-1], " ") == "" {
		fields = fields[:len(fields)-1]
	}
	fields[len(fields)-1] = strings.TrimRight(fields[len(fields)-1], " ")
	for i := range min(len(fields), allColumns) {
		cols[i] = cmp.Or(fields[i], None)
	}
	r.columns = fields
	return len(fields)
}

// checkTree refuses heads out of range, and cycles.
func (r *raw) checkTree(s *Sentence) error {
	r.heads = s.Heads(r.heads)
	heads := r.heads
	for id, head := range heads {
		if head >= len(heads) {
			return s.WordPosition(id).Errorf("HEAD %d is out of range in a sentence of %d words; "+
				"correct it, or check whether the file was cut short", head, len(s.Words))
		}
	}
	// Each walk upward overwrites the heads that it passes with its own mark, so no word is passed twice.
	// Marks are below Unknown. A walk that ends on its own mark has gone round in a circle.
	for id := 1; id < len(heads); id++ {
		mark, w := Unknown-id, id
		for heads[w] > 0 {
			head := heads[w]
			heads[w] = mark
			w = head
		}
		if heads[w] == mark {
			return s.WordPosition(w).Errorf("word %d is in a cycle of heads; correct its HEAD, or write _ if that is unknown", w)
		}
	}
	return nil
}
