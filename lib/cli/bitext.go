package cli

import (
	"fmt"
	"strconv"
	"strings"

	"treegraft/lib/conll"
)

// Bitext is the flags of a command that takes both languages in one file.
type Bitext struct {
	Bitext    string       `placeholder:"FILE" help:"Both languages in one file: TSV, CSV, 'source ||| target' or TMX."`
	Columns   ColumnPair   `placeholder:"N,M" help:"The bitext's source and target column, from 1 (default: the two that hold sentences)."`
	Languages LanguagePair `placeholder:"SOURCE,TARGET" help:"The bitext's languages, as TMX or a header names them (default: the two that it has)."`
	Header    string       `enum:"auto,yes,no" default:"auto" placeholder:"auto|yes|no" help:"Whether the bitext's first row names its columns (default: auto)."`
}

// Open opens the file that --bitext names, or standard input if it names none.
func (b Bitext) Open(e *Env) (*conll.BitextReader, error) {
	in, err := e.Open(b.Bitext)
	if err != nil {
		return nil, err
	}
	r := conll.NewBitextReader(in)
	r.Columns, r.Languages = b.Columns, b.Languages
	r.Header = map[string]conll.Header{"yes": conll.HasHeader, "no": conll.NoHeader}[b.Header]
	r.Warn = e.Warn
	r.Chosen = func(choice string) { e.Logf("%s", choice) }
	return r, nil
}

// WarnUnused is for a run that reads no bitext. It warns of the flags that describe one.
func (Bitext) WarnUnused(e *Env) {
	e.Unused("without --bitext", "--columns", "--languages", "--header")
}

// ColumnPair is the source and target column of a table, counted from 1.
type ColumnPair [2]int

// UnmarshalText reads N,M.
func (p *ColumnPair) UnmarshalText(text []byte) error {
	first, second, _ := strings.Cut(string(text), ",")
	p[0], _ = strconv.Atoi(first) // what is no number leaves 0
	p[1], _ = strconv.Atoi(second)
	if p[0] < 1 || p[1] < 1 || p[0] == p[1] {
		return fmt.Errorf("%q is not two different columns counted from 1, such as 2,4", text)
	}
	return nil
}

// LanguagePair is the source and target language.
type LanguagePair [2]string

// UnmarshalText reads SOURCE,TARGET.
func (p *LanguagePair) UnmarshalText(text []byte) error {
	p[0], p[1], _ = strings.Cut(string(text), ",")
	if p[0] == "" || p[1] == "" || strings.EqualFold(p[0], p[1]) || strings.Contains(p[1], ",") {
		return fmt.Errorf("%q is not two different languages, such as en,de", text)
	}
	return nil
}
