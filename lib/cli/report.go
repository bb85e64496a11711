package cli

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"treegraft/lib/stream"
)

// maxWarnings is how many warnings are printed; the summary counts them all.
const maxWarnings = 20

// A report owns standard error: the progress line, warnings and the summary.
type report struct {
	name      string
	quiet     bool
	noSummary bool
	start     time.Time

	read    atomic.Int64
	written int // -1 where nothing is written sentence by sentence

	mu       sync.Mutex
	dropped  map[string]int
	counts   map[string]int
	notes    []string
	warnings int
	input    *stream.Reader
	live     bool   // the progress line is being shown
	status   string // from Progressf, and not yet shown
}

func newReport(name string, quiet bool) *report {
	r := &report{
		name:    name,
		quiet:   quiet,
		start:   time.Now(),
		written: -1,
		dropped: map[string]int{},
		counts:  map[string]int{},
		live:    !quiet && term.IsTerminal(int(os.Stderr.Fd())),
	}
	if r.live {
		go r.showProgress()
	}
	return r
}

// watch takes the ETA from the first input opened.
func (r *report) watch(in *stream.Reader) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.input == nil {
		r.input = in
	}
}

// clearLine takes a terminal's cursor to the start of its line, and erases that.
const clearLine = "\r\x1b[K"

// showProgress redraws the progress line twice a second, if there is news.
func (r *report) showProgress() {
	var shown int64
	for range time.Tick(500 * time.Millisecond) {
		r.mu.Lock()
		read := r.read.Load()
		if r.status == "" && read != shown && r.input != nil {
			r.status = r.readingStatus(read)
		}
		if r.live && r.status != "" {
			fmt.Fprint(os.Stderr, clearLine, r.name, ": ", r.status)
		}
		r.status, shown = "", read
		r.mu.Unlock()
	}
}

// readingStatus gives the rate and, for an input of known size, the time left.
func (r *report) readingStatus(read int64) string {
	elapsed := time.Since(r.start)
	status := fmt.Sprintf("%d sentences, %.0f/s", read, float64(read)/elapsed.Seconds())
	if done := r.input.Done(); done > 0 && done < 1 {
		left := time.Duration(float64(elapsed) * (1 - done) / done)
		status += fmt.Sprintf(", %.0f%%, ETA %v", 100*done, left.Round(time.Second))
	}
	return status
}

func (r *report) stopProgress() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.live {
		r.live = false
		fmt.Fprint(os.Stderr, clearLine)
	}
}

func (r *report) println(line string) {
	r.printAsItIs(r.name + ": " + line)
}

func (r *report) printAsItIs(line string) {
	if r.live {
		fmt.Fprint(os.Stderr, clearLine)
	}
	fmt.Fprintln(os.Stderr, line)
}

// Logf prints a line of progress, unless the tool is quiet.
func (r *report) Logf(format string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.quiet {
		r.println(fmt.Sprintf(format, args...))
	}
}

// Relay prints a line that another tool has written to standard error, as it is.
func (r *report) Relay(line string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.printAsItIs(line)
}

// Warn prints a warning, even if the tool is quiet.
func (r *report) Warn(warning error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings++
	if r.warnings <= maxWarnings {
		r.println("warning: " + warning.Error())
	} else if r.warnings == maxWarnings+1 {
		r.println("further warnings are only counted")
	}
}

// Progressf replaces the progress line, for work such as training that reads no sentences.
// The line is shown only on a terminal, and is cheap enough to set for every batch. Any goroutine may call it.
func (r *report) Progressf(format string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.live {
		r.status = fmt.Sprintf(format, args...)
	}
}

// NoEffect warns that a flag was given where it does nothing. The reason completes the sentence, as in
// NoEffect("--dummies", "without --method direct").
func (r *report) NoEffect(flag, reason string) {
	r.Warn(fmt.Errorf("%s has no effect %s", flag, reason))
}

// Count adds one to a figure in the summary, and reports whether that is the first.
func (r *report) Count(what string) (first bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.counts[what]++
	return r.counts[what] == 1
}

// Notef adds a clause to the summary.
func (r *report) Notef(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// tally words each count as a clause, in alphabetical order.
func tally(counts map[string]int) (clauses []string, total int) {
	for _, what := range slices.Sorted(maps.Keys(counts)) {
		clauses = append(clauses, fmt.Sprintf("%d %s", counts[what], what))
		total += counts[what]
	}
	return clauses, total
}

func (r *report) summarize() {
	r.stopProgress()
	if r.noSummary {
		return
	}
	line := fmt.Sprintf("read %d", r.read.Load())
	if r.written >= 0 {
		line += fmt.Sprintf(", wrote %d", r.written)
	}
	if why, n := tally(r.dropped); n > 0 {
		line += fmt.Sprintf(", dropped %d (%s)", n, strings.Join(why, ", "))
	}
	counts, _ := tally(r.counts)
	clauses := slices.Concat([]string{line}, counts, r.notes)
	r.Logf("%s; %.1f s", strings.Join(clauses, "; "), time.Since(r.start).Seconds())
}
