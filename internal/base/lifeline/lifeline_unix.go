//go:build unix

package lifeline

import (
	"os"
	"os/exec"
	"strconv"
	"sync"
	"syscall"
)

// variable tells a child which of its file descriptors is the pipe.
const variable = "TREEGRAFT_LIFELINE"

// pipe returns the reading end. The writing end stays open, and unused, for the life of the process.
//
// The reading end is inherited under its own number. exec.Cmd.ExtraFiles would give it number 3,
// which the user may have named as an input.
var pipe = sync.OnceValues(func() (int, error) {
	var ends [2]int
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := syscall.Pipe(ends[:]); err != nil {
		return 0, err
	}
	syscall.CloseOnExec(ends[1])
	return ends[0], nil
})

// Start starts a command that will not outlive this process.
func Start(cmd *exec.Cmd) error {
	fd, err := pipe()
	if err != nil {
		return err
	}
	cmd.Env = append(cmd.Environ(), variable+"="+strconv.Itoa(fd))
	cmd.SysProcAttr = attributes()
	return cmd.Start()
}

// Stop asks a command to clear up and end.
func Stop(cmd *exec.Cmd) error { return cmd.Process.Signal(syscall.SIGTERM) }

// Watch sends SIGTERM on the channel when the parent has ended, if that used Start.
func Watch(signals chan<- os.Signal) {
	fd, err := strconv.Atoi(os.Getenv(variable))
	if err != nil || !isPipe(fd) {
		return
	}
	go func() {
		var nothing [1]byte
		n, err := syscall.Read(fd, nothing[:])
		for err == syscall.EINTR {
			n, err = syscall.Read(fd, nothing[:])
		}
		if n == 0 && err == nil {
			signals <- syscall.SIGTERM
		}
	}()
}

func isPipe(fd int) bool {
	var info syscall.Stat_t
	return syscall.Fstat(fd, &info) == nil && info.Mode&syscall.S_IFMT == syscall.S_IFIFO
}
