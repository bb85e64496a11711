package test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// withData is a place where data is the benchmark data.
func withData(t *testing.T) place {
	needs(t, "zstd")
	slow(t)
	p := newPlace(t)
	if err := os.Symlink(kit.Data(t, "."), filepath.Join(p.dir, "data")); err != nil {
		t.Fatal(err)
	}
	return p
}

// scores runs a script that prints JSON, and holds one figure to a range.
func (p place) scores(script, key string, least, most float64) {
	p.Helper()
	var figures map[string]any
	r := p.ok(script)
	err := json.Unmarshal([]byte(r.out), &figures)
	if got, ok := figures[key].(float64); err != nil || !ok || got < least || got > most {
		p.Errorf("want %s from %v to %v: %v", key, least, most, r)
	}
}

func TestLinksMatchThePeers(t *testing.T) {
	p := withData(t)
	for method := range strings.FieldsSeq("intersect union grow grow-diag grow-final grow-diag-final grow-diag-final-and srctotgt tgttosrc") {
		p.same("symalign --method "+method+" data/giza/{forward,reverse}.A3.final.zst", "zstd -dc data/giza/symal."+method+".zst")
	}
	p.same(`symalign -alignment="grow" -diagonal="yes" -final="yes" -both="yes" < data/giza/giza2bal.bal.zst`, "zstd -dc data/giza/symal.grow-diag-final-and.zst")
	p.same("symalign --to bal data/giza/{forward,reverse}.A3.final.zst", "zstd -dc data/giza/giza2bal.bal.zst")
	p.same("symalign data/giza/forward.A3.final.zst", "zstd -dc data/giza/symal.tgttosrc.zst")
	for method := range strings.FieldsSeq("intersect union grow-diag grow-diag-final grow-diag-final-and") {
		p.same("symalign -i data/en-es/forward.links.zst -j data/en-es/reverse.links.zst -c "+method, "zstd -dc data/en-es/atools."+method+".zst")
	}
}

func TestScoresMatchThePeers(t *testing.T) {
	p := withData(t)
	p.same("uas -q -g data/english/test.conll.zst -s data/score/malt.conll.zst", "cat data/score/eval.pl.txt")
	p.same("uas -q --like conll07 data/english/test.conll.zst data/score/malt.conll.zst", "cat data/score/eval07.pl.txt")
}

func TestStrictProjection(t *testing.T) {
	p := withData(t)
	for pair, want := range map[string]string{"en-de": "wrote 1157,", "en-es": "wrote 542,"} {
		p.says("cd data/"+pair+"; projdep --method strict --source source.conll.zst --target target.conll.zst --reverse reverse.links.zst forward.links.zst", 0, want)
	}
}

func TestRealFormatsPassThrough(t *testing.T) {
	p := withData(t)
	for name := range strings.FieldsSeq(p.ok("ls data/formats/*").out) {
		if p.same("fragfilter "+name, "zstd -dcf "+name); strings.Contains(name, ".conllu") {
			p.same("convscheme --format conllu "+name, "zstd -dc "+name)
		}
	}
}

func TestSchemesRoundTrip(t *testing.T) {
	p := withData(t)
	for _, gold := range []string{"data/formats/en_ewt-ud-dev.conllu.zst", "data/formats/de_pud-ud-test.conllu.zst", "data/en-es/dev.conll.zst"} {
		for _, scheme := range []string{"ptb", "tiger", "alpino", "tut"} {
			p.scores("convscheme --from ud --to "+scheme+" "+gold+" | tee there | uas -p --json "+gold, "uas", 0, 80)
			p.scores("convscheme --from "+scheme+" --to ud there | uas -p --json "+gold, "uas", 97, 100)
		}
	}
}

func TestUserProfileMakesDanishNounsHeads(t *testing.T) {
	const underDeterminers = ` | awk -F'\t' 'NF { tag[$1] = $4; head[$1] = $7; rel[$1] = $8; n = $1; next }
		{ for (i = 1; i <= n; i++) c += tag[i] == "NC" && tag[head[i]] ~ /^(PI|PD|PO)$/ && rel[i] ~ /nobj|possd/ } END { print (c > 1000 ? "many" : c < 30 ? "few" : c) }'`
	p := withData(t)
	p.prints("convscheme data/formats/danish-cdt.conll.zst"+underDeterminers, "many\n")
	p.prints(`convscheme --profile "$ROOT"/examples/danish-cdt.profile --determiner dependent data/formats/danish-cdt.conll.zst`+underDeterminers, "few\n")
}

// These floors lie a little under today's figures on development data, to catch a learner that has gone wrong.
func TestLearnersOnRealData(t *testing.T) {
	p := withData(t)
	const train, dev = " data/english/train-eighth.conll.zst", " data/english/dev.conll.zst"
	for _, tool := range []string{"fmalt", "fmst"} {
		p.scores(tool+" train -m m"+train+"; "+tool+" parse -m m"+dev+" | uas --json --punct-tag PUNCT"+dev, "las", 80, 100)
	}
	p.scores("fmst parse -m m --min-confidence 0.9"+dev+" | tee sure | uas --json"+dev, "precision", 90, 100)
	p.scores("uas --json"+dev+" sure", "recall", 40, 80)
	p.scores("ftag train -m m"+train+"; ftag tag -m m"+dev+" | uas -p --json"+dev, "tags", 91, 100)
	p.scores("ftag jackknife --folds 3"+train+" | uas -p --json"+train, "tags", 88, 96)
	p.scores("symalign align data/align-es/{source,target}.txt.zst | tail -n 350 | sed -n 1,105p | symalign score --json <(head -n 105 data/align-es/last350.gold)", "aer", 0, 12)
}
