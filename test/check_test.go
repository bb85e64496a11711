package test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

const runCheck = "convscheme check -q "

// spoil makes the faulty inputs of the tests below.
const spoil = `
column() { awk -F'\t' -v OFS='\t' "/^[0-9]/ { $1 } 1" "$2"; }
column '$7 = $1 - 1; $8 = "_"' en.conll > chain.conll
column '$2 = "_"' en.conll > wordless.conll
column '$4 = $5 = tolower($4)' <(fragfilter -q --fill random de.conll) > other-tags.conll
fragfilter -q --fill random de.conll > de-trees.conll
convscheme -q --clear head de.conll > headless.conll
convscheme -q --clear cpostag,postag en.conll > untagged.conll
sed 's/.*//' forward.links > empty.links
sed 's/ \([.,]\)/\1/g' en.txt > raw-en.txt
sed '$d' de.txt > short.txt
awk 'NR == 6 { for (i = 0; i < 600; i++) printf "ja, " } 1' de.txt > long.txt
printf 'der\tDET\nund\tCONJUNCTION\n' > typo.tsv
printf 'chai\tNOUN\n' > foreign.tsv
printf 'der\tDET\nHund\tNOUN\nbellt\tVERB\n' > per-line.tsv
: > nothing
`

func TestCheckNamesTheFileAndLineOfAFault(t *testing.T) {
	p := newPlace(t)
	p.ok(spoil)
	const good = "--source en.conll --target de.txt "
	for _, c := range []struct{ flags, want string }{
		{"--source en.conll --target long.txt", "long.txt:6: a sentence of 12"},
		{"--treebank en.conll --source en.txt --target short.txt",
			"en.txt:108: sentence 108 has no counterpart: short.txt"},
		{"--source en.txt --target de.txt", "en.txt: the source has no trees; give parsed CoNLL"},
		{"--source en.txt --target de-trees.conll", "exchange --source and --target"},
		{"--source untagged.conll --target de.txt", "untagged.conll: neither side has tags"},
		{"--source nothing --target nothing", "nothing: no pair has words"},
		{good + "--treebank headless.conll", "headless.conll: the treebank has no trees"},
		{good + "--treebank untagged.conll", "untagged.conll: the treebank has no tags"},
		{good + "--treebank en.txt", "en.txt:1: this is not CoNLL, which --treebank needs"},
		{good + "--tagged per-line.tsv", "per-line.tsv:1: this seems to be one word to a line"},
		{good + "--tagged untagged.conll", "untagged.conll: no word has a tag"},
		{good + "--gold headless.conll", "headless.conll: the sentences have no trees"},
		{good + "--gold nothing", "nothing: there are no sentences"},
		{good + "--words typo.tsv", `typo.tsv:2: unknown tag "CONJUNCTION"`},
		{good + "--source-model absent", "absent: cannot open"},
		{good + "--forward <(sed '3s/$/ 90-1/' forward.links)", ":3: pair 3: link 90-1 is past the end"},
	} {
		p.says(runCheck+"--force --out out "+c.flags, 1, c.want)
	}
	p.prints("ls -A out", "")
}

func TestCheckStopsAtHopelessInputsUnlessForced(t *testing.T) {
	p := newPlace(t)
	p.ok(spoil + `for i in $(seq 8); do
		cat en.conll >&3; cat de.txt; tr a-y b-z < en.txt >&4
	done > 8de.txt 3> 8en.conll 4> 8xx.txt`)
	const good = "--source en.conll --target de.txt "
	for _, c := range []struct{ flags, want string }{
		{"--source chain.conll --target de.txt", "chain.conll: the sentences have no trees"},
		{good + "--treebank chain.conll", "chain.conll: the sentences have no trees"},
		{good + "--treebank wordless.conll", "wordless.conll: the sentences have no words"},
		{"--source en.conll --target raw-en.txt", "raw-en.txt: the target is the same text"},
		{"--treebank en.conll --source de.txt --target en.txt", "--source and --target seem swapped"},
		{good + "--gold en.conll", "en.conll (--gold) are more like the source's"},
		{"--treebank 8en.conll --source 8xx.txt --target 8de.txt", "8en.conll: this shares only"},
		{good + "--forward empty.links", "empty.links: there are no links for 108 of the 108"},
		{"--source en.conll --target other-tags.conll", "other-tags.conll: its tags ("},
		{good + "--tagged other-tags.conll", "convscheme --map-tags"},
		{good + "--words foreign.tsv", "foreign.tsv: no listed word is in the target"},
		{good + "--on-error skip --forward <(sed '9,$s/$/ 90-1/' forward.links)", "100 of the 108 pairs are bad"},
	} {
		p.says(runCheck+c.flags, 1, c.want, "--force")
		if r := p.says(runCheck+"--force "+c.flags, 0, "warning: "); !strings.Contains(r.out, "source-format") {
			t.Error(r)
		}
	}
	p.says(runCheck+good+"--gold other-tags.conll", 0, "warning: other-tags.conll: its tags")
}

