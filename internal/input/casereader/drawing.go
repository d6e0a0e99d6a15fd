package casereader

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/input/dxf"
	"github.com/talus-fem/talus/meshes"
)

// readDrawn takes the shape of a zone from a layer, and reports whether the zone
// is a drawn one. Its outlines after the first go to g.parts.
func (g *geometry) readDrawn(t *table, zone *meshes.Zone) bool {
	drawing, layer := t.get("drawing"), t.get("layer")
	from := g.sources.main
	switch typed := t.peek("outline").given() || t.peek("circle").given(); {
	case drawing.given():
		from = g.sources.open(drawing, true)
		t.exclude(drawing, "outline", "circle")
	case layer.given() && !g.sources.key.given():
		t.lacks("drawing", `name the file that has this layer, as in drawing = "dam.dxf"`)
	case layer.given():
		t.exclude(layer, "outline", "circle")
	case typed || !g.sources.key.given():
		return false
	}
	names, v := []string{t.name()}, t.value
	if layer.given() {
		names, v = readNames(layer), layer
	} else {
		t.r.assume(layer.key, t.name())
	}
	var shapes []meshes.Zone
	for _, name := range names {
		if from != nil {
			shapes = append(shapes, g.sources.layerShapes(v, from, name, t.key, len(g.parts))...)
		}
	}
	for i, shape := range shapes {
		if i == 0 {
			zone.Outline, zone.Circle = shape.Outline, shape.Circle
		} else {
			shape.Name = fmt.Sprintf("%s (outline %d)", zone.Name, i+1)
			g.parts = append(g.parts, part{shape, len(g.section.Zones)})
		}
	}
	return true
}

// part is a further outline of a drawn zone. The mesher takes it as a zone of its own.
type part struct {
	meshes.Zone
	owner int // among the zones
}

// addParts puts the parts after the zones, and reports whether they can be meshed.
func (g *geometry) addParts(zones []*table) bool {
	for _, part := range g.parts {
		owner := g.section.Zones[part.owner]
		if i := slices.IndexFunc(g.section.Zones, func(z meshes.Zone) bool { return z.Inside == owner.Name }); i >= 0 {
			zones[i].get("inside").refuse(fmt.Sprintf("zone %q has several outlines", owner.Name), "put the one that holds this zone on a layer of its own")
			return false
		}
		part.Inside, part.Size = owner.Inside, owner.Size
		g.section.Zones = append(g.section.Zones, part.Zone)
	}
	return true
}

// ownerOf returns the zone of which name may be a part.
func (g *geometry) ownerOf(name string) string {
	if i := slices.IndexFunc(g.parts, func(part part) bool { return part.Name == name }); i >= 0 {
		return g.section.Zones[g.parts[i].owner].Name
	}
	return name
}

// generate meshes the section, and gives the triangles of each part to its zone.
func (g *geometry) generate() (*meshes.Mesh, error) {
	m, err := meshes.Generate(g.scaledSection())
	if err != nil {
		return nil, err
	}
	zones := len(m.Zones) - len(g.parts)
	for i, t := range m.Triangles {
		if t.Zone >= zones {
			m.Triangles[i].Zone = g.parts[t.Zone-zones].owner
		}
	}
	m.Zones = m.Zones[:zones]
	return m, nil
}

// layer returns a layer that can be used, or reports why not and returns nil.
func (s *sources) layer(v value, from *source, name string, user path) *dxf.Layer {
	l := from.drawing.Layer(name)
	if l == nil {
		v.refuse(fmt.Sprintf("%s has no lines on a layer %q", from.path, name), suggest(name, layerNames(from.drawing)))
		return nil
	}
	subject := fmt.Sprintf("layer %q of %s", l.Name, from.path)
	if l.Fault != nil {
		refuseFor(v, subject, l.Fault)
		return nil
	}
	closed, open := l.Shapes()
	if len(closed)+len(open)+len(l.Circles) == 0 {
		v.refuse(subject+" has no line with any length in the x-y plane", "draw the section in that plane")
		return nil
	}
	for _, note := range l.Notes() {
		v.warn(subject+" "+note, "")
	}
	s.use(from, "layer", l.Name, user)
	return l
}

func layerNames(d *dxf.Drawing) (names []string) {
	for _, l := range d.Layers {
		names = append(names, l.Name)
	}
	return names
}

// drawnPoints returns points of a drawing in metres, counted against the case's limit.
func (s *sources) drawnPoints(v value, points []meshes.Point) []meshes.Point {
	v.r.points += len(points)
	if v.r.points > maxPoints {
		v.refuse(fmt.Sprintf("takes the case past the limit of %d points", maxPoints), "thin out its outlines and lines")
	}
	return scaled(points, s.scale)
}

// layerShapes returns the outlines and circles of a layer. Earlier zones have drawn so many parts.
func (s *sources) layerShapes(v value, from *source, name string, user path, parts int) (shapes []meshes.Zone) {
	l := s.layer(v, from, name, user)
	if l == nil {
		return nil
	}
	closed, open := l.Shapes()
	if len(open) > 0 {
		a, b := open[0][0], open[0][len(open[0])-1]
		v.refuse(fmt.Sprintf("layer %q of %s has an outline that is open between (%.8g, %.8g) and (%.8g, %.8g), which are %.3g apart",
			l.Name, from.path, a.X, a.Y, b.X, b.Y, math.Hypot(b.X-a.X, b.Y-a.Y)), "close it, or move it to another layer")
		return nil
	}
	for _, outline := range closed {
		shapes = append(shapes, meshes.Zone{Outline: s.drawnPoints(v, outline)})
	}
	for _, c := range l.Circles {
		centre := s.drawnPoints(v, []meshes.Point{c.Centre})[0]
		shapes = append(shapes, meshes.Zone{Circle: &meshes.Circle{Centre: centre, Radius: c.Radius * s.scale}})
	}
	if parts+len(shapes) > maxOutlines {
		v.refuse(fmt.Sprintf("takes the case past the limit of %d drawn outlines", maxOutlines), "keep hatching and symbols on other layers")
		return nil
	}
	return shapes
}

// maxOutlines bounds the parts of all zones. docs/guides/sections.md states it.
const maxOutlines = 500

// layerLines returns the polylines of a layer, from the one drawing that has it.
func (s *sources) layerLines(v value, name string, user path) (lines [][]meshes.Point) {
	having := slices.DeleteFunc(slices.Clone(s.all), func(from *source) bool { return from.drawing.Layer(name) == nil })
	if len(having) > 1 {
		v.refuse(fmt.Sprintf("both %s and %s have a layer %q", having[0].path, having[1].path, name), "rename one")
		return nil
	}
	l := s.layer(v, append(having, s.all[0])[0], name, user)
	if l == nil {
		return nil
	}
	if len(l.Circles) > 0 {
		v.refuse(fmt.Sprintf("layer %q has a circle", l.Name), "make it a zone, and use around")
	}
	closed, open := l.Shapes()
	for _, ring := range closed {
		lines = append(lines, s.drawnPoints(v, slices.Concat(ring, ring[:1])))
	}
	for _, line := range open {
		lines = append(lines, s.drawnPoints(v, line))
	}
	return lines
}
