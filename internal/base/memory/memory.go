// Package memory tells whether a large allocation would fit under the process's limits.
//
// A Go program cannot recover from a failed allocation. Yet a few bytes of input can ask for
// gigabytes: a zstd header names its window, and a model its size. Under ulimit -v or -d, as on
// a cluster, the readers therefore ask here first, and refuse the input with a message.
package memory

import (
	"math"
	"sync"
)

// Unlimited is what Available returns where no limit is set.
const Unlimited = math.MaxInt

// budget is the memory that inputs may claim: three quarters of what the limits
// left when it was first asked for. The rest is for the program's ordinary work.
var budget = sync.OnceValue(func() int {
	room := headroom()
	if room == Unlimited {
		return Unlimited
	}
	return room / 4 * 3
})

var (
	mu       sync.Mutex
	reserved int
)

// Available returns how many bytes may still be claimed.
func Available() int {
	if budget() == Unlimited {
		return Unlimited
	}
	mu.Lock()
	defer mu.Unlock()
	return budget() - reserved
}

// Reserve sets n bytes aside for good, if they are available. Nothing is given back, because the next large
// buffer seldom fits in the hole that a freed one leaves: whoever reserves a buffer keeps it for reuse.
func Reserve(n int) (ok bool) {
	mu.Lock()
	defer mu.Unlock()
	if n > budget()-reserved {
		return false
	}
	reserved += n
	return true
}
