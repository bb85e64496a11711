package main

import (
	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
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

// formatter returns one goroutine's function for writing a pair.
func (o *linkOutput) formatter() func([]byte, *align.Pair) ([]byte, error) {
	method, _ := align.ParseMethod(o.Method) // checked by Validate
	z := align.Symmetrizer{Method: method, Atools: o.Like == "atools"}
	merge := o.Method != "both" && o.To != "bal"
	var links []align.Link
	return func(dst []byte, p *align.Pair) ([]byte, error) {
		if merge {
			links = z.Append(links[:0], p)
		}
		if o.Invert {
			p.Invert()
			align.Invert(links)
			links = align.Sort(links)
		}
		switch {
		case (o.To == "giza" || o.To == "bal") && !p.HasWords() && len(p.Forward)+len(p.Reverse) > 0:
			return dst, p.Position.Fatalf("--to %s needs the words, which these links lack; give them with --source and --target", o.To)
		case o.To == "giza":
			return p.AppendGiza(dst, links), nil
		case o.To == "bal":
			return p.AppendBal(dst)
		case o.To == "grid":
			return align.AppendGrid(dst, links), nil
		case merge && o.Probabilities:
			return append(p.AppendWeightedLinks(dst, links), '\n'), nil
		case o.Probabilities:
			return p.AppendWeightedLine(dst), nil
		case merge:
			return append(align.AppendLinks(dst, links), '\n'), nil
		}
		return p.AppendLine(dst), nil
	}
}

// blank writes a pair with no links in place of one that was skipped.
func (o *linkOutput) blank(dst []byte, n int) []byte {
	dst, _ = o.formatter()(dst, &align.Pair{Number: n})
	return dst
}

type mergeCommand struct {
	Forward string `arg:"" optional:"" help:"A3, Pharaoh links, pair lines or bal (default: standard input)."`
	Reverse string `arg:"" optional:"" help:"The other direction: A3, or Pharaoh links with the source first."`
	linkOutput
	OneBased bool   `help:"The input links count words from 1."`
	Source   string `and:"words" placeholder:"FILE" help:"The source sentences, to check the links against and to supply words."`
	Target   string `and:"words" placeholder:"FILE" help:"The target sentences, likewise."`
	cli.Input
}

type pairWithWords struct {
	align.Pair
	source, target conll.Sentence
}

func (c *mergeCommand) Run(env *cli.Env) error {
	links, err := env.OpenLinks(c.Forward, c.Reverse)
	if err != nil {
		return err
	}
	links.OneBased = c.OneBased
	filter := cli.Filter[pairWithWords]{
		Read:    func(p *pairWithWords) (int, error) { return links.Gather(&p.Pair) },
		Prepare: (*pairWithWords).Parse,
		Filler:  func(dst []byte, p *pairWithWords) []byte { return c.blank(dst, p.Number) },
	}
	if c.Source != "" {
		source, target, err := openSides(env, c.Sentences(), c.Source, c.Target)
		if err != nil {
			return err
		}
		filter.Read = func(p *pairWithWords) (int, error) {
			steps := []cli.Step{{Err: links.Read(&p.Pair), At: links}, {Err: source.Read(&p.source), At: source}, {Err: target.Read(&p.target), At: target}}
			return len(p.source.Words) + len(p.target.Words), cli.InStep(p.Number, steps...)
		}
	}
	filter.Worker = func() func([]byte, *pairWithWords, int) ([]byte, error) {
		format := c.formatter()
		var checker cli.LinkChecker
		return func(dst []byte, p *pairWithWords, _ int) ([]byte, error) {
			if c.Source == "" {
				env.NoteMissing(&p.Pair)
			} else if err := checker.Check(env, &p.Pair, &p.source, &p.target); err != nil {
				return dst, err
			} else {
				p.Source, p.Target = p.source.Forms(p.Source[:0]), p.target.Forms(p.Target[:0])
			}
			return format(dst, &p.Pair)
		}
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	return filter.Run(env, c.Range, out)
}

func openSides(env *cli.Env, format conll.Format, sourceName, targetName string) (source, target *conll.Reader, err error) {
	if source, err = env.OpenWords(format, sourceName); err == nil {
		target, err = env.OpenWords(format, targetName)
	}
	return source, target, err
}
