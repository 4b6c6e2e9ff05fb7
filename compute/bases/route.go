package bases

import (
	"strconv"

	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
)

// RouteName says in a few words how the basis at this node was found. The pages and the command line both show it.
func (p *Plan) RouteName() string {
	if p.Reused {
		return "as before"
	}
	return routeName(p.Route, p.Codimension)
}

// RouteName says in a few words how the basis at this node was found.
func (p *MatrixPlan) RouteName() string {
	if p.Model != nil {
		return "a model, " + p.Model.RouteName()
	}
	return routeName(p.Route, p.Codimension)
}

func routeName(route string, codimension int) string {
	switch model.Route(route) {
	case model.Direct:
		return "computed directly"
	case model.Symmetry:
		return "searched by orbits"
	case model.Route(orbits.ByDegrees):
		return "listed by orbits"
	case model.Trivial:
		return "no moves"
	case model.Cycles:
		return "known by a theorem"
	case model.Slices:
		return "by slices"
	case model.Cone:
		return "a cone"
	case model.CodimensionZero, model.Glued:
		return "glued in codimension " + strconv.Itoa(codimension)
	case model.SlowVarying:
		return "glued, slow-varying"
	case model.Permutahedra:
		return "glued over permutahedra"
	}
	return route
}
