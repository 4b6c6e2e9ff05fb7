package bases

import (
	"strconv"

	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// RouteName says in a few words how the basis at this node was found. The pages and the command line both show it.
func (p *Plan) RouteName() string {
	if p.Reused {
		return "as before"
	}
	switch model.Route(p.Route) {
	case model.Direct:
		return "computed directly"
	case model.Trivial:
		return "no moves"
	case model.Cycles:
		return "known by a theorem"
	case model.Slices:
		return "by slices"
	case model.Cone:
		return "a cone"
	case model.CodimensionZero, model.Glued:
		return "glued in codimension " + strconv.Itoa(p.Codimension)
	case model.SlowVarying:
		return "glued, slow-varying"
	case model.Permutahedra:
		return "glued over permutahedra"
	}
	return p.Route
}
