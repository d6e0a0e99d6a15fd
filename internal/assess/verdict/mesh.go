package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
)

// The thresholds of the warning on the mesh. All are talus's own.
const (
	elementsAcross = 3   // fewer cannot hold a shear band and the soil on both sides of it
	deepShare      = 0.5 // of the size of the works: the depth taken for a slide that has not formed

	nearFactor  = 1.2 // below this factor of safety, the error of the mesh may decide the result
	frontFactor = 1.5 // the same where the pressure front is not resolved, and the error is larger
)

// meshWarning says that the mesh may decide the result, or is empty.
func (a *assessment) meshWarning() Warning {
	if a.Status != hm.Completed && a.Status != hm.Collapsed {
		return Warning{}
	}
	reasons := distinct([]string{a.coarseMechanism(), a.coarseFront()})
	if len(reasons) == 0 {
		return Warning{}
	}
	return warn(OfMesh, Caution, "The mesh may be too coarse to tell whether, when and how deep the ground fails. Run talus converge before relying on the result.",
		strings.Join(reasons, " "))
}

func (a *assessment) coarseMechanism() string {
	if !a.CanYield {
		return ""
	}
	if s := a.slide(); s != nil {
		if s.Depth == 0 || s.Depth >= elementsAcross*s.ElementSize {
			return ""
		}
		return fmt.Sprintf("The mechanism is %s deep, in elements of %s, so fewer than %d lie across it.",
			a.run.Units.RoughLength(s.Depth), a.run.Units.RoughLength(s.ElementSize), elementsAcross)
	}
	if a.Factors != nil && a.Factors.Found && a.Factors.Lowest < 1 {
		return "" // a finer mesh cannot make the verdict worse
	}
	switch zone := a.plasticZone(); {
	case !a.isNear(zone):
	case a.davisEta() < associatedEta:
		return "Failure is near in soil whose dilation is well below its friction, where shear bands follow the mesh and a finer one is weaker."
	case elementsAcross*zone.elementSize > deepShare*a.Size:
		return fmt.Sprintf("Failure is near, and the soil at its strength has elements of %s in works %s in size.",
			a.run.Units.RoughLength(zone.elementSize), a.run.Units.Length(a.Size))
	}
	return ""
}

// plasticZone is the soil that has yielded at its strength.
type plasticZone struct {
	area        float64 // m²
	elementSize float64 // m, the mean over that area, weighted by εd
	strain      float64 // the largest εd in it
}

// plasticZone is that of the last converged state, with the largest strain at the end of any stage.
func (a *assessment) plasticZone() (zone plasticZone) {
	const noStrain = 1e-9 // keeps a weight on the initial state, from which strain counts
	r, mesh := a.run, a.run.Model.Mesh
	for stage := range r.Outcomes {
		frame := r.EndFrame(stage)
		if frame == nil || !a.CanYield {
			break
		}
		var area, weights, sizes float64
		for i := range frame.Points {
			if p := &frame.Points[i]; frame.Active[i/3] && p.Yielded && p.FirstFailed[criteria.ByLocalFS] != criteria.Never {
				share := history.TriangleArea(mesh, mesh.Triangles[i/3]) / 3
				weight := share * max(float64(p.DeviatoricStrain), noStrain)
				area, weights, sizes = area+share, weights+weight, sizes+weight*history.ElementSize(mesh, i/3)
				zone.strain = max(zone.strain, float64(p.DeviatoricStrain))
			}
		}
		if area > 0 {
			zone.area, zone.elementSize = area, sizes/weights
		}
	}
	return zone
}

// isNear tells whether a finer mesh could bring a failure. It could where the lowest factor times
// Davis's η is low, or a slope has strained half way to the limit on εd, since the strain
// in a band doubles when the mesh is halved. With no factor to go by, a wide plastic zone counts too.
func (a *assessment) isNear(zone plasticZone) bool {
	switch {
	case a.slide() != nil, slices.ContainsFunc(a.Slides, a.isNotable), a.Slope && 2*zone.strain > a.run.StrainLimit():
		return true
	case a.Factors != nil && a.Factors.Found:
		return a.Factors.Lowest*a.davisEta() < nearFactor
	}
	return a.Slope && zone.area >= wideArea*a.Size*a.Size
}

