package morphology

import (
	"cmp"
	"slices"
	"strings"

	"treegraft/internal/model"
	"treegraft/internal/nn/network"
	"treegraft/lib/conll"
)

// maxValues is the most values of features that a model scores. The commonest are kept.
const maxValues = 1024

// features numbers the values of features, such as Case=Nom, as outputs of the network. The zero value has none.
type features struct {
	values  []string
	numbers map[string]int16
	// featureOf has each value's feature, as the number of that feature's first value.
	featureOf []int16
	firstOf   map[string]int16
	// byTag lists the values that words of each tag have had, in the order in which FEATS is written. No others
	// are guessed. Those of words with no tag are under network.Unknown, and are allowed for all.
	byTag map[int16][]int16
}

// nameOf is the feature that a value belongs to. One with no "=", as in some CoNLL-X, is a feature by itself.
func nameOf(value string) string {
	name, _, _ := strings.Cut(value, "=")
	return name
}

func (f *features) add(value string) {
	if _, known := f.numbers[value]; known || len(f.values) == maxValues {
		return
	}
	if f.numbers == nil {
		f.numbers, f.firstOf, f.byTag = map[string]int16{}, map[string]int16{}, map[int16][]int16{}
	}
	number := int16(len(f.values))
	if _, known := f.firstOf[nameOf(value)]; !known {
		f.firstOf[nameOf(value)] = number
	}
	f.values, f.numbers[value] = append(f.values, value), number
	f.featureOf = append(f.featureOf, f.firstOf[nameOf(value)])
}

// allow lets words of a tag have a value.
func (f *features) allow(tag, value int16) {
	at, found := slices.BinarySearchFunc(f.byTag[tag], value, f.compare)
	if !found {
		f.byTag[tag] = slices.Insert(f.byTag[tag], at, value)
	}
}

// compare puts values in UD's order, which is that of the alphabet without regard to case, and keeps
// those of one feature together.
func (f *features) compare(a, b int16) int {
	key := func(value int16) string { return strings.ToLower(nameOf(f.values[value]) + "=") }
	return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(f.featureOf[a], f.featureOf[b]), cmp.Compare(a, b))
}

func (f *features) clone() (c features) {
	for _, value := range f.values {
		c.add(value)
	}
	for tag, values := range f.byTag {
		c.byTag[tag] = slices.Clone(values)
	}
	return c
}

// take adds the values of the examples' features, and notes which tags have them.
func (f *features) take(examples []*Example, tags int) {
	var values tally[string]
	for _, x := range examples {
		for value := range strings.SplitSeq(x.Feats, "|") {
			if value != "" && value != conll.None {
				values.add(value, x.Count)
			}
		}
	}
	for _, value := range values.commonest(maxValues) {
		f.add(value)
	}
	type pair struct{ tag, value int16 }
	seen := map[pair]bool{}
	for _, x := range examples {
		for _, value := range f.parse(nil, x.Feats) {
			if !seen[pair{x.Tag, value}] {
				seen[pair{x.Tag, value}] = true
				f.allow(x.Tag, value)
			}
		}
	}
	for tag := range int16(tags) {
		for _, value := range f.byTag[network.Unknown] {
			f.allow(tag, value)
		}
	}
}

// parse appends the numbers of those values in a FEATS column that are known, and only the first for any one feature.
func (f *features) parse(dst []int16, feats string) []int16 {
	for value := range strings.SplitSeq(feats, "|") {
		number, known := f.numbers[value]
		isRival := func(other int16) bool { return f.featureOf[other] == f.featureOf[number] }
		if known && !slices.ContainsFunc(dst, isRival) {
			dst = append(dst, number)
		}
	}
	return dst
}

// best appends the likeliest value of each feature that a word of a tag is likelier to have than to lack.
func (f *features) best(dst []int16, tag int16, scores []float32) []int16 {
	for _, value := range f.byTag[tag] {
		last := len(dst) - 1
		switch {
		case scores[value] <= 0:
		case last < 0 || f.featureOf[dst[last]] != f.featureOf[value]:
			dst = append(dst, value)
		case scores[value] > scores[dst[last]]:
			dst[last] = value
		}
	}
	return dst
}

func (f *features) encode(e *model.Encoder, tags int) {
	e.Strings(f.values)
	for tag := int16(network.Unknown); int(tag) < tags; tag++ {
		e.Int(len(f.byTag[tag]))
		for _, value := range f.byTag[tag] {
			e.Int(int(value))
		}
	}
}

func (f *features) decode(d *model.Decoder, tags int) {
	values := d.Strings()
	for _, value := range values {
		f.add(value)
		d.Require(value != "" && isColumn(value))
	}
	d.Require(len(f.values) == len(values))
	for tag := int16(network.Unknown); int(tag) < tags; tag++ {
		for range d.Int(len(f.values)) {
			f.byTag[tag] = append(f.byTag[tag], int16(d.Int(len(f.values)-1)))
		}
	}
}
