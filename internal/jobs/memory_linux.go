package jobs

import (
	"runtime/debug"
	"syscall"
)

// limitMemory makes this process die rather than hold more than so many bytes; 0 means no limit.
// RLIMIT_DATA counts what the Go runtime has mapped for writing, not the address space that it only reserves.
func limitMemory(bytes int64) error {
	if bytes == 0 {
		return nil
	}
	debug.SetMemoryLimit(bytes / 4 * 3)
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: uint64(bytes), Max: uint64(bytes)})
}
