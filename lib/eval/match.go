package eval

import (
	"cmp"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
)

// Two words match if their tokens cover the same characters. The words of a multiword token have no places of their
// own, so around one, in the shortest stretch that cuts through no such token on either side, the words are matched
// by the longest common subsequence of their lower-cased forms. Ties are settled as UD's eval.py settles them.

// longestStretch bounds the words in such a stretch, since matching them takes the square of their number.
const longestStretch = 2000

// A matcher walks through gold and one run side by side.
type matcher struct {
	rules  *score.Rules
	run    int
	counts textCounts

	source  *lookahead
	cursor  cursor
	started bool
	// gold and system are the first words that are neither matched nor passed, or nil at the end.
	gold, system *word
	// err is the first error. It ends the walk.
	err error
}

func newMatcher(rules *score.Rules, text *goldText, first *word, source Source, run int) *matcher {
	ahead := &lookahead{source: source}
	return &matcher{rules: rules, run: run, source: ahead, cursor: cursor{text: text, word: first, run: ahead}, gold: first}
}

// read returns the first word of the run's next sentence, or nil at the end.
func (m *matcher) read() *word {
	s, err := m.source.next()
	for s != nil && s.Empty() && (m.cursor.word == nil || !strings.HasPrefix(m.cursor.rest(), conll.None)) {
		s, err = m.source.next() // it stood for an empty line, and has no text
	}
	switch {
	case s != nil:
		err = m.cursor.place(s, &m.counts)
	case err == nil && m.cursor.word != nil:
		err = m.cursor.word.position().Errorf("the system's text ends before %.40q; %s", m.cursor.rest(), sameTextRemedy)
	}
	m.err = cmp.Or(m.err, err)
	if s == nil || err != nil {
		return nil
	}
	for i := range s.Words {
		m.countOwn(&s.Words[i], 1)
	}
	return &s.words[0]
}

// passGold moves on by one gold word, and returns the one that it leaves.
func (m *matcher) passGold() *word {
	passed := m.gold
	next, err := m.cursor.text.after(passed)
	m.gold, m.err = next, cmp.Or(m.err, err)
	return passed
}

// passSystem moves on by one word of the run, and returns the one that it leaves.
func (m *matcher) passSystem() *word {
	passed := m.system
	m.system = passed.next
	if m.system == nil {
		m.system = m.read()
	}
	return passed
}

func (m *matcher) pair(gold, system *word) {
	gold.partners[m.run], system.gold = system, gold
}

// matchThrough goes on until every word of a gold sentence is matched or passed.
func (m *matcher) matchThrough(s *sentence) error {
	if !m.started {
		m.system, m.started = m.read(), true
	}
	for m.err == nil && m.gold != nil && m.system != nil && m.gold.start < s.last().end {
		switch gold, system := m.gold, m.system; {
		case gold.isMultiword || system.isMultiword:
			m.matchByForm(m.passStretch())
		case gold.start == system.start && gold.end == system.end:
			m.pair(m.passGold(), m.passSystem())
		case gold.start <= system.start:
			m.passGold()
		default:
			m.passSystem()
		}
	}
	for m.gold == nil && m.system != nil { // to find any text that gold lacks
		m.passSystem()
	}
	if m.system == nil {
		m.gold = nil // nothing more can match, and the rest of gold need not be kept
	}
	return m.err
}

// passStretch returns the words of the stretch that starts with the multiword token at hand.
func (m *matcher) passStretch() (gold, system []*word) {
	var end int
	if m.gold.isMultiword {
		end = m.gold.end
		if !m.system.isMultiword && m.system.start < m.gold.start {
			m.passSystem()
		}
	} else {
		end = m.system.end
		if m.gold.start < m.system.start {
			m.passGold()
		}
	}
	isInside := func(w *word) bool {
		return w != nil && (w.end <= end || w.isMultiword && w.start < end)
	}
	for m.err == nil && (isInside(m.gold) || isInside(m.system)) {
		var passed *word
		if m.system == nil || m.gold != nil && m.gold.start <= m.system.start {
			passed = m.passGold()
			gold = append(gold, passed)
		} else {
			passed = m.passSystem()
			system = append(system, passed)
		}
		if passed.isMultiword {
			end = max(end, passed.end)
		}
		if max(len(gold), len(system)) > longestStretch {
			m.err = passed.position().Errorf("multiword tokens overlap beyond the limit of 2,000 words; correct them")
		}
	}
	return gold, system
}

func lowerForms(words []*word) []string {
	lower := cases.Lower(language.Und)
	forms := make([]string, len(words))
	for i, w := range words {
		form := w.token
		if w.isMultiword {
			form = w.analysis().Form
		}
		forms[i] = lower.String(norm.NFC.String(form))
	}
	return forms
}

// matchByForm pairs the words of a longest common subsequence.
func (m *matcher) matchByForm(gold, system []*word) {
	goldForms, systemForms := lowerForms(gold), lowerForms(system)
	// common[g][s] is the length of the longest common subsequence of gold[g:] and system[s:].
	common := make([][]int16, len(gold)+1)
	common[len(gold)] = make([]int16, len(system)+1)
	for g := len(gold) - 1; g >= 0; g-- {
		common[g] = make([]int16, len(system)+1)
		for s := len(system) - 1; s >= 0; s-- {
			common[g][s] = max(common[g+1][s], common[g][s+1])
			if goldForms[g] == systemForms[s] {
				common[g][s] = 1 + common[g+1][s+1]
			}
		}
	}
	for g, s := 0, 0; g < len(gold) && s < len(system); {
		switch {
		case goldForms[g] == systemForms[s]:
			m.pair(gold[g], system[s])
			g++
			s++
		case common[g][s] == common[g+1][s]:
			g++
		default:
			s++
		}
	}
}
