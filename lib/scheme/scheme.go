// Package scheme converts trees between annotation schemes, and sentences between tag sets, vocabularies and formats.
package scheme

import (
	"cmp"
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/internal/choice"
)

// Headedness is where a function word stands. The zero value is unspecified.
type Headedness int

// The function word is a Dependent of its content word, or its Head; Flat is Head with the content word's dependents too.
const (
	Dependent Headedness = iota + 1
	Head
	Flat
)

// UnmarshalText accepts dependent, head and flat.
func (h *Headedness) UnmarshalText(text []byte) error {
	return choice.Set(h, text, Dependent, "dependent", "head", "flat")
}

// A Scheme is a choice for each construction. Zero fields are unspecified.
type Scheme struct {
	Subordinator, Relative, Auxiliary, Adposition, Determiner Headedness
	Coordination                                              Coordination
}

var schemes = map[string]Scheme{
	"ptb":    {Head, Dependent, Head, Head, Dependent, PreviousSkippingCommas},
	"tiger":  {Dependent, Dependent, Head, Flat, Dependent, FirstHeadsAll},
	"alpino": {Head, Head, Head, Head, Dependent, ConjunctionHeaded},
	"tut":    {Head, Dependent, Dependent, Head, Head, PreviousSkippingCommas},
	"ud":     {Dependent, Dependent, Dependent, Dependent, Dependent, Universal},
}

// UnmarshalText accepts ptb, tiger, alpino, tut and ud.
func (s *Scheme) UnmarshalText(text []byte) error {
	if *s = schemes[string(text)]; *s == (Scheme{}) {
		return fmt.Errorf("unknown scheme %q; use ptb, tiger, alpino, tut or ud", text)
	}
	return nil
}

// With returns s with the specified choices of other.
func (s Scheme) With(o Scheme) Scheme {
	return Scheme{cmp.Or(o.Subordinator, s.Subordinator), cmp.Or(o.Relative, s.Relative), cmp.Or(o.Auxiliary, s.Auxiliary),
		cmp.Or(o.Adposition, s.Adposition), cmp.Or(o.Determiner, s.Determiner), cmp.Or(o.Coordination, s.Coordination)}
}

func (s Scheme) functionWords() [constructions]Headedness {
	return [...]Headedness{s.Subordinator, s.Relative, s.Auxiliary, s.Adposition, s.Determiner}
}

// A Converter rewrites trees. It keeps scratch space, so each goroutine needs its own copy.
type Converter struct {
	// From may be left unspecified, and the rules then go by what they find. What To leaves unspecified stays as it is.
	From, To    Scheme
	Punctuation Punctuation
	MergeFused  bool
	// Profile, if nil, is for each sentence the built-in one that fits it best.
	Profile *Profile

	edit edit
}

// Convert rewrites s, and reports false if no profile knows any of its tags or labels.
func (c *Converter) Convert(s *conll.Sentence) bool {
	profile := c.Profile
	if profile == nil {
		if profile = fittingProfile(s); profile == nil {
			return false
		}
	}
	if c.MergeFused {
		mergeFused(s, profile)
	}
	e := &c.edit
	e.start(s, profile)
	from, to := c.From.functionWords(), c.To.functionWords()
	var changed [constructions]bool
	for k := range changed {
		changed[k] = to[k] != 0 && to[k] != from[k]
	}
	// Function words move while coordination is in the universal style, where a phrase's head is a word of its own.
	style := cmp.Or(c.To.Coordination, c.From.Coordination)
	recoordinate := style != c.From.Coordination || style != 0 && style != Universal && changed != [constructions]bool{}
	if recoordinate && c.From.Coordination != Universal {
		e.toUniversal(c.From.Coordination)
	}
	for k := constructions - 1; k >= 0; k-- {
		if changed[k] && from[k] != Dependent && (from[k] != 0 || to[k] == Dependent || k == adposition) {
			e.lower(k)
		}
	}
	for k := range constructions {
		if changed[k] && to[k] != Dependent {
			e.raise(k, to[k] == Flat)
		}
	}
	if recoordinate && style != Universal {
		e.fromUniversal(style)
	}
	e.punctuate(c.Punctuation)
	e.finish()
	return true
}
