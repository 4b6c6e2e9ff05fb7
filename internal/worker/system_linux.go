package worker

import (
	"os"
	"os/exec"
	"syscall"
	"time"
)

// tie has a child ended with this process, even one that reads no input yet, such as an srun that waits for a node.
// In a group of its own, the child does not get the terminal's Ctrl-C, which is this process's to act on.
func tie(child *exec.Cmd) {
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
}

// giveWay makes this process the first that the kernel kills for memory, and after a second lets pages and small jobs
// have the processors first. It is no harm if either fails.
func giveWay() {
	_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0)
	// Priorities belong to threads, and only a process group names all of them.
	if syscall.Getpgrp() == os.Getpid() {
		time.AfterFunc(time.Second, func() { _ = syscall.Setpriority(syscall.PRIO_PGRP, 0, 10) })
	}
}
