package encoded

import (
	"encoding/binary"
	"errors"
	"math"
	"os"

	"treegraft/internal/nn/matrix"
)

// A record is a sentence's vectors: a row for each word, and then one for their mean. A row is a float32 and an int16
// for each dimension, which that multiplies. This halves the memory, and is finer than the encoder's own arithmetic.
// Every vector goes through a record, so results are the same with a cache and without.
type record struct {
	// data is nil for a record that is only on disk.
	data []byte
	// file and offset say where a cache has the data.
	file   *os.File
	offset int64
}

const scaleBytes, stepBytes = 4, 2

// RowBytes is the memory that one word's vector takes.
func RowBytes(width int) int { return scaleBytes + stepBytes*width }

func recordBytes(words, width int) int { return (words + 1) * RowBytes(width) }

var errNotFinite = errors.New("the encoder gives numbers that are not finite, so its weights are damaged; get it again")

// pack makes the data of a record from a sentence's vectors.
func pack(vectors matrix.Matrix) ([]byte, error) {
	data := make([]byte, 0, recordBytes(vectors.Rows, vectors.Cols))
	mean := make([]float32, vectors.Cols)
	for row := range vectors.Rows {
		for i, x := range vectors.Row(row) {
			mean[i] += x / float32(vectors.Rows)
		}
		data = appendRow(data, vectors.Row(row))
	}
	for _, x := range mean {
		const limit = 1e9
		if !(x > -limit && x < limit) {
			return nil, errNotFinite
		}
	}
	return appendRow(data, mean), nil
}

func appendRow(data []byte, vector []float32) []byte {
	largest := float32(1e-20) // so that a row of zeros has a scale too
	for _, x := range vector {
		if size := float32(math.Abs(float64(x))); size > largest {
			largest = size
		}
	}
	scale := largest / math.MaxInt16
	data = binary.LittleEndian.AppendUint32(data, math.Float32bits(scale))
	for _, x := range vector {
		data = binary.LittleEndian.AppendUint16(data, uint16(int16(math.RoundToEven(float64(x/scale)))))
	}
	return data
}

// A row is one vector of a record.
type row struct {
	scale float32
	steps []byte
}

// at is the value of one dimension.
func (r row) at(i int) float32 {
	return r.scale * float32(int16(binary.LittleEndian.Uint16(r.steps[i*stepBytes:])))
}

// row returns the ith row, which it reads from the disk if it must.
func (r *record) row(i, width int) (row, error) {
	size := RowBytes(width)
	var data []byte
	if r.data != nil {
		data = r.data[i*size:][:size]
	} else {
		data = make([]byte, size)
		if _, err := r.file.ReadAt(data, r.offset+int64(i*size)); err != nil {
			return row{}, cacheError(r.file.Name(), err)
		}
	}
	return row{scale: math.Float32frombits(binary.LittleEndian.Uint32(data)), steps: data[scaleBytes:]}, nil
}
