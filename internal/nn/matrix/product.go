package matrix

// A leftOperand is a matrix that may be read transposed: element (i, k) is data[i*rowStride+k*step].
type leftOperand struct {
	data            []float32
	rows, depth     int
	rowStride, step int
}

func asIs(m Matrix) leftOperand {
	return leftOperand{data: m.Data, rows: m.Rows, depth: m.Cols, rowStride: m.Stride, step: 1}
}

func transposed(m Matrix) leftOperand {
	return leftOperand{data: m.Data, rows: m.Cols, depth: m.Rows, rowStride: 1, step: m.Stride}
}

// zeroRow is where a product starts when nothing is added to it.
var zeroRow = Vector(PanelWidth)

// Mul sets c to a·b.
func Mul(c, a, b Matrix) { product(active.full, c, Matrix{}, asIs(a), b) }

// MulTransposed sets c to aᵀ·b.
func MulTransposed(c, a, b Matrix) { product(active.full, c, Matrix{}, transposed(a), b) }

// Repeated is the matrix that has the given row as each of its rows.
func Repeated(row []float32) Matrix { return Matrix{Cols: len(row), Data: row} }

// product sets c to start + a·b, tile by tile. A start with no data counts as zero.
func product(widths []tiles, c, start Matrix, a leftOperand, b Matrix) {
	if c.Rows == 0 {
		return
	}
	if a.rows != c.Rows || a.depth != b.Rows || b.Cols != c.Cols || c.Cols%Lanes != 0 || a.depth == 0 {
		panic("matrix: the shapes of a product do not fit")
	}
	// The kernels do not check bounds, so the last element of each operand is touched here.
	_, _ = c.Row(c.Rows-1), b.Row(b.Rows-1)
	_ = a.data[(a.rows-1)*a.rowStride+(a.depth-1)*a.step]
	if start.Data != nil {
		_ = start.Row(c.Rows - 1)[c.Cols-1]
	}
	col := 0
	for _, t := range widths {
		for ; col+t.width <= c.Cols; col += t.width {
			for row, rows := 0, 0; row < c.Rows; row += rows {
				rows = nextTileRows(c.Rows - row)
				first := zeroRow
				if start.Data != nil {
					first = start.Data[row*start.Stride+col:]
				}
				tile := t.byRows[rows-1]
				tile(c.Data[row*c.Stride+col:], c.Stride, first, start.Stride,
					a.data[row*a.rowStride:], a.rowStride, a.step, b.Data[col:], b.Stride, a.depth)
			}
		}
	}
}

// nextTileRows says how many of the rows that are left go in one tile. The last two tiles share theirs evenly,
// since a tile of few rows has too few sums to keep the processor busy.
func nextTileRows(left int) int {
	if left > tileRows && left < 2*tileRows {
		return left / 2
	}
	return min(left, tileRows)
}
