package casereader

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/refine"
)

const (
	leastScale, greatestScale = 0.001, 1000

	usualGrowth = 0.25
	// widestArc is the angle that the mesher lets a side span on a circle, whatever the mesh size.
	widestArc = math.Pi / 12
)

// Refined returns a copy of the scenario with every mesh size and every step multiplied by a scale of at most 1.
func (s *Scenario) Refined(scale float64) *Scenario {
	if scale == 1 {
		return s
	}
	refined, p := *s, *s.plan
	p.geometry.scale *= scale
	p.model.Solver.StepScale = scale * p.model.Solver.WithDefaults().StepScale
	refined.plan = &p
	refined.Inputs = append(slices.Clone(s.Inputs), Setting{Key: "scale of all mesh sizes and steps", Value: rounded(scale, 6), Number: true})
	return &refined
}

// HasFixedCells reports whether the mesh is a grid or a file, which only halving refines in the same pattern.
func (s *Scenario) HasFixedCells() bool {
	return s.plan.geometry.imported != nil || s.plan.geometry.grid[0] > 0
}

func (g *geometry) readScale(t *table) {
	g.scale = 1
	if scale := t.get("scale").numeric(); scale > 0 {
		g.scale = scale
	}
}

// scaledSection multiplies the wanted size by the scale everywhere. That includes the
// growth, which sets the size away from a finer feature, and the size that a circle implies.
func (g *geometry) scaledSection() meshes.Section {
	s := g.section
	if g.grid[0] > 0 {
		return s // its sizes are not used
	}
	s.Zones, s.Lines = slices.Clone(s.Zones), slices.Clone(s.Lines)
	for i, zone := range s.Zones {
		if zone.Circle != nil && g.scale < 1 {
			zone.Size = min(cmp.Or(zone.Size, s.Size), widestArc*zone.Circle.Radius)
		}
		s.Zones[i].Size = g.scale * zone.Size
	}
	for i := range s.Lines {
		s.Lines[i].Size *= g.scale
	}
	s.Size *= g.scale
	s.Growth = min(1, g.scale*cmp.Or(s.Growth, usualGrowth))
	return s
}

func (g *geometry) scaleError(problem, remedy string) InputError {
	return g.doc.errorAt(path{"mesh", "scale"}, fmt.Sprintf("at a scale of %s, %s", rounded(g.scale, 4), problem), remedy)
}

func (g *geometry) checkTriangles(count float64) error {
	if count > maxTriangles {
		return InputErrors{g.scaleError(fmt.Sprintf("there would be %.0f triangles, and the limit is %d", count, maxTriangles), "give a larger scale")}
	}
	return nil
}

func (g *geometry) scaledGrid() (*meshes.Mesh, error) {
	across, up := max(1, math.Round(float64(g.grid[0])/g.scale)), max(1, math.Round(float64(g.grid[1])/g.scale))
	if err := g.checkTriangles(2 * across * up); err != nil {
		return nil, err
	}
	lower, upper := g.bounds()
	return meshes.Grid(lower, upper, int(across), int(up), g.section.Zones[0].Name)
}

// refinedFile cuts every triangle of the mesh file in four, once for each halving that the scale asks for.
func (g *geometry) refinedFile() (*meshes.Mesh, []*refine.Refinement, error) {
	mesh := g.imported.Mesh
	fraction, exponent := math.Frexp(g.scale)
	halvings := 1 - exponent
	if fraction != 0.5 || halvings < 0 {
		return nil, nil, InputErrors{g.scaleError("the mesh of mesh.file cannot be used, since its triangles can only be halved",
			"give 1, 0.5, 0.25 and so on, or mesh the section again")}
	}
	if err := g.checkTriangles(float64(len(mesh.Triangles)) / (g.scale * g.scale)); err != nil && halvings > 0 {
		return nil, nil, err
	}
	var steps []*refine.Refinement
	for range halvings {
		step := refine.Refine(mesh, slices.Repeat([]bool{true}, len(mesh.Triangles)))
		mesh, steps = step.Mesh, append(steps, step)
	}
	return mesh, steps, nil
}
