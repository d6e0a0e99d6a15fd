package runner

import (
	"fmt"
	"io"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
)

// printFindings shows the load cases and a row for each scenario, then the report's headlines and warnings, in SI units.
func printFindings(w io.Writer, run *results.Run) error {
	var out sheet
	if run.Title != "" {
		out.paragraph("", run.Title)
		out.WriteString("\n")
	}
	for _, s := range run.Scenarios {
		if len(s.LoadCases) == 0 {
			continue
		}
		if len(run.Scenarios) > 1 {
			out.paragraph("", s.Name+":")
		}
		out.table("", loadCaseRows(s))
		out.WriteString("\n")
	}
	rows := [][]string{{"Scenario", "Stage", "Status", "Day", "Largest displacement", "Largest εd", "Water balance"}}
	for _, s := range run.Scenarios {
		rows = append(rows, findingRow(s))
	}
	out.table("", withoutBlankColumns(rows))
	for _, table := range [][][]string{factorRows(run), dischargeRows(run), heaveRows(run), liningRows(run), volumeLossRows(run), misfitRows(run)} {
		if table != nil {
			out.WriteString("\n")
			out.table("", table)
		}
	}
	findings := run.Findings()
	for _, finding := range findings {
		out.WriteString("\n")
		out.paragraph("", finding.Scenario+": "+finding.Label()+". "+finding.Headline)
	}
	for _, warning := range verdict.Merge(findings) {
		out.WriteString("\n")
		lead := warning.Rank.Label() + ": "
		if warning.Rank == verdict.Danger {
			lead = "Warning: (serious) " // a script that looks for "Warning:" must find these above all
		}
		out.paragraph("", lead+warning.Text)
		for _, occurrence := range warning.Occurrences {
			out.paragraph("  - ", occurrence.String())
		}
	}
	return out.send(w)
}

// blank stands for a value that a scenario does not have.
const blank = "-"

// withoutBlankColumns drops the columns of values that have nothing under their heading.
func withoutBlankColumns(rows [][]string) [][]string {
	const names = 3 // the columns before them
	for k := len(rows[0]) - 1; k >= names; k-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[k] != blank }) {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], k, k+1)
			}
		}
	}
	return rows
}

func takesTime(s *results.Scenario) bool {
	return slices.ContainsFunc(s.Model.Stages, func(stage hm.Stage) bool { return stage.Duration > 0 })
}

// findingRow tells of the last stage that was begun, at its last converged step.
func findingRow(s *results.Scenario) []string {
	stage := len(s.Outcomes) - 1
	for stage > 0 && s.Outcomes[stage].Status == hm.NotRun {
		stage--
	}
	day, displacement, strain, balance := blank, blank, blank, blank
	if end := s.End(stage); end != nil {
		if takesTime(s) {
			day = dayOf(s, end.Time)
		}
		if slices.ContainsFunc(s.Outcomes, func(o hm.Outcome) bool { return o.Water != hm.WaterBalance{} }) {
			balance = fmt.Sprintf("%.0e", end.BalanceError)
		}
		if s.Model.Stages[0].Stress.Kind != hm.NoStress {
			displacement = fmt.Sprintf("%.1f mm", 1000*end.MaxDisplacement)
			strain = fmt.Sprintf("%.2f %%", 100*end.MaxDeviatoricStrain)
		}
	}
	return []string{s.Name, s.Model.Stages[stage].Name, string(s.Status()), day, displacement, strain, balance}
}
