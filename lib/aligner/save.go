package aligner

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"treegraft/lib/internal/model"
)

const kind = "symalign"

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.Write(w, kind, func(e *model.Encoder) {
		for d := range m.languages {
			e.Float(m.size[d])
			for _, p := range m.jumps[d] {
				e.Float(p)
			}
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
		for _, rows := range m.pairs {
			for _, r := range rows {
				e.Int(r.used)
				for _, c := range r.cells {
					if c.target != 0 {
						e.Int(int(c.target))
						e.Float(c.count)
					}
				}
			}
		}
	})
}

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	err := model.Read(r, kind, func(in *model.Decoder) {
		for d := range m.languages {
			m.size[d] = in.Float()
			for i := range m.jumps[d] {
				m.jumps[d][i] = in.Float()
			}
			for k := range m.languages[d] {
				c := classes{names: in.Strings()}
				c.ids = make(map[string]int32, len(c.names))
				for id, name := range c.names {
					c.ids[name], c.seen, c.linked = int32(id), append(c.seen, in.Float()), append(c.linked, in.Float())
				}
				m.languages[d][k] = c
				in.Require(len(c.names) > 0)
			}
			for range m.languages[d][wordLevel].names {
				m.leanings[d] = append(m.leanings[d], leansLeft+leaning(in.Int(int(pause-leansLeft))))
			}
		}
		m.pairs = m.newTally().pairs
		for k, rows := range m.pairs {
			for s := range rows {
				for range in.Count(5) {
					if t := in.Int(len(m.languages[target][k].names) - 1); in.Require(t > 0) {
						rows[s].add(int32(t), in.Float())
					}
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// WriteLexicon writes lines of a source word, a target word and the probability of
// that translation, in lower case with tabs between, each source word's likeliest first. Those under 1% are left out.
func (m *Model) WriteLexicon(w io.Writer) error {
	sources, targets := &m.languages[source][wordLevel], m.languages[target][wordLevel].names
	out := bufio.NewWriter(w)
	for _, name := range slices.Sorted(slices.Values(sources.names[1:])) {
		id := sources.ids[name]
		cells := slices.DeleteFunc(slices.Clone(m.pairs[wordLevel][id].cells), func(c cell) bool { return c.count < max(0.01*sources.linked[id], 0.1) })
		slices.SortFunc(cells, func(a, b cell) int {
			return cmp.Or(cmp.Compare(b.count, a.count), strings.Compare(targets[a.target], targets[b.target]))
		})
		for _, c := range cells {
			fmt.Fprintf(out, "%s\t%s\t%.4f\n", name, targets[c.target], c.count/sources.linked[id])
		}
	}
	return out.Flush()
}
