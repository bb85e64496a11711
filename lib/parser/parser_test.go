package parser_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/eval"
	"treegraft/lib/fragment"
	"treegraft/lib/graph"
	"treegraft/lib/parser"
	"treegraft/lib/transition"
	"treegraft/lib/tree"
)

var methods = []parser.Method{
	transition.Options{}, transition.Options{Omit: true}, transition.Options{Beam: 3},
	transition.Options{System: transition.ArcEager}, transition.Options{System: transition.ArcEager, Omit: true},
	transition.Options{System: transition.ArcEager, Beam: 2},
	transition.Options{System: transition.ArcStandard}, transition.Options{System: transition.ArcStandard, Beam: 2},
	transition.Options{System: transition.EasyFirst}, transition.Options{System: transition.EasyFirst, Contiguous: true},
	graph.Options{}, graph.Options{Omit: true, K: 3}, graph.Options{FirstOrder: true},
	graph.Options{NonProjective: true, K: 2}, graph.Options{NonProjective: true, FirstOrder: true, K: 3},
}

func train(t *testing.T, method parser.Method, o parser.Options, sentences []*conll.Sentence) (*parser.Model, []byte) {
	t.Helper()
	var c parser.Corpus
	for _, s := range sentences {
		c.Add(s)
	}
	m, err := parser.Train(&c, method, o)
	if err != nil {
		t.Fatal(err)
	}
	var saved bytes.Buffer
	if err := m.Save(&saved); err != nil {
		t.Fatal(err)
	}
	load := graph.Load
	if _, ok := method.(transition.Options); ok {
		load = func(r io.Reader) (*parser.Model, error) { return transition.Load(r, 0) }
	}
	if m, err = load(bytes.NewReader(saved.Bytes())); err != nil {
		t.Fatal(err)
	}
	return m, saved.Bytes()
}

func TestEveryMethod(t *testing.T) {
	all := kit.Sample(t, "en.conll")
	fragments, heldOut := all[:88], all[88:]
	for i, s := range fragments {
		fragment.DropArcs(s, 0.2, kit.Rand(i))
	}
	for _, method := range methods {
		t.Run(fmt.Sprintf("%T%+v", method, method), func(t *testing.T) {
			m, saved := train(t, method, parser.Options{Jobs: 1}, fragments)
			if _, again := train(t, method, parser.Options{Jobs: 3}, fragments); !bytes.Equal(saved, again) {
				t.Error("the model depends on the number of jobs")
			}
			p, rules := m.NewParser(), eval.Rules{}
			var counts eval.Counts
			for _, gold := range heldOut {
				s := gold.Clone()
				if err := p.Parse(s); err != nil || !kit.IsTree(s.Heads(nil)) {
					t.Fatal(err, kit.Arcs(s))
				}
				counts.Add(rules.Score(gold, s))
			}
			if s := counts.Scores(); s.UAS < 75 || s.LAS < 70 {
				t.Errorf("UAS %.1f and LAS %.1f on easy sentences", s.UAS, s.LAS)
			}
			p.KeepArcs = true
			rng := kit.Rand(1)
			for range 200 {
				s := all[rng.IntN(len(all))].Clone()
				known := kit.Forget(rng, kit.RandomTree(rng, len(s.Words)), rng.Float64())
				s.SetTree(known, strings.Fields(strings.Repeat("given ", len(known))))
				if err := p.Parse(s); err != nil || !kit.IsTree(s.Heads(nil)) || !kit.Holds(s.Heads(nil), known) {
					t.Fatal(err, known, s.Heads(nil))
				}
				for i, w := range s.Words {
					if (w.Label == "given") != (known[i+1] != conll.Unknown) || w.Label == conll.Frag {
						t.Fatalf("%v: word %d is labelled %s", known, i+1, w.Label)
					}
				}
			}
		})
	}
}

func TestNonProjectiveArcsAreLearnt(t *testing.T) {
	gold := kit.Sentence("A/DET/2/det letter/NOUN/3/nsubj came/VERB/0/root about/ADP/5/case rents/NOUN/2/nmod")
	for _, method := range []parser.Method{transition.Options{}, graph.Options{}, graph.Options{NonProjective: true}} {
		for _, marking := range []tree.Marking{tree.Head, tree.Path, tree.HeadPath} {
			m, _ := train(t, method, parser.Options{Marking: marking}, []*conll.Sentence{gold})
			s := gold.Clone()
			if err := m.NewParser().Parse(s); err != nil || !bytes.Equal(s.Append(nil), gold.Append(nil)) {
				t.Errorf("%+v, marking %d: %v\n%s", method, marking, err, s.Append(nil))
			}
		}
	}
}

// Only the column under test tells where the middle word attaches.
func TestFeaturesUseEveryColumn(t *testing.T) {
	for name, set := range map[string]func(*conll.Word, string){
		"FORM": func(w *conll.Word, v string) { w.Form = v }, "LEMMA": func(w *conll.Word, v string) { w.Lemma = v },
		"POSTAG": func(w *conll.Word, v string) { w.POS = v }, "FEATS": func(w *conll.Word, v string) { w.Feats = v },
	} {
		pair := []*conll.Sentence{kit.Sentence("a/X/0/root b/Y/1/x c/Z/1/y"), kit.Sentence("a/X/0/root b/Y/3/x c/Z/1/y")}
		set(&pair[0].Words[1], "left")
		set(&pair[1].Words[1], "right")
		for _, method := range []parser.Method{transition.Options{},
			transition.Options{System: transition.EasyFirst}, graph.Options{}} {
			for _, delexicalize := range []bool{false, true} {
				m, _ := train(t, method, parser.Options{Epochs: 30, Delexicalize: delexicalize}, pair)
				a, b := pair[0].Clone(), pair[1].Clone()
				if err := m.NewParser().Parse(a); err != nil || m.NewParser().Parse(b) != nil {
					t.Fatal(err)
				}
				if told := a.Words[1].Head == 1 && b.Words[1].Head == 3; told == (delexicalize && (name == "FORM" ||
					name == "LEMMA")) {
					t.Errorf("%s, %+v, delexicalized %v: told apart is %v", name, method, delexicalize, told)
				}
			}
		}
	}
}
