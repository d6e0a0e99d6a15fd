package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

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

// layoutViews returns the whole section, and after it a close view of works that are small.
func (r *report) layoutViews(s *results.Scenario) []view {
	v := viewOf([]*results.Scenario{s}).in(r.run.Units())
	if v.isDetail() {
		v.columns = 2
		whole := v
		whole.box = v.whole
		return []view{whole, v}
	}
	v.columns = 1
	return []view{v}
}

// layoutFigure draws the section that some scenarios share, with all that acts on it.
func (r *report) layoutFigure(group []*results.Scenario, scenarios string) document.Block {
	s := group[0]
	f := figure.Figure{Title: titled("The section", scenarios), Caption: words.Only(hasFlow(s), "Edges with no water boundary are sealed.")}
	if slices.ContainsFunc(group, func(t *results.Scenario) bool {
		return !slices.EqualFunc(s.Model.Soils, t.Model.Soils, func(a, b hm.Soil) bool { return a.Name == b.Name })
	}) {
		f.Caption = strings.TrimSpace("The soils are those of " + words.Quoted(s.Name) + ". " + f.Caption)
	}
	if len(s.Model.AllSoils()) > len(s.Model.Soils) {
		f.Caption = strings.TrimSpace(f.Caption + " Each zone has the colour of its first soil; the table of zones gives the later ones.")
	}
	views := r.layoutViews(s)
	for i, v := range views {
		d := newDrawing(v)
		if i+1 < len(views) {
			d.unlabelled = views[i+1].window()
		}
		f.Keys = append(r.soilKeys(s), d.layout(s, v, r.soilColours(s.Model))...)
		f.Panels, f.Columns = append(f.Panels, d.panel(words.Only(v.isDetail(), "Detail"), "")), v.columns
	}
	return document.Figure{Figure: f}
}

func (r *report) meshFigure(s *results.Scenario, scenarios string) document.Block {
	mesh, u := s.Model.Mesh, r.run.Units()
	quality := mesh.Quality()
	f := figure.Figure{Title: titled("The mesh", scenarios)}
	f.Caption = fmt.Sprintf("%d six-node triangles and %d nodes. Sides run from %s to %s, and the smallest angle is %s°.",
		len(mesh.Triangles), len(mesh.Nodes), u.Length(quality.ShortestSide), u.Length(quality.LongestSide), words.Number(quality.SmallestAngle))
	if len(mesh.Triangles) > maxMeshDrawn {
		f.Caption += " They are too many to draw."
	}
	for _, v := range r.layoutViews(s) {
		f.Panels, f.Columns = append(f.Panels, drawMesh(mesh, v, r.soilColours(s.Model)).panel(words.Only(v.isDetail(), "Detail"), "")), v.columns
	}
	return document.Figure{Figure: f}
}

// zoneColour returns the colour of the zones of the soil at an index of soilNames. All are pale enough for lines and names to stand out.
func zoneColour(soil int) string {
	colours := [...]string{"#e6c88f", "#b9cf9a", "#f6eda6", "#d9a9a0", "#c3c6cc", "#c9b8dc", "#f3c1d8", "#b9a283", "#9fc9bd", "#f5b57f", "#a9b7dc", "#ece6da"}
	return colours[soil%len(colours)]
}

// soilColours gives each zone of a model the colour of its soil.
func (r *report) soilColours(model *hm.Model) func(zone int) string {
	soils := r.soilNames()
	return func(zone int) string { return zoneColour(slices.Index(soils, model.Soils[zone].Name)) }
}

// soilKeys is the key to the colours of the soils that some scenarios have.
func (r *report) soilKeys(scenarios ...*results.Scenario) (keys []figure.Key) {
	for i, name := range r.soilNames() {
		if slices.ContainsFunc(scenarios, func(s *results.Scenario) bool {
			return slices.ContainsFunc(s.Model.AllSoils(), func(soil hm.Soil) bool { return soil.Name == name })
		}) {
			keys = append(keys, swatch(name, zoneColour(i)))
		}
	}
	return keys
}

func (d *drawing) zones(mesh *meshes.Mesh, colour func(zone int) string) *sheet {
	s := d.sheet(mesh, slices.Repeat([]bool{true}, len(mesh.Triangles)), mesh.Nodes)
	d.fillZones(s, colour)
	return s
}

func (d *drawing) fillZones(s *sheet, colour func(zone int) string) {
	for zone := range s.mesh.Zones {
		d.fill(s.zoneOutline(zone), colour(zone))
	}
}

func drawMesh(mesh *meshes.Mesh, v view, colour func(zone int) string) *drawing {
	d := newDrawing(v)
	s := d.zones(mesh, colour)
	if len(mesh.Triangles) <= maxMeshDrawn {
		d.draw(s.sides(func(left, right int) bool { return right > left }), stroke(figure.Muted, 0.3))
	}
	d.edges(s)
	return d
}

func (d *drawing) layout(s *results.Scenario, v view, colour func(zone int) string) []figure.Key {
	model, mesh := s.Model, s.Model.Mesh
	levels := make([]float64, len(model.Boundaries))
	for i, boundary := range model.Boundaries {
		levels[i] = boundary.Value
	}
	if len(s.History) > 0 {
		levels = s.History[0].Values
	}
	d.water(freeWater(reservoirFaces(model), levels, v.visibleDisplacement()))
	zones := d.zones(mesh, colour)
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
	for _, lining := range model.Linings {
		mark(d.along(mesh, lining.Edges), "lining", liningColour, 5, [2]float64{})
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

func probeKey() figure.Key { return markerKey("probe", probeStyle()) }

func markerKey(label string, style figure.Style) figure.Key {
	return figure.Key{Label: label, Sample: []figure.Mark{figure.Line(style, figure.Circle(figure.Point{X: 22, Y: 6}, markerRadius)...)}}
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
	for _, lining := range model.Linings {
		onEdges(lining.Name, lining.Edges, liningColour)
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

func extent(mesh *meshes.Mesh, edges []meshes.Edge) (length float64) {
	for _, edge := range edges {
		a, b := mesh.Nodes[edge[0]], mesh.Nodes[edge[1]]
		length += math.Hypot(b.X-a.X, b.Y-a.Y)
	}
	return length
}
