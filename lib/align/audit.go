package align

import (
	"io"
	"slices"

	"treegraft/lib/stream"
)

// An audit looks at the first pairs for two mistakes that no one line shows: links that count from 1, and reverse
// links that are written target first. Either would silently give wrong links.
type audit struct {
	done         bool
	pairs, links int
	usesZero     bool
	// Of the reverse links off the diagonal: how many there are, and how many are forward links too,
	// as they stand and when turned around.
	reverse, agreeing, agreeingTurned int
}

const (
	// auditPairs is how many pairs with links are looked at.
	auditPairs = 200
	// Fewer pairs or links than these may show a pattern by chance.
	fewestPairs, fewestLinks = 10, 30
)

// watch audits the pair that Gather has read, with this outcome.
func (r *Reader) watch(p *Pair, outcome error) {
	a := &r.audit
	if outcome == nil {
		forward, reverse := p.Forward, p.Reverse
		if p.raw.twoFiles {
			reverse = p.other.Forward
		}
		if r.forward.isText() || r.reverseIsText() {
			a.add(forward, reverse)
		} else {
			a.pairs++
		}
	}
	if outcome == io.EOF || a.pairs == auditPairs {
		a.done = true
		r.warnOfBase()
		r.warnOfReverse()
	}
}

func (a *audit) add(forward, reverse []Link) {
	if len(forward)+len(reverse) == 0 {
		return
	}
	a.pairs++
	a.links += len(forward) + len(reverse)
	a.usesZero = a.usesZero || (&Pair{Forward: forward, Reverse: reverse}).usesZero()
	forward = Sort(slices.Clone(forward))
	for _, l := range reverse {
		if l.S == l.T {
			continue
		}
		a.reverse++
		if has(forward, l) {
			a.agreeing++
		}
		if has(forward, l.inverse()) {
			a.agreeingTurned++
		}
	}
}

// reverseIsText reports whether there are reverse links written as i-j.
func (r *Reader) reverseIsText() bool {
	return r.forward.format() == pairLines || r.hasReverse() && r.reverse.isText()
}

func (r *Reader) warnOfBase() {
	a, file := &r.audit, stream.Position{File: r.Position().File}
	switch {
	case r.OneBased && !r.forward.isText() && !r.reverseIsText():
		r.Warn(file.Errorf("--one-based has no effect on A3 or bal"))
	case !r.OneBased && !a.usesZero && a.pairs >= fewestPairs && a.links >= fewestLinks:
		r.Warn(file.Errorf("no link in the first %d pairs has an index of 0, so they seem to count from 1; "+
			"if so, give --one-based", a.pairs))
	}
}

func (r *Reader) warnOfReverse() {
	a, file := &r.audit, stream.Position{File: r.Position().File}
	if r.hasReverse() {
		file.File = r.reverse.position().File
	}
	if r.ReverseTargetFirst && !r.reverseIsText() {
		r.Warn(file.Errorf("--reverse-target-first has no effect without reverse links in Pharaoh format"))
	}
	if a.agreeingTurned < fewestLinks || a.agreeingTurned <= 2*a.agreeing {
		return
	}
	advice := "give"
	if r.ReverseTargetFirst {
		advice = "leave out"
	}
	r.Warn(file.Errorf("the directions agree on %d%% of REVERSE's links, but on %d%% if those are turned around; "+
		"%s --reverse-target-first", 100*a.agreeing/a.reverse, 100*a.agreeingTurned/a.reverse, advice))
}
