package tokenizer

import (
	"io"
	"maps"
	"slices"

	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
)

const kind = "ftok"

// writingEdition is the first edition that learns a writing system. Older models split by the rules of their day.
const writingEdition = 3

// A Model is a trained tokenizer. Any number of Splitters may share it.
type Model struct {
	// edition is the format in which the model was first trained. It says how the text is scanned and words are spelt.
	edition int
	// version is the format of the model's file, or 0 for the present one. Fine-tuning raises it, but not the edition.
	version int
	trained []model.Training

	writing writing

	// weights is nil for a model that has seen raw text alone.
	weights *weights.Table
	// spacedNumbers and spacedWords say whether the treebank has tokens like "10 000" and like "Hà Nội".
	spacedNumbers, spacedWords bool
	// knowsUnspaced is set if the model has seen a fair amount of a script without spaces.
	knowsUnspaced bool

	abbreviations map[string]bool  // folded, without their periods
	vocabulary    map[uint32]usage // by the hash of the folded word
	runs          map[uint32]run   // by the mixed atoms of the characters
	expansions    expansionIndex
}

// NewSplitter returns a splitter with its own scratch space. A nil Model splits by rule.
func (m *Model) NewSplitter() *Splitter {
	s := &Splitter{model: m}
	if m == nil {
		return s
	}
	s.writing = m.writing
	if m.edition < writingEdition {
		s.classes.variant |= unchanged
	}
	mayQuote := func(l letterMark) bool { return l.places&afterQuotation != 0 }
	if m.writing.cutsApostrophes || slices.ContainsFunc(m.writing.letters, mayQuote) {
		s.classes.variant |= apostrophesAsMarks
	}
	if m.writing.separator == zeroWidthSpace {
		s.classes.variant |= zeroWidthAsSpace
	}
	return s
}

// ruleVote is what the rules' verdict counts for against the weights.
const ruleVote = 1

func vote(verdict bool) float32 {
	if verdict {
		return ruleVote
	}
	return -ruleVote
}

// score is above 0 for a yes.
func (m *Model) score(keys []uint32, verdict bool) float32 {
	return vote(verdict) + m.weights.Sum(keys, 0)
}

func (s *Splitter) hasWeights() bool { return s.model != nil && s.model.weights != nil }

// correctRules lets the model overrule the rules at each gap between pieces, from left to right.
func (s *Splitter) correctRules() {
	if !s.hasWeights() {
		return
	}
	for i := 1; i < len(s.pieces); i++ {
		if p := &s.pieces[i]; s.mayJoin(i) {
			p.joined = s.model.score(s.joinKeys(i), p.joined) > 0
		}
	}
}

// mayJoin reports whether the model decides the gap before piece i.
func (s *Splitter) mayJoin(i int) bool {
	before, after := &s.pieces[i-1], &s.pieces[i]
	switch {
	case !after.spaced:
		return !after.isSettled
	case s.gapBefore(i) != " ":
		return false
	case before.class == digits && after.class == digits:
		return s.model.spacedNumbers
	}
	return s.model.spacedWords && before.class.isLetters() && after.class.isLetters()
}

// Describe says what the model is, and what it was trained on.
func (m *Model) Describe() model.Description {
	about := model.Description{
		Method:  "rules, with what raw text has taught",
		Needs:   []string{"raw text"},
		Gives:   []string{"sentences", "words"},
		Trained: m.trained,
	}
	if m.weights != nil {
		about.Method = "rules, corrected by a treebank"
	}
	if len(m.expansions.all) > 0 {
		about.Gives = append(about.Gives, "multiword tokens")
	}
	return about
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error { return model.WriteVersion(w, kind, m.version, m.encode) }

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	if err := model.Read(r, kind, m.decode); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) encode(e *model.Encoder) {
	e.Describe(m.Describe())
	e.Bool(m.weights != nil)
	if m.weights != nil {
		m.weights.Encode(e)
	}
	e.Bool(m.spacedNumbers)
	e.Bool(m.spacedWords)
	e.Bool(m.knowsUnspaced)
	e.Strings(slices.Sorted(maps.Keys(m.abbreviations)))
	encodeMap(e, m.vocabulary, func(u usage) { e.Int(int(u)) })
	encodeMap(e, m.runs, func(r run) { e.Uint32(r.pack()) })
	m.expansions.encode(e)
	if e.Version() >= writingEdition {
		e.Int(m.edition)
		m.writing.encode(e)
	}
}

func (m *Model) decode(d *model.Decoder) {
	m.edition, m.version, m.trained = d.Version(), d.Version(), d.Trained()
	if d.Bool() {
		m.weights = weights.Decode(d, 1)
	}
	m.spacedNumbers = d.Bool()
	m.spacedWords = d.Bool()
	m.knowsUnspaced = d.Bool()
	m.abbreviations = map[string]bool{}
	for _, word := range d.Strings() {
		m.abbreviations[word] = true
	}
	m.vocabulary = decodeMap(d, func() usage { return usage(d.Int(int(mostlyLower))) })
	m.runs = decodeMap(d, func() run { return unpackRun(d.Uint32()) })
	m.expansions.decode(d)
	if d.Version() >= writingEdition {
		m.edition = d.Int(d.Version())
		m.writing.decode(d)
	}
}

func encodeMap[V any](e *model.Encoder, table map[uint32]V, encode func(V)) {
	e.Int(len(table))
	for _, key := range slices.Sorted(maps.Keys(table)) {
		e.Uint32(key)
		encode(table[key])
	}
}

// decodeMap insists on keys in rising order, so that a small file cannot claim a large table.
func decodeMap[V any](d *model.Decoder, decode func() V) map[uint32]V {
	const smallestEntry = 5
	table := map[uint32]V{}
	previous := int64(-1)
	for range d.Count(smallestEntry) {
		key := d.Uint32()
		if !d.Require(int64(key) > previous) {
			break
		}
		table[key], previous = decode(), int64(key)
	}
	return table
}
