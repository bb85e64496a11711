package feature

import "treegraft/internal/base/spelling"

const (
	// Strings are hashed by FNV-1a.
	fnvStart = 2166136261
	fnvPrime = 16777619
	// Multiplying by these odd numbers carries every bit into the high ones.
	// The first is 2³² over the golden ratio, and the second is from MurmurHash3's last step.
	goldenRatio = 0x9e3779b1
	murmurMixer = 0x85ebca6b
)

// Number is the atom for a count, a set of bits or any other small value.
func Number[N int | uint32](n N) uint32 {
	h := (uint32(n) + 1) * goldenRatio
	h = (h ^ h>>15) * murmurMixer
	return h ^ h>>13
}

// Hash is the atom for a string.
func Hash(s string) uint32 {
	h := uint32(fnvStart)
	for i := range len(s) {
		h = (h ^ uint32(s[i])) * fnvPrime
	}
	return Number(h)
}

// HashRunes is the atom for a word or part of one, as FoldDigits gives it.
func HashRunes(runes []rune) uint32 {
	h := uint32(fnvStart)
	for _, r := range runes {
		h = (h ^ uint32(r)) * fnvPrime
	}
	return Number(h)
}

// FoldDigits appends the letters of a word that is in the one spelling, in lower case and with every ASCII digit as 0.
func FoldDigits(dst []rune, normal string, rules spelling.Rules) []rune {
	dst = rules.AppendLower(dst, normal)
	for i, r := range dst {
		if '0' < r && r <= '9' {
			dst[i] = '0'
		}
	}
	return dst
}

// Prefix is the atom for the first n letters.
func Prefix(runes []rune, n int) uint32 { return HashRunes(runes[:min(n, len(runes))]) }

// Suffix is the atom for the last n letters.
func Suffix(runes []rune, n int) uint32 { return HashRunes(runes[max(len(runes)-n, 0):]) }

// Bit is an atom's place in a set of atoms. Its top five bits choose among 32 places, so a few atoms share one.
func Bit(atom uint32) uint32 { return 1 << (atom >> 27) }

// distanceBins has the bin of each length below 20. Longer ones share the next bin.
var distanceBins = [...]uint8{0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8}

// Distance bins a length of either sign as 0 to 5, then 6-7, 8-11, 12-19 and the rest: 0 to 9.
func Distance(n int) int {
	n = max(n, -n)
	if n >= len(distanceBins) {
		return 9
	}
	return int(distanceBins[n])
}
