package leastsq

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	madToDeviation = 1.4826 // for a normal distribution
	huberCorner    = 3      // standard deviations, beyond which the loss grows linearly
	neighbourhood  = 5      // readings in the running median, which sees through two bad ones
	// A reading that stands out from its neighbours loses its weight between these numbers of standard deviations.
	suspectFrom, rejectedFrom = 4.0, 8.0
	discountedBelow           = 0.5  // the weight under which a reading is reported
	leastErrorShare           = 1e-3 // of the spread of the readings: the floor of an estimated error
	roundOff                  = 1e-9
)

// loss is Huber's loss with weights that reject isolated outliers. It is fixed from the residuals
// of one trial, so that others can be compared with that one.
type loss struct {
	errors []float64 // of each series
	trust  []float64 // of each reading, from 0 for an outlier to 1
	factor []float64 // of each reading: the root of its trust, over its error
	corner float64
}

func newLoss(series []Series, residuals []float64) loss {
	var l loss
	var sizes []float64
	for k, r := range split(series, residuals) {
		deviation := series[k].Error
		if deviation == 0 {
			deviation = leastError(series[k].Observed)
		}
		trust := trustOf(r, deviation)
		if series[k].Error == 0 {
			_, rms := moments(r, trust)
			deviation = max(deviation, rms)
		}
		l.errors, l.trust = append(l.errors, deviation), append(l.trust, trust...)
		for i := range r {
			l.factor = append(l.factor, math.Sqrt(trust[i])/deviation)
			sizes = append(sizes, math.Abs(r[i])/deviation)
		}
	}
	l.corner = huberCorner * max(1, madToDeviation*median(sizes))
	return l
}

// Outliers returns the indices of the readings that a fit would discount, given their residuals.
func Outliers(s Series, residuals []float64) (indices []int) {
	for i, trust := range newLoss([]Series{s}, residuals).trust {
		if trust < discountedBelow {
			indices = append(indices, i)
		}
	}
	return indices
}

// leastError keeps the weight of a series finite when it is fitted exactly.
func leastError(observed []float64) float64 {
	centre, spread := medianAndSpread(observed)
	for _, floor := range []float64{max(leastErrorShare*spread, roundOff*math.Abs(centre)), roundOff * floats.Norm(observed, math.Inf(1))} {
		if floor > 0 {
			return floor
		}
	}
	return roundOff
}

// trustOf weighs each residual by how far it lies both from zero and from its neighbours, as in
// Hampel's filter. A misfit that lasts is the model's, or a poor start's, and keeps its weight.
func trustOf(r []float64, deviation float64) []float64 {
	_, spread := medianAndSpread(r)
	trust := make([]float64, len(r))
	for i := range r {
		from := max(0, min(i-neighbourhood/2, len(r)-neighbourhood))
		centre, local := medianAndSpread(r[from:min(from+neighbourhood, len(r))])
		distance := min(math.Abs(r[i]), math.Abs(r[i]-centre)) / max(deviation, spread, local)
		t := min(max((distance-suspectFrom)/(rejectedFrom-suspectFrom), 0), 1)
		trust[i] = (1 - t*t) * (1 - t*t)
	}
	return trust
}

// cost is the sum of squares of residual over error, where those are small.
func (l loss) cost(residuals []float64) float64 {
	sum := 0.0
	for i, r := range residuals {
		z := math.Abs(r * l.factor[i])
		inner := min(z, l.corner)
		sum += inner * (2*z - inner)
	}
	return sum
}

// weights returns the factors on the residuals whose least squares have the gradient of the loss.
func (l loss) weights(residuals []float64) []float64 {
	w := slices.Clone(l.factor)
	for i, r := range residuals {
		if z := math.Abs(r * w[i]); z > l.corner {
			w[i] *= math.Sqrt(l.corner / z)
		}
	}
	return w
}

func (l loss) misfit(residuals []float64) float64 {
	return floats.Norm(product(l.factor, residuals), 2) / math.Sqrt(floats.Sum(l.trust))
}

// moments returns the weighted mean and root mean square.
func moments(r, weights []float64) (mean, rms float64) {
	total := floats.Sum(weights)
	return floats.Dot(r, weights) / total, math.Sqrt(floats.Dot(product(r, r), weights) / total)
}

// split cuts a vector over all readings into one for each series.
func split(series []Series, all []float64) [][]float64 {
	parts := make([][]float64, len(series))
	for k, s := range series {
		parts[k], all = all[:len(s.Observed)], all[len(s.Observed):]
	}
	return parts
}

func product(a, b []float64) []float64 { return floats.MulTo(make([]float64, len(a)), a, b) }

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// median sorts its argument, and returns 0 if that is empty.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// medianAndSpread returns robust estimates of the mean and the standard deviation.
func medianAndSpread(values []float64) (centre, spread float64) {
	work := slices.Clone(values)
	centre = median(work)
	for i, v := range work {
		work[i] = math.Abs(v - centre)
	}
	return centre, madToDeviation * median(work)
}
