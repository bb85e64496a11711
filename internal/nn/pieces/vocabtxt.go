package pieces

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// FromVocabulary reads BERT's vocab.txt, which has a piece on each line. Settings is the content of
// tokenizer_config.json, or nil if there is none. As in transformers, text is lower-cased unless that says otherwise.
func FromVocabulary(data, settings []byte) (*Tokenizer, error) {
	var given struct {
		Lowercase    *bool `json:"do_lower_case"`
		Ideographs   *bool `json:"tokenize_chinese_chars"`
		StripAccents *bool `json:"strip_accents"`
	}
	if settings != nil {
		if err := json.Unmarshal(settings, &given); err != nil {
			return nil, fmt.Errorf("the tokenizer_config.json beside it is corrupt: %w", err)
		}
	}
	bert := bertSettings{
		clean:           true,
		spaceIdeographs: orDefault(given.Ideographs, true),
		lowercase:       orDefault(given.Lowercase, true),
		stripAccents:    given.StripAccents,
	}
	t := &Tokenizer{normalizers: bert.normalizers(), chunkers: []chunker{strings.Fields, atPunctuation}}
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		t.vocabulary = append(t.vocabulary, piece{text: strings.TrimRightFunc(line, unicode.IsSpace)})
	}
	ids := index(t.vocabulary)
	var known bool
	if t.Unknown, known = ids[bertUnknown]; !known {
		return nil, errors.New("the vocabulary has no line " + bertUnknown)
	}
	t.model = &wordPiece{ids: ids, continuation: bertContinuation, longestChunk: bertLongestChunk, unknown: t.Unknown}
	for _, special := range []string{"[PAD]", bertUnknown, "[CLS]", "[SEP]", "[MASK]"} {
		if id, known := ids[special]; known {
			t.add(addedToken{ID: id, Content: special})
		}
	}
	return t, t.findEnds(ids)
}
