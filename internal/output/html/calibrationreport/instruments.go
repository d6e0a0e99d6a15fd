package calibrationreport

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/assess/calibration"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
)

const (
	maxMarked     = 150 // readings of one use that get a marker each; more are drawn as a line
	maxCharted    = 40  // instruments
	maxDiscounted = 100 // rows of their table
)

// These pick the colours and markers of chart.Series.
const (
	fittedColour     = 0
	discountedColour = 1
	heldOutColour    = 2
	startColour      = 4
	measuredColour   = 6
	computedColour   = 3
)

func instruments(r *calibration.Result) document.Section {
	section := document.Section{ID: "instruments", Title: "Instruments"}
	section.Add(misfits(r), document.Note("A residual is the computed value less the measured one. The RMS and the bias leave out the discounted readings, "+
		"which lie so far from the rest that they had almost no weight. Held-out readings had no part in the fit, so the computed values there are a prediction. "+
		"Successive residuals are often alike, and the readings then count as fewer independent ones."), discounted(r))
	for i := range r.Instruments[:min(len(r.Instruments), maxCharted)] {
		in := &r.Instruments[i]
		section.Add(document.Abreast(2, comparison(r, in).Block(), residuals(r, in).Block()))
	}
	section.Add(document.Note(words.Only(len(r.Instruments) > maxCharted, fmt.Sprintf("The figures show the first %d instruments, and readings.csv has them all.", maxCharted))))
	return section
}

func shown(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return words.Significant(x, 3)
}

