package leastsq

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sharedAbove is the number of standard errors from which a correlation between two records is believed.
const sharedAbove = 2

// sharing returns, for each estimate, the factor by which noise common to several records raises its variance.
// It is never below 1, so that a chance correlation cannot narrow an interval.
func sharing(records []record, post posterior) []float64 {
	n := len(post.variances)
	factors := slices.Repeat([]float64{1}, n)
	typical := make([]process, len(records))
	for s, a := range records {
		typical[s] = post.typical(s)
		for t, b := range records[:s] {
			first, second := typical[s], typical[t]
			c := crossCorrelation(a, b, max(first.effective(a.times), second.effective(b.times)))
			if c == 0 {
				continue
			}
			common := process{time: max(first.time, second.time), share: max(first.share, second.share)}
			for j := range n {
				x, y := a.influence[j], b.influence[j]
				if own := common.correlate(a.times, x, a.times, x) * common.correlate(b.times, y, b.times, y); own > 0 {
					overlap := common.correlate(a.times, x, b.times, y) / math.Sqrt(own)
					factors[j] += 2 * c * overlap * math.Sqrt(post.parts[s][j]*post.parts[t][j]) / post.sum.At(j, j)
				}
			}
		}
	}
	for j := range factors {
		factors[j] = max(1, factors[j])
	}
	return factors
}

// crossCorrelation compares the residuals of two records at nearly the same times. It takes the larger
// of the significant correlations of the residuals and of their increments, which show a slow common noise sooner.
func crossCorrelation(a, b record, effective float64) float64 {
	reach := max(spacing(a.times), spacing(b.times)) / 2
	var x, y []float64
	for i, k := 0, 0; i < len(a.times) && k < len(b.times); {
		switch gap := a.times[i] - b.times[k]; {
		case gap < -reach:
			i++
		case gap > reach:
			k++
		default:
			x, y = append(x, a.residuals[i]), append(y, b.residuals[k])
			i, k = i+1, k+1
		}
	}
	if len(x) < 2 {
		return 0
	}
	believed := func(x, y []float64, count float64) float64 {
		sizes := floats.Norm(x, 2) * floats.Norm(y, 2)
		if math.Abs(floats.Dot(x, y))*math.Sqrt(count) <= sharedAbove*sizes {
			return 0
		}
		return floats.Dot(x, y) / sizes
	}
	last := len(x) - 1
	levels := believed(x, y, min(effective, float64(len(x))))
	// The increments of white noise are correlated, and count as two thirds as many.
	increments := believed(difference(x[1:], x[:last]), difference(y[1:], y[:last]), float64(last)*2/3)
	if math.Abs(increments) > math.Abs(levels) {
		return increments
	}
	return levels
}
