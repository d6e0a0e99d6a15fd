package arrangement

import (
	"math"

	"github.com/talus-fem/talus/meshes"
)

func distance(a, b meshes.Point) float64 { return math.Sqrt((b.X-a.X)*(b.X-a.X) + (b.Y-a.Y)*(b.Y-a.Y)) }

// turn is twice the area of a triangle, positive if it runs anticlockwise.
// The conversions forbid a fused multiply-add, with which it would not be zero where two points coincide.
func turn(a, b, c meshes.Point) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

func between(a, b meshes.Point, share float64) meshes.Point {
	return meshes.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}
}

// shareAlong returns where p projects on a line: 0 at a, and 1 at b.
func shareAlong(a, b, p meshes.Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	if dx*dx+dy*dy == 0 {
		return 0
	}
	return ((p.X-a.X)*dx + (p.Y-a.Y)*dy) / (dx*dx + dy*dy)
}

func nearestOn(a, b, p meshes.Point) meshes.Point {
	return between(a, b, max(0, min(shareAlong(a, b, p), 1)))
}

func segmentDistance(a, b, p meshes.Point) float64 { return distance(p, nearestOn(a, b, p)) }

// intersection returns the point where the line through c and d meets that through a and b. It is not finite if they are parallel.
func intersection(a, b, c, d meshes.Point) meshes.Point {
	from, to := turn(c, d, a), turn(c, d, b)
	return between(a, b, from/(from-to))
}

func cross(a, b, c, d meshes.Point) bool {
	return turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0
}

func signedArea(ring meshes.Polygon) (area float64) {
	for i := 2; i < len(ring); i++ {
		area += turn(ring[0], ring[i-1], ring[i]) / 2
	}
	return area
}

type box struct{ left, right, bottom, top float64 }

func boxOf(points ...meshes.Point) box {
	b := box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}
	for _, p := range points {
		b = box{min(b.left, p.X), max(b.right, p.X), min(b.bottom, p.Y), max(b.top, p.Y)}
	}
	return b
}

func (b box) extent() float64 { return max(b.right-b.left, b.top-b.bottom, 0) }

func (b box) grown(by float64) box { return box{b.left - by, b.right + by, b.bottom - by, b.top + by} }

func (b box) reaches(p meshes.Point, margin float64) bool {
	return p.X >= b.left-margin && p.X <= b.right+margin && p.Y >= b.bottom-margin && p.Y <= b.top+margin
}
