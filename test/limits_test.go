package test

import (
	"encoding/binary"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// capped holds a script to 400 MB of data and 20 seconds of CPU.
func capped() string {
	if runtime.GOOS != "linux" {
		return "ulimit -t 20; "
	}
	return "ulimit -d 400000 -t 20; "
}

func TestEndlessLinesAndBombsAreRefused(t *testing.T) {
	slow(t)
	bomb := strings.Repeat(zstded(strings.Repeat("x", 16<<20)), 1000)
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		p.write("bomb", bomb)
		for _, name := range u.inputs() {
			p.says(capped()+u.but(name, "bomb"), 1, "bomb:1: ", "limit of 1 MiB")
			p.says(capped()+u.but(name, "/dev/zero"), 1, "limit of 1 MiB")
		}
	})
}

func TestLimits(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(`words() { awk -v n="$1" 'BEGIN { for (i = 1; i <= n; i++) printf "the house ", i++; print "" }' | convscheme --format text > "$1.txt" || :; }
		words 1000; words 1002; words 10000
		for n in 1000 1002 10000; do ftag tag -m ftag.model $n.txt | fragfilter --fill random > $n.conll; done
		{ tr -d '\n' < 10000.txt; echo ' more'; } > 10001.txt`)
	const endlessSentence = `<(awk 'BEGIN { for (i = 1; ; i++) print i "\tw\t_\tX\tX\t_\t0\troot\t_\t_" }')`
	for _, tool := range treeReaders {
		p.says(capped()+strings.ReplaceAll(tool, "bad", endlessSentence), 1, "limit of 10,000 words")
	}
	for line, limit := range map[string]string{
		"echo 0-99999999999999999999 | symalign":                         "10,000",
		"echo 10000-0 | " + project:                                      "10,000",
		`printf '1\n99999999999 a # 1\n1 b # 1\n' | symalign`:            "10,000",
		`printf '# Sentence pair (1)\na\nNULL ({ 99999 })\n' | symalign`: "10,000",
		`echo '# Sentence pair (99999999)' | symalign`:                   "1,000,000",
		"ftag tag -m ftag.model 10001.txt":                               "10,000",
		"fragfilter <(yes '# comment')":                                  "16 MiB",
		"fragfilter <(yes '')":                                           "16 MiB",
		"fmalt parse -m fmalt.model 1002.conll":                          "1,000",
		"fmst parse -m fmst.model 1002.conll":                            "1,000",
		"fmst train -m m 1002.conll":                                     "1,000",
		"symalign align 1000.txt 1002.txt":                               "1,000",
	} {
		p.says(capped()+line, 1, "limit of "+limit)
	}
	for _, line := range []string{
		"fmalt parse -m fmalt.model 1000.conll", "fmst parse -m fmst.model 1000.conll", "fragfilter --drop-arcs 0.5 1000.conll | fmst parse -m fmst.model --keep-arcs",
		"fmst vote 10000.conll 10000.conll", "convscheme --from ud --to alpino --projectivize head 10000.conll", "echo 9999-9999 0-0 | projdep --source 10000.conll --target 10000.txt",
	} {
		p.prints(capped()+line+" | convscheme --format text | sed 's/the house *//g'", "\n")
	}
	p.prints(capped()+"symalign align 1000.txt 1000.txt | wc -l | xargs", "1\n")
}

func TestLongWindows(t *testing.T) {
	needs(t, "zstd")
	p := newPlace(t)
	for _, flag := range []string{"--long", "--long=31"} {
		p.prints("zstd "+flag+" < en.conll | fragfilter", p.read("en.conll"))
	}
}

var modelUsers = map[string]string{
	"fmalt.model": "fmalt parse de-test.conll -m ", "fmalt-beam.model": "fmalt parse de-test.conll -m ", "fmalt-easy.model": "fmalt parse de-test.conll -m ",
	"fmst.model": "fmst parse de-test.conll -m ", "fmst-cle.model": "fmst parse de-test.conll -m ",
	"fnet.model": "fnet parse de-test.conll -m ",
	"ftag.model": "ftag tag de-test.conll -m ", "symalign.model": "symalign align en.txt de.txt -m ",
}

func TestBadModelsAreRefused(t *testing.T) {
	p := newPlace(t)
	for name, line := range modelUsers {
		good := p.read(name)
		patch := func(at int, with string) string { return good[:at] + with + good[at+len(with):] }
		other := "ftag.model"
		if name == other {
			other = "fmst.model"
		}
		for _, c := range [][2]string{
			{good[:len(good)/2], "truncated or corrupt"}, {good[:20], "truncated or corrupt"}, {good + "x", "truncated or corrupt"},
			{patch(len(good)/2, "damage"), "truncated or corrupt"}, {patch(21, "\x00\x01"), "truncated or corrupt"},
			{patch(10, "\x63\x00"), "version 99"}, {patch(20, string(binary.LittleEndian.AppendUint64(nil, 1<<50))), "limit of 1 GiB"},
			{p.read(other), "a model for " + strings.TrimSuffix(other, ".model")}, {p.read("en.conll"), "not a treegraft model"}, {"", "not a treegraft model"},
		} {
			p.write("bad", c[0])
			p.says(capped()+line+"bad", 1, "bad: ", c[1])
		}
		p.same(line+"<(gzip < "+name+")", line+name)
	}
}

// fixtureUsers is the command line that applies each tool's models, up to the model's name.
var fixtureUsers = map[string]string{
	"fmalt":    "fmalt parse de-test.conll -m ",
	"fmst":     "fmst parse de-test.conll -m ",
	"fnet":     "fnet parse de-test.conll -m ",
	"ftag":     "ftag tag de-test.conll -m ",
	"ftok":     "ftok split de.txt -m ",
	"symalign": "symalign align en.txt de.txt -m ",
}

// Each directory of testdata holds models that a release wrote in one format version. Beside TOOL.model
// or TOOL-VARIANT.model stands a file ending in .out, with what the model gave then.
func TestModelsOfEveryFormatVersionStillWork(t *testing.T) {
	p := newPlace(t)
	models, err := filepath.Glob(filepath.Join(kit.Root(), "test", "testdata", "v*", "*.model"))
	if err != nil || len(models) < len(modelUsers) {
		t.Fatalf("found only %v: %v", models, err)
	}
	for _, model := range models {
		path := strings.TrimSuffix(model, ".model")
		tool, _, _ := strings.Cut(filepath.Base(path), "-")
		p.same(fixtureUsers[tool]+"'"+model+"'", "cat '"+path+".out'")
	}
}
