package matrix

// PanelWidth is the number of columns in a panel. The last panel of a matrix may have fewer.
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

// NewPacked returns a packed matrix of zeros. Both of its sides must be multiples of Lanes.
func NewPacked(rows, cols int) *Packed {
	if rows%Lanes != 0 || cols%Lanes != 0 {
		panic("matrix: a side of a packed matrix is not a multiple of Lanes")
	}
	p := new(Packed)
	for from := 0; from < cols; from += PanelWidth {
		p.panels = append(p.panels, New(rows/packing(), min(PanelWidth, cols-from)))
	}
	return p
}

// Panels is the number of panels in a matrix of so many columns.
func Panels(cols int) int { return RoundUp(cols, PanelWidth) / PanelWidth }

// Panel is the view of the columns of one panel.
func (m Matrix) Panel(index int) Matrix {
	return m.Columns(index*PanelWidth, min((index+1)*PanelWidth, m.Cols))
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
	first := index * PanelWidth / packing()
	for i, panel := range p.panels {
		rows := panel.Slice(first, first+columns.Cols)
		Transpose(rows, columns.Slice(i*PanelWidth, i*PanelWidth+panel.Cols))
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
			from, to := i*PanelWidth, i*PanelWidth+panel.Cols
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

// MulPanel sets c to aᵀ·b, where a was given to SetLeftTransposed and b is one panel.
func (m *Multiplier) MulPanel(c, b Matrix) {
	// So many rows of b stay in the first-level cache while all of a passes over them.
	const blockDepth = 128
	left := m.gradientLeft
	m.right.Resize(left.depth, b.Cols)
	m.right.Stride = b.Cols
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
	if src.Cols%Lanes != 0 {
		panic("matrix: the length of the rows to pack is not a multiple of Lanes")
	}
	// The kernel merges two vectors into one. An odd last vector is merged with zeros.
	paired := src.Cols / (2 * Lanes) * Lanes
	room.Resize(src.Rows, RoundUp(src.Cols/2, Lanes))
	for i := range src.Rows {
		row, merged := src.Row(i), room.Row(i)
		if paired > 0 {
			active.narrow(merged[:paired], row, row[Lanes:], 2*Lanes, &successive)
		}
		if paired < len(merged) {
			active.narrow(merged[paired:], row[2*paired:], zeroRow, 2*Lanes, &successive)
		}
	}
	return room.Columns(0, src.Cols/2)
}
