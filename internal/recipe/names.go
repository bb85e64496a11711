package recipe

// The files that a run publishes. A step writes each under the same name in the folder's hidden part.
const (
	parserName        = "fnet.model"
	baseParserName    = "base.fnet.model"
	tokenizerName     = "ftok.model"
	baseTokenizerName = "base.ftok.model"
	taggerName        = "ftag.model"
	fmstName          = "fmst.model"
	fmaltName         = "fmalt.model"
	reportName        = "report.html"

	sourceName    = "source.conll.zst"
	targetName    = "target.conll.zst"
	glossedName   = "target.conllu.zst"
	pairsName     = "pairs.tsv.zst"
	linksName     = "links.zst"
	scoresName    = "scores.zst"
	projectedName = "projected.conll.zst"
	agreedName    = "agreed.conll.zst"

	sourceParserName    = "source.fnet.model"
	sourceTokenizerName = "source.ftok.model"
	sourceTaggerName    = "source.ftag.model"
	sourceFmstName      = "source.fmst.model"
)

// everyName lists all that a full run may publish.
var everyName = []string{
	parserName, baseParserName, tokenizerName, baseTokenizerName, taggerName, fmstName, fmaltName, reportName,
	sourceName, targetName, glossedName, pairsName, linksName, scoresName, projectedName, agreedName,
	sourceParserName, sourceTokenizerName, sourceTaggerName, sourceFmstName,
}

// The copies that convscheme check makes of the inputs.
const (
	sourceCopy      = "source.zst"
	targetCopy      = "target.zst"
	treebankCopy    = "treebank.conll.zst"
	taggedCopy      = "tagged.conll.zst"
	goldCopy        = "gold.conll.zst"
	wordsCopy       = "words.tsv"
	linksCopy       = "links.zst"
	sourceModelCopy = "source.model"
)
