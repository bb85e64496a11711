package parser

import (
	"io"
	"slices"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/model"
	"treegraft/lib/internal/weights"
	"treegraft/lib/tree"
)

// A Model is a trained parser. Any number of Parsers may share it.
type Model struct {
	Attacher Attacher
	// Summary says what a model just trained has learnt from. It is not saved.
	Summary string

	version  int // of the format, which says how the model spells words
	labeller *labeller
	columns  columns
	tags     []string // sorted
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.WriteVersion(w, m.Attacher.Kind(), m.version, func(e *model.Encoder) {
		e.Int(int(m.columns))
		e.Strings(m.tags)
		m.labeller.encode(e)
		m.labeller.templates.Encode(e)
		m.labeller.weights.(*weights.Table).Encode(e)
		m.Attacher.Encode(e)
	})
}

// Load reads a model of the given kind. It serves transition.Load and graph.Load.
func Load(r io.Reader, kind string, decode func(*model.Decoder) Attacher) (*Model, error) {
	m := new(Model)
	err := model.Read(r, kind, func(d *model.Decoder) {
		m.version = d.Version()
		m.columns, m.tags = columns(d.Int(255)), d.Strings()
		m.labeller = &labeller{labelSet: decodeLabelSet(d), templates: labelLayout.Decode(d)}
		m.labeller.weights = weights.Decode(d, len(m.labeller.names))
		m.Attacher = decode(d)
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// A Parser applies a model on one goroutine.
type Parser struct {
	// KeepArcs keeps the arcs that a sentence has, and fills in the rest.
	KeepArcs bool
	// MinConfidence leaves unknown the arcs that are less sure than this share. Only graph models have a confidence.
	MinConfidence float64
	// Doubt, if set, hears of input that the model can parse but was not trained for.
	Doubt func(what string, detail error)

	model     *Model
	decoder   Decoder
	labelling *labelling
	knownTags map[uint32]bool
	tokens    []feature.Token
	given     []int
	known     []int
	labels    []string
}

// NewParser returns a parser with its own scratch space.
func (m *Model) NewParser() *Parser {
	p := &Parser{model: m, decoder: m.Attacher.NewDecoder(), labelling: m.labeller.start(), knownTags: map[uint32]bool{}}
	for _, tag := range m.tags {
		p.knownTags[feature.Hash(tag)] = true
	}
	return p
}

// Parse gives s a labelled tree.
func (p *Parser) Parse(s *conll.Sentence) error {
	if err := CheckLength(s); err != nil || len(s.Words) == 0 {
		return err
	}
	p.tokens = feature.Tokens(p.tokens, s, p.model.version)
	if err := p.checkInput(s); err != nil {
		return err
	}
	if p.KeepArcs {
		p.given = s.Heads(p.given)
		if p.known = append(p.known[:0], p.given...); p.model.Attacher.Projective() {
			tree.Projectivize(p.known, nil, tree.Baseline)
		} else {
			tree.OneRoot(p.known)
		}
	} else {
		p.known = nil
	}
	heads := p.decoder.Attach(p.tokens, p.known)
	var confidence []float64
	if d, ok := p.decoder.(interface{ Confidence() []float64 }); ok && p.MinConfidence > 0 {
		confidence = d.Confidence()
	}
	p.labels = p.labelling.label(p.labels, p.tokens, heads)
	tree.Lower(heads, p.labels)
	if p.KeepArcs {
		heads = p.restore(s, heads)
	}
	for d := 1; d < len(confidence); d++ {
		if confidence[d] < p.MinConfidence && (!p.KeepArcs || p.given[d] == conll.Unknown) {
			heads[d] = conll.Unknown
			s.Words[d-1].Detach()
		}
	}
	s.SetTree(heads, p.labels)
	return nil
}

// restore puts back the given labels, and the given arcs that the decoder could not keep.
func (p *Parser) restore(s *conll.Sentence, guess []int) []int {
	heads := tree.Graft(p.given, guess)
	if &heads[0] != &guess[0] {
		for d, label := range p.labelling.label(p.labels, p.tokens, heads) {
			p.labels[d] = tree.Unmarked(label)
		}
	}
	for i := range s.Words {
		if w := &s.Words[i]; w.Head != conll.Unknown && w.Label != conll.None {
			p.labels[i+1] = w.Label
		}
	}
	return heads
}

// checkInput refuses a sentence that is plainly tagged otherwise than the training data, and doubts one that may be.
func (p *Parser) checkInput(s *conll.Sentence) error {
	if s.Empty() {
		return nil
	}
	var strange []string
	unseen, tagged := 0, 0
	for i := range s.Words {
		tag := s.Words[i].Tag()
		if tag != conll.None {
			tagged++
		}
		if !p.knownTags[p.tokens[i+1][feature.Tag]] {
			if unseen++; len(strange) < 5 && !slices.Contains(strange, tag) {
				strange = append(strange, tag)
			}
		}
	}
	const advice = "tag it as the training data was with ftag, or convert the tags with convscheme --map-tags"
	switch {
	case tagged == 0 && unseen > 0:
		return s.Position.Errorf("the sentence has no tags; tag it first with ftag")
	case len(strange) >= 3 && 2*unseen > len(s.Words):
		return s.Position.Errorf("the model has never seen the tags %s; %s", strings.Join(strange, " "), advice)
	case p.Doubt == nil:
	case unseen > 0:
		p.Doubt("with tags new to the model", s.Position.Errorf("the model has never seen the tag %s; if that is common, %s", strange[0], advice))
	case tagged == 0 && len(p.model.tags) > 1:
		p.Doubt("with no tags", s.Position.Errorf("the sentence has no tags; tag it first with ftag"))
	case len(s.Words) >= 10 && p.model.columns&^hasForm != 0 && p.model.columns&^hasForm&^columnsOf(s) != 0:
		p.Doubt("with fewer columns than the training data", s.Position.Errorf("the model was trained with LEMMA, POSTAG or FEATS that this sentence lacks, and will do worse; supply them, or train without them"))
	}
	return nil
}
