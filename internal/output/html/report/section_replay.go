package report

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxMarked bounds the readings that get a marker each. More are drawn as a line.
const maxMarked = 400

func (r *report) replayBlocks() []document.Block {
	var section document.Section
	scenarios := where(r.run.Scenarios, func(s *results.Scenario) bool { return len(s.Piezometers) > 0 && len(s.History) > 0 })
	if len(scenarios) == 0 {
		return nil
	}
	section.Add(r.misfitTable(scenarios),
		document.Note("The misfit is computed less measured, as a height of water: a positive bias means that the model is the wetter. "+
			"The computed pressure is interpolated between steps to each reading's time. Readings that the run did not reach, "+
			"or from before there was soil at the tip, are not compared. A computed level below the tip is suction, which a standpipe does not show."))
	for _, s := range scenarios[:min(len(scenarios), maxDrawn)] {
		var figures []document.Block
		for i := range s.Piezometers[:min(len(s.Piezometers), 2*maxCharted)] {
			c := r.replayChart(s, i)
			c.Title += words.Only(len(r.run.Scenarios) > 1, ", "+s.Name)
			figures = append(figures, c.Block())
		}
		section.Add(document.Abreast(2, figures...))
	}
	if len(scenarios) > maxDrawn || len(scenarios[0].Piezometers) > 2*maxCharted {
		section.Add(document.Note(fmt.Sprintf("Figures show at most the first %d piezometers of the first %d scenarios.", 2*maxCharted, maxDrawn)))
	}
	return section.Blocks
}

func (r *report) misfitTable(scenarios []*results.Scenario) document.Block {
	length := r.unit(words.OfLength)
	table := document.Table{
		Caption: "Computed against measured piezometers",
		Head:    []string{"Scenario", "Piezometer", "Tip", "Readings compared", labelled("Bias", length), labelled("RMS", length), labelled("Largest", length), "Largest at"},
	}
	for _, s := range scenarios {
		height := func(pa float64) string { return words.Fixed(length.From(pa/s.Model.Water.UnitWeight), 3) }
		for i, meter := range s.Piezometers {
			probe, m := s.Model.Probes[meter.Probe], s.Misfit(i)
			cells := []string{words.Only(len(scenarios) > 1, s.Name), probe.Name, r.run.Units().Place(probe.At), fmt.Sprintf("%d of %d", m.Count, len(meter.Times))}
			if m.Count > 0 {
				cells = append(cells, height(m.Bias), height(m.RMS), height(m.Largest), s.Recorded().When(m.LargestTime))
			}
			table.Add(cells...)
		}
	}
	return table
}

func (r *report) replayChart(s *results.Scenario, piezometer int) chart.Chart {
	length, stress := r.unit(words.OfLength), r.unit(words.OfStress)
	meter := s.Piezometers[piezometer]
	probe, weight := s.Model.Probes[meter.Probe], s.Model.Water.UnitWeight
	own := newClock([]*results.Scenario{s})
	own.timed = true // also across drained stages
	c := chart.Chart{Title: "Piezometer " + probe.Name, X: own.axis(), Y: chart.Axis{Label: labelled("Pore pressure", stress)}}
	shown := stress.From
	if meter.AsLevel {
		c.Y.Label, shown = labelled("Level", length), func(pa float64) float64 { return length.From(probe.At.Y + pa/weight) }
	}
	dense := len(meter.Times) > maxMarked
	measured := chart.Series{Name: "measured", Colour: 1, Scatter: !dense, Bare: dense}
	for k, t := range meter.Times {
		measured.X, measured.Y = append(measured.X, t/own.unit.Seconds), append(measured.Y, shown(meter.Pressures[k]))
	}
	computed, level := chart.Series{Name: "computed", Bare: true}, chart.Series{Colour: 6, Dash: 2, Bare: true}
	pool := movingPool(s)
	for i := range s.History {
		row, value := &s.History[i], math.NaN()
		if at := row.Probes[meter.Probe]; at.Present {
			value = shown(at.PorePressure)
		}
		computed.X, computed.Y = append(computed.X, own.position(row)), append(computed.Y, value)
		if pool >= 0 && meter.AsLevel {
			level.Name, level.X, level.Y = s.Model.Boundaries[pool].Name, computed.X, append(level.Y, length.From(row.Values[pool]))
		}
	}
	c.Series = []chart.Series{measured, computed}
	if level.X != nil {
		c.Series = append(c.Series, level)
	}
	if m := s.Misfit(piezometer); m.Count > 0 {
		c.Caption = fmt.Sprintf("Bias %s %s, RMS %s %[2]s.", words.Fixed(length.From(m.Bias/weight), 3), length.Symbol, words.Fixed(length.From(m.RMS/weight), 3))
	}
	return c
}
