package cli

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"treegraft/lib/stream"
)

// outputs are what a run has opened for writing. The lock is shared with the goroutine that handles signals.
type outputs struct {
	mu      sync.Mutex
	writers []*stream.Writer
	files   []string // the absolute names of those that are regular files
	aborted bool

	closed atomic.Int32 // how many are pipes whose reader has gone
	opened atomic.Int32
}

// Create opens an output; "" and "-" mean standard output. The Env commits or discards it when the run ends.
func (e *Env) Create(name string, c stream.Compression) (*stream.Writer, error) {
	o := &e.outputs
	info, err := os.Stat(name)
	isFile := name != "" && name != "-" && (err != nil || info.Mode().IsRegular())

	// A signal must not miss a new file, so that is made under the lock.
	// A named pipe is not: opening it may block for ever, and it leaves nothing to clean up.
	var w *stream.Writer
	if !isFile {
		if w, err = stream.Create(name, c); err != nil {
			return nil, err
		}
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if isFile {
		if w, err = o.createFile(name, c); err != nil {
			return nil, err
		}
	}
	w.Tolerate(o.outlivesReader)
	o.writers = append(o.writers, w)
	o.opened.Add(1)
	return w, nil
}

func (o *outputs) createFile(name string, c stream.Compression) (*stream.Writer, error) {
	if o.aborted {
		return nil, errors.New("interrupted")
	}
	if path, err := filepath.Abs(name); err == nil && !strings.HasPrefix(name, "/dev/") {
		if slices.Contains(o.files, path) {
			return nil, Usagef("%s is named for two outputs, and one would replace the other; give each its own file", name)
		}
		o.files = append(o.files, path)
	}
	return stream.Create(name, c)
}

// outlivesReader reports whether the run should go on after an output's error. A closed pipe, as after "| head",
// ends the run only when no other output is left: a model or a file of rejects is still wanted whole.
func (o *outputs) outlivesReader(err error) bool {
	return brokenPipe(err) && o.closed.Add(1) < o.opened.Load()
}

// abort discards the files that are not yet in place.
func (e *Env) abort() {
	e.stopProgress()
	o := &e.outputs
	o.mu.Lock()
	defer o.mu.Unlock()
	o.aborted = true
	for _, w := range o.writers {
		w.Abort()
	}
}

// finish ends a run whose command returned err. It returns that, or the first error in committing the outputs.
func (e *Env) finish(err error) error {
	for _, w := range e.outputs.writers {
		if err == nil {
			err = w.Commit()
		} else {
			_ = w.Flush() // what came before the error still reaches the pipe
		}
	}
	if err != nil {
		e.abort()
		return err
	}
	e.summarize()
	return nil
}
