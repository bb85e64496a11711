package scheme

import (
	"slices"

	"treegraft/internal/syntax/surface"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A Pipeline is every change that convscheme makes to a sentence, in the order of its fields.
// Zero fields change nothing. It keeps scratch space, so each goroutine needs its own copy.
type Pipeline struct {
	Deprojectivize bool
	// Converter does nothing without a Profile. A ProfileGuess can supply one.
	Converter    Converter
	DropSubtypes bool
	CoveredRoots tree.Covered
	Projectivize *tree.Marking
	Tags         TagMap
	Lexicon      Lexicon
	Clear        []string
	// Unattached is how to write unknown heads. If it is set, CoNLLU leaves unknown heads and tags unknown.
	Unattached     *conll.Spelling
	CoNLLX, CoNLLU bool

	// Doubt, if set, hears of each sentence that does not come out as the user may expect.
	// What is the same for all doubts of one kind, and reads well after a count of sentences.
	Doubt func(what string, detail error)
}

// Converts reports whether the Converter has anything to do, and so needs a profile.
func (p *Pipeline) Converts() bool {
	c := &p.Converter
	return c.To != Scheme{} || c.Punctuation != unspecified || c.MergeFused
}

// Apply changes the nth sentence.
func (p *Pipeline) Apply(s *conll.Sentence, n int) error {
	if p.Deprojectivize {
		rearrange(s, tree.Lower)
	}
	if p.Converts() {
		p.convert(s)
	}
	if p.DropSubtypes {
		DropSubtypes(s)
	}
	if p.CoveredRoots != tree.CoveredNone {
		rearrange(s, func(heads []int, labels []string) { tree.Cover(heads, labels, p.CoveredRoots) })
	}
	if p.Projectivize != nil {
		rearrange(s, func(heads []int, labels []string) { tree.Lift(heads, labels, *p.Projectivize) })
	}
	if p.Tags != nil {
		if err := p.Tags.Apply(s); err != nil {
			return err
		}
	}
	if p.Lexicon != nil {
		p.Lexicon.Translate(s)
	}
	Clear(s, p.Clear)
	if p.Unattached != nil {
		Spell(s, *p.Unattached)
	}
	if p.CoNLLX {
		ToCoNLLX(s)
	}
	if p.CoNLLU {
		p.toCoNLLU(s, n)
	}
	return nil
}

// rearrange changes the tree of a sentence that has the columns for one.
func rearrange(s *conll.Sentence, change func(heads []int, labels []string)) {
	const withoutHeads = 6
	if s.Columns != withoutHeads {
		heads, labels := s.Heads(nil), s.Labels(nil)
		change(heads, labels)
		s.SetTree(heads, labels)
	}
}

func (p *Pipeline) convert(s *conll.Sentence) {
	const tooShortToMatter = 2 // words
	profile := p.Converter.Profile
	if profile != nil && profile.knowsAny(s) {
		p.Converter.Convert(s)
		return
	}
	// A profile of the user's own may describe only one construction, which a sentence need not have.
	isUsers := profile != nil && !slices.Contains(builtInProfiles(), profile)
	if !isUsers && len(s.Words) > tooShortToMatter && p.Doubt != nil {
		p.Doubt("left as they were, since no profile fits",
			s.Position.Errorf("no profile fits these tags or labels, so the trees stay as they are; "+
				"describe them with --profile"))
	}
}

func (p *Pipeline) toCoNLLU(s *conll.Sentence, n int) {
	if p.Converter.To == schemes["ud"] {
		dropBorrowedLabels(s, p.Converter.Profile)
	}
	fills := p.Unattached == nil && hasUnknown(s)
	if p.Unattached == nil {
		fillUnknown(s)
	}
	fitsText := surface.Restore
	if slices.Contains(p.Clear, "misc") {
		fitsText = hasSameTokens // since SpaceAfter must not come back
	}
	toPartialCoNLLU(s, n, fitsText)
	if p.Doubt == nil {
		return
	}
	if fills {
		p.Doubt("with unknown heads or tags filled in",
			s.Position.Errorf("valid CoNLL-U has no unknown heads or tags, so those become dep and X; "+
				"to keep them unknown, add --unattached underscore"))
	}
	if name, id := foreignName(s); id != 0 {
		p.Doubt("with tags, labels or features that UD does not have",
			s.Position.Errorf("%q in word %d is not a tag, label or feature of UD, so UD's validator will refuse it; "+
				"see --map-tags and --clear feats", name, id))
	}
}
