// Ftok splits raw text into sentences and words, by rule or as a treebank does.
package main

import (
	"os"

	"treegraft/lib/cli"
)

type grammar struct {
	Split  split  `cmd:"" help:"Tokenize text, by rule or with a model."`
	Train  train  `cmd:"" help:"Learn from a treebank, from raw text, or from both."`
	Detect detect `cmd:"" help:"Print what the input is: raw, tokenized, conll or empty."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
ftok split de.txt >de.tok
ftok train -m de.ftok --text de.txt treebank.conllu
ftok train -m quc.ftok --text quc.txt --letters "'"
ftok split -m de.ftok --sentences --format conllu news.txt | fnet parse -m de.model`
}

func main() {
	const description = "Splits raw text into sentences and words, by rule or as a treebank does."
	os.Exit(cli.Main("ftok", description, new(grammar), os.Args[1:]))
}
