package aligner

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"treegraft/internal/model"
	"treegraft/internal/syntax/order"
)

const kind = "symalign"

// Describe says what the model is, and what it was trained on.
func (m *Model) Describe() model.Description {
	about := model.Description{
		Method:  "HMM aligner",
		Needs:   []string{"sentence pairs"},
		Gives:   []string{"links"},
		Trained: m.trained,
	}
	if m.UsesTrees() {
		about.Method += ", with the source reordered"
		about.Needs = append(about.Needs, "source trees")
	}
	return about
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.WriteVersion(w, kind, m.version, func(e *model.Encoder) {
		e.Describe(m.Describe())
		m.encodeSide(e, source)
		m.encodeSide(e, target)
		for _, rows := range m.pairs {
			for s := range rows {
				rows[s].encode(e)
			}
		}
		if e.Version() == 1 {
			return
		}
		m.judge.encode(e)
		e.Bool(m.UsesTrees())
		if m.UsesTrees() {
			m.syntax.encode(e)
		}
	})
}

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	err := model.Read(r, kind, func(in *model.Decoder) {
		m.version, m.trained = in.Version(), in.Trained()
		m.decodeSide(in, source)
		m.decodeSide(in, target)
		m.pairs = m.newTally().pairs
		for k, rows := range m.pairs {
			for s := range rows {
				rows[s].decode(in, &m.languages[target][k])
			}
		}
		if m.version == 1 {
			return
		}
		m.judge.decode(in)
		usesTrees := in.Bool()
		if usesTrees {
			m.syntax = decodeSyntax(in, &m.languages[source][kindLevel])
		}
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) encodeSide(e *model.Encoder, d int) {
	e.Float(m.size[d])
	m.jumps[d].encode(e)
	for _, c := range m.languages[d] {
		e.Strings(c.names)
		for id := range c.names {
			e.Float(c.seen[id])
			e.Float(c.linked[id])
		}
	}
	for _, l := range m.leanings[d] {
		e.Int(int(l - leansLeft))
	}
}

func (m *Model) decodeSide(in *model.Decoder, d int) {
	m.size[d] = in.Float()
	m.jumps[d].decode(in)
	for k := range m.languages[d] {
		c := classes{names: in.Strings()}
		in.Require(len(c.names) > 0)
		c.ids = make(map[string]int32, len(c.names))
		for id, name := range c.names {
			c.ids[name] = int32(id)
			c.seen = append(c.seen, in.Float())
			c.linked = append(c.linked, in.Float())
		}
		m.languages[d][k] = c
	}
	for range m.languages[d][wordLevel].names {
		stored := in.Int(int(pause - leansLeft))
		m.leanings[d] = append(m.leanings[d], leansLeft+leaning(stored))
	}
}

func (t *jumpTable) encode(e *model.Encoder) {
	for _, p := range t {
		e.Float(p)
	}
}

func (t *jumpTable) decode(in *model.Decoder) {
	for i := range t {
		t[i] = in.Float()
	}
}

func (r *row) encode(e *model.Encoder) {
	e.Int(r.used)
	for _, c := range r.cells {
		if c.class != 0 {
			e.Int(int(c.class))
			e.Float(c.count)
		}
	}
}

// The fewest bytes that one item of a list takes in a model.
const (
	cellBytes = 1 + 4
	kindBytes = 4 + 4*jumpSpan
	tailBytes = 4 + 4 + 1
)

// decode reads a row that counts the given classes.
func (r *row) decode(in *model.Decoder, of *classes) {
	for range in.Count(cellBytes) {
		class := in.Int(len(of.names) - 1)
		if !in.Require(class > 0) {
			return
		}
		r.add(int32(class), in.Float())
	}
}

func (s *syntax) encode(e *model.Encoder) {
	s.order.Encode(e)
	s.arcs.any.encode(e)
	e.Int(len(s.arcs.byKind))
	for _, kind := range slices.Sorted(maps.Keys(s.arcs.byKind)) {
		e.Uint32(kind)
		s.arcs.byKind[kind].encode(e)
	}
	for _, level := range s.tails {
		e.Int(len(level))
		for _, tail := range slices.Sorted(maps.Keys(level)) {
			e.Uint32(tail)
			e.Float(level[tail].total)
			level[tail].byTag.encode(e)
		}
	}
}

func decodeSyntax(in *model.Decoder, tags *classes) *syntax {
	s := &syntax{order: order.Decode(in), tails: newTailTags()}
	s.arcs.any.decode(in)
	s.arcs.byKind = map[uint32]*jumpTable{}
	for range in.Count(kindBytes) {
		table := new(jumpTable)
		s.arcs.byKind[in.Uint32()] = table
		table.decode(in)
	}
	for _, level := range s.tails {
		for range in.Count(tailBytes) {
			counts := new(tagCounts)
			level[in.Uint32()] = counts
			counts.total = in.Float()
			counts.byTag.decode(in, tags)
		}
	}
	return s
}

// A translation is listed only with this share of its source word's links, and this many links.
const (
	leastListedShare = 0.01
	leastListedLinks = 0.1
)

// WriteLexicon writes lines of a source word, a target word and the probability of that translation,
// in lower case with tabs between, each source word's likeliest first. Those under 1% are left out.
func (m *Model) WriteLexicon(w io.Writer) error {
	sources, targets := &m.languages[source][wordLevel], m.languages[target][wordLevel].names
	out := bufio.NewWriter(w)
	for _, name := range slices.Sorted(slices.Values(sources.names[1:])) {
		id := sources.ids[name]
		least := max(leastListedShare*sources.linked[id], leastListedLinks)
		cells := slices.Clone(m.pairs[wordLevel][id].cells)
		cells = slices.DeleteFunc(cells, func(c cell) bool { return c.count < least })
		slices.SortFunc(cells, func(a, b cell) int {
			return cmp.Or(cmp.Compare(b.count, a.count), strings.Compare(targets[a.class], targets[b.class]))
		})
		for _, c := range cells {
			fmt.Fprintf(out, "%s\t%s\t%.4f\n", name, targets[c.class], c.count/sources.linked[id])
		}
	}
	return out.Flush()
}
