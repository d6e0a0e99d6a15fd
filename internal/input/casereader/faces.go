package casereader

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/arrangement"
	"github.com/talus-fem/talus/internal/input/dxf"
	"github.com/talus-fem/talus/meshes"
)

// Faces are the areas that the lines of a drawing enclose, with the zones that take them.
// All zones of one drawing share one arrangement, so that neighbours share their edges.
type Faces struct {
	*arrangement.Arrangement
	File   string
	Layers []string
	Zones  []string // by face; "" if none takes it
	Unit   string   // the case's unit of length
	Scale  float64  // metres in one Unit

	from    *source
	layerOf []string // by line
}

// arranged is the outcome of arranging some layers, kept for all scenarios.
type arranged struct {
	*arrangement.Arrangement
	layerOf []string
	err     error
}

// drawnZone is a zone that takes its shape from layers.
type drawnZone struct {
	*table
	index     int // among the zones
	from      *source
	layers    []*dxf.Layer
	layer, at value
	points    []meshes.Point // of at
}

func hasOpenLines(l *dxf.Layer) bool {
	_, open := l.Shapes()
	return len(open) > 0
}

func (z drawnZone) needsFaces() bool {
	return z.at.given() || slices.ContainsFunc(z.layers, hasOpenLines)
}

// takesFaces also holds for closed outlines that bound other zones' faces, since a repair may have moved them.
func (z drawnZone) takesFaces(arranged []*dxf.Layer) bool {
	return z.needsFaces() || !z.peek("inside").given() && !slices.ContainsFunc(z.layers, func(l *dxf.Layer) bool { return !slices.Contains(arranged, l) })
}

// shapeDrawnZones gives each drawn zone its outlines, or the faces that it names.
func (g *geometry) shapeDrawnZones() {
	for _, from := range g.sources.all {
		zones := slices.DeleteFunc(slices.Clone(g.drawn), func(z drawnZone) bool { return z.from != from })
		var layers []*dxf.Layer
		for _, l := range from.drawing.Layers {
			if slices.ContainsFunc(zones, func(z drawnZone) bool { return z.needsFaces() && slices.Contains(z.layers, l) }) {
				layers = append(layers, l)
			}
		}
		var faces *Faces
		if first := slices.IndexFunc(zones, drawnZone.needsFaces); first >= 0 {
			var err error
			if faces, err = g.sources.arrange(from, layers); err != nil {
				refuseFor(zones[first].layer, "the lines of "+from.path, err)
				continue
			}
			g.sources.faces = append(g.sources.faces, faces)
			faces.tellRepairs(g.sources.tolerance)
		}
		for _, z := range zones {
			if faces != nil && z.takesFaces(layers) {
				g.setShapes(z, faces.take(z))
			} else {
				g.setShapes(z, g.sources.outlines(z))
			}
		}
	}
	g.drawn = nil
}

func (s *sources) arrange(from *source, layers []*dxf.Layer) (*Faces, error) {
	f := &Faces{File: from.path, Unit: s.table.r.unit, Scale: s.table.r.scale, from: from}
	for _, l := range layers {
		f.Layers = append(f.Layers, l.Name)
	}
	key := fmt.Sprintf("%q %g %g", f.Layers, s.scale, s.gap)
	a, known := from.arranged[key]
	if !known {
		var lines [][]meshes.Point
		for _, l := range layers {
			for _, line := range append(polylines(l), chords(l.Circles)...) {
				lines, a.layerOf = append(lines, scaled(line, s.scale)), append(a.layerOf, l.Name)
			}
		}
		a.Arrangement, a.err = arrangement.New(lines, s.gap)
		from.arranged[key] = a
	}
	if a.err != nil {
		return nil, a.err
	}
	f.Arrangement, f.layerOf, f.Zones = a.Arrangement, a.layerOf, make([]string, len(a.Faces))
	return f, nil
}

