// Package dof maps degrees of freedom to places in a nodal vector, and numbers
// the free ones as equations.
package dof

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
)

// Map is the layout of a nodal vector: ux and uy of each node, then the rotations and
// the slips of those nodes that have one, then the pressure of each corner node.
type Map struct {
	nodes, corners int
	rotating       []int // the nodes with a rotation, in rising order
	slipping       []int // the same for a slip
}

// NewMap lays out a mesh's nodes, of which the corners come first, with any rotations and slips that the elements need.
func NewMap(nodes, corners int, all []elements.Element) *Map {
	m := &Map{nodes: nodes, corners: corners}
	for _, e := range all {
		for _, d := range e.DOFs() {
			switch d.Component {
			case elements.Rotation:
				m.rotating = append(m.rotating, d.Node)
			case elements.Slip:
				m.slipping = append(m.slipping, d.Node)
			case elements.UX, elements.UY, elements.Pressure: // the mesh gives these their places
			}
		}
	}
	slices.Sort(m.rotating)
	slices.Sort(m.slipping)
	m.rotating, m.slipping = slices.Compact(m.rotating), slices.Compact(m.slipping)
	return m
}

// Len returns the length of a nodal vector.
func (m *Map) Len() int { return m.Mechanical() + m.corners }

// Mechanical counts the displacements, rotations and slips, and so is the index of the first pressure.
func (m *Map) Mechanical() int { return 2*m.nodes + len(m.rotating) + len(m.slipping) }

// Displacements returns the part of a nodal vector with ux and uy of each node.
func (m *Map) Displacements(x []float64) []float64 { return x[:2*m.nodes] }

// Pressures returns the part of a nodal vector with the pressure of each corner.
func (m *Map) Pressures(x []float64) []float64 { return x[m.Mechanical():] }

// Index returns the place of a degree of freedom in a nodal vector, or −1 if the node has none such.
func (m *Map) Index(d elements.DOF) int {
	switch d.Component {
	case elements.UX:
		return 2 * d.Node
	case elements.UY:
		return 2*d.Node + 1
	case elements.Rotation:
		if i, found := slices.BinarySearch(m.rotating, d.Node); found {
			return 2*m.nodes + i
		}
	case elements.Slip:
		if i, found := slices.BinarySearch(m.slipping, d.Node); found {
			return 2*m.nodes + len(m.rotating) + i
		}
	case elements.Pressure:
		if d.Node < m.corners {
			return m.Mechanical() + d.Node
		}
	}
	return -1
}

// At returns the degree of freedom at a place in a nodal vector.
func (m *Map) At(index int) elements.DOF {
	switch {
	case index >= m.Mechanical():
		return elements.DOF{Node: index - m.Mechanical(), Component: elements.Pressure}
	case index >= 2*m.nodes+len(m.rotating):
		return elements.DOF{Node: m.slipping[index-2*m.nodes-len(m.rotating)], Component: elements.Slip}
	case index >= 2*m.nodes:
		return elements.DOF{Node: m.rotating[index-2*m.nodes], Component: elements.Rotation}
	case index%2 == 1:
		return elements.DOF{Node: index / 2, Component: elements.UY}
	}
	return elements.DOF{Node: index / 2, Component: elements.UX}
}

// LargestMove returns the largest distance between a node's places in two nodal vectors, and that node.
func (m *Map) LargestMove(x, from []float64) (distance float64, node int) {
	for n := range m.nodes {
		dx, dy := x[2*n]-from[2*n], x[2*n+1]-from[2*n+1]
		if d := dx*dx + dy*dy; d > distance {
			distance, node = d, n
		}
	}
	return math.Sqrt(distance), node
}

// Numbering gives an equation to each free degree of freedom.
type Numbering struct {
	Indices           []int   // by equation: its place in a nodal vector
	Equations         []int32 // by place in a nodal vector; −1 where there is none
	Forces, Pressures int     // how many equations there are of each field
}

// Number gives consecutive equations to the unknowns of each node that is free,
// for the fields that are solved. fixed marks the mechanical ones that a support holds.
func (m *Map) Number(fields elements.Fields, free, fixed []bool) Numbering {
	n := Numbering{Equations: slices.Repeat([]int32{-1}, m.Len())}
	add := func(index int, count *int) {
		n.Equations[index], n.Indices = int32(len(n.Indices)), append(n.Indices, index)
		*count++
	}
	for node := range m.nodes {
		if !free[node] {
			continue
		}
		if fields.Solid {
			rotation, slip := m.Index(elements.DOF{Node: node, Component: elements.Rotation}), m.Index(elements.DOF{Node: node, Component: elements.Slip})
			for _, index := range [4]int{2 * node, 2*node + 1, rotation, slip} {
				if index >= 0 && !fixed[index] {
					add(index, &n.Forces)
				}
			}
		}
		if fields.Flow && node < m.corners {
			add(m.Mechanical()+node, &n.Pressures)
		}
	}
	return n
}
