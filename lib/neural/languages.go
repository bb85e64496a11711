package neural

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"treegraft/internal/base/ud"
	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/network"
)

// A new teacher takes each of its files for one language, and standardizes that file's vectors by their own mean and
// deviation. It must also parse languages of which it has been told nothing, a sentence at a time. So in each epoch
// some sentences are standardized as those will be: see encoded.Statistics.

const (
	// These are the Weight of statistics: how many of a sentence's own words their mean counts for.
	// The mean of many languages says little of any one, and that of the text's own language says nearly all.
	pooledWeight, adaptedWeight = 4, 1000
	// pooledShare is the share of sentences that an epoch standardizes without knowing their language.
	pooledShare = 0.5
)

// encodedTrees are the encoder's vectors for the trees of a corpus.
type encodedTrees struct {
	*encoded.Table
	// own has the statistics of each tree's language. Pooled are those of all languages, or nil for a model of one.
	own    []*encoded.Statistics
	pooled *encoded.Statistics
}

// readTrees runs the encoder on the corpus, and gives the teacher its statistics.
func (m *Model) readTrees(c *Corpus, o Options) (*encodedTrees, error) {
	t := m.teacher
	if err := checkRoom(t.source, c, o); err != nil {
		return nil, err
	}
	table, err := t.source.ReadAll(c.place(c.trees), encoded.MaxHeldBytes, o.Jobs, o.Encoding)
	if err != nil {
		return nil, err
	}
	trees := &encodedTrees{Table: table}
	switch {
	case o.From == nil:
		trees.measureLanguages(c, t)
	case t.languages > 0:
		var all encoded.Moments
		for i := range c.trees {
			table.Gather(&all, i)
		}
		m.adapt(&all, c.listedShare(m), o.Log)
	}
	for len(trees.own) < len(c.trees) {
		trees.own = append(trees.own, t.statistics)
	}
	return trees, table.Err()
}

// checkRoom refuses a corpus whose vectors must all be held, and do not fit.
func checkRoom(source *encoded.Source, c *Corpus, o Options) error {
	rows := c.words + len(c.trees)
	for _, s := range o.Dev {
		rows += len(s.Words) + 1
	}
	need := rows * encoded.RowBytes(source.Width())
	if need > encoded.MaxHeldBytes && !source.Cached() {
		return fmt.Errorf("the encoder's vectors for these trees take %d MiB, and the limit in memory is %d; "+
			"keep them on disk with --cache DIR, or give --max-sentences", need>>20, encoded.MaxHeldBytes>>20)
	}
	return nil
}

// place numbers the words of the trees, or of the text, as an encoded.Table does, and returns their forms.
func (c *Corpus) place(words []network.Sentence) (sentences [][]string) {
	spellings := make(map[*network.Form]string, len(c.entries))
	for _, e := range c.entries {
		spellings[&e.Form] = e.spelling
	}
	var place int32
	for _, s := range words {
		forms := make([]string, len(s))
		for i := range s {
			forms[i], s[i].Place = spellings[s[i].Form], place
			place++
		}
		sentences = append(sentences, forms)
	}
	return sentences
}

// measureLanguages finds the statistics of each file, and those that a new teacher keeps.
func (e *encodedTrees) measureLanguages(c *Corpus, t *teacher) {
	var languages []*encoded.Moments
	for _, file := range c.files {
		moments := new(encoded.Moments)
		for i := file.from; i < file.to; i++ {
			e.Gather(moments, i)
		}
		languages = append(languages, moments)
	}
	e.pooled = encoded.Pool(languages, pooledWeight)
	for i, file := range c.files {
		own := e.pooled.AdaptedTo(languages[i], adaptedWeight)
		for range file.to - file.from {
			e.own = append(e.own, own)
		}
	}
	t.statistics, t.languages = e.pooled, len(c.files)
}

// deal chooses each tree's statistics for an epoch.
func (e *encodedTrees) deal(rng *rand.Rand) {
	for i, own := range e.own {
		if e.pooled != nil && rng.Float64() < pooledShare {
			own = e.pooled
		}
		e.Standardize(i, own)
	}
}

// dropLocalSubtypes cuts a label such as obl:tmod down to its relation, unless every file has it. The same arc would
// otherwise have several right labels, and a language would be given subtypes that its treebanks do not use.
func (c *Corpus) dropLocalSubtypes() (dropped int) {
	filesWith := make([]int, len(c.labels.list))
	for _, file := range c.files {
		has := map[int16]bool{network.Unknown: true}
		for _, s := range c.trees[file.from:file.to] {
			for _, word := range s {
				if !has[word.Label] {
					has[word.Label] = true
					filesWith[word.Label]++
				}
			}
		}
	}
	var kept names
	numbers := map[int16]int16{network.Unknown: network.Unknown}
	for i, label := range c.labels.list {
		if filesWith[i] < len(c.files) && strings.Index(label, ":") > 0 {
			label = ud.Relation(label)
			dropped++
		}
		numbers[int16(i)] = kept.number(label)
	}
	c.labels = kept
	for _, s := range c.trees {
		for i := range s {
			s[i].Label = numbers[s[i].Label]
		}
	}
	return dropped
}
