package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// An Incident is an error that UD's validator has found.
type Incident struct {
	Line     int
	Sentence string // its sent_id, or "None"
	Test     string // the rule's name, such as "too-many-subjects"
	Message  string
}

var incidentLine = regexp.MustCompile(`(?m)^\[Line (\d+) Sent (.*?)\]: \[L\d \S+ (\S+)\] (.*)$`)

// Validate runs UD's own validator on CoNLL-U, with the rules for all languages up to a level, and returns
// every error. It skips the test where the validator is absent. A call takes about half a second, so give it much at once.
func Validate(t testing.TB, conllu string, level int) (incidents []Incident) {
	t.Helper()
	cmd := udTool(t, "udvalidate", "--lang", "ud", "--level", strconv.Itoa(level), "--max-err", "0", "--no-warnings",
		tempFile(t, conllu))
	out, err := cmd.CombinedOutput()
	for _, match := range incidentLine.FindAllStringSubmatch(string(out), -1) {
		line, _ := strconv.Atoi(match[1])
		incidents = append(incidents, Incident{Line: line, Sentence: match[2], Test: match[3], Message: match[4]})
	}
	passed := err == nil && len(incidents) == 0 && strings.Contains(string(out), "*** PASSED ***")
	failed := len(incidents) > 0 && strings.Contains(string(out), "*** FAILED ***")
	if !passed && !failed {
		t.Fatalf("the validator gave no verdict: %v\n%s", err, out[max(0, len(out)-2000):])
	}
	return incidents
}

// UDScores returns the table that UD's eval.py -v prints for two texts in CoNLL-U.
// It skips the test where that program is absent.
func UDScores(t testing.TB, gold, system string) string {
	t.Helper()
	out, err := udTool(t, "udeval", "-v", tempFile(t, gold), tempFile(t, system)).CombinedOutput()
	if err != nil {
		t.Fatalf("eval.py failed: %v\n%s", err, out)
	}
	return string(out)
}

func udTool(t testing.TB, name string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not on PATH; pip install udtools provides it", name)
	}
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Env = append(os.Environ(), "PYTHONUTF8=1", "NO_COLOR=1")
	return cmd
}

func tempFile(t testing.TB, text string) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "in.conllu")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}
