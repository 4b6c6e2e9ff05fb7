//go:build !amd64 || purego

package graver

func removeUnion(m *mask, block []mask, rows []int32) bool { return removeUnionGo(m, block, rows) }

func removeIntersection(open []openBlock, rows []int32, spared int32) (left int) {
	return removeIntersectionGo(open, rows, spared)
}
