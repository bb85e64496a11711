package matrix

// PanelWidth is the number of columns in a panel. Both sides of a packed matrix are multiples of it.
const PanelWidth = 64

// Packed is a matrix that will be the right side of many products, such as a
// layer's weights. It is cut into panels of PanelWidth columns, each in one
// piece of memory, so that the kernel reads it in order.
//
// With the bfloat16 kernels, a float's place holds two numbers of 16 bits: the
// elements of one column in two successive rows. Sums are still made in float32.
type Packed struct {
	panels []Matrix
}

// packing is the number of elements in a float's place.
func packing() int {
	if active.half != nil {
		return 2
	}
	return 1
}

// NewPacked returns a packed matrix of zeros.
func NewPacked(rows, cols int) *Packed {
	p := new(Packed)
	for range cols / PanelWidth {
		p.panels = append(p.panels, New(rows/packing(), PanelWidth))
	}
	return p
}

// SetPanel takes in the columns of one panel.
func (p *Packed) SetPanel(index int, columns Matrix) { packRows(p.panels[index], columns) }

// A Multiplier makes products with packed matrices. It holds the scratch space of one goroutine.
type Multiplier struct {
	left, right Matrix
	// gradientLeft is the operand that SetLeftTransposed was given.
	gradientLeft leftOperand
}

// SetPanelTransposed makes p the transpose of a matrix, of which the caller gives one panel at a time.
func (m *Multiplier) SetPanelTransposed(p *Packed, index int, columns Matrix) {
	columns = packColumns(&m.right, columns)
	for i, panel := range p.panels {
		rows := panel.Slice(index*columns.Cols, (index+1)*columns.Cols)
		Transpose(rows, columns.Slice(i*PanelWidth, (i+1)*PanelWidth))
	}
}

// Mul sets c to start + a·b. Start may be c itself, a Repeated row, or the zero Matrix for none.
func (m *Multiplier) Mul(c, start, a Matrix, b *Packed) {
	// So many rows of a stay in the second-level cache while every panel passes over them.
	const blockRows = 40 * tileRows
	for row := 0; row < c.Rows; row += blockRows {
		end := min(row+blockRows, c.Rows)
		left := asIs(packColumns(&m.left, a.Slice(row, end)))
		for i, panel := range b.panels {
			from, to := i*PanelWidth, (i+1)*PanelWidth
			product(packedTiles(), c.Slice(row, end).Columns(from, to), start.Slice(row, end).Columns(from, to), left, panel)
		}
	}
}

// SetLeftTransposed prepares a for calls of MulPanel. A call of Mul ends that.
func (m *Multiplier) SetLeftTransposed(a Matrix) {
	if packing() > 1 {
		m.left.Resize(RoundUp(a.Rows, 2)/2, a.Cols)
		packRows(m.left, a)
		a = m.left
	}
	m.gradientLeft = transposed(a)
}

// MulPanel sets c to aᵀ·b, where a was given to SetLeftTransposed and b is PanelWidth wide.
func (m *Multiplier) MulPanel(c, b Matrix) {
	// So many rows of b stay in the first-level cache while all of a passes over them.
	const blockDepth = 128
	left := m.gradientLeft
	m.right.Resize(left.depth, PanelWidth)
	m.right.Stride = PanelWidth
	packRows(m.right, b)
	var start Matrix
	for k := 0; k < m.right.Rows; k += blockDepth {
		left.depth = min(blockDepth, m.right.Rows-k)
		left.data = m.gradientLeft.data[k*left.step:]
		product(packedTiles(), c, start, left, m.right.Slice(k, k+left.depth))
		start = c
	}
}

func packedTiles() []tiles {
	if active.half != nil {
		return active.half
	}
	return active.full
}

// The narrow kernel picks the upper halves of the floats of two vectors, in one of these orders.
var alternating, successive = narrowOrders()

func narrowOrders() (alternating, successive [2 * Lanes]uint16) {
	for i := range uint16(Lanes) {
		ofFirst, ofSecond := 2*i+1, 2*(Lanes+i)+1
		alternating[2*i], alternating[2*i+1] = ofFirst, ofSecond
		successive[i], successive[Lanes+i] = ofFirst, ofSecond
	}
	return alternating, successive
}

// packRows copies src into dst. For bfloat16 it merges each two rows into one, and an odd last row with zeros.
func packRows(dst, src Matrix) {
	if packing() == 1 {
		dst.CopyFrom(src)
		return
	}
	for i := range src.Rows / 2 {
		active.narrow(dst.Row(i)[:src.Cols], src.Row(2*i), src.Row(2*i+1), Lanes, &alternating)
	}
	if src.Rows%2 == 1 {
		last := dst.Row(src.Rows / 2)[:src.Cols]
		clear(last)
		active.narrow(last, src.Row(src.Rows-1), last, Lanes, &alternating)
	}
}

// packColumns returns src as it is or, for bfloat16, in room with each two columns merged into one.
func packColumns(room *Matrix, src Matrix) Matrix {
	if packing() == 1 {
		return src
	}
	if src.Cols%(2*Lanes) != 0 {
		panic("matrix: the rows are too short to pack")
	}
	room.Resize(src.Rows, src.Cols/2)
	for i := range src.Rows {
		row := src.Row(i)
		active.narrow(room.Row(i), row, row[Lanes:], 2*Lanes, &successive)
	}
	return *room
}
