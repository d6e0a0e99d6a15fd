// Package assembly forms the global equations of a step from the elements and the
// boundary conditions: the residual, its norms, and the tangent, which it factorises.
//
// An [Assembler] belongs to a mesh. Its Begin returns the [Problem] of one step,
// on which Newton's method iterates. Threads compute the elements' contributions
// and one adds them up, in a fixed order, so results do not depend on the threads.
package assembly

import (
	"maps"
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/dof"
	"github.com/talus-fem/talus/hm/internal/parallel"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage/boundary"
)

// Assembler holds the elements of a mesh, and the vectors that they are summed into.
type Assembler struct {
	DOFs  *dof.Map
	Fixed []bool // by mechanical degree of freedom: a support holds it
	Work  Work

	// LastTangent is the signature of the last tangent, by which a resumed run counts its factorisations.
	LastTangent uint64

	nodes         []meshes.Point
	threads       int
	members       []member
	contributions []elements.Contribution // by element
	scratch       []scratch               // by thread

	domain  Domain
	area    float64   // of the domain, m²
	length  []float64 // by mechanical degree of freedom: turns its residual into a stress
	systems map[elements.Fields]*system

	pivots       []float64 // by degree of freedom: the elements' estimates as a step began
	capacity     float64   // the sum of those of the pressures
	suctionScale []float64 // by corner: see boundary.Set.Apply
	residual     []float64
	norms        Norms

	stored, moved float64 // the sum of the water that the elements stored at the last residual, and of its absolute values
}

// scratch is one thread's room for the local vectors of an element.
type scratch struct {
	elements.Trial
	spare elements.Vector
}

// Work counts what has been computed.
type Work struct {
	Iterations, Factorisations int
	SubdomainFactorisations    int   // these count in neither of the others
	Operations                 int64 // the additions and multiplications of all factorisations, whole or partial
}

// Domain is what takes part in a stage.
type Domain struct {
	Elements []int
	Nodes    []bool
	Flow     boundary.Set
	Seepage  Seepage   // may be nil
	Fringe   []float64 // by corner: the thinnest capillary fringe of the soils around it, Pa

	// Water returns the pore water that is lumped at a corner under a pressure, in m², and its slope: see elements.Step for the porosity.
	Water func(corner int, pressure, porosity float64) (volume, slope float64)
}

// member is an element with the places of its unknowns.
type member struct {
	element            elements.Element
	indices            [elements.MaxDOFs]int32 // in a nodal vector
	firstPoint         int32
	points             uint8
	mechanical, length uint8 // how many of the indices are not pressures, and how many there are
}

// New returns an assembler for elements on a mesh's nodes. Their material points
// are numbered in order. fixed marks the displacements that supports hold.
func New(nodes []meshes.Point, corners int, all []elements.Element, fixed []bool, threads int) *Assembler {
	dofs := dof.NewMap(len(nodes), corners, all)
	a := &Assembler{
		DOFs: dofs, Fixed: make([]bool, dofs.Mechanical()), nodes: nodes, threads: threads,
		members: make([]member, len(all)), contributions: make([]elements.Contribution, len(all)), scratch: make([]scratch, threads),
		length: make([]float64, dofs.Mechanical()), suctionScale: make([]float64, corners),
		pivots: make([]float64, dofs.Len()), residual: make([]float64, dofs.Len()),
	}
	copy(a.Fixed, fixed)
	var points int
	for i, e := range all {
		m := member{element: e, firstPoint: int32(points), points: uint8(e.MaterialPoints())}
		for _, d := range e.DOFs() {
			m.indices[m.length] = int32(dofs.Index(d))
			m.length++
			if d.Component != elements.Pressure {
				m.mechanical++
			}
		}
		a.members[i], points = m, points+e.MaterialPoints()
	}
	return a
}

// Activate sets the domain on which the equations are formed.
func (a *Assembler) Activate(d Domain) {
	if !a.standsFor(d.Seepage, d.Elements) {
		d.Seepage = nil
	}
	a.domain, a.systems = d, map[elements.Fields]*system{}
	a.area = 0
	area := make([]float64, len(a.nodes))
	for _, e := range d.Elements {
		m := &a.members[e]
		a.area += m.element.Area()
		for _, index := range m.indices[:m.mechanical] {
			if at := a.DOFs.At(int(index)); at.Component == elements.UX {
				area[at.Node] += m.element.Area()
			}
		}
	}
	for i := range a.length {
		at := a.DOFs.At(i)
		a.length[i] = math.Sqrt(area[at.Node])
		if at.Component == elements.Rotation {
			a.length[i] = area[at.Node] // its residual is a moment
		}
	}
}

// Domain returns what was last activated.
func (a *Assembler) Domain() *Domain { return &a.domain }

// Release drops the factorisations, which take most of the memory, of the fields that are no longer needed.
func (a *Assembler) Release(unneeded func(elements.Fields) bool) {
	maps.DeleteFunc(a.systems, func(f elements.Fields, _ *system) bool { return unneeded(f) })
}

// Unknowns counts the equations of some fields.
func (a *Assembler) Unknowns(f elements.Fields) int { return len(a.system(f).Indices) }

// InternalForces adds to a nodal vector the internal forces, less the weight, of some elements in a state.
func (a *Assembler) InternalForces(forces []float64, step *elements.Step, s *state.State, of []int) {
	a.each(of, func(trial *scratch, e int) {
		m := &a.members[e]
		m.gather(&trial.Values, s.Nodal)
		m.element.InternalForce(step, &trial.Values, m.states(s), &a.contributions[e].Residual)
	})
	for _, e := range of {
		a.members[e].scatter(forces, &a.contributions[e].Residual, elements.Fields{Solid: true})
	}
}

// each calls work for some elements in parallel, with its thread's scratch.
func (a *Assembler) each(of []int, work func(trial *scratch, element int)) {
	parallel.Each(a.threads, of, func(thread, e int) { work(&a.scratch[thread], e) })
}

func (m *member) states(s *state.State) []materials.State {
	return s.Points[m.firstPoint:][:m.points]
}

func (m *member) gather(local *elements.Vector, x []float64) {
	for i, index := range m.indices[:m.length] {
		local[i] = x[index]
	}
}

// gatherIncrement sets the element's values in the nodal vector x, and their increments since from.
func (m *member) gatherIncrement(values, increment *elements.Vector, x, from []float64) {
	from = from[:len(x)]
	for i, index := range m.indices[:m.length] {
		values[i], increment[i] = x[index], x[index]-from[index]
	}
}

// scatter adds the part of a local vector that belongs to some fields to a nodal vector.
func (m *member) scatter(x []float64, local *elements.Vector, f elements.Fields) {
	first, end := m.mechanical, m.mechanical
	if f.Solid {
		first = 0
	}
	if f.Flow {
		end = m.length
	}
	values := local[first:end]
	for i, index := range m.indices[first:end] {
		x[index] += values[i]
	}
}
