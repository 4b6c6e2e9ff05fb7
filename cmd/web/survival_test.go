//go:build linux

package main

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/property"
)

// identities takes long enough to be disturbed, saves checkpoints, and has its moves stored in pages.
const identities = `{"op":"graver","matrix":[[1,2,3,4,5,6,7,8,9,10,11,12,13,14]],"max_moves":0}`

var undisturbed = sync.OnceValue(func() string {
	ctx, request := context.Background(), property.Must(compute.ParseRequest([]byte(identities)))
	result := property.Must(compute.Run(ctx, request, compute.Options{Threads: 1}))
	var moves strings.Builder
	_ = format.Write4ti2(&moves, format.ListMoves(ctx, result))
	return moves.String()
})

func (s *server) expectIdentities(id string) {
	s.t.Helper()
	s.done(id)
	// There are 33,269 primitive partition identities with parts up to 14, as 4ti2 also finds.
	if got := s.expect(200, "GET", "/r/"+id+"/moves/4ti2", "").body; got != undisturbed() || !strings.HasPrefix(got, "33269 14\n") {
		s.t.Errorf("the moves are not those of an undisturbed run: %.100s", got)
	}
	eventually(s.t, "the checkpoints are removed", func() bool { return s.checkpoints() == nil })
}

func (s *server) checkpoints() []string {
	files, _ := filepath.Glob(s.db + "-checkpoints/*/" + strings.Repeat("?", 64))
	return files
}

// inTheMiddle starts the job, and stops its worker once that has saved some of its work.
func (s *server) inTheMiddle() (id string, worker int) {
	s.t.Helper()
	id = s.submit(identities)
	worker = s.await("job started", 1).PID
	eventually(s.t, "there is a checkpoint", func() bool { return s.checkpoints() != nil })
	must(s.t, syscall.Kill(worker, syscall.SIGSTOP))
	return id, worker
}

func (s *server) awaitStage(id, stage string) {
	s.t.Helper()
	eventually(s.t, "the job says "+stage, func() bool {
		r := s.report(id)
		if r.Status != "queued" && r.Status != "running" {
			s.t.Fatalf("the job is %s: %s", r.Status, r.Error)
		}
		return strings.Contains(r.Progress.Stage, stage)
	})
}

// setFileSize keeps the server's files from growing, which is as near to a full disk as a test gets without privileges.
func (s *server) setFileSize(size uint64) {
	s.t.Helper()
	must(s.t, unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: size, Max: unix.RLIM_INFINITY}, nil))
}

