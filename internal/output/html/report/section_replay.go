package report

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxMarked bounds the readings that get a marker each. More are drawn as a line.
const maxMarked = 400

func (r *report) replayBlocks() []document.Block {
	var section document.Section
	scenarios := where(r.run.Scenarios, func(s *results.Scenario) bool { return len(s.Instruments) > 0 && len(s.History) > 0 })
	if len(scenarios) == 0 {
		return nil
	}
	for _, kind := range []instrument.Kind{instrument.Piezometer, instrument.Weir, instrument.Survey} {
		if table := r.misfitTable(scenarios, kind); table.Rows != nil {
			section.Add(table, document.Note(misfitNote(kind)))
		}
	}
	if slices.ContainsFunc(scenarios, func(s *results.Scenario) bool { return s.Instruments[0].Steady }) {
		section.Add(document.Note("Where no stage takes time, every reading is compared with the end of one stage, whatever its date."))
	}
	timed := where(scenarios, func(s *results.Scenario) bool { return !s.Instruments[0].Steady })
	if len(timed) == 0 {
		return section.Blocks
	}
	section.Add(document.Note("The computed value is interpolated between steps to each reading's time. Readings that the run did not reach, " +
		"or from before there was soil at the place, are not compared."))
	for _, s := range timed[:min(len(timed), maxDrawn)] {
		var figures []document.Block
		for i := range s.Instruments[:min(len(s.Instruments), 2*maxCharted)] {
			c := r.replayChart(s, i)
			c.Title += words.Only(len(r.run.Scenarios) > 1, ", "+s.Name)
			figures = append(figures, c.Block())
		}
		section.Add(document.Abreast(2, figures...))
	}
	if len(timed) > maxDrawn || len(timed[0].Instruments) > 2*maxCharted {
		section.Add(document.Note(fmt.Sprintf("Figures show at most the first %d instruments of the first %d scenarios.", 2*maxCharted, maxDrawn)))
	}
	return section.Blocks
}

func misfitNote(kind instrument.Kind) string {
	return [...]string{
		instrument.Piezometer: "The misfit is computed less measured, as a height of water: a positive bias means that the model is the wetter. " +
			"A computed level below the tip is suction, which a standpipe does not show.",
		instrument.Weir: "The misfit is computed less measured: a positive bias means that the model passes more water. The computed flow is the net flow " +
			"out of the soil through a boundary, or across a profile towards its right. A total flow assumes that this section holds for the whole length that the weir drains.",
		instrument.Survey: "The misfit is computed less measured, and both count from the zero. Settlement is positive downwards, uy upwards, and ux towards +x.",
	}[kind]
}

func (r *report) misfitTable(scenarios []*results.Scenario, kind instrument.Kind) document.Table {
	table := document.Table{
		Caption: "Computed against measured " + kind.Noun() + "s",
		Head: []string{
			"Scenario", words.Capital(kind.Noun()), [...]string{"Tip", "Flow through", "Measures"}[kind],
			"Readings compared", "Unit", "Bias", "RMS", "Largest", "Largest at", "Stated error", "RMS/error",
		},
	}
	for _, s := range scenarios {
		for i := range s.Instruments {
			meter := &s.Instruments[i]
			if meter.Kind != kind {
				continue
			}
			m, unit := s.Misfit(i), quantity.MisfitUnit(meter, r.run.Units())
			cells := []string{words.Only(len(scenarios) > 1, s.Name), meter.Name, r.instrumentPlace(s, meter), fmt.Sprintf("%d of %d", m.Count, len(meter.Times))}
			if m.Count > 0 {
				when := s.Recorded().When(m.LargestTime)
				if meter.Steady {
					when = s.Model.Stages[meter.Stage].Name
				}
				cells = append(cells, unit.Symbol, r.misfitText(meter, m.Bias), r.misfitText(meter, m.RMS), r.misfitText(meter, m.Largest), when)
			}
			if m.Count > 0 && meter.Error > 0 {
				cells = append(cells, r.misfitText(meter, meter.Error), words.Fixed(m.RMS/meter.Error, 2))
			}
			table.Add(cells...)
		}
	}
	return table
}

func (r *report) misfitText(meter *instrument.Instrument, si float64) string {
	x := quantity.MisfitUnit(meter, r.run.Units()).From(si)
	if meter.Kind == instrument.Piezometer {
		return words.Fixed(x, 3)
	}
	return words.Number(x)
}

func (r *report) instrumentPlace(s *results.Scenario, meter *instrument.Instrument) string {
	u := r.run.Units()
	if meter.Kind == instrument.Weir {
		return words.Listed(slices.Concat(meter.Boundaries, meter.Profiles)) + words.Only(!meter.PerLength, ", over "+u.Length(meter.Length))
	}
	place := u.Place(s.Model.Probes[meter.Probe].At)
	if meter.Kind == instrument.Survey {
		return fmt.Sprintf("%s at %s since %s", meter.Component, place, s.Recorded().When(meter.Zero))
	}
	return place
}

// chartStart is the time from which the computed curve is drawn. Flows and movements before
// the readings, as during construction, may be large enough to hide the comparison.
func chartStart(meter *instrument.Instrument) float64 {
	if meter.Kind == instrument.Weir && len(meter.Times) > 0 {
		return meter.Times[0]
	}
	return meter.Zero
}

func (r *report) replayChart(s *results.Scenario, index int) chart.Chart {
	meter := &s.Instruments[index]
	own := newClock([]*results.Scenario{s})
	own.timed = true // also across drained stages
	label, shown := quantity.InstrumentAxis(meter, r.run.Units())
	c := chart.Chart{Title: words.Capital(meter.Kind.Noun()) + " " + meter.Name, X: own.axis(), Y: chart.Axis{Label: label}}
	dense := len(meter.Times) > maxMarked
	measured := chart.Series{Name: "measured", Colour: 1, Scatter: !dense, Bare: dense}
	for k, t := range meter.Times {
		measured.X, measured.Y = append(measured.X, t/own.unit.Seconds), append(measured.Y, shown(meter.Values[k]))
	}
	computed, level := chart.Series{Name: "computed", Bare: true}, chart.Series{Colour: 6, Dash: 2, Bare: true}
	pool := movingPool(s)
	for i, value := range s.Curve(index) {
		row := &s.History[i]
		if i+1 < len(s.History) && s.History[i+1].Time < chartStart(meter) {
			continue
		}
		computed.X, computed.Y = append(computed.X, own.position(row)), append(computed.Y, shown(value))
		if pool >= 0 && meter.AsLevel {
			level.Name, level.X, level.Y = s.Model.Boundaries[pool].Name, computed.X, append(level.Y, r.unit(words.OfLength).From(row.Values[pool]))
		}
	}
	c.Series = []chart.Series{measured, computed}
	if level.X != nil {
		c.Series = append(c.Series, level)
	}
	if m := s.Misfit(index); m.Count > 0 {
		c.Caption = fmt.Sprintf("Bias %s %s, RMS %s %[2]s.", r.misfitText(meter, m.Bias), quantity.MisfitUnit(meter, r.run.Units()).Symbol, r.misfitText(meter, m.RMS))
	}
	return c
}
