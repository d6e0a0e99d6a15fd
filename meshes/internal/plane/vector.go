// Package plane holds the plane geometry under the mesher: vectors, boxes and
// predicates whose sign is exact.
package plane

import "math"

// Vec is a point or a displacement.
type Vec struct{ X, Y float64 }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y} }

// Scale returns k a.
func (a Vec) Scale(k float64) Vec { return Vec{k * a.X, k * a.Y} }

// Dot returns the scalar product.
func (a Vec) Dot(b Vec) float64 { return a.X*b.X + a.Y*b.Y }

// Cross is positive when b points to the left of a. The conversions forbid a fused multiply-add,
// with which a.Cross(a) would not be zero, nor b.Cross(a) the exact opposite.
func (a Vec) Cross(b Vec) float64 { return float64(a.X*b.Y) - float64(a.Y*b.X) }

// Left returns a turned a quarter turn counter-clockwise.
func (a Vec) Left() Vec { return Vec{-a.Y, a.X} }

// Len returns the length.
func (a Vec) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Dist returns the distance to b.
func (a Vec) Dist(b Vec) float64 { return a.Sub(b).Len() }

// Dist2 returns the square of the distance to b.
func (a Vec) Dist2(b Vec) float64 { return a.Sub(b).Dot(a.Sub(b)) }

// Towards returns the point a fraction t of the way to b.
func (a Vec) Towards(b Vec, t float64) Vec { return a.Add(b.Sub(a).Scale(t)) }

// Cosine returns the cosine of the angle at a between b and c.
func (a Vec) Cosine(b, c Vec) float64 {
	u, v := b.Sub(a), c.Sub(a)
	return u.Dot(v) / math.Sqrt(u.Dot(u)*v.Dot(v))
}

// Nearest returns the point of the segment bc that is closest to a.
func (a Vec) Nearest(b, c Vec) Vec {
	along, length2 := a.Sub(b).Dot(c.Sub(b)), b.Dist2(c)
	switch {
	case along <= 0:
		return b
	case along >= length2:
		return c
	}
	return b.Towards(c, along/length2)
}

// SegmentDist returns the distance to the segment bc.
func (a Vec) SegmentDist(b, c Vec) float64 { return a.Dist(a.Nearest(b, c)) }

// Crossing returns where the segments ab and cd cross. Touching is not crossing.
func Crossing(a, b, c, d Vec) (Vec, bool) {
	if !opposite(Orient(a, b, c), Orient(a, b, d)) {
		return Vec{}, false
	}
	before, after := Orient(c, d, a), Orient(c, d, b)
	if !opposite(before, after) {
		return Vec{}, false
	}
	return a.Towards(b, before/(before-after)), true
}

func opposite(a, b float64) bool { return a < 0 && b > 0 || a > 0 && b < 0 }

// Circumcentre returns the centre of the circle through three points.
func Circumcentre(a, b, c Vec) Vec {
	u, v := b.Sub(a), c.Sub(a)
	return a.Add(v.Scale(u.Dot(u)).Sub(u.Scale(v.Dot(v))).Left().Scale(-0.5 / u.Cross(v)))
}

// Circle is a circle. A zero radius stands for none.
type Circle struct {
	Centre Vec
	Radius float64
}

// Project returns the point of the circle that is closest to p.
func (c Circle) Project(p Vec) Vec { return c.Centre.Towards(p, c.Radius/c.Centre.Dist(p)) }

// Dist returns the distance from p to the circumference.
func (c Circle) Dist(p Vec) float64 { return math.Abs(c.Centre.Dist(p) - c.Radius) }

// Between returns the point a fraction t of the way from a to b: along the
// shorter arc, or along the straight line if there is no circle.
func (c Circle) Between(a, b Vec, t float64) Vec {
	if c.Radius == 0 {
		return a.Towards(b, t)
	}
	u, v := a.Sub(c.Centre), b.Sub(c.Centre)
	sin, cos := math.Sincos(t * math.Atan2(u.Cross(v), u.Dot(v)))
	return c.Project(c.Centre.Add(u.Scale(cos)).Add(u.Left().Scale(sin)))
}
