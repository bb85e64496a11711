package main

import (
	"treegraft/internal/tools/aligning"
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

func (o *linkOutput) warnUnused(env *cli.Env) {
	if !o.output().Merges() {
		env.Unused("where the directions are not merged", "--like")
	}
	if o.To == "bal" && o.Method != "both" {
		env.Unused("with --to bal, which holds both directions", "--method")
	}
	if o.To != "pharaoh" {
		env.Unused("with --to "+o.To, "--probabilities")
	}
}

func (o *linkOutput) output() aligning.Output {
	return aligning.Output{
		Method: o.Method, To: o.To, LikeAtools: o.Like == "atools", Invert: o.Invert, Probabilities: o.Probabilities,
		Streaming: o.Streaming,
	}
}
