package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/hm/internal/lining"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage/boundary"
)

// linings is the beams of a section. They follow the triangles among its elements, and among its material states.
type linings struct {
	beams     []liningBeam
	corners   map[int]bool // by node; forces are read there too
	installed []bool       // by Model.Linings; section.activate applies it
}

type liningBeam struct {
	lining.Beam
	lining int // index into Model.Linings
}

func (l *Lining) lay(mesh *meshes.Mesh) ([]lining.Beam, error) {
	return lining.Lay(mesh, l.Edges, beam.Plate(l.Young, l.Poisson, l.Thickness, l.UnitWeight), l.Slip)
}

// layLinings appends the beams to the section's elements. They have no soil law.
func (s *section) layLinings(all []elements.Element) []elements.Element {
	for i := range s.model.Linings {
		beams, _ := s.model.Linings[i].lay(s.model.Mesh) // Check has refused edges with no length
		for _, b := range beams {
			s.beams, s.laws, all = append(s.beams, liningBeam{b, i}), append(s.laws, nil), append(all, b.Element)
		}
	}
	s.corners = s.liningCorners()
	return all
}

// soilPoints returns the material states of all the triangles.
func (s *section) soilPoints(of *state.State) []materials.State {
	return of.Points[:elements.Points*len(s.triangles)]
}

// beamPoints returns the material states of all the beams.
func (s *section) beamPoints(of *state.State) []materials.State {
	return of.Points[elements.Points*len(s.triangles):]
}

// activeElements lists the triangles of the domain, and then the beams that are installed.
func (s *section) activeElements() []int {
	active := slices.Clip(s.domain.Triangles)
	for i, b := range s.beams {
		if s.installed[b.lining] {
			active = append(active, len(s.triangles)+i)
		}
	}
	return active
}

// fixLinings holds the rotations and slips of linings that are not yet there, the
// rotations on lines of symmetry, and the slips at ends, corners and joints.
func (s *section) fixLinings() {
	if len(s.beams) == 0 {
		return
	}
	fixed := s.assembler.Fixed
	for i := 2 * len(s.model.Mesh.Nodes); i < len(fixed); i++ {
		fixed[i] = true
	}
	symmetric, pinned, owner := s.model.symmetryNodes(), map[int]bool{}, map[int]int{}
	for _, b := range s.beams {
		if !s.installed[b.lining] {
			continue
		}
		for a, node := range b.Edge {
			other, shared := owner[node]
			owner[node], pinned[node] = b.lining, pinned[node] || b.Pinned[a] || shared && other != b.lining
			fixed[s.dofs.Index(elements.DOF{Node: node, Component: elements.Rotation})] = symmetric[node]
			if slip := s.dofs.Index(elements.DOF{Node: node, Component: elements.Slip}); slip >= 0 {
				fixed[slip] = pinned[node] || !s.model.Linings[b.lining].Slip
			}
		}
	}
}

// symmetryNodes marks the nodes of the edges that a support holds along their normal alone.
func (m *Model) symmetryNodes() map[int]bool {
	const straight = 1e-3 // the sine of the largest angle from the axis
	nodes := map[int]bool{}
	for _, support := range m.Supports {
		for _, edge := range support.Edges {
			a, b := m.Mesh.Nodes[edge[0]], m.Mesh.Nodes[edge[1]]
			dx, dy := math.Abs(b.X-a.X), math.Abs(b.Y-a.Y)
			if support.FixX && !support.FixY && dx <= straight*dy || support.FixY && !support.FixX && dy <= straight*dx {
				nodes[edge[0]], nodes[edge[1]], nodes[edge[2]] = true, true, true
			}
		}
	}
	return nodes
}

// sealedEdges marks, by mid-side node, the edges of a domain's surface that the installed linings close to water.
func (m *Model) sealedEdges(d *domain.Domain, installed []bool) map[int]bool {
	sealed := map[int]bool{}
	for i, l := range m.Linings {
		if installed[i] && !l.Draining {
			for _, edge := range d.Exposed(l.Edges) {
				sealed[edge[2]] = true
			}
		}
	}
	return sealed
}

// without returns the edges whose mid-side nodes are not marked.
func without(edges []meshes.Edge, marked map[int]bool) []meshes.Edge {
	if len(marked) == 0 {
		return edges
	}
	return slices.DeleteFunc(slices.Clone(edges), func(e meshes.Edge) bool { return marked[e[2]] })
}

// liningDrains returns the drains on those edges of draining linings that are neither sealed nor
// under a boundary. They are numbered after the boundaries, by lining.
func (s *section) liningDrains(sealed map[int]bool, open []meshes.Edge) (drains boundary.Set) {
	m := s.model
	for i, l := range m.Linings {
		if !s.installed[i] || !l.Draining {
			continue
		}
		taken := map[int]bool{}
		for _, edge := range open {
			taken[edge[2]] = true
		}
		edges := without(without(s.domain.Touched(l.Edges), sealed), taken)
		drains = append(drains, conditions.Lump(m.Mesh, edges, boundary.Condition{Kind: boundary.Drain, Boundary: len(m.Boundaries) + i})...)
		open = append(open, edges...)
	}
	return drains
}
