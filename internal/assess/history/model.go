package history

import (
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

func soilHas(soil hm.Soil, c criteria.Criterion) bool {
	return (c != criteria.ByLocalFS || soil.Strength != nil) && (c != criteria.ByTotalFS || soil.TotalStrength != nil)
}

// HasCriterion tells whether a criterion is computed anywhere in the model.
func HasCriterion(m *hm.Model, c criteria.Criterion) bool {
	return m.HasStress() && slices.ContainsFunc(m.AllSoils(), func(soil hm.Soil) bool { return soilHas(soil, c) })
}

// HasArea tells whether a criterion is computed in an entry of Row.Areas.
// Where it is not, an area of 0 would read as safe.
func HasArea(m *hm.Model, c criteria.Criterion, area int) bool {
	if area < len(m.Soils) {
		return m.HasStress() && slices.ContainsFunc(ZoneSoils(m, area), func(soil hm.Soil) bool { return soilHas(soil, c) })
	}
	return HasCriterion(m, c)
}

// CanYield tells whether some soil is not known to be elastic.
func CanYield(m *hm.Model) bool {
	return m.HasStress() && slices.ContainsFunc(m.AllSoils(), func(soil hm.Soil) bool { return !materials.NeverYields(soil.Law) })
}

// ShowsYield tells whether some soil can be seen to yield: its law says when
// it does, or it is not elastic and has a strength for local FS.
func ShowsYield(m *hm.Model) bool {
	return m.HasStress() && slices.ContainsFunc(m.AllSoils(), func(soil hm.Soil) bool {
		_, says := soil.Law.(materials.Yielder)
		return says || soil.Law != nil && !materials.NeverYields(soil.Law) && soil.Strength != nil
	})
}

// TakesTime tells whether a stage is transient.
func TakesTime(stage hm.Stage) bool { return stage.Kind == hm.Coupled || stage.Kind == hm.Seepage }

// TriangleArea returns the area between a triangle's corners, in m².
func TriangleArea(mesh *meshes.Mesh, triangle meshes.Triangle) float64 {
	a, b, c := mesh.Nodes[triangle.Nodes[0]], mesh.Nodes[triangle.Nodes[1]], mesh.Nodes[triangle.Nodes[2]]
	return ((b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X)) / 2
}

// ZoneSoils returns the soils that a zone has through the stages, in order.
func ZoneSoils(m *hm.Model, zone int) []hm.Soil {
	soils := []hm.Soil{m.Soils[zone]}
	for i := range m.Stages {
		for _, change := range m.Stages[i].Soils {
			if change.Zone == m.Mesh.Zones[zone] {
				soils = append(soils, change.Soil)
			}
		}
	}
	return soils
}
