// Package corrections follows sentences on their way to a speaker and back: which sentence a corrected one is,
// under what ID it goes out, and whether it has come back untouched.
package corrections

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
)

// A Set knows its sentences again after a speaker has worked on them. The zero value is empty.
//
// The speaker may have split or joined tokens, and a split can change the letters, as when "au" becomes "à le".
// So a sentence is known by any of its words, its tokens and its text comment, each without its spaces, and by its ID.
type Set struct{ texts, ids map[string]bool }

// Add adds s, and reports whether its text is new.
func (set *Set) Add(s *conll.Sentence) (isNew bool) {
	if set.texts == nil {
		set.texts, set.ids = map[string]bool{}, map[string]bool{}
	}
	keys := texts(s)
	isNew = !set.hasAny(keys)
	for _, key := range keys {
		set.texts[key] = true
	}
	if id, _ := s.Comment(idKey); id != "" {
		set.ids[strings.Clone(id)] = true
	}
	return isNew
}

// Has reports whether the set has s, by its text or by an ID that means something.
func (set *Set) Has(s *conll.Sentence) bool {
	if len(set.texts) == 0 {
		return false
	}
	id, _ := s.Comment(idKey)
	isOnlyANumber := strings.Trim(id, "0123456789") == "" // which any file may have
	return set.hasAny(texts(s)) || set.ids[idOfText(s)] || !isOnlyANumber && set.ids[id]
}

func (set *Set) hasAny(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return set.texts[key] })
}

func texts(s *conll.Sentence) []string {
	keys := []string{Key(s), letters(strings.Fields(s.Surface()))}
	if text, _ := s.Comment("text"); text != "" {
		keys = append(keys, letters(strings.Fields(text)))
	}
	return slices.Compact(keys)
}

// Key is the same for two sentences whose words have the same letters, wherever they are split.
func Key(s *conll.Sentence) string { return letters(s.Forms(nil)) }

// Latest drops the earlier forms of a sentence that has been corrected more than once. The last takes the first's place.
func Latest(sentences []*conll.Sentence) (latest []*conll.Sentence) {
	places := map[string]int{}
	for _, s := range sentences {
		key := Key(s)
		if place, seen := places[key]; seen {
			latest[place] = s
		} else {
			places[key] = len(latest)
			latest = append(latest, s)
		}
	}
	return latest
}

func letters(words []string) string {
	var all strings.Builder
	for _, word := range words {
		for _, r := range spelling.Normal(word) {
			if r != '_' && !unicode.IsSpace(r) { // a space inside a word is spelt as _
				all.WriteRune(r)
			}
		}
	}
	return all.String()
}

const idKey = "sent_id"

// idOfText is an ID that a sentence gets in every round and in every run. Two of a million may share one by a chance
// of one in five hundred.
func idOfText(s *conll.Sentence) string {
	const idBytes = 6
	sum := sha256.Sum256([]byte(Key(s)))
	return fmt.Sprintf("s-%x", sum[:idBytes])
}

// AddWithOwnID is Add for a sentence that goes out to a speaker. It keeps its ID, unless it has none or the set has
// that already. Then it gets one from its text, so that the files of several rounds can be joined.
func (set *Set) AddWithOwnID(s *conll.Sentence) {
	if id, _ := s.Comment(idKey); id == "" || set.ids[id] {
		setComment(s, idKey, idOfText(s))
	}
	set.Add(s)
}

// setComment replaces a comment, or adds it after the others.
func setComment(s *conll.Sentence, key, value string) {
	comment := conll.Extra{Text: "# " + key + " = " + value}
	at := 0
	for ; at < len(s.Extras) && s.Extras[at].IsComment() && s.Extras[at].After == 0; at++ {
		if name, _, _ := s.Extras[at].Comment(); name == key {
			s.Extras[at] = comment
			return
		}
	}
	s.Extras = slices.Insert(s.Extras, at, comment)
}
