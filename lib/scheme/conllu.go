package scheme

import (
	"slices"
	"strings"

	"treegraft/internal/base/ud"
	"treegraft/internal/formats/shape"
	"treegraft/internal/syntax/surface"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// ToCoNLLU gives the nth sentence the shape that the UD format asks for: one sent_id comment, one text comment that
// matches the words, composed letters (NFC), sorted FEATS and DEPS, no PHEAD, and one root, which alone is labelled root.
// A [Treebank] adds the rules that span sentences.
//
// The sentence keeps its own sent_id, its other comments and its MISC. It keeps its text too, if the words spell that
// out, and gets any SpaceAfter=No and multiword ranges that it lacks from there.
//
// The format has no way to say "unknown". So a word with an unknown head hangs from the root as dep, with
// Unattached=Yes in MISC, and an unknown tag becomes X.
func ToCoNLLU(s *conll.Sentence, n int) {
	fillUnknown(s)
	toPartialCoNLLU(s, n, surface.Restore)
}

// toPartialCoNLLU is ToCoNLLU, but leaves unknown heads and tags unknown. The text stays if fitsText says so.
func toPartialCoNLLU(s *conll.Sentence, n int, fitsText func(*conll.Sentence) bool) {
	s.Columns = 0
	for i := range s.Words {
		dropPHead(&s.Words[i])
		tidyWord(&s.Words[i])
	}
	tidyExtras(s)
	tidySpacing(s)
	leaveOneRoot(s)
	if !tidyGraph(s) {
		dropGraph(s)
	}
	setID(s, n)
	setText(s, fitsText(s))
	orderExtras(s)
}

func dropPHead(w *conll.Word) {
	if isPHead(w.Deps) {
		w.Deps, w.Misc = conll.None, conll.None
	}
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
		if w.Tag() == conll.None {
			w.SetTag("X")
		}
		w.CPOS = w.Tag()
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

// The shapes of a label, as in nmod:poss, and of a feature, as in Case=Acc,Nom or Person[psor]=1.
var (
	labelShape = shape.Lazily(`^[a-z]+(:[a-z]+)?$`)
	featShape  = shape.Lazily(`^[A-Z][A-Za-z\d]*(\[[a-z\d]+\])?=[A-Z\d][A-Za-z\d]*(,[A-Z\d][A-Za-z\d]*)*$`)
)

// foreignName returns the first tag, label or feature of s that UD does not have, and its word's ID, or 0.
// Of a word's features it looks only at the first, since a treebank writes them all in one way.
func foreignName(s *conll.Sentence) (name string, id int) {
	for i := range s.Words {
		w := &s.Words[i]
		labelFits := ud.IsLabel(w.Label) && (!strings.Contains(w.Label, ":") || labelShape().MatchString(w.Label))
		feat, _, _ := strings.Cut(w.Feats, "|")
		switch {
		case w.CPOS != conll.None && !ud.IsTag(w.CPOS):
			return w.CPOS, i + 1
		case w.Head != conll.Unknown && !labelFits:
			return w.Label, i + 1
		case feat != conll.None && !featShape().MatchString(feat):
			return feat, i + 1
		}
	}
	return "", 0
}

// dropBorrowedLabels is for a tree that has been converted to UD. Where no rule applied, a word may still have the label
// of a function word's complement, which a profile with UD's labels only borrows. It gets the unspecified label, dep.
func dropBorrowedLabels(s *conll.Sentence, p *Profile) {
	if p != BuiltInProfile("ud") {
		return
	}
	for i := range s.Words {
		w := &s.Words[i]
		for k := range constructions {
			if p.labelRoles(w.Label)&of(k, complementLabel) != 0 {
				w.Label = "dep"
			}
		}
	}
}
