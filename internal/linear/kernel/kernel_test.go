package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func random[E int8 | float32 | uint32](n int, next func() E) []E {
	s := make([]E, n)
	for i := range s {
		s[i] = next()
	}
	return s
}

// Whichever form this machine runs must give the bits of the portable one, and be near a plain sum.
func TestKernelsAgainstTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	const shift = 24
	small := random(256+2*Lanes, func() int8 { return int8(rng.IntN(255) - 127) })
	floats := random(256+2*Lanes, func() float32 { return float32(rng.NormFloat64()) })
	for n := range 257 {
		keys, x := random(n, rng.Uint32), random(n, rng.Float32)
		var quad, quadTwin [4]float32
		var wide [Lanes]float32
		Int8Quad(&quad, small, keys, shift, 0.3)
		int8QuadGo(&quadTwin, small, keys, shift, 0.3)
		if Int8Rows(wide[:], small, keys, shift, 0.3); quad != quadTwin || quad != [4]float32(wide[:]) {
			t.Fatalf("Int8Quad of %d: %v, %v and %v", n, quad, quadTwin, wide)
		}
		for name, k := range map[string]struct {
			run  func(out []float32)
			twin func(out *[Lanes]float32, c int)
			term func(i, c int) float32
		}{
			"Int8Rows": {
				func(out []float32) { Int8Rows(out, small, keys, shift, 0.3) },
				func(out *[Lanes]float32, c int) { int8RowsGo(out, small[c:], keys, shift, 0.3) },
				func(i, c int) float32 { return 0.3 * float32(small[int(keys[i]>>shift)+c]) },
			},
			"FloatRows": {
				func(out []float32) { FloatRows(out, floats, keys, shift) },
				func(out *[Lanes]float32, c int) { floatRowsGo(out, floats[c:], keys, shift) },
				func(i, c int) float32 { return floats[int(keys[i]>>shift)+c] },
			},
			"Convolve": {
				func(out []float32) { Convolve(out, x, floats) },
				func(out *[Lanes]float32, c int) { convolveGo(out, x, floats[c:]) },
				func(i, c int) float32 { return x[i] * floats[c-i+n-1] },
			},
		} {
			got, twin := random(2*Lanes, rng.Float32), make([]float32, 2*Lanes)
			k.run(got)
			k.twin((*[Lanes]float32)(twin), 0)
			k.twin((*[Lanes]float32)(twin[Lanes:]), Lanes)
			if !slices.Equal(got, twin) {
				t.Fatalf("%s of %d: %v, but its twin gives %v", name, n, got, twin)
			}
			for c := range got {
				want := 0.0
				for i := range n {
					want += float64(k.term(i, c))
				}
				if math.Abs(float64(got[c])-want) > 1e-3 {
					t.Fatalf("%s of %d, column %d: %v, want %v", name, n, c, got[c], want)
				}
			}
		}
	}
}

// Every width takes its own way through the assembly, and must write nothing past its end.
func TestInt8RowsOfEveryWidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	const shift, widest, untouched = 24, 9 * Lanes, 0.25
	table := random(256+widest, func() int8 { return int8(rng.IntN(255) - 127) })
	keys := random(40, rng.Uint32)
	for width := Lanes; width <= widest; width += Lanes {
		got := slices.Repeat([]float32{untouched}, widest+Lanes)
		want := slices.Clone(got)
		clear(want[:width])
		for _, key := range keys {
			for c := range width {
				want[c] += 2 * float32(table[int(key>>shift)+c])
			}
		}
		Int8Rows(got[:width], table, keys, shift, 2)
		if !slices.Equal(got, want) {
			t.Errorf("%d columns: got %v, want %v", width, got, want)
		}
	}
}
