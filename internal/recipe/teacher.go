package recipe

import (
	"cmp"
	"fmt"
	"os"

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

// chooseTeacher reports whether the teacher or projection is to give the target its trees, and says why.
func (p *plan) chooseTeacher(teacher string, pairs projection) (useTeacher bool, err error) {
	if teacher == "" {
		return false, nil
	}
	verdict, err := p.judgeTeacher("target", teacher, cmp.Or(pairs.projected, pairs.target))
	if err != nil {
		return false, err
	}
	useTeacher = verdict.holds("reads") || !pairs.hasSource()
	p.explain(verdict, useTeacher, pairs.hasSource())
	if useTeacher && !verdict.holds("reads") {
		return true, p.refuse("the teacher cannot read the language of %s: %s; translations are needed, "+
			"so find a text that has one, and give that as --source", p.targetLabel(), verdict["reason"])
	}
	return useTeacher, nil
}

func (p *plan) explain(verdict facts, useTeacher, hasSource bool) {
	finding, trees := "cannot read", "the projected trees alone"
	if verdict.holds("reads") {
		finding = "reads"
	}
	switch {
	case useTeacher && hasSource:
		trees = "both its trees and the projected ones"
	case useTeacher:
		trees = "its trees"
	}
	p.concludef("the teacher %s this language: %s; the parsers learn from %s", finding, verdict["reason"], trees)
}

// wasTaught reports whether the folder's last full run took its trees from a teacher.
func (p *plan) wasTaught() bool { return p.folder.Has(baseTeacherName) && p.folder.Has(taughtName) }

// recallVerdict repeats in a second round what the full run decided.
func (p *plan) recallVerdict() {
	if text, err := os.ReadFile(p.folder.Path(verdictName)); err == nil {
		p.explain(parseFacts(text), p.wasTaught(), p.folder.Has(sourceName))
	}
}

// refuse returns the error that stops a run which cannot give a useful parser. With --force it only warns.
func (p *plan) refuse(format string, args ...any) error {
	if p.Force {
		p.console.Warn(fmt.Errorf(format, args...))
		return nil
	}
	return fmt.Errorf(format+"; or go on with --force", args...)
}
