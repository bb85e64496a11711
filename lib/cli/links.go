package cli

import (
	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// NoteMissing warns of a pair that GIZA dropped.
func (e *Env) NoteMissing(p *align.Pair) {
	if p.Missing {
		e.Count("missing from A3 and left unlinked")
		e.Warn(p.Position.Errorf("pair %d is missing, as when GIZA drops one; it is left unlinked", p.Number))
	}
}

// A LinkChecker checks links against their sentences, and counts what GIZA dropped or cut.
// Each goroutine needs its own.
type LinkChecker struct{ source, target []string }

// Check returns an error if p does not belong to these sentences.
func (c *LinkChecker) Check(e *Env, p *align.Pair, source, target *conll.Sentence) error {
	if len(p.Source) == 1 && p.Source[0] == "ALIGN_ERR" { // giza2bal.pl's stand-in for a pair that it could not match
		*p = align.Pair{Missing: true, Number: p.Number, Position: p.Position}
	}
	e.NoteMissing(p)
	c.source, c.target = source.Forms(c.source[:0]), target.Forms(c.target[:0])
	cut, err := p.Check(c.source, c.target)
	if err != nil && (source.Empty() || target.Empty()) {
		// To an aligner, a line that really holds "_" is one word.
		if _, again := p.Check(orBlank(c.source), orBlank(c.target)); again == nil {
			p.Forward, p.Reverse, err = p.Forward[:0], p.Reverse[:0], nil
		}
	}
	if cut && err == nil {
		e.Count("cut short in the links, their last words unlinked")
	}
	return err
}

func orBlank(forms []string) []string {
	if len(forms) == 0 {
		return []string{conll.None}
	}
	return forms
}
