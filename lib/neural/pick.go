package neural

import (
	"math"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/syntax/corrections"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

// The length of a sentence worth a speaker's time. Shorter ones are mostly headings, and longer ones tiring.
const (
	shortestPick = 5
	longestPick  = 40
)

// doubtful is the probability under which Pick marks a tag, head or label for checking.
const doubtful = 0.7

// A candidate is a parsed sentence that may be picked.
type candidate struct {
	sentence *conll.Sentence
	guesses  []guess
	topics   []int
}

// A topic is something that a corrected word teaches about: its form, its ending, or its kind of arc.
type topic struct {
	form, ending, arc string
}

// A Pool is the sentences to pick from. The zero value is empty.
type Pool struct {
	candidates     []candidate
	seen, excluded corrections.Set
	err            error
}

// Err returns the error of a teacher's encoder or cache, if that made Pick return nothing.
func (p *Pool) Err() error { return p.err }

// Exclude makes Add pass over s, however a speaker has split or joined its tokens since it was picked.
func (p *Pool) Exclude(s *conll.Sentence) { p.excluded.Add(s) }

// Add takes in a copy of s, unless it is empty, too long to parse, or a repeat.
func (p *Pool) Add(s *conll.Sentence) {
	if !s.Empty() && len(s.Words) <= parser.MaxWords && !p.excluded.Has(s) && p.seen.Add(s) {
		p.candidates = append(p.candidates, candidate{sentence: s.Clone()})
	}
}

// Pick returns n varied sentences for a speaker to correct, parsed, and uses up the pool.
// Doubtful words are marked in MISC, as in Check=head,label.
//
// It picks for variety. A topic weighs the square root of how often it occurs in the pool. Sentences are
// taken one by one, for the most weight to a word, and a topic's weight falls each time that it is covered.
// The model's doubt plays no part: the sentences that it is least sure of teach no more than random ones.
func (p *Pool) Pick(m *Model, n, jobs int) []*conll.Sentence {
	const afterCovering = 0.6
	candidates := p.candidates
	p.err = m.analyseAll(candidates, jobs, m.CheckUD() == nil)
	if p.err != nil {
		return nil
	}
	weights := weighTopics(candidates)
	var writer Parser
	var picked []*conll.Sentence
	for len(picked) < n && len(candidates) > 0 {
		best, most := 0, math.Inf(-1)
		for i := range candidates {
			worth := candidates[i].worth(weights)
			if worth > most {
				best, most = i, worth
			}
		}
		c := candidates[best]
		candidates = slices.Delete(candidates, best, best+1)
		for _, t := range c.topics {
			weights[t] *= afterCovering
		}
		writer.write(c.sentence, c.guesses)
		c.markDoubts()
		picked = append(picked, c.sentence)
	}
	return picked
}

// weighTopics numbers the topics, lists each candidate's, and returns their weights.
func weighTopics(candidates []candidate) (weights []float64) {
	numbers := map[topic]int{}
	for i := range candidates {
		c := &candidates[i]
		for word := range c.guesses {
			for _, t := range c.topicsOf(word) {
				if _, known := numbers[t]; !known {
					numbers[t], weights = len(weights), append(weights, 0)
				}
				weights[numbers[t]]++
				c.topics = append(c.topics, numbers[t])
			}
		}
		slices.Sort(c.topics)
		c.topics = slices.Compact(c.topics)
	}
	for t, count := range weights {
		weights[t] = math.Sqrt(count)
	}
	return weights
}

// analyseAll fills in the guesses, on all cores. Valid is as for a Parser.
func (m *Model) analyseAll(candidates []candidate, jobs int, valid bool) error {
	const batchSentences = 32
	parsers := make([]*Parser, max(jobs, 1))
	for i := range parsers {
		parsers[i] = m.NewParser()
		parsers[i].Valid = valid
	}
	batches := slices.Collect(slices.Chunk(candidates, batchSentences))
	stream.Each(len(parsers), len(batches), func(worker, b int) {
		var sentences []*conll.Sentence
		for _, c := range batches[b] {
			sentences = append(sentences, c.sentence)
		}
		for i, guesses := range parsers[worker].analyse(sentences) {
			batches[b][i].guesses = slices.Clone(guesses)
		}
	})
	for _, p := range parsers {
		if p.failure != nil {
			return p.failure
		}
	}
	return nil
}

func (c *candidate) topicsOf(word int) []topic {
	const endingLength = 3
	g := c.guesses[word]
	if isPunctuation(g.tag, c.sentence.Words[word].Form) {
		return nil
	}
	letters := lowered(nil, spelling.Normal(c.sentence.Words[word].Form))
	arc := g.tag + " " + g.label
	if g.head > 0 {
		arc += " " + c.guesses[g.head-1].tag
	}
	if g.head > word {
		arc += " right"
	}
	ending := letters[max(0, len(letters)-endingLength):]
	return []topic{{form: string(letters)}, {ending: string(ending)}, {arc: arc}}
}

// worth is the weight of a sentence's topics, to a word. One of an awkward length comes after all the others.
func (c *candidate) worth(weights []float64) float64 {
	sum := 0.0
	for _, t := range c.topics {
		sum += weights[t]
	}
	words := len(c.guesses)
	worth := sum / float64(words)
	if words < shortestPick || words > longestPick {
		return -1 / (1 + worth)
	}
	return worth
}

func (c *candidate) markDoubts() {
	for i, g := range c.guesses {
		var parts []string
		if g.ofTag < doubtful {
			parts = append(parts, "tag")
		}
		if g.ofHead < doubtful {
			parts = append(parts, "head")
		}
		if g.ofLabel < doubtful {
			parts = append(parts, "label")
		}
		if len(parts) > 0 {
			addMisc(&c.sentence.Words[i], "Check="+strings.Join(parts, ","))
		}
	}
}
