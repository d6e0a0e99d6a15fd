package sample

import "math"

// quantile975 is the 97.5 % quantile of the standard normal distribution.
const quantile975 = 1.959963984540054

// Estimate is a fitted value with its 95 % interval, which lies within Min and Max.
type Estimate struct {
	Value, Low, High float64
	Min, Max         float64
	Log              bool // it was fitted on a logarithmic scale
	Determined       bool
}

// Variable returns a distribution for the estimate, truncated at its bounds. One that
// is determined is normal on the fitted scale, about its value. The spread comes from
// the longer side of the interval, since a bound may have cut the other short.
// One that is not determined is uniform on that scale.
func (e Estimate) Variable(name string) Variable {
	v := Variable{Name: name, Min: e.Min, Max: e.Max}
	switch {
	case !e.Determined && e.byRatios():
		v.Shape = LogUniform
	case !e.Determined:
		v.Shape = Uniform
	case e.Log && e.Low > 0:
		spread := log(max(e.High/e.Value, e.Value/e.Low)) / quantile975
		variance := float64(spread * spread)
		v.Shape, v.Mean = Lognormal, e.Value*exp(variance/2)
		v.SD = v.Mean * math.Sqrt(exp(variance)-1)
	default:
		v.Shape, v.Mean, v.SD = Normal, e.Value, max(e.High-e.Value, e.Value-e.Low)/quantile975
	}
	// A fit to readings without noise has an interval too narrow to divide by.
	const leastSpread = 1e-7
	if e.Determined && !(v.SD > leastSpread*math.Abs(v.Mean)) {
		v.Shape, v.Mean, v.SD = Normal, e.Value, max(leastSpread*math.Abs(e.Value), leastSpread*leastSpread*(e.Max-e.Min))
	}
	return v
}

// Link makes one estimate follow another along a straight line on their fitted scales.
type Link struct {
	Leader, Follower Estimate
	Slope            float64
}

// Move shifts draws of the follower, made for the leader's fitted value, to suit the leader's own draws.
func (l Link) Move(follower, leader []float64) {
	for i, x := range follower {
		distance := leader[i] - l.Leader.Value
		if l.Leader.byRatios() {
			distance = log(leader[i] / l.Leader.Value)
		}
		shift := float64(l.Slope * distance)
		if l.Follower.byRatios() {
			x *= exp(shift)
		} else {
			x += shift
		}
		follower[i] = min(max(x, l.Follower.Min), l.Follower.Max)
	}
}

func (e Estimate) byRatios() bool { return e.Log && e.Min > 0 }

// RankOf returns Spearman's rank correlation of two normal variables whose
// ordinary correlation is r: 6/π asin(r/2). It bisects the sine that Draw
// uses, so that the result is the same on every platform.
func RankOf(r float64) float64 {
	low, high := -1.0, 1.0
	for range 53 {
		if middle := (low + high) / 2; 2*sin(math.Pi*middle/6) < r {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
