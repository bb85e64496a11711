package main

import (
	"treegraft/lib/cli"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

type split struct {
	Files []string `arg:"" optional:"" help:"Text files (default: standard input)."`
	cli.Streaming
	Format string `enum:"text,conllu" default:"text" placeholder:"text|conllu" help:"What to write (default: text)."`
}

func (c *split) Run(env *cli.Env) error {
	in, err := env.Open(c.Files...)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	filter := cli.Filter[string]{}
	filter.Read = func(text *string) (int, error) {
		line, err := in.Line()
		*text = string(line)
		return len(line) / 5, err
	}
	filter.Worker = func() func([]byte, *string, int) ([]byte, error) {
		var splitter tokenizer.Splitter
		return func(dst []byte, text *string, n int) ([]byte, error) {
			if c.Format == "text" {
				return tokenizer.AppendText(dst, splitter.Split(*text)), nil
			}
			dst = append(stream.AppendNumber(append(dst, "# sent_id = "...), n), '\n')
			return tokenizer.AppendCoNLLU(dst, *text, splitter.Split(*text)), nil
		}
	}
	return filter.Run(env, c.Range, out)
}
