package main

import (
	"errors"

	"treegraft/lib/align"
	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

type alignCommand struct {
	pairInput
	linkOutput
	MinProbability float32 `placeholder:"P" help:"Write every link that is at least this likely, not each word's best."`

	Model   string `short:"m" placeholder:"MODEL" help:"Align with this model, as a stream, instead of learning one."`
	Save    string `placeholder:"MODEL" help:"Write the model here."`
	Lexicon string `placeholder:"FILE" help:"Write the word translations here."`

	Reorder           bool   `help:"The source is parsed: learn the target's word order, and align with its help."`
	Reordered         string `placeholder:"FILE" help:"Write the source trees here, in the target's word order."`
	Treebank          string `and:"treebank" placeholder:"FILE" help:"Other source-language trees to put in that order."`
	ReorderedTreebank string `and:"treebank" placeholder:"FILE" help:"Write those trees here."`
}

func (*alignCommand) Examples() string {
	return `
symalign align en.txt de.txt > links
symalign align --reorder --method both --probabilities en.conll hi.txt > pairs
symalign align --bitext en-de.tmx --save en-de.model --lexicon en-de.lex > links
symalign align -m en-de.model < new.en-de.txt`
}

func (c *alignCommand) Validate() error {
	if c.Source != "" && c.Bitext.Bitext != "" {
		return cli.Usagef("--bitext holds both sides; give it or SOURCE and TARGET, not both")
	}
	if !(c.MinProbability >= 0 && c.MinProbability <= 1) {
		return cli.Usagef("--min-probability must be from 0 to 1")
	}
	if c.writesTrees() && !c.Reorder && c.Model == "" {
		return cli.Usagef("reordered trees need a word order; add --reorder, or -m with a model that learnt one")
	}
	return c.linkOutput.Validate()
}

func (c *alignCommand) writesTrees() bool { return c.Reordered != "" || c.Treebank != "" }

// sideOutputs are the files that align writes besides the links. Those that were not asked for are nil.
type sideOutputs struct{ model, lexicon, reordered, treebank *stream.Writer }

// createSideOutputs comes before training, so that a bad name costs no time.
func (c *alignCommand) createSideOutputs(env *cli.Env) (files sideOutputs, err error) {
	create := func(name string) (w *stream.Writer) {
		if name != "" && err == nil {
			w, err = env.Create(name, stream.ByName)
		}
		return w
	}
	files.model = create(c.Save)
	files.lexicon = create(c.Lexicon)
	files.reordered = create(c.Reordered)
	files.treebank = create(c.ReorderedTreebank)
	return files, err
}

func (c *alignCommand) Run(env *cli.Env) error {
	model, err := c.loadModel(env)
	if err != nil {
		return err
	}
	read, err := c.open(env, c.Reorder)
	if err != nil {
		return err
	}
	var treebank *conll.Reader
	if c.Treebank != "" {
		treebank, err = env.OpenSentences(conll.CoNLL, c.Treebank)
		if err != nil {
			return err
		}
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	files, err := c.createSideOutputs(env)
	if err != nil {
		return err
	}
	if model == nil {
		model, read, err = learn(env, read, c.Reorder)
		needsModel := files.model != nil || files.lexicon != nil || treebank != nil
		if errors.Is(err, aligner.ErrNoWords) && !needsModel {
			model, err = new(aligner.Model), nil // empty pairs have empty links
		}
		if err != nil {
			return err
		}
	}
	err = files.writeModel(model)
	if err == nil && treebank != nil {
		err = reorderTreebank(env, model, treebank, files.treebank)
	}
	if err != nil {
		return err
	}
	return c.filter(env, model, read, files).Run(env, c.Range, out)
}

// loadModel returns the model that -m names, or nil. That model then decides whether the source is reordered.
func (c *alignCommand) loadModel(env *cli.Env) (*aligner.Model, error) {
	if c.Model == "" {
		return nil, nil
	}
	model, err := cli.Load(env, c.Model, aligner.Load)
	if err != nil {
		return nil, err
	}
	if !model.UsesTrees() {
		if c.writesTrees() {
			return nil, stream.Position{File: c.Model}.Fatalf("this model has no word order; train it with --reorder")
		}
		env.Unused("with a model that was trained without it", "--reorder")
	}
	c.Reorder = model.UsesTrees()
	return model, nil
}

func (files sideOutputs) writeModel(model *aligner.Model) (err error) {
	if files.model != nil {
		err = model.Save(files.model)
	}
	if err == nil && files.lexicon != nil {
		err = model.WriteLexicon(files.lexicon)
	}
	return err
}

func (c *alignCommand) filter(env *cli.Env, model *aligner.Model, read pairReader, files sideOutputs) cli.Filter[pair] {
	n := 0
	return cli.Filter[pair]{
		Read: func(p *pair) (int, error) {
			n++
			p.number = n
			err := read(p)
			return len(p.source.Words) + len(p.target.Words), err
		},
		Worker: func() func([]byte, *pair, int) ([]byte, error) { return c.worker(env, model) },
		Keep: func(p *pair, _ []byte) (err error) {
			if files.reordered != nil {
				_, err = files.reordered.Write(p.reordered)
			}
			return err
		},
		Filler: func(dst []byte, p *pair) []byte {
			if files.reordered != nil {
				p.source.SetForms(nil)
				_, _ = files.reordered.Write(p.source.Append(nil)) // a failure shows again when the file is closed
			}
			return c.blank(dst, p.number)
		},
	}
}

func (c *alignCommand) worker(env *cli.Env, model *aligner.Model) func([]byte, *pair, int) ([]byte, error) {
	a, format := model.NewAligner(), c.formatter()
	var links align.Pair
	return func(dst []byte, p *pair, n int) ([]byte, error) {
		links.Reset()
		links.Number, links.Position = n, p.source.Position
		links.Source = p.source.Forms(links.Source)
		links.Target = p.target.Forms(links.Target)
		a.Align(&links, &p.source, &p.target)
		if c.Probabilities || c.MinProbability > 0 {
			links.Weights = a.AppendProbabilities(links.Weights, c.MinProbability)
		}
		if c.MinProbability > 0 {
			useAllWeighted(&links)
		}
		if c.Model != "" && c.Reorder {
			noteUnparsed(env, &p.source)
		}
		if c.Reordered != "" {
			p.reordered = appendReordered(p.reordered[:0], a, &p.source)
		}
		return format(dst, &links)
	}
}

// useAllWeighted makes the links that have a weight the links of both directions.
func useAllWeighted(links *align.Pair) {
	links.Forward = links.Forward[:0]
	for _, w := range links.Weights {
		links.Forward = append(links.Forward, w.Link)
	}
	links.Reverse = append(links.Reverse[:0], links.Forward...)
}
