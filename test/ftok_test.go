package test

import (
	"strings"
	"testing"
)

func TestFtokKeepsLinesInStep(t *testing.T) {
	p := newPlace(t)
	p.write("raw", "Hello, world.\n\n \nbad \xff\nGood-bye!")
	p.says("ftok split raw", 1, "raw:4:", "--encoding")
	p.prints("ftok split --on-error skip raw", "Hello , world .\n\n\n\nGood-bye !\n")
	p.same("ftok split --on-error skip --format conllu raw | convscheme --format text", "ftok split --on-error skip raw")
	p.prints("ftok split --encoding bytes --range 4:4 raw", "bad \xff\n")
	p.prints("ftok split < /dev/null", "")
	p.same("ftok split de.txt", "cat de.txt")
}

func TestFtokSaysWhatItFoundAndPassesItThrough(t *testing.T) {
	p := newPlace(t)
	p.write("raw", strings.Repeat("\n", 3000)+"Hello, world.\n")
	p.write("words", "One , two .\nyes/no  US$\n")
	p.prints("for f in raw words en.conll /dev/null; do ftok detect $f; done", "raw\ntokenized\nconll\nempty\n")
	for file, found := range map[string]string{"words": "tokenized already", "en.conll": "is CoNLL"} {
		p.says("ftok split --tokenize auto < "+file+" | cmp - "+file, 0, found)
	}
	p.says("ftok split --tokenize auto raw | cmp - <(ftok split raw)", 0, "the text is raw")
	p.same("ftok split --tokenize auto --format text en.conll", "cat en.txt")
	p.prints("ftok split --tokenize no --format conllu words | grep -c -e yes/no -e 'US\\$'", "3\n")
	p.says("ftok split en.conll", 1, "this is CoNLL", "--tokenize auto")
}

func TestFtokReadsOneSideOfABitext(t *testing.T) {
	p := newPlace(t)
	p.same("ftok split --bitext bitext --side target", "cat de.txt")
	p.same("paste en.txt de.txt | ftok split --bitext - --side source", "cat en.txt")
	p.says("ftok split bitext", 1, "|||")
	p.says("ftok split --bitext bitext", 2, "--side")
	p.ok("ftok split --input-format text bitext")
}

func TestFtokOffsets(t *testing.T) {
	p := newPlace(t)
	p.write("a", "Cafe\u0301 au\r\nlait.\r\n")
	p.write("b", "\n Oui")
	const ranges = " | grep -o -e newdoc -e 'TokenRange=.*' | sed s/TokenRange=// | xargs"
	p.prints("ftok split --offsets --sentences a"+ranges, "0:5 6:8 10:14 14:15\n")
	p.prints("ftok split --offsets --compose a b"+ranges, "0:5 6:8 10:14 14:15 newdoc 2:5\n")
	p.same("cat a | ftok split --offsets --tokenize auto", "ftok split --offsets --format conllu a")
	p.says("ftok split --offsets --format text a", 2, "MISC")
	p.says("ftok split --offsets --bitext bitext --side source", 2, "text file")
}

func TestFtokJudgesLineByLineAsACoprocess(t *testing.T) {
	p := newPlace(t)
	p.prints(`mkfifo in out; ftok split --tokenize auto < in > out & exec 3> in 4< out
		for line in 'Hello, you.' 'Yes/no, then.'; do echo "$line" >&3; read -r -t 20 answer <&4; echo "$answer"; done
		exec 3>&-; wait`, "Hello , you .\nYes / no , then .\n")
}

func TestFtokFineTunesAModelOfVersion2(t *testing.T) {
	p := newPlace(t)
	p.write("gold", "1-2\txyz\t_\t_\t_\t_\t_\t_\t_\t_\n1\tp\t_\t_\t_\t_\t_\t_\t_\t_\n2\tq\t_\t_\t_\t_\t_\t_\t_\t_\n")
	p.prints(`ftok train --from "$ROOT"/test/testdata/v2/ftok.model -m new gold; echo xyz | ftok split -m new`, "p q\n")
	p.same(`ftok split -m new --sentences "$ROOT"/test/testdata/v2/ftok-raw.txt`,
		`cat "$ROOT"/test/testdata/v2/ftok-raw.words`)
	p.says("ftok train --from new -m newer --text de.txt", 2, "--from")
}

func TestFtokDeclarationsAndConclusions(t *testing.T) {
	p := newPlace(t)
	p.write("raw", strings.Repeat("Molu sola' piru|\n", 20))
	p.write("list", "Kapitel.\n")
	p.write("text", "Kapitel. Ka: sola' mo")
	p.says("ftok train -m learnt --text raw", 0, "the mark ' is a letter", "the mark | ends sentences")
	p.prints("ftok split -m learnt text", "Kapitel . Ka : sola' mo\n")
	const declared = "Kapitel. Ka: sola ' mo\n"
	p.prints("ftok train -m m --text raw --letters : --abbreviations list; ftok split -m m --sentences text", declared)
	p.prints("ftok split -m learnt --letters : --abbreviations list --sentences text", declared)
	p.prints("ftok split --letters : --abbreviations <(cat list) --sentences text", declared)
	p.prints("ftok split -m learnt --letters= text", "Kapitel . Ka : sola ' mo\n")
	p.says("ftok split --abbreviations raw text", 1, "raw:1:", "no abbreviation")
	for _, command := range []string{"ftok train --text raw", "ftag train de.conll"} {
		p.says(command+" -m list", 1, "list")
	}
	p.prints("cat list", "Kapitel.\n")
}

