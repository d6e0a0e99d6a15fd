package hm

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
)

// SoilChange gives a zone another soil from the start of a stage.
//
// Soil that is in place keeps its effective stress, pore pressure and strain, and the new law starts from that
// stress. Any part of it that the new soil cannot hold, and any change of weight, come on evenly through the stage,
// or after a Seepage stage through the next one that computes stresses. Water is stored by differences from the
// new soil's content at that pressure, so a change of porosity or retention is no source. Soil that the
// stage adds is placed as any other is.
type SoilChange struct {
	Zone string
	Soil Soil
}

// AtStage returns the model with the Soils that its zones have during a stage. That is m itself if
// none has changed by then. Whatever reads a soil for a Step has to take it from there.
// The result is for reading: run the original, and ask the original for an earlier stage.
func (m *Model) AtStage(stage int) *Model {
	at := m
	for i := range min(stage+1, len(m.Stages)) {
		for _, change := range m.Stages[i].Soils {
			if at == m {
				at = new(*m)
				at.Soils, at.firstSoils = slices.Clone(m.Soils), m.initialSoils()
			}
			if z := slices.Index(m.Mesh.Zones, change.Zone); z >= 0 {
				at.Soils[z] = change.Soil
			}
		}
	}
	return at
}

// AllSoils returns the soil that each zone starts with, and then that of each SoilChange in order. A soil may come more than once.
func (m *Model) AllSoils() []Soil {
	all := slices.Clip(m.initialSoils())
	for i := range m.Stages {
		for _, change := range m.Stages[i].Soils {
			all = append(all, change.Soil)
		}
	}
	return all
}

func (m *Model) initialSoils() []Soil {
	if m.firstSoils != nil {
		return m.firstSoils
	}
	return m.Soils
}

// checkSoilChanges refuses a change that cannot be made, and checks each later soil as the first ones are.
func (c *checker) checkSoilChanges() {
	whole := c.Model
	defer func() { c.Model = whole }()
	for i, stage := range whole.Stages {
		if len(stage.Soils) == 0 {
			continue
		}
		active := whole.Active(i)
		for k, change := range stage.Soils {
			z, key := slices.Index(c.Mesh.Zones, change.Zone), "soil."+change.Zone
			there, _ := c.coverage(active, z)
			switch {
			case z < 0:
				c.refuse("stage", stage.Name, key, fmt.Sprintf("there is no zone %q", change.Zone), "name a zone of the section")
			case i == 0:
				c.refuse("stage", stage.Name, key, "the initial stage has no earlier soil to change", "give the zone that soil, or change it in a later stage")
			case !there:
				c.refuse("stage", stage.Name, key, fmt.Sprintf("zone %q is absent in this stage", change.Zone), "change its soil in the stage that adds it")
			case slices.ContainsFunc(stage.Soils[:k], func(other SoilChange) bool { return other.Zone == change.Zone }):
				c.refuse("stage", stage.Name, key, "the zone is given two soils", "give one")
			}
		}
		c.Model = whole.AtStage(i)
		c.checkSoils()
		c.checkFluids()
		c.checkSoftening()
	}
}

// takeSoils gives the section the soils of a stage, and the states room for their laws' variables.
func (d *driver) takeSoils(stage int) {
	s, at := d.section, d.model.AtStage(stage)
	if at == s.model {
		return
	}
	s.model = at
	s.assignSoils()
	for t := range s.triangles {
		var variables int
		if law := s.soilOf(t).Law; law != nil {
			variables = len(law.Variables())
		}
		for _, of := range [2]*state.State{d.solution.Converged, d.solution.Trial} {
			for g, point := range pointsOf(of, t) {
				if len(point.Internal) != variables {
					pointsOf(of, t)[g].Internal = make([]float64, variables)
				}
			}
		}
	}
	s.setAir(d.solution.airPressures)
	d.post.points.findRows()
}

