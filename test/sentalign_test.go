package test

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// biblePlace has the sample Bibles as en and de, and the sample's raw lines as a and b.
func biblePlace(t *testing.T) place {
	p := newPlace(t)
	p.ok(`cp -R "$ROOT"/examples/bible/{en,de} .; cp "$ROOT"/examples/sample/en.txt a; cp "$ROOT"/examples/sample/de.txt b`)
	return p
}

// hasRows fails unless the table has rows that start with each of the texts.
func hasRows(t *testing.T, table string, rows ...string) {
	t.Helper()
	for _, row := range rows {
		if !strings.Contains("\n"+table, "\n"+row+"\t") {
			t.Errorf("no row starts with %q in\n%s", row, table)
		}
	}
}

func TestVersesArePairedByTheirText(t *testing.T) {
	r := biblePlace(t).says("sentalign --verses en de", 0, "left out: XXC", "de/2.usx:7: XXB.1.2 is XXB.1.1 in the source; 9 of",
		"verses with no counterpart: 1 in the source and 2 in the target")
	hasRows(t, r.out,
		"The daughter was called Hanna.\tDie Tochter hieß Hanna.\tXXA.1.2",
		"The wheel stood still. The village had no bread.\tDas Dorf hatte kein Brot, denn das Rad stand still.\tXXA.1.7-8",
		"Hanna cut the apple with the knife. She gave the woman the larger half.\t"+
			"Hanna schnitt den Apfel mit dem Messer. Sie gab der Frau die größere Hälfte.\tXXA.2.4",
		"Where is the river?\tWo ist der Fluss?\tXXB.1.3",
		"Hanna found the tree!\tHanna fand den Baum!\tXXB.2.2")
	if rows := strings.Count(r.out, "\n"); rows != 38 || strings.Contains(r.out, "wind was") || strings.Contains(r.out, "Lied") {
		t.Errorf("%d rows:\n%s", rows, r.out)
	}
}

func TestVersesBecomeSentences(t *testing.T) {
	p := biblePlace(t)
	hasRows(t, p.ok("sentalign en de").out,
		"He had a daughter and two sons.\tEr hatte eine Tochter und zwei Söhne.\tXXA.1.1:2",
		"they stayed in the house.\tSie blieben im Haus.\tXXA.1.10:2",
		"Hanna brought the first bread to the old woman, but she found only the stone.\t"+
			"Hanna brachte der alten Frau das erste Brot, aber sie fand nur den Stein.\tXXA.3.7-8")
	// A comma of the source will do, but a semicolon of the target cuts nothing.
	p.ok(`sed 's/Seilen. Die/Seilen, die/' de/1.SFM > commas`)
	hasRows(t, p.ok("sentalign commas en").out, "die zwei Söhne kamen auch.\tThe two sons came too.\tXXA.3.2:2")
	hasRows(t, p.ok("sentalign de en").out, "Aber die Söhne hatten Angst vor dem Wald. Sie blieben im Haus.\t"+
		"But the sons were afraid of the forest; they stayed in the house.\tXXA.1.10")
	for _, column := range []string{"1", "2"} {
		p.same("sentalign en de | cut -f"+column+" | tr '\\n' ' '", "sentalign --verses en de | cut -f"+column+" | tr '\\n' ' '")
	}
}

func TestAnEndlessSentenceIsCutAtAVerse(t *testing.T) {
	p := newPlace(t)
	p.ok(`{ echo '\id RUT'; for n in $(seq 40); do printf '\\v %d and man %d had son %d,\n' $n $n $((n + 1)); done; } > names`)
	p.prints("sentalign names names | cut -f3 | xargs", "RUT.1.1-10 RUT.1.11-20 RUT.1.21-30 RUT.1.31-40\n")
}

func TestOneVerseToALine(t *testing.T) {
	p := newPlace(t)
	p.write("a", "One came.\nTwo went.\nThree stayed here.\nFour?\nFive slept on the hill.\n")
	p.write("b", "Eins kam, zwei gingen.\n<range>\nDrei blieben hier.\n\nFünf schliefen auf dem Berg.\n")
	p.prints("sentalign --verses a - < b | cut -f1,3",
		"One came. Two went.\tGEN.1.1-2\nThree stayed here.\tGEN.1.3\nFive slept on the hill.\tGEN.1.5\n")
	p.write("matthew", "\\id MAT\n\\c 1\n\\v 3 Three stayed here.\n")
	p.prints("sentalign matthew <(seq 23213 | tr -d 0-9; cat b) | cut -f2,3", "Drei blieben hier.\tMAT.1.3\n")
}

func TestAnIDMeansTheSameForAnySource(t *testing.T) {
	p := biblePlace(t)
	p.ok(`sed '3d; 10{N;s/\.\n/, /;}' a > other; paste -d' ' - - - < b > three`)
	rows := p.ok("{ sentalign a three; sentalign other three; } | cut -f2,3 | sort -u").out
	hasRows(t, "\n"+rows, "Die Bäckerin öffnet ihren Laden um sechs.")
	p.write("rows", rows)
	p.prints("cut -f2 rows | sort | uniq -d; grep -c 'three:4.1-4.2$' rows", "1\n")
}

func TestRunningTextHoweverItIsLaidOut(t *testing.T) {
	p := biblePlace(t)
	p.ok(`tr '\n' ' ' < a > one; tr '\n' ' ' < b | fold -s -w 60 | sed 's/$/\r/' > wrapped`)
	p.same("sentalign one <(gzip < wrapped) | cut -f1,2", "paste a b")
	p.prints("sentalign one wrapped | cut -f3 | head -3 | xargs", "wrapped:1.1 wrapped:1.2 wrapped:2.1\n")
	// A heading has no stop, and here no blank line.
	p.prints("sentalign <(echo Everyday things; cat a) <(echo Dinge des Alltags; cat b) | head -1 | cut -f1-3",
		"Everyday things\tDinge des Alltags\ttext:1.1\n")
}

