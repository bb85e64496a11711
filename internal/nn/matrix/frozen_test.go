package matrix

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// freeze takes weights with a row for each output.
func freeze(weights Matrix, quantized bool) *Frozen {
	var m Multiplier
	f := NewFrozen(weights.Cols, weights.Rows, quantized)
	for first := 0; first < weights.Rows; first += PanelWidth {
		m.SetOutputs(f, first, weights.Slice(first, first+PanelWidth))
	}
	return f
}

// rounded returns what is left of m after quantizing.
func rounded(m Matrix) Matrix {
	r := New(m.Rows, m.Cols)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			scale := blockScale((*[BlockSize]float32)(m.Row(i)[j/BlockSize*BlockSize:]))
			r.Row(i)[j] = scale * float32(math.RoundToEven(float64(x*(1/scale))))
		}
	}
	return r
}

func needBytes(t *testing.T) {
	if active.bytes == nil {
		t.Skip("this processor has no products of bytes")
	}
}

func TestFrozenProductsMatchTheDefinition(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		// The last depth is two stretches and a part of one.
		for rows, in := range map[int]int{1: 64, 2: 128, 3: 64, 4: 64, 5: 64, 20: 192, 7: 2*stretchInputs + BlockSize} {
			const out = 2 * PanelWidth
			rng := rand.New(rand.NewPCG(uint64(rows), 1))
			x, weights, bias := random(rng, rows, in), random(rng, out, in), randomVector(rng, out, 1)
			Scale(weights.Data, weights.Data, 0.1)
			wide := random(rng, rows+1, out+Lanes)
			before := slices.Clone(wide.Data)
			y := wide.Slice(0, rows).Columns(0, out)
			var m Multiplier
			m.MulFrozen(y, bias, x, freeze(weights, false))
			checkProduct(t, y, bias, x, turned(weights), exactly)
			if active.bytes != nil {
				m.MulFrozen(y, bias, x, freeze(weights, true))
				checkProduct(t, y, bias, rounded(x), turned(rounded(weights)), exactly)
			}
			checkOutside(t, wide, before, rows, out)
		}
	})
}

// A row times itself is where the Cauchy–Schwarz bound is reached, and two large neighbours are where a pair saturates.
func TestIntegerSumsNeverOverflow(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		needBytes(t)
		x := New(PanelWidth, BlockSize)
		for i := range x.Rows {
			sign := float32(1 - i%2*2)
			for j := range min(i/2*2+1+i%2, BlockSize) {
				x.Row(i)[j] = sign * (1 + float32(i%3)*rng.Float32()/8)
			}
		}
		clear(x.Row(5))
		y, bias := New(x.Rows, PanelWidth), Vector(PanelWidth)
		new(Multiplier).MulFrozen(y, bias, x, freeze(x, true))
		checkProduct(t, y, bias, rounded(x), turned(rounded(x)), exactly)
	})
}

func TestAnOutlierCoarsensOnlyItsOwnBlock(t *testing.T) {
	x := random(rand.New(rand.NewPCG(1, 2)), 1, 4*BlockSize)
	x.Data[3] = 1000
	for j, got := range rounded(x).Row(0)[BlockSize:] {
		if want := x.Data[BlockSize+j]; math.Abs(float64(got-want)) > 0.025 {
			t.Fatalf("%v became %v", want, got)
		}
	}
}

func TestIntegerKernelsGiveTheSameBits(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		needBytes(t)
		if Kernel() == portable.name {
			t.Skip("plain Go may round twice in a multiply-add")
		}
		x, weights, y := random(rng, 7, 512), random(rng, 128, 512), New(7, 128)
		new(Multiplier).MulFrozen(y, randomVector(rng, 128, 1), x, freeze(weights, true))
		GELU(y.Data)
		norm := Norm{Width: 128, Gain: x.Row(0), Bias: x.Row(1), Epsilon: 1e-5}
		norm.Apply(y.Row(0), x.Row(2))
		const onAVX2 uint32 = 0x2e00dc67
		if sum := checksum(y.Data); sum != onAVX2 {
			t.Errorf("the checksum is %#x, not %#x", sum, onAVX2)
		}
	})
}

func TestGELUFollowsTheErrorFunction(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		inputs := Vector(100 * Lanes)
		for i := range inputs {
			inputs[i] = float32(i-len(inputs)/2) / 64
		}
		inputs[0], inputs[1] = -1e30, 1e30
		got := slices.Clone(inputs)
		GELU(got)
		for i, x := range inputs {
			want := float64(x) * math.Erfc(-float64(x)/math.Sqrt2) / 2
			if !(math.Abs(float64(got[i])-want) < 2e-6*max(1, want)) {
				t.Fatalf("GELU(%v) is %v, not %v", x, got[i], want)
			}
		}
	})
}

func TestNormIgnoresThePadding(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		const padded, width = 5 * Lanes, 70
		v, norm := Vector(padded), Norm{Width: width, Gain: Vector(padded), Bias: Vector(padded), Epsilon: 7}
		// The mean is 100 and the variance 9, so with Epsilon the deviation is 4.
		for i := range width {
			v[i], norm.Gain[i], norm.Bias[i] = 97+6*float32(i%2), 8, float32(i)
		}
		norm.Apply(v, Vector(padded))
		for i, got := range v {
			want := float32(i - 6 + 12*(i%2))
			if i >= width {
				want = 0
			}
			if got != want {
				t.Fatalf("value %d is %v, not %v", i, got, want)
			}
		}
	})
}

// BenchmarkFrozen has the widest products of a base-sized encoder.
func BenchmarkFrozen(b *testing.B) {
	defer func(k *kernels) { active = k }(active)
	for _, active = range available {
		for _, shape := range [][2]int{{768, 3072}, {3072, 768}} {
			in, out := shape[0], shape[1]
			b.Run(fmt.Sprintf("%s/%dx%dx%d", active.name, FrozenRows, in, out), func(b *testing.B) {
				rng := rand.New(rand.NewPCG(1, 2))
				x, y, bias := random(rng, FrozenRows, in), random(rng, FrozenRows, out), Vector(out)
				weights := freeze(random(rng, out, in), true)
				var m Multiplier
				for b.Loop() {
					m.MulFrozen(y, bias, x, weights)
				}
				b.ReportMetric(2*float64(FrozenRows*in*out)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GOPS")
			})
		}
	}
}
