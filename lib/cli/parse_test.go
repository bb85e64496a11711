package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

// shout is a tool that writes its words in capitals, a batch at a time, and refuses the sentence "bad".
type shout struct {
	cli.Flags
	cli.Streaming
	File string `arg:""`

	givenSeed bool
}

func (*shout) Examples() string { return "shout FILE" }

func (c *shout) Run(env *cli.Env) error {
	c.givenSeed = env.Given("--seed")
	in, err := env.OpenSentences(conll.Text, c.File)
	if err != nil {
		return err
	}
	check := func(s *conll.Sentence) error {
		if s.Words[0].Form == "bad" {
			return s.Position.Errorf("a bad word")
		}
		return nil
	}
	capitalize := func(batch []*conll.Sentence) {
		for _, s := range batch {
			s.Words[0].Form = strings.ToUpper(s.Words[0].Form)
		}
	}
	return c.RewriteBatches(env, in, check, func() func([]*conll.Sentence) { return capitalize })
}

func TestBatchesKeepOrderAndLeaveOutBadSentences(t *testing.T) {
	in, out := filepath.Join(t.TempDir(), "in"), filepath.Join(t.TempDir(), "out")
	text := strings.Repeat("a\nb\nc\n", 100) + "bad\nd\n"
	if err := os.WriteFile(in, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	tool := new(shout)
	if status := cli.Main("shout", "", tool, []string{"-q", "-o", out, in}); status != 1 || tool.givenSeed {
		t.Errorf("status %d, --seed given: %v", status, tool.givenSeed)
	}
	tool = new(shout)
	args := []string{"-q", "-o", out, "--on-error", "skip", "--jobs", "3", "--seed", "1", in}
	if status := cli.Main("shout", "", tool, args); status != 0 || !tool.givenSeed {
		t.Errorf("status %d, --seed given: %v", status, tool.givenSeed)
	}
	var want []byte
	for _, form := range strings.Fields(strings.Repeat("A B C ", 100) + "bad D") {
		var s conll.Sentence
		s.SetForms([]string{form})
		want = s.Append(want)
	}
	if got, err := os.ReadFile(out); err != nil || string(got) != string(want) {
		t.Errorf("got %.200q, %v", got, err)
	}
}
