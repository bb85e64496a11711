package parser

import (
	"slices"
	"strings"

	"treegraft/internal/linear/feature"
	"treegraft/internal/syntax/rootpunct"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A Parser applies a model on one goroutine.
type Parser struct {
	// KeepArcs keeps the arcs that a sentence has, and fills in the rest.
	KeepArcs bool
	// MinConfidence leaves unknown the arcs that are less sure than this share.
	// Only graph models have a confidence.
	MinConfidence float64
	// Doubt, if set, hears of input that the model can parse but was not trained for.
	Doubt func(what string, detail error)

	model     *Model
	decoder   Decoder
	labelling *labelling
	knownTags map[uint32]bool
	tokens    []feature.Token
	given     []int // the heads that the sentence came with
	known     []int // those of them that the decoder can keep
	labels    []string
}

// NewParser returns a parser with its own scratch space.
func (m *Model) NewParser() *Parser {
	p := &Parser{
		model:     m,
		decoder:   m.Attacher.NewDecoder(),
		labelling: m.labeller.start(),
		knownTags: map[uint32]bool{},
	}
	for _, tag := range m.tags {
		p.knownTags[feature.Hash(tag)] = true
	}
	return p
}

// Parse gives s a labelled tree. It drops DEPS and empty nodes, which describe the tree that s had before.
func (p *Parser) Parse(s *conll.Sentence) error {
	if err := CheckLength(s); err != nil || len(s.Words) == 0 {
		return err
	}
	p.tokens = feature.Tokens(p.tokens, s, p.model.version)
	if err := p.checkInput(s); err != nil {
		return err
	}
	var known, punctuation []int
	if p.KeepArcs {
		p.given = s.Heads(p.given)
		punctuation = rootpunct.SetAside(s, p.given)
		known = p.keepable()
	}

	heads := p.decoder.Attach(p.tokens, known)
	confidence := p.confidence()
	p.labels = p.labelling.label(p.labels, p.tokens, heads)
	tree.Lower(heads, p.labels)
	if p.KeepArcs {
		heads = p.restore(s, heads)
	}
	for _, d := range punctuation {
		p.given[d], heads[d] = 0, 0
	}

	for d := 1; d < len(heads); d++ {
		// A version 1 model may have learnt the unknown label from a lifted arc.
		if p.labels[d] == conll.None {
			p.labels[d] = fallbackLabels[kindOf(heads[d])]
		}
		wasGiven := p.KeepArcs && p.given[d] != conll.Unknown
		if confidence != nil && confidence[d] < p.MinConfidence && !wasGiven {
			heads[d] = conll.Unknown
			s.Words[d-1].Detach()
		}
	}
	s.SetTree(heads, p.labels)
	s.DropEnhanced()
	return nil
}

// keepable returns the given arcs in a form that the decoder can keep: with one root, and lifted if need be.
func (p *Parser) keepable() []int {
	p.known = append(p.known[:0], p.given...)
	if p.model.Attacher.Projective() {
		tree.Projectivize(p.known, nil, tree.Baseline)
	} else {
		tree.OneRoot(p.known)
	}
	return p.known
}

// confidence is that of each arc just found, or nil if it is not wanted or the model has none.
func (p *Parser) confidence() []float64 {
	decoder, ok := p.decoder.(interface{ Confidence() []float64 })
	if !ok || p.MinConfidence <= 0 {
		return nil
	}
	return decoder.Confidence()
}

// restore puts back the given labels, and the given arcs that the decoder could not keep.
func (p *Parser) restore(s *conll.Sentence, guess []int) []int {
	heads := tree.Graft(p.given, guess)
	if !slices.Equal(heads, guess) {
		for d, label := range p.labelling.label(p.labels, p.tokens, heads) {
			p.labels[d] = tree.Unmarked(label)
		}
	}
	for i := range s.Words {
		w := &s.Words[i]
		if w.Head != conll.Unknown && w.Label != conll.None {
			p.labels[i+1] = w.Label
		}
	}
	return heads
}

const (
	// A few new tags are rare ones. This many, on most of the words, are another tag set.
	minForeignTags = 3
	maxTagsShown   = 5
	// A shorter sentence may lack a column by chance: none of its words need have FEATS.
	minWordsToMissColumns = 10

	noTagsAdvice  = "the sentence has no tags; tag it first with ftag"
	newTagsAdvice = "tag it as the training data was with ftag, or convert the tags with convscheme --map-tags"
	columnsAdvice = "the model was trained with LEMMA, POSTAG or FEATS that this sentence lacks, " +
		"and will do worse; supply them, or train without them"
)

// checkInput refuses a sentence that is plainly tagged otherwise than the training data, and doubts one that may be.
func (p *Parser) checkInput(s *conll.Sentence) error {
	if s.Empty() {
		return nil
	}
	var newTags []string
	withNewTag, untagged := 0, true
	for i := range s.Words {
		tag := s.Words[i].Tag()
		untagged = untagged && tag == conll.None
		if p.knownTags[p.tokens[i+1][feature.Tag]] {
			continue
		}
		withNewTag++
		if len(newTags) < maxTagsShown && !slices.Contains(newTags, tag) {
			newTags = append(newTags, tag)
		}
	}
	at := s.Position
	switch {
	case untagged && withNewTag > 0:
		return at.Errorf(noTagsAdvice)
	case len(newTags) >= minForeignTags && 2*withNewTag > len(s.Words):
		return at.Errorf("the model has never seen the tags %s; %s", strings.Join(newTags, " "), newTagsAdvice)
	case p.Doubt == nil:
	case withNewTag > 0:
		p.Doubt("with tags new to the model",
			at.Errorf("the model has never seen the tag %s; if that is common, %s", newTags[0], newTagsAdvice))
	case untagged && len(p.model.tags) > 1:
		p.Doubt("with no tags", at.Errorf(noTagsAdvice))
	case p.lacksColumns(s):
		p.Doubt("with fewer columns than the training data", at.Errorf(columnsAdvice))
	}
	return nil
}

// lacksColumns reports whether s leaves empty a column, other than FORM, that the model relies on.
func (p *Parser) lacksColumns(s *conll.Sentence) bool {
	needed := p.model.columns &^ hasForm
	return needed != 0 && len(s.Words) >= minWordsToMissColumns && needed&^columnsOf(s) != 0
}
