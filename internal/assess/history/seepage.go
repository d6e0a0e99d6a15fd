package history

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/engine/flux"
	"github.com/talus-fem/talus/meshes"
)

// Seepage holds the worst values of a stage up to one of its steps. Only the end counts of a
// stage that takes no time. Checkpoints store the fields by name: add, but never rename.
type Seepage struct {
	Exit       Gradient // where ExitFactor is least; its Value is 0 if no water leaves the ground
	ExitFactor float64  // the critical gradient over Exit; +Inf if no water leaves
	Uplift     Uplift
	UpliftTime float64
	Zones      []ZoneGradient
}

// Gradient is a hydraulic gradient, averaged over the depth of [heave].
type Gradient struct {
	Value float64
	At    meshes.Point // where the line of the average starts
	Time  float64
}

// ZoneGradient is the greatest gradient within a zone, or out of it into a more permeable one.
type ZoneGradient struct {
	Zone, Into int // indices into Mesh.Zones; Into is −1 for the gradient within the zone
	Gradient
}

const (
	leastGradient = 1e-6 // a smaller one is the round-off of still water
	wetHead       = 1e-3 // m: soil under less suction than this counts as saturated
)

// SeepageGauge measures the gradients at the steps of one model. The zero value is ready for use.
type SeepageGauge struct {
	domain       *flux.Domain
	exits, zones []normal
	pairs        []ZoneGradient
	stage        int // of the last step
}

// normal is a line into the soil from a side, over which a gradient is averaged.
type normal struct {
	pieces   []flux.Piece
	at       meshes.Point
	length   float64
	critical float64 // the gradient along it at which the soil weighs nothing
	within   int     // these two index pairs; into is −1 where there is no more permeable neighbour
	into     int
}

// Measure returns the worst of a step, whose row has its uplift, and of the row before it, which may be nil.
// It returns nil if the model asks for no check.
func (g *SeepageGauge) Measure(m *hm.Model, step *hm.Step, row, before *Row) *Seepage {
	if m.Heave.Depth <= 0 {
		return nil
	}
	staged := m.AtStage(step.Stage)
	changed := step.Stage != g.stage && (staged != m || len(m.Stages[step.Stage].Install) > 0)
	m, g.stage = staged, step.Stage
	if g.domain == nil || changed || !slices.Equal(g.domain.Active, step.Active) {
		g.prepare(m, slices.Clone(step.Active))
	}
	s := &Seepage{ExitFactor: math.Inf(1), Uplift: row.Uplift, UpliftTime: step.Time, Zones: slices.Clone(g.pairs)}
	heads := heads{m, g.domain, step.PorePressure}
	for _, n := range g.exits {
		fall, outer, _ := heads.along(&n)
		if outer && fall > leastGradient && n.critical/fall < s.ExitFactor {
			s.Exit, s.ExitFactor = Gradient{fall, n.at, step.Time}, n.critical/fall
		}
	}
	for _, n := range g.zones {
		fall, outer, inner := heads.along(&n)
		if outer && inner {
			s.Zones[n.within].raise(Gradient{heads.meanGradient(&n), n.at, step.Time})
		}
		if n.into >= 0 && (outer || inner) {
			s.Zones[n.into].raise(Gradient{fall, n.at, step.Time})
		}
	}
	s.Zones = slices.DeleteFunc(s.Zones, func(z ZoneGradient) bool { return z.Value <= leastGradient })
	if before != nil && before.Stage == row.Stage && before.Seepage != nil && TakesTime(m.Stages[row.Stage]) {
		s.keepWorse(before.Seepage)
	}
	slices.SortFunc(s.Zones, func(a, b ZoneGradient) int { return (a.Zone-b.Zone)*(len(m.Soils)+1) + a.Into - b.Into })
	return s
}

func (g *Gradient) raise(to Gradient) {
	if to.Value > g.Value {
		*g = to
	}
}

