package sentences

import (
	"cmp"
	"slices"
)

// A lexicon says, for each word, which words of the other language it answers to, and how often.
//
// It is learnt by letting the words of each bead compete for each other (after Melamed 2000): two words are linked
// as far as each prefers the other to the rest of the bead. Preferences start from how often words occur together,
// and then follow the links of the round before.
//
// The beads are dealt into folds, and each fold has a lexicon that is learnt from all the others.
type lexicon []fold

// A fold has a table for each side, by which its words predict those of the other side.
type fold [2]table

// A table lists the translations of each word.
type table struct {
	starts  []int32 // word w has entries[starts[w]:starts[w+1]]
	entries []entry
	// unexplained is, for each word of the other side, the share of its uses that answer to no word.
	unexplained []float32
}

// An entry is a translation. Its lift is the share of its uses that answer to the table's word,
// divided by that word's share of all words. So a rare word that is always translated alike has a high lift.
type entry struct {
	word int32
	lift float32
}

func (t *table) of(word int32) []entry { return t.entries[t.starts[word]:t.starts[word+1]] }

const (
	// maxMeetings bounds the meetings of two words that are learnt from. More text than that is sampled.
	maxMeetings = 5_000_000
	// A short text needs many folds, so that each lexicon sees nearly all of it. A long one cannot afford them.
	fewestFolds, mostFolds = 3, 12
	meetingsOfAllFolds     = 10_000_000
)

const (
	rounds = 4 // of competition
	// alikeLinks is how many links two words get for being spelt alike.
	alikeLinks = 6
	// doubt is added to the number of a word's uses, so that one link proves little.
	doubt = 1
	// nothing is the preference for staying unlinked.
	nothing = 0.01
	// leastShare is the share of a word's uses below which a translation is dropped.
	leastShare = 0.02
	// leastUnexplained keeps one missing word from ruling out a bead.
	leastUnexplained = 0.15
)

// A lesson is the words of one bead.
type lesson struct {
	words [2][]int32
	pairs []int32 // for each source word in turn, the number of its pair with each target word
	fold  uint8
}

// A course is all that a lexicon is learnt from.
type course struct {
	*corpus
	lessons []lesson
	pairs   [][2]int32 // the words of each pair
	alike   []float32  // the links that each pair gets for its spelling
}

// learnLexicon learns from the beads so far, and gives each sentence its fold.
// With no beads, the lexicon has just the words that are spelt alike.
func learnLexicon(c *corpus) lexicon {
	course := course{corpus: c}
	l := make(lexicon, course.chooseLessons())
	course.numberPairs()
	c.each(len(l), func(_, f int) {
		links, uses := course.link(uint8(f))
		for side := range l[f] {
			l[f][side] = course.table(side, links, uses[1-side])
		}
	})
	return l
}

func countWords(sentences []sentence) (n int) {
	for i := range sentences {
		n += len(sentences[i].words)
	}
	return n
}

// chooseLessons deals the beads into folds, and returns the number of those.
func (c *course) chooseLessons() (folds int) {
	meetings := 0
	for d, b := range c.beads() {
		if b.teaches() {
			meetings += min(countWords(d.of(b, Source)), maxWords) * min(countWords(d.of(b, Target)), maxWords)
		}
	}
	if meetings == 0 {
		folds = 1
	} else {
		folds = min(max(meetingsOfAllFolds/meetings, fewestFolds), mostFolds)
	}
	stride := 1 + meetings/maxMeetings
	n := 0
	for d, b := range c.beads() {
		// Neighbours mostly share a fold, since one bead's mistakes are those of the next.
		const neighbours = 4
		l := lesson{fold: uint8(n / (neighbours * stride) % folds)}
		isLesson := b.teaches() && n%stride == 0
		n++
		for side := range l.words {
			run := d.of(b, side)
			for i := range run {
				run[i].fold = l.fold
			}
			if isLesson {
				l.words[side] = differentWords(run)
			}
		}
		if isLesson {
			c.lessons = append(c.lessons, l)
		}
	}
	return folds
}

func differentWords(run []sentence) []int32 {
	words := slices.Clip(run[0].words)
	for _, s := range run[1:] {
		for _, w := range s.words {
			if len(words) < maxWords && !slices.Contains(words, w) {
				words = append(words, w)
			}
		}
	}
	return words
}

