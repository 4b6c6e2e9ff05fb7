package fiber

import "github.com/fiberlift/fiberlift/internal/partition"

type (
	// Partition puts each point in a class.
	Partition = partition.Partition
	// Forest builds a partition by joining classes.
	Forest = partition.Forest
)

// NewForest returns n points, each in a class of its own.
func NewForest(n int) Forest { return partition.NewForest(n) }
