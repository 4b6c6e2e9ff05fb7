//go:build !linux

package worker

import "os/exec"

// Only Linux has more to tie a worker to its parent than the end of its input.
func tie(*exec.Cmd) {}

func giveWay() {}
