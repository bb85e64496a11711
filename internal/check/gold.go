package check

import (
	"fmt"

	"treegraft/internal/syntax/corrections"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

// readCorrections is read for the gold trees. A sentence that comes twice has been corrected again,
// so its later form takes the place of the earlier.
func (a *annotated) readCorrections(env *cli.Env) error {
	err := a.each(env, func(s *conll.Sentence, _ []byte) error {
		a.kept = append(a.kept, s.Clone())
		return nil
	})
	if err != nil {
		return err
	}
	a.kept = corrections.Latest(a.kept)
	for _, s := range a.kept {
		if err := a.keep(s, s.Append(nil)); err != nil {
			return err
		}
	}
	return nil
}

// A few sentences of the target's language have a likeness to it of 0.45 to 0.85, in any genre.
// Those of other languages have up to 0.3, or 0.45 for close kin such as French and Spanish.
const (
	leastLikeness, usualLikeness = 0.33, 0.45
	// Below these numbers of words there is no telling.
	otherWordsToTell, targetWordsToTell = 40, 500
)

// likenessToTarget says how much another input's text is like the target's, and is 1 if that cannot be told.
func (r *run) likenessToTarget(c *corpus) float64 {
	if c.sampled < otherWordsToTell || r.pairs.target.sampled < targetWordsToTell {
		return 1
	}
	if c.sampled > r.pairs.target.sampled {
		return likeness(r.pairs.target.vocabulary, c.vocabulary)
	}
	return likeness(c.vocabulary, r.pairs.target.vocabulary)
}

func (r *run) foreignGold() error {
	if r.gold == nil || r.likenessToTarget(&r.gold.corpus) >= leastLikeness {
		return nil
	}
	return whole(r.gold.name).Fatalf("these sentences seem to be in another language than the target, %s, "+
		"or in another spelling; give --gold trees of the target's language", r.pairs.target.name)
}

// goldTagsMatch reports whether most of the gold trees' tags are the source's, so that projection can compare them.
func (r *run) goldTagsMatch() bool {
	const leastShare = 0.6 // a little over what projdep asks, which sees a parser's tags and not these
	return len(r.gold.tags) == 0 || r.gold.tags.shareIn(r.sourceTags().tags) >= leastShare
}

// doubtsOfGold returns what is worth a warning. None of it stops a parser from learning.
func (r *run) doubtsOfGold() (doubts []error) {
	if like := r.likenessToTarget(&r.gold.corpus); like >= leastLikeness && like < usualLikeness {
		doubts = append(doubts, whole(r.gold.name).Errorf("the words of these sentences are rather unlike those of "+
			"the target, %s; check that both have the same language and spelling", r.pairs.target.name))
	}
	if err := tagSetsDiffer(r.sourceTags(), &r.gold.corpus); err != nil {
		doubts = append(doubts, fmt.Errorf("%w, unless the parser is to have these tags", err))
	}
	return append(doubts, misspellings(r.gold, r.sourceTags())...)
}
