package lifeline

import "syscall"

// attributes has Linux signal the child too, which reaches a program that does not call Watch.
// The signal comes when the thread that started the child ends, and Go ends none that is not locked.
func attributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM} }
