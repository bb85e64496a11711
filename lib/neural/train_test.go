package neural

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/nn/network"
	kit "treegraft/internal/testkit"
)

func TestTheBestEpochIsKept(t *testing.T) {
	// The model starts with what the dev trees say, and training then teaches it the opposite.
	const dev, opposite = "a/X/2/p b/Y/0/root", "a/X/0/root b/Y/1/p"
	old := mustTrain(t, corpusOf(written(dev, dev)), Options{Epochs: 30})
	var lines []string
	log := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	const epochs = 40
	m := mustTrain(t, corpusOf(written(opposite, opposite)), Options{From: old, Epochs: epochs, Dev: written(dev), Log: log})
	if !strings.Contains(lines[0], "UAS 100") || !strings.Contains(lines[epochs-1], "UAS 0") {
		t.Fatalf("training should go from right to wrong: %q", lines)
	}
	if got := analysis(t, m.NewParser(), "a b"); got != dev {
		t.Errorf("got %s", got)
	}
}

func TestTheLastEpochStopsAtThePlansWords(t *testing.T) {
	c := corpusOf(written(slices.Repeat([]string{"a/X/2/p b/Y/0/root"}, 20)...))
	o := Options{Epochs: 2}
	o.fillIn()
	run := &training{Options: o, model: startingModel(o), corpus: c, plan: newPlan(c, o), rng: kit.Rand(1)}
	const wanted = 60 // an epoch and a half
	run.plan.treeWords, run.plan.batchWords = wanted, 4
	if err := run.model.makeRoom(c, o, run.rng); err != nil {
		t.Fatal(err)
	}
	run.trainer = network.NewTrainer(run.model.net, run.plan.settings, nil, run.rng)
	if _, err := run.run(); err != nil || run.treeWords != wanted {
		t.Errorf("learnt from %d words, want %d; error: %v", run.treeWords, wanted, err)
	}
}

func TestMaskingNeedsRawText(t *testing.T) {
	_, err := Train(corpusOf(written("a/X/0/root")), Options{Epochs: 1, MaskWords: true})
	if err == nil || !strings.Contains(err.Error(), "no raw text") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyANewNetworkCanBeWide(t *testing.T) {
	for _, o := range []Options{{Wide: true, From: new(Model)}, {Wide: true, Encoder: new(Encoder)}} {
		_, err := Train(corpusOf(written("a/X/0/root")), o)
		if err == nil || !strings.Contains(err.Error(), "made wide") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRarityFallsWithAFormsCount(t *testing.T) {
	for fineTuning, want := range map[bool][]float32{false: {0.5, 0.1}, true: {0, 0}} {
		c := corpusOf(written(append(slices.Repeat([]string{"often/X/0/root"}, 9), "once/X/0/root")...))
		new(Model).takeForms(c, fineTuning)
		if got := []float32{c.bySpelling["once"].Rarity, c.bySpelling["often"].Rarity}; !slices.Equal(got, want) {
			t.Errorf("fine-tuning %v: got %v", fineTuning, got)
		}
	}
}

func TestAFineTunedModelKeepsItsSpelling(t *testing.T) {
	file, err := os.ReadFile(filepath.Join(kit.Root(), "test", "testdata", "v2", "fnet.model"))
	if err != nil {
		t.Fatal(err)
	}
	old, err := Load(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	// Format 3 takes the saltillo for an apostrophe, and format 2 does not.
	const withSaltillo, withApostrophe = "kaꞌa", "ka'a"
	for from, wantSame := range map[*Model]bool{old: false, nil: true} {
		c := corpusOf(written(withSaltillo+"/X/0/root", withSaltillo+"/X/0/root"))
		if _, err := c.ReadVectors(kit.Stream("oꞌo 1 2\n"), nil); err != nil {
			t.Fatal(err)
		}
		m := reloaded(t, mustTrain(t, c, Options{From: from, Epochs: 1}))
		if !m.Knows(withSaltillo) || m.Knows(withApostrophe) != wantSame {
			t.Errorf("a model of the spelling %d knows the form with an apostrophe: %v", m.spelling, !wantSame)
		}
		word := wordAtoms{version: m.spelling}
		if word.set("oꞌo"); m.vocabulary.find(nil, word.vector) == nil {
			t.Errorf("a model of the spelling %d has lost a vector", m.spelling)
		}
	}
}
