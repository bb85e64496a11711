package parser_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/linear/feature"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/graph"
	"treegraft/lib/parser"
	"treegraft/lib/transition"
	"treegraft/lib/tree"
)

var bothParsers = []parser.Method{transition.Options{}, graph.Options{}}

func sentences(texts ...string) []*conll.Sentence {
	var all []*conll.Sentence
	for _, text := range texts {
		all = append(all, kit.Sentence(text))
	}
	return all
}

// analysis writes each word as "head:label".
func analysis(s *conll.Sentence) string {
	var arcs []string
	for _, w := range s.Words {
		arcs = append(arcs, fmt.Sprintf("%d:%s", w.Head, w.Label))
	}
	return strings.Join(arcs, " ")
}

func parse(t *testing.T, p *parser.Parser, text string) *conll.Sentence {
	t.Helper()
	s := kit.Sentence(text)
	if err := p.Parse(s); err != nil {
		t.Fatal(err)
	}
	return s
}

// Each case trains on some sentences, and parses the first of them again.
func TestWhatIsLearnt(t *testing.T) {
	for name, c := range map[string]struct {
		data []string
		want string
	}{
		"a covered mark joins the left end of its arc, and any other the root": {
			[]string{"well/I/4/mod ,/PUNCT/0/punct cats/N/4/subj nap/V/0/root ./PUNCT/0/punct"},
			"4:mod 1:punct 4:subj 0:root 4:punct",
		},
		"a mark labelled as a root becomes punct": {
			[]string{"cats/N/2/subj nap/V/0/ROOT ./IP/0/ROOT"},
			"2:subj 0:ROOT 2:punct",
		},
		"a mark keeps the treebank's own label": {
			[]string{"cats/N/2/Sb nap/V/0/Pred ./Z/0/AuxK"},
			"2:Sb 0:Pred 2:AuxK",
		},
		"a mark that is the real root stays so": {
			[]string{"5/NUM/2/nummod %/SYM/0/root"},
			"2:nummod 0:root",
		},
		"a lifted arc with no label teaches its head alone": {
			[]string{"a/D/2/_ note/N/3/_ came/V/0/root about/P/2/_"},
			"2:dep 3:dep 0:root 3:dep",
		},
		"root is not learnt for an arc between words": {
			[]string{"cats/N/2/subj nap/V/0/root now/A/2/root"},
			"2:subj 0:root 2:subj",
		},
		"nothing else is learnt for the root": {
			[]string{"yes/I/0/odd", "go/V/0/root", "run/V/0/root"},
			"0:root",
		},
	} {
		for _, method := range bothParsers {
			m, _ := train(t, method, parser.Options{Marking: tree.HeadPath}, sentences(c.data...))
			if got := analysis(parse(t, m.NewParser(), c.data[0])); got != c.want {
				t.Errorf("%s, %T: got %s, want %s", name, method, got, c.want)
			}
		}
	}
}

func TestPunctuationOnTheRootOfAFragmentTeachesItsLabel(t *testing.T) {
	const fragment = "cats/N/2/subj nap/V/? ./PUNCT/0/punct"
	for _, method := range bothParsers {
		m, _ := train(t, method, parser.Options{}, sentences(fragment, "cats/N/2/subj nap/V/0/root now/A/2/mod"))
		p := m.NewParser()
		if got := analysis(parse(t, p, fragment)); got != "2:subj 0:root 2:punct" {
			t.Errorf("%T parses it as %s", method, got)
		}
		p.KeepArcs = true
		if got := analysis(parse(t, p, fragment)); got != "2:subj 0:root 0:punct" {
			t.Errorf("%T completes it as %s", method, got)
		}
	}
}

func TestPunctuationOnTheRootAloneIsNothingToTrainOn(t *testing.T) {
	var c parser.Corpus
	c.Add(kit.Sentence("cats/N/? nap/V/? ./PUNCT/0/punct"))
	if _, err := parser.Train(&c, transition.Options{}, parser.Options{}); err == nil {
		t.Error("a model was trained")
	}
}

func TestParsingDropsTheEnhancedGraph(t *testing.T) {
	const text = "cats/N/2/subj nap/V/0/root"
	m, _ := train(t, transition.Options{}, parser.Options{}, sentences(text))
	s := kit.Sentence(text)
	s.Words[0].Deps = "2:subj"
	s.Extras = []conll.Extra{{Text: "# kept"}, {After: 2, Text: "2.1\tnap\t_\t_\t_\t_\t_\t_\t2:conj\t_"}}
	if err := m.NewParser().Parse(s); err != nil || s.Words[0].Deps != conll.None || len(s.Extras) != 1 {
		t.Errorf("got %v\n%s", err, s.Append(nil))
	}
}

