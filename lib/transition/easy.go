package transition

import (
	"fmt"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
	"treegraft/lib/parser"
)

// Easy-first parsing keeps a row of partial parses and joins the best scoring
// pair at each step (Mannem and Dara 2011). The pair is a and b; p and p2 stand before it, n and n2 after.
var easyLayout = feature.Layout{
	Words:     []string{"a", "b", "p", "n", "p2", "n2", "al", "ar", "bl", "br", "nl", "pr"},
	WordAtoms: feature.TokenAtoms,
	Values:    []string{"gap", "agree", "acount", "bcount", "alefts", "arights", "blefts", "brights", "ngap"},
}

const easyTemplates = `
a.word a.tag, b.word b.tag, a.tag b.tag, a.word b.word, a.word b.tag, a.tag b.word, a.end a.tag b.tag, a.tag b.end b.tag, a.last b.last a.tag b.tag
a.tag b.tag gap, a.word gap, b.word gap, a.tag b.tag n.tag gap ngap
p.tag a.tag b.tag, a.tag b.tag n.tag, p.tag a.tag b.tag n.tag, p2.tag p.tag a.tag b.tag, a.tag b.tag n.tag n2.tag
p.word a.tag b.tag, a.tag b.tag n.word, p.tag a.word b.tag, a.tag b.word n.tag, a.word b.tag n.tag, p.tag a.tag b.word, p.word a.word, b.word n.word, a.tag b.tag n2.word
a.before a.tag b.tag b.after, a.tag a.after b.before b.tag, a.before a.tag a.after b.tag, a.tag b.before b.tag b.after
a.tag al.tag b.tag, a.tag ar.tag b.tag, a.tag b.tag bl.tag, a.tag b.tag br.tag, a.tag ar.tag b.tag bl.tag, a.tag al.tag b.tag bl.tag
a.word bl.word, a.tag bl.word b.tag, a.tag bl.word b.word, al.word a.tag b.tag, al.word bl.word a.tag b.tag, p.word bl.word, p.tag a.tag bl.word
a.tag b.tag n.tag nl.tag, a.tag b.tag nl.word, b.word nl.word, a.word nl.word, a.tag b.tag bl.tag n.tag nl.tag, pr.tag p.tag a.tag b.tag, b.tag bl.word n.tag nl.word
a.word acount, b.word bcount, a.tag acount b.tag bcount, a.tag alefts b.tag, a.tag arights b.tag, a.tag b.tag blefts, a.tag b.tag brights, a.tag alefts b.tag blefts, b.tag blefts n.tag
a.fine b.fine, p.fine a.fine b.fine, a.fine b.fine n.fine, a.fine b.fine bl.fine
a.lemma b.tag, a.tag b.lemma, a.lemma b.lemma, a.lemma bl.lemma
a.feats a.tag b.tag, a.tag b.feats b.tag, a.feats b.feats, agree a.tag b.tag
`

// A join is a candidate arc between the parses at a and b, with a on the left.
type join struct {
	a, b  int
	move  move // left makes a the dependent, right makes b
	score float32
}

func (j join) ends() (head, dep int) {
	if j.move == left {
		return j.b, j.a
	}
	return j.a, j.b
}

type easy struct {
	classifier
	machine
	// The partial parses are a ring through 0, by word ID; nodes[0] is the absent word.
	prev, next []int
	// pairs caches the scores of each parse with the one after it.
	pairs   [][moves]float32
	fresh   []bool
	result  []int
	missing []int // how many known dependents each word has still to get
}

func newEasy(a *attacher) *easy {
	return &easy{classifier: classifier{attacher: a, scores: weights.Row(int(moves))}}
}

func (e *easy) start(tokens []feature.Token, known []int) {
	e.begin(tokens)
	size := int(e.n) + 1
	e.prev, e.next, e.result = e.prev[:0], e.next[:0], append(e.result[:0], conll.Unknown)
	e.pairs, e.fresh, e.missing = slices.Grow(e.pairs[:0], size)[:size], append(e.fresh[:0], make([]bool, size)...), append(e.missing[:0], make([]int, size)...)
	for w := range size {
		if e.prev, e.next = append(e.prev, (w+size-1)%size), append(e.next, (w+1)%size); w > 0 {
			e.nodes, e.result = append(e.nodes, e.leaf(int16(w))), append(e.result, 0)
		}
	}
	for _, h := range known {
		if h > 0 {
			e.missing[h]++
		}
	}
}

