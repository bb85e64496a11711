package neural

import (
	"net/url"
	"strconv"
	"strings"

	"treegraft/internal/nn/network"
	"treegraft/lib/conll"
)

// One model teaches another more by its doubts than by its best tree alone (Hinton, Vinyals and Dean 2015). They pass
// from the one to the other in MISC, as lists such as HeadProbs=8:0.940,5:0.028, each of which starts with what was chosen.
const (
	tagsKey   = "TagProbs"
	headsKey  = "HeadProbs"
	labelsKey = "LabelProbs"
)

const (
	// leastListed is a little over what label smoothing leaves to a choice that is plainly wrong.
	leastListed = 0.012
	// leastWritten is the smallest probability that three decimals can show.
	leastWritten = 0.001
)

// An alternative is a tag, a head or a label, as its column would have it, and its probability.
type alternative struct {
	name        string
	probability float32
}

// listAlternatives gives the guesses for a sentence of the batch their lists. It follows every choice.
func (p *Parser) listAlternatives(guesses []guess, inBatch int) {
	tags, heads := p.reader.Tags(inBatch), p.reader.Heads(inBatch)
	tagName := func(tag int) string { return p.model.tags.list[tag] }
	labelName := func(label int) string { return p.model.labels.list[label] }
	for i := range guesses {
		g := &guesses[i]
		headName := func(column int) string { return strconv.Itoa(headAt(i, column)) }
		labels := p.reader.ArcLabels(inBatch, i+1, g.head)
		g.alternatives = strings.Join([]string{
			tagsKey + "=" + formatList(alternative{g.tag, g.ofTag}, tags.Row(i), tagName),
			headsKey + "=" + formatList(alternative{strconv.Itoa(g.head), g.ofHead}, heads.Row(i), headName),
			labelsKey + "=" + formatList(alternative{g.label, g.ofLabel}, labels, labelName),
		}, "|")
	}
}

// formatList writes what was chosen, and its likely rivals. What was kept is certain, and has none.
func formatList(chosen alternative, probabilities []float32, nameOf func(int) string) string {
	items := []string{chosen.String()}
	for i, probability := range probabilities {
		if chosen.probability < 1 && probability >= leastListed && nameOf(i) != chosen.name {
			items = append(items, alternative{nameOf(i), probability}.String())
		}
	}
	return strings.Join(items, ",")
}

// String escapes the name, since some tag sets have commas.
func (a alternative) String() string {
	const decimals = 3
	return url.PathEscape(a.name) + ":" + strconv.FormatFloat(float64(max(a.probability, leastWritten)), 'f', decimals, 32)
}

// splitList returns nil unless the list is well formed.
func splitList(value string) (list []alternative) {
	for item := range strings.SplitSeq(value, ",") {
		colon := strings.LastIndexByte(item, ':') // a label may have one of its own
		if colon < 1 {
			return nil
		}
		name, badName := url.PathUnescape(item[:colon])
		probability, badNumber := strconv.ParseFloat(item[colon+1:], 32)
		if badName != nil || badNumber != nil || !(probability > 0 && probability <= 1) {
			return nil
		}
		list = append(list, alternative{name, float32(probability)})
	}
	return list
}

// parseList returns nil unless MISC has a well-formed list under the key, and that starts with the given name.
func parseList(misc, key, first string) []alternative {
	value, _ := conll.MiscValue(misc, key)
	list := splitList(value)
	if list == nil || list[0].name != first {
		return nil
	}
	return list
}

// CheckAlternatives returns an error for the first list of alternatives in s that is not well formed.
// A Corpus learns such a sentence without any of its lists.
func CheckAlternatives(s *conll.Sentence) error {
	for i := range s.Words {
		for _, key := range []string{tagsKey, headsKey, labelsKey} {
			value, found := conll.MiscValue(s.Words[i].Misc, key)
			if found && splitList(value) == nil {
				return s.WordPosition(i+1).Errorf(
					"%s is %q, and should list NAME:PROBABILITY with commas between, each above 0 and at most 1", key, value)
			}
		}
	}
	return nil
}

// addAlternatives gives the words the lists that s has for them. If any word's lists do not start with its own tag, head and
// label, the sentence has been changed since it was parsed. Then none of its lists holds, and it is learnt as it stands.
func (c *Corpus) addAlternatives(s *conll.Sentence, words network.Sentence) {
	type lists struct {
		tags, labels []alternative
		heads        []network.Chance
	}
	var found []lists
	for i := range s.Words {
		w := &s.Words[i]
		l := lists{tags: parseList(w.Misc, tagsKey, w.Tag())}
		if l.tags == nil {
			return
		}
		l.labels = parseList(w.Misc, labelsKey, w.Label)
		l.heads = headChances(parseList(w.Misc, headsKey, strconv.Itoa(int(words[i].Head))), i+1, len(words))
		if l.labels == nil || l.heads == nil {
			return
		}
		found = append(found, l)
	}
	for i, l := range found {
		words[i].Alternatives = &network.Alternatives{
			Tags: c.tags.chances(l.tags), Heads: l.heads, Labels: c.labels.chances(l.labels),
		}
	}
	c.withAlternatives += len(words)
}

// headChances returns nil if a head is not one that the word with that ID could have.
func headChances(list []alternative, id, words int) (chances []network.Chance) {
	for _, a := range list {
		head, err := strconv.Atoi(a.name)
		if err != nil || head < 0 || head > words || head == id {
			return nil
		}
		chances = append(chances, network.Chance{Index: int16(network.Column(id, head)), Probability: a.probability})
	}
	return chances
}

// chances numbers the names of a list, and leaves out any that is unknown.
func (n *names) chances(list []alternative) (chances []network.Chance) {
	for _, a := range list {
		if number := n.number(a.name); number != network.Unknown {
			chances = append(chances, network.Chance{Index: number, Probability: a.probability})
		}
	}
	return chances
}

// renumber gives the chances the model's numbers in place of the corpus's.
func renumber(chances []network.Chance, numbers map[int16]int16) {
	for i := range chances {
		chances[i].Index = numbers[chances[i].Index]
	}
}
