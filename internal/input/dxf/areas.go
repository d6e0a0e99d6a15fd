package dxf

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// The styles of a hatch, which tell what becomes of its islands. The normal one fills every other level.
const (
	outerStyle  = 1 // islands are empty, with all that is in them
	ignoreStyle = 2 // islands are filled
)

// area is a filled entity.
type area struct {
	from  origin
	rings []meshes.Polygon
	style int
}

// region is an outline with its islands.
type region struct {
	from         origin
	rings        []meshes.Polygon // the outline first
	area         float64
	lower, upper meshes.Point
}

func regionOf(from origin, outline meshes.Polygon) region {
	lower, upper := (&meshes.Mesh{Nodes: outline}).Bounds()
	return region{from, []meshes.Polygon{outline}, outline.Area(), lower, upper}
}

func (r *region) contains(p meshes.Point) bool {
	return p.X >= r.lower.X && p.X <= r.upper.X && p.Y >= r.lower.Y && p.Y <= r.upper.Y && r.rings[0].Contains(p) &&
		!slices.ContainsFunc(r.rings[1:], func(island meshes.Polygon) bool { return island.Contains(p) })
}

// samples returns points well inside a region, on level lines across it.
func (r *region) samples(levels int) (points []meshes.Point) {
	const perLevel = 8
	for level := range levels {
		y := r.lower.Y + (float64(level)+1/math.Phi)/float64(levels)*(r.upper.Y-r.lower.Y)
		var xs []float64
		for _, ring := range r.rings {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; (a.Y > y) != (b.Y > y) {
					xs = append(xs, a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
				}
			}
		}
		slices.Sort(xs)
		stretches := len(xs) / 2
		for i := 0; i < perLevel && stretches > 0; i++ {
			k := 2 * (i * stretches / perLevel)
			points = append(points, meshes.Point{X: xs[k] + (float64(i)+0.5)/perLevel*(xs[k+1]-xs[k]), Y: y})
		}
	}
	return points
}

func largestFirst(a, b region) int { return cmp.Compare(b.area, a.area) }

// regions sorts the rings into outlines and islands, by how many others hold each.
func (a area) regions() (filled []region) {
	var rings []region
	for _, ring := range a.rings {
		rings = append(rings, regionOf(a.from, ring))
	}
	slices.SortStableFunc(rings, largestFirst)
	depth, index := make([]int, len(rings)), make([]int, len(rings))
	for i, ring := range rings {
		inside, parent := ring.samples(1), i-1
		for parent >= 0 && (len(inside) == 0 || !rings[parent].contains(inside[0])) {
			parent--
		}
		if parent >= 0 {
			depth[i] = depth[parent] + 1
		}
		switch {
		case a.style == ignoreStyle && depth[i] > 0, a.style == outerStyle && depth[i] > 1:
		case depth[i]%2 == 0:
			index[i], filled = len(filled), append(filled, regionOf(a.from, ring.rings[0]))
		default:
			filled[index[parent]].rings = append(filled[index[parent]].rings, ring.rings[0])
		}
	}
	return filled
}

// addAreas makes an outline of each filled area that lies clear of the layer's other outlines.
func (l *Layer) addAreas() {
	const levels = 16
	var drawn, filled []region
	for _, a := range l.areas {
		if len(l.open) > 0 { // an arrowhead, the mark of a water level, or shading
			l.note(a.from, "not read, since the layer has open lines")
		} else {
			filled = append(filled, a.regions()...)
		}
	}
	for _, outline := range l.closed {
		drawn = append(drawn, regionOf(origin{}, outline))
	}
	outlined := len(l.closed)+len(l.Circles) > 0
	var near []*region
	covered := func(p meshes.Point) bool {
		return slices.ContainsFunc(near, func(r *region) bool { return r.contains(p) }) ||
			slices.ContainsFunc(l.Circles, func(c meshes.Circle) bool { return math.Hypot(p.X-c.Centre.X, p.Y-c.Centre.Y) <= c.Radius })
	}
	slices.SortStableFunc(filled, largestFirst)
	for _, r := range filled {
		near = near[:0]
		for i := range drawn {
			if d := &drawn[i]; d.lower.X < r.upper.X && r.lower.X < d.upper.X && d.lower.Y < r.upper.Y && r.lower.Y < d.upper.Y {
				near = append(near, d)
			}
		}
		samples := r.samples(levels)
		all := len(samples)
		switch len(slices.DeleteFunc(samples, covered)) {
		case 0: // it repeats what is drawn
		case all:
			pieces, ok := cutAtIslands(r.rings[0], r.rings[1:])
			if !ok && l.Fault == nil {
				l.Fault = r.from.fault(errIslands)
			}
			if outlined {
				l.note(r.from, "read as a further outline, being clear of those drawn with lines")
			}
			l.closed, drawn = append(l.closed, pieces...), append(drawn, r)
		default:
			l.note(r.from, "not read, being partly inside and partly outside an outline, which is used alone")
		}
	}
}
