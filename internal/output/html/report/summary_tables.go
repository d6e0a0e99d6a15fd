package report

import (
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

const (
	// maxDistinction is the length past which the settings of the scenarios are left to the appendix.
	maxDistinction = 60
	// maxCompared is how many scenarios get a column in the summary of the load cases.
	maxCompared = 4
)

// loadCaseSummary has a row for each load case and a column for each scenario. It gives the lowest factor of a load case's methods.
func loadCaseSummary(scenarios []*results.Scenario) document.Table {
	table := document.Table{Caption: "Factors of safety of the load cases", Head: []string{"Load case", "Method", "Face", "Required"}}
	if len(scenarios) > maxCompared {
		return document.Table{}
	}
	for _, s := range scenarios {
		table.Head = append(table.Head, s.Name)
	}
	if len(scenarios) == 1 {
		table.Head[len(table.Head)-1] = "Factor"
	}
	order, byName := casesByName(scenarios)
	for _, name := range order {
		var methods, faces, required []string
		factors := make([]document.Cell, len(scenarios))
		for _, c := range byName[name] {
			m := leastMargin(c.LoadCase)
			cell := complianceCell(c.ComplianceText(m), m.Verdict)
			if m.Verdict != c.Verdict() {
				cell = complianceCell(strings.ReplaceAll(string(c.Verdict()), "-", " "), c.Verdict())
			}
			cell.Text = c.FactorText(m)
			factors[slices.Index(scenarios, c.scenario)] = cell
			methods, faces = append(methods, words.Capital(m.End.Method.ShortName())), append(faces, faceOf(c, m))
			required = append(required, words.Only(c.Required > 0, typed(c.Required)))
		}
		table.Rows = append(table.Rows, append(document.Cells(name, inTurn(methods), inTurn(faces), inTurn(required)), factors...))
	}
	return table
}

// leastMargin returns the margin of the method with the lowest factor, or the first if none has one.
func leastMargin(c verdict.LoadCase) verdict.Margin {
	if lowest := c.Lowest(); lowest != nil {
		return c.Margins[slices.IndexFunc(c.Margins, func(m verdict.Margin) bool { return m.End.Method == lowest.Method })]
	}
	return c.Margins[0]
}

// inTurn writes a value once if the scenarios agree on it, and otherwise for each of them in turn.
func inTurn(values []string) string {
	if len(slices.Compact(slices.Clone(values))) == 1 {
		return values[0]
	}
	for i := range values {
		if values[i] == "" {
			values[i] = "–"
		}
	}
	return strings.Join(values, " / ")
}

// scenarioSummary has a row for each scenario, with its lowest factor and when that was found.
func (r *report) scenarioSummary(findings []verdict.Finding) document.Table {
	table := document.Table{
		Caption: "The scenarios",
		Head: []string{"Scenario", "Settings", "Lowest factor", "Required", "Method", "Found at", "First below 1", "Stopped at",
			r.headed("Largest displacement", words.OfDisplacement), "Verdict"},
	}
	if len(findings) == 1 {
		table.Caption = "The lowest factor of safety"
	}
	brief := !slices.ContainsFunc(r.run.Scenarios, func(s *results.Scenario) bool { return len(r.distinction(s)) > maxDistinction })
	for i, s := range r.run.Scenarios {
		cells := []string{words.Only(len(findings) > 1, s.Name), words.Only(brief, r.distinction(s)), words.Only(hasSafety(s) || hasLoadCases(s), "not found"), "", "", ""}
		if low := lowestOf(s); low.at != nil {
			when := "load case " + words.Quoted(low.loadCase)
			if low.loadCase == "" {
				when = sampleMoment(s, low.at)
			}
			cells = append(cells[:2], verdict.FactorText(low.at.Factor, low.settings), words.Only(low.settings.Required > 0, typed(low.settings.Required)),
				words.Capital(low.at.Method.ShortName()), when)
		}
		cells = append(cells, firstBelowOne(s), "", "")
		if len(s.History) > 0 {
			row := lastRow(s)
			cells[len(cells)-2] = words.Only(s.Status() != hm.Completed, moment(s, row))
			cells[len(cells)-1] = words.Only(hasDeformed(s), words.Number(r.run.Units().Unit(words.OfDisplacement).From(largestDisplacement(s))))
		}
		row := document.Cells(cells...)
		if len(findings) > maxAbreast {
			row = append(row, tag(findings[i]))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func largestDisplacement(s *results.Scenario) (largest float64) {
	for i := range s.History {
		largest = max(largest, s.History[i].MaxDisplacement)
	}
	return largest
}

func sampleMoment(s *results.Scenario, at *verdict.Sample) string {
	if at.Row == nil {
		return verdict.SampleMoment(s.Recorded(), at)
	}
	return moment(s, at.Row)
}

// firstBelowOne names the first step at which any method's factor is less than 1.
func firstBelowOne(s *results.Scenario) string {
	for i := range s.History {
		if slices.ContainsFunc(s.History[i].Factors, func(f safety.Factor) bool { return f.Problem == "" && f.Value < 1 }) {
			return words.Only(len(s.History) > 1, moment(s, &s.History[i]))
		}
	}
	return ""
}

// distinction lists the settings that set a scenario apart, unless its name spells them out.
func (r *report) distinction(s *results.Scenario) string {
	var parts []string
	for _, setting := range s.Settings {
		leaf := setting.Key[strings.LastIndex(setting.Key, ".")+1:]
		differs := slices.ContainsFunc(r.run.Scenarios, func(other *results.Scenario) bool { return !slices.Contains(other.Settings, setting) })
		if differs && !strings.Contains(s.Name, leaf+"="+setting.Value) {
			parts = append(parts, setting.Key+" = "+setting.Value)
		}
	}
	return strings.Join(parts, ", ")
}
