package calibration

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/calibration/leastsq"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
)

// Options say how a calibration is run. None of them changes its result.
type Options struct {
	Threads int    // 0 for every core
	Store   *Store // may be nil

	// Advance is told the share of a trial that is done, by several goroutines. It may be nil.
	Advance func(trial int, share float64)
	// Improved is told the best values so far, after each iteration. It may be nil.
	Improved func(trials int, values []float64)
}

// Check refuses a case whose readings cannot be fitted. The error is casereader.InputErrors.
func Check(setup *casereader.Calibration) error {
	fitted, held := 0, 0
	for _, meter := range setup.Scenario.Instruments {
		for _, at := range meter.Times {
			if at <= setup.HoldOut {
				fitted++
			} else {
				held++
			}
		}
	}
	switch {
	case len(setup.Scenario.Instruments) == 0:
		return setup.Refusal("the case has no instruments to fit", "add a [piezometer.NAME], [weir.NAME] or [survey.NAME] with its readings")
	case fitted+held == 0:
		return setup.Refusal("no instrument has a reading within the run", "check start_date, the lengths of the stages, and each record's from and to")
	case fitted == 0:
		return setup.HoldOutRefusal("leaves no reading to fit", "give a later one")
	case held == 0 && !math.IsInf(setup.HoldOut, 1):
		return setup.HoldOutRefusal("holds out nothing, since the run has no later reading", "give an earlier one, or remove it")
	case fitted < len(setup.Keys):
		return setup.Refusal(fmt.Sprintf("has %d keys to fit to %s", len(setup.Keys), words.Counted(fitted, "reading")), "fit fewer keys, or add readings")
	}
	if err := newSearch(setup, Options{}).problem().Check(); err != nil {
		return setup.Refusal(err.Error(), "")
	}
	return nil
}

// search is a calibration at work.
type search struct {
	trials
	uses     [][]Use         // by instrument and reading
	series   []series        // as leastsq has them
	answers  map[int]*solved // by the number that leastsq gives a trial
	progress []Progress
}

// series holds the readings of one instrument that are fitted.
type series struct {
	meter    int
	readings []int
}

func newSearch(setup *casereader.Calibration, o Options) *search {
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.Advance == nil {
		o.Advance = func(int, float64) {}
	}
	s := &search{trials: trials{setup: setup, options: o}, answers: map[int]*solved{}}
	for _, meter := range setup.Scenario.Instruments {
		uses := slices.Repeat([]Use{Used}, len(meter.Times))
		for k, at := range meter.Times {
			if at > setup.HoldOut {
				uses[k] = HeldOut
			}
		}
		s.uses = append(s.uses, uses)
	}
	return s
}

// Run fits a case that has passed Check. A search that does not converge is a result. The
// error is for a context that ended, a trial that could not be stored, or a case that no trial could solve.
func Run(ctx context.Context, setup *casereader.Calibration, o Options) (*Result, error) {
	s := newSearch(setup, o)
	start, err := s.solveOne(ctx, Start(setup))
	if err != nil {
		return nil, err
	}
	s.dropReadingsNotComputed(start)
	problem := s.problem()
	if len(problem.Series) == 0 {
		return nil, errors.New("no reading can be computed; check that each instrument has soil around it, and each weir a stage that solves the flow, at the times of its readings")
	}
	fit, err := leastsq.Fit(ctx, problem)
	if err != nil {
		return nil, err
	}
	best := s.answers[fit.Best]
	// The run that calibrated.toml gives has steps of its own, and goes on through the readings that were held out.
	final, err := s.solveOne(ctx, best.Values)
	if err != nil {
		return nil, err
	}
	tradeOffs, err := s.tradeOffs(ctx, problem.Parameters, fit)
	if err != nil {
		return nil, err
	}
	return s.result(fit, start, final, tradeOffs)
}

// Start returns the case's own values of the keys.
func Start(setup *casereader.Calibration) (values []float64) {
	for _, k := range setup.Keys {
		values = append(values, k.Start)
	}
	return values
}

func (s *search) dropReadingsNotComputed(start *solved) {
	for i, meter := range s.setup.Scenario.Instruments {
		for k, at := range meter.Times {
			if math.IsNaN(start.residual(i, k)) && (start.Problem == "" || at < start.Reached) {
				s.uses[i][k] = NotComputed
			}
		}
	}
}

func (s *search) problem() leastsq.Problem {
	p := leastsq.Problem{Model: s.model, MaxTrials: s.setup.MaxTrials}
	for _, k := range s.setup.Keys {
		p.Parameters = append(p.Parameters, leastsq.Parameter{Name: k.Key, Start: k.Start, Lower: k.Min, Upper: k.Max, Log: k.Log})
	}
	for i, meter := range s.setup.Scenario.Instruments {
		fitted, data := series{meter: i}, leastsq.Series{Name: meter.Name, Error: meter.Error}
		for k, use := range s.uses[i] {
			if use == Used {
				fitted.readings = append(fitted.readings, k)
				at := meter.Times[k]
				if meter.Steady {
					at = float64(k) // all are at time 0, but their order still shows a serial correlation
				}
				data.Times, data.Observed = append(data.Times, at), append(data.Observed, meter.Values[k])
			}
		}
		if fitted.readings != nil {
			s.series, p.Series = append(s.series, fitted), append(p.Series, data)
		}
	}
	p.Progress = func(at leastsq.Progress) {
		s.progress = append(s.progress, Progress{Trials: len(s.all), Misfit: at.Misfit})
		if s.options.Improved != nil {
			s.options.Improved(len(s.all), at.Values)
		}
	}
	return p
}

