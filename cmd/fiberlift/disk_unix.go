//go:build linux || darwin

package main

import (
	"golang.org/x/sys/unix"

	"github.com/fiberlift/fiberlift/internal/limit"
)

// freeSpace returns the room that is left in a folder, if it is known.
func freeSpace(folder string) (limit.Size, bool) {
	var disk unix.Statfs_t
	if err := unix.Statfs(folder, &disk); err != nil || disk.Blocks == 0 {
		return 0, false
	}
	return limit.Size(disk.Bavail) * limit.Size(disk.Bsize), true
}
