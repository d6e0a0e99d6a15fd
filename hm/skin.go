package hm

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// confined is a law that acts as if under a further isotropic pressure. By Caquot's theorem of
// corresponding states, that adds a cohesion of pressure·tan φ' to any frictional soil.
type confined struct {
	materials.Law
	pressure materials.Stress
}

func (c confined) shift(s materials.State) materials.State {
	return materials.State{Stress: s.Stress.Add(c.pressure), Internal: s.Internal}
}

func (c confined) Start(state *materials.State) error {
	state.Stress = state.Stress.Add(c.pressure)
	err := c.Law.Start(state)
	state.Stress = state.Stress.Sub(c.pressure)
	return err
}

func (c confined) Update(old materials.State, increment materials.Strain, next *materials.State) (materials.Tangent, error) {
	next.Stress = next.Stress.Add(c.pressure)
	tangent, err := c.Law.Update(c.shift(old), increment, next)
	next.Stress = next.Stress.Sub(c.pressure)
	return tangent, err
}

func (c confined) Elastic(state materials.State) materials.Tangent {
	return c.Law.Elastic(c.shift(state))
}

// confinedYielder is confined for a law that is a materials.Yielder.
type confinedYielder struct{ confined }

func (c confinedYielder) Yields(old, next materials.State) bool {
	return c.Law.(materials.Yielder).Yields(c.shift(old), c.shift(next))
}

func confine(law materials.Law, pressure float64) materials.Law {
	c := confined{law, materials.Stress{pressure, pressure, pressure, 0}}
	if _, ok := law.(materials.Yielder); ok {
		return confinedYielder{c}
	}
	return c
}

// holdSkin confines the triangles that have a Gauss point within Settings.HoldSkin of the active,
// unlined surface, by the weight of that depth of saturated soil. On an infinite slope that is just enough
// for the skin to stand for as long as the soil under it does, whatever the pore pressure. An elastic
// skin would also stand, but as a membrane of unlimited strength it would hold back the deep slide too.
func (s *section) holdSkin() {
	depth := s.settings.HoldSkin
	if depth == 0 || !s.model.HasStress() {
		return
	}
	lined := map[int]bool{} // by mid-side node
	for _, b := range s.beams {
		lined[b.Edge[2]] = lined[b.Edge[2]] || s.installed[b.lining]
	}
	var surface []meshes.Edge
	for side := range s.domain.Sides() {
		if s.isFree(side) && !lined[side.Edge[2]] {
			surface = append(surface, side.Edge)
		}
	}
	nodes := s.model.Mesh.Nodes
	s.eachTriangle(func(t int) {
		soil := s.soilOf(t)
		s.laws[t] = soil.Law
		for g := range elements.Points {
			at := s.gaussPoint(t, g)
			near := func(e meshes.Edge) bool { return withinDistance(at, nodes[e[0]], nodes[e[1]], depth) }
			if !materials.NeverYields(soil.Law) && slices.ContainsFunc(surface, near) {
				s.laws[t] = confine(soil.Law, soil.SaturatedUnitWeight*depth)
				return
			}
		}
	})
}

// withinDistance reports whether p is no farther than that from the segment ab.
func withinDistance(p, a, b meshes.Point, distance float64) bool {
	dx, dy := b.X-a.X, b.Y-a.Y
	along := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy), 0), 1)
	x, y := p.X-a.X-along*dx, p.Y-a.Y-along*dy
	return x*x+y*y <= distance*distance
}

// noteSkin says where Settings.HoldSkin acts, or that it does not.
func noteSkin(log *stageLog, s *section) {
	depth := s.settings.HoldSkin
	if depth == 0 {
		return
	}
	if !s.model.HasStress() {
		log.noteOnce("The setting hold_skin has no effect", `: this case computes no stresses. Remove it, or set stress = "gravity" in the initial stage.`)
		return
	}
	var area, pressure float64
	for _, t := range s.domain.Triangles {
		switch s.laws[t].(type) {
		case confined, confinedYielder:
			area, pressure = area+s.triangles[t].Area(), math.Max(pressure, s.soilOf(t).SaturatedUnitWeight*depth)
		}
	}
	if area == 0 {
		log.noteOnce("The setting hold_skin has no effect", fmt.Sprintf(": no soil that can fail has a Gauss point within %.4g m of the surface. Give a greater depth, or a finer mesh there.", depth))
		return
	}
	log.noteOnce("The setting hold_skin is on", fmt.Sprintf(": the triangles within %.4g m of the surface, %.3g m² in all, are confined by a pressure of up to %.3g kPa that does not exist. "+
		"A slide of that depth cannot show, and a deeper one gains a little strength where it crosses them. The factors of safety use the true strengths, but the pore pressures of this run. Soil without friction gains nothing.", depth, area, pressure/1e3))
}
