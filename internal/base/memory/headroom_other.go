//go:build !linux

package memory

// headroom knows of no limit here: macOS does not enforce ulimit -v, and Windows has none.
func headroom() int { return Unlimited }
