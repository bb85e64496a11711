package pieces

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// jsonFile is the part of a tokenizer.json that matters for cutting one sentence.
type jsonFile struct {
	Added         []addedToken    `json:"added_tokens"`
	Normalizer    *jsonNormalizer `json:"normalizer"`
	PreTokenizer  *jsonChunker    `json:"pre_tokenizer"`
	PostProcessor jsonEnds        `json:"post_processor"`
	Model         jsonModel       `json:"model"`
}

// FromJSON reads a tokenizer.json. It refuses any stage that it could not follow exactly.
func FromJSON(data []byte) (*Tokenizer, error) {
	var file jsonFile
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fmt.Errorf("not a tokenizer: %w", err)
	}
	t := new(Tokenizer)
	ids, err := file.Model.build(t)
	if err != nil {
		return nil, err
	}
	if t.normalizers, err = file.Normalizer.build(); err != nil {
		return nil, err
	}
	if t.chunkers, err = file.PreTokenizer.build(); err != nil {
		return nil, err
	}
	for _, token := range file.Added {
		if token.ID < 0 {
			return nil, fmt.Errorf("the added token %q has a negative ID", token.Content)
		}
		t.add(token)
	}
	ends := file.PostProcessor.find()
	if len(ends) != 2 {
		return t, t.findEnds(ids)
	}
	t.Start, t.End = ends[0], ends[1]
	if min(t.Start, t.End) < 0 || int(max(t.Start, t.End)) >= t.Size() {
		return nil, errors.New("the pieces that go around a sentence are not in the vocabulary")
	}
	return t, nil
}

type jsonModel struct {
	Type       string          `json:"type"`
	Vocabulary json.RawMessage `json:"vocab"`
	Merges     json.RawMessage `json:"merges"`
	// For Unigram:
	UnknownID    *ID  `json:"unk_id"`
	ByteFallback bool `json:"byte_fallback"`
	// For WordPiece:
	Unknown      string  `json:"unk_token"`
	Continuation *string `json:"continuing_subword_prefix"`
	LongestChunk int     `json:"max_input_chars_per_word"`
}

// kind tells the type of the model from its fields in older files, which do not name it.
func (m jsonModel) kind() string {
	switch {
	case m.Type != "":
		return m.Type
	case m.Merges != nil:
		return "BPE"
	case m.UnknownID != nil:
		return "Unigram"
	case m.Continuation != nil:
		return "WordPiece"
	}
	return "of no known kind"
}

// build gives t its model and vocabulary, and returns the index of that.
func (m jsonModel) build(t *Tokenizer) (map[string]ID, error) {
	switch m.kind() {
	case "Unigram":
		return m.buildUnigram(t)
	case "WordPiece":
		return m.buildWordPiece(t)
	}
	return nil, fmt.Errorf("the tokenizer is %s; only Unigram and WordPiece are supported", m.kind())
}

func (m jsonModel) buildUnigram(t *Tokenizer) (map[string]ID, error) {
	if m.ByteFallback {
		return nil, errors.New("a Unigram tokenizer with byte_fallback is not supported")
	}
	var entries [][2]any
	if err := json.Unmarshal(m.Vocabulary, &entries); err != nil {
		return nil, fmt.Errorf("the vocabulary is not a list of pieces: %w", err)
	}
	t.vocabulary = make([]piece, len(entries))
	for id, entry := range entries {
		text, isText := entry[0].(string)
		score, isScore := entry[1].(float64)
		if !isText || !isScore {
			return nil, fmt.Errorf("entry %d of the vocabulary is not a piece and its score", id)
		}
		t.vocabulary[id] = piece{text, score}
	}
	if m.UnknownID == nil || *m.UnknownID < 0 || int(*m.UnknownID) >= len(entries) {
		return nil, errors.New("the vocabulary has no piece for unknown text")
	}
	model := newUnigram(t.vocabulary, *m.UnknownID)
	t.model, t.Unknown = model, model.unknown
	return model.ids, nil
}

func (m jsonModel) buildWordPiece(t *Tokenizer) (map[string]ID, error) {
	model := &wordPiece{continuation: bertContinuation, longestChunk: cmp.Or(m.LongestChunk, bertLongestChunk)}
	if m.Continuation != nil {
		model.continuation = *m.Continuation
	}
	if err := json.Unmarshal(m.Vocabulary, &model.ids); err != nil {
		return nil, fmt.Errorf("the vocabulary is not a table of pieces: %w", err)
	}
	// A vocab.txt with a line twice leaves a gap in the IDs, but never many.
	size := 0
	for text, id := range model.ids {
		if id < 0 || int(id) > 2*len(model.ids) {
			return nil, fmt.Errorf("the piece %q has the ID %d, in a vocabulary of %d", text, id, len(model.ids))
		}
		size = max(size, int(id)+1)
	}
	t.vocabulary = make([]piece, size)
	for text, id := range model.ids {
		t.vocabulary[id].text = max(t.vocabulary[id].text, text) // the same every time, should two share an ID
	}
	var known bool
	if model.unknown, known = model.ids[m.Unknown]; !known {
		return nil, errors.New("the vocabulary has no piece for unknown text")
	}
	t.model, t.Unknown = model, model.unknown
	return model.ids, nil
}

