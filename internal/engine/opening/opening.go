// Package opening describes the shape of an underground excavation: its wall, its
// planes of symmetry and the ground surface above it. It measures volume loss and the settlement trough.
package opening

import (
	"math"

	"github.com/talus-fem/talus/meshes"
)

// roundness is how far the wall of a circular opening may lie from its circle, as a share of the radius.
const roundness = 0.02

// Section is a mesh with what holds it and what has been dug out of it.
type Section struct {
	Mesh   *meshes.Mesh
	Active [][]bool // by stage, up to the one in question, and then by triangle

	held map[int][2]bool // along x and y, by the middle node of an edge
}

// Hold records a support.
func (s *Section) Hold(edges []meshes.Edge, x, y bool) {
	if s.held == nil {
		s.held = map[int][2]bool{}
	}
	for _, edge := range edges {
		was := s.held[edge[2]]
		s.held[edge[2]] = [2]bool{was[0] || x, was[1] || y}
	}
}

// Side is an edge of a triangle, which lies on its left.
type Side struct {
	Edge     meshes.Edge
	Triangle int
}

// Opening is all that has been excavated, whether or not it was filled again. Lengths and areas are of the part that is modelled.
type Opening struct {
	Dug       []bool // by triangle
	Wall      []Side // of the ground around it
	Area      float64
	Perimeter float64
	Mirrored  [2]bool      // rollers cut it on a vertical plane, and on a horizontal one
	Centre    meshes.Point // of the whole opening

	// Outer is the rest of the ground's outline, less the planes of symmetry, and Surface is the part of it that is free and faces up.
	Outer, Surface []Side

	mesh *meshes.Mesh
}

// Find returns the opening, or nil if nothing has been dug or some of it is open to the air, as a cutting is.
func Find(s Section) *Opening {
	mesh, active := s.Mesh, s.Active[len(s.Active)-1]
	o := &Opening{mesh: mesh, Dug: make([]bool, len(mesh.Triangles))}
	for stage := 1; stage < len(s.Active); stage++ {
		for t := range o.Dug {
			o.Dug[t] = o.Dug[t] || s.Active[stage-1][t] && !s.Active[stage][t]
		}
	}
	dugSides, groundSides := make([]int, len(mesh.Nodes)), make([]int, len(mesh.Nodes)) // by middle node
	for t, triangle := range mesh.Triangles {
		for _, middle := range triangle.Nodes[3:] {
			if o.Dug[t] {
				dugSides[middle]++
			} else if active[t] {
				groundSides[middle]++
			}
		}
	}
	var outline []meshes.Edge // of the opening, which lies on its left
	var outer []Side
	for t, triangle := range mesh.Triangles {
		for i := range 3 {
			switch edge := triangle.Side(i); {
			case o.Dug[t] && dugSides[edge[2]] == 1:
				outline = append(outline, edge)
			case o.Dug[t] || !active[t]:
			case dugSides[edge[2]] > 0:
				o.Wall = append(o.Wall, Side{edge, t})
			case groundSides[edge[2]] == 1:
				outer = append(outer, Side{edge, t})
			}
		}
	}
	if len(o.Wall) == 0 {
		return nil
	}
	o.measure(outline)
	for _, edge := range outline {
		if groundSides[edge[2]] == 0 && !o.mirror(edge, s.held[edge[2]]) {
			return nil
		}
	}
	o.sortOuter(outer, s.held)
	return o
}

// integrate visits three Gauss points of a quadratic edge, with the shape functions and the weighted tangent at each.
func integrate(mesh *meshes.Mesh, edge meshes.Edge, visit func(at meshes.Point, shape [3]float64, dx, dy float64)) {
	outer := math.Sqrt(0.6)
	for _, gauss := range [3][2]float64{{-outer, 5.0 / 9}, {0, 8.0 / 9}, {outer, 5.0 / 9}} {
		s, weight := gauss[0], gauss[1]
		shape, slope := [3]float64{s * (s - 1) / 2, s * (s + 1) / 2, 1 - s*s}, [3]float64{s - 0.5, s + 0.5, -2 * s}
		var at meshes.Point
		var dx, dy float64
		for k, node := range edge {
			p := mesh.Nodes[node]
			at.X, at.Y = at.X+shape[k]*p.X, at.Y+shape[k]*p.Y
			dx, dy = dx+weight*slope[k]*p.X, dy+weight*slope[k]*p.Y
		}
		visit(at, shape, dx, dy)
	}
}

