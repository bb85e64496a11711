// Projdep carries dependency trees across word alignments.
package main

import (
	"os"
	"regexp"

	"treegraft/internal/tools/projection"
	"treegraft/lib/cli"
	"treegraft/lib/project"
)

type command struct {
	Links   string `arg:"" optional:"" help:"Pair lines, Pharaoh links, bal or A3 (default: standard input)."`
	Source  string `required:"" placeholder:"TREES" help:"The source sentences, parsed."`
	Target  string `placeholder:"SENTENCES" help:"The target sentences, as CoNLL or text. May be left out when the links carry words."`
	Reverse string `placeholder:"FILE" help:"The other direction, when LINKS is one direction."`
	cli.Streaming

	Method             project.Method `placeholder:"partial|strict|fallback|combined|direct" help:"How to project (default: partial)."`
	MatchTags          bool           `help:"Ignore links between words of different classes."`
	MatchLabels        bool           `help:"Write _ for the label of a word whose tag has changed, or of a compound that has turned around."`
	ProjectTags        bool           `help:"Give target words the tags of their source words, or _."`
	LightVerbs         string         `placeholder:"PROJECTED" help:"Find light verbs in this earlier projection of the same pairs, and make them heads."`
	Particles          string         `placeholder:"PARTLY-TAGGED" help:"Find the function words with no counterpart in this output of --project-tags, and attach them to their neighbours."`
	Words              string         `placeholder:"FILE" help:"A speaker's word list, as for ftag train. Mending light verbs and particles then gives a listed word no other tag."`
	MaxSparseness      float64        `default:"1" placeholder:"S" help:"Reject pairs in which more than this share of words lack an intersection link."`
	Punct              string         `enum:"project,root" default:"project" placeholder:"project|root" help:"Project punctuation like other words (default), or attach it to the root."`
	Dummies            string         `enum:"keep,remove" default:"keep" placeholder:"keep|remove" help:"For direct: add DUMMY words and remove unaligned ones (default), or leave the words as they are."`
	KeepAll            bool           `help:"Write a rejected sentence unattached instead of dropping it."`
	Invert             bool           `help:"The links are target first."`
	OneBased           bool           `help:"The links count words from 1."`
	ReverseTargetFirst bool           `help:"The reverse links are written target first."`
	SurfaceTokens      bool           `help:"The links count a multiword token as one."`
	Format             string         `enum:"conll,html" default:"conll" placeholder:"conll|html" help:"With html, draw each pair with its links and both trees."`

	Gloss          bool   `help:"Project no trees, but give each target sentence an ID, its translation and glosses."`
	SourceText     string `placeholder:"FILE" help:"For --gloss: the source as it was written, a line for each pair."`
	SourceLanguage string `placeholder:"CODE" help:"For --gloss: name the translation text_CODE (default: text_source)."`
	IDs            string `name:"ids" placeholder:"FILE" help:"For --gloss: sentalign's table, or one ID to a line."`
	Name           string `placeholder:"NAME" help:"For --gloss: make each ID of this file's name and the line's number."`
	cli.Input
	cli.Flags
}

func (*command) Examples() string {
	return `
paste forward.links reverse.links | projdep --source en.conll --target de.conll --match-tags
projdep --source en.conll.zst --method strict --reverse reverse.A3.final.gz forward.A3.final.gz
projdep --source en.conll --target de.txt --range 1:20 --format html -o pairs.html links
projdep --gloss --source en.conll --target de.conllu --source-text en.txt --name de.txt links`
}

func (c *command) Validate() error {
	if !(c.MaxSparseness >= 0 && c.MaxSparseness <= 1) {
		return cli.Usagef("--max-sparseness takes a share from 0 to 1")
	}
	if !regexp.MustCompile(`^[\w-]*$`).MatchString(c.SourceLanguage) {
		return cli.Usagef("--source-language takes a code, such as en")
	}
	return nil
}

func (c *command) Run(env *cli.Env) error {
	c.warnOfUnusedFlags(env)
	inputs := projection.Inputs{
		Source: c.Source, Target: c.Target, TargetFormat: c.Sentences(), Links: c.Links, Reverse: c.Reverse,
		Invert: c.Invert, OneBased: c.OneBased, ReverseTargetFirst: c.ReverseTargetFirst, SurfaceTokens: c.SurfaceTokens,
	}
	if c.Gloss {
		return projection.Glosses{
			Inputs: inputs, Streaming: c.Streaming, KeepAll: c.KeepAll,
			SourceText: c.SourceText, Language: c.SourceLanguage, IDs: c.IDs, Name: c.Name,
		}.Run(env)
	}
	return projection.Trees{
		Inputs: inputs, Streaming: c.Streaming, KeepAll: c.KeepAll, HTML: c.Format == "html",
		LightVerbs: c.LightVerbs, Particles: c.Particles, Words: c.Words,
		Projector: project.Projector{
			Method: c.Method, MatchTags: c.MatchTags, MatchLabels: c.MatchLabels, ProjectTags: c.ProjectTags,
			MinDensity: 1 - c.MaxSparseness, PunctToRoot: c.Punct == "root", RemoveDummies: c.Dummies == "remove",
		},
	}.Run(env)
}

func (c *command) warnOfUnusedFlags(env *cli.Env) {
	if c.Target == "" {
		env.Unused("without --target", "--input-format")
	}
	if c.Gloss {
		env.Unused("with --gloss", "--method", "--match-tags", "--match-labels", "--project-tags", "--light-verbs",
			"--particles", "--words", "--max-sparseness", "--punct", "--dummies", "--format")
		return
	}
	env.Unused("without --gloss", "--source-text", "--source-language", "--ids", "--name")
	if c.LightVerbs == "" && c.Particles == "" {
		env.Unused("without --light-verbs or --particles", "--words")
	}
	if c.Method != project.Direct {
		env.Unused("without --method direct", "--dummies")
	} else if c.Dummies == "keep" {
		env.Unused("with --method direct, unless --dummies remove is given", "--match-labels", "--particles")
	}
	if c.Format == "html" {
		env.Unused("with --format html, which draws every pair", "--keep-all")
	}
}

func main() {
	os.Exit(cli.Main("projdep", "Project source trees onto their translations.", new(command), os.Args[1:]))
}
