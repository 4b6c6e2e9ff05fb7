//go:build !purego

package orbits

import "golang.org/x/sys/cpu"

//go:noescape
func subtractAVX(row, source *float64, n int, factor float64)

func subtract(row, source []float64, factor float64) {
	if cpu.X86.HasAVX {
		subtractAVX(&row[0], &source[0], len(row), factor)
	} else {
		subtractGo(row, source, factor)
	}
}
