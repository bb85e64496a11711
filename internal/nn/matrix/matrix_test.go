package matrix

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func eachKernel(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	defer func(k *kernels) { active = k }(active)
	for _, name := range Kernels() {
		if err := Use(name); err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func randomVector(rng *rand.Rand, n int, size float32) []float32 {
	v := Vector(n)
	for i := range v {
		v[i] = size * float32(rng.NormFloat64())
	}
	return v
}

func random(rng *rand.Rand, rows, cols int) Matrix {
	var m Matrix
	m.Resize(rows, cols)
	copy(m.Data, randomVector(rng, len(m.Data), 1))
	return m
}

func turned(m Matrix) Matrix {
	t := New(m.Cols, m.Rows)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			t.Row(j)[i] = x
		}
	}
	return t
}

// asPacked rounds as the active kernel's packing does.
func asPacked(x float32) float32 {
	if packing() == 1 {
		return x
	}
	return math.Float32frombits((math.Float32bits(x) + 1<<15) &^ 0xffff)
}

func exactly(x float32) float32 { return x }

func checkProduct(t *testing.T, got Matrix, start []float32, a, b Matrix, round func(float32) float32) {
	t.Helper()
	for i := range got.Rows {
		for j := range got.Cols {
			want := 0.0
			if start != nil {
				want = float64(start[j])
			}
			for k := range a.Cols {
				want += float64(round(a.Row(i)[k])) * float64(round(b.Row(k)[j]))
			}
			if !(math.Abs(want-float64(got.Row(i)[j])) < 2e-4) {
				t.Fatalf("%dx%dx%d: element (%d, %d) is %v, not %v", a.Rows, a.Cols, b.Cols, i, j, got.Row(i)[j], want)
			}
		}
	}
}

func TestProductsMatchTheDefinition(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for rows := 1; rows <= 14; rows++ {
			depth, cols := 1+rng.IntN(40), Lanes*(1+rng.IntN(6))
			a, b, wide := random(rng, rows, depth), random(rng, depth, cols), random(rng, rows+1, cols+Lanes)
			before := slices.Clone(wide.Data)
			c := wide.Slice(0, rows).Columns(0, cols)
			Mul(c, a, b)
			checkProduct(t, c, nil, a, b, exactly)
			MulTransposed(c, turned(a), b)
			checkProduct(t, c, nil, a, b, exactly)
			checkOutside(t, wide, before, rows, cols)
		}
	})
}

func checkOutside(t *testing.T, wide Matrix, before []float32, rows, cols int) {
	t.Helper()
	for i, x := range wide.Data {
		if outside := i/wide.Stride == rows || i%wide.Stride >= cols; outside && x != before[i] {
			t.Fatal("a product wrote outside its result")
		}
	}
}

func checksum(values []float32) (sum uint32) {
	for _, x := range values {
		sum = sum*31 + math.Float32bits(x)
	}
	return sum
}

func TestPackedProducts(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		checkPacked(t, rng, 2*PanelWidth, 3*PanelWidth, 1, 2, 3, 4, 5, 13)
		checkPacked(t, rng, 64, 96, 7, 261)
		checkPacked(t, rng, 80, 16, 7)
		checkPacked(t, rng, 16, 112, 7)
	})
}

func checkPacked(t *testing.T, rng *rand.Rand, in, out int, heights ...int) {
	var m Multiplier
	weights, bias := random(rng, in, out), randomVector(rng, out, 1)
	forward, backward := NewPacked(in, out), NewPacked(out, in)
	for p := range Panels(out) {
		forward.SetPanel(p, weights.Panel(p))
		m.SetPanelTransposed(backward, p, weights.Panel(p))
	}
	for _, rows := range heights {
		x, y := random(rng, rows, in), random(rng, rows, out)
		m.Mul(y, Repeated(bias), x, forward)
		checkProduct(t, y, bias, x, weights, asPacked)
		y = random(rng, rows, out)
		m.Mul(x, Matrix{}, y, backward)
		checkProduct(t, x, nil, y, turned(weights), asPacked)
		x = random(rng, rows, in)
		last := y.Panel(Panels(out) - 1)
		gradient := random(rng, in, last.Cols)
		m.SetLeftTransposed(x)
		m.MulPanel(gradient, last)
		checkProduct(t, gradient, nil, turned(x), last, asPacked)
	}
}

func TestTranspose(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for range 40 {
			m := random(rng, 1+rng.IntN(30), 1+rng.IntN(30))
			got := New(m.Cols, m.Rows)
			Transpose(got, m)
			if !slices.Equal(got.Data, turned(m).Data) {
				t.Fatalf("wrong for %d by %d", m.Rows, m.Cols)
			}
		}
	})
}

