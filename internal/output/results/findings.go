package results

import (
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/words"
)

// Units returns the units of the report. The terminal and the result files are always in SI.
func (r *Run) Units() words.Units {
	if r.Report.USCustomary {
		return words.USCustomary
	}
	return words.SI
}

// Findings returns the verdict on each scenario, in their order and in SI units.
func (r *Run) Findings() []verdict.Finding { return r.FindingsIn(words.SI) }

// FindingsIn is Findings with its sentences in other units.
func (r *Run) FindingsIn(units words.Units) []verdict.Finding {
	findings := make([]verdict.Finding, len(r.Scenarios))
	for i, s := range r.Scenarios {
		findings[i] = s.FindingIn(units)
	}
	return findings
}

// Finding returns the verdict on the scenario, with its reasons and warnings.
func (s *Scenario) Finding() verdict.Finding { return s.FindingIn(words.SI) }

// FindingIn is Finding with its sentences in other units.
func (s *Scenario) FindingIn(units words.Units) verdict.Finding {
	f := verdict.AssessIn(units, s.Recorded(), s.assumedStrengths())
	f.Scenario = s.Name
	return f
}

// assumedStrengths returns the names of the soils to which the case file gives no friction angle.
func (s *Scenario) assumedStrengths() (soils []string) {
	if s.Model == nil {
		return nil
	}
	for _, soil := range s.Model.AllSoils() {
		keys := []string{"soil." + soil.Name + ".friction", "soil." + strconv.Quote(soil.Name) + ".friction"}
		if slices.ContainsFunc(s.Inputs, func(input Setting) bool { return input.Assumed && slices.Contains(keys, input.Key) }) {
			soils = append(soils, soil.Name)
		}
	}
	return soils
}