// Only the middle word's form, or its lemma, tells where it attaches.
func TestNewModelsKnowOneSpellingOfAWord(t *testing.T) {
	for column, set := range map[string]func(*conll.Word, string){
		"FORM":  func(w *conll.Word, v string) { w.Form = v },
		"LEMMA": func(w *conll.Word, v string) { w.Lemma = v },
	} {
		pair := sentences("a/X/0/root b/Y/1/x c/Z/1/y", "a/X/0/root b/Y/3/x c/Z/1/y")
		set(&pair[0].Words[1], "d\u2019e\u0301te\u0301")
		set(&pair[1].Words[1], "ma\u0300")
		for _, method := range bothParsers {
			m, _ := train(t, method, parser.Options{Epochs: 30}, pair)
			for spelling, head := range map[string]int{"d&apos;été": 1, "d'é\u00adté": 1, "mà": 3, "\ufeffma\u0300": 3} {
				s := pair[0].Clone()
				set(&s.Words[1], spelling)
				if err := m.NewParser().Parse(s); err != nil || s.Words[1].Head != head {
					t.Errorf("%T, %s %q: head %d, %v", method, column, spelling, s.Words[1].Head, err)
				}
			}
		}
	}
}

// testdata/v1.model is the version 1 fmalt's, trained on these sentences. It knows "é" only as two characters.
var version1Data = []string{
	"a/X/0/root e\u0301/Y/1/x c/Z/1/y",
	"a/X/0/root \u00e9/Y/3/x c/Z/1/y",
	"a/D/2/_ note/N/3/_ came/V/0/root about/P/2/_",
}

func TestAVersion1ModelKeepsItsSpellingWhenSavedAgain(t *testing.T) {
	file, err := os.ReadFile(filepath.Join("testdata", "v1.model"))
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		m, err := transition.Load(bytes.NewReader(file), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range version1Data[:2] {
			if got, want := analysis(parse(t, m.NewParser(), text)), analysis(kit.Sentence(text)); got != want {
				t.Errorf("%q: got %s", text, got)
			}
		}
		if s := parse(t, m.NewParser(), version1Data[2]); slices.Contains(s.Labels(nil), conll.None) {
			t.Errorf("got an unknown label: %s", analysis(s))
		}
		var saved bytes.Buffer
		if err := m.Save(&saved); err != nil {
			t.Fatal(err)
		}
		file = saved.Bytes()
	}
}

// scripted is a method whose attachers find a fixed tree in each epoch.
type scripted struct {
	parser.Attacher // its methods for saving are never called
	trees           [][]int
	epoch           int
}

func (s *scripted) Projective() bool                       { return true }
func (s *scripted) DefaultEpochs() int                     { return len(s.trees) }
func (s *scripted) NewTrainer(*parser.Data) parser.Trainer { return s }
func (s *scripted) NewDecoder() parser.Decoder             { return s }
func (s *scripted) Snapshot() parser.Attacher              { return &scripted{trees: s.trees, epoch: s.epoch} }

func (s *scripted) Epoch(epoch int, _ []int) string {
	s.epoch = epoch
	return ""
}

func (s *scripted) Attach([]feature.Token, []int) []int { return slices.Clone(s.trees[s.epoch-1]) }

// Confidence is sure of the last word alone.
func (s *scripted) Confidence() []float64 { return []float64{0, 0.2, 0.2, 0.9} }

func trainScripted(t *testing.T, o parser.Options, trees ...[]int) *parser.Model {
	t.Helper()
	var c parser.Corpus
	c.Add(kit.Sentence("a/X/2/x b/X/3/x c/X/0/root"))
	m, err := parser.Train(&c, &scripted{trees: trees}, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheEpochThatDoesBestOnDevIsKept(t *testing.T) {
	o := parser.Options{Dev: sentences("a/X/2/x b/X/3/x c/X/0/root")}
	m := trainScripted(t, o, []int{-1, 0, 1, 2}, []int{-1, 2, 3, 0}, []int{-1, 3, 3, 0})
	if epoch := m.Attacher.(*scripted).epoch; epoch != 2 {
		t.Errorf("kept epoch %d", epoch)
	}
}

func TestMinConfidenceSparesGivenArcs(t *testing.T) {
	p := trainScripted(t, parser.Options{}, []int{-1, 2, 3, 0}).NewParser()
	p.KeepArcs, p.MinConfidence = true, 0.5
	if got := analysis(parse(t, p, "a/X/2/given b/X/? c/X/?")); got != "2:given -1:FRAG 0:root" {
		t.Errorf("got %s", got)
	}
}

// Each sentence has a lifted arc with a label of its own. Those past the limit of 24 are learnt without their marks.
func TestOnlyTheCommonestMarkedLabelsAreLowered(t *testing.T) {
	var texts []string
	for i := range 30 {
		texts = append(texts, fmt.Sprintf("note/N/2/subj came/V/0/root w%c/T%d/1/l%d", 'a'+i, i, i))
	}
	m, _ := train(t, transition.Options{}, parser.Options{Marking: tree.Head, Epochs: 2}, sentences(texts...))
	p, lowered := m.NewParser(), 0
	for _, text := range texts {
		if parse(t, p, text).Words[2].Head == 1 {
			lowered++
		}
	}
	if lowered != 24 {
		t.Errorf("%d arcs were lowered", lowered)
	}
}