func (s *search) model(ctx context.Context, batch []leastsq.Trial) (outcomes []leastsq.Outcome, _ error) {
	var due []*solved
	for _, t := range batch {
		base := 0
		if t.Base > 0 {
			base = cmp.Or(s.answers[t.Base].Base, s.answers[t.Base].Number)
		}
		answer, isNew := s.order(t.Values, base, false)
		if isNew {
			due = append(due, answer)
		}
		s.answers[t.Number] = answer
	}
	if err := s.solveAll(ctx, due); err != nil {
		return nil, err
	}
	for _, t := range batch {
		outcomes = append(outcomes, s.outcome(s.answers[t.Number]))
	}
	return outcomes, nil
}

// outcome fails a trial only if it lacks a reading that is fitted.
func (s *search) outcome(answer *solved) (o leastsq.Outcome) {
	for _, fitted := range s.series {
		meter := &s.setup.Scenario.Instruments[fitted.meter]
		computed := make([]float64, len(fitted.readings))
		for j, k := range fitted.readings {
			computed[j] = meter.Values[k] + answer.residual(fitted.meter, k)
			if math.IsNaN(computed[j]) {
				return leastsq.Outcome{Err: errors.New(cmp.Or(answer.Problem, fmt.Sprintf("some readings of %q cannot be computed", meter.Name)))}
			}
		}
		o.Computed = append(o.Computed, computed)
	}
	return o
}

func (s *search) result(fit *leastsq.Result, start, final *solved, tradeOffs []*TradeOff) (*Result, error) {
	scenario, _, err := s.setup.At(final.Values)
	if err != nil {
		return nil, err
	}
	r := &Result{Scenario: scenario.Name, Start: scenario.Start, HoldOut: s.setup.HoldOut, Correlation: fit.Correlation, Iterations: fit.Iterations, Progress: s.progress}
	for i, k := range s.setup.Keys {
		r.Parameters = append(r.Parameters, newParameter(k, fit.Estimates[i], final.Values[i]))
		r.Parameters[i].TradeOff = tradeOffs[i]
	}
	for i, meter := range scenario.Instruments {
		in := Instrument{Name: meter.Name, Kind: meter.Kind.String(), Times: meter.Times, Uses: s.uses[i], Error: math.NaN(), ErrorStated: meter.Error > 0}
		label, shown := quantity.InstrumentAxis(&meter, words.SI)
		in.Quantity, in.Unit = splitLabel(label)
		in.zero = shown(0)
		for k, measured := range meter.Values {
			in.Measured = append(in.Measured, shown(measured))
			in.Before = append(in.Before, shown(measured+start.residual(i, k)))
			in.After = append(in.After, shown(measured+final.residual(i, k)))
		}
		if j := slices.IndexFunc(s.series, func(fitted series) bool { return fitted.meter == i }); j >= 0 {
			f := fit.Series[j]
			in.Error, in.Autocorrelation, in.Effective = math.Abs(shown(f.Error)-in.zero), f.Autocorrelation, f.Effective
			for _, k := range f.Discounted {
				in.Uses[s.series[j].readings[k]] = Discounted
			}
		}
		r.Instruments = append(r.Instruments, in)
	}
	for _, t := range s.all {
		trial := Trial{Number: t.Number, Values: t.Values}
		if err := s.outcome(t).Err; err != nil {
			trial.Problem = err.Error()
		}
		r.Trials = append(r.Trials, trial)
	}
	r.judge(fit.Stop, final.Problem)
	return r, nil
}

func newParameter(k casereader.CalibratedKey, e leastsq.Estimate, value float64) Parameter {
	p := Parameter{
		Key: k.Key, Unit: k.Unit, Log: k.Log, Sets: k.Sets(), TypedUnit: k.TypedUnit, TypedSize: k.TypedSize,
		Start: k.Start, Min: k.Min, Max: k.Max, Value: value, Low: min(e.Low, value), High: max(e.High, value),
		Determined: e.Undetermined == "", Bound: string(e.Bound),
	}
	if !p.Determined {
		p.Reason = e.Undetermined.Sentence()
	}
	if len(e.With) > 0 {
		p.Reason += " It trades off against " + words.Listed(e.With) + "."
	}
	return p
}

// splitLabel takes apart the label of an axis, such as "Level (m)".
func splitLabel(label string) (quantity, unit string) {
	quantity, unit, _ = strings.Cut(strings.TrimSuffix(label, ")"), " (")
	return strings.ToLower(quantity), unit
}
