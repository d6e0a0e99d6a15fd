package calibration

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/words"
)

// order says what a trial is to solve.
type order struct {
	Number int       `json:"number"`
	Values []float64 `json:"values"`
	Base   int       `json:"base"`  // the trial whose steps it repeats; 0 lets them adapt
	Whole  bool      `json:"whole"` // it goes on through the readings that are held out
}

// solved is a trial with its answer. Its fields are stored by name: add, but never rename.
type solved struct {
	order
	// Residuals are computed less measured, in SI units, by instrument and reading. The
	// measured values may move with a key, such as an offset, so only the difference compares.
	Residuals [][]number  `json:"residuals"`
	StepEnds  [][]float64 `json:"step_ends,omitempty"` // by stage
	Reached   float64     `json:"reached_s"`
	Problem   string      `json:"problem,omitempty"` // why it ended before its last reading
}

// trials solves orders, each once.
type trials struct {
	setup   *casereader.Calibration
	options Options
	all     []*solved // by number, from 1
}

// order returns the trial with those values, and whether it is still to be solved.
func (t *trials) order(values []float64, base int, whole bool) (_ *solved, isNew bool) {
	o := order{Number: len(t.all) + 1, Base: base, Whole: whole || math.IsInf(t.setup.HoldOut, 1)}
	for i, x := range values {
		o.Values = append(o.Values, t.setup.Keys[i].Rounded(x))
	}
	serves := func(s *solved) bool {
		return s != nil && slices.Equal(s.Values, o.Values) && s.Base == o.Base && (s.Whole || !o.Whole)
	}
	if i := slices.IndexFunc(t.all, serves); i >= 0 {
		return t.all[i], false
	}
	s := t.options.Store.trial(o.Number)
	isNew = !serves(s) || o.Base > 0 && t.options.Store.trial(o.Base) != t.all[o.Base-1]
	if isNew {
		s = &solved{order: o}
	}
	t.all = append(t.all, s)
	return s, isNew
}

// solveOne returns the trial of those values with steps that adapt, through all the readings.
func (t *trials) solveOne(ctx context.Context, values []float64) (*solved, error) {
	s, isNew := t.order(values, 0, true)
	if !isNew {
		return s, nil
	}
	return s, t.solveAll(ctx, []*solved{s})
}

// solveAll shares the threads among the trials, and stores each as it ends.
func (t *trials) solveAll(ctx context.Context, batch []*solved) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	workers := min(t.options.Threads, len(batch))
	queue := make(chan *solved, len(batch))
	for _, s := range batch {
		queue <- s
	}
	close(queue)
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for s := range queue {
				if err := loop.Guard(func() error { return t.solve(ctx, s, t.options.Threads/workers) }); err != nil {
					s.Problem = loop.FirstLine(err)
				}
				if ctx.Err() != nil {
					return
				}
				if err := t.options.Store.keep(s); err != nil {
					cancel(err)
				}
			}
		})
	}
	group.Wait()
	return context.Cause(ctx)
}

var errPastReadings = errors.New("the trial has passed its last reading")

// solve runs the engine alone, since the readings need no history, fields or factors of safety.
func (t *trials) solve(ctx context.Context, s *solved, threads int) error {
	scenario, model, err := t.setup.At(s.Values)
	if err != nil {
		return err
	}
	meters := scenario.Instruments
	if !slices.EqualFunc(meters, t.setup.Scenario.Instruments, func(a, b instrument.Instrument) bool { return len(a.Times) == len(b.Times) }) {
		return errors.New("these values change which readings fall within the run")
	}
	model.Solver.Threads = threads
	if s.Base > 0 {
		// With the same steps, a small change of a key is not lost in a change of their error.
		model.Stages = slices.Clone(model.Stages)
		for i, ends := range t.all[s.Base-1].StepEnds {
			model.Stages[i].StepEnds = ends
		}
	} else {
		s.StepEnds = make([][]float64, len(model.Stages))
	}
	recorder, last := instrument.NewRecorder(model, meters), t.lastReading(meters, s.Whole)
	lastStage := lastSteadyStage(meters)
	outcomes, err := hm.Run(ctx, model, func(step *hm.Step) error {
		recorder.Observe(step)
		s.Reached = step.Time
		if s.Base == 0 && step.Fraction > 0 {
			s.StepEnds[step.Stage] = append(s.StepEnds[step.Stage], step.Fraction)
		}
		t.options.Advance(s.Number, min(1, step.Time/max(last, 1)))
		if step.Time > 0 && step.Time >= last || step.Fraction == 1 && step.Stage == lastStage {
			return errPastReadings
		}
		return nil
	})
	for i, meter := range meters {
		residuals := make([]number, len(meter.Times))
		for k, x := range recorder.Computed(i) {
			residuals[k] = number(x - meter.Values[k])
		}
		s.Residuals = append(s.Residuals, residuals)
	}
	switch {
	case errors.Is(err, errPastReadings):
		return nil
	case err != nil:
		return err
	}
	return whyStopped(model, outcomes)
}

// lastReading returns the time that a trial must reach.
func (t *trials) lastReading(meters []instrument.Instrument, whole bool) (last float64) {
	for i, meter := range meters {
		for k, at := range meter.Times {
			if whole || t.setup.Scenario.Instruments[i].Times[k] <= t.setup.HoldOut {
				last = max(last, at)
			}
		}
	}
	return last
}

// lastSteadyStage returns the last stage that is read in a run that takes no time, or else -1.
func lastSteadyStage(meters []instrument.Instrument) int {
	last := -1
	for _, meter := range meters {
		if meter.Steady {
			last = max(last, meter.Stage)
		}
	}
	return last
}

func whyStopped(model *hm.Model, outcomes []hm.Outcome) error {
	i := slices.IndexFunc(outcomes, func(o hm.Outcome) bool { return o.Status != hm.Completed })
	if i < 0 {
		return nil
	}
	what := "the solver reached no answer"
	if outcomes[i].Status == hm.Collapsed {
		what = "the section collapses"
	}
	return fmt.Errorf("%s in stage %q, on day %s: %s", what, model.Stages[i].Name, words.Number(outcomes[i].Time/words.Day), outcomes[i].Reason)
}

// residual is NaN for a reading that the trial did not reach.
func (s *solved) residual(meter, reading int) float64 {
	if meter >= len(s.Residuals) || reading >= len(s.Residuals[meter]) {
		return math.NaN()
	}
	return float64(s.Residuals[meter][reading])
}
