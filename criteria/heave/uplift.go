// Package heave measures how near pore pressure comes to lifting the ground.
// Lengths are in metres, pressures in pascals, and y points up.
package heave

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria/internal/waterline"
	"github.com/talus-fem/talus/meshes"
)

// Ground is the soil that is present, cut into vertical columns. It can be shared between goroutines.
type Ground struct {
	mesh    *meshes.Mesh
	columns []column

	corners, triangles []int // those that the columns meet, each of them many times
}

// State is what acts on the ground at one moment.
type State struct {
	PorePressure func(node int) float64     // read at corner nodes
	UnitWeight   func(triangle int) float64 // total, in N/m³

	// Cover gives the pressures of free water and of any other load on an edge
	// of the surface, at the elevation y. It may be nil where there is neither.
	Cover func(edge meshes.Edge, y float64) (water, surcharge float64)
}

// column runs down from the surface to the first gap in the soil.
type column struct {
	edge   meshes.Edge
	x, y   float64 // of its top
	layers []layer
}

// layer is the part of a column within one triangle.
type layer struct {
	triangle    int
	top, bottom crossing
}

// crossing is where a column meets the side between two nodes.
type crossing struct {
	from, to int
	share, y float64
}

func (c *crossing) pressure(corners []float64, surface *waterline.Edge) float64 {
	pressure := (1-c.share)*corners[c.from] + c.share*corners[c.to]
	if surface.Wet == surface.Dry { // no waterline crosses the column's edge
		return pressure
	}
	return pressure - c.excess(surface)
}

func (c *crossing) excess(surface *waterline.Edge) float64 {
	return surface.Excess([]int{c.from, c.to}, []float64{1 - c.share, c.share})
}

// NewGround takes the triangles that are present and the edges of their free surface, each
// with the soil on its left. Columns start at the middle and both ends of every edge that
// faces up and has no soil above it, so the floor of an opening is left out.
func NewGround(mesh *meshes.Mesh, active []bool, surface []meshes.Edge) *Ground {
	const inset = 1e-4 // of an edge, which keeps its end columns off the nodes
	var columns []column
	for _, edge := range surface {
		a, b := mesh.Nodes[edge[0]], mesh.Nodes[edge[1]]
		if a.X-b.X <= inset*math.Abs(a.Y-b.Y) {
			continue
		}
		for _, share := range [...]float64{inset, 0.5, 1 - inset} {
			columns = append(columns, column{edge: edge, x: a.X + share*(b.X-a.X), y: a.Y + share*(b.Y-a.Y)})
		}
	}
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(a.x, b.x) })
	for t, triangle := range mesh.Triangles {
		if !active[t] {
			continue
		}
		a, b, c := mesh.Nodes[triangle.Nodes[0]].X, mesh.Nodes[triangle.Nodes[1]].X, mesh.Nodes[triangle.Nodes[2]].X
		i, _ := slices.BinarySearchFunc(columns, min(a, b, c), func(c column, x float64) int { return cmp.Compare(c.x, x) })
		for ; i < len(columns) && columns[i].x < max(a, b, c); i++ {
			if l := layerAt(mesh, t, columns[i].x); l.top.y > l.bottom.y {
				columns[i].layers = append(columns[i].layers, l)
			}
		}
	}
	lower, upper := mesh.Bounds()
	for i := range columns {
		columns[i].trim(1e-7 * (upper.Y - lower.Y))
	}
	g := &Ground{mesh: mesh, columns: columns}
	metCorner, metTriangle := make([]bool, len(mesh.Nodes)), make([]bool, len(mesh.Triangles))
	for _, c := range columns {
		for _, l := range c.layers {
			metTriangle[l.triangle] = true
			metCorner[l.top.from], metCorner[l.top.to], metCorner[l.bottom.from], metCorner[l.bottom.to] = true, true, true, true
		}
	}
	g.corners, g.triangles = marked(metCorner), marked(metTriangle)
	return g
}

func marked(marks []bool) (indices []int) {
	for i, mark := range marks {
		if mark {
			indices = append(indices, i)
		}
	}
	return indices
}

func layerAt(mesh *meshes.Mesh, t int, x float64) layer {
	l := layer{triangle: t, top: crossing{y: math.Inf(-1)}, bottom: crossing{y: math.Inf(1)}}
	for i := range 3 {
		side := mesh.Triangles[t].Side(i)
		a, b := mesh.Nodes[side[0]], mesh.Nodes[side[1]]
		if (a.X <= x) == (b.X <= x) {
			continue
		}
		share := (x - a.X) / (b.X - a.X)
		c := crossing{side[0], side[1], share, a.Y + share*(b.Y-a.Y)}
		if c.y > l.top.y {
			l.top = c
		}
		if c.y < l.bottom.y {
			l.bottom = c
		}
	}
	return l
}

// trim sorts the layers downwards, and keeps those that follow each other from the column's top.
func (c *column) trim(roundOff float64) {
	slices.SortStableFunc(c.layers, func(a, b layer) int { return cmp.Compare(b.top.y+b.bottom.y, a.top.y+a.bottom.y) })
	y := c.y
	for i, l := range c.layers {
		if math.Abs(l.top.y-y) > roundOff {
			c.layers = c.layers[:i]
			return
		}
		y = l.bottom.y
	}
}

// Uplift returns the least ratio of the weight above a point to the pore pressure under it,
// both less any free water on top, and that point. The ratio is +Inf where there is no such pressure.
//
// Points less than minDepth below the surface are left out, and minDepth must be above 0:
// both terms vanish at the surface, where their ratio is round-off. A column ends at weightless soil.
func (g *Ground) Uplift(s State, minDepth float64) (factor float64, at meshes.Point) {
	factor = math.Inf(1)
	corners, weights := make([]float64, len(g.mesh.Nodes)), make([]float64, len(g.mesh.Triangles))
	for _, node := range g.corners {
		corners[node] = s.PorePressure(node)
	}
	for _, t := range g.triangles {
		weights[t] = s.UnitWeight(t)
	}
	for _, c := range g.columns {
		var water, weight float64
		var surface waterline.Edge
		if s.Cover != nil {
			water, weight = s.Cover(c.edge, c.y)
			surface, _ = waterline.Find(g.mesh, c.edge, s.PorePressure, func(y float64) float64 {
				pressure, _ := s.Cover(c.edge, y)
				return pressure
			})
		}
		for i := range c.layers {
			l := &c.layers[i]
			unitWeight, thickness := weights[l.triangle], l.top.y-l.bottom.y
			if unitWeight <= 0 {
				break
			}
			// Both terms are linear within a layer, so their ratio is least at one of its ends.
			// It cannot be lower than the weight above the layer over the greater pressure, which rules out most layers.
			top, bottom := l.top.pressure(corners, &surface)-water, l.bottom.pressure(corners, &surface)-water
			mayBeLower := weight < 0 || top > 0 && weight < factor*top || bottom > 0 && weight < factor*bottom
			if mayBeLower && c.y-minDepth >= l.bottom.y {
				first := min(l.top.y, c.y-minDepth)
				for _, y := range [...]float64{first, l.bottom.y} {
					pressure := top + (bottom-top)*(l.top.y-y)/thickness
					if ratio := (weight + unitWeight*(l.top.y-y)) / pressure; pressure > 0 && ratio < factor {
						factor, at = ratio, meshes.Point{X: c.x, Y: y}
					}
				}
			}
			weight += unitWeight * thickness
		}
	}
	return factor, at
}
