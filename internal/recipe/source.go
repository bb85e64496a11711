package recipe

import "treegraft/internal/run"

// parseSource returns the parsed source, and a guide: a few whole source trees, which show fmst what projection loses.
func (p *plan) parseSource(words string) (source, guide string, err error) {
	source, guide = p.result(sourceName), p.work("guide.conll.zst")
	trees, parser := source, p.ifGiven(p.SourceModel, sourceModelCopy)
	if p.Treebank != "" {
		trees = p.work("treebank.bare.zst")
		p.add(p.over("treebank", streamingSpeed), bare.With("--drop-subtypes").Writing("-o", trees).On(p.copyOf(treebankCopy)))
		if parser == "" {
			parser = p.trainSourceParsers(trees)
		}
	}
	switch {
	case parser != "":
		p.parseWith(parses(parser), parsingSpeed, words, source)
	case p.Teacher != "" && !p.facts.holds("source-trees"):
		parser, err = p.teacherForSource(words)
		p.parseWith(p.teacherParses(parser), encoderSpeed, words, source)
	default:
		p.add(p.over("source", streamingSpeed), run.Tool("convscheme").Writing("-o", source).On(words))
	}
	p.add(0, run.Tool("fragfilter --sample-words 25000").Writing("-o", guide).On(trees))
	return source, guide, err
}

func (p *plan) parseWith(parse run.Command, speed float64, words, parsed string) {
	p.title = "parsing the source"
	p.add(p.over("source", speed), parse.With("--keep-tags").On(words), bare.With("--drop-subtypes").Writing("-o", parsed))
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
