package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/elements/biot"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/collapse"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/dof"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/parallel"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
	"github.com/talus-fem/talus/seepage/boundary"
	"github.com/talus-fem/talus/seepage/darcy"
)

// section is a model after discretisation: its elements, and its boundary conditions on the active domain.
type section struct {
	model           *Model
	settings        Settings
	height          float64 // of the mesh, m
	referenceLength float64 // see Model.ReferenceLength

	triangles []biot.Element
	laws      []materials.Law // by element
	supports  conditions.Supports
	assembler *assembly.Assembler
	dofs      *dof.Map
	external  []float64 // the nodal vector of applied forces and sources

	linings

	domain    *domain.Domain
	faces     conditions.Faces
	seepage   *biot.Seepage
	sides     [][3]int32    // of the active triangles, each once: two corners and the mid-side node
	uncovered []meshes.Edge // the free surface that no pool acts on
}

func newSection(m *Model) *section {
	mesh := m.Mesh
	s := &section{
		model: m, settings: m.Solver.WithDefaults(), height: m.height(), referenceLength: m.ReferenceLength(), supports: m.supports(),
		triangles: make([]biot.Element, len(mesh.Triangles)), laws: make([]materials.Law, len(mesh.Triangles)),
	}
	s.assignSoils()
	all := make([]elements.Element, len(mesh.Triangles))
	for t, triangle := range mesh.Triangles {
		e := &s.triangles[t]
		e.Shape, _ = m.shape(t) // Check has refused folded triangles
		for a, node := range triangle.Nodes {
			e.Nodes[a] = int32(node)
		}
		all[t] = e
	}
	s.assembler = assembly.New(mesh.Nodes, mesh.Corners, s.layLinings(all), s.supports.Fixed(2*len(mesh.Nodes)), s.settings.Threads)
	s.dofs = s.assembler.DOFs
	s.external = make([]float64, s.dofs.Len())
	return s
}

// assignSoils gives each triangle the soil and the law of its zone.
func (s *section) assignSoils() {
	m := s.model
	soils := make([]biot.Soil, len(m.Soils))
	for z, soil := range m.Soils {
		soils[z] = biot.Soil{
			DryUnitWeight: soil.DryUnitWeight, SaturatedUnitWeight: soil.SaturatedUnitWeight, Porosity: soil.Porosity, Fluid: m.Fluid(z),
			Medium: darcy.NewMedium(m.Water.UnitWeight, soil.Permeability, flooredRetention{m.Retention(z), leastFringe * s.height}),
		}
	}
	for t, triangle := range m.Mesh.Triangles {
		s.triangles[t].Soil, s.triangles[t].Fluids, s.laws[t] = &soils[triangle.Zone], nil, m.Soils[triangle.Zone].Law
	}
}

// leastFringe, as a share of the section's height, is the least suction over which permeability may fall by a factor e.
const leastFringe = 1e-3

// flooredRetention is a retention curve whose permeability falls no faster than that. With van
// Genuchten's n near 1, Mualem's kr loses half within microns of suction, which no iteration can follow.
type flooredRetention struct {
	seepage.Retention
	fringe float64 // m
}

func (f flooredRetention) RelativePermeability(suction float64) float64 {
	return max(f.Retention.RelativePermeability(suction), math.Exp(-max(suction, 0)/f.fringe))
}

func (s *section) newNewton() *newton.Solver {
	return newton.New(s.dofs.Len(), s.settings.Tolerance, s.settings.MaxIterations)
}

func (s *section) newStates() state.Pair {
	byZone := make([]int, len(s.model.Soils))
	for z, soil := range s.model.Soils {
		if soil.Law != nil {
			byZone[z] = len(soil.Law.Variables())
		}
	}
	variables := make([]int, elements.Points*len(s.triangles))
	for i := range variables {
		variables[i] = byZone[s.model.Mesh.Triangles[i/elements.Points].Zone]
	}
	states := state.NewPair(s.dofs.Len(), append(variables, make([]int, beam.Points*len(s.beams))...))
	if slices.ContainsFunc(s.model.AllSoils(), func(soil Soil) bool { return soil.Cavitation != nil }) {
		states.Converged.Cavities, states.Trial.Cavities = make([]float64, s.model.Mesh.Corners), make([]float64, s.model.Mesh.Corners)
	}
	return states
}