func misfits(r *calibration.Result) document.Table {
	table := document.Table{
		Caption: "The misfit before and after the calibration",
		Head:    []string{"Instrument", "Unit", "Error", "Fitted", "As independent", "RMS before", "RMS after", "Bias after", "Held out", "RMS predicted", "Bias predicted"},
	}
	for i := range r.Instruments {
		in := &r.Instruments[i]
		before, after, predicted := in.Misfit(in.Before, calibration.Used), in.Misfit(in.After, calibration.Used), in.Misfit(in.After, calibration.HeldOut)
		row := document.Cells(in.Name, in.Unit, shown(in.Error)+words.Only(!in.ErrorStated && after.Count > 0, " (estimated)"),
			fmt.Sprint(after.Count), words.Only(after.Count > 0, words.Fixed(in.Effective, 0)), shown(before.RMS), shown(after.RMS), shown(after.Bias),
			words.Only(predicted.Count > 0, fmt.Sprint(predicted.Count)), shown(predicted.RMS), shown(predicted.Bias))
		if in.Poor {
			row[0].Tag, row[0].Tone = "poor fit", document.Bad
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func discounted(r *calibration.Result) document.Table {
	table := document.Table{Caption: "Discounted readings, to be checked against the field book", Head: []string{"Instrument", "When", "Unit", "Measured", "Computed"}}
	for _, in := range r.Instruments {
		for k, use := range in.Uses {
			if use == calibration.Discounted {
				table.Add(in.Name, r.When(in.Times[k]), in.Unit, words.Significant(in.Measured[k], 6), words.Significant(in.After[k], 6))
			}
		}
	}
	if len(table.Rows) > maxDiscounted {
		table.Caption += fmt.Sprintf(": the first %d of %d", maxDiscounted, len(table.Rows))
		table.Rows = table.Rows[:maxDiscounted]
	}
	return table
}

// againstTime returns an empty chart, and the place on it of each of the instrument's readings.
func againstTime(r *calibration.Result, in *calibration.Instrument) (c chart.Chart, places []float64) {
	if len(in.Times) == 0 || slices.Max(in.Times) == 0 { // a steady run has no time
		for k := range in.Times {
			places = append(places, float64(k+1))
		}
		return chart.Chart{X: chart.Axis{Label: "Reading"}}, places
	}
	unit := words.UnitFor(slices.Max(in.Times))
	c.X.Label = "Time (" + unit.Symbol + ")"
	if !r.Start.IsZero() {
		unit, c.X = words.Days(), chart.Axis{Label: "Date", Origin: r.Start}
	}
	for _, t := range in.Times {
		places = append(places, t/unit.Seconds)
	}
	if in.Count(calibration.HeldOut) > 0 {
		c.Guides = []chart.Guide{{Label: "prediction", At: r.HoldOut / unit.Seconds, Vertical: true}}
	}
	return c, places
}

// byUse returns the values at the readings of one use, as points, or as a line if they are many.
func byUse(in *calibration.Instrument, use calibration.Use, name string, colour int, places, values []float64) (series []chart.Series) {
	s := chart.Series{Name: name, Colour: colour}
	for k := range places {
		if in.Uses[k] == use {
			s.X, s.Y = append(s.X, places[k]), append(s.Y, values[k])
		}
	}
	if len(s.X) == 0 {
		return nil
	}
	s.Scatter = len(s.X) <= maxMarked || use == calibration.Discounted
	s.Bare = !s.Scatter
	return []chart.Series{s}
}

// markedDiscounts returns the discounted readings. One that lies far outside the rest
// is drawn at their edge, since a typing error would otherwise flatten the whole chart.
func markedDiscounts(in *calibration.Instrument, places, values []float64, rest []chart.Series) []chart.Series {
	marks := byUse(in, calibration.Discounted, "discounted", discountedColour, places, values)
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range rest {
		for _, y := range s.Y {
			if !math.IsNaN(y) {
				low, high = min(low, y), max(high, y)
			}
		}
	}
	if marks == nil || low >= high {
		return marks
	}
	const reach = 0.25 // of the range of the rest
	near := chart.Series{Name: "discounted", Colour: discountedColour, Scatter: true}
	far := chart.Series{Name: "discounted, off the scale", Colour: discountedColour, Dash: 1, Scatter: true}
	for k, y := range marks[0].Y {
		edge, s := min(max(y, low-reach*(high-low)), high+reach*(high-low)), &near
		if edge != y {
			s = &far
		}
		s.X, s.Y = append(s.X, marks[0].X[k]), append(s.Y, edge)
	}
	return slices.DeleteFunc([]chart.Series{near, far}, func(s chart.Series) bool { return s.X == nil })
}

func comparison(r *calibration.Result, in *calibration.Instrument) chart.Chart {
	c, places := againstTime(r, in)
	c.Title, c.Y.Label = words.Capital(in.Kind)+" "+in.Name, words.Capital(in.Quantity)+" ("+in.Unit+")"
	single := len(places) == 1
	c.Series = slices.Concat(
		byUse(in, calibration.Used, "measured", measuredColour, places, in.Measured),
		byUse(in, calibration.HeldOut, "held out", heldOutColour, places, in.Measured),
		[]chart.Series{
			{Name: "before", X: places, Y: in.Before, Colour: startColour, Dash: 1, Bare: !single, Scatter: single},
			{Name: "calibrated", X: places, Y: in.After, Colour: computedColour, Bare: !single, Scatter: single},
		})
	c.Series = append(c.Series, markedDiscounts(in, places, in.Measured, c.Series)...)
	return c
}

func residuals(r *calibration.Result, in *calibration.Instrument) chart.Chart {
	c, places := againstTime(r, in)
	c.Title, c.Y = "Residuals of "+in.Name, chart.Axis{Label: "Computed less measured (" + in.Unit + ")", Include: []float64{0}}
	misses := make([]float64, len(places))
	for k := range misses {
		misses[k] = in.After[k] - in.Measured[k]
	}
	c.Series = slices.Concat(byUse(in, calibration.Used, "fitted", fittedColour, places, misses), byUse(in, calibration.HeldOut, "predicted", heldOutColour, places, misses))
	c.Series = append(c.Series, markedDiscounts(in, places, misses, c.Series)...)
	if in.Error > 0 {
		c.Guides = append(c.Guides, chart.Guide{At: 2 * in.Error}, chart.Guide{At: -2 * in.Error})
		c.Y.Include = append(c.Y.Include, 2*in.Error, -2*in.Error)
		c.Caption = "The level lines are at twice the error."
	}
	return c
}
