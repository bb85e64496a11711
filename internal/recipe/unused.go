package recipe

import (
	"fmt"
	"io"

	"treegraft/internal/base/shell"
	"treegraft/internal/syntax/corrections"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// warnOfUnusedCorrections names the kept sets that have sentences which this run was not given.
//
// A run learns only from what it is given, so that a speaker can take a sentence back. But it is easy to give only
// the newest file, and to think that the parser still knows the rest.
func (in *Induction) warnOfUnusedCorrections() {
	var given corrections.Set
	if path := in.goldCopy(); path != "" {
		readLeniently(path, func(s *conll.Sentence) { given.Add(s) })
	}
	// The newest set comes first, since it may hold the older ones' sentences in a better form.
	kept := in.folder.Corrections()
	for i := len(kept) - 1; i >= 0; i-- {
		unused := 0
		readLeniently(kept[i], func(s *conll.Sentence) {
			if !given.Has(s) {
				given.Add(s)
				unused++
			}
		})
		if unused > 0 {
			in.console.Warn(fmt.Errorf("%d sentences that were corrected earlier are left out of this run; "+
				"to learn from them too, add --gold %s", unused, shell.Path(kept[i])))
		}
	}
}

// readLeniently passes over whatever it cannot read. The file was checked when it was given, with that run's flags.
func readLeniently(name string, use func(*conll.Sentence)) {
	in, err := stream.Open(stream.Encoding{}, name)
	if err != nil {
		return
	}
	defer in.Close()
	sentences := conll.NewReader(in)
	var s conll.Sentence
	for {
		err := sentences.Read(&s)
		if err == io.EOF || err != nil && !stream.Skippable(err) {
			return
		}
		if err == nil && !s.Empty() {
			use(&s)
		}
	}
}
