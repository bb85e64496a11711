package pieces

import (
	"encoding/binary"
	"errors"
	"strings"

	"github.com/clipperhouse/uax29/v2/graphemes"
)

// A charsmap is SentencePiece's normalizer: a table of replacements, usually NFKC and a few more.
//
// As stored, it is the size of a trie in bytes, the trie, and the replacements, each ended by a zero. The trie is a
// double array in the layout of the Darts-clone library: a node's children are at its base XOR their byte.
type charsmap struct {
	trie         []trieUnit
	replacements string
}

type trieUnit uint32

const (
	unitSize = 4
	// valueFlag marks a unit that holds a value, and so matches no byte.
	valueFlag = 1 << 31
)

func (u trieUnit) matches(b byte) bool { return u&(valueFlag|0xff) == trieUnit(b) }
func (u trieUnit) endsKey() bool       { return u&(1<<8) != 0 }
func (u trieUnit) value() int          { return int(u &^ valueFlag) }

// offset leads from a node to its base. Bit 9 says that it is stored in units of 256.
func (u trieUnit) offset() uint32 { return uint32(u >> 10 << (u & (1 << 9) >> 6)) }

func readCharsmap(data []byte) ([]normalizer, error) {
	if len(data) == 0 {
		return nil, nil
	}
	errCorrupt := errors.New("the normalizer's table is corrupt")
	if len(data) < unitSize {
		return nil, errCorrupt
	}
	size, data := binary.LittleEndian.Uint32(data), data[unitSize:]
	if size < unitSize || uint64(size) > uint64(len(data)) {
		return nil, errCorrupt
	}
	c := &charsmap{trie: make([]trieUnit, size/unitSize), replacements: string(data[size:])}
	for i := range c.trie {
		c.trie[i] = trieUnit(binary.LittleEndian.Uint32(data[i*unitSize:]))
	}
	return []normalizer{c.normalize}, nil
}

// normalize follows Hugging Face, where that differs from SentencePiece. A short grapheme cluster is replaced as
// a whole if any key starts it, even a key that is shorter. Other clusters are replaced character by character.
func (c *charsmap) normalize(text string) string {
	const shortCluster = 5 // bytes
	var out strings.Builder
	for clusters := graphemes.FromString(text); clusters.Next(); {
		cluster := clusters.Value()
		if len(cluster) <= shortCluster {
			if replacement, found := c.lookUp(cluster); found {
				out.WriteString(replacement)
				continue
			}
		}
		for _, r := range cluster {
			if replacement, found := c.lookUp(string(r)); found {
				out.WriteString(replacement)
			} else {
				out.WriteRune(r)
			}
		}
	}
	return out.String()
}

// lookUp returns the replacement for the shortest key that text starts with.
func (c *charsmap) lookUp(text string) (string, bool) {
	base := c.trie[0].offset()
	for _, b := range []byte(text) {
		node := base ^ uint32(b)
		if b == 0 || !c.unit(node).matches(b) {
			break
		}
		base = node ^ c.unit(node).offset()
		if c.unit(node).endsKey() {
			start := min(c.unit(base).value(), len(c.replacements))
			replacement, _, _ := strings.Cut(c.replacements[start:], "\x00")
			return replacement, true
		}
	}
	return "", false
}

// unit reads the trie. What a corrupt one points to beyond its end matches nothing.
func (c *charsmap) unit(at uint32) trieUnit {
	if uint64(at) >= uint64(len(c.trie)) {
		return valueFlag
	}
	return c.trie[at]
}
