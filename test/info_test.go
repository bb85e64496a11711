package test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestInfoDescribesEveryReleasedModel(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	models, _ := filepath.Glob(filepath.Join(kit.Root(), "test", "testdata", "v*", "*.model"))
	if len(models) == 0 {
		t.Fatal("there are no models")
	}
	for _, path := range models {
		var got struct {
			Kind, Method  string
			Format, Bytes int
			Needs, Gives  []string
		}
		if err := json.Unmarshal([]byte(p.ok("gzip -1 < '"+path+"' | fnet info --json -m -").out), &got); err != nil {
			t.Fatal(err)
		}
		file, _ := os.Stat(path)
		isRight := strings.HasPrefix(file.Name(), got.Kind) && got.Bytes == int(file.Size()) &&
			filepath.Base(filepath.Dir(path)) == fmt.Sprint("v", got.Format)
		if !isRight || got.Kind == "" || got.Method == "" || len(got.Needs) == 0 || len(got.Gives) == 0 {
			t.Errorf("%s: got %+v", path, got)
		}
	}
	const old = `fnet info -m "$ROOT"/test/testdata/`
	const fourLines = "-e 'easy-first$' -e '^labels .* nsubj ' -e '^needs .*tags' -e 'not recorded'"
	p.prints(old+"v1/fmalt-easy.model | grep -c "+fourLines, "4\n")
	p.prints(old+"v2/symalign-reorder.model | grep -c '^needs .*source trees'", "1\n")
	p.says("fnet info -m de.txt", 1, "de.txt: this is not a treegraft model")
	p.says("head -c 5000 fnet.model | fnet info -m -", 1, "truncated")
}

func TestInfoSaysWhatNewModelsWereTrainedOn(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	first := kit.Sentence("d/X/0/root e/_/1/y").Append(nil)
	p.write("two.conll", string(kit.Sentence("a/X/2/x b/Y/0/root c/X/?").Append(first)))
	p.write("raw.txt", "one two three\n")
	for train, want := range map[string]string{
		"fnet train --epochs 1 --text raw.txt two.conll": "2 sentences, 5 words, 4 known tags, 4 known arcs, 3 words of raw text",
		"fmalt train two.conll":                          "2 sentences, 5 words, 4 known arcs",
		"fmst train two.conll":                           "2 sentences, 5 words, 4 known arcs",
		"ftag train two.conll":                           "2 sentences, 5 words, 4 known tags",
		"ftok train --text raw.txt two.conll":            "2 sentences, 5 words, 13 bytes of raw text",
	} {
		p.prints(train+" -m - | fnet info -m - | grep ^trained", "trained  on "+want+"\n")
	}
	p.prints("symalign align --save new.model en.txt de.txt > /dev/null; fnet info -m new.model | grep ^trained",
		"trained  on 108 sentence pairs, 812 source words, 807 target words\n")

	// Fine-tuning adds to the record, and the file's place is no part of it.
	p.prints(`mkdir other; cp two.conll other/renamed.conll
		fnet train --epochs 1 --from fnet.model -m once.model two.conll
		fnet train --epochs 1 --from "$PWD"/fnet.model -m other/once.model other/renamed.conll
		cmp once.model other/once.model
		fnet train --epochs 1 --from once.model -m - two.conll | fnet info -m - | grep ^trained | cut -d, -f1`,
		"trained  not recorded before format 3\n"+strings.Repeat("trained  fine-tuned on 2 sentences\n", 2))
}