// jsonNormalizer has the fields of every type of normalizer.
type jsonNormalizer struct {
	Type         string            `json:"type"`
	Sequence     []*jsonNormalizer `json:"normalizers"`
	Charsmap     []byte            `json:"precompiled_charsmap"`
	Clean        bool              `json:"clean_text"`
	Ideographs   bool              `json:"handle_chinese_chars"`
	StripAccents *bool             `json:"strip_accents"`
	Lowercase    bool              `json:"lowercase"`
	StripLeft    bool              `json:"strip_left"`
	StripRight   bool              `json:"strip_right"`
	Content      string            `json:"content"`
	Pattern      struct{ String, Regex string }
}

var plainNormalizers = map[string]normalizer{
	"NFC": norm.NFC.String, "NFD": norm.NFD.String, "NFKC": norm.NFKC.String, "NFKD": norm.NFKD.String,
	"Lowercase": lowercase, "StripAccents": without(unicode.M),
}

func (n *jsonNormalizer) build() ([]normalizer, error) {
	if n == nil {
		return nil, nil
	}
	switch n.Type {
	case "Sequence":
		return buildAll(n.Sequence, (*jsonNormalizer).build)
	case "Precompiled":
		return readCharsmap(n.Charsmap)
	case "BertNormalizer":
		settings := bertSettings{
			clean: n.Clean, spaceIdeographs: n.Ideographs, lowercase: n.Lowercase, stripAccents: n.StripAccents,
		}
		return settings.normalizers(), nil
	case "Strip":
		return []normalizer{strip(n.StripLeft, n.StripRight)}, nil
	case "Replace":
		pattern, err := regexp.Compile(cmp.Or(n.Pattern.Regex, regexp.QuoteMeta(n.Pattern.String)))
		if err != nil {
			return nil, fmt.Errorf("the normalizer's pattern is not supported: %w", err)
		}
		return []normalizer{func(text string) string { return pattern.ReplaceAllLiteralString(text, n.Content) }}, nil
	}
	if plain, known := plainNormalizers[n.Type]; known {
		return []normalizer{plain}, nil
	}
	return nil, fmt.Errorf("the normalizer %q is not supported", n.Type)
}

// jsonChunker has the fields of every type of pre-tokenizer.
type jsonChunker struct {
	Type          string         `json:"type"`
	Sequence      []*jsonChunker `json:"pretokenizers"`
	Mark          string         `json:"replacement"`
	AddPrefix     *bool          `json:"add_prefix_space"`
	PrependScheme string         `json:"prepend_scheme"`
	Split         *bool          `json:"split"`
}

func (c *jsonChunker) build() ([]chunker, error) {
	if c == nil {
		return nil, nil
	}
	switch c.Type {
	case "Sequence":
		return buildAll(c.Sequence, (*jsonChunker).build)
	case "WhitespaceSplit":
		return []chunker{strings.Fields}, nil
	case "BertPreTokenizer":
		return []chunker{strings.Fields, atPunctuation}, nil
	case "Metaspace":
		// The scheme "first" counts as "always", since each word is cut as a text of its own.
		prepend := orDefault(c.AddPrefix, true) && c.PrependScheme != "never"
		m := metaspace{mark: cmp.Or(c.Mark, spaceMark), prepend: prepend, split: orDefault(c.Split, true)}
		return []chunker{m.divide}, nil
	}
	return nil, fmt.Errorf("the pre-tokenizer %q is not supported", c.Type)
}

func buildAll[Description, Step any](sequence []Description, build func(Description) ([]Step, error)) ([]Step, error) {
	var all []Step
	for _, description := range sequence {
		steps, err := build(description)
		if err != nil {
			return nil, err
		}
		all = append(all, steps...)
	}
	return all, nil
}

// jsonEnds is a post-processor with a template, which says what goes around a sentence.
type jsonEnds struct {
	Single  []struct{ SpecialToken struct{ ID string } } `json:"single"`
	Special map[string]struct{ IDs []ID }                `json:"special_tokens"`
}

// find lists the special pieces in the template. Other types of post-processor have none, and use the usual ones.
func (e jsonEnds) find() []ID {
	var ids []ID
	for _, item := range e.Single {
		ids = append(ids, e.Special[item.SpecialToken.ID].IDs...)
	}
	return ids
}
