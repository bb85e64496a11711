package recipe

import (
	"crypto/sha256"
	"fmt"

	"treegraft/internal/run"
	"treegraft/lib/stream"
)

// planFor returns the plan for a further source. It goes through the same first steps as the first source does,
// but with no treebank, and nothing of the target except its text.
func (p *plan) planFor(source string) *plan {
	options := &Options{
		Out: p.Out, Source: source, Target: p.Target, Documents: p.Documents, Lines: p.Lines,
		Teacher: p.Teacher, Encoder: p.Encoder, Tokenize: p.Tokenize,
		Force: p.Force, Encoding: p.Encoding, Quiet: p.Quiet,
	}
	// Its files go by its name and not its place, so that its steps are kept when other sources come and go.
	hash := sha256.Sum256([]byte(source))
	return &plan{
		Options: options, folder: p.folder, needsPairing: options.needPairing(), spooledTarget: p.spooledTarget,
		prefix: fmt.Sprintf("source-%x.", hash[:6]), schedule: p.schedule,
	}
}

// titled adds the name of a further source to a title.
func (p *plan) titled(title string) string {
	if p.prefix == "" {
		return title
	}
	return fmt.Sprintf("%s (for %s)", title, stream.DisplayName(p.Source))
}

// spoolTarget puts a file in place of a target that comes through a pipe, if several sources must be checked against it.
func (p *plan) spoolTarget() error {
	if len(p.FurtherSources) == 0 || run.Rereadable(p.Target) {
		return nil
	}
	path, err := p.folder.Spool(p.Target, p.runner.Stdin, "given/target")
	if err != nil {
		return err
	}
	p.runner.Aliases = append(p.runner.Aliases, run.Alias{Copy: path, Name: stream.DisplayName(p.Target), SameLines: true})
	p.spooledTarget = path
	return nil
}

// checkFurther checks each further source against the target, before any time goes into training.
func (p *plan) checkFurther() error {
	for _, source := range p.FurtherSources {
		further := p.planFor(source)
		further.nameInputs()
		err := further.checkInputs()
		if err != nil && p.Teacher == "" { // the check may have advised --treebank, which would not help
			return fmt.Errorf("%w (without --teacher, each source after the first must have trees)", err)
		}
		if err != nil {
			return err
		}
		p.further = append(p.further, further)
	}
	return nil
}

// alignFurther parses each further source, and aligns it with the target's words.
func (p *plan) alignFurther(targetWords string) (voters []voter, err error) {
	for _, further := range p.further {
		v := voter{plan: further, words: targetWords, recut: p.needsPairing || further.needsPairing}
		p.title = "reading the sentences"
		sourceWords := further.splitSide("source", further.sourceTokenizer())
		if v.recut {
			// The sentences will be matched by their words, so those must be split as they were for the first source.
			further.facts["target-tokenized"] = p.facts["target-tokenized"]
			v.words = further.splitSide("target", p.work(tokenizerName))
		}
		source, guide, err := further.parseSource(sourceWords)
		if err != nil {
			return nil, fmt.Errorf("%w (a --treebank serves only the first source)", err)
		}
		v.source = source
		v.links, _ = further.align(source, v.words, guide)
		voters = append(voters, v)
	}
	return voters, nil
}