func (e *easy) scorePair(ai, bi int) {
	pi, ni := e.prev[ai], e.next[bi]
	a, b, p, n := &e.nodes[ai], &e.nodes[bi], &e.nodes[pi], &e.nodes[ni]
	p2, n2 := &e.nodes[e.prev[pi]*one(pi > 0)], &e.nodes[e.next[ni]*one(ni > 0)]
	for i, w := range [...]int16{a.word, b.word, p.word, n.word, p2.word, n2.word, a.l, a.r, b.l, b.r, n.l, p.r} {
		e.atoms.SetWord(i, &e.tokens[w])
	}
	e.atoms.SetValues(0, feature.Number(feature.Distance(bi-ai)), feature.Agreement(&e.tokens[ai], &e.tokens[bi]),
		feature.Number(int(a.lefts+8*a.rights)), feature.Number(int(b.lefts+8*b.rights)),
		feature.Number(a.leftTags), feature.Number(a.rightTags), feature.Number(b.leftTags), feature.Number(b.rightTags),
		feature.Number(feature.Distance(ni-bi)*one(ni > 0)))
	e.score()
}

// neighbours offers both arcs between each parse and the next.
func (e *easy) neighbours(offer func(join)) {
	for a := e.next[0]; e.next[a] != 0 && a != 0; a = e.next[a] {
		if !e.fresh[a] {
			e.scorePair(a, e.next[a])
			e.pairs[a], e.fresh[a] = [moves]float32(e.scores), true
		}
		offer(join{a, e.next[a], left, e.pairs[a][left]})
		offer(join{a, e.next[a], right, e.pairs[a][right]})
	}
}

func (e *easy) accept(j join, known []int) {
	head, dep := j.ends()
	e.nodes[head].adopt(int16(dep), e.tokens)
	if e.result[dep] = head; known != nil && known[dep] > 0 {
		e.missing[known[dep]]--
	}
	e.next[e.prev[dep]], e.prev[e.next[dep]] = e.next[dep], e.prev[dep]
	for _, from := range [2]int{head, e.prev[dep]} {
		for i, back, on := 0, from, from; i < 4; i, back, on = i+1, e.prev[back], e.next[on] {
			e.fresh[back], e.fresh[on] = false, false
		}
	}
}

// lost counts the known arcs that j would put out of reach.
func (e *easy) lost(j join, known []int) int {
	if known == nil {
		return 0
	}
	head, dep := j.ends()
	return e.missing[dep] + one(known[dep] != conll.Unknown && known[dep] != head)
}

func (e *easy) Attach(tokens []feature.Token, known []int) []int {
	e.start(tokens, known)
	for range e.n - 1 {
		var best join
		least := 0
		e.neighbours(func(j join) {
			if lost := e.lost(j, known); best.a == 0 || lost < least || lost == least && j.score > best.score {
				best, least = j, lost
			}
		})
		e.accept(best, known)
	}
	return e.result
}

// easyTrainer learns from the known arcs alone: a word whose head is unknown is never offered as a dependent.
type easyTrainer struct {
	*trainer
	*easy
	// extended is E-GNPPA, which also offers arcs that pass over such words.
	extended     bool
	known, built int
}

// Note gives the share of the arcs between words that the algorithm could build.
func (t *easyTrainer) Note() string {
	return fmt.Sprintf(", of which it could learn from %.1f%%", 100*float64(t.built)/float64(max(t.known, 1)))
}

func (t *easyTrainer) offers(known []int, offer func(join)) {
	t.neighbours(offer)
	for a := t.next[0]; a != 0 && t.extended; a = t.next[a] {
		for b := t.next[a]; b != 0 && known[b] == conll.Unknown && t.next[b] != 0; {
			if b = t.next[b]; known[a] != conll.Unknown || known[b] != conll.Unknown {
				t.scorePair(a, b)
				offer(join{a, b, left, t.scores[left]})
				offer(join{a, b, right, t.scores[right]})
			}
		}
	}
}

func (t *easyTrainer) learnArcs(ex *parser.Example, _ int) {
	t.start(ex.Tokens, ex.Heads)
	t.dropout.Redraw()
	for _, h := range ex.Heads {
		t.known += one(h > 0)
	}
	for {
		var good, bad join
		t.offers(ex.Heads, func(j join) {
			best := &good
			if _, dep := j.ends(); ex.Heads[dep] == conll.Unknown {
				return
			} else if t.lost(j, ex.Heads) > 0 {
				best = &bad
			}
			if best.a == 0 || j.score > best.score {
				*best = j
			}
		})
		if good.a == 0 {
			return
		}
		if bad.a != 0 && good.score < bad.score+margin {
			for i, j := range [2]join{good, bad} {
				t.scorePair(j.a, j.b)
				t.learner.Add(t.keys, int(j.move), float32(1-2*i))
			}
			clear(t.fresh)
			t.mistakes += one(good.score <= bad.score)
		}
		t.learner.Step()
		t.decisions++
		t.built++
		t.accept(good, ex.Heads)
	}
}