// chords returns circles as closed lines, with the steps of 5° that arcs have.
func chords(circles []meshes.Circle) (lines [][]meshes.Point) {
	const sides = 72
	for _, c := range circles {
		line := make([]meshes.Point, sides+1)
		for i := range line {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / sides)
			line[i] = meshes.Point{X: c.Centre.X + c.Radius*cos, Y: c.Centre.Y + c.Radius*sin}
		}
		lines = append(lines, line)
	}
	return lines
}

// take returns the shapes of the faces that a zone names, and marks them as its own.
func (f *Faces) take(z drawnZone) (shapes []meshes.Zone) {
	own := map[string]bool{}
	for _, l := range z.layers {
		own[l.Name] = true
	}
	enclosures := f.Enclosures(func(line int) bool { return own[f.layerOf[line]] })
	if !slices.ContainsFunc(enclosures, func(e int) bool { return e != arrangement.Outside }) {
		z.layer.refuse("its lines enclose no face"+f.likelyGap(), "list all the layers that bound the zone, and close any gap in the drawing or with a larger mesh.gap_tolerance")
		return nil
	}
	wanted := map[int]bool{}
	for _, p := range z.points {
		switch i := f.Locate(p); {
		case f.OnBorder(p):
			z.at.refuse(f.Place(p)+" is on a line", "move it into the face; `talus check` lists a point inside each")
		case i == arrangement.Outside || enclosures[i] == arrangement.Outside:
			z.at.refuse(f.Place(p)+" is in no face that the zone's layers enclose"+f.likelyGap(), "`talus check` draws the faces, and lists a point inside each")
		default:
			wanted[enclosures[i]] = true
		}
	}
	for i, face := range f.Faces {
		if enclosures[i] == arrangement.Outside || z.at.given() && !wanted[enclosures[i]] {
			continue
		}
		if f.Zones[i] != "" {
			z.at.refuse(fmt.Sprintf("zone %q already takes %s%s", f.Zones[i], f.describe(i), f.likelyGap()),
				"give each zone at = [x, y] in faces of its own, with a line between them; `talus check` draws the faces")
			return nil
		}
		f.Zones[i] = z.name()
		for _, piece := range face.Pieces {
			shapes = append(shapes, meshes.Zone{Outline: countPoints(z.layer, piece)})
		}
	}
	return shapes
}

// warnOfFreeFaces names the faces that no zone covers, since each leaves a hole in the section.
func (g *geometry) warnOfFreeFaces() {
	for _, f := range g.sources.faces {
		var free []string
		for i, face := range f.Faces {
			if f.Zones[i] == "" && !g.section.Contains(face.Inside) {
				free = append(free, f.describe(i))
			}
		}
		if len(free) > 0 {
			g.sources.table.r.root.peek("zone").warn(fmt.Sprintf("in %s no zone takes %s", f.File, listSome(free)),
				"such a face is left empty, so if it is ground add its point to a zone's at")
		}
	}
}

// tellFaces passes on the faces that the zones use. If the zones are at fault and use none,
// it passes on those of all the layers, from which the user can write the zones.
func (g *geometry) tellFaces(tell func(*Faces)) {
	s := &g.sources
	for _, from := range s.all {
		if i := slices.IndexFunc(s.faces, func(f *Faces) bool { return f.from == from }); i >= 0 {
			tell(s.faces[i])
			continue
		}
		if g.zoned || from.drawing == nil {
			continue
		}
		layers := slices.DeleteFunc(slices.Clone(from.drawing.Layers), func(l *dxf.Layer) bool { return l.Fault != nil })
		if f, err := s.arrange(from, layers); err == nil && len(f.Faces) > 0 && slices.ContainsFunc(layers, hasOpenLines) {
			tell(f)
		}
	}
}

// listSome joins the first items of a list that may be too long for a notice.
func listSome(items []string) string {
	const most = 12
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("and %d more, which `talus check` lists", len(items)-most))
	}
	return strings.Join(items, ", ")
}
