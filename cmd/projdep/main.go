// Projdep carries dependency trees across word alignments.
package main

import (
	"cmp"
	"io"
	"os"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/project"
)

type command struct {
	Links   string `arg:"" optional:"" help:"Pair lines, Pharaoh links, bal or A3 (default: standard input)."`
	Source  string `required:"" placeholder:"TREES" help:"The source sentences, parsed."`
	Target  string `placeholder:"SENTENCES" help:"The target sentences, as CoNLL or text. May be left out when the links carry words."`
	Reverse string `placeholder:"FILE" help:"The other direction, when LINKS is one direction."`
	cli.Streaming

	Method        project.Method `placeholder:"partial|strict|fallback|combined|direct" help:"How to project (default: partial)."`
	MatchTags     bool           `help:"Ignore links between words of different classes."`
	MatchLabels   bool           `help:"Write _ for the label of a word whose tag has changed, or of a compound that has turned around."`
	ProjectTags   bool           `help:"Give target words the tags of their source words, or _."`
	LightVerbs    string         `placeholder:"PROJECTED" help:"Find light verbs in this earlier projection of the same pairs, and make them heads."`
	MaxSparseness float64        `default:"1" placeholder:"S" help:"Reject pairs in which more than this share of words lack an intersection link."`
	Punct         string         `enum:"project,root" default:"project" placeholder:"project|root" help:"Project punctuation like other words (default), or attach it to the root."`
	Dummies       string         `enum:"keep,remove" default:"keep" placeholder:"keep|remove" help:"For direct: add DUMMY words and remove unaligned ones (default), or leave the words as they are."`
	KeepAll       bool           `help:"Write a rejected sentence unattached instead of dropping it."`
	Invert        bool           `help:"The links are target first."`
	OneBased      bool           `help:"The links count words from 1."`
	Format        string         `enum:"conll,html" default:"conll" placeholder:"conll|html" help:"With html, draw each pair with its links and both trees."`
	cli.Input
	cli.Flags
}

func (*command) Examples() string {
	return `
paste forward.links reverse.links | projdep --source en.conll --target de.conll --match-tags
projdep --source en.conll.zst --method strict --reverse reverse.A3.final.gz forward.A3.final.gz
projdep --source en.conll --target de.txt --range 1:20 --format html -o pairs.html links`
}

func (c *command) Validate() error {
	if !(c.MaxSparseness >= 0 && c.MaxSparseness <= 1) {
		return cli.Usagef("--max-sparseness takes a share from 0 to 1")
	}
	return nil
}

func (c *command) warnOfUnusedFlags(env *cli.Env) {
	if c.Method != project.Direct {
		env.Unused("without --method direct", "--dummies")
	} else if c.Dummies == "keep" {
		env.Unused("with --method direct, unless --dummies remove is given", "--match-labels")
	}
	if c.Format == "html" {
		env.Unused("with --format html, which draws every pair", "--keep-all")
	}
	if c.Target == "" {
		env.Unused("without --target", "--input-format")
	}
}

type triple struct {
	source, target conll.Sentence
	links          align.Pair
}

func (t *triple) prepare() error { return cmp.Or(cli.Prepare(&t.source), cli.Prepare(&t.target)) }

func (t *triple) release() {
	t.source.Release()
	t.target.Release()
}

func (c *command) Run(env *cli.Env) error {
	c.warnOfUnusedFlags(env)
	read, err := c.open(env)
	if err != nil {
		return err
	}
	lightVerbs, err := c.findLightVerbs(env)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	var overlap project.TagOverlap
	filter := cli.Filter[triple]{Worker: func() func([]byte, *triple, int) ([]byte, error) {
		return c.worker(env, lightVerbs)
	}}
	filter.Prepare, filter.Release = (*triple).prepare, (*triple).release
	filter.Read = func(t *triple) (int, error) {
		words, err := read(t)
		// Tags are compared here, before projection changes them, and only in the first few sentences.
		if c.MatchTags && err == nil && !overlap.Done() {
			if err = t.prepare(); err == nil {
				err = overlap.Add(&t.source, &t.target)
			}
		}
		return words, err
	}
	if c.Format == "html" {
		return draw.Page(out, "Projection", func() error { return filter.Run(env, c.Range, out) })
	}
	if c.KeepAll {
		filter.Filler = func(dst []byte, t *triple) []byte { return cli.Unattached(dst, &t.target) }
	}
	if err := filter.Run(env, c.Range, out); err != nil {
		return err
	}
	return overlap.Check()
}

