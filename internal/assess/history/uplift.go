package history

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria/heave"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

// Uplift is measured below this depth in metres, or below this share of the size of smaller works.
const (
	upliftDepth      = 1
	upliftDepthShare = 0.05
)

// Uplift is the least factor against uplift at one step, as heave.Ground defines it.
type Uplift struct {
	Measured bool    // false in the rows of a checkpoint that predates the measure
	Factor   float64 // +Inf where nothing lifts the ground
	At       meshes.Point
}

// UpliftGauge measures the steps of one model. It keeps the columns for as long as
// the same soil is present. The zero value is ready for use.
type UpliftGauge struct {
	active []bool
	ground *heave.Ground
	depth  float64
	// The indices into Model.Boundaries and Model.Loads, by mid-side node.
	boundaries, loads map[int][]int
}

// Measure returns the uplift at a step.
func (g *UpliftGauge) Measure(m *hm.Model, row *Row, frame *Frame) Uplift {
	// Removed soil presses on the ground until its deconfinement is complete.
	supported := m.HasStress() && row.Deconfinement < 1 && slices.ContainsFunc(m.Stages[:row.Stage+1], func(s hm.Stage) bool { return len(s.Remove) > 0 })
	if m.Weightless || supported || !slices.ContainsFunc(frame.PorePressure, func(p float32) bool { return p > 0 }) {
		return Uplift{Measured: true, Factor: math.Inf(1)}
	}
	if !slices.Equal(g.active, frame.Active) {
		g.prepare(m, frame.Active)
	}
	soils := m.AtStage(row.Stage).Soils
	factor, at := g.ground.Uplift(heave.State{
		PorePressure: func(node int) float64 { return float64(frame.PorePressure[node]) },
		UnitWeight: func(t int) float64 {
			soil, p := &soils[m.Mesh.Triangles[t].Zone], frame.Points[3*t:]
			saturation := float64(p[0].Saturation+p[1].Saturation+p[2].Saturation) / 3
			return soil.DryUnitWeight + saturation*(soil.SaturatedUnitWeight-soil.DryUnitWeight)
		},
		Cover: func(edge meshes.Edge, y float64) (water, surcharge float64) { return g.cover(m, row, edge, y) },
	}, g.depth)
	return Uplift{true, factor, at}
}

func (g *UpliftGauge) prepare(m *hm.Model, active []bool) {
	var edges []meshes.Edge
	for _, side := range NewSurface(m, active).Sides {
		edges = append(edges, side.Edge)
	}
	g.active, g.ground = slices.Clone(active), heave.NewGround(m.Mesh, active, edges)
	if g.depth > 0 {
		return
	}
	g.depth = min(upliftDepth, upliftDepthShare*m.ReferenceLength())
	g.boundaries, g.loads = map[int][]int{}, map[int][]int{}
	for i, boundary := range m.Boundaries {
		for _, edge := range boundary.Edges {
			g.boundaries[edge[2]] = append(g.boundaries[edge[2]], i)
		}
	}
	for i, load := range m.Loads {
		for _, edge := range load.Edges {
			g.loads[edge[2]] = append(g.loads[edge[2]], i)
		}
	}
}

// cover takes a head or a pressure on the surface for standing water where flow alone
// is computed, since such a case has no need to give the water's weight.
func (g *UpliftGauge) cover(m *hm.Model, row *Row, edge meshes.Edge, y float64) (water, surcharge float64) {
	for _, i := range g.boundaries[edge[2]] {
		switch kind := m.Boundaries[i].Kind; {
		case kind == hm.Pool, kind == hm.Head && !m.HasStress():
			water = max(water, m.Water.UnitWeight*(row.Values[i]-y))
		case kind == hm.Pressure && !m.HasStress():
			water = max(water, row.Values[i])
		}
	}
	for _, i := range g.loads[edge[2]] {
		surcharge += row.Pressures[i]
	}
	return water, surcharge
}

// LeastUplift returns the least uplift factor of the run, and its step. A step that was stored
// without one is measured from its fields if they were kept, and otherwise counts as skipped.
func (r *Run) LeastUplift() (least Uplift, when *Row, skipped int) {
	frames := map[int]*Frame{}
	for _, frame := range r.Frames {
		frames[frame.Row] = frame
	}
	var gauge UpliftGauge
	least.Factor = math.Inf(1)
	for i := range r.Rows {
		uplift := r.Rows[i].Uplift
		if !uplift.Measured && frames[i] != nil {
			uplift = gauge.Measure(r.Model, &r.Rows[i], frames[i])
		}
		if !uplift.Measured {
			skipped++
		} else if uplift.Factor < least.Factor {
			least, when = uplift, &r.Rows[i]
		}
	}
	return least, when, skipped
}
