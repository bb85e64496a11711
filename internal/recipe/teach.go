package recipe

import (
	"strconv"

	"treegraft/internal/run"
)

const (
	// A teacher parses a sample of at most so many words for the small parser, which bounds the time and the memory.
	mostTaughtWords = 1_000_000
	// A teacher that is adapted to the language learns from so many of the target's sentences.
	teacherSentences = 4000
	// In a round of corrections, the teacher parses so many of the words again, and the small parser makes so many passes.
	retaughtWords, retaughtPasses = 100_000, 3
)

// teachParsers has the teacher parse the target's words and any further text, and trains the small parsers on its trees.
func (p *plan) teachParsers(pairs *projection, teacher, words, moreText string) {
	if pairs.hasSource() {
		teacher = p.learnProjection(*pairs, teacher, words)
	}
	if p.Words != "" || p.Tagged != "" {
		teacher = p.learnGivenTags(teacher, words)
	}
	pairs.teacher = teacher
	p.publish(baseTeacherName, teacher)
	p.publish(teacherName, teacher)

	p.title = "having the teacher parse the text"
	taught := float64(min(p.facts.count("target-words")+p.facts.count("text-words"), mostTaughtWords))
	pairs.taught = p.result(taughtName)
	p.add(taught/encoderSpeed,
		sample(mostTaughtWords).On(words, moreText),
		p.teacherParses(teacher).With("--keep-tags", "--alternatives").Writing("-o", pairs.taught))

	p.title = "training fnet"
	pairs.base = p.result(baseParserName)
	p.add(taughtSeconds(taught),
		splitPostpositions(pairs.taught),
		run.Tool("fnet train").Writing("-m", pairs.base))

	// The linear models are for tagged text, and must agree with the teacher on the tags.
	p.title = "training the tagger"
	trees, tagger := p.work("taught.bare.zst"), p.work("taught."+taggerName)
	pairs.target = p.work("taught." + targetName)
	p.publish(taggerName, tagger)
	p.publish(targetName, pairs.target)
	p.add(taught/streamingSpeed, bare.Writing("-o", trees).On(pairs.taught))
	// learnGivenTags has already warned of the teacher's tags that a word list overrules.
	p.add(taught/taggerSpeed, p.trainTagger(tagger).Hushing("the list overrules").On(trees))
	p.add(p.over("target", streamingSpeed), keepTags(tagger).Writing("-o", pairs.target).On(words))
	p.trainLinearParsers(pairs.target, trees)
}

func sample(words int) run.Command {
	return run.Tool("fragfilter --sample-words").With(strconv.Itoa(words))
}

func (p *plan) fineTuneTeacher(teacher string) run.Command { return p.withEncoder(from(teacher)) }

// learnProjection fine-tunes the teacher on trees in which its own sure arcs stand, and the source's fill in the rest.
// The projected arcs alone would make it worse, since it knows more than they do wherever it is sure.
func (p *plan) learnProjection(pairs projection, teacher, words string) (tuned string) {
	p.title = "teaching the teacher what the translations show"
	pairs.target = words
	sure := p.teacherParses(teacher).With("--min-confidence", "0.5")
	better := p.projectAgain("both", pairs, sure, true, teacherSentences)
	tuned = p.work("both." + teacherName)
	p.add(p.sentenceSeconds(teacherSentences, encoderSpeed),
		p.fineTuneTeacher(teacher).With("--epochs", "1").Writing("-m", tuned).On(better))
	return tuned
}

// learnGivenTags fine-tunes the teacher on its own trees, with the tags of a tagger that obeys the user's word list
// or has learnt from their tagged text.
func (p *plan) learnGivenTags(teacher, words string) (tuned string) {
	p.title = "teaching the teacher the given tags"
	own, tagger := p.work("own.zst"), p.work("given."+taggerName)
	tuned = p.work("given." + teacherName)
	p.add(p.sentenceSeconds(teacherSentences, encoderSpeed),
		p.teacherParses(teacher).Setting("--range", ":"+strconv.Itoa(teacherSentences)).On(words),
		bare.Writing("-o", own))
	examples := own
	if p.Tagged != "" {
		examples = p.copyOf(taggedCopy)
	}
	p.add(p.sentenceSeconds(teacherSentences, taggerSpeed), bare.On(examples), p.trainTagger(tagger))
	p.add(p.sentenceSeconds(teacherSentences, networkSpeed),
		run.Tool("ftag tag --keep-listed").Reading("-m", tagger).On(own),
		p.fineTuneTeacher(teacher).With("--epochs", "1").Writing("-m", tuned))
	return tuned
}

// correctThroughTeacher fine-tunes the teacher on corrected trees, from which it learns far more than the small parser
// would. The small one then learns from its new parses, and last from the corrected trees themselves.
func (p *plan) correctThroughTeacher(name string, pairs projection, trees ...string) (parser, teacher string) {
	teacher, parser = p.work(name+"."+teacherName), p.work(name+"."+parserName)
	retaught, second := p.work(name+".retaught.zst"), p.work(name+".2.model")
	words := float64(min(p.facts.count("target-words"), retaughtWords))
	p.add(p.fineTuningSeconds(), p.fineTuneTeacher(pairs.teacher).Writing("-m", teacher).On(trees...))
	// Its lemmas would be guesses from a few sentences, and would drown the speaker's.
	p.add(words/parsingSpeed,
		sample(retaughtWords).On(pairs.taught),
		run.Tool("convscheme --clear lemma,feats"),
		p.teacherParses(teacher).With("--alternatives"),
		run.Tool("convscheme --clear lemma").Writing("-o", retaught))
	p.add(retaughtPasses*words/networkSpeed,
		from(pairs.base).With("--epochs", strconv.Itoa(retaughtPasses)).Writing("-m", second).On(retaught))
	p.add(lastPasses*p.over("gold", networkSpeed), swapping(second, lastPasses).Writing("-m", parser).On(trees...))
	return parser, teacher
}
