//go:build unix && !linux

package runner

import "syscall"

// dieWithParent cannot be had here. A run that outlives its campaign still stops at its time limit.
func dieWithParent(*syscall.SysProcAttr) {}
