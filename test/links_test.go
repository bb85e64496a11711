package test

import (
	"slices"
	"strings"
	"testing"
)

const project = "projdep --source en.conll --target de.conll "

func TestLinkSpellings(t *testing.T) {
	p := newPlace(t)
	p.prints("echo '2-2:0.9  0?0 1p1 2-2 ' | symalign", "0-0 1-1 2-2\n")
	p.prints(`printf '0-1\t\n\t1-0\n0-0\n' | symalign --method both`, "0-1\t\n\t1-0\n0-0\t\n")
	p.prints("echo 1-2 2-1 | symalign --one-based --invert", "0-1 1-0\n")
	p.says("echo 0-0 | symalign --one-based", 1, "stdin:1: ", "--one-based")
	p.says("echo 0-0 1:1 | symalign", 1, "stdin:1: ", `"1:1"`)
	p.says("symalign --to giza pairs", 1, "--source")
	p.says("symalign pairs reverse.links", 1, "both directions")
	p.same("symalign --to bal forward.A3 reverse.A3 | symalign --method both | cut -f1,2", "symalign --method both pairs")
	p.same("symalign --method both --invert reverse.A3 forward.A3 | "+project, project+"pairs")
	p.same("symalign --method both forward.A3 reverse.A3 | projdep --source en.conll", "projdep --source en.conll --target de.txt pairs")
	p.says("projdep --source en.conll pairs", 1, "--target")
}

func TestLinksPastTheEnd(t *testing.T) {
	p := newPlace(t)
	p.write("two", trees("a 0 root", "b 1 x"))
	p.write("three", "x y z\n")
	for links, advice := range map[string]string{"1-1 2-3": "--one-based", "0-0 2-1": "--invert", "0-7": "made from these sentences"} {
		line := "echo " + links + " | projdep --source two --target three "
		if p.says(line, 1, "stdin:1: pair 1: ", advice); advice[0] == '-' {
			p.prints(line+advice+" | grep -c -e root -e '\tx\t_\t_$'", "2\n")
		}
	}
}

func TestPairsThatGizaDropped(t *testing.T) {
	p := newPlace(t)
	p.write("gaps.A3", strings.Join(slices.Delete(records(".A3", p.read("forward.A3")), 2, 4), ""))
	p.ok("sed '3,4s/.*//' forward.links > f; sed '3,4s/.*//' reverse.links > r")
	p.same("symalign gaps.A3 reverse.A3", "symalign f r")
	p.same(project+"--reverse reverse.A3 gaps.A3", project+"--reverse r f")
	p.same("symalign --method both gaps.A3 | "+project, project+"f")
	p.says("symalign gaps.A3 reverse.A3", 0, "warning: gaps.A3:7: pair 3 is missing", "2 missing")
}

func TestMGIZAParts(t *testing.T) {
	p := newPlace(t)
	var parts [3]string
	for i, record := range records(".A3", p.read("forward.A3")) {
		parts[i*i%5%2] += record
	}
	for i, part := range parts {
		p.write("A3.final.part"+string(rune('0'+i)), gzipped(part))
	}
	for _, name := range []string{"A3.final.part1,A3.final.part2,A3.final.part0", "'A3.final.part*'"} {
		p.same("symalign "+name+" reverse.A3", "symalign pairs")
		p.same(project+name, project+"forward.links")
	}
	p.says("symalign A3.final.part0,forward.A3", 1, "pair number 1 is a duplicate")
	p.says("cat A3.final.part0 A3.final.part1 | symalign", 1, "out of order")
}

func TestA3WordsAgainstTheSentences(t *testing.T) {
	p := newPlace(t)
	p.write("s", trees("L'Été 0 root", `" 1 a`, "| 1 b", "rest 1 c"))
	p.write("t", "Zomer & einde\n")
	p.write("cut.A3", "# Sentence pair (1)\nzomer &amp;\nNULL ({ }) l&apos;été ({ 1 }) &quot; ({ }) &#124; ({ 2 })\n")
	if r := p.says("projdep --source s --target t cut.A3 | cut -sf7,8 | xargs", 0, "1 cut short"); r.out != "0 root 1 b 0 FRAG\n" {
		t.Error(r)
	}
	p.says("sed s/Bruder/Onkel/ forward.A3 | "+project, 1, "stdin:7: pair 3: target word 2", "Onkel", "Bruder")
	p.says("sed s/Bruder/Onkel/ forward.A3 | symalign - reverse.A3", 1, "pair 3 ", "Onkel")
	p.says(project+"--reverse forward.A3 reverse.A3", 1, "swapped")
	p.says("symalign --method both reverse.A3 forward.A3 | "+project, 1, "swapped")
	p.says("symalign forward.A3 forward.A3", 1, "same file")
}

