// Package digits reads the decimal digits of every script.
package digits

import "unicode"

// Value returns the value of r, for which unicode.IsDigit holds. Unicode keeps each set of digits in a row from
// zero to nine, and where sets touch, the first of them starts the run.
func Value(r rune) int {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return int(r-zero) % 10
}
