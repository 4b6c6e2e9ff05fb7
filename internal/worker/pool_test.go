package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
)

func init() {
	Register("test", func(_ context.Context, what string, out io.Writer) (err error) {
		switch what {
		case "pid":
			_, err = fmt.Fprint(out, os.Getpid())
		case "grow":
			for hoard := [][]byte{}; len(hoard) < 1000; time.Sleep(time.Millisecond) {
				hoard = append(hoard, make([]byte, 1<<20))
			}
		case "hang":
			time.Sleep(time.Hour)
		case "panic":
			panic("on purpose")
		case "exit":
			os.Exit(1)
		case "refuse":
			_, _ = io.WriteString(out, strings.Repeat("x", 2*replyBytes))
			err = &compute.InputError{Field: "matrix", Message: "is ragged"}
		case "stream":
			_, err = out.Write(make([]byte, 4*heldBytes))
		}
		return err
	})
}

var ample = limit.Caps{Time: limit.Duration(time.Minute), Memory: 64 << 20}

func TestAFailedCallWritesNothingAndHarmsNoOther(t *testing.T) {
	p := NewPool()
	defer p.Close()
	pid := func() string {
		var out strings.Builder
		if err := p.Call(t.Context(), "test", ample, "pid", &out); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	for what, want := range map[string]string{
		"grow": "the memory limit of 64 MB", "hang": "the time limit of 50ms", "panic": "on purpose", "exit": "a page worker ended",
		"refuse": "matrix: is ragged",
	} {
		before, caps := pid(), ample
		if what == "hang" {
			caps.Time = limit.Duration(50 * time.Millisecond)
		}
		var out strings.Builder
		if err := p.Call(t.Context(), "test", caps, what, &out); !strings.Contains(fmt.Sprint(err), want) || out.Len() > 0 {
			t.Errorf("%s: wrote %d bytes and gave %v, want %q", what, out.Len(), err, want)
		}
		if kept, want := pid() == before, what == "refuse" || what == "panic"; kept != want {
			t.Errorf("%s: the worker is kept: %t", what, kept)
		}
	}

	// The kernel may kill an idle worker for its memory.
	number, _ := strconv.Atoi(pid())
	idle, _ := os.FindProcess(number)
	if err := idle.Kill(); err != nil {
		t.Fatal(err)
	}
	_, _ = idle.Wait()
	pid()
}

type stalledReader struct{ stalled, resume chan struct{} }

func (r stalledReader) Write([]byte) (int, error) {
	r.stalled <- struct{}{}
	<-r.resume
	return 0, io.ErrClosedPipe
}

func TestSlowReadersKeepNoPageWaiting(t *testing.T) {
	p := NewPool()
	defer p.Close()
	reader, ended := stalledReader{make(chan struct{}), make(chan struct{})}, make(chan error)
	for i := range longPlaces {
		ctx := limit.WithVisitor(t.Context(), strconv.Itoa(i/longEach))
		go func() { ended <- p.Call(ctx, "test", ample, "stream", reader) }()
		<-reader.stalled
	}
	if err := p.Call(limit.WithVisitor(t.Context(), "0"), "test", ample, "pid", io.Discard); err != nil {
		t.Error(err)
	}
	close(reader.resume)
	for range longPlaces {
		if err := <-ended; !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("a stream ended with %v", err)
		}
	}
}

func TestSlowCallsKeepNoPageWaiting(t *testing.T) {
	p := NewPool()
	defer p.Close()
	ctx, cancel := context.WithCancel(t.Context())
	var slow sync.WaitGroup
	defer slow.Wait()
	defer cancel()
	for range quickEach {
		slow.Go(func() { _ = p.Call(ctx, "test", limit.Caps{Time: limit.Duration(time.Hour)}, "hang", io.Discard) })
	}
	time.Sleep(quickTime / 4) // They are to come first.
	waiting, giveUp := context.WithTimeout(ctx, time.Minute)
	defer giveUp()
	if err := p.Call(waiting, "test", ample, "pid", io.Discard); err != nil {
		t.Error(err)
	}
}