// activate makes the given triangles, with the linings that are installed, the domain that is solved, and applies the boundary conditions to it.
// levels gives the range of each boundary's value while that domain stands; without it, pools keep to their lines.
func (s *section) activate(active []bool, levels []levelRange) {
	mesh := s.model.Mesh
	s.domain, s.faces = domain.New(mesh, active), nil
	var flow boundary.Set
	var open []meshes.Edge // that water may cross
	sealed := s.model.sealedEdges(s.domain, s.installed)
	for i := range s.model.Boundaries {
		b := &s.model.Boundaries[i]
		edges := b.actsOn(s.domain)
		if b.Kind == Pool && levels != nil {
			edges = s.model.poolEdges(i, s.domain, levels[i])
		}
		unsealed := without(edges, sealed)
		open = append(open, unsealed...)
		flow = append(flow, conditions.Lump(mesh, unsealed, boundary.Condition{Kind: b.Kind.law(), Boundary: i, Leakage: b.Leakage})...)
		if b.Kind == Pool {
			s.faces = append(s.faces, conditions.NewFaces(mesh, edges, true, i)...)
		}
	}
	for i, load := range s.model.Loads {
		s.faces = append(s.faces, conditions.NewFaces(mesh, s.domain.Exposed(load.Edges), false, i)...)
	}
	flow = append(flow, s.liningDrains(sealed, open)...)
	s.fixLinings()
	s.listSides()
	s.uncovered = without(s.uncovered, sealed)
	s.stabilise(flow)
	flow = append(flow, s.cavitationConditions()...)
	s.holdSkin()
	pores := s.lumpPores()
	s.seepage = biot.NewSeepage(s.triangles, s.domain.Triangles, mesh.Corners, s.eachTriangle)
	s.assembler.Activate(assembly.Domain{
		Elements: s.activeElements(), Nodes: s.domain.HasNode, Flow: flow, Seepage: s.seepage, Fringe: pores.fringes(), Water: pores.water,
	})
}

// listSides notes the sides that every step goes through.
func (s *section) listSides() {
	covered := map[int]bool{} // by mid-side node
	for _, f := range s.faces {
		if f.Reservoir {
			covered[f.Edge[2]] = true
		}
	}
	s.sides, s.uncovered = nil, nil
	for side := range s.domain.Sides() {
		s.sides = append(s.sides, [3]int32{int32(side.Edge[0]), int32(side.Edge[1]), int32(side.Edge[2])})
		if s.isFree(side) && !covered[side.Edge[2]] {
			s.uncovered = append(s.uncovered, side.Edge)
		}
	}
}

const (
	stabilisedRings      = 3  // of triangles, beside a place where the pressure can change abruptly
	permeabilityContrast = 10 // between two soils, above which their contact is such a place
)

// stabilise marks the triangles near a flow boundary, or near a contact with a much more permeable soil.
func (s *section) stabilise(flow boundary.Set) {
	abrupt := make([]bool, s.model.Mesh.Corners)
	for _, c := range flow {
		abrupt[c.Node] = true
	}
	conductivity := func(t int32) float64 {
		k := s.soilOf(int(t)).Permeability
		return math.Sqrt(k.Horizontal * k.Vertical)
	}
	for side := range s.domain.Sides() {
		if a, b := conductivity(side.Owners[0]), conductivity(side.Owners[1]); side.Count == 2 && max(a, b) > permeabilityContrast*min(a, b) {
			abrupt[side.Edge[0]], abrupt[side.Edge[1]] = true, true
		}
	}
	for t, near := range s.domain.Near(abrupt, stabilisedRings) {
		s.triangles[t].Stabilised = near
	}
}

func (s *section) detector() collapse.Detector {
	return collapse.Detector{Nodes: s.model.Mesh.Nodes, Triangles: s.triangles, Active: s.domain.Triangles, Length: s.referenceLength}
}

// isFree reports whether a side is on the surface, with no support on it.
func (s *section) isFree(side domain.Side) bool {
	middle := side.Edge[2]
	return side.Count == 1 && !s.assembler.Fixed[2*middle] && !s.assembler.Fixed[2*middle+1]
}

// eachTriangle calls work for every active triangle, in parallel.
func (s *section) eachTriangle(work func(t int)) {
	parallel.Each(s.settings.Threads, s.domain.Triangles, func(_, t int) { work(t) })
}

func (s *section) soilOf(t int) *Soil { return &s.model.Soils[s.model.Mesh.Triangles[t].Zone] }

// pointsOf returns the material states of triangle t.
func pointsOf(s *state.State, t int) []materials.State {
	return s.Points[elements.Points*t:][:elements.Points]
}

// cornerPressures returns those of triangle t in a nodal vector.
func (s *section) cornerPressures(x []float64, t int) [3]float64 {
	n, p := &s.triangles[t].Nodes, s.dofs.Pressures(x)
	return [3]float64{p[n[0]], p[n[1]], p[n[2]]}
}

// poreAt returns the pore pressure and the saturation at Gauss point g of triangle t.
func (s *section) poreAt(x []float64, t, g int, dry bool) (pressure, saturation float64) {
	corners := s.cornerPressures(x, t)
	pressure = elements.InterpolateCorners(g, &corners)
	saturation, _ = s.triangles[t].Soil.Saturation(pressure, dry)
	return pressure, saturation
}

// gaussPoint returns the place of Gauss point g of triangle t.
func (s *section) gaussPoint(t, g int) meshes.Point {
	var at meshes.Point
	for a, n := range elements.ShapeFunctions(elements.GaussPoint(g)) {
		node := s.model.Mesh.Nodes[s.triangles[t].Nodes[a]]
		at.X, at.Y = at.X+n*node.X, at.Y+n*node.Y
	}
	return at
}
