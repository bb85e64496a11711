package check

import (
	"cmp"
	"slices"

	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// pairs is the parallel text with its links, which are read and copied in step.
type pairs struct {
	source, target *side
	bitext         *conll.BitextReader // nil if each side has a file
	links          *align.Reader       // nil if there are none
	alone          bool                // there is a target and no source
	invert         bool
	surfaceTokens  bool
	tokenWatch     align.TokenWatch
	checker        cli.LinkChecker
	linksCopy      cleanCopy
	buf            []byte

	number   int // of the last pair read
	skipped  int
	firstBad error
	// Only full pairs, with words on both sides, count for the rest.
	full, linked   int
	compared, same int
}

// A pair is one record of all the parallel inputs.
type pair struct {
	source, target half
	links          align.Pair
	fault          error // which spoils only this pair
}

func (r *run) openPairs() (*pairs, error) {
	p := &pairs{
		source: &side{corpus: newCorpus(cmp.Or(r.Source, r.Bitext.Bitext), "source"), mayBeSplit: r.Forward == ""},
		target: &side{corpus: newCorpus(cmp.Or(r.Target, r.Bitext.Bitext), "target"), mayBeSplit: r.Forward == ""},
		invert: r.Invert, surfaceTokens: r.SurfaceTokens,
		alone: r.Source == "" && r.Bitext.Bitext == "" && r.Teacher != "",
	}
	var errs [6]error
	switch {
	case r.Bitext.Bitext != "":
		p.bitext, errs[0] = r.Bitext.Open(r.env)
	case p.alone:
		p.target.in, errs[1] = r.env.Open(r.Target)
	default:
		p.source.in, errs[0] = r.env.Open(r.Source)
		p.target.in, errs[1] = r.env.Open(r.Target)
	}
	if !p.alone {
		p.source.copy, errs[2] = r.create("source.zst")
	}
	p.target.copy, errs[3] = r.create("target.zst")
	if r.Forward != "" {
		p.links, errs[4] = r.env.OpenLinks(r.Forward, r.Reverse)
		p.linksCopy, errs[5] = r.create("links.zst")
	}
	if p.links != nil {
		p.links.OneBased, p.links.ReverseTargetFirst = r.OneBased, r.ReverseTargetFirst
		p.links.Warn = r.env.Warn
	}
	return p, cmp.Or(errs[:]...)
}

func (p *pairs) read(env *cli.Env) error {
	for _, s := range []*side{p.source, p.target} {
		if s.in == nil {
			continue
		}
		if err := s.start(env.Warn); err != nil {
			return err
		}
	}
	filter := cli.Filter[pair]{
		Read: func(x *pair) (words int, err error) {
			x.fault = p.readPair(x)
			if env.Skips(x.fault) { // keep must see the pair, to hold its place in every copy
				return 0, nil
			}
			return len(x.source.Words) + len(x.target.Words), x.fault
		},
		Keep: func(x *pair, _ []byte) error { return p.keep(env, x) },
	}
	return filter.Run(env, cli.Range{}, nil)
}

// readPair reads one record of each input, even if some are bad.
func (p *pairs) readPair(x *pair) error {
	p.number++
	var steps []cli.Step
	switch {
	case p.bitext != nil:
		steps = append(steps, cli.Step{Err: p.readBitext(x), At: p.bitext})
	case p.alone:
		return p.target.read(&x.target)
	default:
		steps = append(steps, cli.Step{Err: p.source.read(&x.source), At: p.source})
		steps = append(steps, cli.Step{Err: p.target.read(&x.target), At: p.target})
	}
	if p.links != nil {
		steps = append(steps, cli.Step{Err: p.links.Read(&x.links), At: p.links})
	}
	return cli.InStep(p.number, steps...)
}

func (p *pairs) readBitext(x *pair) error {
	source, target, err := p.bitext.ReadRaw()
	if err != nil {
		return err
	}
	pos := p.bitext.Position()
	return cmp.Or(p.source.setText(&x.source, source, pos), p.target.setText(&x.target, target, pos))
}

// keep checks a pair's links, and counts and copies it. A bad pair that may be skipped becomes an empty one.
func (p *pairs) keep(env *cli.Env, x *pair) error {
	if x.fault == nil && p.links != nil {
		x.fault = p.checkLinks(env, x)
	}
	if x.fault != nil {
		if !env.Skips(x.fault) {
			return x.fault
		}
		env.Warn(x.fault)
		env.Count("pairs skipped as bad, and left empty")
		p.skipped++
		p.firstBad = cmp.Or(p.firstBad, x.fault)
		x.empty()
	}
	if (p.alone || !x.source.Empty()) && !x.target.Empty() {
		p.count(x)
	}
	return p.write(x)
}

// checkLinks turns a pair's links into links between its words, source first, and checks that they fit.
func (p *pairs) checkLinks(env *cli.Env, x *pair) error {
	source, target := &x.source.Sentence, &x.target.Sentence
	if p.invert {
		x.links.Invert()
	}
	if p.surfaceTokens {
		if err := x.links.TokensToWords(source, target); err != nil {
			return err
		}
	} else if warning := p.tokenWatch.Add(&x.links, source, target); warning != nil {
		env.Warn(warning)
	}
	return p.checker.Check(env, &x.links, source, target)
}

func (x *pair) empty() {
	for _, h := range []*half{&x.source, &x.target} {
		h.SetForms(nil)
		h.line = ""
	}
	x.links.Reset()
}

func (p *pairs) count(x *pair) {
	p.full++
	if len(x.links.Forward)+len(x.links.Reverse) > 0 {
		p.linked++
	}
	source, target := p.source.add(&x.source), p.target.add(&x.target)
	if len(source) > 0 && len(target) > 0 {
		p.compared++
		if slices.Equal(source, target) {
			p.same++
		}
	}
}

func (p *pairs) write(x *pair) error {
	p.buf = p.source.appendHalf(p.buf[:0], &x.source)
	if err := p.source.copy.write(p.buf); err != nil {
		return err
	}
	p.buf = p.target.appendHalf(p.buf[:0], &x.target)
	if err := p.target.copy.write(p.buf); err != nil {
		return err
	}
	// The links' own words have been checked, and need not be again.
	bare := align.Pair{Forward: x.links.Forward, Reverse: x.links.Reverse}
	p.buf = bare.AppendLine(p.buf[:0])
	return p.linksCopy.write(p.buf)
}

// position is that of the parallel text as a whole.
func (p *pairs) position() stream.Position { return whole(p.target.name) }