func (s *server) fillDisk() { s.setFileSize(uint64(property.Must(os.Stat(s.db + "-wal")).Size())) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var often = []string{"--checkpoint-every=1ms", "--quick=1h"}

func TestAJobOutlastsAFullDisk(t *testing.T) {
	unlessShort(t)
	s := newServer(t, often...)
	id, worker := s.inTheMiddle()
	s.fillDisk()
	must(t, syscall.Kill(worker, syscall.SIGCONT))
	s.awaitStage(id, "disk, which is full")
	contains(t, s.expect(503, "GET", "/healthz", "").body, "disk is full")
	s.setFileSize(unix.RLIM_INFINITY)
	s.expectIdentities(id)
	s.expect(200, "GET", "/healthz", "")
	if starts := s.find("job started"); len(starts) != 1 {
		t.Errorf("the job was started %d times", len(starts))
	}
}

func TestAJobOutlastsABusyDatabase(t *testing.T) {
	unlessShort(t)
	s := newServer(t, often...)
	id, worker := s.inTheMiddle()
	db := property.Must(sql.Open("sqlite3", s.db+"?_txlock=immediate&_busy_timeout=10000"))
	defer db.Close()
	other := property.Must(db.Begin())
	must(t, syscall.Kill(worker, syscall.SIGCONT))
	s.awaitStage(id, "database, which is busy")
	must(t, other.Rollback())
	s.expectIdentities(id)
}

func TestAJobGoesOnAfterTheTimeCap(t *testing.T) {
	unlessShort(t)
	s := newServer(t, append(often, "--time-limit=3s")...)
	id, worker := s.inTheMiddle()
	time.Sleep(3 * time.Second)
	must(t, syscall.Kill(worker, syscall.SIGCONT))
	contains(t, s.finished(id).Error, "The time limit of 3s was reached. Its work so far is saved")
	contains(t, s.expect(200, "GET", "/r/"+id, "").body, "Run again")

	// How much is done within a cap depends on the machine, so the second run has none.
	s.stop(syscall.SIGTERM)
	s.flags = often
	s.start()
	again := s.expect(200, "POST", "/r/"+id+"/again", "").Request.URL.Path
	if !s.await("job started", 1).Checkpoint {
		t.Error("the second run has no checkpoint")
	}
	s.expectIdentities(strings.TrimPrefix(again, "/r/"))
}

// install puts a program in the place of any other, as an upgrade does.
func install(t *testing.T, path string, content []byte) {
	t.Helper()
	// No process may be started while the file is open, or the file would count as busy when it is run.
	syscall.ForkLock.Lock()
	defer syscall.ForkLock.Unlock()
	must(t, os.WriteFile(path+".new", content, 0o700))
	must(t, os.Rename(path+".new", path))
}

func ownProgram() []byte { return property.Must(os.ReadFile(property.Must(os.Executable()))) }

const otherProgram = "#!/bin/sh\necho this is another program >&2\nexit 1\n"

func TestAJobOutlastsItsProgram(t *testing.T) {
	unlessShort(t)
	s := newStoppedServer(t, often...)
	s.program = filepath.Join(t.TempDir(), "fiberlift-web")
	install(t, s.program, ownProgram())
	s.start()
	id, worker := s.inTheMiddle()
	install(t, s.program, []byte(otherProgram))
	must(t, syscall.Kill(worker, syscall.SIGKILL))
	if !s.await("job started", 2).Checkpoint {
		t.Error("the second worker has no checkpoint")
	}
	s.expectIdentities(id)
}

// fakeSlurm notes its arguments, refuses while there is a file "refuse", and otherwise runs the worker on this machine.
const fakeSlurm = `#!/bin/sh
folder=$(dirname "$0")
printf '%s\n' "$@" > "$folder/arguments"
if [ -e "$folder/refuse" ]; then
	echo "srun: error: Unable to allocate resources: Job violates accounting/QOS policy" >&2
	exit 1
fi
shift $(($# - 2))
exec "$@"
`

func TestAJobOutlastsSlurmsRefusals(t *testing.T) {
	unlessShort(t)
	folder := t.TempDir()
	install(t, filepath.Join(folder, "srun"), []byte(fakeSlurm))
	install(t, filepath.Join(folder, "refuse"), nil)
	s := newStoppedServer(t, "--checkpoint-every=1ms", "--quick=1ms", "--slurm", `--slurm-options=--comment='two words' --account="a b"`)
	s.program, s.environment = filepath.Join(folder, "fiberlift-web"), []string{"PATH=" + folder + ":" + os.Getenv("PATH")}
	install(t, s.program, ownProgram())
	s.start()
	id := s.submit(identities)
	s.awaitStage(id, "QOS policy")

	// A node runs the program that is on the disk.
	install(t, s.program, []byte(otherProgram))
	must(t, os.Remove(filepath.Join(folder, "refuse")))
	s.awaitStage(id, "another program")
	install(t, s.program, ownProgram())
	s.expectIdentities(id)
	contains(t, string(property.Must(os.ReadFile(filepath.Join(folder, "arguments")))), "\n--comment=two words\n--account=a b\n")
}

func TestAJobEndsWhenAllWhoWaitHaveCancelled(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	visitor := func(n int) []string { return []string{"X-Forwarded-For", fmt.Sprint("192.0.2.", n)} }
	browser := append(visitor(1), "Cookie", "fiberlift_key=a-browser-at-the-first-address")
	id := s.submit(endless(0), visitor(1)...)
	s.submit(endless(0), visitor(2)...)
	s.submit(endless(0), browser...)
	s.stop(syscall.SIGKILL)
	s.start()

	for _, who := range [][]string{visitor(3), visitor(2), visitor(2), visitor(1), visitor(1)} {
		if r := decode[report](t, s.expect(200, "POST", results+"/"+id+"/cancel", "", who...).body); r.Status == "cancelled" {
			t.Fatalf("%v has ended a job that another waits for", who)
		}
	}
	contains(t, s.expect(200, "GET", "/r/"+id, "", visitor(3)...).body, "computed for someone else")
	contains(t, s.expect(200, "GET", "/r/"+id, "", browser...).body, "<button>Cancel</button>")
	contains(t, s.expect(200, "POST", "/r/"+id+"/cancel", "", browser...).body, "Cancelled.")
}
