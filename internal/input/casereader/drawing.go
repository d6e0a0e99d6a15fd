package casereader

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/arrangement"
	"github.com/talus-fem/talus/internal/input/dxf"
	"github.com/talus-fem/talus/meshes"
)

// readDrawn finds the layers of a zone, and reports whether the zone is a drawn one.
// Its shape waits until the layers of all zones are known.
func (g *geometry) readDrawn(t *table) bool {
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
		if at := t.get("at"); at.given() {
			at.refuse("names a face of a drawing, and this zone is not drawn", "remove it, or give the zone a layer in place of its shape")
		}
		return false
	}
	names, v := []string{t.name()}, t.value
	if layer.given() {
		names, v = readNames(layer), layer
	} else {
		t.r.assume(layer.key, t.name())
	}
	z := drawnZone{table: t, index: len(g.section.Zones), from: from, layer: v, at: t.get("at")}
	sound := t.r.cleanly(func() {
		z.points = readPointsInside(z.at)
		for _, name := range names {
			if from != nil {
				z.layers = append(z.layers, g.sources.layer(v, from, name, t.key))
			}
		}
	})
	if sound && from != nil {
		g.drawn = append(g.drawn, z)
	}
	return true
}

// readPointsInside reads one point, or a list of them.
func readPointsInside(at value) []meshes.Point {
	if at.is(listNode) && len(at.node.items) > 0 && at.node.items[0].kind == listNode {
		return at.points(1)
	}
	if p, ok := at.point(); ok {
		return []meshes.Point{p}
	}
	return nil
}

// setShapes gives a zone its first shape. The others go to g.parts.
func (g *geometry) setShapes(z drawnZone, shapes []meshes.Zone) {
	if len(g.parts)+len(shapes) > maxOutlines {
		z.layer.refuse(fmt.Sprintf("takes the case past the limit of %d drawn outlines", maxOutlines), "keep hatching and symbols on other layers")
		return
	}
	zone := &g.section.Zones[z.index]
	for i, shape := range shapes {
		if i == 0 {
			zone.Outline, zone.Circle = shape.Outline, shape.Circle
		} else {
			shape.Name = fmt.Sprintf("%s (outline %d)", zone.Name, i+1)
			g.parts = append(g.parts, part{shape, z.index})
		}
	}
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
			zones[i].get("inside").refuse(fmt.Sprintf("zone %q has several outlines", owner.Name), "put the one that holds this zone on a layer of its own; or, with open lines, list this zone's layer for both zones and name their faces with at")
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

// countPoints counts points of a drawing against the case's limit, and returns them.
func countPoints(v value, points []meshes.Point) []meshes.Point {
	v.r.points += len(points)
	if v.r.points > maxPoints {
		v.refuse(fmt.Sprintf("takes the case past the limit of %d points", maxPoints), "thin out its outlines and lines")
	}
	return points
}

// outlines returns the closed outlines and the circles of a zone's layers.
func (s *sources) outlines(z drawnZone) (shapes []meshes.Zone) {
	for _, l := range z.layers {
		closed, _ := l.Shapes()
		for _, outline := range closed {
			shapes = append(shapes, meshes.Zone{Outline: countPoints(z.layer, scaled(outline, s.scale))})
		}
		for _, c := range l.Circles {
			centre := countPoints(z.layer, scaled([]meshes.Point{c.Centre}, s.scale))[0]
			shapes = append(shapes, meshes.Zone{Circle: &meshes.Circle{Centre: centre, Radius: c.Radius * s.scale}})
		}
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
	from := append(having, s.all[0])[0]
	l := s.layer(v, from, name, user)
	if l == nil {
		return nil
	}
	if len(l.Circles) > 0 {
		v.refuse(fmt.Sprintf("layer %q has a circle", l.Name), "make it a zone, and use around")
	}
	// Lines that bound faces are taken as repaired, so that they lie on the zones' edges.
	if i := slices.IndexFunc(s.faces, func(f *Faces) bool { return f.from == from && slices.Contains(f.Layers, l.Name) }); i >= 0 {
		for n, line := range s.faces[i].Lines {
			if s.faces[i].Layer(n) == l.Name && len(line) > 1 {
				lines = append(lines, countPoints(v, line))
			}
		}
	}
	if lines == nil {
		for _, line := range polylines(l) {
			lines = append(lines, countPoints(v, scaled(line, s.scale)))
		}
	}
	return lines
}

// polylines returns the outlines of a layer, each with its first point repeated, and its open lines.
func polylines(l *dxf.Layer) (lines [][]meshes.Point) {
	closed, open := l.Shapes()
	for _, ring := range closed {
		lines = append(lines, slices.Concat(ring, ring[:min(len(ring), 1)]))
	}
	return append(lines, open...)
}

// readPolyline reads the points of one line, or takes them from the layers that v names. It returns nil if it cannot.
func (s *sources) readPolyline(v value, user path) []meshes.Point {
	if !s.namesCurves(v) {
		return v.points(2)
	}
	var pieces [][]meshes.Point
	sound := v.r.cleanly(func() {
		for _, name := range readNames(v) {
			switch {
			case s.invalid:
			case len(s.all) == 0 || s.meshed:
				v.refuse(fmt.Sprintf("%q is a name, and the case has no drawing to find that layer in", name), "give points, as [[0, 0], [10, 0]]")
			default:
				pieces = append(pieces, s.layerLines(v, name, user)...)
			}
		}
	})
	if !sound || len(pieces) == 0 {
		return nil
	}
	return s.joinPieces(v, pieces)
}

// joinPieces joins lines end to end across gaps within the tolerance, in the direction of the first.
func (s *sources) joinPieces(v value, pieces [][]meshes.Point) []meshes.Point {
	tolerance := cmp.Or(s.gap, arrangement.DefaultTolerance(slices.Concat(pieces...)))
	line, pieces := slices.Clone(pieces[0]), pieces[1:]
	var closed []string
	for len(pieces) > 0 {
		// The ends are numbered 0 for the start and 1 for the finish.
		end := func(points []meshes.Point, which int) meshes.Point { return points[which*(len(points)-1)] }
		next, own, other, gap := 0, 0, 0, math.Inf(1)
		for i := range 4 * len(pieces) {
			p, q := end(line, i%2), end(pieces[i/4], i/2%2)
			if d := math.Hypot(q.X-p.X, q.Y-p.Y); d < gap {
				next, own, other, gap = i/4, i%2, i/2%2, d
			}
		}
		place := fmt.Sprintf("%s at [%.8g, %.8g]", v.r.show(gap), end(line, own).X/v.r.scale, end(line, own).Y/v.r.scale)
		if gap > tolerance {
			v.refuse("is not one line: it has a gap of "+place, "join its pieces, move the others to another layer, or give a larger mesh.gap_tolerance")
			return nil
		}
		if gap > 0 {
			closed = append(closed, place)
		}
		piece := slices.Clone(pieces[next])
		if own == other {
			slices.Reverse(piece)
		}
		if own == 1 {
			line = append(line, piece[1:]...)
		} else {
			line = append(piece[:len(piece)-1], line...)
		}
		pieces = slices.Delete(pieces, next, next+1)
	}
	if len(closed) > 0 {
		v.warn("its pieces were joined across "+strings.Join(closed, ", "), "")
	}
	return line
}
