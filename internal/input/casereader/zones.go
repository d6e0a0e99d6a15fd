package casereader

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

// readZones reports whether the section's shape is known in full.
func (g *geometry) readZones(root *table) (whole bool) {
	var zones []*table
	whole = root.r.cleanly(func() { zones = root.sections("zone") })
	if whole && len(zones) == 0 {
		root.lacks("zone", g.sources.zonesWanted())
		return false
	}
	if g.sources.meshed {
		return g.readGroups(zones) && whole
	}
	soils := map[string]string{}
	for _, t := range zones {
		zone := meshes.Zone{Name: t.name()}
		if inside, soil := t.get("inside"), t.get("soil"); soil.given() || !inside.given() {
			soils[zone.Name] = t.need("soil", `"clay"`).reference("soil")
		}
		whole = root.r.cleanly(func() { g.readShape(t, &zone) }) && whole
		zone.Size = readSize(t.get("mesh_size"))
		g.section.Zones = append(g.section.Zones, zone)
	}
	whole = root.r.cleanly(g.shapeDrawnZones) && whole
	for i, t := range zones {
		name, found := g.inheritedSoil(i, soils)
		if !found {
			t.get("inside").refuse("the zones lie inside one another in a ring", "let the outermost have no inside")
			whole = false
		} else if !t.get("soil").given() && name != "" {
			root.r.assumeWithin(t.key, "soil", name)
		}
		g.soils = append(g.soils, name)
	}
	g.zoned = whole && !g.sources.invalid && g.addParts(zones)
	if g.zoned {
		g.warnOfFreeFaces()
	}
	return g.zoned
}

func (g *geometry) readShape(t *table, zone *meshes.Zone) {
	zone.Inside = t.get("inside").reference("zone")
	if group := t.get("group"); group.given() {
		group.refuse("needs a Gmsh mesh", "name one in mesh.file, or remove this key")
	}
	if g.readDrawn(t) {
		return
	}
	switch outline, circle := t.either("outline", "circle"); {
	case outline.given():
		zone.Outline = outline.points(3)
	case circle.given():
		c := circle.table()
		centre, _ := c.need("centre", "[0, 0]").point()
		zone.Circle = &meshes.Circle{Centre: centre, Radius: c.need("radius", "5").numeric()}
	default:
		t.need("outline", "[[0, 0], [10, 0], [5, 3]]")
	}
}

// inheritedSoil finds the soil of a zone, or of the nearest around it that has one.
// It fails if the search goes round in a ring.
func (g *geometry) inheritedSoil(i int, soils map[string]string) (name string, found bool) {
	zones := g.section.Zones
	for range zones {
		zone := zones[i]
		if name == "" {
			name = soils[zone.Name]
		}
		if zone.Inside == "" {
			return name, true
		}
		i = slices.IndexFunc(zones, func(z meshes.Zone) bool { return z.Name == zone.Inside })
		if i < 0 {
			return name, true
		}
	}
	return "", false
}

func (p *plan) readRegions(root *table) {
	for _, t := range root.sections("region") {
		if p.doc.tree.child("zone").child(t.name()) != nil {
			t.refuse("a zone has this name too", "rename one, since areas are listed by name")
		}
		v := t.need("outline", "[[0, 0], [10, 0], [5, 3]]")
		outline := meshes.Polygon(v.points(3))
		if outline == nil {
			continue
		}
		if f, ok := errors.AsType[meshes.Fault](outline.Check()); ok {
			v.refuse(p.doc.inMetres(f.Problem), f.Remedy)
		}
		p.model.Regions = append(p.model.Regions, hm.Region{Name: t.name(), Outline: outline})
	}
}

func (p *plan) readProbes(root *table, whole bool) {
	for _, v := range root.get("probe").table().entries() {
		at, ok := v.point()
		if ok && whole && !p.geometry.contains(at) {
			v.refuse(v.node.brief()+" is off the section", "move it into a zone or onto its edge")
		}
		p.model.Probes = append(p.model.Probes, hm.Probe{Name: v.name(), At: at})
	}
}

func boxAround(points []meshes.Point) (lower, upper meshes.Point) {
	lower, upper = meshes.Point{X: math.Inf(1), Y: math.Inf(1)}, meshes.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, q := range points {
		lower = meshes.Point{X: min(lower.X, q.X), Y: min(lower.Y, q.Y)}
		upper = meshes.Point{X: max(upper.X, q.X), Y: max(upper.Y, q.Y)}
	}
	return lower, upper
}

// bounds returns the corners of the box around the section.
func (g *geometry) bounds() (lower, upper meshes.Point) {
	if g.imported != nil {
		return g.imported.lower, g.imported.upper
	}
	var points []meshes.Point
	for _, zone := range g.section.Zones {
		switch c := zone.Circle; {
		case zone.Inside != "":
		case c != nil:
			points = append(points, meshes.Point{X: c.Centre.X - c.Radius, Y: c.Centre.Y - c.Radius},
				meshes.Point{X: c.Centre.X + c.Radius, Y: c.Centre.Y + c.Radius})
		default:
			points = append(points, zone.Outline...)
		}
	}
	return boxAround(points)
}

func (g *geometry) area() (total float64) {
	for _, zone := range g.section.Zones {
		switch {
		case zone.Inside != "":
		case zone.Circle != nil:
			total += math.Pi * zone.Circle.Radius * zone.Circle.Radius
		default:
			total += zone.Outline.Area()
		}
	}
	return total
}

// warnOfPlaces gives warnings for regions and levels that seem to be in other coordinates than the section.
func (p *plan) warnOfPlaces(root *table) {
	r := root.r
	lower, upper := p.geometry.bounds()
	for _, region := range p.model.Regions {
		if low, high := boxAround(region.Outline); low.X >= upper.X || low.Y >= upper.Y || high.X <= lower.X || high.Y <= lower.Y {
			r.warnings = append(r.warnings, p.doc.errorAt(path{"region", region.Name, "outline"}, "is off the section", "its areas will all be 0"))
		}
	}
	for _, b := range p.model.Boundaries {
		if b.Kind == hm.Pool && b.Value > upper.Y {
			r.warnings = append(r.warnings, p.doc.errorAt(path{"boundary", b.Name, "level"},
				fmt.Sprintf("is above the top of the section, at %s", r.show(upper.Y)), "a level is a y coordinate, not a depth"))
		}
	}
}