func (s *Seepage) keepWorse(earlier *Seepage) {
	if earlier.ExitFactor < s.ExitFactor {
		s.Exit, s.ExitFactor = earlier.Exit, earlier.ExitFactor
	}
	if earlier.Uplift.Factor < s.Uplift.Factor {
		s.Uplift, s.UpliftTime = earlier.Uplift, earlier.UpliftTime
	}
	for _, z := range earlier.Zones {
		s.Zones[pairIndex(&s.Zones, z.Zone, z.Into)].raise(z.Gradient)
	}
}

// pairIndex finds an entry, and adds it if it is missing.
func pairIndex(pairs *[]ZoneGradient, zone, into int) int {
	i := slices.IndexFunc(*pairs, func(z ZoneGradient) bool { return z.Zone == zone && z.Into == into })
	if i < 0 {
		i, *pairs = len(*pairs), append(*pairs, ZoneGradient{Zone: zone, Into: into})
	}
	return i
}

func (g *SeepageGauge) prepare(m *hm.Model, active []bool) {
	d := flux.NewDomain(m.Mesh, active, m.WaterEdges(active, m.Installed(g.stage)))
	*g = SeepageGauge{domain: d, stage: g.stage}
	for _, surface := range NewSurface(m, active).Sides {
		side := 3*surface.Triangle + slices.Index(m.Mesh.Triangles[surface.Triangle].Nodes[3:], surface.Edge[2])
		if d.IsOpen(side) {
			g.exits = append(g.exits, g.normals(m, side, func(int) bool { return true })...)
		}
	}
	for side := range 3 * len(active) {
		zone, other := m.Mesh.Triangles[side/3].Zone, d.Across(side)
		if !active[side/3] || other >= 0 && m.Mesh.Triangles[other/3].Zone == zone && !d.IsOpen(side) {
			continue
		}
		within, into := pairIndex(&g.pairs, zone, -1), -1
		if other >= 0 && meanPermeability(m, other/3) > meanPermeability(m, side/3) {
			into = pairIndex(&g.pairs, zone, m.Mesh.Triangles[other/3].Zone)
		}
		for _, n := range g.normals(m, side, func(t int) bool { return m.Mesh.Triangles[t].Zone == zone }) {
			n.within, n.into = within, into
			g.zones = append(g.zones, n)
		}
	}
}

func meanPermeability(m *hm.Model, triangle int) float64 {
	k := m.Soils[m.Mesh.Triangles[triangle].Zone].Permeability
	return math.Sqrt(k.Horizontal * k.Vertical)
}

// normals returns the lines from the middle and both ends of a side. One that the soil cuts to a sliver, in a sharp corner, is left out.
func (g *SeepageGauge) normals(m *hm.Model, side int, enters func(triangle int) bool) (all []normal) {
	const (
		inset  = 1e-6 // of the side, which keeps its end lines off the nodes
		sliver = 1e-3 // of the side or of the depth, whichever is less
	)
	x, y := g.domain.Inward(side)
	width := math.Hypot(x, y)
	for _, share := range [...]float64{inset, 0.5, 1 - inset} {
		n := normal{pieces: g.domain.Normal(side, share, m.Heave.Depth, enters)}
		var weight float64
		for _, p := range n.pieces {
			n.length += p.Length()
			weight += p.Length() * m.Soils[m.Mesh.Triangles[p.Triangle].Zone].SaturatedUnitWeight
		}
		if n.length < sliver*min(width, m.Heave.Depth) {
			continue
		}
		edge := g.domain.Edge(side)
		a, b, at := m.Mesh.Nodes[edge[0]], m.Mesh.Nodes[edge[1]], math.Round(2*share)/2
		n.at = meshes.Point{X: a.X + at*(b.X-a.X), Y: a.Y + at*(b.Y-a.Y)}
		// Only the part of the buoyant weight that is normal to a face holds the soil on it.
		n.critical = max(weight/n.length/m.Water.UnitWeight-1, 0) * max(-y/width, 0)
		all = append(all, n)
	}
	return all
}

