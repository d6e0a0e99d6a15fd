package leastsq

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	timeRatio    = math.Sqrt2 // between successive correlation times
	shortestTime = 0.5        // of the median spacing
	mostTimes    = 40
)

// record is one series at the optimum, weighted so that its stated error is 1, without the discounted readings.
type record struct {
	times, residuals []float64
	columns          [][]float64 // of the Jacobian
	influence        [][]float64 // of each reading on each estimate: the columns of J(JᵀJ)⁻¹
}

// process is a kind of noise of unit variance: a first-order autoregression in continuous time, plus white noise.
type process struct {
	time, share float64 // the correlation time, and the autoregression's share of the variance

	logWeight float64       // the log of its prior probability, less half that of the determinant of R
	whitened  *mat.SymDense // [J r 1]ᵀR⁻¹[J r 1], where R is its correlation matrix at the record's times
	spread    *mat.SymDense // the covariance that it gives the estimates; formed on first use
}

func spacing(times []float64) float64 {
	var gaps []float64
	for i := 1; i < len(times); i++ {
		if times[i] > times[i-1] {
			gaps = append(gaps, times[i]-times[i-1])
		}
	}
	return median(gaps)
}

// processes lists the kinds of noise that a record may have, white noise first. White noise, pure
// autoregressions and mixtures are equally likely beforehand. Correlation times reach the length of
// the record, with Jeffreys's prior for the coefficient of an autoregression, 1/√(1 − ρ²).
func (r record) processes() []process {
	list := []process{{time: 1}}
	if shortest := shortestTime * spacing(r.times); shortest > 0 {
		reach := math.Log((r.times[len(r.times)-1] - r.times[0]) / shortest)
		count := min(math.Ceil(reach/math.Log(timeRatio)), mostTimes)
		mixtures := []float64{0.03, 0.1, 0.3, 0.6, 0.85, 0.97}
		times, priors := floats.LogSpan(make([]float64, int(count)+1), shortest, shortest*math.Exp(reach)), []float64{}
		for _, time := range times {
			lag := shortest / shortestTime / time
			priors = append(priors, lag/math.Sqrt(math.Expm1(2*lag))) // per unit of log time, with ρ = exp(−lag)
		}
		for k, time := range times {
			prior := priors[k] / floats.Sum(priors)
			list = append(list, process{time: time, share: 1, logWeight: math.Log(prior)})
			for _, share := range mixtures {
				list = append(list, process{time: time, share: share, logWeight: math.Log(prior / float64(len(mixtures)))})
			}
		}
	}
	data := append(slices.Clone(r.columns), r.residuals, slices.Repeat([]float64{1}, len(r.times)))
	work := make([][]float64, len(data))
	for j := range work {
		work[j] = make([]float64, len(r.times))
	}
	for k := range list {
		list[k].logWeight -= list[k].whiten(r.times, data, work) / 2
		list[k].whitened = gram(work)
	}
	return list
}

// whiten writes the standardised innovations of each vector by Kalman's filter, and returns the log of the determinant of R.
func (p process) whiten(times []float64, vectors, innovations [][]float64) (logDeterminant float64) {
	const leastWhite = 1e-6 // keeps R regular when two readings have the same time
	state, variance, white := make([]float64, len(vectors)), p.share, max(1-p.share, leastWhite)
	for i := range times {
		decay := math.Exp(-(times[i] - times[max(i-1, 0)]) / p.time)
		variance = decay*decay*variance + (1-decay*decay)*p.share
		total := variance + white
		gain, deviation := variance/total, math.Sqrt(total)
		for j, v := range vectors {
			miss := v[i] - decay*state[j]
			innovations[j][i], state[j] = miss/deviation, decay*state[j]+gain*miss
		}
		variance *= 1 - gain
		logDeterminant += math.Log(total)
	}
	return logDeterminant
}

// correlate returns Σ a[i]·b[k]·R(ta[i] − tb[k]), in one pass each way.
func (p process) correlate(ta, a, tb, b []float64) float64 {
	// earlier sums over the pairs in which the second time is not after the first, and apart from that over those in which they are equal.
	earlier := func(ta, a, tb, b []float64) (sum, equal float64) {
		k, carried, latest, now := 0, 0.0, 0.0, math.Inf(-1)
		for i, t := range ta {
			for ; k < len(tb) && tb[k] <= t; k++ {
				if tb[k] > now {
					carried, latest, now = carried*math.Exp((now-tb[k])/p.time), 0, tb[k]
				}
				carried, latest = carried+b[k], latest+b[k]
			}
			sum += a[i] * carried * math.Exp((now-t)/p.time)
			if now == t {
				equal += a[i] * latest
			}
		}
		return sum, equal
	}
	forward, equal := earlier(ta, a, tb, b)
	backward, _ := earlier(tb, b, ta, a)
	return p.share*(forward+backward-equal) + (1-p.share)*equal
}

// covariance returns what the process adds to the covariance of the estimates through one record.
func (p *process) covariance(r record) *mat.SymDense {
	if p.spread == nil {
		p.spread = gram(r.influence)
		slow := process{time: p.time, share: 1}
		for i, a := range r.influence {
			for j, b := range r.influence[:i+1] {
				p.spread.SetSym(i, j, (1-p.share)*p.spread.At(i, j)+p.share*slow.correlate(r.times, a, r.times, b))
			}
		}
	}
	return p.spread
}

// effective is the number of independent readings whose mean is as good as that of readings at these times.
func (p process) effective(times []float64) float64 {
	ones := slices.Repeat([]float64{1}, len(times))
	return float64(len(times)*len(times)) / p.correlate(times, ones, times, ones)
}

// likelihood returns the whitened sum of squares of the residuals after a shift of the parameters, and the log of the
// process's posterior odds with its variance integrated out. The record also has a random constant, whose variance
// is offset times that of the process; Sherman and Morrison's formula adds it to R.
func (p *process) likelihood(shift []float64, offset float64, readings int) (squares, logOdds float64) {
	raw, last, level := p.whitened.RawSymmetric(), len(shift), 0.0
	for i, a := range shift {
		row := raw.Data[i*raw.Stride:]
		squares += a * a * row[i]
		level += a * row[last]
		for j := i + 1; j < last; j++ {
			squares += 2 * a * shift[j] * row[j]
		}
	}
	logOdds = p.logWeight
	if offset > 0 {
		growth := 1 + offset*p.whitened.At(last, last)
		squares -= offset * level * level / growth
		logOdds -= math.Log(growth) / 2
	}
	squares = max(squares, leastVariance)
	return squares, logOdds - float64(readings)/2*math.Log(squares)
}
