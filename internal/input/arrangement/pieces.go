package arrangement

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// cutPieces divides each face that has a hole, or that touches itself, since the mesher takes only simple polygons.
// The cuts are arranged with the sides of all faces, so that a face has the point where its neighbour's cut ends.
func (a *Arrangement) cutPieces() error {
	var lines, cuts [][]meshes.Point
	for i := range a.Faces {
		f := &a.Faces[i]
		for _, ring := range f.Rings {
			lines = append(lines, slices.Concat(ring, ring[:1]))
		}
		if !f.isSimple() {
			cuts = append(cuts, f.cuts(a.Tolerance)...)
		}
	}
	if len(cuts) == 0 {
		for i, f := range a.Faces {
			a.Faces[i].Pieces = f.Rings
		}
		return nil
	}
	g := newGraph(a.least/2, math.Inf(1))
	g.addLines(append(lines, cuts...), nil)
	if err := g.node(); err != nil {
		return err
	}
	edges, _ := g.edges()
	edges, _ = g.dividing(edges)
	cycles, _ := g.cycles(edges)
	for _, cycle := range cycles {
		piece := Face{Rings: []meshes.Polygon{g.points(cycle)}}
		if signedArea(piece.Rings[0]) <= 0 {
			continue
		}
		piece.findInside()
		if i := a.Locate(piece.Inside); i != Outside {
			a.Faces[i].Pieces = append(a.Faces[i].Pieces, piece.Rings[0])
		}
	}
	if slices.ContainsFunc(a.Faces, func(f Face) bool { return len(f.Pieces) == 0 }) {
		return errTangled
	}
	return nil
}

func (f *Face) isSimple() bool {
	seen := map[meshes.Point]bool{}
	for _, p := range f.Rings[0] {
		seen[p] = true
	}
	return len(f.Rings) == 1 && len(seen) == len(f.Rings[0])
}

// cuts returns a vertical line across the face from each peak and each trough that juts into it.
// What they leave is monotone in y, and therefore simple.
func (f *Face) cuts(tolerance float64) (cuts [][]meshes.Point) {
	order := func(p, q meshes.Point) int { return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X)) }
	for _, ring := range f.Rings {
		for i, p := range ring {
			before, after := ring[(i+len(ring)-1)%len(ring)], ring[(i+1)%len(ring)]
			if up := order(p, before); up == order(p, after) && turn(before, p, after) < 0 {
				cuts = append(cuts, []meshes.Point{p, f.firstHit(p, float64(up), tolerance)})
			}
		}
	}
	return cuts
}

// firstHit returns where a ray from p, upwards for 1 and downwards for −1, meets a side. It prefers a corner within the tolerance.
func (f *Face) firstHit(p meshes.Point, up, tolerance float64) meshes.Point {
	hit, least := p, math.Inf(1)
	for a, b := range f.sides {
		if a == p || b == p || a.X == b.X || p.X < min(a.X, b.X) || p.X > max(a.X, b.X) {
			continue
		}
		q := between(a, b, (p.X-a.X)/(b.X-a.X))
		if rise := up * (q.Y - p.Y); rise > 0 && rise < least {
			hit, least = q, rise
			for _, corner := range [2]meshes.Point{a, b} {
				if distance(q, corner) < min(tolerance, rise/2) {
					hit = corner
				}
			}
		}
	}
	return hit
}
