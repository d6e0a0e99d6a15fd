package slip

import "math"

// point is in the local axes of a ground. Their origin is at the section, so that
// survey coordinates lose no digits. Sliding is always to the left in them, so that
// both faces take the same arithmetic.
type point struct{ x, y float64 }

func (p point) distance(q point) float64 {
	dx, dy := q.x-p.x, q.y-p.y
	return math.Sqrt(dx*dx + dy*dy)
}

func (p point) towards(q point, fraction float64) point {
	return point{p.x + fraction*(q.x-p.x), p.y + fraction*(q.y-p.y)}
}

// turn is the cross product that is positive where the path from a through b to c curves upwards.
// The conversions forbid a fused multiply-add, with which it would not be zero for equal slopes.
func turn(a, b, c point) float64 { return float64((b.x-a.x)*(c.y-b.y)) - float64((b.y-a.y)*(c.x-b.x)) }

// line is a straight line that is not vertical.
type line struct{ level, slope float64 }

func (l line) at(x float64) float64 { return l.level + l.slope*x }

func through(a, b point) line {
	slope := (b.y - a.y) / (b.x - a.x)
	return line{a.y - slope*a.x, slope}
}

// lowerHull appends the lower convex hull of points that are sorted by x (Andrew 1979).
func lowerHull(hull, points []point) []point {
	for _, p := range points {
		for len(hull) > 1 && turn(hull[len(hull)-2], hull[len(hull)-1], p) <= 0 {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, p)
	}
	return hull
}
