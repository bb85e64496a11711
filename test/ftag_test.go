package test

import "testing"

func TestAWordListGoesToASpeakerAndBack(t *testing.T) {
	p := newPlace(t)
	p.write("tagged.conll", "1\t=1+1\t_\tNUM\t_\t_\n2\tja\t_\tADV\t_\t_\n3\tja\t_\tADV\t_\t_\n4\t.\t_\tPUNCT\t_\t_\n")
	p.prints("ftag words tagged.conll", "ja\tADV\t'=1+1 ja ja .\n'=1+1\tNUM\t'=1+1 ja ja .\n")
	p.prints("ftag words -n 1 --bom tagged.conll | cut -f1", "\ufeffja\n")
	p.ok(`ftag words tagged.conll | sed s/NUM/sym/ | tr '\t' ';' | ftag train --words - -m m tagged.conll`)
	p.prints("echo =1+1 ja | ftag tag -m m | cut -f4", "SYM\nADV\n\n")

	p.write("list.csv", "word,tags\nja,ADVERB\n")
	p.says("ftag train --words list.csv -m new tagged.conll", 1, `list.csv:2: unknown tag "ADVERB"`, "ADP ADV AUX")
	p.ok("test ! -e new")
	p.says("ftag words de.txt", 0, "de.txt: no word has a tag")
}

func TestKeepListedKeepsAnAllowedTag(t *testing.T) {
	p := newPlace(t)
	p.write("tagged.conll", "1\tzu\t_\tADP\t_\t_\n2\tTee\t_\tNOUN\t_\t_\n")
	p.write("list.tsv", "zu\tADP PART\n")
	p.ok("ftag train --words list.tsv -m m tagged.conll; sed 's/ADP/PART/; s/NOUN/VERB/' tagged.conll > projected.conll")
	p.prints("ftag tag -m m projected.conll | cut -f4", "ADP\nNOUN\n\n")
	p.prints("ftag tag --keep-listed -m m projected.conll | cut -f4", "PART\nNOUN\n\n")
}

func TestJackknifeKeepsCyclesAndClosingComments(t *testing.T) {
	p := newPlace(t)
	const cycle = "1\ta\t_\tX\tX\t_\t2\tx\t_\t_\n2\tb\t_\tX\tX\t_\t1\tx\t_\t_\n\n"
	p.write("in.conll", cycle+cycle+"# the end\n")
	p.same("ftag jackknife in.conll", "cat in.conll")
}
