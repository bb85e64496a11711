// Package aligning is what the symalign tool does: it runs packages align and aligner over streams of sentence pairs,
// and reads the command lines of the tools that symalign can stand in for.
package aligning

import (
	"treegraft/lib/align"
	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Align learns links from parallel text, or applies a saved model to it. An empty name means no such file.
type Align struct {
	Pairs
	Output
	// MinProbability, if over 0, writes every link that is at least so likely, in place of each word's best.
	MinProbability float32
	// Model is applied as a stream, in place of learning. Save and Lexicon get the model and its word translations.
	Model, Save, Lexicon string
	Review
	// Reorder learns the target's word order from a parsed source. Reordered gets the source's trees in that order,
	// and ReorderedTreebank those of Treebank.
	Reorder                                bool
	Reordered, Treebank, ReorderedTreebank string
}

// WritesTrees reports whether reordered trees are asked for.
func (c *Align) WritesTrees() bool { return c.Reordered != "" || c.Treebank != "" }

// outputs are the files that align writes. Those that were not asked for are nil.
type outputs struct{ links, report, model, lexicon, reordered, treebank *stream.Writer }

// createOutputs comes before training, so that a bad name costs no time.
func (c *Align) createOutputs(env *cli.Env) (files outputs, err error) {
	create := func(name string) (w *stream.Writer) {
		if name != "" && err == nil {
			w, err = env.Create(name, stream.ByName)
		}
		return w
	}
	files.links, err = c.Create(env)
	files.report = create(c.Report)
	if c.Save != "" && err == nil {
		files.model, err = env.CreateModel(c.Save)
	}
	files.lexicon = create(c.Lexicon)
	files.reordered = create(c.Reordered)
	files.treebank = create(c.ReorderedTreebank)
	return files, err
}

// Run writes the links of every pair, and the other files that are asked for.
func (c *Align) Run(env *cli.Env) error {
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
	files, err := c.createOutputs(env)
	if err != nil {
		return err
	}
	if model == nil {
		model, read, err = c.learn(env, read)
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
	return c.alignAll(env, model, read, files)
}

// loadModel returns the model that -m names, or nil. That model then decides whether the source is reordered.
func (c *Align) loadModel(env *cli.Env) (*aligner.Model, error) {
	if c.Model == "" {
		return nil, nil
	}
	model, err := cli.Load(env, c.Model, aligner.Load)
	if err != nil {
		return nil, err
	}
	if !model.UsesTrees() {
		if c.WritesTrees() {
			return nil, stream.Position{File: c.Model}.Fatalf("this model has no word order; train it with --reorder")
		}
		env.Unused("with a model that was trained without it", "--reorder")
	}
	if c.Report != "" && !model.CanJudge() {
		return nil, stream.Position{File: c.Model}.Fatalf("this model cannot score pairs; train it again for --report")
	}
	c.Reorder = model.UsesTrees()
	return model, nil
}

func (files outputs) writeModel(model *aligner.Model) (err error) {
	if files.model != nil {
		err = model.Save(files.model)
	}
	if err == nil && files.lexicon != nil {
		err = model.WriteLexicon(files.lexicon)
	}
	return err
}

// alignAll writes the links of every pair, and its line in each of the files that have one.
func (c *Align) alignAll(env *cli.Env, model *aligner.Model, read pairReader, files outputs) error {
	var watch aligner.Watch
	n := 0
	err := cli.Filter[pair]{
		Read: func(p *pair) (int, error) {
			n++
			p.number = n
			err := read(p)
			return len(p.source.Words) + len(p.target.Words), err
		},
		Worker: func() func([]byte, *pair, int) ([]byte, error) { return c.worker(env, model) },
		Keep: func(p *pair, _ []byte) error {
			if c.Model != "" { // otherwise training has judged the pairs
				watch.Add(p.fit, p.number, p.target.Position)
			}
			return files.writePair(p)
		},
		Filler: func(dst []byte, p *pair) []byte {
			p.source.SetForms(nil)
			p.reordered, p.fit = p.source.Append(p.reordered[:0]), aligner.Fit{}
			_ = files.writePair(p) // a failure shows again when the file is closed
			return c.blank(dst, p.number)
		},
	}.Run(env, c.Range, files.links)
	if err == nil {
		_, err = c.review(env, &watch)
	}
	return err
}

func (files outputs) writePair(p *pair) (err error) {
	if files.reordered != nil {
		_, err = files.reordered.Write(p.reordered)
	}
	if err == nil && files.report != nil {
		err = writeScore(files.report, p.fit)
	}
	return err
}

func (c *Align) worker(env *cli.Env, model *aligner.Model) func([]byte, *pair, int) ([]byte, error) {
	a, format := model.NewAligner(), c.formatter()
	var links align.Pair
	return func(dst []byte, p *pair, n int) ([]byte, error) {
		links.Reset()
		links.Number, links.Position = n, p.source.Position
		links.Source = p.source.Forms(links.Source)
		links.Target = p.target.Forms(links.Target)
		if p.unrelated {
			env.Count("left unlinked, as not translations")
		} else {
			c.link(a, &links, p)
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

func (c *Align) link(a *aligner.Aligner, links *align.Pair, p *pair) {
	a.Align(links, &p.source, &p.target)
	if c.Model != "" {
		p.fit = a.Fit()
	}
	if c.Probabilities || c.MinProbability > 0 {
		links.Weights = a.AppendProbabilities(links.Weights, c.MinProbability)
	}
	if c.MinProbability > 0 {
		useAllWeighted(links)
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