// coarseFront compares the elements on a face that a pool uncovers in a coupled stage with
// √(cv t), the depth to which the pore pressure has felt the drainage by the end of the stage.
func (a *assessment) coarseFront() string {
	r := a.run
	low := a.Factors != nil && a.Factors.Found && a.Factors.Lowest < frontFactor
	if !low && !a.isNear(a.plasticZone()) {
		return ""
	}
	for stage, plan := range r.Model.Stages {
		frame := r.EndFrame(stage)
		if plan.Kind != hm.Coupled || frame == nil {
			continue
		}
		for pool, boundary := range r.Model.Boundaries {
			if boundary.Kind != hm.Pool {
				continue
			}
			if size, front := unresolvedFront(r, frame, pool); size > 0 {
				return fmt.Sprintf("Under %s the pore pressure drains to a depth of only √(cv t) = %s, in elements of %s: give that boundary a smaller mesh_size.",
					words.Quoted(boundary.Name), r.Units.RoughLength(front), r.Units.RoughLength(size))
			}
		}
	}
	return ""
}

// unresolvedFront returns the mean size of the elements that are larger than the front, and its
// mean depth there, if they make up a quarter or more of the uncovered face. Otherwise both are 0.
func unresolvedFront(r *history.Run, frame *history.Frame, pool int) (size, front float64) {
	const leastShare = 0.25
	mesh, start := r.Model.Mesh, r.End(frame.Stage-1)
	var top, bottom float64 // of the greatest fall
	highest := start.Values[pool]
	for i := range r.Rows {
		if row := &r.Rows[i]; row.Stage == frame.Stage {
			highest = max(highest, row.Values[pool])
			if highest-row.Values[pool] > top-bottom {
				top, bottom = highest, row.Values[pool]
			}
		}
	}
	covered := map[int]bool{} // by mid-side node
	for _, edge := range r.Model.Boundaries[pool].Edges {
		covered[edge[2]] = true
	}
	var uncovered, coarse float64
	for _, side := range history.NewSurface(r.Model, frame.Active).Sides {
		if y := mesh.Nodes[side.Edge[2]].Y; !covered[side.Edge[2]] || y <= bottom || y >= top {
			continue
		}
		p, q := mesh.Nodes[side.Edge[0]], mesh.Nodes[side.Edge[1]]
		chord, h := math.Hypot(q.X-p.X, q.Y-p.Y), history.ElementSize(mesh, side.Triangle)
		cv := consolidationCoefficient(r.Model, frame, side.Triangle, (q.Y-p.Y)/chord, (p.X-q.X)/chord)
		uncovered += chord
		if depth := math.Sqrt(cv * (frame.Time - start.Time)); depth < h {
			coarse, size, front = coarse+chord, size+chord*h, front+chord*depth
		}
	}
	if coarse == 0 || coarse < leastShare*uncovered {
		return 0, 0
	}
	return size / coarse, front / coarse
}

// consolidationCoefficient returns cv = k/(γw (1/M + n Cw)) of a saturated triangle along a unit
// vector, in m²/s, with M the elastic constrained modulus. It is +Inf where the law refuses the stress.
func consolidationCoefficient(m *hm.Model, frame *history.Frame, triangle int, nx, ny float64) float64 {
	soil, point := m.AtStage(frame.Stage).Soils[m.Mesh.Triangles[triangle].Zone], &frame.Points[3*triangle]
	var stress materials.Stress
	for k := range stress {
		stress[k] = float64(point.Stress[k])
	}
	state, err := materials.NewState(soil.Law, stress)
	if err != nil {
		return math.Inf(1)
	}
	fluid := soil.Fluid
	if fluid == nil {
		fluid = m.Water
		if m.Water.Air != nil {
			fluid = m.Water.Air
		}
	}
	_, cw := fluid.Content(max(float64(point.PorePressure), 0))
	xx, yy, xy := soil.Permeability.Tensor()
	storage := 1/soil.Law.Elastic(state)[materials.YY][materials.YY] + soil.Porosity*cw
	return (xx*nx*nx + yy*ny*ny + 2*xy*nx*ny) / (m.Water.UnitWeight * storage)
}
