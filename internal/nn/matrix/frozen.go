package matrix

import "math"

// Frozen is the weights of a layer that is not trained, as the right side of many products.
// Like Packed it is cut into panels, which hold either float32s or quantized blocks (bytes.go).
type Frozen struct {
	in     int
	bytes  *byteKernels // nil for float32
	panels []Matrix
}

// NewFrozen returns the weights from in values to out. In must be a multiple of BlockSize, and out of PanelWidth.
// With quantized they are 8-bit integers, unless the processor has nothing to multiply those with.
func NewFrozen(in, out int, quantized bool) *Frozen {
	if in%BlockSize != 0 || out%PanelWidth != 0 {
		panic("matrix: the sides of a frozen matrix are not whole blocks and panels")
	}
	f := &Frozen{in: in}
	depth, width := in, PanelWidth
	if quantized && active.bytes != nil {
		f.bytes = active.bytes
		depth, width = in/BlockSize*rightWords, f.bytes.tiles.width
	}
	// Each panel follows the last in memory, so that a product can fetch ahead from one into the next.
	all := New(out/width*depth, width)
	for i := range out / width {
		f.panels = append(f.panels, all.Slice(i*depth, (i+1)*depth))
	}
	return f
}

// Quantized says whether the weights are integers.
func (f *Frozen) Quantized() bool { return f.bytes != nil }

// SetOutputs takes in the weights of PanelWidth outputs, starting at first. Each has a row, as PyTorch stores them.
func (m *Multiplier) SetOutputs(f *Frozen, first int, weights Matrix) {
	if weights.Rows != PanelWidth || weights.Cols != f.in || first%PanelWidth != 0 {
		panic("matrix: the weights are not one panel")
	}
	if f.bytes != nil {
		weights = f.bytes.quantizeRight(&m.right, weights)
	}
	width := f.panels[0].Cols
	for row := 0; row < PanelWidth; row += width {
		Transpose(f.panels[(first+row)/width], weights.Slice(row, row+width))
	}
}

func (k *byteKernels) quantizeRight(room *Matrix, src Matrix) Matrix {
	blocks := src.Cols / BlockSize
	room.Resize(src.Rows, blocks*rightWords)
	for i := range src.Rows {
		for block := range blocks {
			words := room.Row(i)[block*rightWords:][:rightWords]
			k.quantize(words[1:], src.Row(i)[block*BlockSize:][:BlockSize], 0)
			words[0] = math.Float32frombits(k.sumStart(sumHalves((*[blockSteps]float32)(words[1:]))))
		}
	}
	return *room
}

// FrozenRows is the number of rows at which a product with frozen weights is fastest. So many stay in the
// second-level cache, and give each weight enough to do for the time that it takes to come from memory.
const FrozenRows = 40 * tileRows

// MulFrozen sets each row of c to bias + that row of a times b.
func (m *Multiplier) MulFrozen(c Matrix, bias []float32, a Matrix, b *Frozen) {
	width := b.panels[0].Cols
	if a.Rows != c.Rows || a.Cols != b.in || c.Cols != len(b.panels)*width || len(bias) != c.Cols {
		panic("matrix: the shapes of a product do not fit")
	}
	if c.Rows == 0 {
		return
	}
	_ = c.Row(c.Rows - 1) // the kernels do not check bounds
	if b.bytes != nil {
		m.left.Resize(a.Rows, a.Cols/BlockSize*leftWords)
		for i := range a.Rows {
			b.bytes.quantize(m.left.Row(i), a.Row(i), b.bytes.leftFlip)
		}
	}
	for i, panel := range b.panels {
		columns, start := c.Columns(i*width, (i+1)*width), Repeated(bias[i*width:])
		if b.bytes != nil {
			b.bytes.tiles.mulPanel(columns, start, m.left, panel)
		} else {
			mulFloatPanel(columns, start, a, panel)
		}
	}
}

// stretchWords is how much of a panel stays in the first-level cache while all the rows pass over it.
const stretchWords = 7 << 10

func mulFloatPanel(c, start, a, panel Matrix) {
	const stretch = stretchWords / PanelWidth
	for from := 0; from < panel.Rows; from += stretch {
		to := min(from+stretch, panel.Rows)
		product(active.full, c, start, asIs(a.Columns(from, to)), panel.Slice(from, to))
		start = c
	}
}

// mulPanel works through a panel one stretch at a time. Meanwhile the tiles fetch the next stretch, a share each.
func (t *byteTiles) mulPanel(c, start, a, panel Matrix) {
	blockWords := rightWords * t.width
	all, stretch := a.Cols/leftWords, stretchWords/blockWords
	for first := 0; first < all; first += stretch {
		blocks := min(stretch, all-first)
		right := panel.Data[first*blockWords:]
		ahead := right[blocks*blockWords:]
		for row := 0; row < c.Rows; row += tileRows {
			tile := t.byRows[min(tileRows, c.Rows-row)-1]
			tile(c.Data[row*c.Stride:], c.Stride, start.Data[row*start.Stride:], start.Stride,
				a.Data[row*a.Stride+first*leftWords:], a.Stride, right, ahead, blocks)
			if fetched := row / tileRows * aheadWords; fetched < blockWords {
				ahead = ahead[min(blocks*aheadWords, len(ahead)):]
			}
		}
		start = c
	}
}
