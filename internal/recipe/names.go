package recipe

// The files that a run publishes. A step writes each under the same name in the folder's hidden part.
const (
	parserName        = "fnet.model"
	baseParserName    = "base.fnet.model"
	tokenizerName     = "ftok.model"
	baseTokenizerName = "base.ftok.model"
	teacherName       = "teacher.model"
	baseTeacherName   = "base.teacher.model"
	verdictName       = "verdict.txt"
	taughtName        = "taught.conll.zst"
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
	weightsName   = "weights.tsv"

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

// teacherNames lists what a run with a teacher may publish too.
var teacherNames = []string{teacherName, baseTeacherName, verdictName, taughtName}

// misleadingNames are the files that a later round or a reader would take for part of the latest full run.
// So a full run that does not make one of them takes the earlier one away.
var misleadingNames = append(
	[]string{pairsName, agreedName, sourceName, linksName, projectedName, weightsName}, teacherNames...)

// The copies that convscheme check makes of the inputs.
const (
	sourceCopy      = "source.zst"
	targetCopy      = "target.zst"
	treebankCopy    = "treebank.conll.zst"
	taggedCopy      = "tagged.conll.zst"
	goldCopy        = "gold.conll.zst"
	wordsCopy       = "words.tsv"
	linksCopy       = "links.zst"
	teacherCopy     = "teacher.model"
	textCopy        = "text.zst"
	sourceModelCopy = "source.model"
)
