//go:build !linux

package worker

import (
	"context"
	"os"
	"os/exec"
)

func ownCommand(ctx context.Context, argument string) (*exec.Cmd, error) {
	program, err := os.Executable()
	return exec.CommandContext(ctx, program, argument), err
}

// Only Linux has more to tie a worker to its parent than the end of its input.
func endWithParent(*exec.Cmd) {}

func leaveTerminal(*exec.Cmd) {}

func takeProgramName() {}

func preferForKill() {}

func lowerPriority() {}
