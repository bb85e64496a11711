package neural

import (
	"io"
	"math"
	"strconv"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/lib/stream"
)

const (
	maxVectors     = 100_000
	maxVectorWidth = 1024
	// maxVectorNumbers bounds the memory that wide vectors take. It is maxVectors of the usual width, 300.
	maxVectorNumbers = 30_000_000
)

// vectorRoom returns how many vectors of a width are kept in all. Half as many are kept from the
// start of a file, which lists the commonest words first, and after those only the words of the corpus.
func vectorRoom(width int) (common, all int) {
	all = min(maxVectors, maxVectorNumbers/width)
	return all / 2, all
}

// vectors are ready-made vectors for words, each scaled to the same length.
type vectors struct {
	byAtom map[atom][]float32
	order  []atom
	width  int
}

// ReadVectors reads word vectors in the text format of fastText and word2vec: perhaps a line with the
// number of words and the width, then a word and its numbers on each line. It holds only those that it
// keeps, which are up to 50,000 from the start and those of the corpus's words; so add the sentences first.
// It returns the share of the corpus's running words that have a vector.
//
// A bad line is passed to skip, if that is set, and left out if skip returns true.
func (c *Corpus) ReadVectors(in *stream.Reader, skip func(error) bool) (coverage float64, err error) {
	var word wordAtoms
	wanted := map[atom]int{}
	for _, e := range c.entries {
		word.set(e.spelling)
		wanted[word.vector] += e.count
	}
	r := vectorReader{vectors: vectors{byAtom: map[atom][]float32{}}, wanted: wanted}
	for {
		line, err := in.Line()
		if err == io.EOF {
			break
		}
		if err == nil {
			err = r.add(string(line), in.Position())
		}
		if err != nil && (skip == nil || !skip(err)) {
			return 0, err
		}
	}
	switch {
	case len(r.order) == 0:
		return 0, in.Position().Fatalf("there are no vectors; give a .vec file from fastText or word2vec")
	case r.lines < r.promised:
		return 0, in.Position().Fatalf("the file ends after %d of its %d vectors; get it again, or remove its first line",
			r.lines, r.promised)
	}
	c.vectors = r.vectors
	covered := 0
	for _, a := range r.order {
		covered += wanted[a]
	}
	return float64(covered) / float64(max(1, c.words+c.textWords)), nil
}

type vectorReader struct {
	vectors
	wanted          map[atom]int
	lines, promised int
	fields          []string
}

// header takes in the first line, if it is the number of words and the width.
func (r *vectorReader) header() bool {
	if len(r.fields) != 2 {
		return false
	}
	words, err1 := strconv.Atoi(r.fields[0])
	width, err2 := strconv.Atoi(r.fields[1])
	if err1 != nil || err2 != nil {
		return false
	}
	r.promised, r.width = words, width
	return true
}

func (r *vectorReader) add(line string, at stream.Position) error {
	r.fields = stream.Fields(r.fields[:0], line)
	if len(r.fields) == 0 {
		return nil
	}
	isFirst := r.lines == 0 && r.width == 0
	isHeader := isFirst && r.header()
	if isFirst && !isHeader {
		r.width = len(r.fields) - 1
	}
	if r.width < 2 || r.width > maxVectorWidth {
		return at.Fatalf("a vector must have from 2 to %d numbers, not %d; give a .vec file from fastText or word2vec",
			maxVectorWidth, r.width)
	}
	if isHeader {
		return nil
	}
	r.lines++
	// The numbers are counted from the right, since a word may hold a space.
	numbers := len(r.fields) - r.width
	if numbers < 1 || numbers > 1 && isNumber(r.fields[numbers-1]) {
		return at.Errorf("the line has %d numbers where the others have %d; mend or remove it", len(r.fields)-1, r.width)
	}
	var room [64]rune
	key := newAtom(vectorAtom, lowered(room[:0], spelling.Normal(strings.Join(r.fields[:numbers], " "))))
	kept := len(r.order)
	common, all := vectorRoom(r.width)
	if r.byAtom[key] != nil || kept >= all || kept >= common && r.wanted[key] == 0 {
		return nil
	}
	vector, err := unitVector(r.fields[numbers:], at)
	if err == nil {
		r.byAtom[key], r.order = vector, append(r.order, key)
	}
	return err
}

func isNumber(field string) bool {
	_, err := strconv.ParseFloat(field, 32)
	return err == nil
}

// unitVector reads numbers, and scales them to a length that does not depend on the tool that made them.
func unitVector(fields []string, at stream.Position) ([]float32, error) {
	const length = 8
	vector := make([]float32, len(fields))
	squares := 0.0
	for i, field := range fields {
		x, err := strconv.ParseFloat(field, 32)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, at.Errorf("%.20q is not a number; give vectors as text, such as fastText's .vec file", field)
		}
		vector[i] = float32(x)
		squares += float64(x * x)
	}
	if squares > 0 {
		for i, x := range vector {
			vector[i] = float32(float64(x) * length / math.Sqrt(squares))
		}
	}
	return vector, nil
}
