package hm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/meshes/refine"
	"github.com/talus-fem/talus/meshes/transfer"
)

// The triangles that slip most are refined, until they hold shearShare of all the
// shearing, or there are refinedShare of all the triangles or mostRefined of them.
const shearShare, refinedShare, mostRefined = 0.85, 0.15, 2000

// refine returns the end of the last viscous step, on a mesh that is finer along the slide.
func (r *reducedSection) refine() (*reducedSection, error) {
	fine := refine.Refine(r.given.Mesh, r.sheared())
	nodal, atPoints := fine.NodalProlongation(), fine.GaussPointProlongation()
	l := r.loading
	l.Active, l.NodalForces = nil, nil
	for _, parent := range fine.Parents {
		l.Active = append(l.Active, r.loading.Active[parent])
	}
	l.PorePressure = prolong(nodal, func(node int) float64 { return r.loading.PorePressure[node] })
	next, err := newReducedSection(r.given.onRefinement(fine), l, r.options, r.added)
	if err != nil {
		return nil, err
	}
	from, to := r.relaxation.Problem, next.relaxation.Problem
	for axis := range 2 {
		for node, u := range prolong(nodal, func(n int) float64 { return from.Trial.Nodal[2*n+axis] - r.relaxation.Base.Nodal[2*n+axis] }) {
			to.Trial.Nodal[2*node+axis] = u
		}
	}
	for c := range len(to.Trial.Points[0].Stress) {
		for i, stress := range prolong(atPoints, func(i int) float64 { return from.Trial.Points[i].Stress[c] }) {
			to.Trial.Points[i].Stress[c] = stress
		}
	}
	r.prolongLinings(fine, next)
	next.userNodes = next.userNodes[:0]
	for _, node := range r.userNodes {
		next.userNodes = append(next.userNodes, fine.Nodes[node])
	}
	to.Scales, to.Assembler.Work = from.Scales, from.Assembler.Work
	next.relaxation.Viscosity, next.elasticDisplacement = r.relaxation.Viscosity, r.elasticDisplacement
	return next, next.setFactor(r.factor)
}

// prolong applies a prolongation operator to a coarse field.
func prolong(operator mat.Matrix, field func(i int) float64) []float64 {
	rows, columns := operator.Dims()
	fine, coarse := make([]float64, rows), make([]float64, columns)
	for i := range coarse {
		coarse[i] = field(i)
	}
	transfer.Apply(fine, operator, coarse)
	return fine
}

// onRefinement returns the model on a finer mesh.
func (m *Model) onRefinement(fine *refine.Refinement) *Model {
	c := *m
	c.Mesh, c.Supports, c.Boundaries, c.Loads = fine.Mesh, slices.Clone(m.Supports), slices.Clone(m.Boundaries), slices.Clone(m.Loads)
	for i := range c.Supports {
		c.Supports[i].Edges = fine.Edges(c.Supports[i].Edges)
	}
	for i := range c.Boundaries {
		c.Boundaries[i].Edges = fine.Edges(c.Boundaries[i].Edges)
	}
	for i := range c.Loads {
		c.Loads[i].Edges = fine.Edges(c.Loads[i].Edges)
	}
	c.Linings = slices.Clone(m.Linings)
	for i := range c.Linings {
		c.Linings[i].Edges = fine.Edges(c.Linings[i].Edges)
	}
	return &c
}

// sheared marks the triangles across which the last step's displacement slips most.
func (r *reducedSection) sheared() []bool {
	s := r.section
	shear := make([]float64, len(s.triangles)) // strain × area
	var total float64
	for _, t := range s.domain.Triangles {
		e := &s.triangles[t]
		u := e.Displacements(r.relaxation.Problem.Trial.Nodal, r.relaxation.Base.Nodal)
		for g := range elements.Points {
			shear[t] += e.PointArea(g) * criteria.StrainInvariant(e.Strain(g, &u))
		}
		total += shear[t]
	}
	slip := func(t int) float64 { return shear[t] / math.Sqrt(s.triangles[t].Area()) }
	order := slices.SortedStableFunc(slices.Values(s.domain.Triangles), func(a, b int) int { return cmp.Compare(slip(b), slip(a)) })
	marked, left := make([]bool, len(shear)), shearShare*total
	for _, t := range order[:min(int(refinedShare*float64(len(order)))+1, mostRefined)] {
		marked[t] = left > 0
		left -= shear[t]
	}
	return marked
}
