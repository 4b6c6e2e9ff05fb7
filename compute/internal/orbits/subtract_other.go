//go:build !amd64 || purego

package orbits

func subtract(row, source []float64, factor float64) { subtractGo(row, source, factor) }
