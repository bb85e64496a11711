package run

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// A Console shows a run to the user.
type Console interface {
	// Logf prints a line of the run's own.
	Logf(format string, args ...any)
	// Progressf replaces the line that a terminal shows below the others.
	Progressf(format string, args ...any)
}

// A Runner does the steps of one run.
type Runner struct {
	Settings
	Tools Tools
	// Release names the build. What another has made is made again.
	Release string

	Console Console
	// Stdin goes to the first command of each step, in case the user has named it as an input.
	Stdin io.Reader
	// Relay prints a line that a tool has written to standard error.
	Relay func(line string)
	// Aliases put the user's names for files into those lines.
	Aliases []Alias

	start time.Time
	kept  int

	mu       sync.Mutex
	title    string // of the last step that was started
	children *pipe
	stopped  bool
}

// Do does the steps in order, except those that an earlier run has finished.
// If they are not the last, the rest are yet to be planned from what these find.
func (r *Runner) Do(steps []Step, last bool) error {
	if err := r.Tools.findAll(steps); err != nil {
		return err
	}
	if r.start.IsZero() {
		r.start = time.Now()
	}
	progress := watch(steps, last, r.Console)
	defer progress.stop()
	for i, step := range steps {
		key := r.key(step)
		if done, found := r.recall(step, key); found {
			r.kept++
			r.repeat(done.Messages)
			continue
		}
		r.announce(step.Title)
		progress.begin(i)
		messages, err := r.execute(step)
		if err == nil {
			err = r.remember(step, key, messages)
		}
		if err != nil {
			return fmt.Errorf("stopped while %s: %w", step.Title, err)
		}
		progress.finish(i)
	}
	return nil
}

// Kept is how many steps were not done again.
func (r *Runner) Kept() int { return r.kept }

// Say prints a line with the time that the run has taken.
func (r *Runner) Say(what string) {
	r.Console.Logf("%s (at %d s)", what, int(time.Since(r.start).Seconds()))
}

func (r *Runner) announce(title string) {
	r.mu.Lock()
	isNew := title != r.title
	r.title = title
	r.mu.Unlock()
	if isNew {
		r.Say(title)
	}
}

func (r *Runner) repeat(messages []string) {
	for _, line := range messages {
		r.Relay(rename(line, r.Aliases))
	}
}

// Stop ends the tools that are running, and lets no more start. It returns the title of the last step.
// Any goroutine may call it.
func (r *Runner) Stop() (title string) {
	r.mu.Lock()
	r.stopped = true
	children, title := r.children, r.title
	r.mu.Unlock()
	if children != nil {
		children.stop()
	}
	return title
}
