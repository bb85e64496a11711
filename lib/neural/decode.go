package neural

import (
	"math"

	"treegraft/internal/nn/matrix"
	"treegraft/lib/tree"
)

// headAt is the head that a place in the matrix of probabilities stands for. It undoes network.Column.
func headAt(row, column int) int {
	if column == row {
		return 0
	}
	return column + 1
}

// bestOfEach gives each word its likeliest head. Usually that makes a tree with
// one root, which is then the best tree and saves the search. Otherwise it returns nil.
func bestOfEach(probabilities matrix.Matrix) []int {
	heads := make([]int, probabilities.Rows+1)
	roots := 0
	for row := range probabilities.Rows {
		head := headAt(row, matrix.ArgMax(probabilities.Row(row)))
		if head == 0 {
			roots++
		} else if tree.Dominates(heads, row+1, head) {
			return nil
		}
		heads[row+1] = head
	}
	if roots != 1 {
		return nil
	}
	return heads
}

// spanning gives the decoder only the arcs that have a chance, and each word's neighbours, which ensure a tree with one root.
func (p *Parser) spanning(probabilities matrix.Matrix) []int {
	const leastChance, floor = 1e-3, 1e-20
	p.arcs = p.arcs[:0]
	for d := range probabilities.Rows {
		row := probabilities.Row(d)
		for column, probability := range row {
			if !(probability >= floor) { // NaN too
				probability = floor
			}
			if probability < leastChance && (column < d-1 || column > d+1) {
				continue
			}
			score := math.Log(float64(probability))
			p.arcs = append(p.arcs, tree.Arc{Head: headAt(d, column), Dep: d + 1, Score: score})
		}
	}
	return tree.Spanning(probabilities.Rows, p.arcs)
}
