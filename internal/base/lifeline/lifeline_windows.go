package lifeline

import (
	"os"
	"os/exec"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

// joinJob puts this process into a new job, and so every child that it starts afterwards.
// The job's only handle is never closed, until the process ends.
var joinJob = sync.OnceValue(func() error {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	return windows.AssignProcessToJobObject(job, windows.CurrentProcess())
})

// Start starts a command that will not outlive this process.
func Start(cmd *exec.Cmd) error {
	if err := joinJob(); err != nil {
		return err
	}
	return cmd.Start()
}

// Stop ends a command. Windows has no signal with which to ask.
func Stop(cmd *exec.Cmd) error { return cmd.Process.Kill() }

// Watch has nothing to do, since the job ends the process.
func Watch(chan<- os.Signal) {}
