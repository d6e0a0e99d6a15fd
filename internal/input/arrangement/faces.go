package arrangement

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// halfEdge runs from one node to another, with its face on the left.
type halfEdge [2]int

// cycles walks round every face with the face on the left, and returns the cycle of each half-edge too.
func (g *graph) cycles(edges []edge) (cycles [][]int, of map[halfEdge]int) {
	next := make(map[halfEdge]int, 2*len(edges))
	for node, around := range g.neighbours(edges) {
		angle := func(to int) float64 { return math.Atan2(g.nodes[to].Y-g.nodes[node].Y, g.nodes[to].X-g.nodes[node].X) }
		slices.SortFunc(around, func(a, b int) int { return cmp.Compare(angle(a), angle(b)) })
		for i, to := range around {
			next[halfEdge{around[(i+1)%len(around)], node}] = to
		}
	}
	of = make(map[halfEdge]int, len(next))
	for _, e := range edges {
		for _, h := range [2]halfEdge{{e[0], e[1]}, {e[1], e[0]}} {
			var cycle []int
			for _, seen := of[h]; !seen; _, seen = of[h] {
				of[h], cycle = len(cycles), append(cycle, h[0])
				h = halfEdge{h[1], next[h]}
			}
			if cycle != nil {
				cycles = append(cycles, cycle)
			}
		}
	}
	return cycles, of
}

// dividing separates the edges that part two faces from those that have one face on both sides.
func (g *graph) dividing(edges []edge) (borders, unused []edge) {
	_, of := g.cycles(edges)
	for _, e := range edges {
		if of[halfEdge{e[0], e[1]}] != of[halfEdge{e[1], e[0]}] {
			borders = append(borders, e)
		} else {
			unused = append(unused, e)
		}
	}
	return borders, unused
}

func (a *Arrangement) findFaces(g *graph) (err error) {
	all, lines := g.edges()
	edges, unused := g.dividing(all)
	cycles, of := g.cycles(edges)
	faceOf, err := a.assemble(g, cycles)
	if err != nil {
		return err
	}
	if a.LooseEnds, err = g.looseEnds(all, lines); err != nil {
		return err
	}
	for _, e := range edges {
		a.borders = append(a.borders, border{[2]int{faceOf[of[halfEdge{e[0], e[1]}]], faceOf[of[halfEdge{e[1], e[0]}]]}, lines[e]})
	}
	stray := map[edge]bool{}
	for _, e := range unused {
		a.Unused = append(a.Unused, [2]meshes.Point{g.nodes[e[0]], g.nodes[e[1]]})
		stray[e] = true
	}
	for _, path := range g.paths {
		for range 2 { // from one end, then from the other
			for len(path) > 1 && stray[edgeOf(path[0], path[1])] && a.Locate(between(g.nodes[path[0]], g.nodes[path[1]], 0.5)) == Outside {
				path = path[1:]
			}
			slices.Reverse(path)
		}
		a.Lines = append(a.Lines, g.points(path))
	}
	return a.cutPieces()
}

// assemble makes a face of each anticlockwise cycle, and a hole of each other that lies in one.
// It returns the face on the left of each cycle.
func (a *Arrangement) assemble(g *graph, cycles [][]int) (faceOf []int, err error) {
	faces := make([]Face, len(cycles))
	var outlines, holes []int
	for c, cycle := range cycles {
		ring := meshes.Polygon(g.points(cycle))
		faces[c] = Face{Rings: []meshes.Polygon{ring}, Area: signedArea(ring)}
		if faces[c].Area > 0 {
			outlines = append(outlines, c)
		} else {
			holes = append(holes, c)
		}
	}
	if len(outlines) > maxFaces {
		return nil, pastLimit(maxFaces, "faces")
	}
	slices.SortStableFunc(outlines, func(c, d int) int { return cmp.Compare(faces[c].Area, faces[d].Area) })
	parent := map[int]int{}
	for _, c := range holes {
		hole := faces[c].Rings[0]
		beside := slices.MinFunc(hole, func(p, q meshes.Point) int { return cmp.Compare(p.X, q.X) })
		beside.X -= g.tolerance / 4
		if i := slices.IndexFunc(outlines, func(d int) bool { return faces[d].Rings[0].Contains(beside) }); i >= 0 {
			around := &faces[outlines[i]]
			around.Rings, around.Area, parent[c] = append(around.Rings, hole), around.Area+faces[c].Area, outlines[i]
		}
	}
	for _, c := range outlines {
		faces[c].findInside()
	}
	slices.SortFunc(outlines, func(c, d int) int {
		row := func(c int) float64 { return math.Round(faces[c].Inside.Y / g.tolerance) }
		return cmp.Or(cmp.Compare(row(d), row(c)), cmp.Compare(faces[c].Inside.X, faces[d].Inside.X))
	})
	faceOf = slices.Repeat([]int{Outside}, len(cycles))
	for i, c := range outlines {
		a.Faces, faceOf[c] = append(a.Faces, faces[c]), i
	}
	for hole, c := range parent {
		faceOf[hole] = faceOf[c]
	}
	return faceOf, nil
}

// sides yields the two ends of each side of the face.
func (f *Face) sides(yield func(a, b meshes.Point) bool) {
	for _, ring := range f.Rings {
		for i, p := range ring {
			if !yield(p, ring[(i+1)%len(ring)]) {
				return
			}
		}
	}
}

func (f *Face) distanceTo(p meshes.Point) float64 {
	least := math.Inf(1)
	for a, b := range f.sides {
		least = min(least, segmentDistance(a, b, p))
	}
	return least
}

// findInside tries the middle of the widest span at several heights, from the middle outwards,
// and keeps the first unless another is clearly farther from the sides.
func (f *Face) findInside() {
	const heights, clearly = 15, 1.05
	bounds := boxOf(f.Rings[0]...)
	for i := range heights {
		steps := (i + 1) / 2 * (1 - i%2*2)
		y := bounds.bottom + (bounds.top-bounds.bottom)*(0.5+float64(steps)/heights)
		var xs []float64
		for a, b := range f.sides {
			if (a.Y > y) != (b.Y > y) {
				xs = append(xs, between(a, b, (y-a.Y)/(b.Y-a.Y)).X)
			}
		}
		slices.Sort(xs)
		p, widest := meshes.Point{Y: y}, 0.0
		for j := 1; j < len(xs); j += 2 {
			if width := xs[j] - xs[j-1]; width > widest {
				p.X, widest = xs[j]-width/2, width
			}
		}
		if clearance := f.distanceTo(p); widest > 0 && clearance > clearly*f.Clearance {
			f.Inside, f.Clearance = p, clearance
		}
	}
}
