// Package calibration fits keys of a case to the readings of its instruments. It runs
// the trials that package leastsq asks for, keeps them for a later resumption, and
// judges how well the fitted case agrees with the readings.
package calibration

import (
	"math"
	"slices"
	"time"
)

// Status tells how a calibration ended.
type Status string

// The ends of a calibration.
const (
	Fitted       Status = "fitted"
	PoorFit      Status = "poor-fit"      // the search converged, but some instrument is not reproduced
	NotConverged Status = "not-converged" // the values are only the best that were tried
)

// Result is a calibration that has ended.
type Result struct {
	Scenario string
	Start    time.Time // the date of time 0; zero where the case has no dates
	HoldOut  float64   // s; later readings were not fitted. It is +Inf if all were

	Status   Status
	Headline string
	Warnings []string // sentences

	Parameters  []Parameter
	Correlation [][]float64 // by Parameters, on the scales that were fitted
	Instruments []Instrument

	Trials     []Trial
	Iterations int
	Progress   []Progress
}

// Progress is where the search stood after some trials.
type Progress struct {
	Trials int
	Misfit float64 // the RMS of residual over error, without the readings that were then discounted
}

// Parameter is a fitted key. Its numbers are in SI units, and angles are in degrees.
type Parameter struct {
	Key  string
	Unit string // such as "m/s"; "" for a bare number or an angle
	Log  bool

	// Sets holds each key of the case that takes the value, with its multiplier. That is Key alone,
	// except for the whole of an anisotropic permeability, whose value is the horizontal one.
	Sets map[string]float64

	Start, Min, Max float64
	Value           float64
	Low, High       float64 // the 95 % interval, within Min and Max

	// TypedUnit is the unit in which the case writes the key, and TypedSize is its size in SI units.
	TypedUnit string
	TypedSize float64

	Determined bool
	Reason     string // why it is not determined, as a sentence
	Bound      string // "lower" or "upper" if the value ended there

	TradeOff *TradeOff // of one key in a collinear group, if trials confirmed it
}

// Instrument is an instrument's readings with the computed values, all in Unit.
type Instrument struct {
	Name string
	Kind string // the table of the case, such as "piezometer"
	Unit string // such as "m"

	// Quantity says what the values are, such as "piezometric level".
	Quantity string

	Times         []float64 // s
	Measured      []float64
	Before, After []float64 // with the starting and the fitted values; NaN where a run gave none
	Uses          []Use

	Error       float64 // the standard error that weighted it; NaN if no reading was fitted
	ErrorStated bool    // by the case, and not estimated from the residuals

	Autocorrelation float64 // of the residuals, from one reading to the next
	Effective       float64 // the equivalent number of independent readings
	Poor            bool

	zero float64 // the value for no pore pressure, flow or movement
}

// Use tells what became of a reading.
type Use string

// The uses of a reading.
const (
	Used        Use = "fitted"
	Discounted  Use = "discounted" // so far from the rest that the loss gave it almost no weight
	HeldOut     Use = "held-out"
	NotComputed Use = "not-computed" // there was no soil at the instrument, or no flow was solved
)

// Trial is one run of the search.
type Trial struct {
	Number  int
	Values  []float64 // by Parameters
	Problem string    // why it gave no answer; "" if it did
}

// Misfit is computed less measured, over some of an instrument's readings.
type Misfit struct {
	Count     int // with none, the rest is NaN
	Bias, RMS float64
	Median    float64 // of the sizes, which a mistyped reading does not move
	Largest   float64 // in size, with its sign
}

// Misfit compares Before or After with the readings of one use.
func (in *Instrument) Misfit(computed []float64, use Use) Misfit {
	var sizes []float64
	var sum, squares, largest float64
	for k, x := range computed {
		miss := x - in.Measured[k]
		if in.Uses[k] != use || math.IsNaN(miss) {
			continue
		}
		sizes, sum, squares = append(sizes, math.Abs(miss)), sum+miss, squares+miss*miss
		if math.Abs(miss) > math.Abs(largest) {
			largest = miss
		}
	}
	if sizes == nil {
		return Misfit{Bias: math.NaN(), RMS: math.NaN(), Median: math.NaN(), Largest: math.NaN()}
	}
	n := float64(len(sizes))
	return Misfit{Count: len(sizes), Bias: sum / n, RMS: math.Sqrt(squares / n), Median: median(sizes), Largest: largest}
}

// Count returns the number of readings of one use.
func (in *Instrument) Count(use Use) (n int) {
	for _, u := range in.Uses {
		if u == use {
			n++
		}
	}
	return n
}

// median sorts its argument, which is not empty.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
