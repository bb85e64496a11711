package scheme

import "treegraft/lib/conll"

// A fit is how many of some words' tags and labels a profile knows.
type fit struct{ tags, labels int }

func (f fit) total() int { return f.tags + f.labels }

func (f *fit) add(p *Profile, words []conll.Word) {
	for i := range words {
		if p.tagRoles(&words[i]) != 0 {
			f.tags++
		}
		if p.labelRoles(words[i].Label) != 0 {
			f.labels++
		}
	}
}

// A ProfileGuess finds the built-in profile of a treebank from its first sentences. The scheme cannot tell,
// since a converted treebank keeps its own tags and labels. The zero value is ready to use.
//
// It has an answer after every sentence, so that a filter need not wait for more input.
type ProfileGuess struct {
	fits  []fit // of each built-in profile
	words int   // with a tag or a label
}

const (
	// The guess is settled after this many words.
	enoughWords = 500
	// A profile fits if it knows this share of the tags, or of the labels. Tag sets have a few names in common,
	// such as N and V, but those cover fewer words.
	fittingShare = 0.6
	// So many more words are taken as known, since one short sentence may be odd by chance.
	benefitOfDoubt = 3
)

// Settled reports whether further sentences will be ignored.
func (g *ProfileGuess) Settled() bool { return g.words >= enoughWords }

// Add takes the next sentence into account.
func (g *ProfileGuess) Add(s *conll.Sentence) {
	if g.Settled() {
		return
	}
	if g.fits == nil {
		g.fits = make([]fit, len(profileNames))
	}
	for i, p := range builtInProfiles() {
		g.fits[i].add(p, s.Words)
	}
	for i := range s.Words {
		if w := &s.Words[i]; w.Tag() != conll.None || w.Head != conll.Unknown {
			g.words++
		}
	}
}

// Profile returns the profile that knows the most of the tags and labels so far, or nil if even that knows too few.
func (g *ProfileGuess) Profile() (best *Profile) {
	var most fit
	for i, f := range g.fits {
		if f.total() > most.total() {
			best, most = builtInProfiles()[i], f
		}
	}
	if float64(max(most.tags, most.labels)+benefitOfDoubt) < fittingShare*float64(g.words) {
		return nil
	}
	return best
}

// knowsAny reports whether p knows some tag or label of s.
func (p *Profile) knowsAny(s *conll.Sentence) bool {
	for i := range s.Words {
		if p.tagRoles(&s.Words[i]) != 0 || p.labelRoles(s.Words[i].Label) != 0 {
			return true
		}
	}
	return false
}

// fittingProfile returns the built-in profile that knows the most of one sentence's first tags and labels, or nil.
func fittingProfile(s *conll.Sentence) (best *Profile) {
	const wordsAsked = 12
	words := s.Words[:min(len(s.Words), wordsAsked)]
	most := 0
	for _, p := range builtInProfiles() {
		var f fit
		f.add(p, words)
		if f.total() > most {
			best, most = p, f.total()
		}
		if asked := 2 * len(words); 3*f.total() > 2*asked {
			break // two thirds is good enough to spare asking the others
		}
	}
	return best
}
