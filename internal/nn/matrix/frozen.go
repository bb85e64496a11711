package matrix

import "math"

// Frozen is the weights of a layer that is not trained, as the right side of many products.
// They are either float32s or quantized blocks (bytes.go).
//
// Its depth is cut into stretches, and each stretch into panels as wide as a tile. They lie in memory in the order in
// which a product reads them, so that it can fetch ahead.
type Frozen struct {
	in, out   int
	bytes     *byteKernels // nil for float32
	stretches []stretch
}

// A stretch is the weights of the inputs from one index up to another.
type stretch struct {
	from, to int
	panels   []Matrix
}

// stretchInputs is so few that a panel stays in the first-level cache, and that much of the left operand in the second.
const stretchInputs = 6 * BlockSize

// NewFrozen returns the weights from in values to out. In must be a multiple of BlockSize, and out of PanelWidth.
// With quantized they are 8-bit integers, unless the processor has nothing to multiply those with.
func NewFrozen(in, out int, quantized bool) *Frozen {
	if in%BlockSize != 0 || out%PanelWidth != 0 {
		panic("matrix: the sides of a frozen matrix are not whole blocks and panels")
	}
	f := &Frozen{in: in, out: out}
	blockWords, width := BlockSize, PanelWidth
	if quantized && active.bytes != nil {
		f.bytes = active.bytes
		blockWords, width = rightWords, f.bytes.tiles.width
	}
	rest := New(in/BlockSize*blockWords*out/width, width)
	for from := 0; from < in; from += stretchInputs {
		s := stretch{from: from, to: min(from+stretchInputs, in)}
		depth := (s.to - s.from) / BlockSize * blockWords
		for range out / width {
			s.panels = append(s.panels, rest.Slice(0, depth))
			rest = rest.Slice(depth, rest.Rows)
		}
		f.stretches = append(f.stretches, s)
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
	for _, s := range f.stretches {
		part := weights.Columns(s.from, s.to)
		if f.bytes != nil {
			part = f.bytes.quantizeRight(&m.right, part)
		}
		width := s.panels[0].Cols
		for row := 0; row < PanelWidth; row += width {
			Transpose(s.panels[(first+row)/width], part.Slice(row, row+width))
		}
	}
}

func (k *byteKernels) quantizeLeft(room *Matrix, src Matrix) Matrix {
	room.Resize(src.Rows, src.Cols/BlockSize*leftWords)
	for i := range src.Rows {
		k.quantize(room.Row(i), src.Row(i), k.leftFlip)
	}
	return *room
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
	if a.Rows != c.Rows || a.Cols != b.in || c.Cols != b.out || len(bias) != b.out {
		panic("matrix: the shapes of a product do not fit")
	}
	if c.Rows == 0 {
		return
	}
	_ = c.Row(c.Rows - 1) // the kernels do not check bounds
	start := Repeated(bias)
	for _, s := range b.stretches {
		left, mulPanel := a.Columns(s.from, s.to), mulFloatPanel
		if b.bytes != nil {
			left, mulPanel = b.bytes.quantizeLeft(&m.left, left), b.bytes.tiles.mulPanel
		}
		for i, panel := range s.panels {
			from, to := i*panel.Cols, (i+1)*panel.Cols
			mulPanel(c.Columns(from, to), start.Columns(from, to), left, panel)
		}
		start = c
	}
}

func mulFloatPanel(c, start, a, panel Matrix) { product(active.full, c, start, asIs(a), panel) }

// mulPanel passes all the rows over one panel. Meanwhile the first tiles fetch the next panel, a share each.
func (t *byteTiles) mulPanel(c, start, a, panel Matrix) {
	blocks, size := a.Cols/leftWords, panel.Rows*panel.Cols
	next := panel.Data[size:]
	for row := 0; row < c.Rows; row += tileRows {
		fetched := min(row/tileRows*blocks*aheadWords, size, len(next))
		tile := t.byRows[min(tileRows, c.Rows-row)-1]
		tile(c.Data[row*c.Stride:], c.Stride, start.Data[row*start.Stride:], start.Stride,
			a.Data[row*a.Stride:], a.Stride, panel.Data, next[fetched:], blocks)
	}
}
