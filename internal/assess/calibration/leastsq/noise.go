package leastsq

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	burnIn, draws = 50, 1000   // sweeps of the Gibbs sampler
	timeRatio     = math.Sqrt2 // between successive correlation times
	shortestTime  = 0.5        // of the median spacing
	mostTimes     = 40
	leastVariance = 1e-12 // of residual over error, for a series that is fitted exactly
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
	whitened  *mat.SymDense // [J r]ᵀR⁻¹[J r], where R is its correlation matrix at the record's times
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
// autoregressions and mixtures are equally likely beforehand, as are correlation times on a
// logarithmic scale up to the length of the record.
func (r record) processes() []process {
	list := []process{{time: 1}}
	if shortest := shortestTime * spacing(r.times); shortest > 0 {
		reach := math.Log((r.times[len(r.times)-1] - r.times[0]) / shortest)
		count := min(math.Ceil(reach/math.Log(timeRatio)), mostTimes)
		mixtures := []float64{0.03, 0.1, 0.3, 0.6, 0.85, 0.97}
		for k := range int(count) + 1 {
			time := shortest * math.Exp(reach*float64(k)/count)
			list = append(list, process{time: time, share: 1, logWeight: -math.Log(count + 1)})
			for _, share := range mixtures {
				list = append(list, process{time: time, share: share, logWeight: -math.Log((count + 1) * float64(len(mixtures)))})
			}
		}
	}
	data := append(r.columns[:len(r.columns):len(r.columns)], r.residuals)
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

// posterior is what the residuals say about the noise, and so about the covariance of the estimates.
type posterior struct {
	variances [][]float64 // of each estimate, in each draw
	mean      *mat.SymDense
	parts     [][]float64 // of each record: what it adds to the mean variance of each estimate
	typical   []process   // of each record: the medians of the draws
}

// sampleNoise draws the noise of each record and the error of the estimates in turn (Gibbs sampling, from a
// fixed seed). This integrates over the parameters, as restricted maximum likelihood does, and so allows
// for the part of the noise that the fit has absorbed.
func sampleNoise(records []record, n int) posterior {
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The draws must be repeatable.
	post := posterior{variances: make([][]float64, n), mean: symmetric(n)}
	lists := make([][]process, len(records))
	times, shares := make([][]float64, len(records)), make([][]float64, len(records))
	for k, r := range records {
		lists[k], post.parts = r.processes(), append(post.parts, make([]float64, n))
	}
	shift := make([]float64, n+1) // multiplies [J r]
	shift[n] = 1
	normal, total := symmetric(n+1), symmetric(n)
	odds := make([]float64, 0, len(lists[0]))
	for sweep := range burnIn + draws {
		normal.Zero()
		total.Zero()
		for k, r := range records {
			count := float64(len(r.times))
			odds = odds[:0]
			for _, p := range lists[k] {
				odds = append(odds, p.logWeight-count/2*math.Log(p.squares(shift)))
			}
			p := &lists[k][choose(odds, random)]
			variance := p.squares(shift) / distuv.ChiSquared{K: count, Src: random}.Rand()
			addScaled(normal, 1/variance, p.whitened)
			if sweep < burnIn {
				continue
			}
			// A record is not taken to be better than its error: white noise makes up the difference.
			own, white, lack := p.covariance(r), lists[k][0].covariance(r), max(0, 1-variance)
			addScaled(total, variance, own)
			addScaled(total, lack, white)
			for j := range n {
				post.parts[k][j] += (variance*own.At(j, j) + lack*white.At(j, j)) / draws
			}
			times[k], shares[k] = append(times[k], p.time*min(1, math.Ceil(p.share))), append(shares[k], p.share)
		}
		drawShift(shift[:n], normal, random)
		if sweep >= burnIn {
			addScaled(post.mean, 1.0/draws, total)
			for j := range n {
				post.variances[j] = append(post.variances[j], total.At(j, j))
			}
		}
	}
	for k := range records {
		post.typical = append(post.typical, process{time: max(median(times[k]), math.SmallestNonzeroFloat64), share: median(shares[k])})
	}
	return post
}

// squares is the whitened sum of squares of the residuals after a shift of the parameters.
func (p *process) squares(shift []float64) float64 {
	raw, sum := p.whitened.RawSymmetric(), 0.0
	for i, a := range shift {
		row := raw.Data[i*raw.Stride:]
		sum += a * a * row[i]
		for j := i + 1; j < len(shift); j++ {
			sum += 2 * a * shift[j] * row[j]
		}
	}
	return max(sum, leastVariance)
}

// choose draws an index from the logarithms of its odds, which it overwrites.
func choose(odds []float64, random *rand.Rand) int {
	largest, sum := floats.Max(odds), 0.0
	for k, odd := range odds {
		sum += math.Exp(odd - largest)
		odds[k] = sum
	}
	target := sum * random.Float64()
	for k, reached := range odds {
		if reached > target {
			return k
		}
	}
	return 0
}

// drawShift draws from the normal distribution of generalised least squares. It keeps
// the last draw if the equations, [J r]ᵀV⁻¹[J r], are singular to working precision.
func drawShift(shift []float64, normal *mat.SymDense, random *rand.Rand) {
	n := len(shift)
	var factors mat.Cholesky
	if n == 0 || !factors.Factorize(normal.SliceSym(0, n)) {
		return
	}
	upper, right := factors.RawU(), mat.NewVecDense(n, nil)
	for i := range n {
		right.SetVec(i, random.NormFloat64())
	}
	var pull, drawn mat.VecDense
	pull.MulVec(upper.T(), right)
	for i := range n {
		pull.SetVec(i, pull.AtVec(i)-normal.At(i, n))
	}
	if factors.SolveVecTo(&drawn, &pull) == nil {
		copy(shift, drawn.RawVector().Data)
	}
}

func addScaled(to *mat.SymDense, factor float64, m *mat.SymDense) {
	floats.AddScaled(to.RawSymmetric().Data, factor, m.RawSymmetric().Data)
}

// effective is the number of independent readings whose mean is as good as that of readings at these times.
func (p process) effective(times []float64) float64 {
	ones := make([]float64, len(times))
	floats.AddConst(1, ones)
	return float64(len(times)*len(times)) / p.correlate(times, ones, times, ones)
}
