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
	p.prints("echo 1-0 0-1 | ./atools -i - -c display", " 01\n0.*0\n1*.1\n 01\n\n")
	p.prints("./atools -c fmeasure -i <(echo 0-0 1-1 2-2) -j <(echo 0-0 1-2)", "P: 0.333333\nR: 0.5\nF: 0.4\n")
	p.says("./atools -c union -i forward.links", 2, "-j")
	p.says("./symal -a=g -d=maybe", 2, "yes or no")
	p.same("uas -q -p -g en.conll -s parsed.conll", "uas --like conll07 en.conll < parsed.conll | sed -n 1,3p")
}
