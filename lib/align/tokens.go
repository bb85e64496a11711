package align

import (
	"slices"
	"strconv"
	"strings"

	"treegraft/lib/conll"
)

// CoNLL-U splits a token such as German "im" into the words "in" and "dem", and links count words. But links that
// were made from the running text count tokens, and after the first such token they all point at the wrong word.

// A surfaceToken is a word, or a multiword range. It covers the words from first up to end, counted from 0.
type surfaceToken struct {
	form       string
	first, end int32
}

func (t surfaceToken) size() int { return int(t.end - t.first) }

// mostWordLinks bounds what TokensToWords makes of one direction.
const mostWordLinks = 1_000_000

func surfaceTokens(s *conll.Sentence) (tokens []surfaceToken) {
	if s.Empty() {
		return nil
	}
	ranges := map[int]surfaceToken{}
	for _, e := range s.Extras {
		if !e.IsRange() {
			continue
		}
		id, rest, _ := strings.Cut(e.Text, "\t")
		form, _, _ := strings.Cut(rest, "\t")
		_, lastID, _ := strings.Cut(id, "-")
		last, err := strconv.Atoi(strings.TrimSpace(lastID))
		if err == nil && last > e.After && last <= len(s.Words) {
			ranges[e.After] = surfaceToken{form, int32(e.After), int32(last)}
		}
	}
	for i := 0; i < len(s.Words); {
		t, isRange := ranges[i]
		if !isRange {
			t = surfaceToken{s.Words[i].Form, int32(i), int32(i + 1)}
		}
		tokens = append(tokens, t)
		i = int(t.end)
	}
	return tokens
}

func tokenForms(tokens []surfaceToken) (forms []string) {
	for _, t := range tokens {
		forms = append(forms, t.form)
	}
	return forms
}

// TokensToWords turns links that count the sentences' surface tokens into links that count their words. A link to
// a multiword token becomes a link to each of its words. It first does Check's work, against the tokens.
func (p *Pair) TokensToWords(source, target *conll.Sentence) error {
	sources, targets := surfaceTokens(source), surfaceTokens(target)
	_, err := p.Check(tokenForms(sources), tokenForms(targets))
	if err != nil {
		return err
	}
	spread := func(dst []Link, l Link) []Link {
		for s := sources[l.S].first; s < sources[l.S].end; s++ {
			for t := targets[l.T].first; t < targets[l.T].end; t++ {
				dst = append(dst, Link{s, t})
			}
		}
		return dst
	}
	var weights []Weighted
	for _, links := range [...]*[]Link{&p.Forward, &p.Reverse, &p.Possible} {
		var words []Link
		for _, l := range Sort(*links) {
			from := len(words)
			if from+sources[l.S].size()*targets[l.T].size() > mostWordLinks {
				return p.Position.Errorf("pair %d: the links between its words are over the limit of 1,000,000; "+
					"check its multiword tokens", p.Number)
			}
			words = spread(words, l)
			if len(p.Weights) == 0 {
				continue
			}
			for _, made := range words[from:] {
				weights = append(weights, Weighted{made, p.Weight(l)})
			}
		}
		*links = words
	}
	p.Weights = weights
	p.sortWeights()
	if p.HasWords() {
		p.Source, p.Target = source.Forms(p.Source[:0]), target.Forms(p.Target[:0])
	}
	return nil
}

// A TokenWatch notices links that count surface tokens where words are expected. In a sentence with a multiword
// token, such links often reach the last token's index and never go past it. Links that count words soon do.
type TokenWatch struct {
	sides  [2]tokenEvidence
	warned bool
}

type tokenEvidence struct {
	stopAtLastToken int
	countsWords     bool
}

// telltaleSentences is how many sentences must stop at their last token, before any goes past it.
const telltaleSentences = 15

// Add looks at the next pair. It returns a warning once, when it has seen enough, and otherwise nil.
func (w *TokenWatch) Add(p *Pair, source, target *conll.Sentence) error {
	if w.warned {
		return nil
	}
	for d, s := range [2]*conll.Sentence{source, target} {
		side := &w.sides[d]
		if side.countsWords || !slices.ContainsFunc(s.Extras, conll.Extra.IsRange) {
			continue
		}
		var reach [2]int
		reach[0], reach[1] = p.extent()
		tokens := len(surfaceTokens(s))
		if reach[d] > tokens {
			side.countsWords = true
		} else if reach[d] == tokens && tokens < len(s.Words) {
			side.stopAtLastToken++
		}
		if side.stopAtLastToken == telltaleSentences {
			w.warned = true
			return p.Position.Errorf("links never reach the last words of those sentences in %s that have multiword "+
				"tokens, so they seem to count tokens and not words; if so, give --surface-tokens", s.Position.File)
		}
	}
	return nil
}
