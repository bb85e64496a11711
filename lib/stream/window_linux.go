package stream

import "syscall"

// maxWindow is the largest zstd window accepted: that of --long=31, or less
// under an address-space limit, where allocating it would abort the process.
func maxWindow() uint64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil {
		return 2 << 30
	}
	return min(2<<30, max(limit.Cur/4, 128<<20))
}
