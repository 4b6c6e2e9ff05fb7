package worker

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

// ownCommand starts the very program that is running, even if its file has been replaced or removed since.
func ownCommand(ctx context.Context, argument string) (*exec.Cmd, error) {
	command := exec.CommandContext(ctx, "/proc/self/exe", argument)
	command.Args[0] = os.Args[0]
	return command, nil
}

// takeProgramName keeps a worker from being listed as "exe". It is no harm if that fails.
func takeProgramName() { _ = os.WriteFile("/proc/self/comm", []byte(filepath.Base(os.Args[0])), 0) }

// leaveTerminal puts a child in a group of its own, so that it does not get Ctrl-C, which is this process's to act on.
func leaveTerminal(child *exec.Cmd) { child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// endWithParent has a child ended with this thread, even one that reads no input yet, such as an srun that waits for a node.
func endWithParent(child *exec.Cmd) {
	leaveTerminal(child)
	child.SysProcAttr.Pdeathsig = syscall.SIGTERM
}

// preferForKill makes this process the first that the kernel kills for memory. It is no harm if that fails.
func preferForKill() { _ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0) }

// lowerPriority lets pages and small jobs have the processors first, after a second. It is no harm if that fails.
func lowerPriority() {
	// Priorities belong to threads, and only a process group names all of them.
	if syscall.Getpgrp() == os.Getpid() {
		time.AfterFunc(time.Second, func() { _ = syscall.Setpriority(syscall.PRIO_PGRP, 0, 10) })
	}
}
