package main

import (
	"treegraft/lib/align"
	"treegraft/lib/cli"
)

// linkOutput is the flags of the commands that write links.
type linkOutput struct {
	Method        string `default:"grow-diag-final-and" placeholder:"M" help:"intersect, union, grow, grow-diag, grow-final, grow-diag-final, grow-diag-final-and (default), srctotgt or tgttosrc; or both, for pair lines."`
	Like          string `enum:"moses,atools" default:"moses" placeholder:"moses|atools" help:"Whose results to reproduce (default: moses)."`
	To            string `enum:"pharaoh,giza,bal,grid" default:"pharaoh" placeholder:"pharaoh|giza|bal|grid" help:"The output format (default: pharaoh). bal holds both directions, unmerged."`
	Invert        bool   `help:"Swap source and target in the output."`
	Probabilities bool   `help:"Write each link with its probability, as 0-1:0.93."`
	cli.Streaming
}

func (o *linkOutput) Validate() error {
	if o.Method != "both" {
		_, err := align.ParseMethod(o.Method)
		return err
	}
	if o.To == "giza" || o.To == "grid" {
		return cli.Usagef("--to %s holds one set of links; use another --method, or --to bal", o.To)
	}
	return nil
}

// merges reports whether the output holds one set of links, and not the two directions.
func (o *linkOutput) merges() bool { return o.Method != "both" && o.To != "bal" }

func (o *linkOutput) warnUnused(env *cli.Env) {
	if !o.merges() {
		env.Unused("where the directions are not merged", "--like")
	}
	if o.To == "bal" && o.Method != "both" {
		env.Unused("with --to bal, which holds both directions", "--method")
	}
	if o.To != "pharaoh" {
		env.Unused("with --to "+o.To, "--probabilities")
	}
}

// formatter returns one goroutine's function for writing a pair.
func (o *linkOutput) formatter() func([]byte, *align.Pair) ([]byte, error) {
	method, _ := align.ParseMethod(o.Method) // checked by Validate
	z := align.Symmetrizer{Method: method, Atools: o.Like == "atools"}
	merges := o.merges()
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
func (o *linkOutput) appendLine(dst []byte, p *align.Pair, merged []align.Link) []byte {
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
func (o *linkOutput) appendRecord(dst []byte, p *align.Pair, merged []align.Link) ([]byte, error) {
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

func (o *linkOutput) appendGrid(dst []byte, p *align.Pair, merged []align.Link) ([]byte, error) {
	err := p.CheckGrid(merged)
	if err != nil {
		return dst, err
	}
	dst = align.AppendGrid(dst, merged)
	if o.Like == "atools" { // which follows each grid with its links
		dst = append(align.AppendLinks(dst, align.Sort(merged)), '\n')
	}
	return dst, nil
}

// cost is what a pair of so many words counts for in a batch. A grid may be large, so few go in one.
func (o *linkOutput) cost(words int) int {
	const gridWords = 200
	if o.To == "grid" {
		return words + gridWords
	}
	return words
}

// blank writes a pair with no links in place of one that was skipped.
func (o *linkOutput) blank(dst []byte, n int) []byte {
	dst, _ = o.formatter()(dst, &align.Pair{Number: n}) // a pair with no links cannot fail
	return dst
}
