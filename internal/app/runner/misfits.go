package runner

import (
	"fmt"

	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// misfitRows has a row for each scenario and instrument, under a heading. It is nil without instruments.
func misfitRows(run *results.Run) (rows [][]string) {
	for _, s := range run.Scenarios {
		for i, meter := range s.Instruments {
			m, unit := s.Misfit(i), quantity.MisfitUnit(&meter, words.SI)
			text := unit.Text
			if meter.Kind == instrument.Piezometer {
				text = func(pa float64) string { return fmt.Sprintf("%.3f m", unit.From(pa)) }
			}
			row := []string{s.Name, meter.Kind.String() + " " + meter.Name, fmt.Sprintf("%d of %d", m.Count, len(meter.Times)), blank, blank, blank, blank}
			if m.Count > 0 {
				row[3], row[4], row[5] = text(m.Bias), text(m.RMS), text(m.Largest)
			}
			if m.Count > 0 && meter.Error > 0 {
				row[6] = words.Fixed(m.RMS/meter.Error, 2)
			}
			rows = append(rows, row)
		}
	}
	if rows == nil {
		return nil
	}
	return withoutBlankColumns(append([][]string{{"Scenario", "Instrument", "Readings", "Bias", "RMS", "Largest", "RMS/error"}}, rows...))
}

// dayOf is the day of the run, or its date if it has one.
func dayOf(s *results.Scenario, seconds float64) string {
	if s.Dated() {
		return s.Date(seconds).Format("2006-01-02")
	}
	return days(seconds)
}
