package recipe

import "treegraft/internal/run"

// trainParsers trains the three parsers on the projected arcs that a first parser agrees with.
func (p *plan) trainParsers(pairs *projection, guide, moreText string) {
	pairs.agreed = p.keepAgreed(*pairs, guide)

	p.title = "training fnet"
	pairs.base = p.result(baseParserName)
	p.add(p.noisySeconds(),
		splitPostpositions(pairs.agreed),
		run.Tool("fnet train --noisy --max-sentences 100000").WithIf(p.isThorough(), "--mask-words").
			Reading("--text", pairs.target, moreText).Writing("-m", pairs.base))

	p.trainLinearParsers(pairs.target, pairs.agreed, guide)
}

// isThorough reports whether the run has the steps that gain about half a point each, and would make a plain run much
// longer: masked words, and a wide network. A run with further sources is for the best parser, and is long anyway.
func (p *plan) isThorough() bool { return len(p.further) > 0 }

// splitPostpositions prepares a parser for input in which they are words, although the text joins them to its nouns.
// A quarter of the trees teach that as well as a half do, and cost less where no input has them.
func splitPostpositions(trees string) run.Command {
	return run.Tool("convscheme --split-share 0.25").Reading("--split-postpositions", trees).On(trees)
}

// trainLinearParsers trains fmst on some trees, and fmalt, which does better with whole ones, on fmst's for a tagged text.
func (p *plan) trainLinearParsers(tagged string, trees ...string) {
	p.title = "training fmst, and fmalt on its trees"
	fmst, seconds := p.result(fmstName), p.over("target", linearSpeed)
	p.add(seconds,
		run.Tool("fmst train --noisy --epochs 3 --max-sentences 100000").Writing("-m", fmst).On(trees...))
	p.add(seconds/2,
		run.Tool("fragfilter --sample-words 3000000").On(tagged),
		parseOwnTags(fmst),
		run.Tool("fmalt train --epochs 4").Writing("-m", p.result(fmaltName)))
}

// parseOwnTags has fmst parse a text of which it has learnt a part. A tag that is new to it is then only a rare one.
func parseOwnTags(fmst string) run.Command {
	return run.Tool("fmst parse").Reading("-m", fmst).Hushing("has never seen the tag ")
}

// keepAgreed drops the arcs that a parser, trained on the densest sentences, would not have chosen. Errors of
// alignment are irregular, so those are most of what it fails to learn.
func (p *plan) keepAgreed(pairs projection, guide string) (agreed string) {
	p.title = "keeping the projected arcs that a first parser agrees with"
	fragments, first := p.work("fragments.zst"), p.work("first.fmst.model")
	agreed = p.result(agreedName)
	p.add(p.over("target", streamingSpeed), keepTags(p.work(taggerName)).Writing("-o", fragments).On(pairs.projected))
	p.add(p.over("target", linearSpeed),
		run.Tool("fragfilter --min-attached 0.5").On(fragments),
		run.Tool("fmst train --noisy --epochs 3 --max-sentences 50000").Writing("-m", first).With("-").On(guide))
	p.add(p.over("target", parsingSpeed),
		parseOwnTags(first).On(pairs.target),
		run.Tool("fmst vote --min-votes 2 -").On(fragments),
		run.Tool("fragfilter --min-attached 0.25").Writing("-o", agreed))
	return agreed
}
