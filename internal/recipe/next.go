package recipe

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"treegraft/internal/base/shell"
	"treegraft/internal/model"
	"treegraft/internal/syntax/valid"
)

// sayWhatIsNext ends a run. It says what the models are for, and prints the command that parses raw text.
func (in *Induction) sayWhatIsNext(stdout io.Writer) error {
	ftok, err := in.runner.Tools.Find("ftok")
	if err != nil {
		return err
	}
	fnet, err := in.runner.Tools.Find("fnet")
	if err != nil {
		return err
	}
	parser := in.folder.Path(parserName)
	if in.wasTaught() {
		in.console.Logf("%s is small and fast, and needs no encoder", parser)
		in.console.Logf("%s is more accurate, for those who can wait; it takes the other's place in any command",
			in.folder.Path(teacherName))
	}
	in.runner.Say("done; to parse raw text, run")
	word := func(path string) string { return shell.Path(filepath.ToSlash(path)) }
	parse := "parse"
	if speaksUD(parser) {
		parse += " --valid"
	}
	_, err = fmt.Fprintf(stdout, "%s split -m %s --sentences --format conllu TEXT | %s %s -m %s\n",
		word(ftok), word(in.folder.Path(tokenizerName)), word(fnet), parse, word(parser))
	return err
}

// speaksUD reports whether a parser's tags and labels are those of Universal Dependencies, as --valid needs.
func speaksUD(parser string) bool {
	file, err := os.Open(parser)
	if err != nil {
		return false
	}
	defer file.Close()
	summary, err := model.Summarize(file)
	if err != nil || summary.Description == nil {
		return false
	}
	_, err = valid.NewScheme(summary.Description.Tags, summary.Description.Labels)
	return err == nil
}
