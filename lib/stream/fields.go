package stream

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// Fields appends to dst the words of line, split on ASCII space and tab only:
// other white space, such as U+00A0, is part of a word.
func Fields(dst []string, line string) []string {
	// Finding the gaps of 64 bytes at once spares a mispredicted branch for each word.
	start := 0
	for at := 0; at < len(line); at += 64 {
		for gaps := gapsIn(line[at:min(at+64, len(line))]); gaps != 0; gaps &= gaps - 1 {
			end := at + bits.TrailingZeros64(gaps)
			if end > start {
				dst = append(dst, line[start:end])
			}
			start = end + 1
		}
	}
	if start < len(line) {
		dst = append(dst, line[start:])
	}
	return dst
}

// gapsIn has bit i set if s[i] is a space or a tab. It takes eight bytes at a step.
func gapsIn(s string) (gaps uint64) {
	// Multiplying by this gathers the lowest bit of each byte in the top byte.
	const gather = 0x0102040810204080
	i := 0
	for ; i+8 <= len(s); i += 8 {
		eight := binary.LittleEndian.Uint64([]byte(s[i : i+8]))
		marks := markBytes(eight, ' ') | markBytes(eight, '\t')
		eightGaps := (marks >> 7) * gather >> 56
		gaps |= eightGaps << (i & 63) // the mask only tells the compiler that the shift is in range
	}
	for ; i < len(s); i++ {
		if s[i] == ' ' || s[i] == '\t' {
			gaps |= 1 << (i & 63)
		}
	}
	return gaps
}

// markBytes sets the top bit of each of the eight bytes that equals c, and no other bit.
func markBytes(eight uint64, c byte) uint64 {
	const eachByte, lowSeven = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	x := eight ^ uint64(c)*eachByte // zero where the byte is c
	// Adding 0x7f to a byte's low seven bits carries into the top bit unless they are all zero.
	nonZero := (x&lowSeven + lowSeven) | x
	return ^(nonZero | lowSeven)
}

// AppendWord appends a word to space-separated text, with "_" for each space in it.
func AppendWord(dst []byte, word string) []byte {
	dst = append(dst, word...)
	for i := len(dst) - len(word); i < len(dst); i++ {
		if dst[i] == ' ' {
			dst[i] = '_'
		}
	}
	return dst
}

// Blank reports whether line holds nothing but spaces and tabs.
func Blank(line []byte) bool {
	for _, c := range line {
		if c != ' ' && c != '\t' {
			return false
		}
	}
	return true
}

// Unequal is the error for parallel inputs of which one ended, at short, while the other has an nth record at long.
func Unequal(short, long Position, n int) error {
	return long.Fatalf("sentence %d has no counterpart: %s ends after %d; "+
		"parallel inputs must hold the same sentences in the same order", n, short.File, n-1)
}

// AppendNumber appends a number that is not negative, faster than strconv does the small ones.
func AppendNumber[N int | int32](dst []byte, n N) []byte {
	if n < 10 {
		return append(dst, byte('0'+n))
	}
	if n < 100 {
		return append(dst, byte('0'+n/10), byte('0'+n%10))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}
