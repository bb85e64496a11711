package align

import (
	"slices"
	"strconv"
)

// A Weighted is a link with a number, such as its probability. It is written i-j:0.93.
type Weighted struct {
	Link
	Weight float32
}

// Weight returns the weight of a link of either direction, or 1 if it has none.
func (p *Pair) Weight(l Link) float32 {
	at, found := slices.BinarySearchFunc(p.Weights, l, func(w Weighted, l Link) int { return bySource(w.Link, l) })
	if !found {
		return 1
	}
	return p.Weights[at].Weight
}

func invertWeighted(links []Weighted) {
	for i, w := range links {
		links[i].Link = w.inverse()
	}
}

// sortWeights puts Weights in source order. Of a link's several weights it keeps the first.
func (p *Pair) sortWeights() {
	if len(p.Weights) < 2 {
		return
	}
	slices.SortStableFunc(p.Weights, func(a, b Weighted) int { return bySource(a.Link, b.Link) })
	p.Weights = slices.CompactFunc(p.Weights, func(a, b Weighted) bool { return a.Link == b.Link })
}

// AppendWeightedLinks is AppendLinks with each link's weight in p, to two decimal places.
func (p *Pair) AppendWeightedLinks(dst []byte, links []Link) []byte {
	for i, l := range links {
		if i > 0 {
			dst = append(dst, ' ')
		}
		dst = appendLink(dst, l)
		dst = append(dst, ':')
		dst = strconv.AppendFloat(dst, float64(p.Weight(l)), 'f', 2, 32)
	}
	return dst
}

// AppendWeightedLine is AppendLine with each link's weight.
func (p *Pair) AppendWeightedLine(dst []byte) []byte { return p.appendLine(dst, p.AppendWeightedLinks) }
