package recipe

import (
	"cmp"

	"treegraft/internal/run"
)

// copyOf returns the path of an input's checked copy. Later steps read only these, so any input may be a pipe,
// and a change to one input reaches only the steps that read its copy.
func (p *plan) copyOf(name string) string { return p.copies() + "/" + name }

// copies is the folder for them. A second round has its own, so as not to undo the full run's check.
func (p *plan) copies() string {
	if p.secondRound() {
		return p.work("round")
	}
	return p.work("inputs")
}

// ifGiven returns the path of a copy, or "" if that input was left out.
func (p *plan) ifGiven(input, name string) string {
	if input == "" {
		return ""
	}
	return p.copyOf(name)
}

// goldCopy holds all the corrections, or is "" if there are none.
func (p *plan) goldCopy() string { return p.ifGiven(cmp.Or(p.Gold...), goldCopy) }

// sides adds the flags that name the parallel text, and the teacher that may stand in for its source.
func (p *plan) sides(c run.Command) run.Command {
	switch {
	case p.secondRound() && p.wasTaught():
		return c.Reading("--teacher", p.folder.Path(baseTeacherName)).Reading("--target", p.folder.Path(targetName))
	case p.secondRound():
		return c.Reading("--source", p.folder.Path(sourceName)).Reading("--target", p.folder.Path(targetName))
	case p.needsPairing:
		c = c.Reading("--bitext", p.work(pairsName))
	default:
		c = c.Reading("--source", p.Source).Reading("--target", p.targetFile()).Reading("--bitext", p.Bitext)
	}
	return c.Reading("--teacher", p.Teacher)
}

// check is the command that checks the inputs and prints facts about them.
func (p *plan) check() run.Command {
	return p.sides(run.Tool("convscheme check")).
		Setting("--columns", p.Columns).
		Setting("--languages", p.Languages).
		Setting("--header", p.Header).
		Reading("--treebank", p.Treebank).
		Reading("--source-model", p.SourceModel).
		Reading("--gold", p.Gold...).
		Reading("--words", p.Words).
		Reading("--tagged", p.Tagged).
		Reading("--text", p.Text).
		Reading("--forward", p.Forward).
		Reading("--reverse", p.Reverse).
		With(p.LinkFlags...).
		Setting("--encoding", p.Encoding).
		WithIf(p.Force, "--force")
}

// checkInputs plans the first steps, which leave the copies, and learns the facts from them.
func (p *plan) checkInputs() (err error) {
	if p.needsPairing {
		pairing := p.pairSentences().Writing("-o", p.result(pairsName)).Aloud(!p.Quiet)
		p.steps = append(p.steps, run.Step{Title: p.titled("pairing the sentences"), Pipe: []run.Command{pairing}})
	}
	copies := []string{p.copyOf(targetCopy)}
	for _, input := range []struct{ name, copy string }{
		{cmp.Or(p.Source, p.Bitext), sourceCopy}, {p.Treebank, treebankCopy}, {p.SourceModel, sourceModelCopy},
		{cmp.Or(p.Gold...), goldCopy}, {p.Words, wordsCopy}, {p.Tagged, taggedCopy}, {p.Text, textCopy},
		{p.Forward, linksCopy}, {p.Teacher, teacherCopy},
	} {
		if input.name != "" {
			copies = append(copies, p.copyOf(input.copy))
		}
	}
	answer := p.copyOf("facts")
	check := p.check().WritingInto("--out", p.copies(), copies...).Writing("-o", answer)
	p.steps = append(p.steps, run.Step{Title: p.titled("checking the inputs"), Pipe: []run.Command{check}})
	p.facts, err = p.learn(answer)
	return err
}

// nameInputs gives the copies their aliases.
func (p *plan) nameInputs() {
	p.alias(p.copyOf(sourceCopy), p.sourceLabel())
	p.alias(p.copyOf(targetCopy), p.targetLabel())
	p.alias(p.work(pairsName), p.targetLabel())
	p.alias(p.copyOf(treebankCopy), p.Treebank)
	p.alias(p.copyOf(sourceModelCopy), p.SourceModel)
	p.alias(p.copyOf(teacherCopy), p.Teacher)
	p.alias(p.copyOf(textCopy), p.Text)
	p.alias(p.copyOf(wordsCopy), p.Words)
	p.alias(p.copyOf(taggedCopy), p.Tagged)
	if len(p.Gold) == 1 {
		p.alias(p.copyOf(goldCopy), p.Gold[0])
	} else {
		p.alias(p.copyOf(goldCopy), "the corrections")
	}
}

func (p *plan) sourceLabel() string { return cmp.Or(p.Source, p.Bitext, p.folder.Path(sourceName)) }
func (p *plan) targetLabel() string { return cmp.Or(p.Target, p.Bitext, p.folder.Path(targetName)) }

func (p *plan) targetFile() string { return cmp.Or(p.spooledTarget, p.Target) }
