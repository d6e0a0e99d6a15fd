package flux

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

const (
	roundOff  = 1e-10 // in area coordinates
	onOutline = 5e-5  // of the section's extent, as in package meshes
)

// Piece is the part of a line within one triangle.
type Piece struct {
	Triangle   int
	From, To   [3]float64 // area coordinates
	Start, End float64    // m along the line
}

// Length returns the length of the piece in metres.
func (p Piece) Length() float64 { return p.End - p.Start }

// coordinates returns the area coordinates of a point, which may be outside the triangle.
func (d *Domain) coordinates(t int, p meshes.Point) (w [3]float64) {
	n := &d.Mesh.Triangles[t].Nodes
	for i := range w {
		a, b := d.Mesh.Nodes[n[(i+1)%3]], d.Mesh.Nodes[n[(i+2)%3]]
		w[i] = float64((b.X-a.X)*(p.Y-a.Y)) - float64((b.Y-a.Y)*(p.X-a.X)) // not fused, so that it is zero at a corner
	}
	sum := w[0] + w[1] + w[2]
	return [3]float64{w[0] / sum, w[1] / sum, w[2] / sum}
}

// Place returns the point of a triangle that has some area coordinates.
func (d *Domain) Place(t int, w [3]float64) (p meshes.Point) {
	for i, node := range d.Mesh.Triangles[t].Nodes[:3] {
		p.X, p.Y = p.X+w[i]*d.Mesh.Nodes[node].X, p.Y+w[i]*d.Mesh.Nodes[node].Y
	}
	return p
}

// Between interpolates area coordinates.
func Between(a, b [3]float64, share float64) [3]float64 {
	return [3]float64{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1]), a[2] + share*(b[2]-a[2])}
}

// span is the range of a segment, from 0 to 1, that a triangle holds.
type span struct {
	triangle  int
	a, b      [3]float64 // the area coordinates of the segment's ends
	low, high float64
	rank      int // where spans overlap, the lowest counts
}

// Cut returns the pieces of a polyline that lie in the soil, in its order. Where it follows
// a side, the piece is in the triangle on its left if there is one.
func (d *Domain) Cut(line []meshes.Point) (pieces []Piece) {
	var start float64
	for i := 1; i < len(line); i++ {
		length := math.Hypot(line[i].X-line[i-1].X, line[i].Y-line[i-1].Y)
		if length == 0 {
			continue
		}
		spans := d.spans(line[i-1], line[i])
		var breaks []float64
		for _, s := range spans {
			breaks = append(breaks, s.low, s.high)
		}
		slices.Sort(breaks)
		breaks = slices.CompactFunc(breaks, func(a, b float64) bool { return math.Abs(a-b) < roundOff })
		for k := 1; k < len(breaks); k++ {
			low, high := breaks[k-1], breaks[k]
			if j := slices.IndexFunc(spans, func(s span) bool { return s.low <= (low+high)/2 && (low+high)/2 <= s.high }); j >= 0 {
				s := spans[j]
				pieces = append(pieces, Piece{s.triangle, Between(s.a, s.b, low), Between(s.a, s.b, high), start + low*length, start + high*length})
			}
		}
		start += length
	}
	return pieces
}

func (d *Domain) spans(from, to meshes.Point) (spans []span) {
	const onLeft, onRight, beside = 0, 1, 2
	lower, upper := d.Mesh.Bounds()
	tolerance := onOutline * max(upper.X-lower.X, upper.Y-lower.Y)
	dx, dy := to.X-from.X, to.Y-from.Y
	length := math.Hypot(dx, dy)
	offset := func(node int) float64 {
		return (dx*(d.Mesh.Nodes[node].Y-from.Y) - dy*(d.Mesh.Nodes[node].X-from.X)) / length
	}
	for t, triangle := range d.Mesh.Triangles {
		if !d.Active[t] {
			continue
		}
		s := span{triangle: t, a: d.coordinates(t, from), b: d.coordinates(t, to), rank: onLeft}
		if offset(triangle.Nodes[0])+offset(triangle.Nodes[1])+offset(triangle.Nodes[2]) < 0 {
			s.rank = onRight
		}
		if s.clip() {
			spans = append(spans, s)
		}
		// A line whose rounded coordinates put it just outside the outline is taken on it.
		for side := 3 * t; side < 3*t+3; side++ {
			if edge := d.Edge(side); d.across[side] < 0 && max(math.Abs(offset(edge[0])), math.Abs(offset(edge[1]))) <= tolerance {
				near := span{triangle: t, a: d.project(side, from), b: d.project(side, to), rank: beside}
				if near.clip() {
					spans = append(spans, near)
				}
			}
		}
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Compare(a.rank, b.rank) })
	return spans
}

// project returns the area coordinates of the nearest point on the line of a side.
func (d *Domain) project(side int, p meshes.Point) (w [3]float64) {
	a := d.Mesh.Nodes[d.Edge(side)[0]]
	x, y := d.Inward(side)
	along := ((p.X-a.X)*y - (p.Y-a.Y)*x) / (x*x + y*y)
	w[side%3], w[(side+1)%3] = 1-along, along
	return w
}

// clip sets the range, and tells whether there is any.
func (s *span) clip() bool {
	s.low, s.high = 0, 1
	for i, a := range s.a {
		switch b := s.b[i]; {
		case a >= -roundOff && b >= -roundOff:
		case a < 0 && b < 0:
			return false
		case a < b:
			s.low = max(s.low, a/(a-b))
		default:
			s.high = min(s.high, a/(a-b))
		}
	}
	return s.high-s.low > roundOff
}

// Normal returns the pieces of the inward normal from a place on a side, given as a share of its
// length. It ends at a depth in metres, at the outline, or before a triangle that may not be entered.
func (d *Domain) Normal(side int, share, depth float64, enters func(triangle int) bool) (pieces []Piece) {
	t := side / 3
	var w [3]float64
	w[side%3], w[(side+1)%3] = 1-share, share
	from := d.Place(t, w)
	x, y := d.Inward(side)
	scale := depth / math.Hypot(x, y)
	to := meshes.Point{X: from.X + scale*x, Y: from.Y + scale*y}
	var done float64
	for range d.Mesh.Triangles { // a straight line enters no triangle twice
		a, b := d.coordinates(t, from), d.coordinates(t, to)
		end, exit := 1.0, -1
		for i := range a {
			if at := a[i] / (a[i] - b[i]); b[i] < min(a[i], -roundOff) && at < end {
				end, exit = at, 3*t+(i+1)%3
			}
		}
		if end > done {
			pieces, done = append(pieces, Piece{t, Between(a, b, done), Between(a, b, end), done * depth, end * depth}), end
		}
		if exit < 0 || d.across[exit] < 0 || !enters(d.across[exit]/3) {
			break
		}
		t = d.across[exit] / 3
	}
	return pieces
}
