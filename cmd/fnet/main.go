// Fnet is the neural tagger and parser. It works from word forms alone, and learns from fragments.
package main

import (
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/neural"
)

type grammar struct {
	Train  train         `cmd:"" help:"Train a model on trees or fragments; any tag, head or label may be unknown."`
	Parse  parse         `cmd:"" help:"Tag and parse text or CoNLL."`
	Adapt  adapt         `cmd:"" help:"Adapt a teacher to one language, from its raw text."`
	Judge  judgeCommand  `cmd:"" help:"Say whether a teacher can read a language."`
	Pick   pick          `cmd:"" help:"Choose a varied set of sentences and parse them, for a speaker to correct."`
	Report reportCommand `cmd:"" help:"Describe a projection and its parser, as a web page."`
	Serve  serveCommand  `cmd:"" help:"Answer UDPipe's REST calls, and show a page on which to paste text."`
	Info   info          `cmd:"" help:"Say what any tool's model is, what it needs, and what it was trained on."`
	Kernel string        `group:"Common flags" env:"TREEGRAFT_KERNEL" placeholder:"NAME" help:"The instruction set to compute with: portable, avx2, avx2-vnni, avx512, avx512-bf16 or neon (default: the fastest)."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
fnet train -m en.model --dev dev.conllu train.conllu
ftok split --sentences --format conllu news.txt | fnet parse -m en.model
fnet pick -m de.model -n 50 --no-clobber -o round1.conllu de.txt
fnet train --from de.model -m better.model round1.conllu
fnet serve -m de.model --tokenizer de.ftok
fnet train --encoder FacebookAI/xlm-roberta-base -m teacher.model treebanks/*.conllu`
}

func (g *grammar) Validate() error {
	if g.Kernel == "" {
		return nil
	}
	return neural.UseKernel(g.Kernel)
}

func main() {
	const description = "A neural tagger and parser that learns from incomplete trees."
	os.Exit(cli.Main("fnet", description, new(grammar), os.Args[1:]))
}
