package leastsq

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	upperTail   = 0.975 // of a 95 % interval
	widestShare = 0.5   // of its range, for the interval of a parameter that is determined
	widestRatio = 100   // of the ends of that interval, on a logarithmic scale
	mostFreedom = 1e4
)

// result describes the best trial, from the latest finite differences.
func (s *search) result(stop Stop) *Result {
	n := len(s.parameters)
	r := &Result{
		Best: s.at.number, Computed: s.at.computed, Trials: s.count, Failed: s.failed,
		Iterations: s.iterations, Misfit: s.loss.misfit(s.at.residuals), Stop: stop,
	}
	for j, p := range s.parameters {
		e := Estimate{Name: p.Name, Value: p.value(s.at.u[j]), Low: p.Lower, High: p.Upper}
		switch e.Value {
		case p.Lower:
			e.Bound = LowerBound
		case p.Upper:
			e.Bound = UpperBound
		}
		r.Estimates = append(r.Estimates, e)
		r.Covariance, r.Correlation = append(r.Covariance, make([]float64, n)), append(r.Correlation, make([]float64, n))
		r.Correlation[j][j] = 1
	}
	weights := s.loss.weights(s.at.residuals)
	b := s.identify(weights, r)
	z := product(weights, s.at.residuals)
	records := s.records(b, z)
	post := sampleNoise(records, len(b.columns))
	s.setIntervals(r, b, z, post, sharing(records, post))
	trusts := split(s.Series, s.loss.trust)
	for k, residuals := range split(s.Series, s.at.residuals) {
		p, times := post.typical(k), records[k].times
		f := SeriesFit{Name: s.Series[k].Name, Error: s.loss.errors[k], Effective: p.effective(times)}
		f.Autocorrelation = p.share * math.Exp(-spacing(times)/p.time)
		f.Bias, f.RMS = moments(residuals, trusts[k])
		for i, trust := range trusts[k] {
			if trust < discountedBelow {
				f.Discounted = append(f.Discounted, i)
			}
		}
		r.Series = append(r.Series, f)
	}
	return r
}

// records cuts the weighted problem into its series.
func (s *search) records(b basis, z []float64) []record {
	records, h, from := make([]record, len(s.Series)), influence(b.columns), 0
	for k, series := range s.Series {
		kept := func(all []float64) (part []float64) {
			for i := range series.Times {
				if s.loss.trust[from+i] >= discountedBelow {
					part = append(part, all[i])
				}
			}
			return part
		}
		r := record{times: kept(series.Times), residuals: kept(z[from:])}
		for j, c := range b.columns {
			r.columns, r.influence = append(r.columns, kept(c[from:])), append(r.influence, kept(h[j][from:]))
		}
		records[k], from = r, from+len(series.Times)
	}
	return records
}

func (s *search) setIntervals(r *Result, b basis, z []float64, post posterior, shared []float64) {
	remaining := b.remainingStep(r.Estimates, z)
	for k, j := range b.members {
		p, e := s.parameters[j], &r.Estimates[j]
		unit := p.slope(e.Value) / b.lengths[k]
		deviation, halfWidth, freedom := student(post.variances[k])
		widening := math.Sqrt(shared[k]) * unit
		// The interval also covers that about the exact minimum, of which the search stops short.
		x, step := p.Scale(e.Value), remaining[k]*unit
		low := p.clip(p.Unscale(x + min(step, 0) - halfWidth*widening))
		high := p.clip(p.Unscale(x + max(step, 0) + halfWidth*widening))
		if e.Undetermined == Collinear {
			e.HeldLow, e.HeldHigh = low, high
			continue
		}
		e.Low, e.High, e.StandardError, e.Freedom = low, high, deviation*widening, freedom
		if width := p.coordinate(e.High) - p.coordinate(e.Low); width > widestShare*p.span() || p.Log && width > math.Log(widestRatio) {
			e.Undetermined = WideInterval
		}
	}
	for k, i := range b.members {
		for l, j := range b.members {
			first, second := r.Estimates[i], r.Estimates[j]
			if i != j && post.sum.At(k, k) > 0 && post.sum.At(l, l) > 0 {
				r.Correlation[i][j] = post.sum.At(k, l) / math.Sqrt(post.sum.At(k, k)*post.sum.At(l, l))
			}
			if first.Undetermined == "" && second.Undetermined == "" {
				r.Covariance[i][j] = r.Correlation[i][j] * (first.StandardError * second.StandardError)
			}
		}
	}
}

// remainingStep is the Gauss-Newton step of the parameters that are not on a bound.
func (b basis) remainingStep(estimates []Estimate, z []float64) []float64 {
	var free []int
	var columns [][]float64
	for k, j := range b.members {
		if estimates[j].Bound == "" {
			free, columns = append(free, k), append(columns, b.columns[k])
		}
	}
	step := make([]float64, len(b.members))
	shares, _ := regress(columns, z)
	for i, k := range free {
		step[k] = -shares[i]
	}
	return step
}

// student summarises a normal error whose variance is uncertain by Student's t with the same 95 % interval.
// For white noise of unknown variance these are the usual standard error and degrees of freedom.
func student(variances []float64) (deviation, halfWidth, freedom float64) {
	deviation = math.Sqrt(stat.HarmonicMean(variances, nil))
	widest := distuv.UnitNormal.Quantile(upperTail) * math.Sqrt(floats.Max(variances))
	halfWidth = bisect(0, widest, func(x float64) bool {
		sum := 0.0
		for _, v := range variances {
			sum += distuv.UnitNormal.CDF(x / math.Sqrt(v))
		}
		return sum >= upperTail*float64(len(variances))
	})
	freedom = bisect(0, mostFreedom, func(nu float64) bool {
		return distuv.StudentsT{Sigma: deviation, Nu: nu}.CDF(halfWidth) >= upperTail
	})
	return deviation, halfWidth, freedom
}
