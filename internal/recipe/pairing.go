package recipe

import (
	"treegraft/internal/bible"
	"treegraft/internal/run"
)

// needPairing reports whether the sentences that translate each other must first be found.
// If only one side is a Bible, sentalign says so.
func (o *Options) needPairing() bool {
	hasTwoSides := o.Source != "" && o.Target != "" && o.Forward == ""
	return o.Documents || hasTwoSides && (bible.Is(o.Source) || bible.Is(o.Target))
}

// pairSentences is the command that prints them, as a table.
func (p *plan) pairSentences() run.Command {
	return run.Tool("sentalign").
		WithIf(p.Lines, "--lines").
		WithIf(p.Force, "--force").
		Setting("--encoding", p.Encoding).
		On(p.Source, p.targetFile())
}