func TestBitext(t *testing.T) {
	p := newPlace(t)
	p.prints(`printf 'a b||| x y\n ||| x\na |||\n' | symalign align --method both | cut -f3,4`, "a b\tx y\n\tx\na\t\n")
	p.prints(`printf 'a b ||| x y\n ||| x\n' | symalign align | tail -n 1`, "\n")
	p.says(`printf 'a ||| x\na ||| x ||| y\n' | symalign align`, 1, "stdin:2: ", "second |||")
	p.says("symalign align en.txt", 1, "en.txt:1: ", "no |||")
	p.same("symalign align --save m bitext", "symalign align en.txt de.txt")
	p.same("symalign align -m m bitext", "symalign align bitext")
	p.prints(`{ head -n 2 bitext; echo bad; tail -n +3 bitext; } | symalign align --on-error skip | grep -nx ''`, "3:\n")
}

func TestPeerFlags(t *testing.T) {
	p := newPlace(t)
	p.ok(`ln -s "$(command -v symalign)" symal; ln -s symal atools`)
	for theirs, method := range map[string]string{
		`-alignment="grow" -diagonal="yes" -final="yes" -both="yes"`: "grow-diag-final-and", "-a=g -d=n -f=y -b=false": "grow-final",
		`-alignment="union" -diagonal="no" -final="no" -both="no"`: "union", "-a=i": "intersect", "-a=s2t": "srctotgt", "-a=t2s": "tgttosrc",
	} {
		p.same("./symal "+theirs+" < both.bal", "symalign --method "+method+" pairs")
	}
	p.same("./symal -a=g -d=yes -i=both.bal -o=out; cat out", "symalign --method grow-diag pairs")
	p.same("./atools -i forward.links -j reverse.links -c union", "symalign --like atools --method union pairs")
	p.same("./atools --input_1=forward.links -jreverse.links --command grow-diag", "symalign --like atools --method grow-diag pairs")
	p.prints("echo 2-0 0-1 | ./atools -i - -c invert", "0-2 1-0\n")
	p.prints("echo 2-0 0-1 | ./atools -i -", "0-1 2-0\n")
	p.prints("echo 1-0 0-1 | ./atools -i - -c display", " 01\n0.*0\n1*.1\n 01\n\n0-1 1-0\n")
	p.prints("./atools -c fmeasure -i <(echo 0-0 1-1 2-2) -j <(echo 0-0 1-2)", "P: 0.333333\nR: 0.5\nF: 0.4\n")
	p.says("./atools -c union -i forward.links", 2, "-j")
	p.says("./symal -a=g -d=maybe", 2, "yes or no")
	p.same("uas -q -p -g en.conll -s parsed.conll", "uas --like conll07 en.conll < parsed.conll | sed -n 1,3p")
}

func TestAtoolsOtherForms(t *testing.T) {
	p := newPlace(t)
	p.prints(`printf '0-0\n1-1\n\n2-2\n' | symalign -i - -j - -c union`, "0-0 1-1\n2-2\n")
	p.says(`printf '0-0\n1-1\n0-0\n' | symalign -i - -j - -c union`, 1, "stdin")
	p.prints(`printf '2-1 win ||| caf\351 ||| 0-1 2-0\na ||| b ||| \n' | symalign -i - -c invert`, "0-2 1-0\n\n")
}

func TestSymalPassesAnyBytes(t *testing.T) {
	p := newPlace(t)
	p.write("latin1.bal", "1\n1 caf\xe9  # 1\n1 th\xe9  # 1\n")
	p.prints("symalign -a=g -d=yes < latin1.bal", "0-0\n")
	p.says("symalign latin1.bal", 1, "--encoding")
}

func TestLinksThatCountFromOne(t *testing.T) {
	p := newPlace(t)
	p.write("gold", strings.Repeat("1-1 2-3 3-2\n", 12))
	p.write("ours", strings.Repeat("0-0 1-2 2-1\n", 12))
	p.says("symalign score gold ours", 0, "warning: gold: ", "--one-based")
	p.says("symalign gold", 0, "warning: gold: ", "--one-based")
	p.prints("symalign score -q --one-based gold ours 2>&1 | sed -n '/warning/p; /AER/p'", "AER       0.00\n")
}

