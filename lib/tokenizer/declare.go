package tokenizer

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/internal/model"
)

// Declarations are what a user says of a language. They overrule what a model learns. The zero value says nothing.
type Declarations struct {
	letters       []letterMark
	hasLetters    bool
	abbreviations map[string]bool
}

// SetLetters declares the marks that are letters wherever they touch one, in place of any that are learnt.
// An empty string says that no mark is.
func (d *Declarations) SetLetters(marks string) error {
	d.letters, d.hasLetters = nil, true
	for _, r := range marks {
		if r == unicode.ReplacementChar {
			return fmt.Errorf("%q is not UTF-8", marks)
		}
		c := classify(r)
		isMark := stop <= c && c <= symbol || isApostrophe(r)
		letter := letterMark{mark: r, places: anywhere, isDeclared: true}
		if isMark && !slices.Contains(d.letters, letter) {
			d.letters = append(d.letters, letter)
		}
	}
	if len(d.letters) > mostLetters {
		return fmt.Errorf("%d marks are over the limit of %d", len(d.letters), mostLetters)
	}
	return nil
}

// ReadAbbreviations adds a list of words whose period is part of them, and ends no sentence.
//
// Each line has one, with or without its last period. One in lower case stands for any case. A minus sign before a word
// says that it is no abbreviation, and a line that starts with # is a comment.
func (d *Declarations) ReadAbbreviations(lines Lines) error {
	if d.abbreviations == nil {
		d.abbreviations = map[string]bool{}
	}
	for {
		line, err := lines.Line()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		entry := trimSpace(string(line))
		if strings.HasPrefix(entry, "#") {
			continue
		}
		entry, isDenied := strings.CutPrefix(entry, "-")
		// The parts of "z. B." are abbreviations each.
		parts := strings.FieldsFunc(entry, IsSpace)
		for i, part := range parts {
			word, hasPeriod := strings.CutSuffix(part, ".")
			if !isAbbreviable(word) || !hasPeriod && i < len(parts)-1 {
				return lines.Position().Errorf("%.40q is no abbreviation; give one to a line, such as Prof. or e.g.", entry)
			}
			d.abbreviations[spelling.Normal(word)] = !isDenied
		}
	}
}

// isAbbreviable reports whether a period after this word could be its own.
func isAbbreviable(word string) bool {
	var s Splitter
	s.scan(word)
	isEdge := func(p *piece) bool { return p.class.isWordlike() || p.class == character || isApostrophe(p.first) }
	return len(s.pieces) > 0 && len(s.pieces) <= longestDeclared && isEdge(s.at(0)) && isEdge(s.at(len(s.pieces)-1))
}

// With returns a model that also follows the declarations. A nil Model stands for the rules, as in NewSplitter.
func (m *Model) With(d Declarations) *Model {
	declared := Model{edition: model.Version}
	if m != nil {
		declared = *m
	}
	declared.version = 0
	w := &declared.writing
	if d.hasLetters {
		w.letters = d.letters
		w.cutsApostrophes = w.cutsApostrophes && w.letterLike('\'') == nil
	}
	earlier := w.declared
	w.declared = map[string]bool{}
	maps.Copy(w.declared, earlier)
	maps.Copy(w.declared, d.abbreviations)
	return &declared
}

// longestDeclared is the most pieces in a declared abbreviation. "U.S.S.R" has seven.
const longestDeclared = 15

// applyDeclared has the last word on the periods in a chunk that follow a declared word.
func (s *Splitter) applyDeclared(from, to int) {
	for period := from + 1; period < to; period++ {
		next := s.at(period + 1)
		if s.pieces[period].first != '.' || next.first == '.' && !next.spaced {
			continue
		}
		start, isAbbreviation := s.declaredBefore(from, period)
		switch {
		case start < 0, s.pieces[period].isSettled:
		case !isAbbreviation:
			if next.spaced {
				s.pieces[period].joined, s.pieces[period].isSettled = false, true
			}
		case next.class == none:
			s.settle(start, period) // the period is the sentence's, as after any abbreviation
		default:
			s.settle(start, period+1)
			s.pieces[period].endsDeclared = true
		}
	}
}

// declaredBefore returns the start of the longest declared word that ends at a period, or -1.
func (s *Splitter) declaredBefore(from, period int) (start int, isAbbreviation bool) {
	for start = max(from, period-longestDeclared); start < period; start++ {
		before := s.at(start - 1).class
		if start > from && (before.isWordlike() || s.pieces[start].joined && before != dash) {
			continue // the tail of a longer word
		}
		word := s.span(start, period)
		for _, key := range [...]string{spelling.Normal(word), spelling.Lower(word)} {
			if isAbbreviation, found := s.writing.declared[key]; found {
				return start, isAbbreviation
			}
		}
	}
	return -1, false
}
