package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// progressLine holds the latest progress of a step, and on a terminal keeps one line up to date with it.
type progressLine struct {
	mu      sync.Mutex
	latest  compute.Progress
	done    chan struct{}
	drawing sync.WaitGroup
}

func (s *session) startProgress() *progressLine {
	line := &progressLine{done: make(chan struct{})}
	switch terminal := s.terminal(); {
	case !s.verbose():
	case terminal != nil:
		line.drawing.Go(func() { line.draw(terminal) })
	default:
		line.drawing.Go(func() { line.log(s.stderr) })
	}
	return line
}

func (l *progressLine) update(p compute.Progress) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.latest = p
}

func (l *progressLine) snapshot() compute.Progress {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.latest
}

// stop clears the line and returns the last progress.
func (l *progressLine) stop() compute.Progress {
	close(l.done)
	l.drawing.Wait()
	return l.snapshot()
}

// draw uses only spaces and carriage returns, which every terminal knows. A quick step shows nothing.
func (l *progressLine) draw(terminal *os.File) {
	start, ticker, shown := time.Now(), time.NewTicker(200*time.Millisecond), 0
	defer ticker.Stop()
	for {
		width, _, err := term.GetSize(int(terminal.Fd()))
		if err != nil || width < 2 {
			width = 80
		}
		select {
		case <-l.done:
			if shown > 0 {
				fmt.Fprintf(terminal, "\r%*s\r", width-1, "")
			}
			return
		case <-ticker.C:
			shown, _ = fmt.Fprintf(terminal, "\r%-*s", width-1, shorten(l.describe(start), width-1))
		}
	}
}

// log writes a line after a second, and then at doubling intervals of at most a minute.
func (l *progressLine) log(w io.Writer) {
	start := time.Now()
	for wait := time.Second; ; wait = min(2*wait, time.Minute) {
		select {
		case <-l.done:
			return
		case <-time.After(wait):
			fmt.Fprintln(w, l.describe(start))
		}
	}
}

func (l *progressLine) describe(start time.Time) string {
	return fmt.Sprintf("%v  %s", time.Since(start).Truncate(time.Second), describeProgress(l.snapshot()))
}

// shorten cuts the middle out of a line that would wrap, since the time is at its start and the counts at its end.
func shorten(text string, width int) string {
	runes := []rune(text)
	if len(runes) <= width {
		return text
	}
	head := width / 3
	return string(runes[:head]) + "…" + string(runes[len(runes)-(width-head-1):])
}

func describeProgress(p compute.Progress) string {
	parts := []string{p.Stage}
	switch {
	case p.Total > 0:
		parts = append(parts, digits.Grouped(p.Done)+" of "+digits.Grouped(p.Total))
	case p.Done > 0:
		parts = append(parts, digits.Grouped(p.Done)+" done")
	}
	if p.Moves > 0 {
		parts = append(parts, digits.Grouped(p.Moves)+" moves")
	}
	return strings.Join(parts, ", ")
}
