package aligning

import (
	"treegraft/lib/align"
	"treegraft/lib/cli"
)

// Output says how links are written.
type Output struct {
	// Method is one that align.ParseMethod knows, or "both" for the two directions unmerged.
	Method string
	// To is pharaoh, giza, bal or grid.
	To                                string
	LikeAtools, Invert, Probabilities bool
	cli.Streaming
}

// Merges reports whether the output holds one set of links, and not the two directions.
func (o Output) Merges() bool { return o.Method != "both" && o.To != "bal" }

// formatter returns one goroutine's function for writing a pair.
func (o Output) formatter() func([]byte, *align.Pair) ([]byte, error) {
	method, _ := align.ParseMethod(o.Method) // "both" needs none
	z := align.Symmetrizer{Method: method, Atools: o.LikeAtools}
	merges := o.Merges()
	var links []align.Link
	return func(dst []byte, p *align.Pair) ([]byte, error) {
		if merges {
			links = z.Append(links[:0], p)
		}
		if o.Invert {
			p.Invert()
			align.Invert(links)
			links = align.Sort(links)
		}
		if o.To == "pharaoh" {
			return o.appendLine(dst, p, links), nil
		}
		return o.appendRecord(dst, p, links)
	}
}

// appendLine writes a line of merged links, or a pair line.
func (o Output) appendLine(dst []byte, p *align.Pair, merged []align.Link) []byte {
	both := o.Method == "both"
	switch {
	case both && o.Probabilities:
		return p.AppendWeightedLine(dst)
	case both:
		return p.AppendLine(dst)
	case o.Probabilities:
		return append(p.AppendWeightedLinks(dst, merged), '\n')
	}
	return append(align.AppendLinks(dst, merged), '\n')
}

// appendRecord writes the formats that take several lines.
func (o Output) appendRecord(dst []byte, p *align.Pair, merged []align.Link) ([]byte, error) {
	if o.To == "grid" {
		return o.appendGrid(dst, p, merged)
	}
	if !p.HasWords() && len(p.Forward)+len(p.Reverse) > 0 {
		return dst, p.Position.Fatalf(
			"--to %s needs the words, which these links lack; give them with --source and --target", o.To)
	}
	if o.To == "giza" {
		return p.AppendGiza(dst, merged), nil
	}
	return p.AppendBal(dst)
}

func (o Output) appendGrid(dst []byte, p *align.Pair, merged []align.Link) ([]byte, error) {
	err := p.CheckGrid(merged)
	if err != nil {
		return dst, err
	}
	dst = align.AppendGrid(dst, merged)
	if o.LikeAtools { // which follows each grid with its links
		dst = append(align.AppendLinks(dst, align.Sort(merged)), '\n')
	}
	return dst, nil
}

// cost is what a pair of so many words counts for in a batch. A grid may be large, so few go in one.
func (o Output) cost(words int) int {
	const gridWords = 200
	if o.To == "grid" {
		return words + gridWords
	}
	return words
}

// blank writes a pair with no links in place of one that was skipped.
func (o Output) blank(dst []byte, n int) []byte {
	dst, _ = o.formatter()(dst, &align.Pair{Number: n}) // a pair with no links cannot fail
	return dst
}
