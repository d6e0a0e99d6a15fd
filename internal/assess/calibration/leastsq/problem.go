// Package leastsq fits the parameters of a costly model to series of readings by robust, bounded
// least squares, and says how well the readings determine them. docs/theory/calibration.md gives the method.
package leastsq

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Parameter is a number to be fitted, in its natural unit.
type Parameter struct {
	Name                string
	Start, Lower, Upper float64
	// Log searches by ratios. Lower may then be 0, for a value that can lie orders of magnitude below Upper.
	Log bool
}

// Series holds the readings of one instrument.
type Series struct {
	Name     string
	Times    []float64 // ascending, in the same unit for all series
	Observed []float64
	Error    float64 // the standard deviation of a reading, or 0 to estimate it
}

// Trial asks for one run of the model.
type Trial struct {
	Number int       // from 1, in an order that depends only on the outcomes
	Values []float64 // in the order of the parameters
	Base   int       // for a finite difference, the trial that it is compared with; otherwise 0
}

// Outcome is what a trial computed for each reading of each series, or why it failed.
type Outcome struct {
	Computed [][]float64
	Err      error
}

// Model runs a batch of independent trials. An error of its own ends the fit, and one in an Outcome does not.
type Model func(ctx context.Context, batch []Trial) ([]Outcome, error)

// Progress describes the best trial so far.
type Progress struct {
	Iteration, Trials, Best int
	Values                  []float64
	Misfit                  float64 // as in Result
}

// Problem is a model, its parameters and the readings that it should reproduce.
type Problem struct {
	Parameters []Parameter
	Series     []Series
	Model      Model
	MaxTrials  int            // 0 allows 30 for each parameter
	Progress   func(Progress) // may be nil
}

const (
	trialsPerParameter = 30
	fewestToEstimate   = 3    // readings from which an instrument's error is estimated
	linearBelow        = 1e-4 // of the upper bound, for a logarithmic parameter that may be 0
	linearUnits        = 4    // the length of a linear parameter's range in the search
)

// Check refuses a problem that cannot be fitted.
func (p Problem) Check() error {
	if len(p.Parameters) == 0 {
		return errors.New("there is no parameter to fit")
	}
	for _, q := range p.Parameters {
		switch {
		case !finite(q.Lower, q.Upper, q.Upper-q.Lower) || q.Lower >= q.Upper:
			return fmt.Errorf("%s: the bounds %g and %g must be finite, and the lower below the upper", q.Name, q.Lower, q.Upper)
		case !finite(q.Start) || q.Start < q.Lower || q.Start > q.Upper:
			return fmt.Errorf("%s: the bounds %g and %g exclude the start, %g", q.Name, q.Lower, q.Upper, q.Start)
		case q.Log && q.Lower < 0:
			return fmt.Errorf("%s: a logarithmic scale cannot have the negative bound %g", q.Name, q.Lower)
		}
	}
	readings := 0
	for _, s := range p.Series {
		switch {
		case len(s.Observed) == 0 || len(s.Times) != len(s.Observed):
			return fmt.Errorf("%s: it needs readings, and a time for each", s.Name)
		case !finite(s.Times...) || !finite(s.Observed...) || !slices.IsSorted(s.Times):
			return fmt.Errorf("%s: the readings must be finite and in the order of time", s.Name)
		case !finite(s.Error) || s.Error < 0:
			return fmt.Errorf("%s: the error must be positive, not %g", s.Name, s.Error)
		case s.Error == 0 && len(s.Observed) < fewestToEstimate:
			return fmt.Errorf("%s: its error cannot be estimated from fewer than %d readings; state it", s.Name, fewestToEstimate)
		}
		readings += len(s.Observed)
	}
	if readings <= len(p.Parameters) {
		return fmt.Errorf("%d readings are too few for %d parameters; give more readings or fit fewer parameters", readings, len(p.Parameters))
	}
	return nil
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// Scale converts a value to the scale of the covariance: its logarithm for a logarithmic
// parameter that cannot be 0, and otherwise the value itself.
func (p Parameter) Scale(value float64) float64 {
	if p.Log && p.Lower > 0 {
		return math.Log(value)
	}
	return value
}

// Unscale is the inverse of Scale.
func (p Parameter) Unscale(x float64) float64 {
	if p.Log && p.Lower > 0 {
		return math.Exp(x)
	}
	return x
}

// offset keeps the logarithm of a parameter finite at a lower bound of 0.
func (p Parameter) offset() float64 {
	if p.Lower > 0 {
		return 0
	}
	return linearBelow * p.Upper
}

// coordinate places a value in the space of the search, where the lower bound is at 0
// and a distance of 1 is a large change of any parameter.
func (p Parameter) coordinate(value float64) float64 {
	if p.Log {
		return math.Log(value+p.offset()) - math.Log(p.Lower+p.offset())
	}
	return linearUnits * (value - p.Lower) / (p.Upper - p.Lower)
}

func (p Parameter) span() float64 { return p.coordinate(p.Upper) }

// value is the inverse of coordinate, and is exact at the bounds and the start.
func (p Parameter) value(u float64) float64 {
	switch {
	case u <= 0:
		return p.Lower
	case u >= p.span():
		return p.Upper
	case u == p.coordinate(p.Start):
		return p.Start
	case p.Log:
		return p.clip((p.Lower+p.offset())*math.Exp(u) - p.offset())
	}
	return p.clip(p.Lower + u*(p.Upper-p.Lower)/linearUnits)
}

func (p Parameter) clip(value float64) float64 { return min(max(value, p.Lower), p.Upper) }

// insensitive reports whether a parameter's whole range would change the residuals by less than one error
// in all, given the length of its weighted column of the Jacobian at a value.
func (p Parameter) insensitive(value, length float64) bool {
	return length*(p.Scale(p.Upper)-p.Scale(p.Lower)) < p.slope(value)
}

// slope is the derivative of Scale with respect to coordinate.
func (p Parameter) slope(value float64) float64 {
	switch {
	case !p.Log:
		return (p.Upper - p.Lower) / linearUnits
	case p.Lower > 0:
		return 1
	}
	return value + p.offset()
}
