package main

import (
	"fmt"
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
	if file, ok := s.stderr.(*os.File); ok && !s.Quiet && term.IsTerminal(int(file.Fd())) {
		line.drawing.Go(func() { line.draw(file) })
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
			text := fmt.Sprintf("%v  %s", time.Since(start).Truncate(time.Second), describeProgress(l.snapshot()))
			shown, _ = fmt.Fprintf(terminal, "\r%-*s", width-1, shorten(text, width-1))
		}
	}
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
