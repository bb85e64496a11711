package recipe

import (
	"fmt"
	"os"
	"slices"

	"treegraft/internal/run"
)

// A plan is the steps of one run, and what is to be published of their outputs.
type plan struct {
	*Options
	folder *run.Folder
	facts  facts
	// needsPairing is set for Bibles and documents, whose sentences are not line for line.
	needsPairing bool
	// spooledTarget, if set, is a file that holds what came through the pipe Target.
	spooledTarget string
	results       []run.Result

	// further has a plan for each source after the first. Its files' names start with prefix, and none is published.
	further []*plan
	prefix  string

	*schedule
}

// A schedule is the steps of a run, to which the plans of all its sources add.
type schedule struct {
	// runner does the steps, of which the first so many are done.
	runner  *run.Runner
	console Console
	steps   []run.Step
	done    int
	// conclusions tell the user what the run has decided, and why. They go into the report.
	conclusions []string

	title string // for the steps that are added next
}

// A projection is the files that a full run leaves for the corrections, and for the report.
type projection struct {
	target string
	// These are "" without a source.
	source, links, projected string
	// base is the small parser before it has seen any corrections. It has learnt from agreed,
	// or else from taught, which are the trees of teacher.
	base, agreed    string
	teacher, taught string
	// voted is set if projected is the vote of several sources. source and links are then the first one's.
	voted bool
}

func (pairs projection) hasSource() bool { return pairs.source != "" }

// planRest plans all that follows the check.
func (p *plan) planRest() error {
	if p.secondRound() {
		p.planSecondRound()
		return nil
	}
	return p.planFullRun()
}

func (p *plan) planFullRun() error {
	for _, name := range misleadingNames {
		if name != pairsName || !p.needsPairing {
			p.publish(name, "")
		}
	}
	sourceWords, targetWords, moreText := p.readSentences()
	teacher := p.adaptTeacher("target", targetWords)
	pairs, guide := projection{target: targetWords}, ""
	if p.hasSource() {
		source, sourceTrees, err := p.parseSource(sourceWords)
		if err != nil {
			return err
		}
		further, err := p.alignFurther(targetWords)
		if err != nil {
			return err
		}
		pairs, guide = p.tagAndProject(source, targetWords, sourceTrees, further)
		if err := p.rankSources(); err != nil {
			return err
		}
	}
	p.gloss(pairs)
	useTeacher, err := p.chooseTeacher(teacher, pairs)
	if err != nil {
		return err
	}
	if useTeacher {
		p.teachParsers(&pairs, teacher, targetWords, moreText)
	} else {
		p.trainParsers(&pairs, guide, moreText)
	}

	parser := pairs.base
	if len(p.Gold) > 0 {
		parser = p.learnCorrections(pairs)
	}
	if len(p.Gold) > 0 && !useTeacher {
		parser = p.learnAfresh(pairs, parser)
	}
	p.publish(parserName, parser)
	p.report(pairs, parser)
	return nil
}

func (p *plan) planSecondRound() {
	pairs := projection{target: p.folder.Path(targetName), base: p.folder.Path(baseParserName)}
	if p.wasTaught() {
		pairs.teacher, pairs.taught = p.folder.Path(baseTeacherName), p.folder.Path(taughtName)
	} else {
		pairs.source, pairs.links = p.folder.Path(sourceName), p.folder.Path(linksName)
		pairs.projected, pairs.voted = p.folder.Path(projectedName), p.folder.Owns(weightsName)
	}
	if p.folder.Owns(agreedName) {
		pairs.agreed = p.folder.Path(agreedName)
	}
	p.recallRanking()
	p.recallVerdict()
	parser := p.learnCorrections(pairs)
	p.correctTokenizer()
	if !p.folder.Has(glossedName) && pairs.hasSource() {
		p.glossWordsAlone(pairs)
	}
	p.publish(parserName, parser)
	p.report(pairs, parser)
}

// doSteps does the steps that have been planned since the last call.
func (p *plan) doSteps(last bool) error {
	steps := p.steps[p.done:]
	err := p.runner.Do(steps, last)
	if err != nil && p.facts != nil {
		return fmt.Errorf("%w; the finished steps are kept, so the same command will go on from there", err)
	}
	p.done = len(p.steps)
	return err
}

// learn does the steps so far, and reads the facts that one of them has written.
func (p *plan) learn(answer string) (facts, error) {
	if err := p.doSteps(false); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(answer)
	return parseFacts(text), err
}

// add adds a step, with a guess at its time.
func (p *plan) add(seconds float64, pipe ...run.Command) {
	// The checked copies are UTF-8, unless they were to pass as they are.
	for i := range pipe {
		pipe[i] = pipe[i].WithIf(p.passesBytes(), "--encoding", "bytes")
	}
	const startUp = 0.05
	p.steps = append(p.steps, run.Step{Title: p.titled(p.title), Pipe: pipe, Seconds: startUp + seconds})
}

// work returns the path for a file that only later steps need.
func (p *plan) work(name string) string { return p.folder.Work(p.prefix + name) }

// result returns the path for a file that is published under the same name.
func (p *plan) result(name string) string {
	p.publish(name, p.work(name))
	return p.work(name)
}

// publish overrules what was to be published under that name so far. From nowhere, it publishes that there is none.
func (p *plan) publish(name, from string) {
	p.results = slices.DeleteFunc(p.results, func(r run.Result) bool { return r.Name == name })
	p.results = append(p.results, run.Result{Name: name, From: from})
}

// alias has the tools' messages name the user's file in place of one that was made from it.
func (p *plan) alias(made, name string) {
	p.runner.Aliases = append(p.runner.Aliases, run.Alias{Copy: made, Name: name})
}

// concludef notes a decision, for the summary and the report.
func (p *plan) concludef(format string, args ...any) {
	p.conclusions = append(p.conclusions, fmt.Sprintf(format, args...))
}

// bare leaves only what the parsers will have later: forms and coarse tags.
var bare = run.Tool("convscheme --clear lemma,postag,feats")
