package check_test

import (
	"path/filepath"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/check"
	"treegraft/lib/cli"
)

// checker is a user's program that checks its inputs with this package.
type checker struct {
	cli.Flags

	inputs check.Inputs
	facts  []byte
}

func (*checker) Examples() string { return "checker" }

func (c *checker) Run(env *cli.Env) (err error) {
	c.facts, err = check.Run(env, c.inputs)
	return err
}

func TestGoldTreesAreCheckedIfGiven(t *testing.T) {
	sample := func(name string) string { return filepath.Join(kit.Root(), "examples", "sample", name) }
	for gold, wantGold := range map[string]bool{"": false, sample("de-test.conll"): true} {
		tool := &checker{inputs: check.Inputs{Source: sample("en.conll"), Target: sample("de.conll"), Gold: gold}}
		if status := cli.Main("checker", "", tool, []string{"-q"}); status != 0 {
			t.Fatalf("with gold %q, the status is %d", gold, status)
		}
		facts := string(tool.facts)
		if !strings.Contains(facts, "source-trees yes\n") || strings.Contains(facts, "gold-trees ") != wantGold {
			t.Errorf("with gold %q, the facts are\n%s", gold, facts)
		}
	}
}
