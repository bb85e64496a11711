package recipe

import (
	"path/filepath"

	"treegraft/internal/run"
)

const glossTitle = "glossing the target's sentences"

// gloss writes the target as a speaker needs it, and as a treebank has it: with IDs, text, translations and glosses.
func (p *plan) gloss(pairs projection) {
	p.title = glossTitle
	seconds := p.over("target", streamingSpeed)
	command := p.glossing(pairs)
	if p.isText("source") {
		command = command.Reading("--source-text", p.sideCopy("source"))
	}
	switch {
	case !pairs.hasSource() && p.isText("target"):
		p.add(seconds, p.spacedWords().Writing("-o", p.result(glossedName)))
	case !pairs.hasSource():
		p.add(seconds, run.Tool("convscheme").Writing("-o", p.result(glossedName)).On(p.sideCopy("target")))
	case p.isText("target"):
		p.add(seconds, p.spacedWords(), p.withIDs(command).With("--target", "-"))
	default:
		p.add(seconds, command.Reading("--target", p.sideCopy("target")))
	}
}

// spacedWords is the command that prints the same words of the target as the parsers have, but with their spacing.
func (p *plan) spacedWords() run.Command {
	split := run.Tool("ftok split --input-format text --format conllu --compose").On(p.sideCopy("target"))
	if p.splits("target") {
		return split.Reading("--model", p.work(tokenizerName))
	}
	return split.With("--tokenize", "no")
}

// glossWordsAlone is for a folder of format 1, which has the target's words but not its text as it was written.
func (p *plan) glossWordsAlone(pairs projection) {
	p.title = glossTitle
	p.add(p.over("target", streamingSpeed), p.glossing(pairs).Reading("--target", pairs.target))
}

func (p *plan) glossing(pairs projection) run.Command {
	return run.Tool("projdep --gloss").
		Reading("--source", pairs.source).
		Setting("--source-language", p.SourceLanguage).
		Writing("-o", p.result(glossedName)).
		On(pairs.links)
}

// withIDs names each sentence by its verse or place, where sentalign has found that, and else by its file and line.
func (p *plan) withIDs(c run.Command) run.Command {
	name := p.targetLabel()
	switch {
	case p.needsPairing:
		return c.Reading("--ids", p.work(pairsName))
	case !run.Rereadable(name):
		return c.With("--name", "target")
	}
	// The user's table may be one that sentalign wrote.
	return c.Reading("--ids", p.Bitext).Setting("--name", filepath.Base(name))
}