// numberPairs numbers the pairs of words that meet or are spelt alike. It takes one source word at a time,
// so that an array serves where a large map would be needed.
func (c *course) numberPairs() {
	type use struct{ lesson, row int32 }
	uses := make([][]use, c.vocabularySize())
	for i := range c.lessons {
		l := &c.lessons[i]
		l.pairs = make([]int32, len(l.words[Source])*len(l.words[Target]))
		for row, s := range l.words[Source] {
			uses[s] = append(uses[s], use{int32(i), int32(row)})
		}
	}
	latest := slices.Repeat([]int32{-1}, c.vocabularySize()) // each target word's latest pair
	for s := range int32(len(uses)) {
		first := int32(len(c.pairs))
		number := func(t int32) int32 {
			if latest[t] < first {
				latest[t] = int32(len(c.pairs))
				c.pairs, c.alike = append(c.pairs, [2]int32{s, t}), append(c.alike, 0)
			}
			return latest[t]
		}
		// A spelling that is much commoner in one language than in the other is likely a coincidence.
		if here, there := c.frequency[Source][s], c.frequency[Target][s]; here > 0 && there > 0 {
			pair := number(s)
			c.alike[pair] = alikeLinks * float32(min(here, there)) / float32(max(here, there))
		}
		for _, u := range uses[s] {
			l := &c.lessons[u.lesson]
			row := l.pairs[int(u.row)*len(l.words[Target]):]
			for column, t := range l.words[Target] {
				row[column] = number(t)
			}
		}
	}
}

// link returns how often each pair is linked, and how often each word is used, outside one fold.
func (c *course) link(fold uint8) (links []float32, uses [2][]float32) {
	lessons := slices.DeleteFunc(slices.Clone(c.lessons), func(l lesson) bool { return l.fold == fold })
	uses = [2][]float32{make([]float32, c.vocabularySize()), make([]float32, c.vocabularySize())}
	links = slices.Clone(c.alike)
	for pair, words := range c.pairs {
		uses[Source][words[Source]] += c.alike[pair]
		uses[Target][words[Target]] += c.alike[pair]
	}
	for _, l := range lessons {
		for _, pair := range l.pairs {
			links[pair]++
		}
		for side, words := range l.words {
			for _, w := range words {
				uses[side][w]++
			}
		}
	}
	preference := make([]float32, len(links))
	for round := range rounds {
		for pair, words := range c.pairs {
			// This is Dice's coefficient. Mere meetings are many, so at first it is sharpened.
			p := links[pair] / ((uses[Source][words[Source]]+uses[Target][words[Target]])/2 + doubt)
			if round == 0 {
				p *= p
			}
			preference[pair] = p
		}
		copy(links, c.alike)
		for i := range lessons {
			lessons[i].compete(preference, links)
		}
	}
	return links, uses
}

// compete adds the links of one bead: for each pair, the product of the two words' shares in each other.
func (l *lesson) compete(preference, links []float32) {
	const negligible = 1e-4
	var ofSource, ofTarget [maxWords]float32
	width := len(l.words[Target])
	for row := range l.words[Source] {
		for column, pair := range l.pairs[row*width : (row+1)*width] {
			ofSource[row] += preference[pair]
			ofTarget[column] += preference[pair]
		}
	}
	for row := range l.words[Source] {
		for column, pair := range l.pairs[row*width : (row+1)*width] {
			if p := preference[pair]; p > negligible {
				links[pair] += p * p / ((ofSource[row] + nothing) * (ofTarget[column] + nothing))
			}
		}
	}
}

// table returns the translations of one side's words, given the uses of the other side's.
func (c *course) table(side int, links, otherUses []float32) table {
	type translation struct {
		of int32
		entry
	}
	var found []translation
	t := table{starts: make([]int32, c.vocabularySize()+1), unexplained: slices.Repeat([]float32{1}, c.vocabularySize())}
	allWords := 0
	for _, n := range c.frequency[side] {
		allWords += int(n)
	}
	for pair, words := range c.pairs {
		word, other := words[side], words[1-side]
		share := links[pair] / (otherUses[other] + doubt)
		if share < leastShare {
			continue
		}
		lift := share * float32(allWords) / float32(c.frequency[side][word])
		found = append(found, translation{word, entry{other, lift}})
		t.unexplained[other] = max(t.unexplained[other]-share, leastUnexplained)
	}
	slices.SortStableFunc(found, func(a, b translation) int { return cmp.Compare(a.of, b.of) })
	for _, f := range found {
		t.entries = append(t.entries, f.entry)
		t.starts[f.of+1]++
	}
	for w := range c.vocabularySize() {
		t.starts[w+1] += t.starts[w]
	}
	return t
}
