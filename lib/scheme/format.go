package scheme

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// Spell sets how the unknown heads of s are written.
func Spell(s *conll.Sentence, spelling conll.Spelling) {
	s.Columns = 0
	for i := range s.Words {
		if w := &s.Words[i]; w.Head == conll.Unknown {
			if w.Spelling = spelling; w.Label == conll.Frag {
				w.Label = conll.None
			}
		}
	}
}

func isPHead(column string) bool { return strings.Trim(column, "0123456789") == "" }

// ToCoNLLX drops what only CoNLL-U has: comments, ranges, empty nodes, DEPS and MISC.
func ToCoNLLX(s *conll.Sentence) {
	s.Extras, s.Columns = s.Extras[:0], 0
	for i := range s.Words {
		if w := &s.Words[i]; !isPHead(w.Deps) {
			w.Deps, w.Misc = conll.None, conll.None
		}
	}
}

// ToCoNLLU gives the nth sentence the shape that the UD format asks for: sent_id and
// text comments, sorted FEATS, no PHEAD, and one root, which alone is labelled root.
func ToCoNLLU(s *conll.Sentence, n int) {
	s.Columns = 0
	heads := s.Heads(nil)
	tree.OneRoot(heads)
	root := slices.Index(heads, 0)
	for i := range s.Words {
		w := &s.Words[i]
		if isPHead(w.Deps) {
			w.Deps, w.Misc = conll.None, conll.None
		}
		if strings.Contains(w.Feats, "|") {
			feats := strings.Split(w.Feats, "|")
			slices.SortStableFunc(feats, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
			w.Feats = strings.Join(feats, "|")
		}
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
	// Comments come first, with no blank line among them.
	s.Extras = slices.DeleteFunc(s.Extras, func(e conll.Extra) bool { return e.Text == "" })
	has := func(key string) bool {
		return slices.ContainsFunc(s.Extras, func(e conll.Extra) bool { return strings.HasPrefix(e.Text, "# "+key+" =") })
	}
	if !has("sent_id") {
		s.Extras = append(s.Extras, conll.Extra{Text: fmt.Sprintf("# sent_id = %d", n)})
	}
	if !has("text") {
		s.Extras = append(s.Extras, conll.Extra{Text: "# text = " + surface(s)})
	}
	order := func(e conll.Extra) int {
		if e.IsComment() {
			return -1
		}
		return e.After
	}
	slices.SortStableFunc(s.Extras, func(a, b conll.Extra) int { return cmp.Compare(order(a), order(b)) })
	for i, e := range s.Extras {
		s.Extras[i].After = max(order(e), 0)
	}
}

// surface spells out the tokens, by their ranges and SpaceAfter=No.
func surface(s *conll.Sentence) string {
	var text strings.Builder
	for i := 0; i < len(s.Words); {
		form, misc, next := s.Words[i].Form, s.Words[i].Misc, i+1
		for _, e := range s.Extras {
			if e.After == i && e.IsRange() {
				columns := strings.Split(e.Text, "\t")
				_, last, _ := strings.Cut(columns[0], "-")
				end, _ := strconv.Atoi(last)
				form, misc, next = columns[1], columns[len(columns)-1], max(end, next)
			}
		}
		text.WriteString(form)
		if i = next; i < len(s.Words) && !strings.Contains(misc, "SpaceAfter=No") {
			text.WriteByte(' ')
		}
	}
	return text.String()
}
