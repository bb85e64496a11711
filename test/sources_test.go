package test

import (
	"testing"

	kit "treegraft/internal/testkit"
)

const (
	// halves makes two sources that each translate every other line, and name their subjects differently.
	halves = `half() { awk -v RS= -v ORS='\n\n' -v n=$1 \
			'{ print NR % 2 == n ? $0 : "1\t_\t_\t_\t_\t_\t0\tFRAG\t_\t_" }' en.conll; }
		half 1 > odd.conll; half 0 | sed 's/nsubj/csubj/' > even.conll` + "\n"
	countAttached = ` | awk -F'\t' 'NF && $8 != "FRAG" { n++ } END { print n + 0 }'`
)

func TestAVoteByTheTableFollowsTheKindOfArcAndTag(t *testing.T) {
	p := newPlace(t)
	p.write("a", string(kit.Sentence("x/NOUN/2/compound y/VERB/3/nsubj z/VERB/0/root").Append(nil)))
	p.write("b", string(kit.Sentence("x/ADJ/3/obl y/PRON/1/nmod z/VERB/0/root").Append(nil)))
	p.write("table", "vote\tkind\ta\tb\narc\t*\t1\t0.5\narc\tcompound\t0.2\t0.2\ntag\t*\t0.5\t1\ntag\tNOUN\t2\t2\n")
	p.prints("fmst vote --table table a b | cut -f4,7,8", "NOUN\t3\tobl\nPRON\t3\tnsubj\nVERB\t0\troot\n\n")
	p.says("fmst vote --table table a b b", 1, "table has weights for 2 files, not 3")
	p.prints("fmst vote --table table --weights 9,1 a b | cut -f4,7", "NOUN\t2\nVERB\t3\nVERB\t0\n\n")
	p.same(`fmst vote --table <(sed 's/[^\t]*/"&" /g; s/$/\t/; s/vote/Vote/' table) a b`, "fmst vote --table table a b")
	p.says("fmst vote --min-share 2 a b", 2, "from 0 to 1")
	p.says("sed 's/0.2/NaN/' table > bad; fmst vote --table bad a b", 1, "bad:3", "NaN")
	p.says("sed 's/\t0.2$//' table > bad; fmst vote --table bad a b", 1, "bad:3", "3 columns")
	p.says("grep -v ^tag table > bad; fmst vote --table bad a b", 1, "tag *")
	p.says("fmst vote --table a a b", 1, "a:1", "fmst weigh")
	p.says("fmst weigh a de.conll", 1, "the same tokenized text")
}

func TestMatchBringsAnAnalysisIntoStep(t *testing.T) {
	p := newPlace(t)
	p.ok(`convscheme --range 5: de-test.conll | fmst match --onto de-test.conll > matched`)
	p.same("convscheme --range 5: matched | cut -f2,4,7,8", "convscheme --range 5: de-test.conll | cut -f2,4,7,8")
	p.prints("convscheme --range :4 matched"+countAttached, "0\n")
	p.says("fmst match --onto de-test.conll en.conll", 0, "none of its sentences")
}

func TestFurtherSourcesFillEachOthersGaps(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.wrap(`echo "${0##*/} $*" >> log`)
	const both = " --source odd.conll --source even.conll "
	const countSubjects = `/projected.conll.zst | awk '$8 == "csubj" { n++ } END { print (n > 20) }'`
	p.ok(halves + "spy/induce --source odd.conll --target de.txt --out out")
	p.prints("convscheme out"+countSubjects, "0\n")

	p.says(": > log; spy/induce"+both+"--target de.txt --out out", 0,
		"the sources, by the weight", "odd.conll ", "even.conll ")
	p.prints("convscheme out"+countSubjects, "1\n")
	p.prints("grep -c '^symalign' log", "1\n") // the first source's links are kept
	p.scores("fnet parse -m out/fnet.model de-test.conll | uas --json de-test.conll", "uas", 70, 100)

	p.ok("induce --dry-run" + both + "--target de.txt --out script | sh")
	p.sameFolders("script", "out")
	p.ok("cat de.txt | induce" + both + "--target - --out script; cmp script/fnet.model out/fnet.model")

	p.ok("convscheme --range :2 de-test.conll > gold.conll; induce --out out --gold gold.conll")
	p.ok("grep -q 'the sources, by the weight' out/report.html")
	p.ok("induce --source odd.conll --target de.txt --out out; test ! -e out/weights.tsv")
}

func TestFurtherSourcesMakeARunThorough(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.wrap(`echo "${0##*/} $*" >> log`)
	const rest = " --target de.txt --gold gold.conll --out out"
	const listFlags = "grep -o -e --mask-words -e --wide -e --conventions log | xargs"
	p.ok(halves + "convscheme --range :5 de-test.conll > gold.conll; spy/induce --source odd.conll" + rest)
	p.prints("grep -c -e --mask-words -e --wide -e --conventions log || true", "0\n")

	p.ok(": > log; spy/induce --source odd.conll --source even.conll" + rest)
	p.prints(listFlags, "--mask-words --conventions --mask-words --wide --conventions --mask-words\n")
	p.prints("grep -c '^fnet parse.*wide.fnet.model' log", "1\n")
	p.prints("grep -c '^fnet train.*kept.zst' log", "2\n")
	p.ok("[ $(wc -c < out/fnet.model) -lt $(( $(wc -c < out/base.fnet.model) * 3 / 2 )) ]")
	p.scores("fnet parse -m out/fnet.model de-test.conll | uas --json de-test.conll", "uas", 70, 100)
}

func TestAFurtherSourceIsCheckedBeforeAnyTraining(t *testing.T) {
	p := newPlace(t)
	const run = "induce --target de.txt --out out --source en.conll --source "
	p.says("convscheme --range :50 en.conll > short.conll;"+run+"short.conll", 1, "short.conll", "de.txt")
	p.says(run+"en.txt --treebank en.conll", 1, "en.txt", "each source after the first must have trees")
	p.says(run+"missing.txt", 1, "missing.txt")
	p.says(run+"en.conll", 2, "twice")
	p.prints("ls out/.induce-steps | grep -c model || :", "0\n")
}

// The first source has every two sentences in one, and the others lack some, so sentalign cuts the target in two ways.
// The others have a label of their own, and outvote the first wherever they have the sentence.
func TestSourcesThatCutTheTargetDifferently(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(`sed 's/nsubj/csubj/' en.conll | fnet train -q --epochs 40 -m teacher.model
		fnet train -q --epochs 40 -m english.model en.conll
		paste -d' ' - - < en.txt > joined.txt; head -n 80 en.txt | tee again.txt > part.txt
		induce --documents --lines --teacher teacher.model --source-model english.model \
			--source joined.txt --source part.txt --source again.txt --target de.txt --out out`)
	p.prints("convscheme out/projected.conll.zst | grep -c '^1\t'", "54\n")
	p.prints("convscheme --range :40 out/projected.conll.zst | awk '$8 == \"csubj\" { n++ } END { print (n > 20) }'", "1\n")
	p.prints("convscheme --range 42: out/projected.conll.zst | grep -c csubj || :", "0\n")
}
