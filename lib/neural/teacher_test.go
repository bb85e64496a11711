package neural

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/encoder/encodertest"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func tinyEncoder(t *testing.T) *Encoder {
	t.Helper()
	t.Setenv("XDG_CACHE_HOME", t.TempDir()) // for the note of where the encoder is
	e, err := OpenEncoder(EncoderOptions{Name: encodertest.Dir(t, encodertest.XLMRoberta, 1)})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func inFile(name string, sentences []*conll.Sentence) []*conll.Sentence {
	for _, s := range sentences {
		s.Position.File = name
	}
	return sentences
}

func textOf(texts ...string) *Corpus {
	var c Corpus
	for _, s := range written(texts...) {
		c.AddText(s)
	}
	return &c
}

// A teacher has no atoms, so only the encoder can tell these apart.
const headLast, headFirst = "red/A/2/amod cars/N/0/root", "maison/N/0/root bleue/A/1/amod"

func twoLanguages() *Corpus {
	one := written(headLast, headLast, "big/A/2/amod:odd dogs/N/0/root", "it/N/2/nmod:poss nose/N/0/root")
	other := written(headFirst, headFirst, "son/N/2/nmod:poss nez/N/0/root")
	one[0].Words[1].Lemma, one[0].Words[1].Feats = "car", "Number=Plur"
	one[0].Words[0].Lemma = "red"
	return corpusOf(slices.Concat(inFile("one", one), inFile("other", other)))
}

func TestATeacherLearnsThroughItsEncoder(t *testing.T) {
	m := reloaded(t, mustTrain(t, twoLanguages(), Options{Encoder: tinyEncoder(t), Epochs: 40}))
	p := m.NewParser()
	if a, b := analysis(t, p, "red cars"), analysis(t, p, "maison bleue"); a != headLast || b != headFirst {
		t.Errorf("got %s and %s", a, b)
	}
	if got := parsedMorphology(t, m, kit.Sentence("red cars")); got != "red/_ car/Number=Plur" {
		t.Errorf("got %s", got)
	}
	if labels := m.Labels(); slices.Contains(labels, "amod:odd") || !slices.Contains(labels, "nmod:poss") {
		t.Errorf("only a subtype that every file has should stay, but the labels are %q", labels)
	}

	p.Confidence = true
	together, apart := kit.Sample(t, "de.conll")[:20], kit.Sample(t, "de.conll")[:20]
	if err := p.Parse(append(together, new(conll.Sentence))...); err != nil {
		t.Fatal(err)
	}
	for i, s := range apart {
		if err := p.Parse(s); err != nil || !bytes.Equal(s.Append(nil), together[i].Append(nil)) {
			t.Fatalf("sentence %d differs from itself in a batch: %v", i+1, err)
		}
	}

	const corrected = "zorp/WHIZ/2/quux:odd blick/V/0/root"
	before := saved(t, m)
	tuned := mustTrain(t, corpusOf(written(corrected, "zorp/WHIZ/? x/_/?")), Options{From: m})
	if got := analysis(t, reloaded(t, tuned).NewParser(), "zorp blick"); got != corrected {
		t.Errorf("after fine-tuning, got %s", got)
	}
	if !bytes.Equal(before, saved(t, m)) {
		t.Error("fine-tuning changed the old teacher")
	}
}

func TestATrainedModelTakesNoEncoder(t *testing.T) {
	small := mustTrain(t, twoLanguages(), Options{Epochs: 1})
	_, err := Train(twoLanguages(), Options{From: small, Encoder: tinyEncoder(t), Epochs: 1})
	if err == nil || !strings.Contains(err.Error(), "cannot be given an encoder") {
		t.Errorf("got %v", err)
	}
}

func TestATeacherMustFitItsEncoder(t *testing.T) {
	teacher := mustTrain(t, twoLanguages(), Options{Encoder: tinyEncoder(t), Epochs: 1}).teacher
	teacher.statistics.Mean = teacher.statistics.Mean[1:]
	if err := teacher.open(EncoderOptions{}); err == nil || !strings.Contains(err.Error(), "does not fit its encoder") {
		t.Errorf("got %v", err)
	}
}

func TestAdaptingKeepsOnlyTheLemmasOfTheSameLanguage(t *testing.T) {
	m := mustTrain(t, twoLanguages(), Options{Encoder: tinyEncoder(t), Epochs: 1})
	for text, keeps := range map[string]bool{"red cars , red vans": true, "ein rotes Auto , red": false} {
		adapted, err := m.Adapt(textOf(text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		adapted = reloaded(t, adapted)
		if adapted.morphology.HasLemmas() != keeps || !adapted.morphology.HasFeatures() {
			t.Errorf("adapted to %q, it gives %q", text, adapted.Describe().Gives)
		}
		if slices.Equal(adapted.teacher.statistics.Mean, m.teacher.statistics.Mean) {
			t.Errorf("adapted to %q, it has the same mean", text)
		}
		// What a teacher of one language knows may be a speaker's work, and is never dropped.
		tuned := mustTrain(t, corpusOf(written("zorp/N/0/root")), Options{From: adapted, Epochs: 1})
		if tuned.morphology.HasLemmas() != keeps {
			t.Errorf("adapted to %q and fine-tuned, it gives %q", text, tuned.Describe().Gives)
		}
	}
}

func TestVectorsThatDoNotFitInMemoryNeedACache(t *testing.T) {
	c := twoLanguages()
	c.words = encoded.MaxHeldBytes / encoded.RowBytes(encodertest.Width)
	if _, err := Train(c, Options{Encoder: tinyEncoder(t)}); err == nil || !strings.Contains(err.Error(), "--cache") {
		t.Errorf("got %v", err)
	}
}
