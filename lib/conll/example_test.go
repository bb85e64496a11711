package conll_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// This reads a line of text, gives it part of a tree, and writes it as CoNLL. For files, use stream.Open.
func ExampleReader() {
	in := stream.NewReader("example", strings.NewReader("Bees hum\n"), stream.Encoding{})
	r := conll.NewReader(in)
	r.Format = conll.Detect

	var s conll.Sentence
	for {
		err := r.Read(&s)
		if err == io.EOF {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		// Heads and labels are indexed by word ID, so the first of each is not used.
		s.SetTree([]int{0, 2, conll.Unknown}, []string{"", "nsubj", ""})
		os.Stdout.Write(s.Append(nil))
	}
	// Output:
	// 1	Bees	_	_	_	_	2	nsubj	_	_
	// 2	hum	_	_	_	_	0	FRAG	_	_
}

// The reader finds the two columns that hold sentences, and passes over the header.
func ExampleBitextReader() {
	const table = "id\ten\tnl\tscore\n" +
		"17\tBees hum.\tBijen zoemen.\t0.93\n" +
		"18\tOwls do not.\tUilen niet.\t0.71\n"
	r := conll.NewBitextReader(stream.NewReader("example", strings.NewReader(table), stream.Encoding{}))
	for {
		source, target, err := r.ReadRaw()
		if err == io.EOF {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(source, "=", target)
	}
	// Output:
	// Bees hum. = Bijen zoemen.
	// Owls do not. = Uilen niet.
}
