package tokenizer

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
)

// A multiword token stands for several syntactic words. Training reduces each one in the treebank to an expansion,
// which is a pattern where several tokens share one ("-'s" is a word and "'s"), and else the token itself
// ("im" is "in dem"). The model then decides, for each expansion that fits a token, whether it applies.

const (
	longestMultiword = 128 // bytes
	mostWords        = 16
	mostExpansions   = 100_000
)

// An expansion rewrites the folded token prefix+STEM+suffix as the words before, STEM+mend, and the words after.
// A whole one fits only the token that equals its suffix, and gives the words after.
type expansion struct {
	whole                bool
	prefix, suffix, mend string
	before, after        []string
	// usual stands in for the rules' verdict: the expansion applied to most tokens of the treebank that it fits.
	usual bool
	atom  uint32
}

// name identifies an expansion.
func (e *expansion) name() string {
	name := []string{e.prefix, e.suffix, e.mend, strings.Join(e.before, " "), strings.Join(e.after, " ")}
	if e.whole {
		name = append(name, "whole")
	}
	return strings.Join(name, "\t")
}

func (e *expansion) fits(form string) bool {
	if e.whole {
		return form == e.suffix
	}
	hasStem := len(form) > len(e.prefix)+len(e.suffix)
	return hasStem && strings.HasPrefix(form, e.prefix) && strings.HasSuffix(form, e.suffix)
}

// apply returns the folded words of a folded token that e fits.
func (e *expansion) apply(form string) []string {
	if e.whole {
		return slices.Clone(e.after)
	}
	stem := form[len(e.prefix):len(form)-len(e.suffix)] + e.mend
	return slices.Concat(e.before, []string{stem}, e.after)
}

// sharedStart is the length in bytes of the letters with which a and b both start.
func sharedStart(a, b string) int {
	for at, r := range a {
		if !strings.HasPrefix(b[at:], string(r)) {
			return at
		}
	}
	return len(a)
}

// patterns lists the ways to see a folded token as one of its words with something before or after.
func patterns(form string, words []string) (list []expansion) {
	for w, word := range words {
		start, length := 0, 0
		for at, r := range form {
			inPlace := (at == 0) == (w == 0) // only the first word starts the token
			if shared := sharedStart(form[at:], word); inPlace && shared > length && unicode.IsLetter(r) {
				start, length = at, shared
			}
		}
		if length > 0 && length < len(form) {
			list = append(list, expansion{
				prefix: form[:start], suffix: form[start+length:], mend: word[length:], before: words[:w], after: words[w+1:],
			})
		}
	}
	return list
}

// findExpansions makes an expansion for each multiword token, given as its folded form and words with spaces between.
// It keeps the earlier ones, of a model that is being fine-tuned.
func findExpansions(tokens map[string]bool, earlier []*expansion) (index expansionIndex) {
	const fewestTokens = 2 // different ones, for a pattern to be more than a coincidence
	support := map[string]int{}
	for token := range tokens {
		fields := strings.Split(token, " ")
		for _, e := range patterns(fields[0], fields[1:]) {
			support[e.name()]++
		}
	}
	for _, e := range earlier {
		support[e.name()] += fewestTokens
	}
	chosen := map[string]expansion{}
	for token := range tokens {
		fields := strings.Split(token, " ")
		best, bestSupport := expansion{whole: true, suffix: fields[0], after: fields[1:]}, fewestTokens-1
		for _, e := range patterns(fields[0], fields[1:]) {
			if support[e.name()] > bestSupport {
				best, bestSupport = e, support[e.name()]
			}
		}
		chosen[best.name()] = best
	}
	for _, e := range earlier {
		chosen[e.name()] = *e
	}
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		if len(index.all) < mostExpansions {
			index.add(chosen[name])
		}
	}
	return index
}

// An expansionIndex finds the expansions that fit a token by walking in from its end, and from its start.
type expansionIndex struct {
	all                []*expansion
	bySuffix, byPrefix trie
}

type trie struct {
	labels     []byte
	children   []*trie
	expansions []*expansion
}

func (t *trie) child(label byte) *trie {
	if i := bytes.IndexByte(t.labels, label); i >= 0 {
		return t.children[i]
	}
	return nil
}

func (x *expansionIndex) add(e expansion) {
	e.atom = feature.Hash(e.name())
	x.all = append(x.all, &e)
	node, path := &x.byPrefix, []byte(e.prefix)
	if e.suffix != "" {
		node, path = &x.bySuffix, []byte(e.suffix)
		slices.Reverse(path)
	}
	for _, label := range path {
		if node.child(label) == nil {
			node.labels = append(node.labels, label)
			node.children = append(node.children, new(trie))
		}
		node = node.child(label)
	}
	node.expansions = append(node.expansions, &e)
}

