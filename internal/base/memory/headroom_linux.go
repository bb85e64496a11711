package memory

import (
	"fmt"
	"os"
	"syscall"
)

// headroom returns the bytes left under the tighter of ulimit -v and ulimit -d.
func headroom() int {
	addressSpace, data := limit(syscall.RLIMIT_AS), limit(syscall.RLIMIT_DATA)
	if min(addressSpace, data) == Unlimited {
		return Unlimited
	}
	// The Go runtime alone maps several hundred megabytes. Without /proc, these stay at zero.
	var allPages, dataPages, other int
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &allPages, &other, &other, &other, &other, &dataPages)
	return max(0, min(addressSpace-allPages*os.Getpagesize(), data-dataPages*os.Getpagesize()))
}

func limit(resource int) int {
	var l syscall.Rlimit
	if err := syscall.Getrlimit(resource, &l); err != nil {
		return Unlimited
	}
	return int(min(l.Cur, Unlimited))
}
