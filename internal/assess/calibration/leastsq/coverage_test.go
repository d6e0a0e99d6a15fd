package leastsq

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

func uneven(random *rand.Rand, n int) []float64 {
	times := []float64{1}
	for i := 1; i < n; i++ {
		times = append(times, times[i-1]+random.ExpFloat64())
	}
	return times
}

func TestTheRecursionsAgreeWithTheDenseCorrelationMatrix(t *testing.T) {
	const n = 30
	random, p := seeded(0), process{time: 4, share: 0.7}
	times := uneven(random, n)
	a, dense := autoregression(random, times, 1, 0), mat.NewSymDense(n, nil)
	for i := range n {
		for k := range i {
			dense.SetSym(i, k, p.share*math.Exp((times[k]-times[i])/p.time))
		}
		dense.SetSym(i, i, 1)
	}
	var factors mat.Cholesky
	var solved mat.VecDense
	v, innovations := mat.NewVecDense(n, a), [][]float64{make([]float64, n)}
	if !factors.Factorize(dense) || factors.SolveVecTo(&solved, v) != nil {
		t.Fatal("the correlation matrix is singular")
	}
	logDeterminant := p.whiten(times, [][]float64{a}, innovations)
	for name, pair := range map[string][2]float64{
		"log det R": {logDeterminant, factors.LogDet()},
		"aᵀR⁻¹a":    {gram(innovations).At(0, 0), mat.Dot(v, &solved)},
		"aᵀRa":      {p.correlate(times, a, times, a), mat.Inner(v, dense, v)},
	} {
		if math.Abs(pair[0]/pair[1]-1) > 1e-10 {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
}

// Readings at one time can only have white noise, for which the interval of their mean is Student's.
func TestTheMeanOfFewReadingsHasStudentsInterval(t *testing.T) {
	p := synthetic(func(v []float64, _ int, _ float64) float64 { return v[0] }, []float64{0}, []Parameter{{"a", 5, -50, 50, false}}, 1, make([]float64, 7), 0.1)
	p.Series[0].Observed = []float64{-3, -2, -1, 0, 1, 2, 3}
	deviation := math.Sqrt(28.0 / 6 / 7)
	e := fit(t, p).Estimates[0]
	if math.Abs(e.StandardError/deviation-1) > 0.05 || math.Abs(e.High/deviation/2.447-1) > 0.05 {
		t.Errorf("got %+v, want a standard error of %g and 2.447 times that", e, deviation)
	}
}

func TestTheIntervalsHoldTheTruth(t *testing.T) {
	testenv.Long(t)
	const repeats, readings = 200, 100
	// A count below this has a chance of 1 in 1,000 if the intervals hold 95 % of the time.
	least := 0
	for (distuv.Binomial{N: repeats, P: 0.95}).CDF(float64(least)) < 1e-3 {
		least++
	}
	for _, c := range []struct {
		name                       string
		rho, white, shared, stated float64
		offset                     float64
		more                       int // instruments, beyond two
		irregular                  bool
	}{
		{name: "white", stated: 0.1},
		{name: "rho 0.5, no stated error", rho: 0.5},
		{name: "rho 0.8, error understated", rho: 0.8, stated: 0.02},
		{name: "rho 0.95", rho: 0.95, stated: 0.1},
		{name: "rho 0.95, error understated", rho: 0.95, stated: 0.02},
		{name: "rho 0.95 under white noise", rho: 0.95, white: 0.1, stated: 0.1},
		{name: "rho 0.9, uneven times and slips", rho: 0.9, stated: 0.1, irregular: true},
		{name: "offsets of five instruments", offset: 0.1, stated: 0.1, more: 3},
		{name: "rho 0.8, shared", rho: 0.8, shared: 0.2, stated: 0.1},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var held [2]int
			var squares, widths [2]float64
			trials := 0
			for seed := range repeats {
				random, times := seeded(seed), days(readings)
				if c.irregular {
					times = uneven(random, readings)
				}
				p := synthetic(terzaghi, layerTruth(), layer(times[:1]).Parameters, 2+c.more, times, c.stated)
				addNoise(p, random, 0.1, c.rho)
				addNoise(p, random, c.white, 0)
				common := autoregression(random, times, c.shared, c.rho)
				for _, s := range p.Series {
					offset := c.offset * random.NormFloat64()
					for i := range common {
						s.Observed[i] += common[i] + offset
					}
					if c.irregular {
						s.Observed[random.IntN(readings)] += 100
					}
				}
				r := fit(t, p)
				trials += r.Trials
				for j, truth := range layerTruth() {
					e := r.Estimates[j]
					if r.Stop == Converged && e.Undetermined == "" && e.Low <= truth && truth <= e.High {
						held[j]++
					}
					squares[j] += (e.Value - truth) * (e.Value - truth) / repeats
					widths[j] += (e.High - e.Low) / repeats
				}
			}
			for j := range held {
				excess := widths[j] / (2 * 1.96 * math.Sqrt(squares[j]))
				t.Logf("parameter %d: %d of %d, %.2f times the width for known noise, %d trials", j, held[j], repeats, excess, trials/repeats)
				if held[j] < least || excess > 2 {
					t.Errorf("want at least %d, and at most twice the width", least)
				}
			}
		})
	}
}
