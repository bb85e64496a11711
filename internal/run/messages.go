package run

import (
	"bytes"
	"io"
	"strings"
	"sync"
)

// An Alias is the user's name for a file of which the tools read a copy.
type Alias struct {
	Copy, Name string
	// SameLines is set if the copy's line numbers hold for the user's file too.
	SameLines bool
}

// rename puts the user's names into a tool's message, and takes out the line numbers that would mislead.
func rename(message string, aliases []Alias) string {
	for _, alias := range aliases {
		parts := strings.Split(message, alias.Copy)
		for i := 1; i < len(parts) && !alias.SameLines; i++ {
			parts[i] = withoutLineNumber(parts[i])
		}
		message = strings.Join(parts, alias.Name)
	}
	return message
}

// withoutLineNumber takes ":12" from the start of what follows a file's name.
func withoutLineNumber(rest string) string {
	afterColon, hasColon := strings.CutPrefix(rest, ":")
	afterNumber := strings.TrimLeft(afterColon, "0123456789")
	if hasColon && afterNumber != afterColon {
		return afterNumber
	}
	return rest
}

func isWarning(message string) bool { return strings.Contains(message, ": warning: ") }

// A messageLog gathers the lines that a step's tools write to standard error, and shows each as it comes.
type messageLog struct {
	show func(line string)

	mu      sync.Mutex
	lines   []string
	writers []*lineWriter
}

// writer returns one tool's standard error. Each has its own, so that their lines do not run into each other.
// Lines that are hushed are left out.
func (l *messageLog) writer(hushed func(line string) bool) io.Writer {
	w := &lineWriter{log: l, hushed: hushed}
	l.writers = append(l.writers, w)
	return w
}

func (l *messageLog) add(line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lines = append(l.lines, line)
	l.show(line)
}

// close returns all the lines, once the tools have ended.
func (l *messageLog) close() []string {
	for _, w := range l.writers {
		if len(w.unfinished) > 0 {
			l.add(string(w.unfinished))
		}
	}
	return l.lines
}

type lineWriter struct {
	log        *messageLog
	hushed     func(line string) bool
	unfinished []byte
}

func (w *lineWriter) Write(p []byte) (int, error) {
	w.unfinished = append(w.unfinished, p...)
	for {
		line, rest, whole := bytes.Cut(w.unfinished, []byte("\n"))
		if !whole {
			return len(p), nil
		}
		if !w.hushed(string(line)) {
			w.log.add(string(line))
		}
		w.unfinished = rest
	}
}
