package fragment

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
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
	repeated   map[string]int  // how often each text came, if more than once
	vocabulary map[string]bool // whether the word was ever attached
	table      [5][5]int       // sentences by length and number of fragments
}

// Add counts a sentence. The vocabulary is of lemmas, or forms where there are none.
func (st *Stats) Add(s *conll.Sentence) {
	if st.sentences == 0 {
		st.repeated, st.vocabulary = map[string]int{}, map[string]bool{}
	}
	st.sentences++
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
	times := st.seen.Add(s)
	if times > 1 {
		st.repeated[string(st.seen.text)] = times
	}
	for i := range s.Words {
		st.addWord(&s.Words[i])
	}
}

func (st *Stats) addWord(w *conll.Word) {
	word := w.Lemma
	if word == conll.None {
		word = w.Form
	}
	attached := w.Head != conll.Unknown
	wasAttached, known := st.vocabulary[word]
	if !known || attached && !wasAttached {
		st.vocabulary[strings.Clone(word)] = attached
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
	writeTotals(w, all, kept)
	kept.writeTable(w)
	w.Flush()
	kept.writeRepeats(&out)
	return out.Bytes()
}

func writeTotals(w io.Writer, all, kept *Stats) {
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
}

func (st *Stats) writeTable(w io.Writer) {
	fmt.Fprintln(w, "\nKept sentences by length and number of fragments\nwords\t1\t2\t3\t4-15\t>15")
	for i, name := range []string{"<4", "4-9", "10-19", "20-30", ">30"} {
		row := st.table[i]
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\n", name, row[0], row[1], row[2], row[3], row[4])
	}
}

func (st *Stats) writeRepeats(w io.Writer) {
	const shown = 10
	texts := slices.SortedFunc(maps.Keys(st.repeated), func(a, b string) int {
		return cmp.Or(st.repeated[b]-st.repeated[a], strings.Compare(a, b))
	})
	if len(texts) > 0 {
		fmt.Fprintln(w, "\nMost repeated of the kept sentences")
	}
	for _, text := range texts[:min(len(texts), shown)] {
		fmt.Fprintf(w, "%6d  %s", st.repeated[text], text)
	}
}
