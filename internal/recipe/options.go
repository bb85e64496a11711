// Package recipe is what induce does: it turns the user's inputs into a list of steps, and has package run do them.
//
// Every step is a pipe of the filters, so a user can do by hand whatever induce does. The list is made in two parts.
// The first checks the inputs, copies them, and states some facts about them. The rest is planned from those facts.
// docs/induce.md gives the recipe in words, and docs/benchmarks.md what each part of it is worth.
package recipe

import (
	"errors"
	"regexp"
	"slices"
)

var languageCode = regexp.MustCompile(`^[\w-]*$`)

// Options are induce's flags. docs/induce.md says what each means.
type Options struct {
	Out string

	Source, Target string
	// FurtherSources are other translations of Target. Treebank, SourceModel and the ready links belong to Source alone.
	FurtherSources []string
	// Columns, Languages and Header describe Bitext, as they were typed.
	Bitext, Columns, Languages, Header string
	Treebank, SourceModel              string
	// Documents says that Source and Target are running text, and Lines that it has a sentence to a line.
	Documents, Lines bool
	SourceLanguage   string

	// Encoder is where the teacher's encoder is now, if it has moved.
	Teacher, Encoder string
	Text             string

	Gold          []string
	Words, Tagged string
	// Tokenize is auto, yes or no.
	Tokenize string
	// Letters is nil if they are to be learnt, and "" if there are none.
	Letters       *string
	Abbreviations string

	// LinkFlags describe the ready links in Forward and Reverse.
	Forward, Reverse string
	LinkFlags        []string

	Force      bool
	Jobs       int // 0 for all the cores
	Seed       uint64
	Encoding   string
	SkipErrors bool
	Quiet      bool
}

// secondRound reports whether the run only teaches corrections to a finished one.
func (o *Options) secondRound() bool {
	return o.Source == "" && o.Target == "" && o.Bitext == "" && len(o.Gold) > 0
}

func (o *Options) hasSource() bool { return o.Source != "" || o.Bitext != "" }

func (o *Options) sources() []string { return append([]string{o.Source}, o.FurtherSources...) }

func repeats(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
}

func (o *Options) passesBytes() bool { return o.Encoding == "bytes" }

// Validate refuses flags that ask for no run at all.
func (o *Options) Validate() error {
	hasText := o.Bitext != "" || o.Target != "" && (o.Source != "" || o.Teacher != "")
	needsFullRun := o.Words != "" || o.Tagged != "" || o.Treebank != "" || o.SourceModel != "" || o.Forward != "" ||
		o.SourceLanguage != "" || o.Text != ""
	switch {
	case o.Out == "":
		return errors.New("give --out")
	case !hasText && !o.secondRound():
		return errors.New("give --source and --target, or --bitext, or --teacher and --target")
	case !o.hasSource() && o.Forward != "" && !o.secondRound():
		return errors.New("ready links need a --source")
	case o.Bitext != "" && (o.Source != "" || o.Target != ""):
		return errors.New("--bitext holds both sides; leave out --source and --target")
	case len(o.FurtherSources) > 0 && slices.Contains(o.sources(), ""):
		return errors.New("one --source has an empty name")
	case repeats(o.sources()):
		return errors.New("the same --source is given twice")
	case o.Reverse != "" && o.Forward == "":
		return errors.New("--reverse needs --forward")
	case o.Documents && (o.Source == "" || o.Forward != ""):
		return errors.New("--documents takes --source and --target, and no ready links")
	case o.Lines && !o.Documents:
		return errors.New("--lines describes --documents; without those, the two sides are line for line anyway")
	case !languageCode.MatchString(o.SourceLanguage):
		return errors.New("--source-language takes a code, such as en")
	case o.secondRound() && needsFullRun:
		return errors.New("a second round takes only --gold; for more, give --source and --target again")
	}
	return nil
}
