package cli

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// An Env is one run of a tool. It puts the outputs in place if the command succeeds, and discards them if not.
type Env struct {
	*Flags
	*report

	stdinTaken bool
	mu         sync.Mutex
	outputs    []*stream.Writer
	aborted    bool
}

func newEnv(name string, f *Flags) *Env { return &Env{Flags: f, report: newReport(name, f.Quiet)} }

// Rand returns random numbers that depend only on --seed and n, a sentence's number or any other purpose's.
func (e *Env) Rand(n int) *rand.Rand {
	return rand.New(rand.NewPCG(e.Seed, uint64(n)*0x9e3779b97f4a7c15))
}

func (e *Env) claim(name string) error {
	if name != "" && name != "-" {
		return nil
	}
	if e.stdinTaken {
		return Usagef("standard input can serve only one input; name a file for the other")
	}
	e.stdinTaken = true
	return nil
}

// Open opens files as one stream; no name means standard input.
func (e *Env) Open(names ...string) (*stream.Reader, error) {
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		if err := e.claim(name); err != nil {
			return nil, err
		}
	}
	in, err := stream.Open(e.Encoding, names...)
	if err == nil {
		e.watch(in)
	}
	return in, err
}

// OpenSentences opens files as one stream of sentences.
func (e *Env) OpenSentences(format conll.Format, names ...string) (*conll.Reader, error) {
	in, err := e.Open(names...)
	if err != nil {
		return nil, err
	}
	r := conll.NewReader(in)
	r.Format = format
	return r, nil
}

// OpenWords is OpenSentences for a step that does not look at heads.
func (e *Env) OpenWords(format conll.Format, names ...string) (*conll.Reader, error) {
	r, err := e.OpenSentences(format, names...)
	if err == nil {
		r.IgnoreHeads = true
	}
	return r, err
}

// OpenLinks opens one direction or both. A name that is no file may list MGIZA's parts, with commas or as a glob.
func (e *Env) OpenLinks(forward, reverse string) (*align.Reader, error) {
	var streams [2][]*stream.Reader
	for i, name := range []string{forward, reverse} {
		if i == 1 && name == "" {
			break
		}
		for _, part := range parts(name) {
			in, err := e.Open(part)
			if err != nil {
				return nil, err
			}
			streams[i] = append(streams[i], in)
		}
	}
	return align.NewReader(streams[0], streams[1]), nil
}

func parts(name string) []string {
	if _, err := os.Stat(name); err == nil {
		return []string{name}
	}
	var all []string
	for part := range strings.SplitSeq(name, ",") {
		if matches, _ := filepath.Glob(part); len(matches) > 0 {
			all = append(all, matches...)
		} else {
			all = append(all, part)
		}
	}
	return all
}

// Create opens an output; "" and "-" mean standard output.
func (e *Env) Create(name string, c stream.Compression) (*stream.Writer, error) {
	// A named pipe may block here for ever, so only a file is made under the lock that a signal needs.
	if info, err := os.Stat(name); err != nil || info.Mode().IsRegular() {
		e.mu.Lock()
		defer e.mu.Unlock()
		if e.aborted {
			return nil, errors.New("interrupted")
		}
		w, err := stream.Create(name, c)
		if err == nil {
			e.outputs = append(e.outputs, w)
		}
		return w, err
	}
	w, err := stream.Create(name, c)
	if err == nil {
		e.mu.Lock()
		e.outputs = append(e.outputs, w)
		e.mu.Unlock()
	}
	return w, err
}

func (e *Env) abort() {
	e.stopProgress()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.aborted = true
	for _, w := range e.outputs {
		w.Abort()
	}
}

func (e *Env) finish(err error) error {
	for _, w := range e.outputs {
		if err == nil {
			err = w.Commit()
		} else {
			_ = w.Flush() // what came before the error still reaches the pipe
		}
	}
	if err != nil {
		e.abort()
		return err
	}
	e.summarize()
	return nil
}

// Skips reports whether --on-error lets the run go on after err.
func (e *Env) Skips(err error) bool { return e.OnError == "skip" && stream.Skippable(err) }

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
