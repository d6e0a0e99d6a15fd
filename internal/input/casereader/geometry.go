package casereader

import (
	"errors"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/refine"
)

// geometry is the shape of a scenario: its zones and lines, and how to mesh them.
type geometry struct {
	doc     document
	sources sources

	section  meshes.Section
	soils    []string // the name of each zone's soil
	parts    []part
	drawn    []drawnZone         // those still without their shapes
	zoned    bool                // every typed or drawn zone has its shape
	lines    map[string]polyline // by the key of the table, such as "load.footing"
	grid     [2]int              // cells across and up; 0 for a free mesh
	scale    float64             // multiplies every mesh size
	imported *zonedMesh          // nil unless mesh.file is a mesh
}

// mesh also returns the refinements, if any, that lead from a mesh file to the mesh.
func (g *geometry) mesh() (mesh *meshes.Mesh, refinements []*refine.Refinement, err error) {
	switch {
	case g.imported != nil:
		return g.refinedFile()
	case g.grid[0] > 0:
		mesh, err = g.scaledGrid()
	default:
		mesh, err = g.generate()
	}
	return mesh, nil, err
}

func (g *geometry) meshErrors(err error) (errs InputErrors) {
	if located, ok := errors.AsType[InputErrors](err); ok {
		return located
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, one := range joined.Unwrap() {
			errs = append(errs, g.meshErrors(one)...)
		}
		return errs
	}
	if f, ok := errors.AsType[meshes.Fault](err); ok {
		return InputErrors{g.meshError(f)}
	}
	return InputErrors{g.doc.errorAt(path{"mesh"}, err.Error(), "")}
}

// place finds the edges of everything that lies along a polyline.
func (g *geometry) place(m *hm.Model, refinements []*refine.Refinement) (errs InputErrors) {
	along := func(kind, name string) []meshes.Edge {
		line := g.lines[path{kind, name}.String()]
		if line.around != "" {
			edges := m.Mesh.Around(slices.Index(m.Mesh.Zones, line.around))
			if len(edges) == 0 {
				errs = append(errs, g.doc.errorAt(line.key.with("around"), "the zone shares no edge with another", "give the line with along"))
			}
			return edges
		}
		for _, refinement := range refinements {
			line.edges = refinement.Edges(line.edges)
		}
		edges, err := line.edgesOn(m.Mesh)
		if err != nil {
			problem, remedy, _ := strings.Cut(err.Error(), "; ")
			if f, ok := errors.AsType[meshes.Fault](err); ok {
				problem, remedy = f.Problem, f.Remedy
			}
			if g.grid[0] > 0 {
				remedy = "choose a mesh.grid with nodes at its points, or give mesh.size instead"
			}
			errs = append(errs, g.doc.errorAt(line.key.with("along"), g.doc.inMetres(problem), remedy))
		}
		return edges
	}
	m.Boundaries, m.Loads, m.Supports = slices.Clone(m.Boundaries), slices.Clone(m.Loads), slices.Clone(m.Supports)
	for i, b := range m.Boundaries {
		m.Boundaries[i].Edges = along("boundary", b.Name)
	}
	for i, load := range m.Loads {
		m.Loads[i].Edges = along("load", load.Name)
	}
	for i, support := range m.Supports {
		m.Supports[i].Edges = along("support", support.Name)
	}
	m.Linings = slices.Clone(m.Linings)
	for i, lining := range m.Linings {
		m.Linings[i].Edges = along("lining", lining.Name)
	}
	if len(m.Supports) == 0 {
		m.Supports = hm.DefaultSupports(m.Mesh)
	}
	return errs
}
