package stream

import (
	"sync"
	"sync/atomic"
)

// Each calls f(worker, i) for every i below n, on up to jobs goroutines that
// worker numbers from 0. It is Map for data in memory, where i is the place for the result.
func Each(jobs, n int, f func(worker, i int)) {
	var next atomic.Int64
	run := func(worker int) {
		for {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			f(worker, i)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(jobs, n); worker++ {
		wg.Go(func() { run(worker) })
	}
	run(0)
	wg.Wait()
}