// heads reads the hydraulic head of one step.
type heads struct {
	model    *hm.Model
	domain   *flux.Domain
	pressure []float64
}

func (h heads) at(t int, w [3]float64) (head float64, wet bool) {
	var pressure float64
	for i, node := range h.model.Mesh.Triangles[t].Nodes[:3] {
		head, pressure = head+w[i]*h.model.Mesh.Nodes[node].Y, pressure+w[i]*h.pressure[node]/h.model.Water.UnitWeight
	}
	return head + pressure, pressure >= -wetHead
}

// along returns the mean gradient that drives water out along a normal, and whether its ends are saturated.
func (h heads) along(n *normal) (fall float64, outerWet, innerWet bool) {
	first, last := &n.pieces[0], &n.pieces[len(n.pieces)-1]
	outer, outerWet := h.at(first.Triangle, first.From)
	inner, innerWet := h.at(last.Triangle, last.To)
	return (inner - outer) / n.length, outerWet, innerWet
}

// meanGradient returns the size of the mean gradient vector on a normal.
func (h heads) meanGradient(n *normal) float64 {
	var sumX, sumY float64
	for _, p := range n.pieces {
		x, y := HeadGradient(h.model, p.Triangle, func(node int) float64 { return h.pressure[node] })
		sumX, sumY = sumX+p.Length()*x, sumY+p.Length()*y
	}
	return math.Hypot(sumX, sumY) / n.length
}

// HeadGradient returns the gradient of the hydraulic head in a triangle of a model with gravity.
func HeadGradient(m *hm.Model, t int, pressure func(node int) float64) (x, y float64) {
	n := &m.Mesh.Triangles[t].Nodes
	a, b, c := m.Mesh.Nodes[n[0]], m.Mesh.Nodes[n[1]], m.Mesh.Nodes[n[2]]
	toB, toC := pressure(n[1])-pressure(n[0]), pressure(n[2])-pressure(n[0])
	scale := m.Water.UnitWeight * ((b.X-a.X)*(c.Y-a.Y) - (c.X-a.X)*(b.Y-a.Y))
	return (toB*(c.Y-a.Y) - toC*(b.Y-a.Y)) / scale, (toC*(b.X-a.X)-toB*(c.X-a.X))/scale + 1
}

// velocityKey names the Darcy velocities in Frame.Named, x and y by triangle.
const velocityKey = "triangle_velocity_m_s"

// KeepVelocities stores the velocities, for a flow net, if the step ends a stage and water flows.
func (f *Frame) KeepVelocities(step *hm.Step) {
	delete(f.Named, velocityKey)
	flows := slices.ContainsFunc(step.Inflows, func(q float64) bool { return q != 0 }) ||
		slices.ContainsFunc(step.Linings, func(l hm.LiningState) bool { return l.Inflow != 0 })
	if step.Fraction < 1 || !flows {
		return
	}
	values := make([]float32, 0, 2*len(step.Active))
	for t := range step.Active {
		v := step.Points[3*t].Flux
		values = append(values, float32(v[0]), float32(v[1]))
	}
	if f.Named == nil {
		f.Named = map[string][]float32{}
	}
	f.Named[velocityKey] = values
}

// Velocities returns the Darcy velocity of each triangle in m/s, as x and y in turn, or nil if they were not kept.
func (f *Frame) Velocities() []float32 { return f.Named[velocityKey] }

// Discharge returns the water that enters and that leaves through the boundaries and draining linings, in m²/s, each by its net flow.
func (r *Row) Discharge() (in, out float64) {
	for _, q := range r.Inflows {
		in, out = in+max(q, 0), out+max(-q, 0)
	}
	for _, l := range r.Linings {
		in, out = in+max(l.Inflow, 0), out+max(-l.Inflow, 0)
	}
	return in, out
}
