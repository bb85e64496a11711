package cli

import (
	"fmt"
	"strconv"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Output is the flags of a command that writes a stream.
type Output struct {
	Output    string `short:"o" output:"" placeholder:"FILE" help:"Write here instead of standard output; a name ending in .zst or .gz compresses."`
	Zstd      bool   `short:"z" help:"Write zstd."`
	NoClobber bool   `help:"Stop if the file of -o exists already."`
}

// Create opens the output that the flags name.
func (o Output) Create(e *Env) (*stream.Writer, error) {
	if o.NoClobber {
		if err := refuseToClobber(o.Output); err != nil {
			return nil, err
		}
	}
	if !o.Zstd {
		return e.Create(o.Output, stream.ByName)
	}
	if strings.HasSuffix(o.Output, ".gz") {
		e.Warn(fmt.Errorf("-z writes zstd, although %s is named as gzip; leave out -z, or end the name in .zst", o.Output))
	}
	return e.Create(o.Output, stream.Zstd)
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

// holds reports whether the nth record is in the range.
func (r Range) holds(n int) bool { return n >= r.from && (r.to == 0 || n <= r.to) }

// UnmarshalText reads FROM:TO.
func (r *Range) UnmarshalText(text []byte) error {
	from, to, hasColon := strings.Cut(string(text), ":")
	var fromOK, toOK bool
	r.from, fromOK = rangeEnd(from)
	r.to, toOK = rangeEnd(to)
	backwards := r.to != 0 && r.to < r.from
	if !hasColon || !fromOK || !toOK || backwards {
		return fmt.Errorf("%q is not FROM:TO with 1 <= FROM <= TO", text)
	}
	return nil
}

// rangeEnd reads one end of a range. One that is left out is 0.
func rangeEnd(text string) (n int, ok bool) {
	if text == "" {
		return 0, true
	}
	n, err := strconv.Atoi(strings.TrimSpace(text)) // some wc commands pad their counts
	return n, err == nil && n > 0
}

// Input is the flag of a command that takes CoNLL or text.
type Input struct {
	InputFormat string `enum:"auto,conll,text" default:"auto" placeholder:"auto|conll|text" help:"What the sentences are, for a first line that misleads (default: auto)."`
}

// Sentences is the format that the flag names.
func (i Input) Sentences() conll.Format {
	return map[string]conll.Format{"auto": conll.Detect, "conll": conll.CoNLL, "text": conll.Text}[i.InputFormat]
}
