package quantity

import (
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
)

// plasticStrain is the one internal variable that the report draws, beside softening. Every law
// that yields has it, and a law may have ten others, which would crowd the page.
const plasticStrain = "plastic_strain"

// ZoneKey names the VTU array of zone numbers, which belongs to the mesh and not to a step.
const ZoneKey = "zone"

// internalVariables returns an entry for each public internal variable of a model's soil laws.
func internalVariables(m *hm.Model) (entries []Quantity) {
	if !m.HasStress() {
		return nil
	}
	taken := slices.Concat(coreFields(m), probeGroup(), wallGroup(m), stressPathEntries(), []Quantity{{Key: ZoneKey}})
	for k, name := range m.Variables() {
		q := Quantity{
			Key: name, Title: words.Capital(strings.ReplaceAll(name, "_", " ")), Unit: variableUnit(m, name),
			Location: GaussPoint, Drawn: name == plasticStrain || name == materials.SofteningVariable,
			InSoil:  func(soil *hm.Soil) bool { return slices.Contains(variablesOf(m, soil), name) },
			Read:    func(step *hm.Step, i int) Value { return scalar(step.Internal[k][i]) },
			AtProbe: func(step *hm.Step, probe int) Value { return scalar(step.ProbeInternal[probe][k]) },
		}
		// A law chooses its own names, and must not hide another quantity by one.
		for slices.ContainsFunc(taken, func(other Quantity) bool { return other.FileKey() == q.FileKey() }) {
			q.Key = "law_" + q.Key
		}
		entries, taken = append(entries, q), append(taken, q)
	}
	return entries
}

func variableUnit(m *hm.Model, name string) Unit {
	if slices.ContainsFunc(m.AllSoils(), func(soil hm.Soil) bool { return materials.VariableUnit(soil.Law, name) == "Pa" }) {
		return kilopascals()
	}
	return Unit{}
}

// variablesOf asks the engine, which adds the plastic strain to the variables of a law that yields.
func variablesOf(m *hm.Model, soil *hm.Soil) []string {
	return (&hm.Model{Soils: []hm.Soil{*soil}, Stages: m.Stages}).Variables()
}
