package recipe

import (
	"fmt"

	"treegraft/internal/run"
)

// A plan is the steps of one run, and what is to be published of their outputs.
type plan struct {
	*Options
	folder *run.Folder
	facts  facts
	// needsPairing is set for Bibles and documents, whose sentences are not line for line.
	needsPairing bool

	steps   []run.Step
	results []run.Result
	aliases []run.Alias
	// notes tell the user of choices that the plan has made.
	notes []string

	title string // for the steps that are added next
}

// A projection is the files that a full run leaves for the corrections, and for the report.
type projection struct {
	source, target, links string
	projected             string
	agreed                string // may be ""
	base                  string // the parser before it has seen any corrections
}

// planRest adds all that follows the check.
func (p *plan) planRest() {
	if p.secondRound() {
		p.planSecondRound()
	} else {
		p.planFullRun()
	}
}

func (p *plan) planFullRun() {
	sourceWords, targetWords := p.readSentences()
	source, guide := p.parseSource(sourceWords)
	pairs, guide := p.tagAndProject(source, targetWords, guide)
	p.gloss(pairs)
	p.trainParsers(&pairs, guide)
	parser := pairs.base
	if len(p.Gold) > 0 {
		parser = p.learnAfresh(pairs, p.learnCorrections(pairs))
	}
	p.publish(parserName, parser)
	p.report(pairs, parser)
}

func (p *plan) planSecondRound() {
	pairs := projection{
		source:    p.folder.Path(sourceName),
		target:    p.folder.Path(targetName),
		links:     p.folder.Path(linksName),
		projected: p.folder.Path(projectedName),
		base:      p.folder.Path(baseParserName),
	}
	if p.folder.Owns(agreedName) {
		pairs.agreed = p.folder.Path(agreedName)
	}
	parser := p.learnCorrections(pairs)
	p.correctTokenizer()
	if !p.folder.Has(glossedName) {
		p.glossWordsAlone(pairs)
	}
	p.publish(parserName, parser)
	p.report(pairs, parser)
}

// add adds a step, with a guess at its time.
func (p *plan) add(seconds float64, pipe ...run.Command) {
	// The checked copies are UTF-8, unless they were to pass as they are.
	for i := range pipe {
		pipe[i] = pipe[i].WithIf(p.passesBytes(), "--encoding", "bytes")
	}
	const startUp = 0.05
	p.steps = append(p.steps, run.Step{Title: p.title, Pipe: pipe, Seconds: startUp + seconds})
}

// work returns the path for a file that only later steps need.
func (p *plan) work(name string) string { return p.folder.Work(name) }

// result returns the path for a file that is published under the same name.
func (p *plan) result(name string) string {
	p.publish(name, p.work(name))
	return p.work(name)
}

func (p *plan) publish(name, from string) {
	p.results = append(p.results, run.Result{Name: name, From: from})
}

// alias has the tools' messages name the user's file in place of one that was made from it.
func (p *plan) alias(made, name string) {
	p.aliases = append(p.aliases, run.Alias{Copy: made, Name: name})
}

func (p *plan) notef(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

// bare leaves only what the parsers will have later: forms and coarse tags.
var bare = run.Tool("convscheme --clear lemma,postag,feats")
