// Package testkit makes sentences and trees for tests.
package testkit

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Root is the checkout's directory.
func Root() string { return root }

// A test starts in its package's directory, which is somewhere under go.mod.
var root = func() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// Data returns the path of a file in ../shared/data, and skips the test if that is absent.
func Data(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the benchmark data is absent: %v", err)
	}
	return path
}

// Stream reads text as a file called "in".
func Stream(text string) *stream.Reader {
	return stream.NewReader("in", strings.NewReader(text), stream.Encoding{})
}

// ReadAll returns every sentence of r, and the error that stopped it, if any.
func ReadAll(r *conll.Reader) (all []*conll.Sentence, err error) {
	for {
		s := new(conll.Sentence)
		if err := r.Read(s); err == io.EOF {
			return all, nil
		} else if err != nil {
			return all, err
		}
		all = append(all, s)
	}
}

// Sample returns the sentences of a file in examples/sample.
func Sample(t testing.TB, name string) []*conll.Sentence {
	t.Helper()
	return readFile(t, filepath.Join(Root(), "examples", "sample", name))
}

// Treebank returns the sentences of a file in ../shared/data, and skips the test if that is absent.
func Treebank(t testing.TB, name string) []*conll.Sentence {
	t.Helper()
	return readFile(t, Data(t, name))
}

func readFile(t testing.TB, path string) []*conll.Sentence {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	all, err := ReadAll(conll.NewReader(Stream(string(text))))
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// Sentence reads words written "form/TAG/head/label", where the last parts may be left out and the head ? is unknown.
func Sentence(text string) *conll.Sentence {
	s := new(conll.Sentence)
	for word := range strings.FieldsSeq(text) {
		parts := append(strings.Split(word, "/"), conll.None, conll.None, conll.None)
		w := conll.NewWord(parts[0])
		w.CPOS, w.POS = parts[1], parts[1]
		if head, err := strconv.Atoi(parts[2]); err == nil {
			w.Head, w.Label = head, parts[3]
		}
		s.Words = append(s.Words, w)
	}
	return s
}

// Arcs writes each word as "form<head's form", with 0 for the root and ? for an unknown head.
func Arcs(s *conll.Sentence) string {
	var words []string
	for _, w := range s.Words {
		head := map[int]string{0: "0", conll.Unknown: "?"}[w.Head]
		if w.Head > 0 {
			head = s.Words[w.Head-1].Form
		}
		words = append(words, fmt.Sprintf("%s<%s", w.Form, head))
	}
	return strings.Join(words, " ")
}

// Rand returns seeded random numbers.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// RandomTree returns the heads of a tree with one root.
func RandomTree(rng *rand.Rand, n int) []int {
	heads, order := make([]int, n+1), rng.Perm(n)
	heads[0] = conll.Unknown
	for i, w := range order[1:] {
		heads[w+1] = order[rng.IntN(i+1)] + 1
	}
	return heads
}

// Forget returns heads with each made unknown with the given probability.
func Forget(rng *rand.Rand, heads []int, share float64) []int {
	heads = slices.Clone(heads)
	for d := range heads {
		if rng.Float64() < share {
			heads[d] = conll.Unknown
		}
	}
	return heads
}

// Acyclic reports whether every word's heads lead to a root or to an unknown head.
func Acyclic(heads []int) bool {
	for d := range heads {
		for steps := 0; d > 0; d = heads[d] {
			if steps++; steps > len(heads) || d >= len(heads) {
				return false
			}
		}
	}
	return true
}

// IsTree reports whether heads is a whole tree with one root.
func IsTree(heads []int) bool {
	root := slices.Index(heads[1:], 0)
	return root >= 0 && !slices.Contains(heads[root+2:], 0) && !slices.Contains(heads[1:], conll.Unknown) && Acyclic(heads)
}

// Projective reports whether no two known arcs cross, root arcs included.
func Projective(heads []int) bool {
	for a, x := range heads {
		for b, y := range heads {
			if x >= 0 && y >= 0 && min(a, x) < min(b, y) && min(b, y) < max(a, x) && max(a, x) < max(b, y) {
				return false
			}
		}
	}
	return true
}

// Holds reports whether heads has every arc of known.
func Holds(heads, known []int) bool {
	for d, h := range known {
		if h != conll.Unknown && heads[d] != h {
			return false
		}
	}
	return true
}

// AllTrees lists every tree of n words with one root.
func AllTrees(n int) (trees [][]int) {
	heads := slices.Repeat([]int{conll.Unknown}, n+1)
	var choose func(d int)
	choose = func(d int) {
		if d > n {
			if IsTree(heads) {
				trees = append(trees, slices.Clone(heads))
			}
			return
		}
		for heads[d] = 0; heads[d] <= n; heads[d]++ {
			choose(d + 1)
		}
	}
	choose(1)
	return trees
}
