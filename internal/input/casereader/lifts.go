package casereader

import (
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

// followLifts has the mesh follow the top of each lift, across the zones that it adds.
func (g *geometry) followLifts(stages []hm.Stage) {
	for _, stage := range stages {
		for _, zone := range g.section.Zones {
			if stage.UpTo == nil || !slices.Contains(stage.Add, g.ownerOf(zone.Name)) {
				continue
			}
			crossings := g.crossings(*stage.UpTo)
			for i := 1; i < len(crossings); i++ {
				from, to := crossings[i-1], crossings[i]
				if middle := (meshes.Point{X: (from.X + to.X) / 2, Y: from.Y}); zone.Outline.Contains(middle) && g.section.Contains(middle) {
					line := polyline{key: path{"stage", stage.Name}, points: []meshes.Point{from, to}}
					g.lines[line.key.String()] = line
					g.section.Lines = append(g.section.Lines, meshes.Line{Name: line.key.String(), Points: line.points})
				}
			}
		}
	}
}

// crossings returns where the zones' outlines meet a level, from left to right.
func (g *geometry) crossings(level float64) (points []meshes.Point) {
	var places []float64
	for _, zone := range g.section.Zones {
		for i, a := range zone.Outline {
			if b := zone.Outline[(i+1)%len(zone.Outline)]; a.Y != b.Y && min(a.Y, b.Y) <= level && level <= max(a.Y, b.Y) {
				places = append(places, a.X+(level-a.Y)/(b.Y-a.Y)*(b.X-a.X))
			}
		}
	}
	slices.Sort(places)
	lower, upper := g.bounds()
	for _, x := range places {
		if len(points) == 0 || x-points[len(points)-1].X > 1e-4*(upper.X-lower.X) { // shared edges cross twice
			points = append(points, meshes.Point{X: x, Y: level})
		}
	}
	return points
}

// isPlaced tells whether some stage adds a zone of that soil.
func (p *plan) isPlaced(soil string) bool {
	for z, zone := range p.geometry.section.Zones[:len(p.model.Soils)] {
		present := p.model.Soils[z].Name
		for _, stage := range p.model.Stages[1:] {
			present = soilAfter(&stage, zone.Name, present)
			if present == soil && slices.Contains(stage.Add, zone.Name) {
				return true
			}
		}
	}
	return false
}
