package scheme

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/wordlist"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// ToCoNLLU gives the nth sentence the shape that the UD format asks for: one sent_id comment, one text comment that
// matches the words, composed letters (NFC), sorted FEATS, no PHEAD, and one root, which alone is labelled root.
//
// The format has no way to say "unknown". So a word with an unknown head hangs from the root as dep, with
// Unattached=Yes in MISC, and an unknown tag becomes X.
func ToCoNLLU(s *conll.Sentence, n int) {
	fillUnknown(s)
	toPartialCoNLLU(s, n)
}

// toPartialCoNLLU is ToCoNLLU, but leaves unknown heads and tags unknown.
func toPartialCoNLLU(s *conll.Sentence, n int) {
	s.Columns = 0
	wholeGraph := true
	for i := range s.Words {
		w := &s.Words[i]
		dropPHead(w)
		w.Form, w.Lemma, w.Misc = norm.NFC.String(w.Form), norm.NFC.String(w.Lemma), norm.NFC.String(w.Misc)
		w.Feats = sortFeats(w.Feats)
		wholeGraph = wholeGraph && w.Deps != conll.None
	}
	if !wholeGraph {
		s.DropEnhanced()
		// The format allows no empty node outside a graph, not even one without DEPS.
		s.Extras = slices.DeleteFunc(s.Extras, func(e conll.Extra) bool { return !e.IsComment() && !e.IsRange() })
	}
	leaveOneRoot(s)
	tidyExtras(s)
	setID(s, n)
	setText(s)
	putCommentsFirst(s)
}

func dropPHead(w *conll.Word) {
	if isPHead(w.Deps) {
		w.Deps, w.Misc = conll.None, conll.None
	}
}

func sortFeats(column string) string {
	if !strings.Contains(column, "|") {
		return column
	}
	feats := strings.Split(column, "|")
	slices.SortStableFunc(feats, func(a, b string) int {
		return strings.Compare(strings.ToLower(a), strings.ToLower(b))
	})
	return strings.Join(feats, "|")
}

// hasUnknown reports whether fillUnknown would change s.
func hasUnknown(s *conll.Sentence) bool {
	return slices.ContainsFunc(s.Words, func(w conll.Word) bool {
		return w.Head == conll.Unknown || w.Tag() == conll.None
	})
}

// fillUnknown gives every word a tag and a head. Where no root is known, the largest fragment's top becomes it.
func fillUnknown(s *conll.Sentence) {
	heads := s.Heads(nil)
	tree.OneRoot(heads)
	root := slices.Index(heads, 0)
	if root < 0 {
		root = largestFragment(heads)
	}
	for i := range s.Words {
		w := &s.Words[i]
		w.CPOS = w.Tag()
		if w.CPOS == conll.None {
			w.CPOS = "X"
		}
		if w.Head != conll.Unknown {
			continue
		}
		w.Head, w.Label = root, "dep"
		if i+1 == root {
			w.Head = 0
		}
		dropPHead(w)
		w.Misc = strings.TrimPrefix(w.Misc+"|Unattached=Yes", conll.None+"|")
	}
}

// largestFragment returns the top of the first fragment that has the most words.
func largestFragment(heads []int) int {
	sizes := make([]int, len(heads))
	for _, top := range tree.Tops(heads, nil)[1:] {
		sizes[top]++
	}
	return slices.Index(sizes, slices.Max(sizes))
}

// leaveOneRoot hangs all roots but one from that one, and labels it alone root.
func leaveOneRoot(s *conll.Sentence) {
	heads := s.Heads(nil)
	tree.OneRoot(heads)
	root := slices.Index(heads, 0)
	for i := range s.Words {
		w := &s.Words[i]
		if i+1 == root {
			w.Label = "root"
			continue
		}
		if w.Head == 0 {
			w.Head = root
		}
		if w.Head > 0 && (strings.EqualFold(w.Label, "root") || w.Label == conll.None) {
			w.Label = "dep"
		}
	}
}

// tidyExtras drops blank lines among the comments, composes letters, and gives ranges and empty nodes ten columns.
func tidyExtras(s *conll.Sentence) {
	s.Extras = slices.DeleteFunc(s.Extras, func(e conll.Extra) bool { return e.Text == "" })
	for i := range s.Extras {
		e := &s.Extras[i]
		e.Text = norm.NFC.String(e.Text)
		if !e.IsComment() {
			missing := allColumns - 1 - strings.Count(e.Text, "\t")
			e.Text += strings.Repeat("\t"+conll.None, max(missing, 0))
		}
	}
}

