package hm

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// noteLinings tells what is assumed of the linings that are there in the present stage.
func noteLinings(log *stageLog, s *section) {
	m := s.model
	water := m.waterKinds()[log.stage]
	flows, given := m.Stages[log.stage].inTime() || water == SteadyWater, water == PiezometricLine || water == PressureRatio
	for i, l := range m.Linings {
		if !s.installed[i] {
			continue
		}
		name := fmt.Sprintf("Lining %q", l.Name)
		buried := slices.IndexFunc(l.Edges, func(e meshes.Edge) bool { return s.domain.Side(e).Count == 2 })
		if buried >= 0 && flows && !l.Draining {
			log.noteOnce(name+" is no barrier to water", fmt.Sprintf(" where it has soil on both sides, as at %s: water passes through it there, and it carries no difference of pressure. "+
				"A cut-off needs a thin zone of low permeability.", place(m.Mesh.Nodes[l.Edges[buried][2]])))
		}
		if given && l.Draining {
			log.noteOnce(name+" does not lower pore pressures that are given", `, although it drains, so it carries them as a sealed one would. Use water = "steady" to let it drain the ground.`)
		}
		if buried >= 0 && !l.Slip && m.HasStress() {
			log.noteOnce(name+" is bonded to the soil on both sides", ", with no interface. The soil's full strength acts on it, and any tensile strength pulls on it. "+
				"The forces in a retaining wall can then be too low: give the soil tension_cutoff = 0, and compare with a thin zone of weaker soil beside the wall.")
		}
		if !l.Slip || !m.HasStress() {
			continue
		}
		log.noteOnce(name+" slips without friction", ", except at its ends, corners and joints, which are pinned to the soil. No gap opens, even where the soil pulls on it.")
		if buried >= 0 {
			log.noteOnce(name+" is no slip surface", fmt.Sprintf(" where it has soil on both sides, as at %s: it slides along the soil, but the two sides stay joined to each other.",
				place(m.Mesh.Nodes[l.Edges[buried][2]])))
		}
	}
}
