package aligning

import (
	"errors"
	"io"

	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// A heldCorpus is the whole input, which training needs. It can then be read again, bad pairs too.
type heldCorpus struct {
	aligner.Corpus
	faults      map[int]error // by index, for the pairs that --on-error skips
	sourceFile  string
	targetFile  string
	targetLines []int

	// What training found.
	fits    []aligner.Fit
	dropped []aligner.Stretch

	next int
}

// learn trains on all the input, and returns a function that reads it again from memory.
func (c *Align) learn(env *cli.Env, read pairReader) (*aligner.Model, pairReader, error) {
	held := &heldCorpus{faults: map[int]error{}}
	held.UseTrees = c.Reorder
	err := held.fill(env, read)
	if err != nil {
		return nil, nil, err
	}
	model, err := aligner.Train(&held.Corpus, env.Jobs, env.Logf)
	needsModel := c.Save != "" || c.Lexicon != "" || c.Treebank != "" || c.DropUnrelated
	switch {
	case errors.Is(err, aligner.ErrNoWords) && !needsModel:
		return new(aligner.Model), held.read, nil // empty pairs have empty links
	case errors.Is(err, aligner.ErrNoTrees):
		return nil, nil, stream.Position{File: held.sourceFile}.Fatalf("%w", err)
	case err != nil:
		return nil, nil, err
	}
	held.fits = model.TrainingFits()
	var watch aligner.Watch
	for i, fit := range held.fits {
		watch.Add(fit, i+1, held.position(i))
	}
	held.dropped, err = c.review(env, &watch)
	return model, held.read, err
}

func (h *heldCorpus) fill(env *cli.Env, read pairReader) error {
	var p pair
	for {
		err := read(&p)
		switch {
		case err == io.EOF:
			return nil
		case env.Skips(err):
			h.faults[h.Len()] = err
			p = pair{}
		case err != nil:
			return err
		default:
			h.sourceFile, h.targetFile = p.source.Position.File, p.target.Position.File
		}
		h.Add(&p.source, &p.target)
		h.targetLines = append(h.targetLines, p.target.Position.Line)
	}
}

func (h *heldCorpus) position(i int) stream.Position {
	return stream.Position{File: h.targetFile, Line: h.targetLines[i]}
}

// read is a pairReader.
func (h *heldCorpus) read(p *pair) error {
	i := h.next
	if i == h.Len() {
		return io.EOF
	}
	h.next++
	h.Pair(i, &p.source, &p.target)
	p.source.Position, p.target.Position = h.position(i), h.position(i)
	if h.fits != nil {
		p.fit = h.fits[i]
	}
	number := i + 1
	if len(h.dropped) > 0 && h.dropped[0].Last < number {
		h.dropped = h.dropped[1:]
	}
	p.unrelated = len(h.dropped) > 0 && h.dropped[0].First <= number
	return h.faults[i]
}
