package stream

import "strconv"

// Fields appends to dst the words of line, split on ASCII space and tab only:
// other white space, such as U+00A0, is part of a word.
func Fields(dst []string, line string) []string {
	start := 0
	for i := range len(line) {
		if c := line[i]; c == ' ' || c == '\t' {
			if i > start {
				dst = append(dst, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		dst = append(dst, line[start:])
	}
	return dst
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
	return long.Fatalf("sentence %d has no counterpart: %s ends after %d; parallel inputs must hold the same sentences in the same order", n, short.File, n-1)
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
