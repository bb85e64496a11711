package align

import (
	"fmt"
	"io"
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/stream"
)

// plainGrow is the growing methods as their descriptions put them, with sets and no cleverness.
func plainGrow(p *Pair, m Method, atools bool) []Link {
	order, steps := byTarget, []Link{{0, -1}, {-1, 0}, {0, 1}, {1, 0}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}
	if atools {
		order = bySource
	}
	if !m.diag {
		steps = steps[:4]
	}
	sorted := func(links ...[]Link) []Link {
		return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(links...)), order))
	}
	union := sorted(p.Forward, p.Reverse)
	chosen := slices.DeleteFunc(sorted(p.Forward), func(l Link) bool { return !slices.Contains(p.Reverse, l) })
	free := func(l Link) (n int) {
		for _, same := range []func(Link) bool{func(c Link) bool { return c.S == l.S }, func(c Link) bool { return c.T == l.T }} {
			if !slices.ContainsFunc(chosen, same) {
				n++
			}
		}
		return n
	}
	for before := -1; before != len(chosen); {
		before = len(chosen)
		for _, l := range union {
			for _, step := range steps {
				from, to := l, Link{l.S + step.S, l.T + step.T}
				if atools {
					from, to = to, from
				}
				if slices.Contains(chosen, from) && slices.Contains(union, to) && free(to) > 0 {
					chosen = append(chosen, to)
				}
			}
		}
	}
	for _, l := range slices.Concat(sorted(p.Forward), sorted(p.Reverse)) {
		if m.final && (free(l) == 2 || free(l) == 1 && !m.finalAnd) {
			chosen = append(chosen, l)
		}
	}
	return sorted(chosen)
}

func TestGrowingAgainstThePlainAlgorithm(t *testing.T) {
	rng := kit.Rand(1)
	var z Symmetrizer
	for range 4000 {
		var p Pair
		offset := int32([]int{0, 0, 58, 124}[rng.IntN(4)]) // across the edges of machine words
		for range rng.IntN(20) {
			l := Link{offset + rng.Int32N(8), offset + rng.Int32N(8)}
			if which := rng.IntN(4); which == 0 {
				p.Forward, p.Reverse = append(p.Forward, l), append(p.Reverse, l)
			} else if which == 1 {
				p.Forward = append(p.Forward, l)
			} else {
				p.Reverse = append(p.Reverse, l)
			}
		}
		z.Method, z.Atools = Method{grow, rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(2) == 0}, rng.IntN(2) == 0
		if got, want := z.Append(nil, &p), plainGrow(&p, z.Method, z.Atools); !slices.Equal(got, want) {
			t.Fatalf("%+v, atools %v, %v and %v: got %v, want %v", z.Method, z.Atools, p.Forward, p.Reverse, got, want)
		}
	}
}

func TestScore(t *testing.T) {
	var gold Pair
	if err := NewReader([]*stream.Reader{kit.Stream("0-0 1-1 2?2 3p3\n")}, nil).Read(&gold); err != nil {
		t.Fatal(err)
	}
	var s Score
	s.Add(&gold, []Link{{0, 0}, {2, 2}, {3, 1}})
	if got := fmt.Sprintf("%.3f %.3f %.3f %.3f", s.Precision(), s.Recall(), s.F1(), s.AER()); got != "0.667 0.500 0.571 0.400" {
		t.Errorf("got %s", got)
	}
}

// Whatever is accepted can be merged and written in every format, and reads back with the same links.
func FuzzReader(f *testing.F) {
	const forward = "# Sentence pair (2) x\nNULL b\nNULL ({ }) ({ ({ 1 2 }) y ({ })\n"
	f.Add(forward, "# Sentence pair (2) x\n({ y\nNULL ({ 2 }) NULL ({ 1 }) b ({ })\n")
	f.Add(forward, "\n1-0\n")
	f.Add("1\n2 a b  # 1 0\n1 x  # 2\n", "")
	f.Add("0-0 1?2\t0p1:0.5\ta b\tx y z\n\t\n", "")
	f.Add("a b ||| x ||| 0-0:0.5 1-0:NaN\n0-0 ||| -7\n", "1 1 1 S\n")
	f.Add("3-1  0-0 3-1\t\n\n", "0-0\n9999-1\n")
	f.Fuzz(func(t *testing.T, a, b string) {
		streams := []*stream.Reader{kit.Stream(a), kit.Stream(b)}
		defer streams[0].Close()
		defer streams[1].Close()
		r := NewReader(streams[:1], streams[1:1+min(len(b), 1)])
		r.Warn, r.ReverseTargetFirst = func(error) {}, len(a)%2 == 0
		z := Symmetrizer{Method: GrowDiagFinalAnd()}
		for p, n := new(Pair), 0; n < 20; n++ {
			if err := r.Read(p); stream.Skippable(err) {
				continue
			} else if err != nil {
				return
			}
			links := z.Append(nil, p)
			if p.HasWords() {
				p.AppendGiza(nil, links)
				_, _ = p.AppendBal(nil)
			}
			var back Pair
			line := string(p.AppendWeightedLine(nil))
			err := NewReader([]*stream.Reader{kit.Stream(line)}, nil).Read(&back)
			if err != nil && err != io.EOF && !p.HasWords() || err == nil && !slices.Equal(back.Forward, p.Forward) {
				t.Fatalf("%q read back as %v, %v", line, back.Forward, err)
			}
		}
	})
}
