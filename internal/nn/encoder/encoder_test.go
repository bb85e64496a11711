package encoder

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"treegraft/internal/nn/encoder/encodertest"
	"treegraft/internal/nn/matrix"
)

var writeTo = flag.String("write", "", "keep the made-up encoders in this folder, for testdata/record.py")

// No test may reach the network or the user's caches. Those of downloads bring their own server.
func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "encoder")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(home)
	for _, variable := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData", "HF_HOME", "HF_HUB_CACHE"} {
		os.Setenv(variable, home)
	}
	os.Setenv("HF_HUB_OFFLINE", "1")
	os.Unsetenv(precisionVariable)
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, name string, o Options) *Encoder {
	t.Helper()
	e, err := Open(name, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { e.Close() })
	return e
}

func read(t *testing.T, r *Reader, sentences ...[]string) [][]float32 {
	t.Helper()
	var out matrix.Matrix
	if err := r.Read(sentences, &out); err != nil {
		t.Fatal(err)
	}
	rows := make([][]float32, out.Rows)
	for i := range rows {
		rows[i] = out.Row(i)
	}
	return rows
}

func fieldsOfLines(path string) (lines [][]string) {
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		lines = append(lines, strings.Fields(line))
	}
	return lines
}

// distance is the largest difference between two lists of vectors.
func distance(a, b [][]float32) float64 {
	x, y := slices.Concat(a...), slices.Concat(b...)
	if len(a) != len(b) || len(x) != len(y) {
		return math.Inf(1)
	}
	var largest float64
	for i := range x {
		largest = max(largest, math.Abs(float64(x[i]-y[i])))
	}
	return largest
}

// recorded gives the mean of some layers' vectors, as transformers computed them.
func recorded(architecture encodertest.Architecture, layers, pooled int) [][]float32 {
	lines := fieldsOfLines(filepath.Join("testdata", string(architecture)+".txt"))
	vectors := make([][]float32, len(lines)/encodertest.Layers)
	for word := range vectors {
		vectors[word] = make([]float32, encodertest.Width)
		for layer := layers - pooled; layer < layers; layer++ {
			for i, number := range lines[layer*len(vectors)+word] {
				vectors[word][i] += float32(must(strconv.ParseFloat(number, 32))) / float32(pooled)
			}
		}
	}
	return vectors
}

func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer matrix.Use(matrix.Kernel())
	for _, kernel := range matrix.Kernels() {
		if err := matrix.Use(kernel); err != nil {
			t.Fatal(err)
		}
		t.Run(kernel, test)
	}
}

func TestVectorsAreThoseOfTransformers(t *testing.T) {
	sentences := fieldsOfLines("testdata/sentences.txt")
	for _, architecture := range []encodertest.Architecture{encodertest.BERT, encodertest.XLMRoberta} {
		dir := encodertest.Dir(t, architecture, 1)
		if *writeTo != "" {
			if err := os.CopyFS(filepath.Join(*writeTo, string(architecture)), os.DirFS(dir)); err != nil {
				t.Fatal(err)
			}
			continue
		}
		eachKernel(t, func(t *testing.T) {
			for _, c := range []struct {
				options        Options
				layers, pooled int
				tolerance      float64
			}{
				{Options{Precision: Float32}, 2, 2, 3e-5},
				{Options{Precision: Float32, Layers: 3}, 3, 3, 3e-5},
				{Options{Precision: Float32, Layers: 3, Pooled: 1}, 3, 1, 3e-5},
				{Options{Precision: Fast, Layers: 3}, 3, 3, 0.05},
			} {
				got := read(t, open(t, dir, c.options).NewReader(), sentences...)
				if d := distance(got, recorded(architecture, c.layers, c.pooled)); !(d < c.tolerance) {
					t.Errorf("%s with %+v is off by %v", architecture, c.options, d)
				}
			}
		})
	}
}

func TestTheEnvironmentChoosesFloat32(t *testing.T) {
	dir, sentence := encodertest.Dir(t, encodertest.BERT, 1), []string{"a", "tree"}
	want := read(t, open(t, dir, Options{Precision: Float32}).NewReader(), sentence)
	t.Setenv(precisionVariable, "float32")
	if distance(read(t, open(t, dir, Options{}).NewReader(), sentence), want) != 0 {
		t.Error("the variable is ignored")
	}
	t.Setenv(precisionVariable, "float16")
	wantError(t, dir, Options{}, "int8 or float32")
}

