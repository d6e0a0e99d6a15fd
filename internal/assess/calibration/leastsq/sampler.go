package leastsq

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	burnIn, draws  = 50, 1000 // sweeps of the Gibbs sampler
	negligibleOdds = 20       // in the logarithm
	leastVariance  = 1e-12    // of residual over error, for a series that is fitted exactly

	offsetPrior = 0.2 // the probability that the instruments have constant offsets
	// The variance of the offsets is one of offsetSizes multiples of that of the noise, evenly spaced in the logarithm.
	smallestOffset, largestOffset, offsetSizes = 0.1, 1e4, 11
)

// posterior is what the residuals say about the noise, and so about the covariance of the estimates.
type posterior struct {
	variances     [][]float64   // of each estimate, in each draw
	sum           *mat.SymDense // of the covariances of the draws
	parts         [][]float64   // of each record: what it adds to the diagonal of sum
	times, shares [][]float64   // of each record's process, in each draw
}

func newPosterior(records, n int) posterior {
	p := posterior{variances: make([][]float64, n), sum: symmetric(n), times: make([][]float64, records), shares: make([][]float64, records)}
	for range records {
		p.parts = append(p.parts, make([]float64, n))
	}
	return p
}

// typical returns the medians of the draws for a record.
func (p posterior) typical(record int) process {
	return process{time: max(median(p.times[record]), math.SmallestNonzeroFloat64), share: median(p.shares[record])}
}

// sampler holds the state of the Gibbs sampler.
type sampler struct {
	records []record
	lists   [][]process // the processes that each record may have
	random  *rand.Rand
	odds    []float64

	chosen    []*process
	variances []float64 // of each record's process
	offset    float64
	shift     []float64 // of the parameters, and a last 1 for the residuals
}

// sampleNoise draws the noise of each record and the error of the estimates in turn (Gibbs sampling, from a
// fixed seed). This integrates over the parameters, as restricted maximum likelihood does, and so allows
// for the part of the noise that the fit has absorbed. It returns the draws with offsets or those without,
// whichever are more, since offsets that the residuals cannot show would only echo their prior.
func sampleNoise(records []record, n int) posterior {
	s := sampler{
		records: records, random: rand.New(rand.NewPCG(1, 1)),
		chosen: make([]*process, len(records)), variances: make([]float64, len(records)), shift: append(make([]float64, n), 1),
	}
	for _, r := range records {
		s.lists = append(s.lists, r.processes())
	}
	offsets := append(floats.LogSpan(make([]float64, offsetSizes), smallestOffset, largestOffset), 0)
	with, without := newPosterior(len(records), n), newPosterior(len(records), n)
	for sweep := range burnIn + draws {
		s.drawProcesses()
		s.drawOffset(offsets)
		normal := s.drawVariances()
		switch {
		case sweep < burnIn:
		case s.offset > 0:
			s.addTo(&with)
		default:
			s.addTo(&without)
		}
		drawShift(s.shift[:n], normal, s.random)
	}
	if len(with.times[0]) > len(without.times[0]) {
		return with
	}
	return without
}

func (s *sampler) drawProcesses() {
	for k, list := range s.lists {
		s.odds = s.odds[:0]
		for i := range list {
			_, logOdds := list[i].likelihood(s.shift, s.offset, len(s.records[k].times))
			s.odds = append(s.odds, logOdds)
		}
		s.chosen[k] = &list[choose(s.odds, s.random)]
	}
}

// drawOffset draws one size for all records, since the fit can hide the offset of one instrument in those of others.
func (s *sampler) drawOffset(offsets []float64) {
	s.odds = s.odds[:0]
	for _, offset := range offsets {
		sum := math.Log(1 - offsetPrior)
		if offset > 0 {
			sum = math.Log(offsetPrior / offsetSizes)
		}
		for k, p := range s.chosen {
			_, logOdds := p.likelihood(s.shift, offset, len(s.records[k].times))
			sum += logOdds
		}
		s.odds = append(s.odds, sum)
	}
	s.offset = offsets[choose(s.odds, s.random)]
}

// drawVariances also returns the equations of generalised least squares that the draw gives, [J r]ᵀV⁻¹[J r].
func (s *sampler) drawVariances() *mat.SymDense {
	last := len(s.shift)
	normal := symmetric(last)
	for k, p := range s.chosen {
		readings := len(s.records[k].times)
		squares, _ := p.likelihood(s.shift, s.offset, readings)
		s.variances[k] = squares / distuv.ChiSquared{K: float64(readings), Src: s.random}.Rand()
		w := p.whitened
		constant := s.offset / (1 + s.offset*w.At(last, last))
		for i := range last {
			for j := i; j < last; j++ {
				normal.SetSym(i, j, normal.At(i, j)+(w.At(i, j)-constant*w.At(i, last)*w.At(j, last))/s.variances[k])
			}
		}
	}
	return normal
}

// addTo records the covariance of the estimates that the present draw implies.
func (s *sampler) addTo(post *posterior) {
	n := len(post.variances)
	total, own, sums := symmetric(n), symmetric(n), make([]float64, n)
	for k, p := range s.chosen {
		r, variance := s.records[k], s.variances[k]
		own.Zero()
		addScaled(own, variance, p.covariance(r))
		// A record is not taken to be better than its error: white noise makes up the difference.
		addScaled(own, max(0, 1-variance), s.lists[k][0].covariance(r))
		if s.offset > 0 && n > 0 {
			for j, h := range r.influence {
				sums[j] = floats.Sum(h)
			}
			own.SymRankOne(own, s.offset*variance, mat.NewVecDense(n, sums))
		}
		addScaled(total, 1, own)
		for j := range n {
			post.parts[k][j] += own.At(j, j)
		}
		post.times[k], post.shares[k] = append(post.times[k], p.time*math.Ceil(p.share)), append(post.shares[k], p.share)
	}
	addScaled(post.sum, 1, total)
	for j := range n {
		post.variances[j] = append(post.variances[j], total.At(j, j))
	}
}

// choose draws an index from the logarithms of its odds, which it overwrites.
func choose(odds []float64, random *rand.Rand) int {
	largest, sum := floats.Max(odds), 0.0
	for k, odd := range odds {
		if odd > largest-negligibleOdds {
			sum += math.Exp(odd - largest)
		}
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
