package report

import (
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
)

// strengthNote says which strength the factors give the soils that soften, if there are any.
func strengthNote(scenario *results.Scenario, s *safety.Settings) string {
	soils := safety.SoilsWhere(scenario.Model, nil, func(soil *hm.Soil) bool {
		_, softens := materials.ResidualOf(soil.Law)
		return softens && safety.CanSlide(soil) && !s.TakesUndrained(soil)
	})
	strength := safety.Peak
	if s.Residual {
		strength = safety.Residual
	}
	return words.Only(soils != "", "The factors use the "+string(strength)+" strength of "+soils+".")
}

func stageSofteningTable(scenarios []*results.Scenario) document.Block {
	table := softeningTable("Stage")
	for _, s := range scenarios {
		for _, m := range margins(s) {
			addSoftening(&table, words.Only(len(scenarios) > 1, s.Name), s.Model.Stages[m.Stage].Name, &m.End)
		}
	}
	return table
}

func loadCaseSofteningTable(scenarios []*results.Scenario) document.Block {
	table := softeningTable("Load case")
	for _, s := range scenarios {
		for _, c := range loadCases(s) {
			for _, m := range c.Margins {
				addSoftening(&table, words.Only(len(scenarios) > 1, s.Name), c.Name, &m.End)
			}
		}
	}
	return table
}

func softeningTable(state string) document.Table {
	return document.Table{
		Caption: "How much of each critical slip surface has softened in the finite elements, at the last converged state",
		Head:    []string{"Scenario", state, "Method", "Strength in the factor", "Past the peak (%)", "At residual strength (%)", "Mean softening (%)"},
	}
}

func addSoftening(table *document.Table, scenario, state string, f *safety.Factor) {
	if s := f.Softened; s != nil {
		table.Add(scenario, state, words.Capital(f.Method.ShortName()), string(f.Strength),
			words.Fixed(100*s.PastPeak, 0), words.Fixed(100*s.AtResidual, 0), words.Fixed(100*s.Mean, 0))
	}
}
