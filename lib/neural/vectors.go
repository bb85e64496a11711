package neural

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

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
	words  []string // as the file writes them, in the same order
	width  int
	// nameless counts the vectors that were left out because their words are cut or missing.
	nameless int
}

// ReadVectors reads word vectors in the text format of fastText and word2vec: perhaps a line with the
// number of words and the width, then a word and its numbers on each line. It holds only those that it
// keeps, which are up to 50,000 from the start and those of the corpus's words; so add the sentences first.
// It returns the share of the corpus's running words that have a vector.
//
// A vector whose word has not survived is left out: see NamelessVectors. Any other bad line is passed
// to skip, if that is set, and left out if skip returns true.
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
		} else if stream.Skippable(err) {
			err = r.addUnreadable(err, in.Position())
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

// NamelessVectors is the number of vectors that ReadVectors left out because their words had not survived:
// word2vec cuts a long word in the middle of a character, and a byte-order mark or a space can be a word by itself.
func (c *Corpus) NamelessVectors() int { return c.vectors.nameless }

type vectorReader struct {
	vectors
	wanted          map[atom]int
	lines, promised int
	fields          []string
	word            wordAtoms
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
	if numbers == 0 && line[0] == ' ' && isNumber(r.fields[0]) {
		r.nameless++
		return nil
	}
	if numbers < 1 || numbers > 1 && isNumber(r.fields[numbers-1]) {
		return at.Errorf("the line has %d numbers where the others have %d; mend or remove it", len(r.fields)-1, r.width)
	}
	word := strings.Join(r.fields[:numbers], " ")
	r.word.set(word)
	key := r.word.vector
	kept := len(r.order)
	common, all := vectorRoom(r.width)
	if r.byAtom[key] != nil || kept >= all || kept >= common && r.wanted[key] == 0 {
		return nil
	}
	vector, err := unitVector(r.fields[numbers:], at)
	if err == nil {
		r.byAtom[key] = vector
		r.order, r.words = append(r.order, key), append(r.words, strings.Clone(word))
	}
	return err
}

// binaryStarts open fastText's models, NumPy's arrays, and Python's pickles, which gensim saves.
var binaryStarts = []string{"\xba\x16\x4f\x2f", "\x93NUMPY", "\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"}

// addUnreadable takes a line that the stream has refused, and returns what is wrong with it, if anything.
func (r *vectorReader) addUnreadable(refusal error, at stream.Position) error {
	r.lines++
	var bad *stream.BytesError
	if !errors.As(refusal, &bad) {
		return refusal
	}
	line := string(bad.Line)
	fields := stream.Fields(nil, line)
	endsInNumber := len(fields) > 2 && isNumber(fields[len(fields)-1]) && isNumber(fields[len(fields)-2])
	// word2vec's binary format has the same first line as its text format.
	isWord2vec := r.promised > 0 && len(r.order) == 0 && !endsInNumber
	hasStart := func(start string) bool { return strings.HasPrefix(line, start) }
	switch {
	case isWord2vec, at.Line == 1 && slices.ContainsFunc(binaryStarts, hasStart):
		return at.Fatalf("this seems to be a binary file of vectors; give them as text, such as " +
			"fastText's .vec file or what word2vec writes with -binary 0")
	case endsInNumber && isCutWord(fields[0]):
		r.nameless++
		return nil
	}
	return refusal
}

// isCutWord reports whether a word is long, and good UTF-8 but for the first bytes of a character at its end.
// A short one is more likely to be in a code page.
func isCutWord(word string) bool {
	const shortestCut = 32 // bytes; word2vec cuts at about 100
	end := len(word) - 1
	for end > 0 && !utf8.RuneStart(word[end]) {
		end--
	}
	return len(word) >= shortestCut && utf8.ValidString(word[:end]) && !utf8.FullRuneInString(word[end:])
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