// commentValue returns the value of a comment "# key = value", with or without the spaces.
func commentValue(e conll.Extra, key string) (value string, found bool) {
	rest, isComment := strings.CutPrefix(e.Text, "#")
	name, value, hasValue := strings.Cut(rest, "=")
	return strings.TrimSpace(value), isComment && hasValue && strings.TrimSpace(name) == key
}

// setComment leaves s with one comment for the key. Mend is given the old value, or "", and returns the right one.
func setComment(s *conll.Sentence, key string, mend func(old string) string) {
	hasKey := func(e conll.Extra) bool {
		_, found := commentValue(e, key)
		return found
	}
	at := slices.IndexFunc(s.Extras, hasKey)
	if at < 0 {
		at = len(s.Extras)
		s.Extras = append(s.Extras, conll.Extra{})
	}
	old, _ := commentValue(s.Extras[at], key)
	s.Extras[at].Text = "# " + key + " = " + mend(old)
	rest := slices.DeleteFunc(s.Extras[at+1:], hasKey)
	s.Extras = s.Extras[:at+1+len(rest)]
}

func setID(s *conll.Sentence, n int) {
	setComment(s, "sent_id", func(old string) string {
		return cmp.Or(strings.Join(strings.Fields(old), "_"), strconv.Itoa(n))
	})
}

// setText keeps the old text if it differs from the words only in the kind and amount of white space.
func setText(s *conll.Sentence) {
	text := surface(s)
	setComment(s, "text", func(old string) string {
		if old == text || slices.Equal(strings.Fields(old), strings.Fields(text)) {
			return old
		}
		return text
	})
}

// putCommentsFirst moves every comment before the first word, range or empty node.
func putCommentsFirst(s *conll.Sentence) {
	const beforeAll = -1
	place := func(e conll.Extra) int {
		if e.IsComment() {
			return beforeAll
		}
		return e.After
	}
	slices.SortStableFunc(s.Extras, func(a, b conll.Extra) int { return cmp.Compare(place(a), place(b)) })
	for i, e := range s.Extras {
		s.Extras[i].After = max(place(e), 0)
	}
}

// surface spells out the tokens, by their ranges and SpaceAfter=No.
func surface(s *conll.Sentence) string {
	var text strings.Builder
	for i := 0; i < len(s.Words); {
		form, misc, next := tokenAt(s, i)
		text.WriteString(form)
		if next < len(s.Words) && !strings.Contains(misc, "SpaceAfter=No") {
			text.WriteByte(' ')
		}
		i = next
	}
	return text.String()
}

// tokenAt returns the range that starts at the word with index i, or else that word, and the index of the word after.
func tokenAt(s *conll.Sentence, i int) (form, misc string, next int) {
	for _, e := range s.Extras {
		if e.After == i && e.IsRange() {
			columns := strings.Split(e.Text, "\t")
			_, last, _ := strings.Cut(columns[idColumn], "-")
			end, _ := strconv.Atoi(last) // a range with no readable end covers one word
			return columns[formColumn], columns[miscColumn], max(end, i+1)
		}
	}
	return s.Words[i].Form, s.Words[i].Misc, i + 1
}

// universalLabels are the relations of Universal Dependencies, sorted.
var universalLabels = strings.Fields(`acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det
	discourse dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct
	reparandum root vocative xcomp`)

// foreignName returns the first tag, label or feature of s that UD does not have, and its word's ID, or 0.
// Of a word's features it looks only at the first, since a treebank writes them all in one way.
func foreignName(s *conll.Sentence) (name string, id int) {
	for i := range s.Words {
		w := &s.Words[i]
		label, _, _ := strings.Cut(w.Label, ":")
		_, labelKnown := slices.BinarySearch(universalLabels, label)
		feat, _, _ := strings.Cut(w.Feats, "|")
		switch {
		case w.CPOS != conll.None && !slices.Contains(wordlist.Universal, w.CPOS):
			return w.CPOS, i + 1
		case w.Head != conll.Unknown && !labelKnown:
			return w.Label, i + 1
		case feat != conll.None && !isUniversalFeat(feat):
			return feat, i + 1
		}
	}
	return "", 0
}

// isUniversalFeat reports whether a feature is written as UD writes them: Case=Nom, or Person[psor]=1.
func isUniversalFeat(feat string) bool {
	name, value, _ := strings.Cut(feat, "=")
	opensWithCapital := func(s string) bool { return s != "" && 'A' <= s[0] && s[0] <= 'Z' }
	opensWithDigit := value != "" && '0' <= value[0] && value[0] <= '9'
	return opensWithCapital(name) && (opensWithCapital(value) || opensWithDigit)
}
