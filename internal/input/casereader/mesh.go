package casereader

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/talus-fem/talus/meshes"
)

// readSize returns the side of a triangle, or 0 for none, so that a bad size
// does not keep the outlines from being checked.
func readSize(v value) float64 {
	if size := v.numeric(); size > 0 {
		return size
	}
	return 0
}

func (g *geometry) readMesh(root *table) {
	t := g.sources.table
	g.readScale(t)
	if unit := g.sources.unit; unit.given() && len(g.sources.all) == 0 && !g.sources.invalid {
		unit.warn("ignored", "the case has no mesh file or drawing")
	}
	if gap := g.sources.tolerance; gap.given() && (len(g.sources.all) == 0 || g.sources.meshed) && !g.sources.invalid {
		gap.warn("ignored", "the case has no drawing")
	}
	if g.sources.meshed {
		t.exclude(g.sources.key, "size", "grid", "growth")
		return
	}
	g.section.MaxTriangles = maxTriangles
	size, grid := t.either("size", "grid")
	if grid.given() {
		g.readGrid(grid)
		t.exclude(grid, "growth")
	} else {
		g.section.Size = readSize(size)
	}
	if g.section.Size == 0 {
		// About 1,500 triangles, before any mesh_size adds more.
		usual := math.Sqrt(g.area()) / 25
		g.section.Size = usual
		if !grid.given() && !size.given() {
			root.r.assume(size.key, root.r.show(usual))
		}
	}
	if !grid.given() {
		if growth := t.orDefault("growth").numeric(); growth > 0 {
			g.section.Growth = growth
		}
	}
}

func (g *geometry) readGrid(v value) {
	cells := v.list(2, 2, "the cells across and up, as [70, 15]")
	if cells == nil {
		return
	}
	g.grid = [2]int{cells[0].count(maxTriangles), cells[1].count(maxTriangles)}
	v.record("")
	if triangles := 2 * g.grid[0] * g.grid[1]; triangles > maxTriangles {
		v.reject(fmt.Sprintf("gives %d triangles, and the limit is %d", triangles, maxTriangles), "use fewer cells")
	}
}

func (g *geometry) isRectangle() bool {
	lower, upper := g.bounds()
	box := (upper.X - lower.X) * (upper.Y - lower.Y)
	return len(g.section.Zones) == 1 && g.area() > (1-1e-9)*box
}

// polyline is the `along` of a boundary, load, support or line, or its `around`.
type polyline struct {
	key    path // of its table
	points []meshes.Point
	around string           // a zone, in place of points
	pieces [][]meshes.Point // of layers, likewise
	edges  []meshes.Edge    // of physical curves, likewise
}

// readPlace reads where a boundary or load lies, and reports whether that is around a zone.
func (g *geometry) readPlace(t *table) bool {
	_, around := t.either("along", "around")
	size := t.get("mesh_size")
	if !around.given() {
		g.readLine(t, size)
		return false
	}
	if size.given() {
		size.refuse("does not apply with around", "give the zone its mesh_size")
	}
	g.lines[t.key.String()] = polyline{key: t.key, around: around.reference("zone")}
	return true
}

// readLine reads a polyline that the mesh must follow.
func (g *geometry) readLine(t *table, size value) {
	if g.sources.meshed {
		ignoreSize(size)
	} else if size.given() && g.grid[0] > 0 {
		size.warn("ignored", "mesh.grid makes equal cells")
	}
	along := t.need("along", "[[0, 0], [10, 0]]")
	if g.sources.namesCurves(along) {
		g.readCurves(t, along, readSize(size))
		return
	}
	points := along.points(2)
	line := meshes.Line{Name: t.key.String(), Points: points, Size: readSize(size)}
	if points != nil {
		g.lines[line.Name] = polyline{key: t.key, points: points}
		g.section.Lines = append(g.section.Lines, line)
	}
}

func (g *geometry) readRefinements(root *table) {
	for _, t := range root.sections("line") {
		g.readLine(t, t.need("mesh_size", "0.5"))
	}
}

// sectionCheck remembers the last section checked, since scenarios seldom differ in it.
type sectionCheck struct {
	section meshes.Section
	errs    []meshes.Fault
}

// checkSection reports whether the zones are sound.
func (g *geometry) checkSection(root *table, last *sectionCheck) bool {
	if section := g.scaledSection(); !reflect.DeepEqual(last.section, section) {
		*last = sectionCheck{section, section.Check()}
	}
	shapeless := slices.ContainsFunc(last.errs, func(f meshes.Fault) bool { return f.Zone != "" })
	for _, f := range last.errs {
		// An outline with no area also spoils the default size.
		if !shapeless || f.Zone != "" || f.Line != "" {
			root.r.report(g.meshError(f))
		}
	}
	if !shapeless && g.grid[0] > 0 && !g.isRectangle() {
		root.r.report(g.doc.errorAt(path{"mesh", "grid"}, "needs a section that is one rectangular zone", "give size instead"))
	}
	return !shapeless
}

func (g *geometry) meshError(f meshes.Fault) InputError {
	if g.scale < 1 && strings.Contains(f.Problem, "mesh size") {
		problem := f.Problem[max(0, strings.Index(f.Problem, "there would be")):] // without the scaled size, which the user did not write
		return g.scaleError(g.doc.inMetres(problem), "give a larger scale or size")
	}
	key := path{"mesh", "size"}
	switch {
	case f.Line != "":
		key = g.lines[f.Line].key.with("along")
	case f.Zone != "":
		key = path{"zone", g.ownerOf(f.Zone), "outline"}
		if slices.ContainsFunc(g.sources.uses, func(u use) bool { return u.key == key[:2].String() }) {
			key[2] = "layer"
		} else if slices.ContainsFunc(g.section.Zones, func(z meshes.Zone) bool { return z.Name == f.Zone && z.Circle != nil }) {
			key[2] = "circle"
		}
	case !strings.Contains(f.Problem, "mesh size") && !strings.Contains(f.Problem, "triangles"):
		key = path{"zone"} // too many zones, points or crossings
	}
	if len(key) == 3 && strings.Contains(f.Problem, "mesh size") && g.doc.tree.child(key[0]).child(key[1]).child("mesh_size") != nil {
		key[2] = "mesh_size"
	}
	return g.doc.errorAt(key, g.doc.inMetres(f.Problem), f.Remedy)
}
