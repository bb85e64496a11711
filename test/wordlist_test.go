package test

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestProjdepMendsOnlyAsAWordListAllows(t *testing.T) {
	p := newPlace(t)
	// "ba" has no link, and always stands before the verb.
	p.write("source", strings.Repeat(string(kit.Sentence("eat/VERB/0/root eggs/NOUN/1/obj").Append(nil)), 30))
	p.write("target", strings.Repeat(string(kit.Sentence("ba/X/? eat/VERB/? eggs/NOUN/?").Append(nil)), 30))
	p.write("links", strings.Repeat("0-1 1-2\n", 30))
	p.write("list", "Wort,Wortart\nBA,PART\n")
	const project = "projdep --source source --target target links "
	const ofParticle = " | grep ba | cut -f4,8 | sort -u"
	p.ok(project + "--project-tags > tags")
	p.prints(project+"--particles tags"+ofParticle, "AUX\taux\n")
	p.prints(project+"--particles tags --words list"+ofParticle, "PART\tadvmod\n")
	p.says(project+"--particles tags --words list", 0, "list:1", "header")
	p.says(project+"--particles tags --words /dev/null", 1, "no word with a tag")
	p.says(project+"--words list", 0, "--words", "without --light-verbs or --particles")
}

func TestEverySourceIsMendedAsTheWordListAllows(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.wrap(`echo "${0##*/} $*" >> log`)
	p.write("list", "und\tCCONJ\n")
	p.ok(halves + "spy/induce --source odd.conll --source even.conll --target de.txt --words list --out out")
	p.prints("grep -c '^projdep.*--particles.*--words' log", "2\n")
}

func TestProjdepSparesALightVerbThatIsListedAsNone(t *testing.T) {
	p := newPlace(t)
	var trees strings.Builder
	for _, text := range []string{
		"work/NOUN/2/obj start/VERB/0/root do/AUX/2/aux",
		"start/NOUN/2/nsubj ends/VERB/0/root now/ADV/2/advmod",
		"we/PRON/3/nsubj bread/NOUN/3/obj eat/VERB/0/root",
	} {
		trees.WriteString(strings.Repeat(string(kit.Sentence(text).Append(nil)), 10))
	}
	p.write("trees", trees.String())
	p.write("links", strings.Repeat("0-0 1-1 2-2\n", 30))
	p.write("list", "do\tAUX\n")
	const project = "projdep --source trees --target trees --light-verbs trees links "
	const ofLightVerb = " | grep -w do | cut -f4,8 | sort -u"
	p.prints(project+ofLightVerb, "VERB\troot\n")
	p.prints(project+"--words list"+ofLightVerb, "AUX\taux\n")
}
