package worker

import (
	"context"
	"errors"
	"os/exec"
	"strconv"
	"syscall"

	"github.com/kballard/go-shellquote"
)

// Slurm holds the flags by which both programs send their long jobs to a cluster.
// The nodes must see the program, and the folder of checkpoints, at the same paths as this machine does.
type Slurm struct {
	Enabled bool   `name:"slurm" help:"Send long computations to the cluster through Slurm's srun."`
	Options string `name:"slurm-options" placeholder:"'--mem=8G …'" help:"Further options for srun, such as a partition or account. Quotes group words as in a shell."`
	Pieces  int    `name:"slurm-pieces" placeholder:"N" default:"8" help:"Give the pieces of one computation at most N further Slurm jobs at a time (default: ${default})."`
}

// Chosen returns s if the flags ask for Slurm and it is there, and nil if they do not ask.
func (s *Slurm) Chosen() (*Slurm, error) {
	_, missing := exec.LookPath("srun")
	_, unquoted := shellquote.Split(s.Options)
	switch {
	case !s.Enabled && s.Options != "":
		return nil, errors.New("--slurm-options needs --slurm")
	case !s.Enabled:
		return nil, nil
	case s.Pieces < 0:
		return nil, errors.New("--slurm-pieces cannot be negative")
	case unquoted != nil:
		return nil, errors.New("--slurm-options has a quote or backslash that is not closed")
	case missing != nil:
		return nil, errors.New("--slurm needs Slurm's srun, which is not on the PATH")
	}
	return s, nil
}

func (s *Slurm) command(ctx context.Context, program string, threads int) *exec.Cmd {
	args := []string{"--job-name=fiberlift", "--quiet"}
	if threads > 0 {
		args = append(args, "--cpus-per-task="+strconv.Itoa(threads))
	}
	options, _ := shellquote.Split(s.Options) // Chosen has checked them.
	args = append(args, options...)
	// The later of two options holds, and a worker must be the only task.
	args = append(args, "--nodes=1", "--ntasks=1", program, argument)
	srun := exec.CommandContext(ctx, "srun", args...)
	// If srun were killed outright, its job would keep its place in the queue or on the node.
	srun.Cancel = func() error { return srun.Process.Signal(syscall.SIGTERM) }
	return srun
}
