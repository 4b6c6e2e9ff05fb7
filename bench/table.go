package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// table prints the results of a ladder as they come.
type table struct {
	w      io.Writer
	ratios []float64
}

func startTable(w io.Writer, l ladder) *table {
	fmt.Fprintf(w, "\n## %s\n\n| problem | %s | %[3]s, s | %[4]s, s | speed-up | %[3]s, MB | %[4]s, MB | |\n", l.title, l.answer, l.rival, l.ours)
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|---|")
	return &table{w: w}
}

func (t *table) add(name string, r result, err error) {
	if err != nil {
		fmt.Fprintf(t.w, "| %s | | | | | | | **failed**: %s |\n", name, strings.Join(strings.Fields(strings.ReplaceAll(err.Error(), "|", " ")), " "))
		return
	}
	ratio := r.rival.elapsed.Seconds() / r.ours.elapsed.Seconds()
	speedUp := fmt.Sprintf("%.1f×", ratio)
	switch {
	case r.rival.timedOut && r.ours.timedOut:
		speedUp = ""
	case r.rival.timedOut:
		speedUp = "> " + speedUp
	case r.ours.timedOut:
		speedUp = "< " + speedUp
	}
	if speedUp != "" {
		t.ratios = append(t.ratios, ratio)
	}
	fmt.Fprintf(t.w, "| %s | %d | %s | %s | %s | %s | %s | %s |\n", name, r.size,
		r.rival.seconds(), r.ours.seconds(), speedUp, r.rival.megabytes(), r.ours.megabytes(), strings.TrimSpace(r.note))
}

func (t *table) finish() {
	if len(t.ratios) > 0 {
		fmt.Fprintf(t.w, "\nGeometric mean %.1f×, worst %.1f×.\n", stat.GeometricMean(t.ratios, nil), slices.Min(t.ratios))
	}
}

func (u usage) seconds() string {
	switch s := u.elapsed.Seconds(); {
	case u.timedOut:
		return fmt.Sprintf("> %g", s)
	case s < 1:
		return fmt.Sprintf("%.3f", s)
	default:
		return fmt.Sprintf("%.2f", s)
	}
}

func (u usage) megabytes() string {
	if u.peakBytes == 0 {
		return ""
	}
	return fmt.Sprint(u.peakBytes >> 20)
}

func describeMachine() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); name != nil {
		processor = string(name[1])
	}
	return fmt.Sprintf("%s, %d cores, %s, %s. Wall time and peak resident memory.", processor, runtime.NumCPU(), runtime.GOOS, runtime.Version())
}
