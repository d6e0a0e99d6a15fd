// Package instrument compares a run with what a dam's piezometers, weirs and
// survey points measured.
package instrument

import (
	"math"
)

// Kind is what an instrument measures.
type Kind int

// The kinds, each with the unit of its values.
const (
	Piezometer Kind = iota // pore pressure, Pa
	Weir                   // flow, m³/s, or m²/s if PerLength
	Survey                 // movement since its zero, m
)

// String returns the name of the kind's section in a case file.
func (k Kind) String() string { return [...]string{"piezometer", "weir", "survey"}[k] }

// Noun returns the name of the kind in a sentence.
func (k Kind) Noun() string { return [...]string{"piezometer", "weir", "survey point"}[k] }

// Component is the movement that a survey point measures.
type Component string

// The components.
const (
	UX         Component = "ux"         // positive towards +x
	UY         Component = "uy"         // positive upwards
	Settlement Component = "settlement" // positive downwards
)

// Instrument is a series of measurements, with what is needed to compute them.
type Instrument struct {
	Name   string
	Kind   Kind
	Times  []float64 // s from the start of the run, rising; all 0 if Steady
	Values []float64 // measured, in the unit of Kind
	Error  float64   // the standard deviation of a reading; 0 if none is stated

	Steady bool // the run takes no time, and every reading is compared with the end of Stage
	Stage  int

	Probe int // of a piezometer or a survey point, in Model.Probes

	// Of a piezometer.
	AsLevel     bool    // the file gave levels, so they are plotted as levels
	Elevation   float64 // of the tip, m
	WaterWeight float64 // N/m³

	// Of a weir. Water counts as it leaves the soil by a boundary, or crosses a profile to its right.
	Boundaries, Profiles []string
	PerLength            bool    // the readings are for a unit length of dam
	Length               float64 // m of dam that it drains, unless PerLength

	// Of a survey point.
	Component Component
	Zero      float64 // the time from which movement counts, before any of Times
}

// Misfit is computed less measured over an instrument's readings, in the unit of its values.
type Misfit struct {
	Count       int // of the readings compared; with none, the rest is NaN
	Bias, RMS   float64
	Largest     float64 // in size, with its sign
	LargestTime float64
}

// Misfit compares the readings with the computed values, less those that are NaN.
func (m *Instrument) Misfit(computed []float64) Misfit {
	out := Misfit{Largest: math.NaN(), LargestTime: math.NaN()}
	var sum, squares float64
	for k, value := range computed {
		miss := value - m.Values[k]
		if math.IsNaN(miss) {
			continue
		}
		if out.Count == 0 || math.Abs(miss) > math.Abs(out.Largest) {
			out.Largest, out.LargestTime = miss, m.Times[k]
		}
		out.Count, sum, squares = out.Count+1, sum+miss, squares+miss*miss
	}
	out.Bias, out.RMS = sum/float64(out.Count), math.Sqrt(squares/float64(out.Count))
	return out
}
