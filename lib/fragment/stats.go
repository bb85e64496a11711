package fragment

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"treegraft/lib/conll"
)

// The upper ends of the rows and columns of the fragmentation table.
var (
	lengthBins   = []int{3, 9, 19, 30}
	fragmentBins = []int{1, 2, 3, 15}
)

// Stats describes a set of sentences.
type Stats struct {
	sentences, words, attached, fragments, complete int

	filter     Filter
	seen       Seen
	repeated   map[string]int
	vocabulary map[string]bool // whether the word was ever attached
	table      [5][5]int
}

// Add counts a sentence. The vocabulary is of lemmas, or forms where there are none.
func (st *Stats) Add(s *conll.Sentence) {
	if st.sentences++; st.sentences == 1 {
		st.repeated, st.vocabulary = map[string]int{}, map[string]bool{}
	}
	shape := st.filter.measure(s)
	st.words += shape.Words
	st.attached += shape.Attached
	st.fragments += shape.Fragments
	if shape.Attached == shape.Words {
		st.complete++
	}
	row, _ := slices.BinarySearch(lengthBins, shape.Words)
	col, _ := slices.BinarySearch(fragmentBins, shape.Fragments)
	st.table[row][col]++
	if n := st.seen.Add(s); n > 1 {
		st.repeated[string(st.seen.text)] = n
	}
	for i := range s.Words {
		w := &s.Words[i]
		word := w.Lemma
		if word == conll.None {
			word = w.Form
		}
		if attached, ok := st.vocabulary[word]; !ok || !attached && w.Head != conll.Unknown {
			st.vocabulary[strings.Clone(word)] = w.Head != conll.Unknown
		}
	}
}

func (st *Stats) attachedVocabulary() (n int) {
	for _, attached := range st.vocabulary {
		if attached {
			n++
		}
	}
	return n
}

// Report compares all the sentences read with those that were kept.
func Report(all, kept *Stats) []byte {
	var out bytes.Buffer
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	ratio := func(a, b int) float64 { return float64(a) / float64(max(b, 1)) }
	count := func(name string, a, k int) { fmt.Fprintf(w, "%s\t%d\t%d\t%.1f%%\n", name, a, k, 100*ratio(k, a)) }
	mean := func(name string, a, k float64) { fmt.Fprintf(w, "%s\t%.2f\t%.2f\n", name, a, k) }
	fmt.Fprintln(w, "\tread\tkept\tshare")
	count("sentences", all.sentences, kept.sentences)
	count("distinct sentences", len(all.seen.counts), len(kept.seen.counts))
	count("complete trees", all.complete, kept.complete)
	count("words", all.words, kept.words)
	count("words attached", all.attached, kept.attached)
	count("fragments", all.fragments, kept.fragments)
	count("vocabulary", len(all.vocabulary), len(kept.vocabulary))
	count("vocabulary attached", all.attachedVocabulary(), kept.attachedVocabulary())
	mean("percent attached", 100*ratio(all.attached, all.words), 100*ratio(kept.attached, kept.words))
	mean("words per sentence", ratio(all.words, all.sentences), ratio(kept.words, kept.sentences))
	mean("words per fragment", ratio(all.words, all.fragments), ratio(kept.words, kept.fragments))
	mean("fragments per sentence", ratio(all.fragments, all.sentences), ratio(kept.fragments, kept.sentences))
	fmt.Fprintln(w, "\nKept sentences by length and number of fragments\nwords\t1\t2\t3\t4-15\t>15")
	for i, name := range []string{"<4", "4-9", "10-19", "20-30", ">30"} {
		row := kept.table[i]
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\n", name, row[0], row[1], row[2], row[3], row[4])
	}
	w.Flush()
	texts := slices.SortedFunc(maps.Keys(kept.repeated), func(a, b string) int {
		return cmp.Or(kept.repeated[b]-kept.repeated[a], strings.Compare(a, b))
	})
	if len(texts) > 0 {
		out.WriteString("\nMost repeated of the kept sentences\n")
	}
	for _, text := range texts[:min(len(texts), 10)] {
		fmt.Fprintf(&out, "%6d  %s", kept.repeated[text], text)
	}
	return out.Bytes()
}
