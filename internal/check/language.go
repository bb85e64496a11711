package check

// How alike texts are is measured by overlap. A treebank and news text have 0.35 to 0.75 if they are of one language,
// and up to 0.05 if not, from names and a few short words. The limits leave room for other genres and close kin.
const (
	// A file belongs to the other side if it overlaps that so many times as much, and by so much more.
	swapRatio, swapMargin = 1.3, 0.08
	// It belongs to neither if it overlaps its own side less than this, and both have enough words to tell.
	leastOverlap = 0.08
	wordsToTell  = 5000
)

// A claim is a file that should be in the language of one side, and not of the other.
type claim struct{ file, own, other *corpus }

func (r *run) claims() (claims []claim) {
	source, target := &r.pairs.source.corpus, &r.pairs.target.corpus
	for _, a := range r.annotatedFiles() {
		if a == r.treebank {
			claims = append(claims, claim{&a.corpus, source, target})
		} else {
			claims = append(claims, claim{&a.corpus, target, source})
		}
	}
	return claims
}

func (r *run) adviceToSwap() string {
	if r.pairs.bitext != nil {
		return "the two sides seem swapped, so choose them with --columns or --languages"
	}
	return "--source and --target seem swapped, so exchange them"
}

// isSwapped compares how well a file fits its own side, and the other.
func isSwapped(own, other float64) bool { return other > swapRatio*own && other > own+swapMargin }

func (r *run) swappedSides() error {
	for _, c := range r.claims() {
		own, other := overlap(c.file.vocabulary, c.own.vocabulary), overlap(c.file.vocabulary, c.other.vocabulary)
		if isSwapped(own, other) {
			return whole(c.own.name).Fatalf("the words of %s (--%s) are more like the %s's (%.0f%%) than the %s's "+
				"(%.0f%%); unless that is the wrong file, %s",
				c.file.name, c.file.role, c.other.role, 100*other, c.own.role, 100*own, r.adviceToSwap())
		}
	}
	return nil
}

func (r *run) otherLanguage() error {
	for _, c := range r.claims() {
		if min(c.file.sampled, c.own.sampled) < wordsToTell {
			continue
		}
		if share := overlap(c.file.vocabulary, c.own.vocabulary); share < leastOverlap {
			return whole(c.file.name).Fatalf("this shares only %.0f%% of its words with the %s, %s; "+
				"give --%s a file in the %s's language and script",
				100*share, c.own.role, c.own.name, c.file.role, c.own.role)
		}
	}
	return nil
}
