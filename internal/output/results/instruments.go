package results

import (
	"encoding/csv"
	"io"
	"time"

	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
)

// Dated tells whether the run's time is tied to the calendar.
func (s *Scenario) Dated() bool { return s.Recorded().Dated() }

// Date returns the date of a time of a Dated run, to the second.
func (s *Scenario) Date(seconds float64) time.Time {
	return s.Recorded().Date(seconds)
}

// dateText is the date as the files give it, or "" where there is none.
func (s *Scenario) dateText(seconds float64) string {
	if !s.Dated() {
		return ""
	}
	return s.Date(seconds).Format(time.DateTime)
}

// replay notes what the instruments show at each reading that a step passes. The row is not yet in the History.
func (s *Scenario) replay(row *Row) {
	if len(s.Instruments) == 0 {
		return
	}
	var before *Row
	if n := len(s.History); n > 0 {
		before = &s.History[n-1]
	}
	s.Replayed = instrument.Follow(s.Instruments, s.Replayed, s.instrumented(), stateAt(before), stateAt(row))
}

func (s *Scenario) instrumented() instrument.Run {
	return instrument.Run{Model: s.Model, End: func(stage int) *instrument.State { return stateAt(s.End(stage)) }}
}

func stateAt(row *Row) *instrument.State {
	if row == nil {
		return nil
	}
	return &instrument.State{Stage: row.Stage, Time: row.Time, Fraction: row.Fraction, Inflows: row.Inflows, Flows: row.Flows, Probes: row.Probes}
}

func (s *Scenario) samples(i int) []float64 {
	if i >= len(s.Replayed) {
		return nil
	}
	return s.Replayed[i]
}

// Computed returns an instrument's computed value at each of its readings, or NaN.
func (s *Scenario) Computed(i int) []float64 {
	return s.Instruments[i].Computed(s.instrumented(), s.samples(i))
}

// Curve returns what an instrument shows at each row of the History, or NaN.
func (s *Scenario) Curve(i int) []float64 {
	run, curve := s.instrumented(), make([]float64, len(s.History))
	for k := range s.History {
		curve[k] = s.Instruments[i].Shows(run, s.samples(i), stateAt(&s.History[k]))
	}
	return curve
}

// Misfit compares an instrument with the run, as far as that has come.
func (s *Scenario) Misfit(i int) instrument.Misfit { return s.Instruments[i].Misfit(s.Computed(i)) }

func summariseMisfits(s *Scenario, kind instrument.Kind) map[string]object {
	out := map[string]object{}
	for i := range s.Instruments {
		if s.Instruments[i].Kind == kind {
			out[s.Instruments[i].Name] = summariseMisfit(s, &s.Instruments[i], s.Misfit(i))
		}
	}
	return out
}

func summariseMisfit(s *Scenario, meter *instrument.Instrument, m instrument.Misfit) (out object) {
	add := func(key string, x float64) { out.set([]string{key}, number(x)) }
	add("readings", float64(len(meter.Times)))
	add("compared", float64(m.Count))
	units := []words.Unit{quantity.MisfitFileUnit(meter)}
	if meter.Kind == instrument.Piezometer {
		units = append(units, words.Unit{Symbol: "kpa", Size: quantity.Kilo})
	}
	for _, unit := range units {
		add("bias_"+unit.Symbol, unit.From(m.Bias))
		add("rms_"+unit.Symbol, unit.From(m.RMS))
		add("largest_"+unit.Symbol, unit.From(m.Largest))
	}
	add("largest_time_d", m.LargestTime/words.Day)
	if m.Count > 0 && s.Dated() && !meter.Steady {
		out.set([]string{"largest_date"}, jsonText(s.dateText(m.LargestTime)))
	}
	if meter.Error > 0 {
		add("error_"+units[0].Symbol, units[0].From(meter.Error))
		add("rms_over_error", m.RMS/meter.Error)
	}
	return out
}

// writeReadings writes a row for each reading of each instrument.
func (w *Writer) writeReadings() error {
	s := w.scenario
	if len(s.Instruments) == 0 {
		return nil
	}
	rows := [][]string{{"instrument", "kind", "quantity", "time_d", "date", "measured", "computed", "misfit"}}
	for i, meter := range s.Instruments {
		unit, name, datum := quantity.MisfitFileUnit(&meter), "flow", 0.0
		switch {
		case meter.Kind == instrument.Survey:
			name = string(meter.Component)
		case meter.Kind == instrument.Piezometer && meter.AsLevel:
			name, datum = "level", meter.Elevation
		case meter.Kind == instrument.Piezometer:
			name, unit = "pore_pressure", words.Unit{Symbol: "kpa", Size: quantity.Kilo}
		}
		for k, computed := range s.Computed(i) {
			measured, date := meter.Values[k], ""
			if !meter.Steady {
				date = s.dateText(meter.Times[k])
			}
			rows = append(rows, []string{
				TextCell(meter.Name), meter.Kind.String(), name + "_" + unit.Symbol, NumberCell(meter.Times[k] / words.Day), date,
				NumberCell(datum + unit.From(measured)), NumberCell(datum + unit.From(computed)), NumberCell(unit.From(computed - measured)),
			})
		}
	}
	return w.write(readingsFile, func(out io.Writer) error { return csv.NewWriter(out).WriteAll(rows) })
}