// findLightVerbs returns nil if none are asked for.
func (c *command) findLightVerbs(env *cli.Env) (*project.LightVerbs, error) {
	if c.LightVerbs == "" {
		return nil, nil
	}
	in, err := env.OpenSentences(conll.CoNLL, c.LightVerbs)
	if err != nil {
		return nil, err
	}
	var lightVerbs project.LightVerbs
	var s conll.Sentence
	for err != io.EOF {
		err = in.Read(&s)
		switch {
		case err == nil:
			lightVerbs.Add(&s)
		case env.Skips(err):
			env.Warn(err)
		case err != io.EOF:
			return nil, err
		}
	}
	const shown = 5
	if found := lightVerbs.Learn(); len(found) > 0 {
		env.Notef("%d light verbs, such as %s", len(found), strings.Join(found[:min(shown, len(found))], " "))
	} else {
		env.Notef("too few light verbs to mend")
	}
	return &lightVerbs, nil
}

// open returns the function that reads the three inputs in step.
func (c *command) open(env *cli.Env) (func(*triple) (int, error), error) {
	source, err := env.OpenSentences(conll.CoNLL, c.Source)
	if err != nil {
		return nil, err
	}
	var target *conll.Reader
	if c.Target != "" {
		if target, err = env.OpenWords(c.Sentences(), c.Target); err != nil {
			return nil, err
		}
	}
	links, err := env.OpenLinks(c.Links, c.Reverse)
	if err != nil {
		return nil, err
	}
	links.OneBased = c.OneBased
	steps := []cli.Step{{At: source}, {At: links}, {At: target}}
	return func(t *triple) (words int, err error) {
		words, steps[0].Err = cli.Gather(source, &t.source)
		if steps[1].Err = links.Read(&t.links); c.Invert {
			t.links.Invert()
		}
		if target != nil {
			_, steps[2].Err = cli.Gather(target, &t.target)
			return 2 * words, cli.InStep(t.links.Number, steps...)
		}
		t.target.SetForms(t.links.Target)
		t.target.Position = t.links.Position
		err = cli.InStep(t.links.Number, steps[:2]...)
		if err == nil && !t.links.HasWords() && !t.links.Missing && len(t.links.Forward)+len(t.links.Reverse) > 0 {
			err = t.links.Position.Fatalf("these links carry no words; give the sentences with --target")
		}
		return 2 * words, err
	}, nil
}

func (c *command) worker(env *cli.Env, lightVerbs *project.LightVerbs) func([]byte, *triple, int) ([]byte, error) {
	projector := project.Projector{
		Method: c.Method, MatchTags: c.MatchTags, MatchLabels: c.MatchLabels, LightVerbs: lightVerbs,
		ProjectTags: c.ProjectTags, MinDensity: 1 - c.MaxSparseness,
		PunctToRoot: c.Punct == "root", RemoveDummies: c.Dummies == "remove",
	}
	var checker cli.LinkChecker
	return func(dst []byte, t *triple, n int) ([]byte, error) {
		if err := checker.Check(env, &t.links, &t.source, &t.target); err != nil {
			return dst, err
		}
		if c.Format == "html" {
			before := t.target.Clone()
			rejection := projector.Project(&t.source, &t.target, &t.links)
			return draw.AppendPair(dst, n, string(rejection), &t.source, before, &t.target, &t.links), nil
		}
		switch rejection := projector.Project(&t.source, &t.target, &t.links); {
		case rejection == project.Accepted:
			return t.target.Append(dst), nil
		case c.KeepAll:
			env.Count(string(rejection) + ", written unattached")
			return cli.Unattached(dst, &t.target), nil
		default:
			return dst, cli.Drop(rejection)
		}
	}
}

func main() {
	os.Exit(cli.Main("projdep", "Project source trees onto their translations.", new(command), os.Args[1:]))
}
