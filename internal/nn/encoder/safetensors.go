package encoder

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"

	"treegraft/internal/nn/matrix"
)

// A safetensors file is the length of a header, the header in JSON, and then the tensors' bytes without a gap.
//
// Tensors are read from it where and when they are needed. The Go library for the format wants the whole file in memory,
// and mapping the file would come to the same: the pages of embeddings that a long text touches count as the
// program's, and there are 770 MB of them in XLM-RoBERTa. The layers are converted as they are read in any case.
const (
	lengthSize = 8
	// The format allows 100 MB. An encoder's header is some 25 kB.
	largestHeader = 16 << 20
)

// A tensor is an entry of the header.
type tensor struct {
	Type    string   `json:"dtype"`
	Shape   []int    `json:"shape"`
	Offsets [2]int64 `json:"data_offsets"`

	name  string
	file  *os.File
	start int64 // of the bytes of all the tensors
}

// readHeader lists the tensors of a file, and checks that they fill it exactly.
func readHeader(file *os.File) ([]tensor, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	opening := make([]byte, lengthSize)
	if _, err := file.ReadAt(opening, 0); err != nil {
		return nil, errors.New("too short to be a safetensors file")
	}
	length := binary.LittleEndian.Uint64(opening)
	switch {
	case bytes.HasPrefix([]byte(lfsPointer), opening):
		return nil, errLFSPointer
	case length > largestHeader:
		return nil, fmt.Errorf("corrupt, or not a safetensors file: its header claims %d bytes, and the limit is %d",
			length, largestHeader)
	}
	header := make([]byte, length)
	if _, err := file.ReadAt(header, lengthSize); err != nil {
		return nil, errors.New("corrupt or cut short: it ends within its header")
	}
	var entries map[string]json.RawMessage
	if err := json.Unmarshal(header, &entries); err != nil {
		return nil, fmt.Errorf("the header is corrupt: %w", err)
	}
	delete(entries, "__metadata__")
	start := lengthSize + int64(length)
	var list []tensor
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		t := tensor{name: name, file: file, start: start}
		if err := json.Unmarshal(entries[name], &t); err != nil {
			return nil, fmt.Errorf("the header is corrupt at %q: %w", name, err)
		}
		list = append(list, t)
	}
	return list, checkLayout(list, info.Size()-start)
}

func checkLayout(list []tensor, size int64) error {
	slices.SortStableFunc(list, func(a, b tensor) int { return slices.Compare(a.Offsets[:], b.Offsets[:]) })
	var end int64
	for _, t := range list {
		if t.Offsets[0] != end || t.Offsets[1] < end {
			return fmt.Errorf("the header is corrupt: %q does not start where the tensor before it ends", t.name)
		}
		end = t.Offsets[1]
	}
	switch {
	case size < end:
		return fmt.Errorf("cut short: it has %d of its tensors' %d bytes", size, end)
	case size > end:
		return fmt.Errorf("corrupt: %d bytes follow its last tensor", size-end)
	}
	return nil
}

// numberSizes has the types that can be read, and their sizes in bytes.
var numberSizes = map[string]int{"F32": 4, "F16": 2, "BF16": 2}

func (t tensor) size() int64 { return t.Offsets[1] - t.Offsets[0] }

func (t tensor) bytes() *io.SectionReader {
	return io.NewSectionReader(t.file, t.start+t.Offsets[0], t.size())
}

// check makes sure that a tensor can be read, and has the given shape.
func (t tensor) check(shape []int) error {
	size := int64(numberSizes[t.Type])
	if size == 0 {
		return t.errorf("has the type %q; only F32, F16 and BF16 are supported", t.Type)
	}
	if !slices.Equal(t.Shape, shape) {
		return t.errorf("has the shape %v, but config.json implies %v", t.Shape, shape)
	}
	for _, side := range shape {
		size *= int64(side)
	}
	if size != t.size() {
		return t.errorf("has %d bytes, but its shape takes %d; the header is corrupt", t.size(), size)
	}
	return nil
}

func (t tensor) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %s %w", t.file.Name(), t.name, fmt.Errorf(format, args...))
}

// readRows fills the start of each row of dst with a row of the tensor, from first on. A vector is one row.
// Raw is scratch space.
func (t tensor) readRows(dst matrix.Matrix, first int, raw *[]byte) error {
	const rowsAtOnce = 64 // so few stay in the cache until they are converted
	cols := t.Shape[len(t.Shape)-1]
	rowSize := cols * numberSizes[t.Type]
	for from := 0; from < dst.Rows; from += rowsAtOnce {
		rows := min(rowsAtOnce, dst.Rows-from)
		*raw = slices.Grow((*raw)[:0], rows*rowSize)[:rows*rowSize]
		if _, err := t.file.ReadAt(*raw, t.start+t.Offsets[0]+int64(first+from)*int64(rowSize)); err != nil {
			return t.errorf("cannot be read: %w", cmp.Or(errors.Unwrap(err), err))
		}
		for i := range rows {
			if finite := decode(dst.Row(from + i)[:cols], (*raw)[i*rowSize:], t.Type); !finite {
				return t.errorf("holds a value that is not a finite number; the file is corrupt")
			}
		}
	}
	return nil
}

// decode converts numbers of one of the types in numberSizes, and says whether all were finite.
func decode(dst []float32, raw []byte, kind string) (finite bool) {
	// Adding one to an exponent that is all ones, and to no other, carries into the place of the sign.
	const exponent, exponentOne, sign = 0x7f800000, 0x00800000, 0x80000000
	var carries uint32
	set := func(i int, bits uint32) {
		dst[i] = math.Float32frombits(bits)
		carries |= bits&exponent + exponentOne
	}
	switch kind {
	case "F32":
		for i := range dst {
			set(i, binary.LittleEndian.Uint32(raw[4*i:4*i+4]))
		}
	case "BF16":
		for i := range dst {
			set(i, uint32(binary.LittleEndian.Uint16(raw[2*i:2*i+2]))<<16)
		}
	case "F16":
		for i := range dst {
			set(i, widenHalf(binary.LittleEndian.Uint16(raw[2*i:2*i+2])))
		}
	}
	return carries&sign == 0
}

// widenHalf gives the float32 bits of an IEEE 754 half: a sign, 5 bits of exponent and 10 of fraction.
func widenHalf(half uint16) uint32 {
	const (
		leastNormal, infinity = 0x0400, 0x7c00
		widerFraction         = 23 - 10
		largerBias            = (127 - 15) << 23
	)
	sign, size := uint32(half>>15)<<31, uint32(half&0x7fff)
	switch {
	case size < leastNormal:
		return sign | math.Float32bits(float32(size)*0x1p-24)
	case size >= infinity:
		return sign | (size<<widerFraction + 2*largerBias)
	}
	return sign | (size<<widerFraction + largerBias)
}
