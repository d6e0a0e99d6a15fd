package leastsq

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

type formula func(values []float64, series int, time float64) float64

// synthetic returns a problem whose readings are a formula at the true values.
func synthetic(f formula, truth []float64, parameters []Parameter, instruments int, times []float64, deviation float64) Problem {
	compute := func(values []float64) [][]float64 {
		computed := make([][]float64, instruments)
		for k := range computed {
			for _, t := range times {
				computed[k] = append(computed[k], f(values, k, t))
			}
		}
		return computed
	}
	p := Problem{Parameters: parameters, Model: func(_ context.Context, batch []Trial) ([]Outcome, error) {
		outcomes := make([]Outcome, len(batch))
		for k, trial := range batch {
			outcomes[k].Computed = compute(trial.Values)
		}
		return outcomes, nil
	}}
	for k, observed := range compute(truth) {
		p.Series = append(p.Series, Series{Name: string(rune('A' + k)), Times: times, Observed: observed, Error: deviation})
	}
	return p
}

// altered passes each outcome through a function.
func altered(p Problem, alter func(Trial, *Outcome)) Problem {
	model := p.Model
	p.Model = func(ctx context.Context, batch []Trial) ([]Outcome, error) {
		outcomes, err := model(ctx, batch)
		for k := range outcomes {
			alter(batch[k], &outcomes[k])
		}
		return outcomes, err
	}
	return p
}

func days(n int) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = float64(i + 1)
	}
	return times
}

// autoregression draws stationary noise whose correlation over a unit of time is rho.
func autoregression(random *rand.Rand, times []float64, deviation, rho float64) []float64 {
	noise := []float64{deviation * random.NormFloat64()}
	for i := 1; i < len(times); i++ {
		decay := math.Pow(rho, times[i]-times[i-1])
		noise = append(noise, decay*noise[i-1]+deviation*math.Sqrt(1-decay*decay)*random.NormFloat64())
	}
	return noise
}

