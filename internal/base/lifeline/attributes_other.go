//go:build unix && !linux

package lifeline

import "syscall"

func attributes() *syscall.SysProcAttr { return nil }
