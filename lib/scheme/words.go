package scheme

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// A TagMap gives each tag a new one. The key "*" stands for every tag not listed.
type TagMap map[string]string

// ReadTagMap reads lines of one or more tags and then the tag that they become.
func ReadTagMap(in *stream.Reader) (TagMap, error) {
	m := TagMap{}
	err := eachLine(in, func(line string) error {
		f := stream.Fields(nil, line)
		if f[0] == "#" && len(f) != 2 { // "# SYM" maps the Penn tag
			return nil
		}
		if len(f) < 2 {
			return in.Position().Fatalf("a tag with nothing to map it to; write the old tag and then the new one")
		}
		for _, tag := range f[:len(f)-1] {
			m[tag] = f[len(f)-1]
		}
		return nil
	})
	return m, err
}

// BuiltInTagMap returns the map from penn or stts tags to universal ones, or nil.
func BuiltInTagMap(name string) TagMap {
	in := openBuiltIn("tagmaps/" + name + ".map")
	if in == nil {
		return nil
	}
	m, _ := ReadTagMap(in) // the files are part of the program
	return m
}

// Apply writes the new tag of each word's POSTAG, or else of its CPOSTAG, to CPOSTAG.
// The old tag moves to POSTAG if that is empty. A tag that is already one of the new ones may stay.
func (m TagMap) Apply(s *conll.Sentence) error {
	for i := range s.Words {
		w := &s.Words[i]
		if w.Tag() == conll.None {
			continue
		}
		tag := m.lookUp(w)
		if tag == "" && m.gives(w.Tag()) {
			continue
		}
		if tag == "" {
			const advice = `add it to a map of your own, or add a line "* X" for all other tags`
			return s.WordPosition(i+1).Errorf("the tag map has no %q; %s", w.Tag(), advice)
		}
		if w.POS == conll.None {
			w.POS = w.CPOS
		}
		w.CPOS = tag
	}
	return nil
}

// lookUp returns the new tag of a word, or "".
func (m TagMap) lookUp(w *conll.Word) string {
	for _, old := range [...]string{fineTag(w), w.Tag(), "*"} {
		if tag := m[old]; tag != "" {
			return tag
		}
	}
	return ""
}

// fineTag is POSTAG if that says more than the tag, and else the tag.
func fineTag(w *conll.Word) string {
	if w.HasFineTag() {
		return w.POS
	}
	return w.Tag()
}

// gives reports whether some tag is mapped to this one.
func (m TagMap) gives(tag string) bool {
	for _, to := range m {
		if to == tag {
			return true
		}
	}
	return false
}

// A Lexicon gives each word its likeliest translation.
type Lexicon map[string]string

// ReadLexicon reads lines of a word, a translation and perhaps its probability. The first of the likeliest wins.
func ReadLexicon(in *stream.Reader) (Lexicon, error) {
	lexicon, best := Lexicon{}, map[string]float64{}
	err := eachLine(in, func(line string) (err error) {
		f := strings.Split(strings.TrimRight(line, " \t"), "\t")
		if len(f) == 1 {
			f = stream.Fields(nil, line)
		}
		p := 0.0
		if len(f) == 3 {
			p, err = strconv.ParseFloat(f[2], 64)
		}
		if err != nil || len(f) < 2 || len(f) > 3 || f[1] == "" {
			return in.Position().Fatalf("expected a word, its translation and perhaps a probability; " +
				"symalign align --lexicon writes such a file")
		}
		if old, ok := best[f[0]]; !ok || p > old {
			lexicon[f[0]], best[f[0]] = f[1], p
		}
		return nil
	})
	return lexicon, err
}

// Translate replaces each word that the lexicon has, as it is or in lower case,
// and keeps a capital. The lemmas of those words go, with whatever spells out the old text.
func (l Lexicon) Translate(s *conll.Sentence) {
	for i := range s.Words {
		w := &s.Words[i]
		if to, found := l.lookUp(w.Form); found && !s.Empty() {
			w.Form, w.Lemma = to, conll.None
		}
	}
	s.Extras = slices.DeleteFunc(s.Extras, func(e conll.Extra) bool {
		return hasKey(e, "text") || e.IsRange()
	})
}

func (l Lexicon) lookUp(form string) (to string, found bool) {
	if to, found := l[form]; found {
		return to, true
	}
	to, found = l[strings.ToLower(form)]
	if !found {
		to, found = l[spelling.Lower(form)]
	}
	initial, _ := utf8.DecodeRuneInString(form)
	if found && unicode.IsUpper(initial) {
		first, size := utf8.DecodeRuneInString(to)
		to = string(unicode.ToTitle(first)) + to[size:]
	}
	return to, found
}

// markKeys are the keys in MISC with which the tools remark on a tag, head or label of their own making.
var markKeys = []string{"Check", "TagProb", "HeadProb", "LabelProb", "Unattached"}

// Clear empties the named columns: form, lemma, cpostag, postag, feats, deps or misc. A POSTAG that is a word's
// only tag moves to CPOSTAG, so "tags" names both. Clearing "head" detaches the words. Clearing "marks" takes from
// MISC only what the tools have said of their own guesses, such as Check=head.
func Clear(s *conll.Sentence, columns []string) {
	for _, column := range columns {
		for i := range s.Words {
			switch w := &s.Words[i]; column {
			case "form":
				w.Form = conll.None
			case "lemma":
				w.Lemma = conll.None
			case "cpostag":
				w.CPOS = conll.None
			case "postag":
				if !slices.Contains(columns, "cpostag") {
					w.CPOS = w.Tag()
				}
				w.POS = conll.None
			case "tags":
				w.CPOS, w.POS = conll.None, conll.None
			case "marks":
				w.Misc = withoutKeys(w.Misc, markKeys...)
			case "feats":
				w.Feats = conll.None
			case "head":
				w.Detach()
			case "deps":
				w.Deps = conll.None
			case "misc":
				w.Misc = conll.None
			}
		}
	}
}

// DropSubtypes cuts each label at its first colon, so that nmod:poss becomes nmod. DEPS stays as it is.
func DropSubtypes(s *conll.Sentence) {
	for i := range s.Words {
		w := &s.Words[i]
		if colon := strings.IndexByte(w.Label, ':'); colon > 0 {
			w.Label = w.Label[:colon]
		}
	}
}