func TestReverseWrittenTargetFirst(t *testing.T) {
	p := newPlace(t)
	p.write("f", strings.Repeat("0-1 1-2 2-3\n", 12))
	p.write("r", strings.Repeat("1-0:0.5 2-1 3-2\n", 12))
	for _, line := range []string{"symalign f r", "paste f r | symalign"} {
		p.says(line, 0, "warning: ", "give --reverse-target-first")
		p.prints(line+" -q --method intersect --probabilities --reverse-target-first 2>&1 | uniq",
			"0-1:0.50 1-2:1.00 2-3:1.00\n")
	}
	p.says("symalign --reverse-target-first f f", 0, "leave out --reverse-target-first")
	p.says("symalign --source <(yes a b c | head -12) --target <(yes w x y z | head -12) f r", 1,
		"would fit with", "--reverse-target-first")
	p.prints("symalign -q forward.links reverse.links 2>&1 > /dev/null", "")
}

func TestLinksOverSurfaceTokens(t *testing.T) {
	p := newPlace(t)
	words := strings.SplitAfter(trees("va 0 root", "a 4 case", "el 4 det", "mar 1 obl"), "\n")
	p.write("t", strings.Repeat(strings.Join(slices.Insert(words, 1, "2-3\tal\t_\t_\t_\t_\t_\t_\t_\t_\n"), ""), 20))
	p.write("s", strings.Repeat("goes to sea\n", 20))
	p.write("tokens", strings.Repeat("0-0 1-1:0.5 2-2\n", 20))
	const merge = "symalign -q --source s --target t "
	p.says(merge+"tokens", 0, "warning: tokens:15: ", "--surface-tokens")
	p.prints(merge+"--surface-tokens --probabilities tokens 2>&1 | uniq", "0-0:1.00 1-1:0.50 1-2:0.50 2-3:1.00\n")
	p.prints("sed '1s/2-2/2-3/' tokens | "+merge+"2>&1 > /dev/null", "")
	p.says("sed '1s/2-2/2-3/' tokens | "+merge+"--surface-tokens", 1, "stdin:1: ", "past the end")
}

func TestOtherLinkFormatsAreNamed(t *testing.T) {
	p := newPlace(t)
	p.says("echo '0-0 ||| -3.25' | symalign", 1, "stdin:1: ", "score column")
	p.says("echo 'a ||| x ||| 0-0 ||| -3.25' | symalign", 1, "stdin:1: ", "score column")
	p.says("echo '0007 2 3 P' | symalign", 1, "stdin:1: ", "NAACL")
	p.says("symalign x.A3.final.part0 x.A3.final.part1 reverse.A3", 2, "'x.A3.final.part*'")
	p.ok("head -n 3 forward.A3 > x.part0; tail -n +4 forward.A3 > x.part1")
	p.says("symalign x.part0 x.part1", 1, "MGIZA parts")
	p.says("echo 9999-9999 | symalign --to grid", 1, "stdin:1: ", "1,000,000 cells")
}

func TestStrayBlankLinesAfterLinks(t *testing.T) {
	p := newPlace(t)
	p.ok("{ cat forward.links; echo; echo; } > f; { cat f; echo 0-0; } > longer")
	p.same("symalign f reverse.links", "symalign forward.links reverse.links")
	p.same(project+"f", project+"forward.links")
	p.says("symalign longer reverse.links", 1, "no counterpart")
}

func TestA3WordsInAnotherSpelling(t *testing.T) {
	p := newPlace(t)
	p.write("s", "L’Été\n")
	p.write("nfd.A3", "# Sentence pair (1)\nx\nNULL ({ }) l&apos;e\u0301te\u0301 ({ 1 })\n")
	p.prints("symalign --source s --target <(echo x) nfd.A3", "0-0\n")
}

func TestSymalignFlagsWithNoEffect(t *testing.T) {
	p := newPlace(t)
	const align = "align -m symalign.model en.txt de.txt "
	for line, flag := range map[string]string{
		"--to bal --method union both.bal":               "--method",
		"--method both --like atools pairs":              "--like",
		"--to giza --probabilities both.bal":             "--probabilities",
		"--one-based forward.A3":                         "--one-based",
		"--reverse-target-first forward.links":           "--reverse-target-first",
		"--surface-tokens pairs":                         "--surface-tokens",
		"--input-format text pairs":                      "--input-format",
		"-a=g -b=yes -i=both.bal":                        "-both",
		"score --json --like atools forward.links pairs": "--like",
		align + "--reorder":                              "--reorder",
		align + "--drop-unrelated":                       "--drop-unrelated",
		align + "--min-probability 0.2 --method union":   "--method",
		align + "--columns 1,2":                          "--columns",
		"align --force en.txt de.txt":                    "--force",
	} {
		p.says("symalign "+line, 0, "warning: ", flag+" has no effect")
	}
}
