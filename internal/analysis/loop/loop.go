// Package loop solves one scenario, and records each converged step with its
// factors of safety. The library, talus run, studies, talus limit and talus
// validate all use this loop, and differ only in their hooks. It writes no files.
package loop

import (
	"cmp"
	"context"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/results"
)

// Engine is the signature of hm.Resume.
type Engine func(context.Context, *hm.Model, *hm.Checkpoint, func(*hm.Step) error) ([]hm.Outcome, error)

// Loop is one run of a scenario. Only Scenario is required.
type Loop struct {
	Scenario *results.Scenario
	Threads  int                 // 0 for every core
	Frames   int                 // how many fields to keep, besides those at the ends of stages
	From     *results.Checkpoint // nil to start at the first stage
	Engine   Engine              // nil for hm.Resume

	// SkipCollapse leaves out the factors of a stage that collapses, which may be costly.
	SkipCollapse bool

	// BeforeStep sees a step before it is recorded and its factors are computed.
	BeforeStep func(*hm.Step)
	// AfterStep sees a step with the factors that were due at it. An error ends the run.
	AfterStep func(*hm.Step, []safety.Factor) error
	// Stopped is called if a stage does not complete, before the factors of a collapse are computed.
	Stopped func()

	tracker *safety.Tracker
}

// Tracker returns what follows the factors of safety while Run is at work. It
// is nil if the scenario asks for none.
func (l *Loop) Tracker() *safety.Tracker { return l.tracker }

// Run leaves the scenario with an outcome for each stage. A collapse, a failure
// to converge and a cancelled context are outcomes. The error is from a hook, an
// invalid model or a panic. A stage that it ends is recorded as interrupted with
// that reason, since it says nothing about the convergence of the solver.
func (l *Loop) Run(ctx context.Context) error {
	s := l.Scenario
	select {
	case <-ctx.Done():
		s.Outcomes = InterruptedOutcomes(s, "")
		return nil
	default:
	}
	err := Guard(func() error { return l.solve(ctx) })
	if err != nil && len(s.Outcomes) != len(s.Model.Stages) {
		s.Outcomes = InterruptedOutcomes(s, FirstLine(err))
	}
	return err
}

func (l *Loop) solve(ctx context.Context) (err error) {
	s := l.Scenario
	model := *s.Model // a copy, so that the results do not depend on the threads
	model.Solver.Threads = l.Threads
	if s.Safety != nil || len(s.LoadCases) > 0 {
		l.tracker = safety.New(&model, *cmp.Or(s.Safety, &safety.Settings{}), s.LoadCases...)
	}
	from, err := l.restore()
	if err != nil {
		return err
	}
	engine := l.Engine
	if engine == nil {
		engine = hm.Resume
	}
	s.Outcomes, err = engine(ctx, &model, from, func(step *hm.Step) error { return l.record(ctx, step) })
	if err != nil || s.Status() == hm.Completed {
		return err
	}
	if l.Stopped != nil {
		l.Stopped()
	}
	if l.tracker != nil && !l.SkipCollapse && s.Status() == hm.Collapsed {
		stage := s.Recorded().StoppedIn()
		s.RecordCollapse(stage, l.tracker.Collapsed(ctx, stage))
	}
	return nil
}

// restore returns the engine's checkpoint, and puts the tracker back as it was there.
func (l *Loop) restore() (*hm.Checkpoint, error) {
	switch {
	case l.From == nil:
		return nil, nil
	case l.tracker == nil:
		return l.From.Engine, nil
	}
	return l.From.Engine, l.tracker.UnmarshalBinary(l.From.Tracker)
}

func (l *Loop) record(ctx context.Context, step *hm.Step) error {
	s := l.Scenario
	if l.BeforeStep != nil {
		l.BeforeStep(step)
	}
	s.Record(step, l.Frames)
	if l.tracker != nil {
		s.RecordFactors(l.tracker.Observe(ctx, step))
		s.RecordLoadCases(l.tracker.LoadCases(ctx, step))
	}
	if l.AfterStep == nil {
		return nil
	}
	return l.AfterStep(step, s.History[len(s.History)-1].Factors)
}

// InterruptedOutcomes stands in for the solver's own outcomes, from the steps that
// were recorded. The first unfinished stage is the interrupted one, or else the last.
func InterruptedOutcomes(s *results.Scenario, reason string) []hm.Outcome {
	outcomes := make([]hm.Outcome, len(s.Model.Stages))
	var first results.Row // of the stage
	for _, row := range s.History {
		if row.Stage != first.Stage {
			first = row
		}
		outcome := &outcomes[row.Stage]
		outcome.Time, outcome.Fraction = row.Time, row.Fraction
		outcome.Steps = row.Step - first.Step + 1
		outcome.Iterations = row.EarlierIterations - first.EarlierIterations + row.Iterations
		outcome.Water.Error = row.BalanceError
	}
	stopped, time := false, 0.0
	for i := range outcomes {
		outcome := &outcomes[i]
		time = max(time, outcome.Time)
		outcome.Time = time
		switch {
		case stopped:
			outcome.Status = hm.NotRun
		case outcome.Fraction == 1 && i < len(outcomes)-1:
			outcome.Status = hm.Completed
		default:
			outcome.Status, outcome.Reason, stopped = hm.Interrupted, reason, true
		}
	}
	return outcomes
}
