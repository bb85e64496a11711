package network

import "treegraft/internal/nn/matrix"

// gradients are those of the loss by the matrices of a pass. Scores are replaced by their gradients in place.
type gradients struct {
	ofTop, ofRoles, ofQueries, ofArcs matrix.Matrix
	// ofContext is for the running sum of the LSTMs' outputs, and ofInput for what one layer has read.
	ofContext, ofInput matrix.Matrix
	// ofWords is for the words' vectors.
	ofWords matrix.Matrix
}

func (g *gradients) resize(words int) {
	g.ofTop.Resize(words, contextWidth+Width)
	g.ofRoles.Resize(words, roles*Width)
	g.ofQueries.Resize(words, Width+distances)
	g.ofArcs.Resize(words, Width)
	g.ofContext.Resize(words, contextWidth)
	g.ofInput.Resize(words, contextWidth)
	g.ofWords.Resize(words, Width)
}

// treesBack scores a shard against what is known of it, and takes the gradient down to the words' vectors.
func (t *Trainer) treesBack(w *worker, s shard) {
	n := t.net
	for _, sentence := range s {
		loss := &t.losses[sentence.index]
		heads := t.scoreHeads(w, sentence)
		t.discountLoose(w, sentence.words, heads)
		for i, word := range sentence.words {
			loss.choice(t.tags.Row(sentence.first+i), n.Tags, int(word.Tag))
			loss.choice(t.labels.Row(sentence.first+i), n.Labels, int(word.Label))
			loss.choice(heads.Row(i), len(sentence.words), Column(i+1, int(word.Head)))
		}
		t.headsBack(sentence, heads)
	}
	t.labelsBack(w, s)

	n.query.back(&w.Multiplier, s.rows(part(t.ofRoles, asDependent)), s.rows(t.ofQueries))
	ofArcRoles := forArcs(t.ofRoles)
	t.noise.drop(n.Layers+1, s, ofArcRoles, ofArcRoles)
	for row := range s.words() {
		matrix.RectifyBack(ofArcRoles.Row(row), t.roles.Row(row))
	}
	n.roles.back(&w.Multiplier, s.rows(t.ofContext), s.rows(t.ofRoles))
	n.tags.back(&w.Multiplier, s.rows(t.ofTop), s.rows(t.tags))
	add(s.rows(t.ofContext), s.rows(t.ofTop))
	t.noise.drop(n.Layers, s, t.ofContext, t.ofContext)

	for i := n.Layers - 1; i > 0; i-- {
		n.lstms[i].back(w, s, &t.traces[i], t.ofInput, t.ofContext)
		t.noise.drop(i, s, t.ofInput, t.ofInput)
		add(s.rows(t.ofContext), s.rows(t.ofInput))
	}
	n.lstms[0].back(w, s, &t.traces[0], t.ofWords, t.ofContext)
	add(s.rows(t.ofWords), s.rows(t.ofTop.Columns(contextWidth, contextWidth+Width)))
	t.noise.drop(0, s, t.ofWords, t.ofWords)
}

// discountLoose lowers, in training only, the scores of the words that are in no known arc. In a projected tree
// those are mostly the words that found no link, and such a word is never the known head, whatever the truth.
// Without the discount the network would learn that words which are hard to align make poor heads.
func (t *Trainer) discountLoose(w *worker, words Sentence, scores matrix.Matrix) {
	if t.LooseDiscount == 0 {
		return
	}
	w.discounts = resized(w.discounts, scores.Cols)
	for i := range w.discounts {
		w.discounts[i] = -t.LooseDiscount
	}
	for i, word := range words {
		if word.Head != Unknown {
			w.discounts[i] = 0
			w.discounts[Column(i+1, int(word.Head))] = 0
		}
	}
	for d := range words {
		matrix.Add(scores.Row(d), scores.Row(d), w.discounts)
	}
}

// headsBack undoes scoreHeads.
func (t *Trainer) headsBack(s span, ofScores matrix.Matrix) {
	n := len(s.words)
	ofQueries := s.rows(t.ofQueries)
	for d := range n {
		scores, byDistance := ofScores.Row(d), ofQueries.Row(d)[Width:]
		clear(byDistance)
		for h := range n {
			byDistance[distanceBin(h-d)] += scores[h]
		}
		scores[d] = 0
	}
	ofScores = ofScores.Columns(0, n)
	matrix.Mul(part(ofQueries, 0), ofScores, s.rows(part(t.roles, asHead)))
	matrix.MulTransposed(s.rows(part(t.ofRoles, asHead)), ofScores, part(s.rows(t.queries), 0))
}

// labelsBack undoes scoreLabels.
func (t *Trainer) labelsBack(w *worker, s shard) {
	t.net.labels.back(&w.Multiplier, s.rows(t.ofArcs), s.rows(t.labels))
	t.noise.drop(t.net.Layers+2, s, t.ofArcs, t.ofArcs)
	ofDependents, ofHeads := part(t.ofRoles, asLabelledDependent), part(t.ofRoles, asLabelledHead)
	s.rows(ofHeads).Clear()
	for _, sentence := range s {
		for i, word := range sentence.words {
			row := sentence.first + i
			ofArc := t.ofArcs.Row(row)
			matrix.RectifyBack(ofArc, t.arcs.Row(row))
			copy(ofDependents.Row(row), ofArc)
			if word.Head > 0 {
				ofHead := ofHeads.Row(sentence.first + int(word.Head) - 1)
				matrix.Add(ofHead, ofHead, ofArc)
			}
		}
	}
}

// treeLessons lists what each layer learns from a batch of trees, the large ones first.
func (t *Trainer) treeLessons(list []lesson) []lesson {
	n := t.net
	list = n.roles.lessons(list, t.inputs[n.Layers], t.ofRoles)
	for i := n.Layers - 1; i >= 0; i-- {
		list = n.lstms[i].lessons(list, &t.traces[i], t.inputs[i])
	}
	list = n.tags.lessons(list, t.top, t.tags)
	list = n.query.lessons(list, part(t.roles, asDependent), t.ofQueries)
	return n.labels.lessons(list, t.arcs, t.labels)
}
