package study

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
)

// Findings counts the runs by their verdicts, by how they ended and, for a grid, by each limit.
func (t *Table) Findings() []string {
	counts := fmt.Sprintf("%d runs: %d completed, %d collapsed, %d did not converge",
		len(t.Rows), len(t.With(hm.Completed)), len(t.With(hm.Collapsed)), len(t.With(hm.NotConverged)))
	if missing := len(t.With(Missing)); missing > 0 {
		counts += fmt.Sprintf(", %d missing", missing)
	}
	lines := []string{counts + "."}
	if verdicts := t.verdicts(); verdicts != "" {
		lines = []string{verdicts, counts + "."}
	}
	for _, l := range t.Limits() {
		if p := (Group{Rows: t.Rows}).Probability(l); t.Case.Study.Draws == 0 && l.Name != "collapse" {
			line := fmt.Sprintf("%d of %d fail by %s", p.Failed, p.Runs, l.Name)
			if p.Unknown > 0 {
				line += fmt.Sprintf("; %d more have no answer", p.Unknown)
			}
			lines = append(lines, line+".")
		}
	}
	if best := t.BestFit(); best != "" {
		lines = append(lines, best)
	}
	if len(t.Versions) > 1 {
		lines = append(lines, "Different releases of talus solved these runs: "+strings.Join(t.Versions, ", ")+".")
	}
	return lines
}

// verdicts counts the runs by verdict, the worst first. It is empty if none was assessed.
func (t *Table) verdicts() string {
	counts := map[verdict.Verdict]int{}
	var short int // stable, but below the required factor
	for _, row := range t.Rows {
		counts[row.Verdict]++
		for column, name := range t.Outcomes {
			if row.Verdict == verdict.Stable && IsFactor(name) && row.Value(column) < row.required(column) {
				short++
				break
			}
		}
	}
	if counts[verdict.NotAssessed]+counts[""] == len(t.Rows) {
		return ""
	}
	var parts []string
	for _, v := range []verdict.Verdict{verdict.Unstable, verdict.ShallowFailure, verdict.Marginal, verdict.Stable, verdict.NotAssessed} {
		if counts[v] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[v], v))
		}
	}
	text := "Verdicts: " + strings.Join(parts, ", ") + "."
	if short > 0 {
		text += fmt.Sprintf(" A factor of safety is below the required one in %d of the stable runs.", short)
	}
	return text
}
