package report

import (
	"strconv"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

func (r *report) numericsSection() document.Section {
	section := document.Section{ID: "numerics", Title: "Numerics"}
	section.Add(r.meshFigures()...)
	units := r.run.Units()
	solver := document.Table{Caption: "The solver, stage by stage",
		Head: []string{"Scenario", "Stage", "Status", "Unknowns", "Steps", "Rejected", "Iterations", "Largest residual"}}
	water := document.Table{Caption: "Water balance", Head: []string{"Scenario", "Stage", "Unit", "In", "Out", "Stored", "Relative error"}}
	for _, s := range r.run.Scenarios {
		for i, o := range s.Outcomes {
			stage := s.Model.Stages[i]
			cells := document.Cells(words.Only(i == 0 && len(r.run.Scenarios) > 1, s.Name), stage.Name, string(o.Status))
			if o.Status != hm.NotRun {
				cells = append(cells, document.Cells(strconv.Itoa(o.Unknowns), strconv.Itoa(o.Steps), strconv.Itoa(o.Rejected),
					strconv.Itoa(o.Iterations), largestResidual(s, i))...)
			}
			solver.Rows = append(solver.Rows, cells)
			still := !history.TakesTime(stage) && max(o.Water.In, o.Water.Out) <= s.Recorded().LeastFlow() // round-off alone
			if w := o.Water; w != (hm.WaterBalance{}) && !still {
				unit := units.Unit(words.OfFlow)
				if history.TakesTime(stage) {
					length := units.Unit(words.OfLength).Symbol
					unit = words.Unit{Symbol: length + "³ per " + length, Size: units.Unit(words.OfArea).Size}
				}
				water.Add(words.Only(len(r.run.Scenarios) > 1, s.Name), stage.Name, unit.Symbol,
					words.Number(unit.From(w.In)), words.Number(unit.From(w.Out)), words.Number(unit.From(w.Stored)), words.Significant(w.Error, 2))
			}
		}
	}
	if len(solver.Rows) == 0 {
		return section
	}
	section.Add(solver, document.Note("The residual is the out-of-balance force relative to the forces acting, in the steps that were accepted. "+
		"It says that the equations were solved, not that the mesh and the steps are fine enough: run again with smaller ones to know that."), water)
	if scenarios := where(r.drawn, func(s *results.Scenario) bool { return len(s.History) > 2 }); len(scenarios) > 0 {
		x, all := r.byTime(scenarios), whole(func(*results.Scenario) bool { return true })
		iterations := timeSeries{"Iterations in each step", "Iterations", all,
			func(_ *results.Scenario, row *results.Row, _ int) float64 { return float64(row.Iterations) }}.charts(scenarios, x)[0]
		iterations.Y.Include = append(iterations.Y.Include, 0)
		residuals := timeSeries{"Residual of each step", "Relative residual", all,
			func(_ *results.Scenario, row *results.Row, _ int) float64 { return row.Residual }}.charts(scenarios, x)[0]
		residuals.Y.Log = true
		section.Add(document.Abreast(2, iterations.Block(), residuals.Block()))
	}
	return section
}

func largestResidual(s *results.Scenario, stage int) string {
	if s.End(stage) == nil {
		return words.Missing
	}
	var largest float64
	for _, row := range s.History {
		if row.Stage == stage {
			largest = max(largest, row.Residual)
		}
	}
	return words.Significant(largest, 2)
}
