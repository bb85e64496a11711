package test

import (
	"strings"
	"testing"
)

func TestParserFlagsWithNoEffectAreReported(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("convscheme --range :3 en.conll > few.conll")
	const rest = " -q --epochs 1 -m out.model few.conll"
	for line, warning := range map[string]string{
		"fmalt train --system easy-first --fragments omit" + rest: "--fragments has no effect",
		"fmalt train --beam 2 --fragments oracle" + rest:          "--fragments has no effect",
		"fmst train --decoder cle --marking head" + rest:          "--marking has no effect",
		"fmst train --noisy --fragments omit" + rest:              "overrules no known arc",
		"fmalt parse --beam 0 -m fmalt.model few.conll":           "--beam has no effect",
		"fmst vote --min-votes 3 few.conll few.conll":             "every arc becomes FRAG",
		"fmst vote --weights 0,0 few.conll few.conll":             "no vote counts",
	} {
		p.says(line, 0, warning)
	}
	for _, line := range []string{
		"fmalt train --system easy-first" + rest,
		"fmalt train --fragments omit --marking path" + rest,
		"fmst train --decoder cle --noisy" + rest,
		"fmst vote -q --min-votes 2 few.conll few.conll",
	} {
		if r := p.ok(line); r.err != "" {
			t.Errorf("a false alarm from %v", r)
		}
	}
}

func TestParsersKeepCommentsAndDropTheEnhancedGraph(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	columns := strings.NewReplacer("|", "\t")
	p.write("in.conllu", columns.Replace(`# text = Cats nap
1|Cats|_|NOUN|_|_|2|nsubj|2:nsubj|_
2|nap|_|VERB|_|_|0|root|0:root|_
2.1|nap|_|VERB|_|_|_|_|2:conj|_

# the end
`))
	want := columns.Replace(`# text = Cats nap
1|Cats|_|NOUN|_|_|2|nsubj|_|_
2|nap|_|VERB|_|_|0|root|_|_

# the end
`)
	p.prints("fmst vote in.conllu in.conllu", want)
	p.prints("fmst parse -m fmst.model --keep-arcs in.conllu", want)
	p.prints("fmalt parse -m fmalt.model --keep-arcs in.conllu", want)
}