// vectorResults applies each operation to the same random vectors, and returns all that it may have changed.
func vectorResults() map[string][]float32 {
	const n = 3 * Lanes
	operations := map[string]func(v [6][]float32){
		"add":         func(v [6][]float32) { Add(v[0][:n], v[1], v[2]) },
		"multiply":    func(v [6][]float32) { Multiply(v[0][:n], v[1], v[2]) },
		"scale":       func(v [6][]float32) { Scale(v[0][:n], v[1], 0.3) },
		"addScaled":   func(v [6][]float32) { AddScaled(v[0][:n], v[1], -2) },
		"rectify":     func(v [6][]float32) { Rectify(v[0][:n], v[1]) },
		"rectifyBack": func(v [6][]float32) { RectifyBack(v[0][:n], v[1]) },
		"gelu":        func(v [6][]float32) { GELU(v[0][:n]) },
		"softmax":     func(v [6][]float32) { Softmax(v[0], n-5) },
		"cell":        func(v [6][]float32) { Cell(v[0][:n], v[1], v[2], v[3], v[4]) },
		"cellBack":    func(v [6][]float32) { CellBack(v[0][:n], v[1], v[2], v[3], v[4], v[5]) },
		"adam": func(v [6][]float32) {
			Multiply(v[2], v[2], v[2])
			AdamStep{Rate: 0.1, Keep: 0.9, Beta1: 0.8, Beta2: 0.7}.Apply(v[0][:n], v[1], v[2], v[3])
		},
	}
	results := map[string][]float32{}
	for name, operation := range operations {
		rng := rand.New(rand.NewPCG(3, 4))
		var v [6][]float32
		for i := range v {
			v[i] = randomVector(rng, Gates*n, 3)
		}
		operation(v)
		results[name] = slices.Concat(v[:]...)
	}
	return results
}

func TestVectorsMatchThePortableTwin(t *testing.T) {
	var want map[string][]float32
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		if want == nil {
			want = vectorResults()
		}
		for name, got := range vectorResults() {
			for i, x := range want[name] {
				if !(math.Abs(float64(got[i]-x)) <= 5e-4*max(1, math.Abs(float64(x)))) {
					t.Errorf("%s: element %d is %v, not %v", name, i, got[i], x)
					break
				}
			}
		}
	})
}

func TestSoftmaxOfWorkedScores(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		scores := Vector(2 * Lanes)
		copy(scores, []float32{100, 100 + float32(math.Log(3)), -500, 900})
		Softmax(scores, 3)
		for i, want := range []float64{0.25, 0.75, 0, 0} {
			if !(math.Abs(float64(scores[i])-want) < 1e-5) {
				t.Errorf("probability %d is %v, not %v", i, scores[i], want)
			}
		}
	})
}

func TestSumAndShiftTakeAnyLength(t *testing.T) {
	eachKernel(t, func(t *testing.T, _ *rand.Rand) {
		for n := range 2*Lanes + 2 {
			v := Vector(3 * Lanes)
			Shift(v[:n], 2)
			if inside, all := Sum(v[:n]), Sum(v); inside != float32(2*n) || all != inside {
				t.Errorf("%d twos sum to %v, and to %v with the zeros after them", n, inside, all)
			}
		}
	})
}

// The manual promises that the float32 kernels give the same bits on every processor.
func TestFloat32KernelsGiveTheSameBits(t *testing.T) {
	eachKernel(t, func(t *testing.T, rng *rand.Rand) {
		if Kernel() == portable.name {
			t.Skip("plain Go may round twice in a multiply-add")
		}
		a, b, c := random(rng, 7, 33), random(rng, 33, 80), New(7, 80)
		Mul(c, a, b)
		results := vectorResults()
		sum := checksum(slices.Concat(c.Data, results["cell"], results["cellBack"], results["adam"], results["softmax"]))
		const onAVX2 uint32 = 0xefd07fe7
		if sum != onAVX2 {
			t.Errorf("the checksum is %#x, not %#x", sum, onAVX2)
		}
	})
}

// BenchmarkProduct has the shapes that training spends its time on; scripts/bench gives OpenBLAS the same.
func BenchmarkProduct(b *testing.B) {
	defer func(k *kernels) { active = k }(active)
	for _, active = range available {
		for _, shape := range [][3]int{{256, 256, 768}, {256, 768, 256}, {12, 128, 384}, {256, 256, 512}} {
			rows, in, out := shape[0], shape[1], shape[2]
			b.Run(fmt.Sprintf("%s/%dx%dx%d", active.name, rows, in, out), func(b *testing.B) {
				rng := rand.New(rand.NewPCG(1, 2))
				x, y, weights := random(rng, rows, in), random(rng, rows, out), NewPacked(in, out)
				for p := range out / PanelWidth {
					weights.SetPanel(p, random(rng, in, PanelWidth))
				}
				var m Multiplier
				for b.Loop() {
					m.Mul(y, Matrix{}, x, weights)
				}
				b.ReportMetric(2*float64(rows*in*out)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOPS")
			})
		}
	}
}
