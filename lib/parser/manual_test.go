package parser_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualShowsTheExampleThatIsRun(t *testing.T) {
	unindented := func(name string) string {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\t", "")
	}
	block := regexp.MustCompile("(?s)```go\n(.*?)```").FindStringSubmatch(unindented("../../docs/library.md"))
	if block == nil || !strings.Contains(unindented("example_test.go"), block[1]) {
		t.Error("the code in docs/library.md is not that of example_test.go")
	}
}
