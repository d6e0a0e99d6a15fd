package assembly

import (
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/dof"
	"github.com/talus-fem/talus/hm/internal/frontal"
	"github.com/talus-fem/talus/hm/internal/prefetch"
)

// system is the global linear system of some fields, whose sparsity is analysed
// once. A held pressure keeps its row, so seepage faces can move without changing it.
type system struct {
	dof.Numbering
	elements  []int
	subdomain bool // the nodes around its elements are held still

	corners    []cornerRow
	flowPivots []float64       // by corner
	work       []float64       // by equation
	memory     []prefetch.Span // of each of its elements
	blocks     []seepageBlock  // by element, if a Seepage has needed them
	block      frontal.Block   // scratch

	bordering   []int  // the places in elements of those with a corner under a flow condition
	touchesHeld []bool // by place in elements: one of its corners is held

	lu         *frontal.Solver
	digests    []uint64             // by element of the connectivity: see setDigests. A subdomain has none
	signatures []elementSignature   // by element
	resumed    []frontal.FrontState // from a checkpoint, until lu exists
}

// cornerRow is what changes the row of a corner's pressure from the sum of the elements'.
type cornerRow struct {
	chord float64 // added to its diagonal: see setChords
	scale float64 // its diagonal, if it is held
	owner int32   // the place in system.elements of the one whose matrix takes the chord
	held  bool    // a flow condition sets the pressure
}

// system returns the linear system for some fields of the active domain.
func (a *Assembler) system(f elements.Fields) *system {
	if a.systems[f] == nil {
		a.systems[f] = &system{Numbering: a.DOFs.Number(f, a.domain.Nodes, a.Fixed), elements: a.domain.Elements}
	}
	return a.systems[f]
}

func (y *system) allocate(a *Assembler) {
	corners, first := len(a.suctionScale), int32(a.DOFs.Mechanical())
	y.corners, y.flowPivots = make([]cornerRow, corners), make([]float64, corners)
	y.work, y.memory = make([]float64, len(y.Indices)), make([]prefetch.Span, len(y.elements))
	y.touchesHeld = make([]bool, len(y.elements))
	conditioned := make([]bool, corners)
	for i := range a.domain.Flow {
		conditioned[a.domain.Flow[i].Node] = true
	}
	for i, e := range y.elements {
		m := &a.members[e]
		y.memory[i] = prefetch.Of(m.element)
		if slices.ContainsFunc(m.indices[m.mechanical:m.length], func(index int32) bool { return conditioned[index-first] }) {
			y.bordering = append(y.bordering, i)
		}
		for _, index := range m.indices[m.mechanical:m.length] {
			y.corners[index-first].owner = int32(i)
		}
	}
}

// connectivity lists the equations of the system's elements, and then those of the flow conditions.
func (y *system) connectivity(a *Assembler) []frontal.Element {
	var none frontal.Element
	for i := range none {
		none[i] = -1
	}
	parts := make([]frontal.Element, 0, len(y.elements)+len(a.domain.Flow))
	for _, e := range y.elements {
		part, m := none, &a.members[e]
		for i, index := range m.indices[:m.length] {
			part[i] = y.Equations[index]
		}
		parts = append(parts, part)
	}
	for _, c := range a.domain.Flow {
		part := none
		part[0] = y.Equations[a.DOFs.Mechanical()+c.Node]
		parts = append(parts, part)
	}
	return parts
}

// analyse orders the equations. It waits for the first tangent, which a body in equilibrium never needs.
func (y *system) analyse(a *Assembler) (err error) {
	places := make([]frontal.Place, len(y.Indices))
	for equation, index := range y.Indices {
		places[equation] = frontal.Place(a.nodes[a.DOFs.At(index).Node])
	}
	y.lu, err = frontal.Analyse(y.connectivity(a), places, a.threads)
	if err == nil && !y.subdomain {
		y.lu.ReserveUpdates()
		y.lu.Resume(y.resumed)
	}
	return err
}

// Subdomain returns the problem on the marked nodes and so many rings of elements
// around them, with all other nodes held still. It is nil if that takes more than
// a share of the elements. Its norms are its share of the whole problem's.
func (p *Problem) Subdomain(nodes []bool, rings int, largestShare float64) *Problem {
	a := p.Assembler
	var chosen []int
	for range rings + 1 {
		for _, e := range chosen {
			m := &a.members[e]
			for _, index := range m.indices[:m.mechanical] {
				nodes[a.DOFs.At(int(index)).Node] = true
			}
		}
		chosen = chosen[:0]
		for _, e := range a.domain.Elements {
			if a.members[e].touches(nodes) {
				chosen = append(chosen, e)
			}
		}
	}
	if len(chosen) == 0 || float64(len(chosen)) > largestShare*float64(len(p.system.elements)) {
		return nil
	}
	q := *p
	q.system = &system{Numbering: a.DOFs.Number(p.Step.Fields, nodes, a.Fixed), elements: chosen, subdomain: true}
	q.system.Forces, q.system.Pressures = p.system.Forces, p.system.Pressures
	return &q
}

// IsSubdomain reports whether the problem came from Subdomain.
func (p *Problem) IsSubdomain() bool { return p.system.subdomain }

// touches reports whether the element displaces any of the marked nodes.
func (m *member) touches(nodes []bool) bool {
	for _, index := range m.indices[:m.mechanical] {
		if node := int(index) / 2; node < len(nodes) && nodes[node] {
			return true
		}
	}
	return false
}
