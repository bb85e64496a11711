package check

import (
	"fmt"
	"strings"
)

// judge returns the first reason why the inputs cannot give a parser. With Force, it only warns of those that are
// judgements, which may be wrong, and returns only a lack of something that later steps cannot do without.
func (r *run) judge() error {
	if err := r.lack(); err != nil {
		return err
	}
	judgements := []func() error{
		r.mostPairsBad, r.noWords, r.fillerTrees, r.sameText, r.swappedSides, r.otherLanguage, r.foreignModel,
		r.foreignGold, r.foreignText, r.fewLinks, r.otherTagSets, r.foreignWordList,
	}
	for _, judgement := range judgements {
		err := judgement()
		switch {
		case err == nil:
		case r.Force:
			r.env.Warn(err)
		default:
			return fmt.Errorf("%w; or go on with --force", err)
		}
	}
	if r.gold != nil {
		for _, doubt := range r.doubtsOfGold() {
			r.env.Warn(doubt)
		}
	}
	return nil
}

func (r *run) needsSourceTrees() bool {
	return r.treebank == nil && r.SourceModel == "" && r.Teacher == ""
}

// lack finds an input that does not have what it was given for.
func (r *run) lack() error {
	source := r.pairs.source
	switch {
	case r.pairs.full == 0 && r.pairs.skipped > 0:
		return r.mostPairsBad()
	case r.pairs.full == 0 && r.pairs.alone:
		return r.pairs.position().Fatalf("there are no sentences; check that this is the right file")
	case r.pairs.full == 0:
		return r.pairs.position().Fatalf("no pair has words on both sides; check that these are the right files")
	case r.needsSourceTrees() && source.arcs == 0 && r.pairs.target.arcs > 0:
		return whole(source.name).Fatalf("the source has no trees, but the target has; " +
			"exchange --source and --target if they are swapped, or give --treebank")
	case r.needsSourceTrees() && source.arcs == 0:
		return whole(source.name).Fatalf("the source has no trees; give parsed CoNLL, or --treebank")
	case r.treebank != nil && r.treebank.arcs == 0:
		return whole(r.Treebank).Fatalf("the treebank has no trees; give CoNLL with a head for each word")
	case r.treebank != nil && len(r.treebank.tags) == 0:
		return whole(r.Treebank).Fatalf("the treebank has no tags; give CoNLL with a tag in the fourth or fifth column")
	case r.tagged != nil && len(r.tagged.tags) == 0:
		return whole(r.Tagged).Fatalf("no word has a tag; give CoNLL with tags in the fourth or fifth column")
	case r.gold != nil && r.gold.arcs == 0:
		return whole(r.gold.name).Fatalf("the sentences have no trees; give some words a head, or give the file as --tagged")
	case r.needsSourceTrees() && len(source.tags) == 0 && len(r.pairs.target.tags) == 0 && r.tagged == nil:
		return whole(source.name).Fatalf("neither side has tags; give a tagged source, --treebank or --tagged")
	}
	return nil
}

func (r *run) mostPairsBad() error {
	p := r.pairs
	if p.skipped <= p.full {
		return nil
	}
	return fmt.Errorf("%w (%d of the %d pairs are bad, which is too many to skip)",
		p.firstBad, p.skipped, p.skipped+p.full)
}

// corpora returns every input that has sentences.
func (r *run) corpora() []*corpus {
	all := []*corpus{&r.pairs.source.corpus, &r.pairs.target.corpus}
	for _, a := range r.annotatedFiles() {
		all = append(all, &a.corpus)
	}
	return all
}

func (r *run) noWords() error {
	for _, c := range r.corpora() {
		if err := c.census.CheckWords(); err != nil {
			return whole(c.name).Fatalf("%w", err)
		}
	}
	return nil
}

func (r *run) fillerTrees() error {
	source := r.pairs.source
	if err := source.census.CheckTrees(); err != nil && r.needsSourceTrees() {
		return whole(source.name).Fatalf("%w, or --treebank", err)
	}
	for _, a := range []*annotated{r.treebank, r.gold} {
		if a == nil {
			continue
		}
		if err := a.census.CheckTrees(); err != nil {
			return whole(a.name).Fatalf("%w", err)
		}
	}
	return nil
}

func (r *run) sameText() error {
	p := r.pairs
	if 2*p.same <= p.compared {
		return nil
	}
	return p.position().Fatalf("the target is the same text as the source in %d of %d pairs; give its translation",
		p.same, p.compared)
}

func (r *run) fewLinks() error {
	const leastLinkedShare = 0.1
	p := r.pairs
	if p.links == nil || float64(p.linked) >= leastLinkedShare*float64(p.full) {
		return nil
	}
	return whole(r.Forward).Fatalf("there are no links for %d of the %d pairs; check the aligner's output, "+
		"or leave out --forward to have the texts aligned", p.full-p.linked, p.full)
}

// sourceTags returns the input whose tags the source will have.
func (r *run) sourceTags() *corpus {
	switch {
	case r.treebank != nil:
		return &r.treebank.corpus
	case r.sourceModel != nil && len(r.pairs.source.tags) == 0:
		return &r.sourceModel.corpus
	case r.teacher != nil && len(r.pairs.source.tags) == 0:
		return &r.teacher.corpus
	}
	return &r.pairs.source.corpus
}

// otherTagSets compares the tags of all the inputs, since links between words of different tags are not trusted.
func (r *run) otherTagSets() error {
	for _, c := range r.corpora() {
		if c.role == "gold" {
			continue
		}
		if err := tagSetsDiffer(r.sourceTags(), c); err != nil {
			return err
		}
	}
	return nil
}

// tagSetsDiffer returns an error if in each of two inputs most words have a tag that the other never uses.
func tagSetsDiffer(a, b *corpus) error {
	const leastShare, shown = 0.5, 4
	if len(a.tags) == 0 || len(b.tags) == 0 || max(a.tags.shareIn(b.tags), b.tags.shareIn(a.tags)) >= leastShare {
		return nil
	}
	return whole(b.name).Fatalf("its tags (%s) cannot match those of %s (%s); "+
		"bring them to one tag set with convscheme --map-tags",
		strings.Join(b.tags.commonest(shown), " "), a.name, strings.Join(a.tags.commonest(shown), " "))
}

func (r *run) foreignWordList() error {
	if r.words == nil || len(r.words.vocabulary) == 0 || r.words.vocabulary.shareIn(r.pairs.target.vocabulary) > 0 {
		return nil
	}
	return whole(r.words.name).Fatalf("no listed word is in the target, %s; "+
		"check the list's language, and that the words are in its first column", r.pairs.target.name)
}
