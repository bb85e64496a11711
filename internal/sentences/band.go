package sentences

// A band is the cells that a search may pass through. Row i has the columns from first[i] to last[i], both included,
// and neither of those ever falls. Rows count source sentences, and columns target ones.
type band struct {
	first, last []int
	starts      []int // of each row, when the cells are numbered
}

// bandThrough returns the cells within reach of the rectangles between some corners, which start at {0, 0}.
func bandThrough(corners []cell, reach int) band {
	end := corners[len(corners)-1]
	rows := end[Source] + 1
	first, last := make([]int, rows), make([]int, rows)
	for k := 1; k < len(corners); k++ {
		from, to := corners[k-1], corners[k]
		for row := from[Source]; row <= to[Source]; row++ {
			if row > from[Source] {
				first[row] = from[Target]
			}
			last[row] = to[Target]
		}
	}
	b := band{first: make([]int, rows), last: make([]int, rows)}
	for row := range rows {
		b.first[row] = max(first[max(row-reach, 0)]-reach, 0)
		b.last[row] = min(last[min(row+reach, rows-1)]+reach, end[Target])
	}
	b.number()
	return b
}

func (b *band) number() {
	b.starts = make([]int, len(b.first)+1)
	for row := range b.first {
		b.starts[row+1] = b.starts[row] + b.last[row] - b.first[row] + 1
	}
}

func (b *band) rows() int  { return len(b.first) }
func (b *band) cells() int { return b.starts[b.rows()] }

// index returns a cell's number, or -1 if it is outside the band.
func (b *band) index(row, column int) int {
	if row < 0 || row >= b.rows() || column < b.first[row] || column > b.last[row] {
		return -1
	}
	return b.starts[row] + column - b.first[row]
}

// transposed returns the same cells with the sides exchanged.
func (b *band) transposed() band {
	columns := b.last[b.rows()-1] + 1
	t := band{first: make([]int, columns), last: make([]int, columns)}
	first, last := 0, 0
	for column := range columns {
		for b.last[first] < column {
			first++
		}
		for last+1 < b.rows() && b.first[last+1] <= column {
			last++
		}
		t.first[column], t.last[column] = first, last
	}
	t.number()
	return t
}

// widened returns the band with n more columns at the start of each row.
func (b *band) widened(n int) band {
	w := band{first: make([]int, b.rows()), last: b.last}
	for row, first := range b.first {
		w.first[row] = max(first-n, 0)
	}
	w.number()
	return w
}
