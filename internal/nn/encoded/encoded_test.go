package encoded

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/nn/encoder"
	"treegraft/internal/nn/encoder/encodertest"
	"treegraft/internal/nn/matrix"
)

const width = encodertest.Width

var text = [][]string{strings.Fields("the dog sees a cat"), {"hello"}, strings.Fields("a cat sees the dog"), {"hel", "lo"}}

const textWords = 13

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sourceOf(t *testing.T, seed uint64, cacheDir string) *Source {
	e := must(encoder.Open(encodertest.Dir(t, encodertest.XLMRoberta, seed), encoder.Options{}))
	t.Cleanup(func() { _ = e.Close() })
	return must(NewSource(e, cacheDir))
}

// unchanged leaves vectors as the encoder gave them.
var unchanged = &Statistics{Mean: make([]float32, width), Scale: slices.Repeat([]float32{1}, width), Weight: 1e9}

func vectorsOf(table *Table, s *Statistics) (all []float32) {
	for i := range table.sentences {
		table.Standardize(i, s)
	}
	all = make([]float32, len(table.sentenceOf)*width)
	for place := range table.sentenceOf {
		table.Fill(all[place*width:][:width], int32(place))
	}
	return all
}

// readText returns the vectors of the text, and whether the encoder had to run.
func readText(t *testing.T, s *Source) (vectors []float32, ran bool) {
	var table Table
	r := s.NewReader()
	if err := r.Read(&table, text, unchanged); err != nil {
		t.Fatal(err)
	}
	return vectorsOf(&table, unchanged), r.encoder != nil
}

func TestRecordsKeepTheEncodersVectors(t *testing.T) {
	s := sourceOf(t, 1, "")
	var want matrix.Matrix
	if err := s.Encoder.NewReader().Read(text, &want); err != nil {
		t.Fatal(err)
	}
	got, _ := readText(t, s)
	for i, x := range got {
		if y := want.Row(i / width)[i%width]; math.Abs(float64(x-y)) > 1e-3 {
			t.Fatalf("word %d has %v for %v", i/width, x, y)
		}
	}
	remembering := s.Remembering()
	readText(t, remembering)
	if again, ran := readText(t, remembering); ran || !slices.Equal(again, got) {
		t.Error("the vectors were not remembered")
	}
}

func TestACacheSparesTheEncoderAndSurvivesDamage(t *testing.T) {
	want, _ := readText(t, sourceOf(t, 1, ""))
	for name, damage := range map[string]func(data []byte) []byte{
		"none":           nil,
		"a cut":          func(data []byte) []byte { return data[:len(data)-7] },
		"a wrong byte":   func(data []byte) []byte { data[100]++; return data },
		"a wrong header": func(data []byte) []byte { data[len(key{})]++; return data },
		"zeros":          func(data []byte) []byte { return make([]byte, len(data)) },
	} {
		dir := filepath.Join(t.TempDir(), "new")
		readText(t, sourceOf(t, 1, dir))
		if path := must(filepath.Glob(filepath.Join(dir, "*")))[0]; damage != nil {
			if err := os.WriteFile(path, damage(must(os.ReadFile(path))), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if got, ran := readText(t, sourceOf(t, 1, dir)); ran != (damage != nil) || !slices.Equal(got, want) {
			t.Errorf("with %s: the encoder ran: %v; the vectors are right: %v", name, ran, slices.Equal(got, want))
		}
		if _, ran := readText(t, sourceOf(t, 1, dir)); ran {
			t.Errorf("with %s: the cache was not mended", name)
		}
		if other, _ := readText(t, sourceOf(t, 2, dir)); slices.Equal(other, want) {
			t.Errorf("with %s: another encoder was given this one's vectors", name)
		}
	}
}

func TestVectorsPastTheBoundStayOnDisk(t *testing.T) {
	want, _ := readText(t, sourceOf(t, 1, ""))
	bound := recordBytes(len(text[0]), width)
	table := must(sourceOf(t, 1, t.TempDir()).ReadAll(text, bound, 2, func(float64) {}))
	held := 0
	for _, s := range table.sentences {
		held += len(s.data)
	}
	if held != bound || !slices.Equal(vectorsOf(table, unchanged), want) || table.Err() != nil {
		t.Errorf("%d bytes are held, with the error %v", held, table.Err())
	}
	if err := table.sentences[1].file.Truncate(0); err != nil {
		t.Fatal(err)
	}
	if vectorsOf(table, unchanged); table.Err() == nil {
		t.Error("a cache that was emptied in use went unnoticed")
	}
}

func TestStandardizingTakesOutTheMeanAndTheDeviation(t *testing.T) {
	table := must(sourceOf(t, 1, "").ReadAll(text, MaxHeldBytes, 1, func(float64) {}))
	var moments Moments
	for i := range text {
		table.Gather(&moments, i)
	}
	// average returns the mean and the mean square of one dimension over the first words.
	average := func(vectors []float32, words, dimension int) (mean, square float64) {
		for word := range words {
			x := float64(vectors[word*width+dimension])
			mean, square = mean+x/float64(words), square+x*x/float64(words)
		}
		return mean, square
	}
	byLanguage := vectorsOf(table, Pool([]*Moments{&moments}, 1e9))
	bySentence := vectorsOf(table, Pool([]*Moments{&moments}, 1e-9))
	adapted := vectorsOf(table, unchanged.AdaptedTo(&moments, 1e9))
	for i := range width {
		mean, square := average(byLanguage, textWords, i)
		sentenceMean, _ := average(bySentence, len(text[0]), i)
		adaptedMean, _ := average(adapted, textWords, i)
		if max(math.Abs(mean), math.Abs(square-1), math.Abs(sentenceMean), math.Abs(adaptedMean)) > 0.01 {
			t.Fatalf("dimension %d has the means %v, %v and %v, and the mean square %v", i, mean, sentenceMean, adaptedMean, square)
		}
	}
}
