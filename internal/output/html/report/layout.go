package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// maxMeshDrawn is the number of triangles past which a mesh would print as a solid block.
const maxMeshDrawn = 20_000

// layoutFigures draws the section with all that acts on it, and then its mesh.
func layoutFigures(s *results.Scenario) []document.Block {
	v := viewOf([]*results.Scenario{s})
	views := []view{v}
	if v.isDetail() {
		views = []view{{box: v.whole, whole: v.whole}, v}
	}
	var parts, grids []figure.Panel
	var keys []figure.Key
	for _, each := range views {
		each.columns = len(views)
		d, name := newDrawing(each), words.Only(each.isDetail(), "Detail")
		if each.box != v.box {
			d.unlabelled = v.window()
		}
		keys = d.layout(s, each)
		parts, grids = append(parts, d.panel(name, "")), append(grids, drawMesh(s.Model.Mesh, each).panel(name, ""))
	}
	mesh := s.Model.Mesh
	quality := mesh.Quality()
	caption := fmt.Sprintf("%d six-node triangles and %d nodes. Sides run from %s to %s m, and the smallest angle is %s°.",
		len(mesh.Triangles), len(mesh.Nodes), words.Number(quality.ShortestSide), words.Number(quality.LongestSide), words.Number(quality.SmallestAngle))
	if len(mesh.Triangles) > maxMeshDrawn {
		caption += " They are too many to draw."
	}
	return []document.Block{
		document.Figure{Figure: figure.Figure{
			Title: "The section", Caption: "As talus understood it." + words.Only(hasFlow(s), " Edges with no water boundary are sealed."),
			Panels: parts, Columns: len(views), Keys: keys,
		}},
		document.Figure{Figure: figure.Figure{Title: "The mesh", Caption: caption, Panels: grids, Columns: len(views)}},
	}
}

func zoneColour(zone int) string {
	colours := [...]string{"#efe0bd", "#d9d2c5", "#dbe5c8", "#ead3cf", "#d8d9ea", "#f3ecd9", "#cfe0dc"}
	return colours[zone%len(colours)]
}

func (d *drawing) zones(mesh *meshes.Mesh) *sheet {
	s := d.sheet(mesh, slices.Repeat([]bool{true}, len(mesh.Triangles)), mesh.Nodes)
	d.fillZones(s, zoneColour)
	return s
}

func (d *drawing) fillZones(s *sheet, colour func(zone int) string) {
	for zone := range s.mesh.Zones {
		d.fill(s.zoneOutline(zone), colour(zone))
	}
}

func drawMesh(mesh *meshes.Mesh, v view) *drawing {
	d := newDrawing(v)
	s := d.zones(mesh)
	if len(mesh.Triangles) <= maxMeshDrawn {
		d.draw(s.sides(func(left, right int) bool { return right > left }), stroke(figure.Muted, 0.3))
	}
	d.edges(s)
	return d
}

func (d *drawing) layout(s *results.Scenario, v view) []figure.Key {
	model, mesh := s.Model, s.Model.Mesh
	levels := make([]float64, len(model.Boundaries))
	for i, boundary := range model.Boundaries {
		levels[i] = boundary.Value
	}
	if len(s.History) > 0 {
		levels = s.History[0].Values
	}
	d.water(freeWater(reservoirFaces(model), levels, v.visibleDisplacement()))
	zones := d.zones(mesh)
	d.edges(zones)
	var keys []figure.Key
	mark := func(t trace, label, colour string, width float64, dash [2]float64) {
		style := stroke(colour, width)
		if dash[1] > 0 {
			style.Dash = dash[:]
		}
		d.draw(t, style)
		keys = withKey(keys, figure.LineKey(label, style))
	}
	for _, support := range supports(s) {
		dash := [2]float64{2, 3}
		if support.FixX && support.FixY {
			dash[1] = 0
		} else if support.FixY {
			dash[0] = 7
		}
		mark(d.along(mesh, support.Edges), fixity(support), "#566170", 4.5, dash)
	}
	for _, region := range model.Regions {
		mark(d.line(append(slices.Clone(region.Outline), region.Outline[0])...), "region", "#7a3e9d", 1.2, [2]float64{6, 3})
	}
	for i, b := range model.Boundaries {
		dash := [2]float64{5, 0}
		if b.Kind == hm.Drain {
			dash[1] = 2
		}
		mark(d.along(mesh, b.Edges), b.Name+" ("+boundaryKind(b.Kind)+")", chart.Colour(i), 3, dash)
	}
	for _, load := range model.Loads {
		mark(d.along(mesh, load.Edges), "load", "#b23c00", 8, [2]float64{1.5, 2})
	}
	d.names(model, zones)
	if len(model.Probes) > 0 {
		keys = append(keys, probeKey())
	}
	return keys
}

