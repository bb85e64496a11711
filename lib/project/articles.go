package project

import (
	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
)

// Some languages have an article where the source has only a preposition: "son the David" for "son of David". The
// aligner links those two, and the tagger learns that the article is an adposition in such places. A vote makes that
// worse, since a source with no articles has nothing else to say of the word.
//
// Two limits are meant to spare a word that really is both, and an article that is joined to a preposition: the word
// must be seldom linked, and very common.

// An article is at least one in so many of all words.
const articleOneIn = 50

// isArticle judges a word that is seldom linked.
func (p *Particles) isArticle(form string, u *placeUse) bool {
	isVeryCommon := u.all >= p.words/articleOneIn
	return isVeryCommon && u.usualTag() == "DET" && p.Words.allows(form, "DET")
}

// retagArticles takes the tag of an adposition from the articles. MatchTags then ignores their links to real ones.
func (p *Particles) retagArticles(s *conll.Sentence) {
	for i := range s.Words {
		w := &s.Words[i]
		if w.Tag() == "ADP" && p.articles[spelling.Lower(w.Form)] {
			retag(w, "DET")
		}
	}
}
