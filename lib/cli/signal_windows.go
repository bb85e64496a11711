package cli

import (
	"errors"
	"os"
	"syscall"
)

// Windows has no signal for a file-size limit; this one is ignored anyway.
const sigFileSize = syscall.SIGPIPE

func brokenPipe(err error) bool {
	const noData = syscall.Errno(232) // "The pipe is being closed."
	return errors.Is(err, syscall.ERROR_BROKEN_PIPE) || errors.Is(err, noData)
}

// dieOf returns, since a process here cannot send itself a signal. The exit status tells instead.
func dieOf(os.Signal) {}
