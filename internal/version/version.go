// Package version says which build of Fiberlift is running.
package version

import (
	"cmp"
	"fmt"
	"runtime/debug"

	"github.com/fiberlift/fiberlift/compute"
)

// release is set by the linker in scripts/release. Other builds go by what the go command recorded.
var release string

// String gives the release and the engine's version, as in "fiberlift v1.2.0, engine 1".
func String() string {
	var recorded string
	if info, ok := debug.ReadBuildInfo(); ok {
		recorded = info.Main.Version
	}
	return fmt.Sprintf("fiberlift %s, engine %s", cmp.Or(release, recorded, "(devel)"), compute.EngineVersion)
}
