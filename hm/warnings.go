package hm

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// warnOfBoundaries tells of water that can be meant as it is given, but more often
// is a mistake, and that would change the answer without a sign.
func warnOfBoundaries(log *stageLog, s *section, u *solution) {
	const leastDepth, leastHead = 1e-3, 1e-2 // of the height, that count as water over a corner
	m := s.model
	if m.Weightless {
		return
	}
	under := map[int]int{} // by corner: a reservoir that stands above it
	for _, f := range s.faces {
		if !f.Reservoir {
			continue
		}
		for _, corner := range f.Edge[:2] {
			if u.values.Boundaries[f.Index] > m.Mesh.Nodes[corner].Y+leastDepth*s.height {
				under[corner] = f.Index
			}
		}
	}
	if len(under) > 0 && u.dry {
		log.noteOnce("The soil is dry under a pool", ", so the water presses on it but is not in it. That is right only behind a watertight facing.")
	}
	pressure := s.dofs.Pressures(u.Trial.Nodal)
	for _, side := range s.uncovered {
		for _, corner := range side[:2] {
			at := m.Mesh.Nodes[corner]
			if pool, ok := under[corner]; ok {
				log.noteOnce(fmt.Sprintf("Pool %q stands above the end of its line", m.Boundaries[pool].Name),
					" at "+place(at)+". The ground beyond is taken as sealed, with no water on it. If it is under water, extend the line over it.")
			}
			if m.Stages[log.stage].Water.Kind == PiezometricLine && pressure[corner] > leastHead*s.height*m.Water.UnitWeight {
				log.noteOnce("The piezometric line is above ground that no pool covers", ", at "+place(at)+". Water that stands there needs a pool, or its weight is missing.")
			}
		}
	}
}

// warnOfDefaultRetention tells when saturated soil that gives no retention curve lets air in during the trial step.
func warnOfDefaultRetention(log *stageLog, s *section, u *solution, pressureScale float64) {
	if s.model.Weightless {
		return
	}
	const freeDraining = 1e-4 // m/s: only clean sand, gravel and rockfill are so permeable, and they do let air in at once
	roundOff := 1e-6 * pressureScale
	for _, t := range s.domain.Triangles {
		soil := s.soilOf(t)
		if kx, ky, _ := soil.Permeability.Tensor(); soil.Retention != nil || min(kx, ky) >= freeDraining {
			continue
		}
		if before, now := s.cornerPressures(u.Converged.Nodal, t), s.cornerPressures(u.Trial.Nodal, t); slices.Min(before[:]) > -roundOff && slices.Min(now[:]) < -roundOff {
			log.noteOnce(fmt.Sprintf("Soil %q gives no retention curve", soil.Name),
				", so it is assumed to let air in under the least suction, and here it has. A clay or silt would stay saturated and hold suction: give it retention.")
		}
	}
}

// noteSpreading tells of reservoirs that cover more than their own line.
func noteSpreading(log *stageLog, s *section) {
	for i, b := range s.model.Boundaries {
		if b.Kind != Pool {
			continue
		}
		var spread []meshes.Edge
		for _, f := range s.faces {
			if f.Reservoir && f.Index == i && !slices.ContainsFunc(b.Edges, func(e meshes.Edge) bool { return e[2] == f.Edge[2] }) {
				spread = append(spread, f.Edge)
			}
		}
		if len(spread) > 0 {
			log.noteOnce(fmt.Sprintf("Pool %q spreads", b.Name), fmt.Sprintf(" from its line over %.3g m of newly exposed ground that its water reaches, from %s to %s.",
				extent(s.model.Mesh, spread), place(s.model.Mesh.Nodes[spread[0][2]]), place(s.model.Mesh.Nodes[spread[len(spread)-1][2]])))
		}
	}
}

// warnOfPermeabilityFloor tells of a given curve that flooredRetention has changed by more than a tenth of the saturated permeability.
func warnOfPermeabilityFloor(log *stageLog, s *section) {
	const notable, samples, reach = 0.1, 50, 2.5 // the floor itself is under a tenth beyond 2.3 fringes
	fringe := leastFringe * s.height
	for _, soil := range s.model.Soils {
		if soil.Retention == nil {
			continue
		}
		var most, at float64
		for i := range samples {
			suction := reach * fringe * float64(i+1) / samples
			if gain := (flooredRetention{soil.Retention, fringe}).RelativePermeability(suction) - soil.Retention.RelativePermeability(suction); gain > most {
				most, at = gain, suction
			}
		}
		if most > notable {
			given := soil.Retention.RelativePermeability(at)
			log.noteOnce(fmt.Sprintf("The permeability curve of soil %q", soil.Name), fmt.Sprintf(" falls too steeply to follow, so it was widened: at %.2g m of suction kr is %.2g for the %.2g given. "+
				"That acts within about %.2g m above the water table, and adds a little to the flow.", at, given+most, given, 3*fringe))
		}
	}
}
