package run

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"treegraft/lib/stream"
)

// A record says that a step has finished. It lies beside the step's first output.
// One that is missing or cannot be read only means that the step is done again, so its format may change freely.
type record struct {
	Key     string
	Outputs []string // their digests
	// Messages are what the tools printed. They are shown again, since a warning holds as long as the result does.
	Messages []string
	// Skipped is set if the tools may have passed over bad sentences, which a run must then be willing to do too.
	Skipped bool
}

const recordSuffix = ".done"

func recordName(step Step) string { return step.outputs()[0] + recordSuffix }

// key hashes all that the step's outputs depend on. It returns "" if some input, such as a pipe, cannot be known.
//
// Of a file's path only the last part counts, so a folder keeps its steps when it is moved.
// --jobs changes no output, and --on-error none of a step that met no error.
func (r *Runner) key(step Step) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %d\n", r.Release, r.Seed)
	for _, c := range step.Pipe {
		fmt.Fprintf(hash, "| %s %t\n", c.tool, c.aloud)
		for _, a := range c.args {
			if a.role == aid {
				continue
			}
			value, content := a.value, ""
			if a.role != plainText {
				value = filepath.Base(value)
			}
			if a.role == inputFile {
				if content = digest(a.value); content == "" {
					return ""
				}
			}
			fmt.Fprintf(hash, "%q %q %s\n", a.flag, value, content)
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func digestOutputs(step Step) (digests []string) {
	for _, name := range step.outputs() {
		digests = append(digests, digest(name))
	}
	return digests
}

// recall returns the step's record, if that has this key and the outputs are as they were left.
func (r *Runner) recall(step Step, key string) (done record, found bool) {
	text, err := os.ReadFile(recordName(step))
	if key == "" || err != nil || json.Unmarshal(text, &done) != nil {
		return record{}, false
	}
	if done.Key != key || done.Skipped && !r.SkipErrors {
		return record{}, false
	}
	return done, slices.Equal(done.Outputs, digestOutputs(step))
}

// remember records a step that has just finished.
func (r *Runner) remember(step Step, key string, messages []string) error {
	done := record{
		Key:      key,
		Outputs:  digestOutputs(step),
		Messages: messages,
		Skipped:  r.SkipErrors && slices.ContainsFunc(messages, isWarning), // a tool warns of what it skips
	}
	if missing := slices.Index(done.Outputs, ""); missing >= 0 {
		return stream.Position{File: step.outputs()[missing]}.Fatalf(
			"the tool ended without writing this; check that all the tools are of one release")
	}
	text, err := json.MarshalIndent(done, "", "\t")
	if err != nil {
		return err
	}
	return writeWhole(recordName(step), text)
}

// writeWhole replaces a file in one move.
func writeWhole(name string, content []byte) error {
	w, err := stream.Create(name, stream.ByName)
	if err != nil {
		return err
	}
	if _, err := w.Write(content); err != nil {
		w.Abort()
		return err
	}
	return w.Commit()
}
