package cli

import (
	"fmt"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Output is the flags of a command that writes a stream.
type Output struct {
	Output string `short:"o" placeholder:"FILE" help:"Write here instead of standard output; a name ending in .zst or .gz compresses."`
	Zstd   bool   `short:"z" help:"Write zstd."`
}

// Create opens the output that the flags name.
func (o Output) Create(e *Env) (*stream.Writer, error) {
	if o.Zstd {
		return e.Create(o.Output, stream.Zstd)
	}
	return e.Create(o.Output, stream.ByName)
}

// Print writes a report to the output.
func (o Output) Print(e *Env, text []byte) error {
	w, err := o.Create(e)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// Streaming is the flags of a command that maps records to records.
type Streaming struct {
	Output
	Range Range `placeholder:"FROM:TO" help:"Take only these sentences, counted from 1, both ends included; either may be left out."`
}

// Range is a slice of the input. Its zero value is all of it.
type Range struct{ from, to int }

// UnmarshalText reads FROM:TO.
func (r *Range) UnmarshalText(text []byte) error {
	ends := strings.Split(string(text), ":")
	ok := len(ends) == 2
	for i, n := range []*int{&r.from, &r.to} {
		if ok && ends[i] != "" {
			_, err := fmt.Sscanf(ends[i]+"\n", "%d\n", n)
			ok = err == nil && *n > 0
		}
	}
	if !ok || r.to != 0 && r.to < r.from {
		return fmt.Errorf("%q is not FROM:TO with 1 <= FROM <= TO", text)
	}
	return nil
}

// Input is the flag of a command that takes CoNLL or text.
type Input struct {
	InputFormat string `enum:"auto,conll,text" default:"auto" placeholder:"auto|conll|text" help:"What the sentences are, for a first line that misleads (default: auto)."`
}

// Sentences is the format that the flag names.
func (i Input) Sentences() conll.Format {
	return map[string]conll.Format{"auto": conll.Detect, "conll": conll.CoNLL, "text": conll.Text}[i.InputFormat]
}
