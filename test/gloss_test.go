package test

import (
	"strings"
	"testing"
)

// glossPlace has three pairs, of which the second is empty. "Haus" has two links, and "steht" one of one direction.
func glossPlace(t *testing.T) place {
	p := newPlace(t)
	p.write("source.txt", "It stands in  the a|b house.\n\nCoffee!\n")
	p.write("target.conllu", strings.ReplaceAll(`#sent_id=own
1 Es _ _ _ _ _ _ _ _
2 steht _ _ _ _ _ _ _ _
3-4 im _ _ _ _ _ _ _ _
3 in _ _ _ _ _ _ _ _
4 dem _ _ _ _ _ _ _ _
5 Haus _ _ _ _ _ _ _ SpaceAfter=No
6 . _ _ _ _ _ _ _ _

1 _ _ _ _ _ _ _ _ _

#sent_id=own
1 Cafe`+"\u0301"+` _ _ _ _ _ _ _ SpaceAfter=No
2 ! _ _ _ _ _ _ _ _
`, " ", "\t"))
	p.ok(`printf 'It stands in the a|b house .\n\nCoffee !\n' | ftok split --tokenize no --format conllu > source.conllu`)
	p.write("few.links", "4-0 1-1 2-2 3-3 0-4 5-4 6-5\t4-0 2-2 3-3 0-4 5-4 6-5\n\t\n0-0\t0-0\n")
	return p
}

const gloss = "projdep --gloss --source source.conllu --target target.conllu few.links "

func TestGlossedSentencesKeepTheirTextAndGainATranslation(t *testing.T) {
	glossPlace(t).prints(gloss+"--source-text source.txt --source-language en --name 'in/my text.txt.gz' | cut -f1,2,7,10",
		"# sent_id = my_text.txt:1\n# text = Es steht im Haus.\n# text_en = It stands in the a|b house.\n"+
			"1\tEs\t_\tGloss=a/b\n2\tsteht\t_\t_\n3-4\tim\t_\t_\n3\tin\t_\tGloss=in\n4\tdem\t_\tGloss=the\n"+
			"5\tHaus\t_\tSpaceAfter=No\n6\t.\t_\t_\n\n"+
			"# sent_id = my_text.txt:3\n# text = Café!\n"+
			"# text_en = Coffee!\n1\tCafé\t_\tGloss=Coffee|SpaceAfter=No\n2\t!\t_\t_\n\n")
}

func TestGlossedSentencesHaveUniqueIDs(t *testing.T) {
	p := glossPlace(t)
	p.write("table", "a\tb\tRUT.1.1\t0.990\n\nc\td\tRUT.1.2:1\t1.000\n")
	p.write("list", "a b\nx\na/b\n")
	for flags, want := range map[string]string{
		"":                           "own own~2",
		"--keep-all":                 "own 2 own~2",
		"--range 3:":                 "own~2",
		"--ids table":                "RUT.1.1 RUT.1.2:1",
		"--ids table --name t":       "RUT.1.1 RUT.1.2:1",
		"--ids list":                 "a_b a_b~2",
		"--ids few.links --name tsv": "tsv:1 tsv:3",
	} {
		p.prints(gloss+flags+" | sed -n 's/^# sent_id = //p' | xargs", want+"\n")
	}
	p.prints(gloss+"| grep text_ | tail -1", "# text_source = Coffee !\n")
	p.says(gloss+"--ids few.links", 1, "few.links:1: this is neither an ID")
	p.says(gloss+"--ids <(head -2 list)", 1, "/dev/fd/")
	p.says(gloss+"--source-text <(cat source.txt list)", 1, "/dev/fd/")
	p.says(gloss+"--source-language 'e n'", 2, "code")
}
