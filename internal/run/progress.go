package run

import (
	"fmt"
	"sync"
	"time"
)

// progress keeps a terminal's line up to date with the step, how many remain, and an estimate of the time.
type progress struct {
	steps   []Step
	last    bool // no more steps will follow
	stopped chan struct{}

	mu      sync.Mutex
	current int // -1 between steps
	began   time.Time
	// The finished steps were expected to take so many seconds, and took so many.
	expected, taken float64
}

func watch(steps []Step, last bool, console Console) *progress {
	p := &progress{steps: steps, last: last, current: -1, stopped: make(chan struct{})}
	go func() {
		ticks := time.NewTicker(250 * time.Millisecond)
		defer ticks.Stop()
		for {
			select {
			case <-p.stopped:
				return
			case now := <-ticks.C:
				console.Progressf("%s", p.line(now))
			}
		}
	}()
	return p
}

func (p *progress) stop() { close(p.stopped) }

func (p *progress) begin(step int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.current, p.began = step, time.Now()
}

func (p *progress) finish(step int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.current = -1
	p.expected += p.steps[step].Seconds
	p.taken += time.Since(p.began).Seconds()
}

func (p *progress) line(now time.Time) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.current < 0 {
		return ""
	}
	title, left := p.steps[p.current].Title, roughly(p.secondsLeft(now.Sub(p.began).Seconds()))
	if !p.last {
		return fmt.Sprintf("step %d of %d or more, over %s left: %s", p.current+1, len(p.steps), left, title)
	}
	return fmt.Sprintf("step %d of %d, about %s left: %s", p.current+1, len(p.steps), left, title)
}

// secondsLeft scales the guesses by how fast this machine has proved to be. The present step has run for so long.
func (p *progress) secondsLeft(running float64) float64 {
	// Until steps of about this many seconds have been timed, the guesses are trusted more than the clock.
	const trust = 5
	guess := p.steps[p.current].Seconds
	pace := (p.taken + trust) / (p.expected + trust)
	if overdue := running > pace*guess; overdue {
		pace = (p.taken + running + trust) / (p.expected + guess + trust)
	}
	left := max(pace*guess-running, 0)
	for _, step := range p.steps[p.current+1:] {
		left += pace * step.Seconds
	}
	return left
}

// roughly words a time with no more precision than an estimate has.
func roughly(seconds float64) string {
	const minute, coarseSeconds = 60, 5
	if seconds >= 1.5*minute {
		return fmt.Sprintf("%.0f min", seconds/minute)
	}
	return fmt.Sprintf("%d s", (int(seconds)/coarseSeconds+1)*coarseSeconds)
}
