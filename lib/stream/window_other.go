//go:build !linux

package stream

// maxWindow is the largest zstd window accepted: that of --long=31.
func maxWindow() uint64 { return 2 << 30 }
