package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/biot"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// changeDomain activates and deactivates elements for a stage, and returns the triangles that came or went.
func changeDomain(s *section, u *solution, activeByStage [][]bool, stage int) (changed []int, err error) {
	before, active := s.domain, activeByStage[stage]
	s.installed = s.model.Installed(stage)
	if slices.Equal(active, before.Active) && len(s.model.Stages[stage].Install) == 0 {
		markPlaced(s, active, u.values.Boundaries, u.dry)
		return nil, nil
	}
	s.activate(active, s.model.levelRanges(activeByStage, stage))
	removed := slices.DeleteFunc(slices.Clone(before.Triangles), func(t int) bool { return active[t] })
	excavate(s, u, removed)
	for node, there := range s.domain.HasNode {
		if there && before.HasNode[node] {
			continue
		}
		if node < len(u.Converged.Cavities) {
			u.Converged.Cavities[node] = 0
		}
		for _, component := range []elements.Component{elements.UX, elements.UY, elements.Rotation, elements.Pressure} {
			if i := s.dofs.Index(elements.DOF{Node: node, Component: component}); i >= 0 {
				u.Converged.Nodal[i], u.held.excavation[i] = 0, 0
			}
		}
	}
	added, err := placeSoil(s, u, before)
	return append(removed, added...), err
}

// excavate replaces removed triangles by the forces that they gave, joined by what remains of any earlier excavation's.
func excavate(s *section, u *solution, removed []int) {
	if len(removed) == 0 {
		return
	}
	l, forces := u.loading(s), make([]float64, s.dofs.Len())
	s.assembler.InternalForces(forces, new(l.step(elements.Fields{Solid: true}, 0)), u.Converged, removed)
	for i, force := range forces {
		u.held.excavation[i] = (1-u.deconfinement)*u.held.excavation[i] - force
	}
	u.deconfinement = 0
}

// markPlaced tells each triangle whether the stage places it, and whether under water.
// It returns those triangles, and the level over each one that a reservoir reaches.
func markPlaced(s *section, before []bool, values []float64, dry bool) (added []int, levels map[int]float64) {
	if !dry {
		levels = submergedLevels(s, before, values)
	}
	for _, t := range s.domain.Triangles {
		switch level, wet := levels[t]; {
		case before[t]:
			s.triangles[t].Placement = biot.InPlace
		case wet && s.gaussPoint(t, 0).Y+s.gaussPoint(t, 1).Y+s.gaussPoint(t, 2).Y < elements.Points*level:
			s.triangles[t].Placement, added = biot.PlacedUnderWater, append(added, t)
		default:
			s.triangles[t].Placement, added = biot.Placed, append(added, t)
		}
	}
	return added, levels
}

// submergedLevels returns, by new triangle, the level of the highest reservoir whose water was in
// its place. The water enters by the submerged faces, and passes only the sides that reach below its level.
func submergedLevels(s *section, before []bool, values []float64) map[int]float64 {
	mesh, levels := s.model.Mesh, map[int]float64{}
	for _, f := range s.faces {
		if !f.Reservoir {
			continue
		}
		level := values[f.Index]
		for next := []meshes.Edge{f.Edge}; len(next) > 0; next = next[1:] {
			if min(mesh.Nodes[next[0][0]].Y, mesh.Nodes[next[0][1]].Y) >= level {
				continue
			}
			side := s.domain.Side(next[0])
			for _, t := range side.Owners[:side.Count] {
				if known, wet := levels[int(t)]; !before[t] && (!wet || known < level) {
					levels[int(t)] = level
					next = append(next, mesh.Triangles[t].Side(0), mesh.Triangles[t].Side(1), mesh.Triangles[t].Side(2))
				}
			}
		}
	}
	return levels
}

// placeSoil starts new triangles with no effective stress, but for what their suction gives.
// Their new corners take the placement suction of the least permeable soil there,
// which keeps it longest, or the pressure of the reservoir that they are placed in.
func placeSoil(s *section, u *solution, before *domain.Domain) (added []int, err error) {
	added, levels := markPlaced(s, before.Active, u.values.Boundaries, u.dry)
	pressure := s.dofs.Pressures(u.Converged.Nodal)
	tightest := map[int32]float64{}
	for _, t := range added {
		soil := s.soilOf(t)
		k := soil.Permeability.Horizontal * soil.Permeability.Vertical
		for _, corner := range s.triangles[t].Nodes[:3] {
			if known, ok := tightest[corner]; !before.HasNode[corner] && !u.dry && (!ok || k < known) {
				tightest[corner], pressure[corner] = k, 0-soil.PlacementSuction
			}
		}
	}
	for _, t := range added {
		for _, corner := range s.triangles[t].Nodes[:3] {
			if level, wet := levels[t]; wet && !before.HasNode[corner] && level >= s.model.Mesh.Nodes[corner].Y {
				pressure[corner] = max(pressure[corner], (level-s.model.Mesh.Nodes[corner].Y)*s.model.Water.UnitWeight)
			}
		}
	}
	setAirReferencePressures(s, u, added)
	if !s.model.HasStress() {
		return added, nil
	}
	for _, t := range added {
		for g := range elements.Points {
			p, saturation := s.poreAt(u.Converged.Nodal, t, g, u.dry)
			suction := math.Max(-saturation*p, 0)
			pointsOf(u.Converged, t)[g].Stress = materials.Stress{suction, suction, suction, 0}
		}
	}
	return added, startLaws(s, u, added)
}
