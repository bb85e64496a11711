package recipe

import "treegraft/internal/run"

const projectingTitle = "projecting the trees"

// tagAndProject tags the target, aligns it and projects the trees. Given tags help the aligner; otherwise the links
// give the tags. It returns the guide too, which the aligner has put into the target's word order.
func (p *plan) tagAndProject(source, words, guide string, further []voter) (pairs projection, reordered string) {
	pairs = projection{source: source, target: p.result(targetName), projected: p.result(projectedName)}
	pairs.voted = len(further) > 0
	tagsAreGiven := p.Tagged != "" || p.facts.holds("target-tags")
	if !tagsAreGiven {
		pairs.links, reordered = p.align(source, words, guide)
		p.projectWithTags(pairs, words, further)
		return pairs, reordered
	}

	p.title = "training the tagger"
	tagger := p.result(taggerName)
	train := p.trainTagger(tagger)
	if p.Tagged != "" {
		p.add(p.over("tagged", taggerSpeed), bare.On(p.copyOf(taggedCopy)), train)
	} else {
		p.add(p.over("target", taggerSpeed), train.On(words))
	}
	p.add(p.over("target", streamingSpeed), keepTags(tagger).Writing("-o", pairs.target).On(words))
	pairs.links, reordered = p.align(source, pairs.target, guide)
	p.title = projectingTitle
	p.projectTrees(p.voters(pairs, words, further), pairs.target, tagger, voter.projectPlainly)
	return pairs, reordered
}

func (p *plan) align(source, target, guide string) (links, reordered string) {
	if p.Forward != "" {
		p.publish(linksName, p.copyOf(linksCopy))
		return p.copyOf(linksCopy), guide
	}
	p.title = "aligning"
	links, reordered = p.result(linksName), p.work("reordered.conll.zst")
	p.alias(source, p.sourceLabel())
	p.alias(target, p.targetLabel())
	p.add(p.over("target", alignerSpeed),
		run.Tool("symalign align --reorder --method both --drop-unrelated").
			WithIf(p.Force, "--force").
			Writing("-o", links).
			Writing("--report", p.result(scoresName)).
			Reading("--treebank", guide).
			Writing("--reordered-treebank", reordered).
			On(source, target))
	return links, reordered
}

// projectWithTags projects the tags first, since an arc is trusted only between words of like tags.
func (p *plan) projectWithTags(pairs projection, words string, further []voter) {
	onePass, training := p.over("target", streamingSpeed), p.over("target", taggerSpeed)
	p.title = "projecting tags and training the tagger"
	voters := p.voters(pairs, words, further)
	partlyTagged, firstTagger, tagged := p.projectTags(voters), p.work("first.ftag.model"), p.work("tagged.zst")
	p.add(training, p.trainTagger(firstTagger).With(mostTagged...).On(partlyTagged))
	// Where the speaker allows a word several tags, its translation tells them apart better than the tagger does.
	p.add(onePass,
		bare.On(partlyTagged),
		run.Tool("ftag tag --keep-listed").Reading("-m", firstTagger).Writing("-o", tagged))

	p.title = projectingTitle
	tagger := p.result(taggerName)
	p.projectTrees(voters, tagged, firstTagger, func(v voter, tagged, projected string) {
		v.projectAndMend(tagged, partlyTagged, p.ifGiven(p.Words, wordsCopy), projected)
	})
	// Mending has changed some tags, so the tagger learns again.
	p.add(training, p.trainTagger(tagger).With(mostTagged...).On(pairs.projected))
	p.add(onePass,
		keepTags(tagger).On(pairs.projected),
		run.Tool("convscheme --clear head").Writing("-o", pairs.target))
}

// mostTagged bounds the tagger's time and memory on a large corpus.
var mostTagged = []string{"--max-sentences", "200000"}

func (p *plan) trainTagger(model string) run.Command {
	return run.Tool("ftag train").Reading("--words", p.ifGiven(p.Words, wordsCopy)).Writing("-m", model)
}

func keepTags(tagger string) run.Command {
	return run.Tool("ftag tag --keep-tags").Reading("-m", tagger)
}

func (v voter) project(tagged string) run.Command {
	return run.Tool("projdep --match-tags --match-labels").
		Reading("--source", v.source).Reading("--target", tagged).On(v.links)
}

func (v voter) projectPlainly(tagged, projected string) {
	v.add(v.over("target", streamingSpeed), v.project(tagged).Writing("-o", projected))
}

// projectAndMend mends the light verbs too, which a plain projection shows, and the particles, which the projected tags do.
// A speaker's word list, if there is one, has the last word on the tags.
func (v voter) projectAndMend(tagged, partlyTagged, wordList, projected string) {
	plain := v.work("plain.zst")
	v.projectPlainly(tagged, plain)
	mend := v.project(tagged).Reading("--light-verbs", plain).Reading("--particles", partlyTagged)
	v.add(v.over("target", streamingSpeed), mend.Reading("--words", wordList).Writing("-o", projected))
}
