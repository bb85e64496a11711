// Package check reads all the inputs of a projection once, before anything is trained. It names the file and line of
// any fault, and refuses inputs that are well-formed but cannot give a parser. docs/check.md lists the checks.
package check

import (
	"treegraft/internal/check"
	"treegraft/lib/cli"
)

// Inputs names the files to check. All are optional, except Source and Target or else Bitext.
type Inputs struct {
	Source, Target string     // text or CoNLL, in step
	Bitext         cli.Bitext // both in one file
	// Treebank has trees of the source language, Gold has some of the target language, and Tagged has its tags.
	Treebank, Gold, Tagged string
	Words                  string // a speaker's word list
	Forward, Reverse       string // ready links
	OneBased, Invert       bool   // the links count from 1; they have the target first
	ReverseTargetFirst     bool   // only Reverse has the target first
	SurfaceTokens          bool   // the links count a multiword token as one
	// SourceModel is an fnet model for the source language, with which no source trees are needed.
	SourceModel string

	// Force turns the judgements into warnings.
	Force bool
	// Out, if set, is the folder for clean copies of the inputs.
	Out string
}

// Run checks the inputs. It returns facts about them, as lines of a name and a value.
func Run(env *cli.Env, in Inputs) (facts []byte, err error) {
	return check.Run(env, check.Inputs{
		Source: in.Source, Target: in.Target, Bitext: in.Bitext,
		Treebank: in.Treebank, Gold: []string{in.Gold}, Tagged: in.Tagged, Words: in.Words,
		Forward: in.Forward, Reverse: in.Reverse, OneBased: in.OneBased, Invert: in.Invert,
		ReverseTargetFirst: in.ReverseTargetFirst, SurfaceTokens: in.SurfaceTokens,
		SourceModel: in.SourceModel, Force: in.Force, Out: in.Out,
	})
}