// measure finds the area and its centroid by Green's theorem, and the length of the wall.
func (o *Opening) measure(outline []meshes.Edge) {
	origin := o.mesh.Nodes[outline[0][0]] // keeps survey coordinates from costing digits
	var momentX, momentY float64
	for _, edge := range outline {
		integrate(o.mesh, edge, func(at meshes.Point, _ [3]float64, dx, dy float64) {
			x, y := at.X-origin.X, at.Y-origin.Y
			o.Area, momentX, momentY = o.Area+x*dy, momentX+x*x*dy/2, momentY-y*y*dx/2
		})
	}
	o.Centre = meshes.Point{X: origin.X + momentX/o.Area, Y: origin.Y + momentY/o.Area}
	for _, side := range o.Wall {
		integrate(o.mesh, side.Edge, func(_ meshes.Point, _ [3]float64, dx, dy float64) { o.Perimeter += math.Hypot(dx, dy) })
	}
}

// mirror takes an edge of the opening that has no ground behind it for a plane of symmetry, and reports whether it can be one.
func (o *Opening) mirror(edge meshes.Edge, held [2]bool) bool {
	a, b := o.mesh.Nodes[edge[0]], o.mesh.Nodes[edge[1]]
	switch {
	case held == [2]bool{true, false} && o.coincide(a.X, b.X):
		o.Mirrored[0], o.Centre.X = true, a.X
	case held == [2]bool{false, true} && o.coincide(a.Y, b.Y):
		o.Mirrored[1], o.Centre.Y = true, a.Y
	default:
		return o.onMirror(edge)
	}
	return true
}

func (o *Opening) coincide(a, b float64) bool { return math.Abs(a-b) <= 1e-6*o.Perimeter }

func (o *Opening) onMirror(edge meshes.Edge) bool {
	a, b := o.mesh.Nodes[edge[0]], o.mesh.Nodes[edge[1]]
	return o.Mirrored[0] && o.coincide(a.X, o.Centre.X) && o.coincide(b.X, o.Centre.X) ||
		o.Mirrored[1] && o.coincide(a.Y, o.Centre.Y) && o.coincide(b.Y, o.Centre.Y)
}

func (o *Opening) sortOuter(outer []Side, held map[int][2]bool) {
	for _, side := range outer {
		if o.onMirror(side.Edge) {
			continue
		}
		o.Outer = append(o.Outer, side)
		a, b := o.mesh.Nodes[side.Edge[0]], o.mesh.Nodes[side.Edge[1]]
		// A section that is mirrored about a horizontal plane has no up or down, and so no ground surface.
		if !o.Mirrored[1] && held[side.Edge[2]] == [2]bool{} && b.X < a.X && !o.coincide(a.X, b.X) {
			o.Surface = append(o.Surface, side)
		}
	}
}

// Copies returns how many of the modelled part make the whole: 1, 2 or 4.
func (o *Opening) Copies() float64 {
	copies := 1.0
	for _, mirrored := range o.Mirrored {
		if mirrored {
			copies *= 2
		}
	}
	return copies
}

// Radius returns the radius of a circle with the area of the whole opening.
func (o *Opening) Radius() float64 { return math.Sqrt(o.Copies() * o.Area / math.Pi) }

// IsCircular reports whether the whole wall lies on that circle.
func (o *Opening) IsCircular() bool {
	radius := o.Radius()
	for _, side := range o.Wall {
		for _, node := range side.Edge {
			if math.Abs(o.distance(node)-radius) > roundness*radius {
				return false
			}
		}
	}
	return true
}

func (o *Opening) distance(node int) float64 {
	return math.Hypot(o.mesh.Nodes[node].X-o.Centre.X, o.mesh.Nodes[node].Y-o.Centre.Y)
}

// Depth returns the distance from the centre to the nearest node of the ground surface. It is infinite if there is none.
func (o *Opening) Depth() float64 {
	depth := math.Inf(1)
	for _, side := range o.Surface {
		for _, node := range side.Edge {
			depth = min(depth, o.distance(node))
		}
	}
	return depth
}

// Loss returns the area, in m², that a small displacement of the nodes takes from the opening.
func (o *Opening) Loss(displacement func(node int) [2]float64) (loss float64) {
	for _, side := range o.Wall {
		integrate(o.mesh, side.Edge, func(_ meshes.Point, shape [3]float64, dx, dy float64) {
			for k, node := range side.Edge {
				u := displacement(node)
				loss += shape[k] * (u[0]*dy - u[1]*dx)
			}
		})
	}
	return loss
}
