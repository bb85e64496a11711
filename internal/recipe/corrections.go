package recipe

import (
	"fmt"
	"strconv"

	"treegraft/internal/run"
)

const (
	// selfTaught is the number of target sentences from which a corrected parser teaches itself.
	selfTaught = 1000
	// lastPasses over the corrections end a round.
	lastPasses = 25
	// usualLength turns a number of sentences into a guess at their words.
	usualLength = 22
)

// learnCorrections returns a parser that has learnt from all the corrections.
func (p *plan) learnCorrections(pairs projection) (parser string) {
	p.title = "learning from the corrected sentences"
	parser, teacher := p.correct("corrected", pairs, p.goldCopy())
	if teacher != "" {
		p.publish(teacherName, teacher)
	}
	return parser
}

// correct has the run's parsers learn some corrected trees. The new files' names start with the given one.
func (p *plan) correct(name string, pairs projection, trees ...string) (parser, teacher string) {
	if pairs.teacher != "" {
		return p.correctThroughTeacher(name, pairs, trees...)
	}
	return p.fineTune(name, pairs, trees...), ""
}

// fineTune teaches the base parser some corrected trees.
//
// A parser that has seen the trees makes better ones for the target than projection did. It learns from those, which
// carries the speaker's conventions to many more words, and last from the corrected trees again.
func (p *plan) fineTune(name string, pairs projection, trees ...string) (parser string) {
	first, second := p.work(name+".1.model"), p.work(name+".2.model")
	parser = p.work(name + "." + parserName)
	p.add(p.fineTuningSeconds(), from(pairs.base).Writing("-m", first).On(trees...))
	better := p.projectAgain(name, pairs, sureOf(first), p.facts.holds("gold-tags-match"), selfTaught)
	p.add(p.sentenceSeconds(selfTaught, networkSpeed), from(first).With("--epochs", "1").Writing("-m", second).On(better))
	p.add(lastPasses*p.over("gold", networkSpeed), swapping(second, lastPasses).Writing("-m", parser).On(trees...))
	return parser
}

// projectAgain returns trees for the first target sentences. The parser tags them anew.
// Its sure arcs stand, and the source's fill in the rest. Its lemmas and features go, since they are only guesses
// and would drown the speaker's.
func (p *plan) projectAgain(name string, pairs projection, parse run.Command, tagsMatch bool, sentences int) (better string) {
	sure, better := p.work(name+".sure.zst"), p.work(name+".better.zst")
	first := fmt.Sprintf(":%d", sentences)
	p.add(p.sentenceSeconds(sentences, parsingSpeed),
		parse.Setting("--range", first).On(pairs.target),
		run.Tool("convscheme --clear lemma,feats").Writing("-o", sure))
	vote := run.Tool("fmst vote --weights 2,1 --min-votes 1").Writing("-o", better).On(sure)
	if pairs.voted {
		// The vote of all the sources stands behind the parser, and before the first source alone.
		vote = run.Tool("fmst vote --weights 3,1,1 --min-share 0.1").
			Setting("--range", first).Writing("-o", better).On(sure, pairs.projected)
	}
	// The corrections may have a tag set of their own. The check has warned of that.
	p.add(p.sentenceSeconds(sentences, streamingSpeed),
		run.Tool("projdep").WithIf(tagsMatch, "--match-tags").
			Setting("--range", first).Reading("--source", pairs.source).Reading("--target", sure).On(pairs.links),
		vote.With("-"))
	return better
}

func parses(model string) run.Command { return run.Tool("fnet parse").Reading("-m", model) }

// sureOf parses with a corrected model, and leaves out the arcs that it doubts.
func sureOf(model string) run.Command { return parses(model).With("--min-confidence", "0.6") }

func from(model string) run.Command { return run.Tool("fnet train").Reading("--from", model) }

func swapping(model string, passes int) run.Command {
	return from(model).With("--swap-phrases", "--epochs", strconv.Itoa(passes))
}

// sentenceSeconds is for the first so many sentences of the target.
func (p *plan) sentenceSeconds(sentences int, speed float64) float64 {
	return min(p.over("target", speed), float64(sentences*usualLength)/speed)
}
