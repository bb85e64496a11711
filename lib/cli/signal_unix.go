//go:build !windows

package cli

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// sigFileSize is ignored so that a write past a file-size limit fails like one to a full disk.
const sigFileSize = syscall.SIGXFSZ

func brokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// dieOf ends the process by the signal s. An exit status would not do: a shell
// takes that to mean that the tool has dealt with Ctrl-C, and goes on with its loop.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if syscall.Kill(os.Getpid(), s.(syscall.Signal)) == nil {
		time.Sleep(time.Second) // the signal may be delivered to another thread
	}
}
