package tagger_test

import (
	"fmt"
	"log"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tagger"
)

// A tagger learns from partly tagged sentences and a speaker's word list.
func Example() {
	var s conll.Sentence
	s.SetForms([]string{"der", "Hund", "schläft"})
	s.Words[1].CPOS = "NOUN"
	s.Words[2].CPOS = "VERB"

	var corpus tagger.Corpus
	corpus.Add(&s)
	list := stream.NewReader("words.tsv", strings.NewReader("der\tDET\n"), stream.Encoding{})
	if _, err := corpus.ReadWords(list); err != nil {
		log.Fatal(err)
	}
	model, err := tagger.Train(&corpus, tagger.Options{Constrain: new(0.0)})
	if err != nil {
		log.Fatal(err)
	}

	s.SetForms([]string{"Der", "Mund", "schläft"})
	model.NewTagger().Tag(&s)
	for _, w := range s.Words {
		fmt.Println(w.Form, w.Tag())
	}
	// Output:
	// Der DET
	// Mund NOUN
	// schläft VERB
}
