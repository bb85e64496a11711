//go:build !windows

package cli

import (
	"errors"
	"syscall"
)

// sigFileSize is ignored so that a write past a file-size limit fails like one to a full disk.
const sigFileSize = syscall.SIGXFSZ

func brokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
