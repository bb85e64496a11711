package neural

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestVectorsWithoutAWordAreCounted(t *testing.T) {
	cut := strings.Repeat("я", 49) + "\xd1"
	cutTwice := strings.Repeat("語", 32) + "\xe8\xaa"
	var c Corpus
	file := "6 2\n\ufeff 1 0\na 1 0\n" + cut + " 1 1\n" + cutTwice + " 1 1\n  0 1\nB 0 1\n"
	if _, err := c.ReadVectors(kit.Stream(file), nil); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(c.vectors.words, []string{"a", "B"}) || c.NamelessVectors() != 4 {
		t.Errorf("kept %q, and left out %d", c.vectors.words, c.NamelessVectors())
	}
}

func TestASkippedLineIsStillOneOfThosePromised(t *testing.T) {
	const latin1 = "2 2\ncaf\xe9 1 0\nb 0 1\n"
	if _, err := new(Corpus).ReadVectors(kit.Stream(latin1), nil); err == nil || !strings.Contains(err.Error(), "--encoding") {
		t.Errorf("got %v", err)
	}
	if _, err := new(Corpus).ReadVectors(kit.Stream(latin1), func(error) bool { return true }); err != nil {
		t.Error(err)
	}
}

func TestBinaryVectorsAreNamed(t *testing.T) {
	word2vec, _ := binary.Append([]byte("1 3\n</s> "), binary.LittleEndian, []float32{0.1, -0.2, 0.3})
	fastText, _ := binary.Append(nil, binary.LittleEndian, []int32{793712314, 12, 300})
	for _, file := range []string{string(word2vec) + "\n", string(fastText), "\x93NUMPY\x01\x00v\x00{'descr'"} {
		_, err := new(Corpus).ReadVectors(kit.Stream(file), nil)
		if err == nil || !strings.Contains(err.Error(), "binary file of vectors") {
			t.Errorf("%q: got %v", file, err)
		}
	}
}