// changeSoils makes the changes of soil that a stage begins with, in the domain that the last stage left.
func (d *driver) changeSoils(stage int) error {
	s, u, changes := d.section, d.solution, d.model.Stages[stage].Soils
	if len(changes) == 0 {
		return nil
	}
	before := s.model
	d.takeSoils(stage)
	s.activate(d.activeByStage[stage-1], s.model.levelRanges(d.activeByStage, stage-1))
	closeIdleCavities(s, u)
	if s.model.flows() {
		warnOfPermeabilityFloor(d.log, s)
	}
	for _, change := range changes {
		z := slices.Index(s.model.Mesh.Zones, change.Zone)
		inPlace := slices.DeleteFunc(slices.Clone(s.domain.Triangles), func(t int) bool { return s.model.Mesh.Triangles[t].Zone != z })
		if len(inPlace) == 0 {
			d.log.note(fmt.Sprintf("Zone %q is placed as soil %q.", change.Zone, change.Soil.Name))
			continue
		}
		d.log.note(fmt.Sprintf("Zone %q changes from soil %q to %q at the start of the stage.", change.Zone, before.Soils[z].Name, change.Soil.Name))
		d.log.note(soilChangeRule(s.model, stage))
		setAirReferencePressures(s, u, inPlace)
		d.post.points.forgetSoil(inPlace)
		if !s.model.HasStress() {
			continue
		}
		shed, err := restartLaws(s, u, inPlace)
		if err != nil {
			return err
		}
		const roundOff = 1 // Pa
		if shed > roundOff {
			d.log.note(fmt.Sprintf("Soil %q cannot hold the stress in zone %q, and sheds up to %.3g kPa of it.", change.Soil.Name, change.Zone, shed/1e3))
			if s.model.Stages[stage].Kind == Seepage {
				d.log.note("A seepage stage cannot show whether the ground stands on the weaker soil. Follow it with a drained or coupled stage.")
			}
		}
	}
	return nil
}

// restartLaws starts the laws of some triangles from their stresses, and returns the most that one had to change.
func restartLaws(s *section, u *solution, triangles []int) (shed float64, err error) {
	var kept []materials.Stress
	for _, t := range triangles {
		for _, point := range pointsOf(u.Converged, t) {
			kept = append(kept, point.Stress)
			clear(point.Internal)
		}
	}
	if err := startLaws(s, u, triangles); err != nil {
		return 0, err
	}
	for k, stress := range kept {
		shed = max(shed, pointsOf(u.Converged, triangles[k/elements.Points])[k%elements.Points].Stress.Sub(stress).Norm())
	}
	return shed, nil
}

// closeIdleCavities forgets the cavities at corners where no soil cavitates any more.
func closeIdleCavities(s *section, u *solution) {
	open := slices.Clone(u.Converged.Cavities)
	clear(u.Converged.Cavities)
	for _, c := range s.cavitationConditions() {
		u.Converged.Cavities[c.Node] = open[c.Node]
	}
}

// soilChangeRule tells the reader of the results what a change of soil keeps.
func soilChangeRule(m *Model, stage int) string {
	const water = " Water that the new pores hold more or less is not counted as a flow, and any factor of safety takes the new soil in full at once."
	if !m.HasStress() {
		return "A zone that changes its soil keeps its pore pressure." + water
	}
	when := "evenly through the stage."
	if m.Stages[stage].Kind == Seepage {
		when = "only in the next drained or coupled stage, so the stresses are out of balance until then."
	}
	return "A zone that changes its soil keeps its effective stress, pore pressure and strain, and the new law starts from that stress. " +
		"A change of weight, and any stress that the new soil cannot hold, come on " + when + water
}

// forgetSoil clears what the points of some triangles owe to their earlier soil's law.
// Their strain, their flow and the times of their first failures stay.
func (r *pointRecorder) forgetSoil(triangles []int) {
	for _, t := range triangles {
		history := (*[elements.Points]pointHistory)(r.history[elements.Points*t:])
		old := *history
		r.clearHistory(t)
		for g, h := range old {
			history[g] = pointHistory{strain: h.strain, flux: h.flux, firstFailed: h.firstFailed}
		}
	}
}
