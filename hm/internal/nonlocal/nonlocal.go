// Package nonlocal averages a field over the Gauss points near each one, with the
// weights (r/l²) exp(−r²/l²) of Galavi and Schweiger (2010). They are 0 at the point
// itself, which spreads a shear band over a width that follows l and not the mesh.
package nonlocal

import (
	"math"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/meshes"
)

// Reach is the radius of the average, in internal lengths.
const Reach = 3

// Point is a Gauss point, with the area that it stands for.
type Point struct {
	At   meshes.Point
	Area float64
}

// Region is the part of a domain over which one average is taken.
type Region struct {
	Domain    *domain.Domain
	Triangles []int
	Points    []Point // those of each of Triangles in turn
	Length    float64 // m, the internal length
	Fixed     []bool  // whether x and y of each node are held
}

// Weights returns the matrix that takes values at the Points to their averages. Each row sums to 1.
// Two points are neighbours only if the straight line between them stays in the region.
// A side on rollers is a line of symmetry, beyond which the region is mirrored.
func (r *Region) Weights() *sparse.CSR {
	s := search{Region: r, place: make(map[int]int, len(r.Triangles)), visitor: make([]int, len(r.Triangles))}
	for i, t := range r.Triangles {
		s.place[t], s.visitor[i] = i, -1
	}
	starts := make([]int, 1, len(r.Points)+1)
	var columns []int
	var weights []float64
	for i := range r.Triangles {
		s.surround(i)
		for p := elements.Points * i; p < elements.Points*(i+1); p++ {
			first, total := len(weights), 0.0
			for _, j := range s.near {
				for q := elements.Points * j; q < elements.Points*(j+1); q++ {
					if w := s.weight(r.Points[p].At, r.Points[q].At) * r.Points[q].Area; w > 0 {
						columns, weights, total = append(columns, q), append(weights, w), total+w
					}
				}
			}
			if total == 0 { // a point with no neighbour keeps its own value
				columns, weights, total = append(columns, p), append(weights, 1), 1
			}
			for k := first; k < len(weights); k++ {
				weights[k] /= total
			}
			starts = append(starts, len(weights))
		}
	}
	return sparse.NewCSR(len(r.Points), len(r.Points), starts, columns, weights)
}

// search holds what surrounds one triangle. Triangles are numbered by their place in the region.
type search struct {
	*Region
	place   map[int]int // by the mesh's number
	visitor []int       // the triangle whose search last reached each

	near    []int
	outline [][2]meshes.Point
	mirrors [2][]mirror // those at a constant x, and at a constant y
}

// mirror is a line of symmetry at one coordinate, over a range of the other.
type mirror struct{ at, from, to float64 }

// surround spreads from a triangle across every side that is within reach of its Gauss points.
func (s *search) surround(first int) {
	s.near, s.outline, s.visitor[first] = append(s.near[:0], first), s.outline[:0], first
	s.mirrors[0], s.mirrors[1] = s.mirrors[0][:0], s.mirrors[1][:0]
	mesh, own := s.Domain.Mesh, s.Points[elements.Points*first:][:elements.Points]
	for i := 0; i < len(s.near); i++ {
		t := s.Triangles[s.near[i]]
		for k := range 3 {
			side := s.Domain.Side(mesh.Triangles[t].Side(k))
			a, b := mesh.Nodes[side.Edge[0]], mesh.Nodes[side.Edge[1]]
			if !slices.ContainsFunc(own, func(p Point) bool { return distanceToSegment(p.At, a, b) < Reach*s.Length }) {
				continue
			}
			other, inside := s.place[int(side.Owners[0]+side.Owners[1])-t]
			switch {
			case side.Count == 1:
				s.outline = append(s.outline, [2]meshes.Point{a, b})
				s.addMirror(a, b, side.Edge[2])
			case !inside:
				s.outline = append(s.outline, [2]meshes.Point{a, b})
			case s.visitor[other] != first:
				s.near, s.visitor[other] = append(s.near, other), first
			}
		}
	}
	slices.Sort(s.near)
}

// addMirror notes a side that is held along its normal alone.
func (s *search) addMirror(a, b meshes.Point, middle int) {
	tolerance := 1e-6 * s.Length
	from, to := coordinates(a), coordinates(b)
	for axis := range 2 {
		if !s.Fixed[2*middle+axis] || s.Fixed[2*middle+1-axis] || math.Abs(from[axis]-to[axis]) > tolerance {
			continue
		}
		side := mirror{from[axis], min(from[1-axis], to[1-axis]) - tolerance, max(from[1-axis], to[1-axis]) + tolerance}
		if i := slices.IndexFunc(s.mirrors[axis], func(m mirror) bool { return math.Abs(m.at-side.at) <= tolerance }); i >= 0 {
			m := &s.mirrors[axis][i]
			m.from, m.to = min(m.from, side.from), max(m.to, side.to)
		} else {
			s.mirrors[axis] = append(s.mirrors[axis], side)
		}
	}
}

// weight returns that of q and of its mirror images in the average at p.
func (s *search) weight(p, q meshes.Point) float64 {
	dx, dy := q.X-p.X, q.Y-p.Y
	if dx*dx+dy*dy >= Reach*Reach*s.Length*s.Length || slices.ContainsFunc(s.outline, func(side [2]meshes.Point) bool { return crosses(p, q, side[0], side[1]) }) {
		return 0
	}
	w := s.kernel(dx, dy)
	from, to := coordinates(p), coordinates(q)
	for axis, mirrors := range s.mirrors {
		along := to[1-axis] - from[1-axis]
		for _, m := range mirrors {
			before, beyond := m.at-from[axis], m.at-to[axis]
			if meets := from[1-axis] + along*before/(before+beyond); before*beyond > 0 && meets >= m.from && meets <= m.to {
				w += s.kernel(before+beyond, along)
			}
		}
	}
	for _, x := range s.mirrors[0] {
		for _, y := range s.mirrors[1] {
			if x.at >= y.from && x.at <= y.to && y.at >= x.from && y.at <= x.to { // they meet in a corner
				w += s.kernel(2*x.at-p.X-q.X, 2*y.at-p.Y-q.Y)
			}
		}
	}
	return w
}

// kernel leaves out the constant factor, which the division by the sum removes.
func (s *search) kernel(dx, dy float64) float64 {
	square := (dx*dx + dy*dy) / (s.Length * s.Length)
	if square >= Reach*Reach {
		return 0
	}
	return math.Sqrt(square) * math.Exp(-square)
}

func coordinates(p meshes.Point) [2]float64 { return [2]float64{p.X, p.Y} }

// crosses reports whether the segment pq passes through the segment ab, or through one of its ends.
func crosses(p, q, a, b meshes.Point) bool {
	turn := func(a, b, c meshes.Point) float64 {
		return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X)) // not fused, so that it is zero at an end
	}
	return turn(a, b, p)*turn(a, b, q) < 0 && turn(p, q, a)*turn(p, q, b) <= 0
}

func distanceToSegment(p, a, b meshes.Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	along := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy), 0), 1)
	return math.Hypot(p.X-a.X-along*dx, p.Y-a.Y-along*dy)
}
