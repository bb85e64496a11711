// Package voting prepares a vote among projections from several sources (Agić and others 2016). It brings them onto
// the same sentences, and finds how much each source's vote should count. graph.Ballot holds the vote itself.
package voting

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"treegraft/lib/stream"
)

// A Table says how much each voter's arcs and tags count.
type Table struct {
	Names      []string
	Arcs, Tags Weights
}

// Weights has, for a label or a tag, one weight for each voter.
type Weights map[string][]float64

// anyKind stands for the labels or tags that have no weights of their own.
const anyKind = "*"

// Of returns the weight of one voter's vote for a label or a tag.
func (w Weights) Of(voter int, kind string) float64 {
	if row, found := w[kind]; found {
		return row[voter]
	}
	return w[anyKind][voter]
}

// Ranking names the voters with the overall weight of their arcs, the heaviest first.
func (t Table) Ranking() string {
	weights := t.Arcs[anyKind]
	voters := make([]int, len(t.Names))
	for i := range voters {
		voters[i] = i
	}
	slices.SortStableFunc(voters, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	var entries []string
	for _, voter := range voters {
		entries = append(entries, fmt.Sprintf("%s %.2f", t.Names[voter], weights[voter]))
	}
	return strings.Join(entries, ", ")
}

const (
	header = "vote\tkind\t"
	// keyColumns come before the voters' own.
	keyColumns = 2
	// maxWeight keeps a vote's sums precise enough for its way of breaking ties.
	maxWeight = 1000
)

var inOneCell = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// Append appends the table as tab-separated text, with a column for each voter.
func (t Table) Append(dst []byte) []byte {
	var names []string
	for _, name := range t.Names {
		names = append(names, inOneCell.Replace(name))
	}
	dst = append(dst, header+strings.Join(names, "\t")+"\n"...)
	dst = t.Arcs.appendRows(dst, "arc")
	return t.Tags.appendRows(dst, "tag")
}

func (w Weights) appendRows(dst []byte, vote string) []byte {
	for _, kind := range slices.Sorted(maps.Keys(w)) {
		dst = append(dst, vote+"\t"+kind...)
		for _, weight := range w[kind] {
			dst = fmt.Appendf(dst, "\t%.3f", weight)
		}
		dst = append(dst, '\n')
	}
	return dst
}

// ReadTable reads what Append wrote, or a user's own table of that form.
func ReadTable(in *stream.Reader) (Table, error) {
	table := Table{Arcs: Weights{}, Tags: Weights{}}
	for {
		line, err := in.Line()
		if err == io.EOF {
			break
		}
		if err != nil {
			return Table{}, err
		}
		if err := table.addRow(string(line)); err != nil {
			return Table{}, in.Position().Fatalf("%w", err)
		}
	}
	if table.Arcs[anyKind] == nil || table.Tags[anyKind] == nil {
		return Table{}, in.Position().Fatalf("a table of weights needs the rows \"arc *\" and \"tag *\"")
	}
	return table, nil
}

// cellsOf drops what an editor or a spreadsheet may have added: spaces, quotes, and empty cells at the end.
func cellsOf(line string) []string {
	cells := strings.Split(strings.TrimRight(line, " \t"), "\t")
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		if len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = cell[1 : len(cell)-1]
		}
		cells[i] = cell
	}
	return cells
}

func (t *Table) addRow(line string) error {
	cells := cellsOf(line)
	isHeader := strings.HasPrefix(strings.ToLower(strings.Join(cells, "\t")), header)
	switch {
	case strings.TrimSpace(line) == "":
		return nil
	case t.Names == nil && !isHeader:
		return fmt.Errorf("a table of weights starts with %q and the files' names; fmst weigh writes one", header)
	case t.Names == nil:
		t.Names = cells[keyColumns:]
		return nil
	case len(cells) != keyColumns+len(t.Names):
		return fmt.Errorf("this row has %d columns where the first has %d", len(cells), keyColumns+len(t.Names))
	}
	vote, kind := cells[0], cells[1]
	weights, known := map[string]Weights{"arc": t.Arcs, "tag": t.Tags}[vote]
	if !known {
		return fmt.Errorf("a row starts with arc or tag, not %q", vote)
	}
	if weights[kind] != nil {
		return fmt.Errorf("there is a row for %s %s already", vote, kind)
	}
	for _, cell := range cells[keyColumns:] {
		weight, err := strconv.ParseFloat(cell, 64)
		if err != nil || !(weight >= 0 && weight <= maxWeight) {
			return fmt.Errorf("%q is not a weight from 0 to %d", cell, maxWeight)
		}
		weights[kind] = append(weights[kind], weight)
	}
	return nil
}
