//go:build !purego

package graver

import "golang.org/x/sys/cpu"

func removeUnion(m *mask, block []mask, rows []int32) bool {
	if cpu.X86.HasAVX2 {
		return removeUnionAVX2(m, block, rows)
	}
	return removeUnionGo(m, block, rows)
}

func removeIntersection(open []openBlock, rows []int32, spared int32) (left int) {
	if cpu.X86.HasAVX2 {
		return removeIntersectionAVX2(open, rows, spared)
	}
	return removeIntersectionGo(open, rows, spared)
}

//go:noescape
func removeUnionAVX2(m *mask, block []mask, rows []int32) bool

// It copies pointers without telling the garbage collector, which is safe while the index holds the same rows.
//
//go:noescape
func removeIntersectionAVX2(open []openBlock, rows []int32, spared int32) (left int)
