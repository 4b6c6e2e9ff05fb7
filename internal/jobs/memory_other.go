//go:build !linux

package jobs

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// limitMemory makes this process die soon after it holds more than so many bytes; 0 means no limit.
func limitMemory(bytes int64) error {
	if bytes == 0 {
		return nil
	}
	debug.SetMemoryLimit(bytes / 4 * 3)
	go func() {
		var stats runtime.MemStats
		for range time.Tick(100 * time.Millisecond) {
			if runtime.ReadMemStats(&stats); stats.Sys-stats.HeapReleased > uint64(bytes) {
				fmt.Fprintln(os.Stderr, "out of memory")
				os.Exit(1)
			}
		}
	}()
	return nil
}