func TestCheckReadsPipesOnceAndLeavesCleanCopies(t *testing.T) {
	p := newPlace(t)
	p.ok(spoil)
	p.write("words.csv", "Word;Tags\nDER;det\n")
	r := p.ok(runCheck + `--out in --treebank <(gzip < en.conll) --source <(sed 's/$/\r/' raw-en.txt) --target - \
		--gold de-test.conll --words <(cat words.csv) < <(cat de.txt; echo)`)
	const facts = "pairs 108\nsource-format text\nsource-trees no\nsource-tags no\nsource-tokenized no\n" +
		"target-format text\ntarget-trees no\ntarget-tags no\ntarget-tokenized yes\ntreebank-sentences 108\n"
	if r.err != "" || !strings.HasPrefix(r.out, facts) {
		t.Error(r)
	}
	p.same("convscheme in/treebank.conll.zst in/gold.conll.zst", "cat en.conll de-test.conll")
	p.same("convscheme --format text in/source.zst in/target.zst", "cat raw-en.txt de.txt")
	p.prints("cat in/words.tsv", "der\tDET\t\n")
	p.says(runCheck+"--out in --source en.conll --target in/source.zst", 1,
		"in/source.zst: a copy would replace this input")

	p.ok(runCheck + "--out both --treebank en.conll --bitext <(paste en.txt de.txt) " +
		"--forward forward.A3 --reverse reverse.A3")
	p.same("convscheme --format text both/source.zst both/target.zst", "cat en.txt de.txt")
	p.same("symalign both/links.zst", "symalign pairs")

	// The target first, and counted from 1.
	p.ok(`tr -- - ' ' < forward.links |
		awk '{ for (i = 1; i < NF; i += 2) printf "%d-%d ", $(i+1) + 1, $i + 1; print "" }' > odd`)
	latin1, err := charmap.ISO8859_1.NewEncoder().String(p.read("de.txt"))
	if err != nil {
		t.Fatal(err)
	}
	p.write("latin1.txt", latin1)
	p.ok(runCheck + "--out odd.d --source en.conll --target latin1.txt --encoding latin1 " +
		"--forward odd --one-based --invert")
	p.same("symalign odd.d/links.zst", "symalign forward.links")
	p.same("convscheme --format text odd.d/target.zst", "cat de.txt")
}

func TestCheckEmptiesABadPairInEveryCopy(t *testing.T) {
	p := newPlace(t)
	p.ok(`awk -v RS= -v ORS='\n\n' 'NR == 2 { sub(/\n2\t/, "\n7\t") } 1' en.conll > bad.conll`)
	lines := strings.SplitAfter(p.read("de.txt"), "\n")
	lines[4] = "\xff\n"
	p.write("bad.txt", strings.Join(lines, ""))
	p.says(runCheck+"--on-error skip --out in --source bad.conll --target bad.txt --forward pairs", 0,
		"bad.conll:", "bad.txt:5:")
	const blank = " | sed '2s/.*//; 5s/.*//'"
	p.same("convscheme --format text in/source.zst", "cat en.txt"+blank)
	p.same("convscheme --format text in/target.zst", "cat de.txt"+blank)
	p.same("symalign in/links.zst", "symalign pairs"+blank)
}

func TestEmptyPairsDecideNothing(t *testing.T) {
	p := newPlace(t)
	// A New Testament in a whole Bible's layout, beside a source that has some of the Old too.
	p.ok(`awk 'BEGIN { for (i = 0; i < 3000; i++) print i % 9 ? "" : "<range>" }' > gap
		(cat gap; sed 's/ \././' en.txt en.txt en.txt; cat en.txt) > source.txt
		(convscheme -q gap; sed 's/.*//' en.txt en.txt en.txt | convscheme -q; cat de.conll) > target.conll`)
	r := p.ok(runCheck + "--treebank en.conll --source source.txt --target target.conll")
	for _, fact := range []string{"pairs 108\n", "source-tokenized yes\n", "target-tags yes\n"} {
		if r.err != "" || !strings.Contains(r.out, fact) {
			t.Errorf("no %q from %v", fact, r)
		}
	}
}

func TestTheWordCheckMeansTheSameInEveryFolder(t *testing.T) {
	p := newPlace(t)
	help := p.ok("convscheme check --help").out
	p.says("convscheme check --format text", 1, "check: cannot open")
	p.same("cp en.conll check; convscheme check --format text", "cat en.txt")
	p.prints(runCheck+"--source en.conll --target de.txt | grep pairs", "pairs 108\n")
	p.prints("convscheme check --help", help)
}
