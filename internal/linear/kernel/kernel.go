// Package kernel holds the dense inner loops. Each has an AVX2 form, chosen at
// run time, and a portable twin that adds in the same order and so gives the same bits.
package kernel

// Lanes is the number of columns that the row kernels add at once. Tables and
// output slices must be padded so that whole groups of Lanes can be read and written.
const Lanes = 16

// Padded rounds n up to whole groups of Lanes.
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// wideLanes is the most columns that the AVX2 form of Int8Rows adds in one pass over the keys.
const wideLanes = 4 * Lanes

// lastRow is where the row of the largest key starts. The assembly checks no bounds, so its callers check that row.
func lastRow(shift uint) int { return int(^uint32(0) >> shift) }

// Int8Rows sets out[c] to scale times the sum of table[key>>shift + c] over at most 256 keys.
func Int8Rows(out []float32, table []int8, keys []uint32, shift uint, scale float32) {
	_ = table[lastRow(shift)+len(out)-1]
	if len(out)%Lanes != 0 {
		panic("kernel: out is not padded")
	}
	for c := 0; c < len(out); c += wideLanes {
		part := out[c:min(c+wideLanes, len(out))]
		if useAVX2 {
			int8RowsAVX2(part, &table[c], keys, shift, scale)
			continue
		}
		for i := 0; i < len(part); i += Lanes {
			int8RowsGo((*[Lanes]float32)(part[i:]), table[c+i:], keys, shift, scale)
		}
	}
}

func int8RowsGo(out *[Lanes]float32, table []int8, keys []uint32, shift uint, scale float32) {
	var sums [Lanes]int16
	for _, key := range keys {
		for c, w := range (*[Lanes]int8)(table[key>>shift:]) {
			sums[c] += int16(w)
		}
	}
	for c, sum := range sums {
		out[c] = float32(sum) * scale
	}
}

// Int8Quad is Int8Rows for four columns, which seldom touch a second cache line.
func Int8Quad(out *[4]float32, table []int8, keys []uint32, shift uint, scale float32) {
	_ = table[lastRow(shift)+3]
	if useAVX2 {
		int8QuadAVX2(out, &table[0], keys, shift, scale)
	} else {
		int8QuadGo(out, table, keys, shift, scale)
	}
}

func int8QuadGo(out *[4]float32, table []int8, keys []uint32, shift uint, scale float32) {
	var a, b, c, d int32
	for _, key := range keys {
		row := (*[4]int8)(table[key>>shift:])
		a, b, c, d = a+int32(row[0]), b+int32(row[1]), c+int32(row[2]), d+int32(row[3])
	}
	*out = [4]float32{float32(a) * scale, float32(b) * scale, float32(c) * scale, float32(d) * scale}
}

// FloatRows sets out[c] to the sum of table[key>>shift + c] over the keys.
func FloatRows(out, table []float32, keys []uint32, shift uint) {
	_ = table[lastRow(shift)+len(out)-1]
	for c := 0; c < len(out); c += Lanes {
		if useAVX2 {
			floatRowsAVX2((*[Lanes]float32)(out[c:]), &table[c], keys, shift)
		} else {
			floatRowsGo((*[Lanes]float32)(out[c:]), table[c:], keys, shift)
		}
	}
}

func floatRowsGo(out *[Lanes]float32, table []float32, keys []uint32, shift uint) {
	*out = [Lanes]float32{}
	for _, key := range keys {
		for c, w := range (*[Lanes]float32)(table[key>>shift:]) {
			out[c] += w
		}
	}
}

// Convolve sets out[c] to the sum of x[i]*taps[c-i+len(x)-1] over i: the
// product of x with a matrix whose cells depend only on c-i, as a jump model's do.
func Convolve(out, x, taps []float32) {
	if len(x) == 0 {
		clear(out)
		return
	}
	_ = taps[len(out)+len(x)-2]
	for c := 0; c < len(out); c += Lanes {
		if useAVX2 {
			convolveAVX2((*[Lanes]float32)(out[c:]), x, &taps[c+len(x)-1])
		} else {
			convolveGo((*[Lanes]float32)(out[c:]), x, taps[c:])
		}
	}
}

func convolveGo(out *[Lanes]float32, x, taps []float32) {
	*out = [Lanes]float32{}
	for i, v := range x {
		for c, tap := range (*[Lanes]float32)(taps[len(x)-1-i:]) {
			out[c] += float32(v * tap) // the conversion forbids a fused multiply-add
		}
	}
}
