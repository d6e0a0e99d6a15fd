package dxf

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// maxCutTests bounds the sides that are tested in the search for one area's cuts.
const maxCutTests = 5_000_000

// cutter divides an outline with islands into outlines with none, which is what the mesher takes.
type cutter struct {
	pieces, islands []meshes.Polygon
	tests           int
}

// cutAtIslands joins each island to the piece around it by two cuts, which divide that piece in two.
func cutAtIslands(outline meshes.Polygon, islands []meshes.Polygon) ([]meshes.Polygon, bool) {
	if len(islands) == 0 {
		return []meshes.Polygon{outline}, true
	}
	c := cutter{pieces: []meshes.Polygon{counterClockwise(outline)}}
	for _, island := range islands {
		c.islands = append(c.islands, counterClockwise(island))
	}
	for failures := 0; len(c.islands) > 0; {
		if c.cut() {
			failures = 0
		} else { // others may hide it until they have been cut
			failures++
			c.islands = append(c.islands, c.islands[0])
		}
		c.islands = c.islands[1:]
		if failures > len(c.islands) || c.tests > maxCutTests {
			return nil, false
		}
	}
	return c.pieces, !slices.ContainsFunc(c.pieces, func(p meshes.Polygon) bool { return p.Check() != nil })
}

// turn is twice the signed area of a triangle.
// The conversions forbid a fused multiply-add, with which it would not be zero where two points coincide.
func turn(a, b, c meshes.Point) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

func counterClockwise(ring meshes.Polygon) meshes.Polygon {
	sum := 0.0
	for i := 2; i < len(ring); i++ {
		sum += turn(ring[0], ring[i-1], ring[i])
	}
	if sum < 0 {
		slices.Reverse(ring)
	}
	return ring
}

// cut takes the first island. Its two cuts start far apart, so that neither piece is a sliver.
func (c *cutter) cut() bool {
	island := c.islands[0]
	k := slices.IndexFunc(c.pieces, func(p meshes.Polygon) bool { return p.Contains(island[0]) })
	if k < 0 {
		return false
	}
	piece := c.pieces[k]
	obstacles := append(slices.Clone(c.islands), piece)
	i1, p1, found1 := c.bridge(island, piece, island[0], obstacles, -1, -1)
	i2, p2, found2 := c.bridge(island, piece, island[i1], append(obstacles, meshes.Polygon{island[i1], piece[p1]}), i1, p1)
	if !found1 || !found2 {
		return false
	}
	half := func(p1, p2, i1, i2 int) meshes.Polygon {
		back := stretch(island, i1, i2)
		slices.Reverse(back)
		return append(stretch(piece, p1, p2), back...)
	}
	c.pieces[k] = half(p1, p2, i1, i2)
	c.pieces = append(c.pieces, half(p2, p1, i2, i1))
	return true
}

// stretch returns the corners of a ring from one to another, with both.
func stretch(ring meshes.Polygon, from, to int) meshes.Polygon {
	if from <= to {
		return slices.Clone(ring[from : to+1])
	}
	return slices.Concat(ring[from:], ring[:to+1])
}

// bridge finds a corner of the island, far from a point, and the nearest corner of the piece that it sees.
func (c *cutter) bridge(island, piece meshes.Polygon, far meshes.Point, obstacles []meshes.Polygon, usedI, usedP int) (i, p int, found bool) {
	for _, i := range slices.Backward(byDistance(island, far)) {
		for _, p := range byDistance(piece, island[i]) {
			if c.tests > maxCutTests {
				return 0, 0, false
			}
			if i != usedI && p != usedP && c.sees(island[i], piece[p], obstacles) {
				return i, p, true
			}
		}
	}
	return 0, 0, false
}

func byDistance(ring meshes.Polygon, from meshes.Point) []int {
	order, distance := make([]int, len(ring)), make([]float64, len(ring))
	for i, p := range ring {
		order[i], distance[i] = i, math.Hypot(p.X-from.X, p.Y-from.Y)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	return order
}

// sees reports whether the segment from a to b crosses no side and grazes no corner.
func (c *cutter) sees(a, b meshes.Point, obstacles []meshes.Polygon) bool {
	const clearance = 1e-3 // of the segment's length
	dx, dy := b.X-a.X, b.Y-a.Y
	square := dx*dx + dy*dy
	for _, ring := range obstacles {
		c.tests += len(ring)
		for i, p := range ring {
			q, along := ring[(i+1)%len(ring)], (p.X-a.X)*dx+(p.Y-a.Y)*dy
			grazes := p != a && p != b && along > 0 && along < square && math.Abs(turn(a, b, p)) < clearance*square
			shares := p == a || p == b || q == a || q == b
			if grazes || !shares && turn(a, b, p)*turn(a, b, q) < 0 && turn(p, q, a)*turn(p, q, b) < 0 {
				return false
			}
		}
	}
	return true
}
