package hm

import (
	"slices"

	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/internal/engine/flux"
	"github.com/talus-fem/talus/meshes"
)

// Profile is a polyline through which the flow is summed at every step. It
// need not follow the mesh, and its parts outside the soil carry nothing.
type Profile struct {
	Name  string
	Along []meshes.Point
}

// WaterEdges returns the edges on which some boundary or draining lining may act while certain
// triangles are present. installed goes by Model.Linings, as Model.Installed gives it.
func (m *Model) WaterEdges(active, installed []bool) (edges []meshes.Edge) {
	for i, boundary := range m.Boundaries {
		if boundary.Kind == Pool {
			edges = append(edges, m.PoolEdges(i, active)...)
		} else {
			edges = append(edges, boundary.Edges...)
		}
	}
	if !slices.Contains(installed, true) {
		return edges
	}
	for i, lining := range m.Linings {
		if installed[i] && lining.Draining {
			edges = append(edges, lining.Edges...)
		}
	}
	return without(edges, m.sealedEdges(domain.New(m.Mesh, active), installed))
}

// profileReader sums the flows through the model's profiles from the elements' residuals.
type profileReader struct {
	flows []float64 // by profile, of the last flow that was solved

	field     *flux.Field
	installed []bool         // the linings that field was made with
	pieces    [][]flux.Piece // by profile
	elements  []flux.Element
}

// read takes the flows from the last residual of a problem.
func (r *profileReader) read(s *section, flow *assembly.Problem, carry *carryOver) {
	m := s.model
	if len(m.Profiles) == 0 {
		return
	}
	if r.field == nil || !slices.Equal(r.field.Active, s.domain.Active) || !slices.Equal(r.installed, s.installed) {
		active := slices.Clone(s.domain.Active)
		r.installed = slices.Clone(s.installed)
		r.field = flux.NewField(flux.NewDomain(m.Mesh, active, m.WaterEdges(active, s.installed)))
		r.pieces, r.elements = nil, make([]flux.Element, len(active))
		for _, profile := range m.Profiles {
			r.pieces = append(r.pieces, r.field.Cut(profile.Along))
		}
	}
	for _, t := range s.domain.Triangles {
		e := &r.elements[t]
		e.Velocity = s.velocity(flow, t)
		for i, water := range flow.ElementWater(t) {
			e.Residual[i] = (water - carry.carried(t, i)) / flowTime(&flow.Step)
		}
	}
	r.field.Balance(r.elements)
	for i, pieces := range r.pieces {
		r.flows[i] = r.field.Through(pieces)
	}
}
