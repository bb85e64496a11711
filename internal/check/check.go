// Package check reads all the inputs of a projection before anything is trained, and says what is wrong with them.
//
// There are two kinds of fault. One is in a single record, such as a broken line or a link past the end of its
// sentence. The readers find those, and name the user's file and line. The other is in files that are well-formed but
// cannot give a parser, such as two sides that are swapped. Those are judged at the end, from counts (judge.go).
//
// An input may be a pipe, which can be read only once. So the check can leave a clean copy of each for later steps.
package check

import (
	"cmp"
	"os"
	"path/filepath"

	"treegraft/internal/base/files"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// Inputs names the files to check. All are optional, except Source and Target or else Bitext.
type Inputs struct {
	Source, Target string     // text or CoNLL, in step
	Bitext         cli.Bitext // both in one file
	// Treebank has trees of the source language, Gold has some of the target language, and Tagged has its tags.
	Treebank, Tagged   string
	Gold               []string
	Words              string // a speaker's word list
	Forward, Reverse   string // ready links
	OneBased, Invert   bool   // the links count from 1; they have the target first
	ReverseTargetFirst bool   // only Reverse has the target first
	SurfaceTokens      bool   // the links count a multiword token as one
	// SourceModel is an fnet model for the source language, with which no source trees are needed.
	SourceModel string
	// Teacher is an fnet model for many languages, with which not even a source is needed.
	Teacher string
	Text    string // further raw text in the target language

	// Force turns the judgements into warnings.
	Force bool
	// Out, if set, is the folder for the copies.
	Out string
}

// A run is one check.
type run struct {
	Inputs
	env *cli.Env

	pairs                  *pairs
	treebank, tagged, gold *annotated // nil if not given
	words                  *wordList
	text                   *rawText
	teacher                *teacher
	sourceModel            *sourceModel
}

// Run checks the inputs. It returns facts about them, as lines of a name and a value.
func Run(env *cli.Env, in Inputs) (facts []byte, err error) {
	r := &run{Inputs: in, env: env}
	// All the files are opened before any is read, so that a wrong name is reported at once.
	for _, step := range []func() error{r.makeFolder, r.open, r.read, r.judge} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r.facts(), nil
}

func (r *run) makeFolder() error {
	if r.Out == "" {
		return nil
	}
	if err := os.MkdirAll(r.Out, 0o777); err != nil {
		return whole(r.Out).Fatalf("cannot make the folder: %w", files.Cause(err))
	}
	return nil
}

func (r *run) open() error {
	var errs [8]error
	r.pairs, errs[0] = r.openPairs()
	r.treebank, errs[1] = r.openAnnotated("treebank", r.Treebank)
	r.tagged, errs[2] = r.openAnnotated("tagged", r.Tagged)
	r.gold, errs[3] = r.openAnnotated("gold", r.Gold...)
	r.words, errs[4] = r.openWords()
	r.text, errs[5] = r.openText()
	r.sourceModel, errs[6] = r.readSourceModel()
	r.teacher, errs[7] = r.readTeacher()
	return cmp.Or(errs[:]...)
}

func (r *run) read() error {
	for _, a := range r.annotatedFiles() {
		read := a.read
		if a == r.gold {
			read = a.readCorrections
		}
		if err := read(r.env); err != nil {
			return err
		}
	}
	if err := r.pairs.read(r.env); err != nil {
		return err
	}
	if err := r.text.read(r.env); err != nil {
		return err
	}
	if r.words == nil {
		return nil
	}
	return r.words.read(r.env, r.knownTags())
}

// annotatedFiles returns those of the treebank, the tagged text and the gold trees that were given.
func (r *run) annotatedFiles() (given []*annotated) {
	for _, a := range []*annotated{r.treebank, r.tagged, r.gold} {
		if a != nil {
			given = append(given, a)
		}
	}
	return given
}

// knownTags returns the tags of all the inputs.
func (r *run) knownTags() []string {
	all := counts{}
	all.addAll(r.pairs.source.tags)
	all.addAll(r.pairs.target.tags)
	all.addAll(r.sourceTags().tags)
	for _, a := range r.annotatedFiles() {
		all.addAll(a.tags)
	}
	return all.commonest(len(all))
}

// A cleanCopy is where an input is written again. Without a folder it is nowhere.
type cleanCopy struct{ out *stream.Writer }

func (c cleanCopy) write(record []byte) error {
	if c.out == nil {
		return nil
	}
	_, err := c.out.Write(record)
	return err
}

// create starts a copy, unless it would replace one of the inputs.
func (r *run) create(name string) (cleanCopy, error) {
	if r.Out == "" {
		return cleanCopy{}, nil
	}
	path := filepath.Join(r.Out, name)
	inputs := []string{
		r.Source, r.Target, r.Bitext.Bitext, r.Treebank, r.Tagged, r.Words, r.Forward, r.Reverse,
		r.SourceModel, r.Teacher, r.Text,
	}
	for _, input := range append(inputs, r.Gold...) {
		if files.Same(input, path) {
			return cleanCopy{}, whole(input).Fatalf("a copy would replace this input; move it, or give another --out")
		}
	}
	out, err := r.env.Create(path, stream.ByName)
	return cleanCopy{out}, err
}

// whole is the position for a fault of a whole file.
func whole(name string) stream.Position { return stream.Position{File: stream.DisplayName(name)} }
