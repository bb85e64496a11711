package aligner

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/stream"
)

// topical returns the lines of a text and its translation, in which each dozen sentences has nearly the same words.
func topical(lines int) (sides [2][]string) {
	rng := kit.Rand(2)
	for n := range lines {
		var s, t []string
		for range 2 + rng.IntN(20) {
			word := n/12%8*4 + rng.IntN(4)
			if rng.IntN(3) == 0 {
				word = 100 + rng.IntN(40)
			}
			s, t = append(s, sourceWord(word)), append(t, targetWord(word))
		}
		for range rng.IntN(4) { // so that lengths alone cannot tell the line
			t = append(t, targetWord(200+rng.IntN(5)))
		}
		sides[source] = append(sides[source], strings.Join(s, " "))
		sides[target] = append(sides[target], strings.Join(t, " "))
	}
	return sides
}

func corpusOf(sides [2][]string) *Corpus {
	c := new(Corpus)
	for n := range min(len(sides[source]), len(sides[target])) {
		c.Add(kit.Sentence(sides[source][n]), kit.Sentence(sides[target][n]))
	}
	return c
}

func without(lines []string, first, last int) []string {
	return slices.Concat(lines[:first-1], lines[last:])
}

func TestAMissingLineIsNamedOnceInTopicalText(t *testing.T) {
	text := topical(400)
	s, tr := text[source], text[target]
	for want, sides := range map[string][2][]string{
		"": text,
		"150: from pair 150 to pair 399 ... target lacked a line of the source": {s, without(tr, 150, 150)},
		"77: from pair 77 to pair 397 ... source lacked 3 lines of the target":  {without(s, 77, 79), tr},
		"100: from pair 100 to pair 249 ... target lacked a line of the source": {without(s, 250, 250), without(tr, 100, 100)},
		"120: from pair 120 to pair 398 ... target lacked a line of the source": {s, without(without(tr, 300, 300), 120, 120)},
	} {
		var got []string
		for _, stretch := range stretches(t, corpusOf(sides)) {
			got = append(got, stretch.Err().Error())
		}
		start, end, _ := strings.Cut(want, " ... ")
		if len(got) != min(len(want), 1) || want != "" && !(strings.Contains(got[0], start) && strings.Contains(got[0], end)) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASavedModelFindsASlipAsAStream(t *testing.T) {
	text := topical(400)
	m := train(t, corpusOf(text))
	a := m.NewAligner()
	var w Watch
	for n, line := range without(text[target], 150, 150) {
		a.Align(new(align.Pair), kit.Sentence(text[source][n]), kit.Sentence(line))
		w.Add(a.Fit(), n+1, stream.Position{})
	}
	got := w.Stretches()
	if len(got) != 1 || got[0].Offset != -1 || got[0].First < 145 || got[0].First > 155 || got[0].Last != 399 {
		t.Errorf("got %+v", got)
	}
}

func TestOverlappingStretchesAreOne(t *testing.T) {
	span := func(first, last, offset int) Stretch {
		return Stretch{First: first, Last: last, Offset: offset, Pairs: last - first + 1}
	}
	for _, test := range []struct{ found, want []Stretch }{
		{[]Stretch{span(180, 300, 0), span(200, 900, 1), span(400, 920, 0)}, []Stretch{span(200, 900, 1)}},
		{[]Stretch{span(1, 300, 0), span(200, 900, 1)}, []Stretch{span(1, 900, 0)}},
		{[]Stretch{span(200, 300, 1), span(250, 900, 0)}, []Stretch{span(200, 900, 1)}},
		{[]Stretch{span(1, 50, 0), span(200, 300, 1)}, []Stretch{span(1, 50, 0), span(200, 300, 1)}},
	} {
		if got := joinOverlaps(test.found); !slices.Equal(got, test.want) {
			t.Errorf("got %+v, want %+v", got, test.want)
		}
	}
}

func lineLengths(t *testing.T, name string) (lengths []int32) {
	in, err := stream.Open(stream.Encoding{}, name)
	for err == nil {
		var line []byte
		if line, err = in.Line(); err == nil {
			lengths = append(lengths, int32(utf8.RuneCount(line)))
		}
	}
	if err != io.EOF {
		t.Fatal(err)
	}
	return lengths
}

func slipsByLength(sources, targets []int32) []slip {
	var finder slipFinder
	for n := range min(len(sources), len(targets)) {
		fit := Fit{Known: true, letters: [2]int32{sources[n], targets[n]}}
		finder.add(fit, stretchOf(fit, n+1, stream.Position{}))
	}
	return finder.slips()
}

func TestLengthsFindSlipsInRealTextAndNoOthers(t *testing.T) {
	folders, _ := filepath.Glob(filepath.Join(kit.Data(t, "languages"), "*"))
	for _, folder := range folders {
		sources := lineLengths(t, filepath.Join(folder, "source.txt.zst"))
		targets := lineLengths(t, filepath.Join(folder, "target.txt.zst"))
		if found := slipsByLength(sources, targets); len(found) > 0 {
			t.Errorf("%s has no slip, but got %+v", folder, found)
		}
		if testing.Short() {
			continue
		}
		backwards := slices.Clone(targets)
		slices.Reverse(backwards)
		if found := slipsByLength(sources, backwards); len(found) > 0 {
			t.Errorf("%s, with unrelated sides, gave %+v", folder, found)
		}
		for start := 0; start+600 < len(sources); start += 1000 {
			found := slipsByLength(sources[start:start+600], slices.Concat(targets[start:start+299], targets[start+300:]))
			if len(found) != 1 || max(found[0].First-300, 300-found[0].First) > farthestSlip {
				t.Errorf("%s without line 300 from %d gave %+v", folder, start, found)
			}
		}
	}
}