func TestVectorsAreTheSameExactlyWhenTheArithmeticIs(t *testing.T) {
	dir, sentence := encodertest.Dir(t, encodertest.BERT, 1), randomSentence(rand.New(rand.NewPCG(1, 2)), 20)
	seen := map[string][][]float32{}
	eachKernel(t, func(t *testing.T) {
		for _, precision := range []Precision{Fast, Float32} {
			e := open(t, dir, Options{Precision: precision})
			got := read(t, e.NewReader(), sentence)
			for arithmetic, vectors := range seen {
				if d := distance(got, vectors); (d == 0) != (arithmetic == e.Arithmetic()) {
					t.Errorf("%s differs from %s by %v", e.Arithmetic(), arithmetic, d)
				}
			}
			seen[e.Arithmetic()] = got
		}
	})
}

func randomSentence(rng *rand.Rand, words int) []string {
	sentence := make([]string, words)
	for i := range sentence {
		sentence[i] = strconv.FormatUint(rng.Uint64()>>(40+rng.IntN(24)), 36)
	}
	return sentence
}

func TestASentenceDoesNotDependOnItsBatch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sentences := [][]string{{}, {strings.Repeat("xy", 200)}}
	for range 12 {
		sentences = append(sentences, randomSentence(rng, rng.IntN(30)))
	}
	dir := encodertest.Dir(t, encodertest.XLMRoberta, 1)
	for _, precision := range []Precision{Fast, Float32} {
		e := open(t, dir, Options{Precision: precision, Jobs: 1})
		var alone [][]float32
		for _, sentence := range sentences {
			alone = append(alone, read(t, e.NewReader(), sentence)...)
		}
		used := open(t, dir, Options{Precision: precision, Jobs: 3}).NewReader()
		read(t, used, randomSentence(rng, 50))
		if d := distance(read(t, used, sentences...), alone); d != 0 {
			t.Errorf("together, the sentences differ by %v", d)
		}
	}
}

func TestWindowsKeepEachPieceOnceAndInContext(t *testing.T) {
	for _, size := range []int{1, 7, 8, 44} {
		for n := range 5 * size {
			next := 0
			for _, w := range windows(n, size) {
				before, after := w.kept.from-w.read.from, w.read.to-w.kept.to
				isFull := w.read.to-w.read.from == min(n, size) && w.read.from >= 0 && w.read.to <= n
				inContext := before >= min(size/8, w.kept.from) && after >= min(size/8, n-w.kept.to)
				if w.kept.from != next || !isFull || !inContext {
					t.Fatalf("%d pieces by %d: %v", n, size, windows(n, size))
				}
				next = w.kept.to
			}
			if next != n {
				t.Fatalf("%d pieces by %d: only %d are kept", n, size, next)
			}
		}
	}
}

func TestAWindowDoesNotGrowPast512Positions(t *testing.T) {
	for positions, want := range map[int]int{128: 126, 512: 510, 8192: 510} {
		if got := (config{Type: typeBERT, Positions: positions}).window(); got != want {
			t.Errorf("%d positions give a window of %d pieces, want %d", positions, got, want)
		}
	}
}

func TestALongSentenceIsReadAsItsWindows(t *testing.T) {
	e := open(t, encodertest.Dir(t, encodertest.BERT, 1), Options{})
	var sentence []string
	for i := range 100 {
		sentence = append(sentence, fmt.Sprintf("%c", 'A'+i*i%26)) // one piece each
	}
	r := e.NewReader()
	// A window has 46 pieces, of which 5 at an inner edge are only context.
	want := slices.Concat(read(t, r, sentence[:46])[:41], read(t, r, sentence[36:82])[5:41], read(t, r, sentence[54:])[23:])
	if d := distance(read(t, r, sentence), want); d != 0 {
		t.Errorf("the sentence differs from its windows by %v", d)
	}
}

func TestAWordWithNoPiecesIsReadAsUnknown(t *testing.T) {
	e := open(t, encodertest.Dir(t, encodertest.BERT, 1), Options{})
	const invisible, unknown = "\u200b", "ж"
	if got := []int{e.Pieces(invisible), e.Pieces(unknown), e.Pieces("trees")}; !slices.Equal(got, []int{0, 1, 3}) {
		t.Errorf("the words have %v pieces", got)
	}
	r := e.NewReader()
	if distance(read(t, r, []string{"a", invisible, ""}), read(t, r, []string{"a", unknown, unknown})) != 0 {
		t.Error("the vectors differ")
	}
}