func (d *drawing) along(mesh *meshes.Mesh, edges []meshes.Edge) (t trace) {
	for _, edge := range edges {
		t = append(t, d.line(mesh.Nodes[edge[0]], mesh.Nodes[edge[2]], mesh.Nodes[edge[1]])...)
	}
	return t
}

func probeStyle() figure.Style {
	return figure.Style{Fill: figure.White, Stroke: figure.Ink, Width: 1.5}
}

func probeKey() figure.Key {
	return figure.Key{Label: "probe", Sample: []figure.Mark{figure.Line(probeStyle(), figure.Circle(figure.Point{X: 22, Y: 6}, markerRadius)...)}}
}

func (d *drawing) names(model *hm.Model, s *sheet) {
	mesh := model.Mesh
	for _, probe := range model.Probes {
		d.marker(probe.At, probeStyle())
		d.label(probe.At, probe.Name, "", false)
	}
	for zone, name := range mesh.Zones {
		d.labelArea(middleOfZone(mesh, zone), name, s.zoneOutline(zone))
	}
	for _, region := range model.Regions {
		var centre meshes.Point
		for _, p := range region.Outline {
			centre.X, centre.Y = centre.X+p.X/float64(len(region.Outline)), centre.Y+p.Y/float64(len(region.Outline))
		}
		d.label(centre, region.Name, "#7a3e9d", true)
	}
	onEdges := func(name string, edges []meshes.Edge, colour string) {
		if len(edges) > 0 {
			d.label(mesh.Nodes[edges[len(edges)*2/3][2]], name, colour, false)
		}
	}
	for i, boundary := range model.Boundaries {
		onEdges(boundary.Name, boundary.Edges, chart.Colour(i))
	}
	for _, load := range model.Loads {
		onEdges(load.Name, load.Edges, "#b23c00")
	}
}

// middleOfZone returns the middle node nearest the zone's centroid, which may itself lie outside it.
func middleOfZone(mesh *meshes.Mesh, zone int) (middle meshes.Point) {
	var x, y, total float64
	for _, triangle := range mesh.Triangles {
		if triangle.Zone == zone {
			for _, node := range triangle.Nodes[:3] {
				weight := history.TriangleArea(mesh, triangle)
				x, y, total = x+weight*mesh.Nodes[node].X, y+weight*mesh.Nodes[node].Y, total+weight
			}
		}
	}
	nearest := math.Inf(1)
	for _, triangle := range mesh.Triangles {
		for _, node := range triangle.Nodes[3:] {
			p := mesh.Nodes[node]
			if distance := math.Hypot(p.X-x/total, p.Y-y/total); triangle.Zone == zone && distance < nearest {
				middle, nearest = p, distance
			}
		}
	}
	return middle
}

func extent(mesh *meshes.Mesh, edges []meshes.Edge) string {
	var length float64
	for _, edge := range edges {
		a, b := mesh.Nodes[edge[0]], mesh.Nodes[edge[1]]
		length += math.Hypot(b.X-a.X, b.Y-a.Y)
	}
	return words.Number(length) + " m"
}
