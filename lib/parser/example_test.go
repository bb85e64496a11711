package parser_test

import (
	"fmt"
	"io"
	"log"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/graph"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

// Train fmst's parser on a file of trees, and parse a tagged sentence.
func Example() {
	const name = "../../examples/sample/en.conll"
	in, err := stream.Open(stream.Encoding{}, name) // plain or compressed
	if err != nil {
		log.Fatal(err)
	}
	var corpus parser.Corpus
	var s conll.Sentence
	for reader := conll.NewReader(in); ; {
		err := reader.Read(&s)
		if err == io.EOF {
			break
		}
		if err != nil {
			log.Fatal(err) // it names the file and line
		}
		corpus.Add(&s)
	}
	model, err := parser.Train(&corpus, graph.Options{}, parser.Options{Marking: tree.Head})
	if err != nil {
		log.Fatal(err)
	}

	sentence := conll.Sentence{Words: []conll.Word{conll.NewWord("Bakers"), conll.NewWord("sing")}}
	sentence.Words[0].CPOS, sentence.Words[1].CPOS = "NOUN", "VERB"
	if err := model.NewParser().Parse(&sentence); err != nil {
		log.Fatal(err)
	}
	for _, w := range sentence.Words {
		fmt.Println(w.Form, w.Head, w.Label)
	}
	// Output:
	// Bakers 2 nsubj
	// sing 0 root
}

// With KeepArcs a parser fills in only the heads that a sentence lacks.
func ExampleParser_Parse_keepArcs() {
	read := func(text string) *conll.Sentence {
		var s conll.Sentence
		in := stream.NewReader("example", strings.NewReader(text), stream.Encoding{})
		if err := conll.NewReader(in).Read(&s); err != nil {
			log.Fatal(err)
		}
		return &s
	}
	var corpus parser.Corpus
	corpus.Add(read("1 old _ ADJ _ _ 2 amod\n2 cats _ NOUN _ _ 3 nsubj\n3 nap _ VERB _ _ 0 root\n"))
	model, err := parser.Train(&corpus, graph.Options{}, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}

	fragment := read("1 alone _ ADJ _ _ 3 advcl\n2 cats _ NOUN _ _ 0 FRAG\n3 nap _ VERB _ _ 0 root\n")
	p := model.NewParser()
	p.KeepArcs = true
	if err := p.Parse(fragment); err != nil {
		log.Fatal(err)
	}
	for _, w := range fragment.Words {
		fmt.Println(w.Form, w.Head, w.Label)
	}
	// Output:
	// alone 3 advcl
	// cats 3 nsubj
	// nap 0 root
}
