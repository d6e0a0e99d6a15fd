package runner

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// leastHeave, in metres, is the least that shows in a tenth of a millimetre.
const leastHeave = 0.05e-3

// liningRows has a row for each lining at the end of each stage, under a heading. It is nil if there is none.
func liningRows(run *results.Run) [][]string {
	rows := [][]string{{"Scenario", "Stage", "Lining", "Thrust (kN/m)", "Shear (kN/m)", "Moment (kN·m/m)"}}
	kilo := func(x float64) string { return words.Fixed(x/quantity.Kilo, 1) }
	for _, s := range run.Scenarios {
		for stage := range s.Outcomes {
			end := s.End(stage)
			if end == nil || !s.Model.HasStress() {
				continue
			}
			for i, at := range end.Linings {
				if at.Installed {
					rows = append(rows, []string{s.Name, stageCell(s, stage), s.Model.Linings[i].Name, kilo(at.MinThrust) + " to " + kilo(at.MaxThrust), kilo(at.MaxShear), kilo(at.MaxMoment)})
				}
			}
		}
	}
	if len(rows) == 1 {
		return nil
	}
	return rows
}

// volumeLossRows has a row for each scenario that ends with an underground opening, under a heading. It is nil if there is none.
func volumeLossRows(run *results.Run) [][]string {
	rows := [][]string{{"Scenario", "Stage", "Volume loss", "Surface settlement", "Surface heave", "Trough width i"}}
	for _, s := range run.Scenarios {
		if len(s.History) == 0 || s.Recorded().Last().Opening == nil {
			continue
		}
		last := s.Recorded().Last()
		row := []string{s.Name, stageCell(s, last.Stage), fmt.Sprintf("%.3f %%", 100*last.Opening.VolumeLoss), blank, blank, blank}
		if trough := s.Recorded().Trough(last.Stage); trough != nil {
			row[3] = fmt.Sprintf("%.1f mm", 1000*max(trough.Greatest, 0)) + words.Only(trough.Greatest > 0 && !trough.Above, ", not above the opening")
			if trough.Heave >= leastHeave {
				row[4] = fmt.Sprintf("%.1f mm", 1000*trough.Heave)
			}
			if !math.IsNaN(trough.Width) {
				row[5] = fmt.Sprintf("%.1f m", trough.Width)
			}
		}
		rows = append(rows, row)
	}
	if len(rows) == 1 {
		return nil
	}
	return withoutBlankColumns(rows)
}
