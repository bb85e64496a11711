package model

import (
	"encoding/binary"
	"math"
)

// An Encoder builds a payload. The Decoder's methods of the same names read it back.
type Encoder struct {
	buf         []byte
	version     int
	description []byte // as JSON
}

// Version is the format being written.
func (e *Encoder) Version() int { return e.version }

// Int writes a number that is not negative.
func (e *Encoder) Int(n int) { e.buf = binary.AppendUvarint(e.buf, uint64(n)) }

// Bool writes a flag.
func (e *Encoder) Bool(flag bool) {
	if flag {
		e.Int(1)
	} else {
		e.Int(0)
	}
}

// Uint32 writes four bytes.
func (e *Encoder) Uint32(n uint32) { e.buf = binary.LittleEndian.AppendUint32(e.buf, n) }

// Float writes a finite number.
func (e *Encoder) Float(x float32) { e.Uint32(math.Float32bits(x)) }

// Bytes writes a length and the bytes.
func (e *Encoder) Bytes(b []byte) {
	e.Int(len(b))
	e.buf = append(e.buf, b...)
}

// Strings writes a list.
func (e *Encoder) Strings(list []string) {
	e.Int(len(list))
	for _, s := range list {
		e.Bytes([]byte(s))
	}
}

// A Decoder reads a payload. After a failure it returns zero values,
// so callers check only what they would otherwise trip on.
type Decoder struct {
	buf     []byte
	version int
	failed  bool
	trained []Training
	// room is the memory left for what the caller builds from the payload. A long list of
	// nothing compresses to a few bytes, so the size of the file is no bound on that.
	room int
}

// What a list is reckoned to take in memory once it is loaded.
const (
	bytesPerString = 96 // its header, a copy, and an entry in a map
	listGrowth     = 4  // for other items, times their size in the payload
)

// Version is the format being read, from 1 to the package's Version.
func (d *Decoder) Version() int { return d.version }

// Require marks the model as corrupt unless ok, and reports whether all is well so far.
func (d *Decoder) Require(ok bool) bool {
	if !ok {
		d.failed, d.buf = true, nil
	}
	return !d.failed
}

// Int reads a number from 0 to limit.
func (d *Decoder) Int(limit int) int {
	n, size := binary.Uvarint(d.buf)
	if !d.Require(size > 0 && n <= uint64(limit)) {
		return 0
	}
	d.buf = d.buf[size:]
	return int(n)
}

// Bool reads a flag.
func (d *Decoder) Bool() bool { return d.Int(1) == 1 }

// Count reads the length of a list whose items take at least size bytes each.
func (d *Decoder) Count(size int) int { return d.count(size, listGrowth*size) }

// count is Count for items that will take cost bytes of memory each.
func (d *Decoder) count(size, cost int) int {
	n := d.Int(len(d.buf) / size)
	d.room -= n * cost
	if !d.Require(d.room >= 0) {
		return 0
	}
	return n
}

func (d *Decoder) take(n int) []byte {
	if !d.Require(n <= len(d.buf)) {
		return nil
	}
	b := d.buf[:n:n]
	d.buf = d.buf[n:]
	return b
}

// Uint32 reads four bytes.
func (d *Decoder) Uint32() uint32 {
	if b := d.take(4); b != nil {
		return binary.LittleEndian.Uint32(b)
	}
	return 0
}

// Float reads a number of ordinary size.
func (d *Decoder) Float() float32 {
	const limit = 1e12 // which also keeps out NaN and the infinities
	x := math.Float32frombits(d.Uint32())
	if !d.Require(x > -limit && x < limit) {
		return 0
	}
	return x
}

// Bytes reads a length and the bytes, which it does not copy.
func (d *Decoder) Bytes() []byte { return d.take(d.Int(len(d.buf))) }

// Strings reads a list.
func (d *Decoder) Strings() (list []string) {
	for n := d.count(1, bytesPerString); n > 0 && !d.failed; n-- {
		list = append(list, string(d.Bytes()))
	}
	return list
}
