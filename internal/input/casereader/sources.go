package casereader

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/dxf"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/gmsh"
)

// maxSectionBytes bounds a mesh file or a drawing. docs/guides/sections.md states it.
const maxSectionBytes = 200_000_000

// sources are the files from which a scenario takes its section.
type sources struct {
	table     *table  // [mesh]
	key, unit value   // mesh.file and mesh.file_unit
	scale     float64 // metres in one unit of the files
	main      *source // mesh.file, if it could be read
	all       []*source
	meshed    bool // mesh.file names a mesh, not a drawing
	invalid   bool // some file could not be read
	uses      []use

	tolerance value    // mesh.gap_tolerance
	gap       float64  // its value in metres; 0 for the default
	faces     []*Faces // of each drawing whose faces some zone takes
}

// source is a mesh file or a drawing, read once for all scenarios.
type source struct {
	path    string
	mesh    *gmsh.File
	drawing *dxf.Drawing
	err     error
	zoned   map[string]*zonedMesh // by the unit and the zones

	arranged map[string]arranged // by the layers, the unit and the tolerance
}

func isDrawing(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, ".dxf") || strings.HasSuffix(name, ".dwg")
}

// use tells that a key takes a group or a layer.
type use struct{ file, kind, name, key string }

func (s *sources) use(from *source, kind, name string, key path) {
	s.uses = append(s.uses, use{from.path, kind, name, key.String()})
}

func readSources(root *table) sources {
	t := root.get("mesh").table()
	s := sources{table: t, key: t.get("file"), unit: t.get("file_unit"), scale: root.r.scale}
	if name, ok := s.unit.text(); ok {
		scale, err := units.Factor(name, units.Length)
		if wrong, ok := errors.AsType[*units.Error](err); ok {
			s.unit.reject(wrong.Problem, wrong.Remedy)
		} else {
			s.scale = scale
		}
	}
	s.tolerance = t.get("gap_tolerance")
	s.gap = readSize(s.tolerance)
	if s.key.given() {
		s.meshed = !isDrawing(s.key.node.text)
		s.main = s.open(s.key, !s.meshed)
	}
	return s
}

// open returns the file that v names, or reports why it cannot and returns nil.
func (s *sources) open(v value, drawing bool) *source {
	f := v.r.load(v, maxSectionBytes)
	if f == nil {
		s.invalid = true
		return nil
	}
	if f.source == nil || drawing != (f.source.zoned == nil) {
		f.source = &source{path: f.Path, arranged: map[string]arranged{}}
		if drawing {
			f.source.drawing, f.source.err = dxf.Read(f.data)
		} else {
			f.source.zoned = map[string]*zonedMesh{}
			f.source.mesh, f.source.err = gmsh.Read(f.data)
		}
	}
	if f.source.err != nil {
		refuseFor(v, f.Path+":", f.source.err)
		s.invalid = true
		return nil
	}
	if !slices.Contains(s.all, f.source) {
		s.all = append(s.all, f.source)
		s.review(v, f.source)
	}
	return f.source
}

// review passes on what a reader mended, and checks a drawing's unit.
func (s *sources) review(v value, from *source) {
	if from.drawing != nil {
		if unit := from.drawing.Unit; unit.Metres != 0 && !s.unit.given() && math.Abs(unit.Metres/s.scale-1) > 1e-5 {
			v.refuse(fmt.Sprintf("%s says that it is in %s ($INSUNITS), and the case is in %s", from.path, unit.Name, v.r.unit),
				`say what its coordinates are in, as in mesh.file_unit = "mm" or "m"`)
		}
		return
	}
	for _, note := range from.mesh.Notes {
		v.warn(from.path+" "+note, "")
	}
	if from.mesh.Elementary {
		v.warn(from.path+" has no cell in a physical surface", "its geometry's surfaces stand for them, by number")
	}
}

// zonesWanted words the remedy for a case with no zones.
func (s *sources) zonesWanted() string {
	switch {
	case s.main == nil:
		return "add a [zone.NAME] with its soil and outline"
	case s.meshed:
		return "add a [zone.NAME] with its soil for each surface; " + suggest("", groupNames(s.main.mesh.Surfaces))
	}
	return "add a [zone.NAME] with its soil for each layer, or with a list of layers and at = [x, y] for each face that `talus check` draws; " + suggest("", layerNames(s.main.drawing))
}

// refuseFor reports an error of the form "problem; remedy".
func refuseFor(v value, subject string, err error) {
	text := err.Error()
	problem, remedy := text, ""
	if i := strings.LastIndex(text, "; "); i >= 0 {
		problem, remedy = text[:i], text[i+2:]
	}
	v.refuse(subject+" "+problem, remedy)
}

// readNames reads the name or number of a group or layer, or a list of them.
func readNames(v value) (names []string) {
	items := []value{v}
	if v.is(listNode) {
		items = v.list(1, maxKeys, `a name, or a list of names, as ["face", "bed"]`)
	}
	for _, item := range items {
		if !item.is(textNode) && !item.is(numberNode) {
			item.reject(item.node.brief()+" is not a name", "put a name in quotes")
		} else if !slices.Contains(names, item.node.text) {
			names = append(names, item.node.text)
		}
	}
	v.record("")
	return names
}

// namesCurves tells an `along` of names from one of points.
func (s *sources) namesCurves(v value) bool {
	if v.is(listNode) && len(v.node.items) > 0 {
		v.node = v.node.items[0]
	}
	return v.is(textNode) || v.is(numberNode) && (len(s.all) > 0 || s.invalid)
}

// readCurves reads an `along` that names physical curves or layers.
func (g *geometry) readCurves(t *table, along value, size float64) {
	line := polyline{key: t.key}
	for _, name := range readNames(along) {
		switch {
		case g.sources.invalid:
		case len(g.sources.all) == 0:
			along.refuse(fmt.Sprintf("%q is a name, and the case has no mesh file or drawing to find it in", name), "give points, as [[0, 0], [10, 0]]")
		case g.sources.meshed:
			line.edges = append(line.edges, g.sources.curveEdges(along, name, t.key)...)
		default:
			line.pieces = append(line.pieces, g.sources.layerLines(along, name, t.key)...)
		}
	}
	g.lines[t.key.String()] = line
	for _, points := range line.pieces {
		g.section.Lines = append(g.section.Lines, meshes.Line{Name: t.key.String(), Points: points, Size: size})
	}
}

// edgesOn finds the edges of a line, each once.
func (line polyline) edgesOn(m *meshes.Mesh) ([]meshes.Edge, error) {
	if line.points != nil {
		return m.Along(line.points)
	}
	edges := slices.Clone(line.edges)
	for _, points := range line.pieces {
		more, err := m.Along(points)
		if err != nil {
			return nil, err
		}
		edges = append(edges, more...)
	}
	seen := map[int]bool{}
	return slices.DeleteFunc(edges, func(e meshes.Edge) bool {
		again := seen[e[2]]
		seen[e[2]] = true
		return again
	}), nil
}

func scaled(points []meshes.Point, scale float64) []meshes.Point {
	all := make([]meshes.Point, len(points))
	for i, q := range points {
		all[i] = meshes.Point{X: q.X * scale, Y: q.Y * scale}
	}
	return all
}