func TestBeadsHoldEveryLine(t *testing.T) {
	p := biblePlace(t)
	p.prints(`sentalign --format beads <(sed 1G a) <(sed '3{N;s/\n/ /;}' b) | head -5`,
		"[0]:[0]\n[1]:[]\n[2]:[1]\n[3, 4]:[2]\n[5]:[3]\n")
}

func TestFoldersAreMatchedByName(t *testing.T) {
	p := biblePlace(t)
	p.ok(`mkdir -p s/sub t/sub; head -50 a > 's/sub/x y.en'; head -50 b | gzip > 't/sub/X y.de.gz'
		tail -n +51 a > s/z; tail -n +51 b > t/z; cp a s/alone; touch s/.DS_Store`)
	r := p.says("sentalign --lines s t | cut -f3 | sed -n '1p; 51p; $='", 0, "s: files on this side only are left out: alone\n")
	if r.out != "sub_X_y.de:1\nz:1\n108\n" {
		t.Error(r)
	}
	p.prints("sentalign --format beads s t | grep -A1 '^# z'", "# z\n[0]:[0]\n")
	p.ok("sort -r -o t/z t/z")
	p.says("sentalign s t", 0, "warning: t/z: this does not seem to be a translation of s/z", "wrote 50")
}

func TestSentalignRefusesWhatCannotGivePairs(t *testing.T) {
	p := biblePlace(t)
	p.says("sentalign <(head -54 a) <(tail -54 b) -o out", 1, "does not seem to be a translation")
	p.prints("sentalign --force <(head -54 a) <(tail -54 b) | head -1 | wc -l | xargs; ls out 2> /dev/null || true", "1\n")
	p.says("sentalign en b", 1, "b: en is a Bible, but this is not")
	p.says("sentalign en/letter.usfm de", 1, "no book in common")
	p.says("sentalign en <(head -3 de/1.SFM)", 1, "no verses")
	p.says("sentalign a /dev/null", 1, "has 0 sentences")
	p.says("sentalign a de.conll", 1, "de.conll:", "CoNLL")
	p.says("sentalign a absent", 1, "absent: cannot open")
	p.says("sentalign --format beads en de", 2, "--verses")
	p.prints("sentalign /dev/null /dev/null", "")
}

func TestBiblesThatShareOnlyTheirNumbersAreRefused(t *testing.T) {
	p := biblePlace(t)
	p.ok(`book() { printf '\\id XXA\n\\c 1\n'; awk '{ print "\\v", NR, $0 }'; }
		head -54 a | book > a.usfm
		head -54 b | book > same.usfm
		tail -54 b | book > other.usfm`)
	p.ok("sentalign a.usfm same.usfm")
	p.says("sentalign a.usfm other.usfm", 1, "other.usfm: this does not seem to be a translation of a.usfm", "verses match")
}

func TestBitextReadsTheCellsAsSentalignFoundThem(t *testing.T) {
	p := newPlace(t)
	const lines = "a ||| b\n\"Yes.\"\n\"Go,\" he said, and \"go\" she did.\n\"It is \"\"odd\"\" to say so.\"\n\"Open\n12\n"
	p.write("рассказ 1", lines)
	for _, side := range []string{"source", "target"} {
		p.prints("sentalign --lines р* р* | ftok split --tokenize no --bitext - --side "+side, lines)
	}
}

func TestSentalignOnTextAndBerg(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	dev := kit.Data(t, "documents/de-fr") + "/dev"
	right := newPlace(t).ok("sentalign --format beads " + dev + ".de " + dev + ".fr | grep -Fxf " + dev + ".gold").out
	if n := strings.Count(right, "\n"); n < 380 {
		t.Errorf("%d of the 422 gold beads", n)
	}
}

// comments returns a script that prints one sentence's comments and its first word's form and MISC.
func comments(file, id string) string {
	return "convscheme " + file + " | awk -v RS= '/sent_id = " + id + "\\n/' | grep -e '^# sent_id' -e '^# text' -e '^2\t' | cut -f2,10"
}

func TestAVerseKeepsItsIDTextAndGlossesThroughARound(t *testing.T) {
	slow(t)
	p := biblePlace(t)
	p.ok(`induce --treebank en.conll --source en --source-language en --target de --out run
		fnet pick -m run/fnet.model -n 100 -o round1.conllu run/target.conllu.zst
		induce --out run --gold round1.conllu`)
	const want = "# sent_id = XXA.1.1:1\n# text = Ein Müller wohnte in einem kleinen Dorf am Fluss.\n" +
		"# text_en = A miller lived in a small village by the river.\nMüller\tGloss=miller\n"
	for _, file := range []string{"run/target.conllu.zst", "round1.conllu", "run/corrections/*"} {
		p.prints(comments(file, "XXA.1.1:1")+" | sed 's/|Check=.*//'", want)
	}
}

func TestInduceAlignsDocuments(t *testing.T) {
	slow(t)
	p := biblePlace(t)
	p.ok(`mkdir s t; sed 5d a | tr '\n' ' ' > s/story; fold -s -w 60 <(tr '\n' ' ' < b) > t/story
		induce --treebank en.conll --documents --source s --target t --out run`)
	p.prints(comments("run/target.conllu.zst", "story:1.2")+" | head -3",
		"# sent_id = story:1.2\n# text = Wir haben den letzten Zug verpasst.\n# text_source = We missed the last train.\n")
}
