package check

import (
	"io"
	"strings"

	"treegraft/internal/base/ud"
	"treegraft/lib/cli"
	"treegraft/lib/neural"
)

// A sourceModel is a parser for the source language. Its corpus has only the names of its tags and labels.
type sourceModel struct {
	corpus
	knows func(word string) bool // nil for a model with no vocabulary
}

// readSourceModel returns nil if no model is named.
func (r *run) readSourceModel() (*sourceModel, error) {
	if r.SourceModel == "" {
		return nil, nil
	}
	m, err := loadAndCopy(r, r.SourceModel, "source.model", neural.Load)
	if err != nil {
		return nil, err
	}
	parser := &sourceModel{corpus: namesOf(r.SourceModel, "source-model", m.Tags(), m.Labels())}
	if m.HasVocabulary() {
		parser.knows = m.Knows
	}
	return parser, nil
}

// loadAndCopy reads a model once, and leaves a copy under the given name.
func loadAndCopy[M any](r *run, name, copyName string, load func(io.Reader) (M, error)) (m M, err error) {
	copied, err := r.create(copyName)
	if err != nil {
		return m, err
	}
	return cli.Load(r.env, name, func(in io.Reader) (M, error) {
		if copied.out != nil {
			in = io.TeeReader(in, copied.out)
		}
		return load(in)
	})
}

// namesOf makes a model's corpus.
func namesOf(name, role string, tags, labels []string) corpus {
	c := newCorpus(name, role)
	c.tags = once(tags)
	for _, label := range labels {
		c.labels.add(ud.Relation(label))
	}
	return c
}

// A parser knows nearly all of the commonest words of its language, even from a small treebank of another genre.
// Of another language's it knows those that are spelt alike by chance, and some that it met in names.
const (
	commonWords     = 40
	leastKnownShare = 0.5
	// In a shorter text, the commonest words are those of its topic.
	wordsToJudgeModel = 500
)

// knownShare returns the share of a side's commonest words that the model knows.
// It cannot tell in a script without spaces, whose words are not yet found.
func (m *sourceModel) knownShare(s *side) (share float64, canTell bool) {
	common := s.vocabulary.commonest(commonWords)
	known, unspaced := 0, 0
	for _, word := range common {
		if m.knows(word) {
			known++
		}
		if strings.ContainsFunc(word, isUnspaced) {
			unspaced++
		}
	}
	canTell = s.sampled >= wordsToJudgeModel && (2*unspaced < len(common) || !m.knowsScriptOf(s))
	return float64(known) / float64(max(len(common), 1)), canTell
}

// knowsScriptOf reports whether any of a side's letters, in a script without spaces, is a word that the model knows.
func (m *sourceModel) knowsScriptOf(s *side) bool {
	for word := range s.vocabulary {
		if strings.ContainsFunc(word, isUnspaced) && m.knows(word) {
			return true
		}
	}
	return false
}

// foreignModel finds a source that is not in the model's language.
func (r *run) foreignModel() error {
	m, source := r.sourceModel, r.pairs.source
	if m == nil || m.knows == nil {
		return nil
	}
	own, canTell := m.knownShare(source)
	other, _ := m.knownShare(r.pairs.target)
	switch {
	case !canTell:
		return nil
	case other >= leastKnownShare && isSwapped(own, other):
		return whole(source.name).Fatalf("%s (--source-model) knows %.0f%% of the target's commonest words, and only "+
			"%.0f%% of the source's; unless that is the wrong model, %s", m.name, 100*other, 100*own, r.adviceToSwap())
	case own < leastKnownShare:
		return whole(m.name).Fatalf("this model knows only %.0f%% of the commonest words of the source, %s, "+
			"so it seems to be of another language; give --source-model a model of the source's language", 100*own, source.name)
	}
	return nil
}
