package report

import (
	"errors"
	"math"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

func typeOf(label string) string {
	name, _, _ := strings.Cut(label, ":")
	return name
}

// Parse has the model parse the sample. Call it once, after the last Add.
func (r *Report) Parse(m *neural.Model) error {
	sample := r.sample.Items()
	if len(sample) == 0 {
		return errors.New("there is nothing to report on; give pairs with words on both sides")
	}
	parsed := make([]*conll.Sentence, len(sample))
	for i, projected := range sample {
		parsed[i] = bare(projected)
	}
	if err := m.NewParser().Parse(parsed...); err != nil {
		return err
	}
	for i, s := range parsed {
		r.targetOrder.add(s)
		r.compare(sample[i], s)
		if len(r.parses) < drawn && fitsPage(s) {
			r.parses = append(r.parses, draw.AppendTree(nil, len(r.parses)+1, s))
		}
	}
	return nil
}

// compare counts the projected arcs that the parser reproduces. A parser learns what is
// regular in its data, so that share says how consistent the projection is.
func (r *Report) compare(projected, parsed *conll.Sentence) {
	for i, w := range projected.Words {
		if w.Head == conll.Unknown {
			continue
		}
		r.projectedArcs++
		if w.Head == parsed.Words[i].Head {
			r.reproduced++
		}
	}
}

const (
	// Three folds and a short training keep a second round to seconds. Both make the estimate a little low.
	folds, foldEpochs = 3, 20
	// maxScored bounds the time for a large file, of which only so many sentences are used.
	maxScored = 300
)

// A tally counts right answers, sentence by sentence.
type tally struct{ right, all []int }

func (t *tally) add(right bool) {
	last := len(t.all) - 1
	t.all[last]++
	if right {
		t.right[last]++
	}
}

// share returns the percentage that is right, and the half-width of its 95% interval.
// The words of a sentence go wrong together, so it is the sentences that count as independent.
func (t *tally) share() (percent, margin float64) {
	var right, all, squares float64
	for i := range t.all {
		right += float64(t.right[i])
		all += float64(t.all[i])
	}
	if all == 0 {
		return math.NaN(), math.NaN()
	}
	for i := range t.all {
		squares += math.Pow(float64(t.right[i])-right/all*float64(t.all[i]), 2)
	}
	const normal95 = 1.96
	return 100 * right / all, 100 * normal95 * math.Sqrt(squares) / all
}

// scores count only what the gold trees know. Heads and labels leave out punctuation and subtypes.
type scores struct{ heads, labels, tags tally }

func (s *scores) add(gold, parsed *conll.Sentence) {
	for _, t := range []*tally{&s.heads, &s.labels, &s.tags} {
		t.right, t.all = append(t.right, 0), append(t.all, 0)
	}
	for i := range gold.Words {
		want, got := &gold.Words[i], &parsed.Words[i]
		if want.Tag() != conll.None {
			s.tags.add(got.Tag() == want.Tag())
		}
		if want.Head == conll.Unknown || want.Tag() == "PUNCT" {
			continue
		}
		s.heads.add(got.Head == want.Head)
		if want.Label != conll.None {
			s.labels.add(got.Head == want.Head && typeOf(got.Label) == typeOf(want.Label))
		}
	}
}

// accuracy is how the parser does on the gold trees, before it has seen any and after it has seen the others.
type accuracy struct {
	sentences     int
	before, after scores
}

// CrossValidate estimates the accuracy of a parser that goes on from base on the gold trees, which
// base must not have seen. Each sentence is parsed by a model that has learnt from other sentences only.
func (r *Report) CrossValidate(base *neural.Model, gold []*conll.Sentence, seed uint64, jobs int) error {
	parts, sentences := dealFolds(gold)
	r.accuracy = &accuracy{sentences: sentences}
	if sentences < folds {
		return nil
	}
	var models [folds]*neural.Model
	var errs [folds]error
	stream.Each(jobs, folds, func(_, fold int) {
		var corpus neural.Corpus
		for other, part := range parts {
			for _, s := range part {
				if other != fold {
					corpus.Add(s)
				}
			}
		}
		models[fold], errs[fold] = neural.Train(&corpus, neural.Options{From: base, Epochs: foldEpochs, Seed: seed})
	})
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	for fold, part := range parts {
		if err := errors.Join(r.accuracy.before.parse(base, part), r.accuracy.after.parse(models[fold], part)); err != nil {
			return err
		}
	}
	return nil
}

// dealFolds deals out the annotated sentences. A repeat is left out, or it would be scored by a model that knows it.
func dealFolds(gold []*conll.Sentence) (parts [folds][]*conll.Sentence, dealt int) {
	seen := map[string]bool{}
	for _, s := range gold {
		text := string(s.AppendText(nil))
		if dealt < maxScored && neural.HasAnnotation(s) && !seen[text] {
			seen[text] = true
			parts[dealt%folds] = append(parts[dealt%folds], s)
			dealt++
		}
	}
	return parts, dealt
}

func (s *scores) parse(m *neural.Model, gold []*conll.Sentence) error {
	p := m.NewParser()
	for _, tree := range gold {
		parsed := bare(tree)
		if err := p.Parse(parsed); err != nil {
			return err
		}
		s.add(tree, parsed)
	}
	return nil
}
