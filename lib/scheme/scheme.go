package scheme

import (
	"cmp"
	"fmt"

	"treegraft/internal/base/choice"
	"treegraft/lib/conll"
)

// Headedness is where a function word stands. The zero value is unspecified.
type Headedness int

// The function word is a Dependent of its content word, or its Head.
// Flat makes it the head of the content word's dependents too.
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
	// subordinator, relative word, auxiliary, adposition, determiner, coordination
	"ptb":    {Head, Dependent, Head, Head, Dependent, PreviousSkippingCommas},
	"tiger":  {Dependent, Dependent, Head, Flat, Dependent, FirstHeadsAll},
	"alpino": {Head, Head, Head, Head, Dependent, ConjunctionHeaded},
	"tut":    {Head, Dependent, Dependent, Head, Head, PreviousSkippingCommas},
	"ud":     {Dependent, Dependent, Dependent, Dependent, Dependent, Universal},
}

// UnmarshalText accepts ptb, tiger, alpino, tut and ud.
func (s *Scheme) UnmarshalText(text []byte) error {
	*s = schemes[string(text)]
	if *s == (Scheme{}) {
		return fmt.Errorf("unknown scheme %q; use ptb, tiger, alpino, tut or ud", text)
	}
	return nil
}

// With returns s with the specified choices of o.
func (s Scheme) With(o Scheme) Scheme {
	return Scheme{
		Subordinator: cmp.Or(o.Subordinator, s.Subordinator),
		Relative:     cmp.Or(o.Relative, s.Relative),
		Auxiliary:    cmp.Or(o.Auxiliary, s.Auxiliary),
		Adposition:   cmp.Or(o.Adposition, s.Adposition),
		Determiner:   cmp.Or(o.Determiner, s.Determiner),
		Coordination: cmp.Or(o.Coordination, s.Coordination),
	}
}

// functionWords gives the choices by construction.
func (s Scheme) functionWords() [constructions]Headedness {
	return [...]Headedness{s.Subordinator, s.Relative, s.Auxiliary, s.Adposition, s.Determiner}
}

// A Converter rewrites trees. It keeps scratch space, so each goroutine needs its own copy.
type Converter struct {
	// From may be left unspecified, and the rules then go by what they find.
	// What To leaves unspecified stays as it is.
	From, To    Scheme
	Punctuation Punctuation
	MergeFused  bool
	// Profile, if nil, is for each sentence the built-in one that fits it best.
	// One sentence can mislead, so for a whole treebank take the profile from a ProfileGuess.
	Profile *Profile

	edit edit
}

// Convert rewrites s, and reports false if no profile knows any of its tags or labels.
func (c *Converter) Convert(s *conll.Sentence) bool {
	profile := c.Profile
	if profile == nil {
		profile = fittingProfile(s)
	}
	if profile == nil {
		return false
	}
	if c.MergeFused {
		mergeFused(s, profile)
	}
	e := &c.edit
	e.start(s, profile)

	// Function words move while coordination is in the universal style, where a phrase's head is a word of its own.
	// So even a style that is to stay must be undone for them and made again.
	style := cmp.Or(c.To.Coordination, c.From.Coordination)
	recoordinate := style != c.From.Coordination || style != unspecified && c.movesFunctionWords()
	if recoordinate && c.From.Coordination != Universal {
		e.toUniversal(c.From.Coordination)
	}
	from, to := c.From.functionWords(), c.To.functionWords()
	for k := constructions - 1; k >= 0; k-- {
		if needsLowering(k, from[k], to[k]) {
			e.lower(k)
		}
	}
	for k := range constructions {
		if changes(from[k], to[k]) && to[k] != Dependent {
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

// unspecified is the zero value of every kind of choice.
const unspecified = 0

func changes(from, to Headedness) bool { return to != unspecified && to != from }

func (c *Converter) movesFunctionWords() bool {
	from, to := c.From.functionWords(), c.To.functionWords()
	for k := range constructions {
		if changes(from[k], to[k]) {
			return true
		}
	}
	return false
}

// needsLowering reports whether the function words of construction k may now be heads in a way that must be undone.
func needsLowering(k int, from, to Headedness) bool {
	if !changes(from, to) || from == Dependent {
		return false
	}
	// A word that is to be a head can stay if it is one already. But adpositions are heads in two ways, flat or not.
	return from != unspecified || to == Dependent || k == adposition
}
