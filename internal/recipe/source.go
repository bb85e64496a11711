package recipe

import "treegraft/internal/run"

// parseSource returns the parsed source, and a guide: a few whole source trees, which show fmst what projection loses.
func (p *plan) parseSource(words string) (source, guide string) {
	source, guide = p.result(sourceName), p.work("guide.conll.zst")
	trees, parser := source, p.ifGiven(p.SourceModel, sourceModelCopy)
	if p.Treebank != "" {
		trees = p.work("treebank.bare.zst")
		p.add(p.over("treebank", streamingSpeed), bare.With("--drop-subtypes").Writing("-o", trees).On(p.copyOf(treebankCopy)))
		if parser == "" {
			parser = p.trainSourceParsers(trees)
		}
	}
	if parser == "" {
		p.add(p.over("source", streamingSpeed), run.Tool("convscheme").Writing("-o", source).On(words))
	} else {
		p.title = "parsing the source"
		p.add(p.over("source", parsingSpeed),
			run.Tool("fnet parse --keep-tags").Reading("-m", parser).On(words),
			run.Tool("convscheme --drop-subtypes").Writing("-o", source))
	}
	p.add(0, run.Tool("fragfilter --sample-words 25000").Writing("-o", guide).On(trees))
	return source, guide
}

// trainSourceParsers returns the network. The tagger and fmst are by-products, for those who want a faster parser.
func (p *plan) trainSourceParsers(trees string) (parser string) {
	const passes, words = 60, 9e6
	p.title = "training parsers for the source language"
	parser = p.result(sourceParserName)
	p.alias(trees, p.Treebank)
	p.add(p.over("treebank", taggerSpeed), run.Tool("ftag train").Writing("-m", p.result(sourceTaggerName)).On(trees))
	p.add(p.over("treebank", linearSpeed), run.Tool("fmst train").Writing("-m", p.result(sourceFmstName)).On(trees))
	p.add(p.networkSeconds("treebank", passes, words, networkSpeed), run.Tool("fnet train").Writing("-m", parser).On(trees))
	return parser
}
