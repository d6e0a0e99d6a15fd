package hm

import (
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/hm/internal/stepping"
)

// loading is what acts on the section at one moment. A reservoir's water load and
// its head both come from it, so they cannot follow different clocks.
type loading struct {
	values  conditions.Values
	time    float64    // s
	gravity [2]float64 // see elements.Step
	dry     bool       // there is no water

	// withheld is the share of the stage's changes that has yet to come on: the
	// weight of new soil, and the forces that were out of balance at its start.
	withheld      float64
	deconfinement float64
	held          *heldForces
}

// heldForces are nodal forces that stand in for a change which comes on gradually.
type heldForces struct {
	imbalance  []float64 // what was out of balance when the stage began
	excavation []float64 // what the removed zones gave
}

// heldForce returns what is left of them at a mechanical degree of freedom.
func (l *loading) heldForce(index int) float64 {
	return l.withheld*l.held.imbalance[index] + (1-l.deconfinement)*l.held.excavation[index]
}

// step returns what the elements are told of a step under the loading.
func (l *loading) step(fields elements.Fields, duration float64) elements.Step {
	step := elements.Step{Fields: fields, Duration: duration, Gravity: l.gravity, Dry: l.dry}
	if fields.Solid {
		step.WeightWithheld = l.withheld
	}
	return step
}

// gravity returns the body force on a unit weight.
func (m *Model) gravity() [2]float64 {
	if m.Weightless {
		return [2]float64{}
	}
	return [2]float64{0, -1}
}

// initialValues returns those of the boundaries, loads and supports before any stage changes them.
func (m *Model) initialValues() conditions.Values {
	v := conditions.Values{Supports: make([]float64, len(m.Supports))}
	for _, b := range m.Boundaries {
		v.Boundaries = append(v.Boundaries, b.Value)
	}
	for _, l := range m.Loads {
		v.Loads = append(v.Loads, l.Pressure)
	}
	return v
}

// newSchedule returns the course of the values through a stage, as a flat list.
func (m *Model) newSchedule(stage *Stage, before conditions.Values) *stepping.Schedule {
	schedule := stepping.NewSchedule(before.Flat())
	for _, change := range stage.Changes {
		if len(change.History) == 0 {
			schedule.Ramp(m.valueIndex(change.Name), change.Target)
		} else {
			schedule.Follow(m.valueIndex(change.Name), m.followed(stage, change), stage.Duration)
		}
	}
	if stage.StrictTimeStep {
		schedule.IgnoreTurns()
	}
	return schedule
}

// valueIndex returns the place of a name in the flat list of values, or −1.
func (m *Model) valueIndex(name string) int {
	if i := slices.IndexFunc(m.Boundaries, func(b Boundary) bool { return b.Name == name }); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(m.Loads, func(l Load) bool { return l.Name == name }); i >= 0 {
		return len(m.Boundaries) + i
	}
	if i := slices.IndexFunc(m.Supports, func(s Support) bool { return s.Name == name && s.FixX != s.FixY }); i >= 0 {
		return len(m.Boundaries) + len(m.Loads) + i
	}
	return -1
}

// setup applies a loading to the boundary conditions, and returns the equations of a step from one state to another.
func (s *section) setup(states state.Pair, step elements.Step, l loading) assembly.Setup {
	const submergence = 1e-9 // of the height: a node this little above a reservoir is under it
	setup := assembly.Setup{Step: step, Laws: s.laws, Start: states.Converged, Trial: states.Trial, External: s.external}
	if step.Solid {
		s.applyForces(l)
	}
	if step.Flow {
		s.assembler.Domain().Flow.Prescribe(l.values.Boundaries, flowTime(&step), s.model.Water.UnitWeight, submergence*s.height)
		s.applyFluidSources(l.time, flowTime(&step))
	}
	if !s.model.Weightless {
		setup.LeastScales = assembly.Scales{Stress: s.heaviest() * s.height / 10, Pressure: s.model.Water.UnitWeight * s.height / 2}
	}
	return setup
}

// flowTime is the time that flows are summed over: the step, or a second of steady flow.
func flowTime(step *elements.Step) float64 {
	if step.Duration > 0 {
		return step.Duration
	}
	return 1
}

// heaviest returns the largest saturated unit weight in the active domain.
func (s *section) heaviest() (weight float64) {
	for _, t := range s.domain.Triangles {
		soil := s.soilOf(t)
		weight = max(weight, soil.DryUnitWeight+(soil.SaturatedUnitWeight-soil.DryUnitWeight))
	}
	return weight
}

// applyForces sums the external forces. Held forces are left off the supports, whose reactions they would hide.
func (s *section) applyForces(l loading) {
	for i, fixed := range s.assembler.Fixed {
		s.external[i] = 0
		if !fixed {
			s.external[i] = l.heldForce(i)
		}
	}
	s.eachSource(l.time, func(nodes *[6]int32, at [3]float64, area float64, source Source) {
		for a, n := range elements.ShapeFunctions(at) {
			s.external[2*nodes[a]] += area * n * source.Force[0]
			s.external[2*nodes[a]+1] += area * n * source.Force[1]
		}
	})
	s.faces.AddForces(s.external, l.values, s.model.Water.UnitWeight)
}

// applyFluidSources sums the water that the model's Source gives to each corner over a duration.
func (s *section) applyFluidSources(time, duration float64) {
	given := s.dofs.Pressures(s.external)
	clear(given)
	s.eachSource(time, func(nodes *[6]int32, at [3]float64, area float64, source Source) {
		for i, n := range at {
			given[nodes[i]] += duration * area * n * source.Water
		}
	})
}

// eachSource shows visit the model's Source at every Gauss point, with the
// triangle's nodes and the point's area coordinates and area.
func (s *section) eachSource(time float64, visit func(nodes *[6]int32, at [3]float64, area float64, source Source)) {
	if s.model.Source == nil {
		return
	}
	for _, t := range s.domain.Triangles {
		for g := range elements.Points {
			visit(&s.triangles[t].Nodes, elements.GaussPoint(g), s.triangles[t].PointArea(g), s.model.Source(s.gaussPoint(t, g), time))
		}
	}
}

// outOfBalance sets a nodal vector to the internal less the external forces of a
// state, with its stresses as they stand and a share of the new soil's weight withheld.
func (s *section) outOfBalance(residual []float64, of *state.State, l loading, weightWithheld float64) {
	s.applyForces(l)
	clear(residual)
	for i, force := range s.external[:s.dofs.Mechanical()] {
		residual[i] = -force
	}
	l.withheld = weightWithheld
	s.assembler.InternalForces(residual, new(l.step(elements.Fields{Solid: true}, 0)), of, s.assembler.Domain().Elements)
}
