package hm

import (
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/refine"
)

// prolongLinings carries the forces in the beams, and their rotations and slips in the last viscous step, to a finer section.
// Refinement keeps the direction of the beams.
func (r *reducedSection) prolongLinings(fine *refine.Refinement, next *reducedSection) {
	from, to := r.relaxation.Problem.Trial, next.relaxation.Problem.Trial
	coarsePoints, finePoints := r.section.beamPoints(from), next.section.beamPoints(to)
	children := map[[2]int]int{} // by lining and mid-side node
	for j, b := range next.section.beams {
		children[[2]int{b.lining, b.Edge[2]}] = j
	}
	for i, parent := range r.section.beams {
		parts := fine.Edges([]meshes.Edge{parent.Edge})
		for k := range parts {
			j := children[[2]int{parent.lining, parts[k][2]}]
			inParent := func(xi float64) float64 { return (xi+float64(2*k+1))/float64(len(parts)) - 1 }
			for g := range beam.Points {
				share := (1 + inParent(beam.GaussPoint(g))/beam.GaussPoint(1)) / 2
				for f, first := range coarsePoints[beam.Points*i].Stress {
					finePoints[beam.Points*j+g].Stress[f] = first + share*(coarsePoints[beam.Points*i+1].Stress[f]-first)
				}
			}
			for a, xi := range [3]float64{-1, 1, 0} {
				for _, component := range []elements.Component{elements.Rotation, elements.Slip} {
					if index := next.section.dofs.Index(elements.DOF{Node: parts[k][a], Component: component}); index >= 0 && !next.section.assembler.Fixed[index] {
						to.Nodal[index] = r.lastMove(parent.Edge, component, inParent(xi))
					}
				}
			}
		}
	}
}

// lastMove interpolates a component of the last viscous step along an edge.
func (r *reducedSection) lastMove(edge meshes.Edge, component elements.Component, xi float64) (move float64) {
	for a, n := range beam.ShapeFunctions(xi) {
		if index := r.section.dofs.Index(elements.DOF{Node: edge[a], Component: component}); index >= 0 {
			move += n * (r.relaxation.Problem.Trial.Nodal[index] - r.relaxation.Base.Nodal[index])
		}
	}
	return move
}
