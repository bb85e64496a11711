package aligner_test

import (
	"fmt"
	"log"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/aligner"
	"treegraft/lib/conll"
)

func Example() {
	words := func(text string) *conll.Sentence {
		s := new(conll.Sentence)
		s.SetForms(strings.Fields(text))
		return s
	}
	adjectives := [][2]string{{"red", "roja"}, {"white", "blanca"}, {"old", "vieja"}, {"small", "pequeña"}}
	nouns := [][2]string{{"house", "casa"}, {"table", "mesa"}, {"door", "puerta"}, {"chair", "silla"}}
	var corpus aligner.Corpus
	for _, noun := range nouns {
		corpus.Add(words("a "+noun[0]), words("una "+noun[1]))
		for _, adjective := range adjectives {
			corpus.Add(words("a "+adjective[0]+" "+noun[0]), words("una "+noun[1]+" "+adjective[1]))
		}
	}
	model, err := aligner.Train(&corpus, 1, nil)
	if err != nil {
		log.Fatal(err)
	}

	var pair align.Pair
	model.NewAligner().Align(&pair, words("a white door"), words("una puerta blanca"))
	intersect := align.Symmetrizer{}
	fmt.Printf("%s\n", align.AppendLinks(nil, intersect.Append(nil, &pair)))
	// Output: 0-0 1-2 2-1
}
