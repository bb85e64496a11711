package tokenizer_test

import (
	"fmt"
	"log"
	"os"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/tokenizer"
)

// From raw text to trees, with the two models of a run's folder.
func Example_rawTextToTrees() {
	const tokenizerName, parserName = "../../test/testdata/v2/ftok.model", "../../test/testdata/v2/fnet.model"
	tokenizerFile, err := os.Open(tokenizerName)
	if err != nil {
		log.Fatal(err)
	}
	words, err := tokenizer.Load(tokenizerFile)
	if err != nil {
		log.Fatal(err)
	}
	parserFile, err := os.Open(parserName)
	if err != nil {
		log.Fatal(err)
	}
	network, err := neural.Load(parserFile)
	if err != nil {
		log.Fatal(err)
	}

	splitter, parser := words.NewSplitter(), network.NewParser()
	var s conll.Sentence
	for _, token := range splitter.SplitSentences("Der Hund schläft. Wir lesen.") {
		forms := token.Words // those of a multiword token
		if forms == nil {
			forms = []string{token.Form}
		}
		for _, form := range forms {
			s.Words = append(s.Words, conll.NewWord(form))
		}
		if !token.EndsSentence {
			continue
		}
		if err := parser.Parse(&s); err != nil {
			log.Fatal(err)
		}
		fmt.Println(s.Forms(nil), "has its root at word", slices.Index(s.Heads(nil), 0))
		s.Words = nil
	}
	// Output:
	// [Der Hund schläft .] has its root at word 3
	// [Wir lesen .] has its root at word 2
}
