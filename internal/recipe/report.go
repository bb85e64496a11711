package recipe

import (
	"fmt"

	"treegraft/internal/run"
)

const (
	// folds is how many parts the corrections are cut into.
	folds = 3
	// enoughHeldOut sentences give a score to within about two points, so no more parts are held out after them.
	enoughHeldOut = 150
)

// report describes the run and its parser.
func (p *plan) report(pairs projection, parser string) {
	command := run.Tool("fnet report").Reading("-m", parser)
	if pairs.teacher != "" {
		command = command.Reading("--sentences", pairs.target)
	} else {
		command = command.Reading("--source", pairs.source).Reading("--projected", pairs.projected).
			Reading("--links", pairs.links).Reading("--trained-on", pairs.agreed)
	}
	for _, conclusion := range p.conclusions {
		command = command.Setting("--note", conclusion)
	}
	if len(p.Gold) > 0 {
		heldOut := p.crossValidate(pairs)
		// It reads the user's own files, so that it can name their lines.
		command = command.Reading("--gold", p.Gold...).Reading("--base", pairs.base).Reading("--held-out", heldOut...)
		if !p.passesBytes() {
			command = command.Setting("--encoding", p.Encoding)
		}
	}
	p.title = "writing the report"
	p.add(1, command.Setting("--dir", p.folder.Dir()).Writing("-o", p.result(reportName)).Aloud(!p.Quiet))
}

// crossValidate returns parses of the corrected sentences, by parsers that have not seen them.
// Each part is parsed by one that has learnt from the other parts, in the same steps as the real parser did from all.
func (p *plan) crossValidate(pairs projection) (heldOut []string) {
	sentences := p.facts.count("gold-trees")
	if sentences < folds {
		return nil
	}
	p.title = "estimating the accuracy"
	var parts [folds]string
	for i := range parts {
		parts[i] = p.work(fmt.Sprintf("part%d.conll.zst", i+1))
		// No sentence has over 1,000 words, so this share means one arc or more.
		p.add(0,
			run.Tool("fragfilter --min-attached 0.001").On(p.goldCopy()),
			run.Tool("convscheme").
				Setting("--range", fmt.Sprintf("%d:%d", i*sentences/folds+1, (i+1)*sentences/folds)).Writing("-o", parts[i]))
	}
	for i := 0; i < folds && i*sentences/folds < enoughHeldOut; i++ {
		name := fmt.Sprintf("fold%d", i+1)
		parser, _ := p.correct(name, pairs, parts[(i+1)%folds], parts[(i+2)%folds])
		parsed := p.work(name + ".parsed.zst")
		p.add(0,
			run.Tool("convscheme --clear lemma,cpostag,postag,feats,head").On(parts[i]),
			parses(parser).Writing("-o", parsed))
		heldOut = append(heldOut, parsed)
	}
	return heldOut
}
