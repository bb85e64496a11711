package recipe

import (
	"cmp"
	"fmt"
	"os"
	"strconv"

	"treegraft/internal/run"
)

// withEncoder gives a command that reads a teacher the folder's cache of vectors, so that no sentence goes through
// the encoder twice, in this run or a later one. The cache only saves time, so it is no input of the step.
func (p *plan) withEncoder(c run.Command) run.Command {
	if !p.facts.holds("teacher-encoder") {
		return c
	}
	return c.Using("--cache", p.folder.Work("vectors")).Using("--encoder", p.Encoder)
}

func (p *plan) teacherParses(teacher string) run.Command {
	return p.withEncoder(parses(teacher))
}

// adaptTeacher returns the teacher for one side's language, or "" if there is none.
func (p *plan) adaptTeacher(side, words string) (adapted string) {
	given := p.ifGiven(p.Teacher, teacherCopy)
	if !p.facts.holds("teacher-encoder") {
		return given
	}
	p.title = "adapting the teacher to the " + side
	adapted = p.work(side + ".adapted.model")
	// It speaks aloud, since it may have to download the encoder.
	adapt := run.Tool("fnet adapt").Reading("-m", given).Writing("-o", adapted).On(words).Aloud(!p.Quiet)
	p.add(p.sentenceSeconds(sampledByTeacher, encoderSpeed), p.withEncoder(adapt))
	return adapted
}

// sampledByTeacher is how many sentences fnet adapt and fnet judge read.
const sampledByTeacher = 1000

// judgeTeacher asks how well a teacher reads some sentences, which may have projected arcs. The answer is at hand
// once the steps so far are done.
func (p *plan) judgeTeacher(side, teacher, sentences string) (verdict facts, err error) {
	p.title = "judging how well the teacher reads the " + side
	answer := p.work(side + "." + verdictName)
	if side == "target" {
		p.publish(verdictName, answer)
	}
	judge := run.Tool("fnet judge").Reading("-m", teacher).Writing("-o", answer).On(sentences)
	p.add(p.sentenceSeconds(sampledByTeacher, parsingSpeed), p.withEncoder(judge))
	return p.learn(answer)
}

// teacherForSource returns a teacher that can parse the source.
func (p *plan) teacherForSource(words string) (teacher string, err error) {
	teacher = p.adaptTeacher("source", words)
	verdict, err := p.judgeTeacher("source", teacher, words)
	if err != nil || verdict.holds("reads") {
		return teacher, err
	}
	return teacher, p.refuse("the teacher cannot read the source, %s: %s; give a source in a language that it reads, "+
		"or give --treebank, or exchange --source and --target if they are swapped", p.sourceLabel(), verdict["reason"])
}

// An origin says whose trees the parsers learn from, in words for the user.
type origin string

const (
	fromProjection origin = "the projected trees alone"
	fromTeacher    origin = "its trees"
	fromBoth       origin = "both its trees and the projected ones"
)

// ampleAgreement with the projected arcs shows a teacher that has nothing to learn from them. Where the two then
// differ, it is mostly the projection that is wrong.
const ampleAgreement = 0.66

// originOf is for a run that takes its trees from the teacher.
func originOf(verdict facts) origin {
	agreement, err := strconv.ParseFloat(verdict["agreement"], 64)
	if err == nil && agreement < ampleAgreement {
		return fromBoth
	}
	return fromTeacher
}

// chooseTrees decides whether the teacher, projection or both are to give the target its trees, and says why.
func (p *plan) chooseTrees(teacher string, pairs projection) (trees origin, err error) {
	if teacher == "" {
		return fromProjection, nil
	}
	verdict, err := p.judgeTeacher("target", teacher, cmp.Or(pairs.projected, pairs.target))
	if err != nil {
		return "", err
	}
	trees = originOf(verdict)
	if !verdict.holds("reads") && pairs.hasSource() {
		trees = fromProjection
	}
	p.explain(verdict, trees)
	if !verdict.holds("reads") && !pairs.hasSource() {
		return trees, p.refuse("the teacher cannot read the language of %s: %s; translations are needed, "+
			"so find a text that has one, and give that as --source", p.targetLabel(), verdict["reason"])
	}
	return trees, nil
}

func (p *plan) explain(verdict facts, trees origin) {
	finding := "cannot read"
	if verdict.holds("reads") {
		finding = "reads"
	}
	p.concludef("the teacher %s this language: %s; the parsers learn from %s", finding, verdict["reason"], trees)
}

// wasTaught reports whether the folder's last full run took its trees from a teacher.
func (p *plan) wasTaught() bool { return p.folder.Has(baseTeacherName) && p.folder.Has(taughtName) }

// recallVerdict repeats in a second round what the full run decided.
func (p *plan) recallVerdict() {
	text, err := os.ReadFile(p.folder.Path(verdictName))
	if err != nil {
		return
	}
	verdict, trees := parseFacts(text), fromProjection
	if p.wasTaught() {
		trees = originOf(verdict)
	}
	p.explain(verdict, trees)
}

// refuse returns the error that stops a run which cannot give a useful parser. With --force it only warns.
func (p *plan) refuse(format string, args ...any) error {
	if p.Force {
		p.console.Warn(fmt.Errorf(format, args...))
		return nil
	}
	return fmt.Errorf(format+"; or go on with --force", args...)
}