func TestFtokEndsASentenceWithItsFile(t *testing.T) {
	p := newPlace(t)
	p.write("a", "One\ntwo")
	p.write("b", "three")
	p.prints("ftok split --sentences a a b", "One two\nOne two\nthree\n")
}

func TestFtokLimits(t *testing.T) {
	p := newPlace(t)
	p.write("long", strings.Repeat("It is so. ", 3000))
	p.says("ftok split long", 1, "long:1:", "10,000 words", "--sentences")
	p.prints("ftok split --sentences long | uniq -c | tr -s ' '", " 3000 It is so .\n")
	p.write("huge", strings.Repeat("It is so. ", 110_000))
	p.says("ftok split --sentences huge", 1, "1 MiB", "fold -s")
	p.prints("fold -s huge | ftok split --sentences | uniq -c | tr -s ' '", " 110000 It is so .\n")
	p.prints("fold -s huge | ftok split --sentences --format conllu | grep -e sent_id -e newpar | sort | uniq -d", "")
	p.same("fold -s huge | ftok split --sentences --format conllu --jobs 4 | cksum",
		"fold -s huge | ftok split --sentences --format conllu --jobs 1 | cksum")
}

func TestFtokWarnings(t *testing.T) {
	p := newPlace(t)
	p.says("echo 我们是学生。 | ftok split", 0, "stdin:1:", "split into characters", "ftok train")
	p.write("nfd", "Vie\u0302\u0323t\n")
	p.says("ftok split --format conllu nfd", 0, "NFC", "--compose")
	const running = "ftok split --sentences --format conllu nfd "
	p.prints(running+"| cut -sf2; "+running+"--no-compose | cut -sf2", "Vi\u1ec7t\nVie\u0302\u0323t\n")
	p.prints("ftok split --compose nfd; ftok split nfd", "Vi\u1ec7t\nVie\u0302\u0323t\n")
	p.says("ftok split --paragraphs line --side source nfd", 0, "--paragraphs has no effect", "--side has no effect")
	p.says("ftok train -m m --text de.txt --epochs 2", 0, "--epochs has no effect")
	p.says("ftok train -m m < /dev/null", 1, "nothing to train on")
	p.says("ftok split -m ftag.model de.txt", 1, "for ftag")
}

func TestFtokTrainWarnsWhereNothingShowsTheWords(t *testing.T) {
	p := newPlace(t)
	p.write("raw", "我们是学生。\n他们是老师。\n")
	p.write("split", "我们 是 学生 。\n他们 是 老师 。\n")
	p.write("quoting", "The word for a student is 学生们, they say.\n")
	p.says("ftok train -q -m m --text raw", 0, "raw:", "no spaces", "split into words")
	p.prints("convscheme -q split | ftok train -q -m m --text raw - 2>&1", "")
	p.prints("for f in split quoting; do ftok train -q -m m --text $f 2>&1; done", "")
}

// The fixture that all tools have gives ftok tokenized text. This one takes it through every kind of decision.
func TestFtokModelOfVersion2StillSplitsRawText(t *testing.T) {
	p := newPlace(t)
	p.same(`cd "$ROOT"/test/testdata/v2; ftok split -m ftok.model --sentences ftok-raw.txt`,
		`cat "$ROOT"/test/testdata/v2/ftok-raw.words`)
}

// This model has learnt a mark that is a letter and one that ends sentences, and was told of an abbreviation.
func TestFtokModelOfVersion3StillSplitsRawText(t *testing.T) {
	p := newPlace(t)
	p.same(`cd "$ROOT"/test/testdata/v3; ftok split -m ftok-spelling.model --sentences ftok-raw.txt`,
		`cat "$ROOT"/test/testdata/v3/ftok-raw.words`)
}

// The floors are a little under the benchmark's figures, and well over what the rules give.
func TestFtokOnTreebanks(t *testing.T) {
	p := withData(t)
	const running = `zstd -dc data/english/dev.conllu.zst | awk '/^# newpar/ { print "" } sub(/^# text = /, "")'`
	p.ok("ftok train -m en data/english/train.conllu.zst")
	p.ok(running + " | ftok split -m en --sentences --format conllu > split")
	p.scores("uas --like conll18 --json data/english/dev.conllu.zst split", "words", 99, 100)
	p.scores("uas --like conll18 --json data/english/dev.conllu.zst split", "sentences", 88, 100)
	p.scores(`cd data/languages/zh; ftok train -m - --text target.txt.zst dev.conllu.zst |
		ftok split -m - --format conllu <(zstd -dc test.conllu.zst | sed -n 's/^# text = //p') |
		uas --like conll18 --json test.conllu.zst`, "words", 87, 100)
}
