package recipe

import (
	"strconv"
	"strings"
)

// facts are what convscheme check says of the inputs; docs/check.md lists them.
type facts map[string]string

func parseFacts(text []byte) facts {
	f := facts{}
	for line := range strings.Lines(string(text)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		f[name] = value
	}
	return f
}

func (f facts) holds(name string) bool { return f[name] == "yes" }

// count returns 0 for an input that was not given.
func (f facts) count(name string) int {
	n, _ := strconv.Atoi(f[name])
	return n
}
