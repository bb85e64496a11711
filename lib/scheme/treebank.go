package scheme

import (
	"hash/fnv"
	"slices"
	"strconv"

	"treegraft/lib/conll"
)

// A Treebank keeps those rules of CoNLL-U that span the sentences of a file. Joined files, and sentences
// picked from here and there, break them even if each sentence is valid. The zero value is ready to use.
//
//   - No two sentences have the same sent_id or parallel_id. A repeated sent_id gets a suffix, as in 7-2.
//   - All sentences have an enhanced graph, or none has. The first decides.
//   - No paragraph or document opens after a sentence that ends with SpaceAfter=No.
type Treebank struct {
	// Doubt, if set, hears of each sentence that has to be changed, as a Pipeline's does.
	Doubt func(what string, detail error)

	started, hasGraphs bool
	noSpaceBefore      bool
	ids, parallelIDs   idSet
	repeats            map[string]int // the last suffix that each repeated ID was given
}

// Add changes the file's next sentence, which has been through ToCoNLLU, as far as those before it demand.
func (t *Treebank) Add(s *conll.Sentence) {
	if !t.started {
		t.started, t.hasGraphs, t.repeats = true, hasGraph(s), map[string]int{}
	}
	t.makeIDsUnique(s)
	t.levelGraph(s)
	if t.noSpaceBefore && slices.ContainsFunc(s.Extras, opensPassage) {
		s.Extras = slices.DeleteFunc(s.Extras, opensPassage)
		t.doubt(s, "without their newdoc or newpar",
			"the sentence before ends with SpaceAfter=No, so this one loses its newdoc or newpar")
	}
	for token := range s.Tokens() {
		t.noSpaceBefore = !token.SpaceAfter()
	}
}

func (t *Treebank) doubt(s *conll.Sentence, what, detail string) {
	if t.Doubt != nil {
		t.Doubt(what, s.Position.Errorf("%s", detail))
	}
}

func (t *Treebank) makeIDsUnique(s *conll.Sentence) {
	if parallel, found := s.Comment("parallel_id"); found && !t.parallelIDs.add(parallel) {
		s.Extras = slices.DeleteFunc(s.Extras, func(e conll.Extra) bool { return hasKey(e, "parallel_id") })
		t.doubt(s, "without a repeated parallel_id", "an earlier sentence has this parallel_id, so this one loses it")
	}
	id, _ := s.Comment("sent_id")
	if t.ids.add(id) {
		return
	}
	suffix := max(t.repeats[id], 1) + 1
	for !t.ids.add(id + "-" + strconv.Itoa(suffix)) {
		suffix++
	}
	unique := id + "-" + strconv.Itoa(suffix)
	t.repeats[unique[:len(id)]] = suffix // a key that does not keep the sentence's text alive
	setComment(s, "sent_id", unique)
	t.doubt(s, "with a repeated sent_id changed", "an earlier sentence has this sent_id, so this one becomes "+unique)
}

func (t *Treebank) levelGraph(s *conll.Sentence) {
	hasWholeTree := !slices.ContainsFunc(s.Words, func(w conll.Word) bool { return w.Head == conll.Unknown })
	switch {
	case t.hasGraphs && !hasGraph(s) && hasWholeTree:
		copyTreeToGraph(s)
		t.doubt(s, "with their tree copied to DEPS",
			"the first sentence has DEPS, so all must, and this one's tree is copied there; to have none, add --clear deps")
	case !t.hasGraphs && hasGraph(s):
		dropGraph(s)
		t.doubt(s, "without their DEPS",
			"the first sentence has no DEPS, so none may, and this one's are dropped; to keep them, put it first")
	}
}

// An idSet remembers IDs in little memory: a bit for a plain number, and a hash for any other.
type idSet struct {
	numbers map[int]uint64 // each key has the bits of 64 numbers
	hashes  map[uint64]struct{}
}

// add reports whether the ID is new.
func (set *idSet) add(id string) bool {
	if set.numbers == nil {
		set.numbers, set.hashes = map[int]uint64{}, map[uint64]struct{}{}
	}
	if n, err := strconv.Atoi(id); err == nil && n >= 0 && strconv.Itoa(n) == id {
		before := set.numbers[n/64]
		set.numbers[n/64] |= 1 << (n % 64)
		return set.numbers[n/64] != before
	}
	hash := fnv.New64a()
	hash.Write([]byte(id))
	before := len(set.hashes)
	set.hashes[hash.Sum64()] = struct{}{}
	return len(set.hashes) > before
}