// fitting appends the expansions that fit a folded token.
func (x *expansionIndex) fitting(dst []*expansion, form string) []*expansion {
	walk := func(node *trie, at, step int) {
		for ; 0 <= at && at < len(form); at += step {
			node = node.child(form[at])
			if node == nil {
				return
			}
			for _, e := range node.expansions {
				if e.fits(form) {
					dst = append(dst, e)
				}
			}
		}
	}
	walk(&x.bySuffix, len(form)-1, -1)
	walk(&x.byPrefix, 0, 1)
	return dst
}

func (x *expansionIndex) encode(e *model.Encoder) {
	e.Int(len(x.all))
	for _, item := range x.all {
		e.Bool(item.whole)
		e.Bool(item.usual)
		e.Strings([]string{item.prefix, item.suffix, item.mend})
		e.Strings(item.before)
		e.Strings(item.after)
	}
}

func (x *expansionIndex) decode(d *model.Decoder) {
	for range d.Int(mostExpansions) {
		e := expansion{whole: d.Bool()}
		e.usual = d.Bool()
		affixes := d.Strings()
		e.before = d.Strings()
		e.after = d.Strings()
		if !d.Require(len(affixes) == 3) {
			return
		}
		e.prefix, e.suffix, e.mend = affixes[0], affixes[1], affixes[2]
		if !d.Require(isMultiword(e.prefix+e.suffix, e.apply(e.prefix+"a"+e.suffix))) {
			return
		}
		x.add(e)
	}
}

// isMultiword reports whether a token and its words are of a size and spelling that can be learnt and written.
func isMultiword(form string, words []string) bool {
	isUnfit := func(word string) bool {
		return word == "" || len(word) > longestMultiword || strings.ContainsFunc(word, IsSpace)
	}
	return !isUnfit(form) && len(words) >= 2 && len(words) <= mostWords && !slices.ContainsFunc(words, isUnfit)
}

// candidates returns the folded form of token t and the expansions that fit it.
func (s *Splitter) candidates(t int) (string, []*expansion) {
	form := s.tokens[t].Form
	if len(form) > longestMultiword {
		return "", nil
	}
	folded := s.fold(form)
	s.fitting = s.model.expansions.fitting(s.fitting[:0], folded)
	if len(s.fitting) > 0 && strings.ContainsFunc(form, IsSpace) {
		return "", nil
	}
	return folded, s.fitting
}

// expandTokens gives each token the words of its best expansion, if the model accepts any.
func (s *Splitter) expandTokens() {
	if s.KeepTokens || !s.hasWeights() || len(s.model.expansions.all) == 0 {
		return
	}
	for t := range s.tokens {
		var best *expansion
		var bestScore float32
		folded, candidates := s.candidates(t)
		for _, e := range candidates {
			score := s.model.score(s.expansionKeys(t, folded, e), e.usual)
			if score > bestScore {
				best, bestScore = e, score
			}
		}
		if best != nil {
			s.tokens[t].Words = s.respell(s.tokens[t].Form, folded, best.apply(folded))
		}
	}
}

// respell gives folded words the token's own spelling and case, as far as they have its letters.
func (s *Splitter) respell(form, folded string, words []string) []string {
	if strings.Join(words, "") == folded {
		rest := form
		for i := range len(words) - 1 {
			length := s.unfoldedLength(rest, words[i])
			if length == 0 || length == len(rest) {
				return words
			}
			words[i], rest = rest[:length], rest[length:]
		}
		words[len(words)-1] = rest
		return words
	}
	first, size := utf8.DecodeRuneInString(form)
	shared := sharedStart(words[0], folded)
	switch length := s.unfoldedLength(form, folded[:shared]); {
	case unicode.IsUpper(first) && size < len(form) && form == strings.ToUpper(form):
		for i := range words {
			words[i] = strings.ToUpper(words[i])
		}
	case length > 0:
		words[0] = form[:length] + words[0][shared:]
	case unicode.IsUpper(first):
		letter, size := utf8.DecodeRuneInString(words[0])
		words[0] = string(unicode.ToTitle(letter)) + words[0][size:]
	}
	s.retype(form, words)
	return words
}

// retype undoes what folding does to words besides lower-casing them. They get the token's apostrophe,
// or else the language's, and their final sigmas.
func (s *Splitter) retype(form string, words []string) {
	if s.isOld() {
		return
	}
	apostrophe := '\''
	if at := strings.IndexFunc(form, isApostrophe); at >= 0 {
		apostrophe, _ = utf8.DecodeRuneInString(form[at:])
	} else if letter := s.writing.letterLike('\''); letter != nil {
		apostrophe = letter.mark
	}
	for i, word := range words {
		if stem, found := strings.CutSuffix(word, "σ"); found && stem != "" {
			word = stem + "ς"
		}
		words[i] = strings.ReplaceAll(word, "'", string(apostrophe))
	}
}

// unfoldedLength is the length of the longest start of form that folds to the given word, or 0 if none does.
func (s *Splitter) unfoldedLength(form, folded string) int {
	for length := len(form); length > 0; length-- {
		isBoundary := length == len(form) || utf8.RuneStart(form[length])
		if isBoundary && s.fold(form[:length]) == folded {
			return length
		}
	}
	return 0
}
