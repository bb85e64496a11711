package cli

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// An Env is one run of a tool. It puts the outputs in place if the command succeeds, and discards them if not.
type Env struct {
	*Flags
	*report

	given           map[string]bool // the flags on the command line, by their long names
	stdinTaken      bool
	sentenceReaders []*conll.Reader
	outputs         outputs
}

func newEnv(name string, f *Flags) *Env { return &Env{Flags: f, report: newReport(name, f.Quiet)} }

// Given reports whether the command line has the flag, named in full as in "--marking".
// It tells a flag that was set to its default from one that was left out.
func (e *Env) Given(flag string) bool { return e.given[flag] }

// Unused is NoEffect for those of the flags that were given, as in
// Unused("with --decoder cle", "--marking").
func (e *Env) Unused(reason string, flags ...string) {
	for _, flag := range flags {
		if e.Given(flag) {
			e.NoEffect(flag, reason)
		}
	}
}

// Rand returns random numbers that depend only on --seed and n, a sentence's number or any other purpose's.
func (e *Env) Rand(n int) *rand.Rand {
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads neighbouring numbers over all 64 bits
	return rand.New(rand.NewPCG(e.Seed, uint64(n)*goldenRatio))
}

// claim refuses a second use of standard input.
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
	r.Format, r.Warn = format, e.Warn
	e.sentenceReaders = append(e.sentenceReaders, r)
	return r, nil
}

// OpenRawText opens files as one stream of running text, which need not be tokenized.
func (e *Env) OpenRawText(names ...string) (*conll.TextReader, error) {
	in, err := e.Open(names...)
	if err != nil {
		return nil, err
	}
	return conll.NewTextReader(in), nil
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

// parts returns the files that name stands for.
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

// Skips reports whether --on-error lets the run go on after err.
func (e *Env) Skips(err error) bool { return e.OnError == "skip" && stream.Skippable(err) }