func addNoise(p Problem, random *rand.Rand, deviation, rho float64) {
	for _, s := range p.Series {
		for i, e := range autoregression(random, s.Times, deviation, rho) {
			s.Observed[i] += e
		}
	}
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// terzaghi is the excess head in a layer 10 m thick that drains at its top, under a load of 10 m of water,
// for the permeability (m/s) and the compressibility of the water (1/Pa). The time is in days.
func terzaghi(values []float64, series int, time float64) float64 {
	const mv, porosity, unitWeight, thickness = 1e-7, 0.4, 9810, 10
	storage := mv + porosity*values[1]
	factor := values[0] / (unitWeight * storage) * time * 86400 / (thickness * thickness)
	depth, sum := 1/float64(series+1), 0.0
	for m := math.Pi / 2; m*m*factor < 30; m += math.Pi {
		sum += 2 / m * math.Sin(m*depth) * math.Exp(-m*m*factor)
	}
	return 10 * mv / storage * sum
}

func layerTruth() []float64 { return []float64{1e-8, 1e-7} }

func layer(times []float64, more ...Parameter) Problem {
	parameters := append([]Parameter{{"k", 1e-7, 1e-10, 1e-6, true}, {"cw", 5e-10, 0, 1e-5, true}}, more...)
	return synthetic(terzaghi, layerTruth(), parameters, 2, times, 0.1)
}

func fit(t *testing.T, p Problem) *Result {
	t.Helper()
	r, err := Fit(t.Context(), altered(p, func(trial Trial, _ *Outcome) {
		for j, q := range p.Parameters {
			if v := trial.Values[j]; !finite(v) || v < q.Lower || v > q.Upper {
				t.Errorf("trial %d has %s = %g, outside its bounds", trial.Number, q.Name, v)
			}
		}
	}))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(r); err != nil {
		t.Fatalf("%v in %+v", err, r.Estimates)
	}
	return r
}

// recovers checks that the first parameters are determined, and within 5 % of the truth.
func recovers(t *testing.T, r *Result, truth []float64) {
	t.Helper()
	for j, want := range truth {
		if e := r.Estimates[j]; r.Stop != Converged || e.Undetermined != "" || math.Abs(e.Value/want-1) > 0.05 {
			t.Errorf("%s after %d trials with %+v, want %g", r.Stop, r.Trials, e, want)
		}
	}
}

func line(values []float64, _ int, time float64) float64 { return values[0] + values[1]*time }

func TestAStraightLineHasTheTextbookCovariance(t *testing.T) {
	const n, deviation = 40.0, 0.5
	r := fit(t, synthetic(line, []float64{3, 0.2}, []Parameter{{"a", 0, -10, 10, false}, {"b", 1, -2, 2, false}}, 1, days(n), deviation))
	recovers(t, r, []float64{3, 0.2})
	mean, squares := (n+1)/2, n*(n*n-1)/12
	want := [][]float64{{1/n + mean*mean/squares, -mean / squares}, {-mean / squares, 1 / squares}}
	for i, e := range r.Estimates {
		for j := range want {
			if got := r.Covariance[i][j] / (deviation * deviation); math.Abs(got/want[i][j]-1) > 1e-3 {
				t.Errorf("covariance %d,%d is %g, want %g", i, j, got, want[i][j])
			}
		}
		if got := (e.High - e.Low) / 2 / e.StandardError; math.Abs(got-1.96) > 0.06 {
			t.Errorf("the interval of %s is ±%g standard errors", e.Name, got)
		}
	}
}

func TestInstrumentsAreWeightedByTheirErrors(t *testing.T) {
	p := synthetic(func(v []float64, _ int, _ float64) float64 { return v[0] }, []float64{1}, []Parameter{{"a", 5, 0, 9, false}}, 2, days(50), 0.1)
	p.Series[1].Observed, p.Series[1].Error = slices.Repeat([]float64{1.2}, 50), 0.2
	want := (1/0.01 + 1.2/0.04) / (1/0.01 + 1/0.04)
	if e := fit(t, p).Estimates[0]; math.Abs(e.Value-want) > 0.002 || e.StandardError <= 1/math.Sqrt(50/0.01+50/0.04) {
		t.Errorf("got %+v, want %g and a standard error above that of instruments that agree", e, want)
	}
}

func TestItConvergesFromAnyStartDespiteATypingSlip(t *testing.T) {
	most, total, count := 0, 0, 0
	for _, k := range []float64{1e-10, 1e-9, 2e-8, 1e-7, 1e-6} {
		for _, cw := range []float64{0, 5e-10, 1e-7, 1e-5} {
			for _, stated := range []float64{0.02, 0} {
				p := layer(days(100))
				p.Parameters[0].Start, p.Parameters[1].Start, p.Series[0].Error, p.Series[1].Error = k, cw, stated, stated
				addNoise(p, seeded(count), 0.02, 0)
				slip := count * 99 / 39
				p.Series[1].Observed[slip] += 100
				r := fit(t, p)
				recovers(t, r, layerTruth())
				if len(r.Series[0].Discounted) > 0 || !slices.Equal(r.Series[1].Discounted, []int{slip}) {
					t.Errorf("from %g, %g: %+v, want reading %d discounted", k, cw, r.Series, slip)
				}
				most, total, count = max(most, r.Trials), total+r.Trials, count+1
			}
		}
	}
	t.Logf("%d trials on average, and at most %d", total/count, most)
	if total > 30*count {
		t.Errorf("%d trials on average", total/count)
	}
}

// noisy adds numerical noise, which differs with every change of a parameter.
func noisy(p Problem, deviation float64) Problem {
	return altered(p, func(trial Trial, o *Outcome) {
		random := seeded(1000 + trial.Number)
		for _, computed := range o.Computed {
			for i := range computed {
				computed[i] += deviation * random.NormFloat64()
			}
		}
	})
}

func TestAParameterWithoutInfluenceStaysAndSpoilsNothing(t *testing.T) {
	for _, noise := range []float64{0, 1e-9, 0.005} {
		with, without := layer(days(100), Parameter{"idle", 3, 1, 100, true}), layer(days(100))
		addNoise(with, seeded(1), 0.1, 0)
		addNoise(without, seeded(1), 0.1, 0)
		r, reference := fit(t, noisy(with, noise)), fit(t, without)
		if e := r.Estimates[2]; r.Stop != Converged || e.Undetermined != NoInfluence || e.Value != 3 || e.Low != 1 || e.High != 100 {
			t.Errorf("noise %g: %s with %+v", noise, r.Stop, e)
		}
		for j, want := range reference.Estimates {
			if e := r.Estimates[j]; math.Abs(e.StandardError/want.StandardError-1) > 0.1 || e.Value < want.Low || e.Value > want.High {
				t.Errorf("noise %g: %+v, but alone %+v", noise, e, want)
			}
		}
	}
}

func TestNothingHasAnInfluence(t *testing.T) {
	p := synthetic(func([]float64, int, float64) float64 { return 1 }, nil, []Parameter{{"a", 5, 0, 9, false}}, 2, days(9), 0)
	if e := fit(t, p).Estimates[0]; e.Undetermined != NoInfluence || e.Value != 5 {
		t.Errorf("got %+v", e)
	}
}

func TestOnlyTheRatioOfACollinearPairIsKnown(t *testing.T) {
	for _, noise := range []float64{0, 0.005} {
		p := synthetic(func(v []float64, k int, time float64) float64 { return terzaghi([]float64{v[0] / v[2], v[1]}, k, time) },
			append(layerTruth(), 1), layer(days(1), Parameter{"viscosity", 1, 0.01, 100, true}).Parameters, 2, days(100), 0.02)
		addNoise(p, seeded(2), 0.02, 0)
		r := fit(t, noisy(p, noise))
		k, cw, viscosity := r.Estimates[0], r.Estimates[1], r.Estimates[2]
		if k.Undetermined != Collinear || !slices.Equal(viscosity.With, []string{"k"}) || k.Low != 1e-10 || viscosity.High != 100 || r.Correlation[0][2] != 1 {
			t.Errorf("noise %g: %+v", noise, r.Estimates)
		}
		if r.Stop != Converged || math.Abs(k.Value/viscosity.Value/1e-8-1) > 0.02 || cw.Undetermined != "" || math.Abs(cw.Value/1e-7-1) > 0.05 {
			t.Errorf("noise %g: %s with %+v", noise, r.Stop, r.Estimates)
		}
	}
}

func TestItLeavesAPlateau(t *testing.T) {
	ramp := func(v []float64, _ int, time float64) float64 { return max(0, v[0]-4) * time }
	recovers(t, fit(t, synthetic(ramp, []float64{6}, []Parameter{{"a", 1, 0, 10, false}}, 1, days(20), 0.1)), []float64{6})
}

func TestABoundHoldsAndIsNamed(t *testing.T) {
	r := fit(t, synthetic(line, []float64{3, 0.2}, []Parameter{{"a", 0, -10, 10, false}, {"b", 0, -2, 0.19, false}}, 1, days(39), 0.5))
	// With the slope held, the line passes through the mean of the readings, on day 20.
	if a, b := r.Estimates[0], r.Estimates[1]; r.Stop != Converged || b.Bound != UpperBound || b.High != 0.19 || a.Bound != "" || math.Abs(a.Value-3.2) > 0.01 {
		t.Errorf("%s with %+v", r.Stop, r.Estimates)
	}
	p := synthetic(terzaghi, []float64{1e-8, -1e-8}, layer(days(1)).Parameters, 2, days(100), 0.1)
	p.Parameters[1].Start = 1e-6
	if r := fit(t, p); r.Stop != Converged || r.Estimates[1].Bound != LowerBound {
		t.Errorf("%s with %+v", r.Stop, r.Estimates)
	}
}

func TestItSurvivesFailedTrials(t *testing.T) {
	collapse := errors.New("collapse")
	failing := func(fails func(Trial) bool) Problem {
		return altered(layer(days(100)), func(trial Trial, o *Outcome) {
			if fails(trial) && trial.Number%2 == 0 {
				o.Computed[0][3] = math.NaN()
			} else if fails(trial) {
				*o = Outcome{Err: collapse}
			}
		})
	}
	for name, fails := range map[string]func(Trial) bool{
		"the start":   func(trial Trial) bool { return trial.Number == 1 },
		"every fifth": func(trial Trial) bool { return trial.Number%5 == 0 },
		"a region":    func(trial Trial) bool { return trial.Values[0] < 0.95e-8 },
	} {
		t.Run(name, func(t *testing.T) {
			r := fit(t, failing(fails))
			recovers(t, r, layerTruth())
			if r.Failed == 0 {
				t.Error("no trial failed")
			}
		})
	}
	if r := fit(t, failing(func(trial Trial) bool { return trial.Values[0] < 3e-8 })); r.Stop == Converged {
		t.Errorf("converged at %+v, though the minimum cannot be reached", r.Estimates)
	}
	if r := fit(t, failing(func(trial Trial) bool { return trial.Number > 1 })); r.Stop != JacobianFailed || r.Estimates[0].Undetermined != TrialsFailed {
		t.Errorf("%s with %+v", r.Stop, r.Estimates)
	}
	if _, err := Fit(t.Context(), failing(func(Trial) bool { return true })); !errors.Is(err, collapse) {
		t.Errorf("got %v", err)
	}
}

func TestTheLimitOnTrialsHolds(t *testing.T) {
	for limit := 1; limit < 12; limit++ {
		p := layer(days(20))
		p.MaxTrials = limit
		if r := fit(t, p); r.Stop != TrialLimit || r.Trials > limit {
			t.Errorf("limit %d: %s after %d", limit, r.Stop, r.Trials)
		}
	}
}

func TestAFitRepeatsItsTrialsAndNamesTheirBases(t *testing.T) {
	p := layer(days(50))
	addNoise(p, seeded(3), 0.1, 0.5)
	var first, second []Trial
	var last Progress
	p.Progress = func(now Progress) { last = now }
	a := fit(t, altered(p, func(trial Trial, _ *Outcome) { first = append(first, trial) }))
	b := fit(t, altered(p, func(trial Trial, _ *Outcome) { second = append(second, trial) }))
	if !reflect.DeepEqual(first, second) || !reflect.DeepEqual(a, b) || last.Best != a.Best || last.Misfit != a.Misfit {
		t.Error("the fits differ from each other, or from their progress")
	}
	for k, trial := range first {
		if trial.Number != k+1 || trial.Base > 0 && (trial.Values[0] == first[trial.Base-1].Values[0]) == (trial.Values[1] == first[trial.Base-1].Values[1]) {
			t.Errorf("%+v does not differ from its base in one parameter", trial)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Fit(ctx, altered(p, func(Trial, *Outcome) { cancel() })); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a stop", err)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Problem){
		"no parameter":   func(p *Problem) { p.Parameters = nil },
		"no series":      func(p *Problem) { p.Series = nil },
		"start outside":  func(p *Problem) { p.Parameters[0].Start = 1 },
		"bounds swapped": func(p *Problem) { p.Parameters[0].Lower = 1 },
		"negative log":   func(p *Problem) { p.Parameters[0].Lower = -1 },
		"NaN":            func(p *Problem) { p.Series[0].Observed[1] = math.NaN() },
		"unsorted":       func(p *Problem) { p.Series[0].Times[0] = 9 },
		"negative error": func(p *Problem) { p.Series[0].Error = -1 },
	} {
		p := layer(days(5))
		spoil(&p)
		if _, err := Fit(t.Context(), p); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
