package limit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Reading is the state of the margin.
type Reading struct {
	Factor       float64 // the lowest among the methods; +Inf for none
	Displacement float64 // m
	Area         float64 // m² of the εd zone
}

var errEnough = errors.New("the trial has shown what was asked")

// Try runs one trial. It returns nil if ctx ended first.
func (s *Study) Try(ctx context.Context, order Order, threads int) *Trial {
	if s.draws != nil {
		return s.tryDraws(ctx, order, threads)
	}
	scenario := &results.Scenario{Model: s.Fall.stretched(s.Scenario.Model, order.Duration), Safety: &s.Safety, Inputs: s.Scenario.Inputs, Start: s.Scenario.Start}
	j := s.newJudge(order)
	run := loop.Loop{Scenario: scenario, Threads: threads, SkipCollapse: true, AfterStep: j.observe}
	err := run.Run(ctx)
	if ctx.Err() != nil {
		return nil
	}
	if !errors.Is(err, errEnough) {
		j.conclude(scenario.Outcomes, err)
	}
	if err == nil || errors.Is(err, errEnough) {
		j.weigh(scenario.Finding(), scenario.History)
	}
	return j.Trial
}

// Unjudged returns a trial that showed nothing.
func Unjudged(order Order, problem string) *Trial {
	return &Trial{Order: order, Lost: never, Problem: problem, Worst: Reading{Factor: math.Inf(1)}}
}

// A judge follows the margin through the steps of one trial.
type judge struct {
	*Trial
	study *Study
	last  Reading
	place float64 // of last
	rated bool    // a factor was found since the pool began to fall
}

func (s *Study) newJudge(order Order) *judge {
	return &judge{Trial: Unjudged(order, ""), study: s, last: Reading{Factor: math.Inf(1)}}
}

func (j *judge) observe(step *hm.Step, factors []safety.Factor) error {
	stage, place := j.study.Fall.Stage, step.Fraction
	switch {
	case step.Stage < stage-1, step.Stage < stage && step.Fraction < 1:
		return nil
	case step.Stage < stage:
		place = 0
	case step.Stage > stage:
		place = 1
	}
	now, sliding := j.read(step, factors)
	j.Worsening = j.worsens(now)
	j.Worst = Reading{min(j.Worst.Factor, now.Factor), max(j.Worst.Displacement, now.Displacement), max(j.Worst.Area, now.Area)}
	share, failure := j.crossing(now)
	if sliding {
		share, failure = 0, "the slope is already sliding, so that its factor of safety is unconservative"
	}
	if failure != "" {
		j.lose(step.Stage, j.place+share*(place-j.place), failure)
		return errEnough
	}
	j.last, j.place = now, place
	if j.Problem == "" {
		j.Kept = place
	}
	if place >= j.Until {
		return errEnough
	}
	return nil
}

// read also notes the warnings, and a factor that is due but missing.
func (j *judge) read(step *hm.Step, factors []safety.Factor) (now Reading, sliding bool) {
	now.Factor = math.Inf(1)
	begun := step.Stage >= j.study.Fall.Stage
	if begun || !j.study.Stage().ResetDisplacement {
		now.Displacement = step.MaxDisplacement
		for _, i := range j.study.areas {
			now.Area += step.Areas[i].Failing[criteria.ByDeviatoricStrain]
		}
	}
	for _, f := range factors {
		if !begun && f.Undriven {
			continue // level ground, before anything is built
		}
		if f.Problem != "" {
			j.noteProblem(fmt.Sprintf("%s found no factor: %s", f.Method, f.Problem))
			continue
		}
		now.Factor, j.rated = min(now.Factor, f.Value), j.rated || begun
		if f.Sliding {
			sliding = true
			continue // the failure says it, and the factor counts for nothing
		}
		for _, warning := range f.Warnings {
			if !slices.Contains(j.Warnings, warning) {
				j.Warnings = append(j.Warnings, warning)
			}
		}
	}
	return now, sliding
}

func (j *judge) worsens(now Reading) bool {
	const noticeable = 1e-3
	o := j.study.Options
	return now.Factor < j.Worst.Factor*(1-noticeable) ||
		o.Displacement != nil && now.Displacement > j.Worst.Displacement*(1+noticeable) ||
		o.Area != nil && now.Area > j.Worst.Area*(1+noticeable)
}

// crossing returns the limit that the step passed first, if any, and at what share of the step.
func (j *judge) crossing(now Reading) (share float64, failure string) {
	share = math.Inf(1)
	passed := func(before, after, limit float64, text string) {
		at := (limit - before) / (after - before)
		if math.IsInf(before, 1) {
			at = 0
		}
		if at < share {
			share, failure = at, text
		}
	}
	o, required := j.study.Options, j.study.Safety.Required
	if now.Factor < required {
		passed(j.last.Factor, now.Factor, required, fmt.Sprintf("the factor of safety is below %g", required))
	}
	if o.Displacement != nil && now.Displacement > *o.Displacement {
		passed(j.last.Displacement, now.Displacement, *o.Displacement, fmt.Sprintf("the displacement is over %s mm", number(1000**o.Displacement)))
	}
	if o.Area != nil && now.Area > *o.Area {
		passed(j.last.Area, now.Area, *o.Area, fmt.Sprintf("the εd zone is over %s m²", number(*o.Area)))
	}
	return share, failure
}

func (j *judge) lose(stage int, place float64, failure string) {
	j.Lost, j.Failure, j.AtStart = place, failure, stage < j.study.Fall.Stage
	if stage != j.study.Fall.Stage {
		j.Failure += fmt.Sprintf(" in stage %q", j.study.Scenario.Model.Stages[stage].Name)
	}
	if j.Problem == "" {
		j.Kept = place
	}
}

func (j *judge) noteProblem(problem string) {
	if j.Problem == "" {
		j.Problem = problem
	}
}

// weigh applies the verdict that talus run would give. A slide fails a trial whatever the margin
// is, from the last step before it, and a trial that is safe throughout takes the run's warnings.
func (j *judge) weigh(finding verdict.Finding, rows []results.Row) {
	slide := finding.Failure
	if slide == nil {
		if j.Kept == wholeRun {
			j.Warnings = finding.Warnings
			if finding.Verdict == verdict.Marginal {
				j.Warnings = append([]string{"At this rate the margin is kept, but the verdict is marginal. " + finding.Headline}, j.Warnings...)
			}
		}
		return
	}
	place := j.place
	if !slide.Collapse {
		place = 0
		for _, row := range rows {
			if row.Stage == j.study.Fall.Stage && (row.Stage < slide.Stage || row.Time < slide.Time) {
				place = row.Fraction
			}
		}
	}
	failure := "the ground slides"
	switch {
	case finding.Verdict == verdict.ShallowFailure && slices.Contains(finding.Shallow, *slide):
		failure = fmt.Sprintf("there is a shallow failure %s m deep (hold_skin under [solver] looks past it)", words.Significant(slide.Depth, 2))
	case slide.Collapse:
		return
	}
	if place <= j.Lost {
		j.lose(slide.Stage, place, failure)
		j.Kept = min(j.Kept, place)
	}
}

// conclude takes the end of a run that the judge did not stop.
func (j *judge) conclude(outcomes []hm.Outcome, err error) {
	i := slices.IndexFunc(outcomes, func(o hm.Outcome) bool { return o.Status != hm.Completed })
	switch {
	case err != nil:
		j.noteProblem(loop.FirstLine(err))
	case i >= 0 && outcomes[i].Status == hm.Collapsed:
		j.lose(i, j.place, "the section collapses")
	case i >= 0:
		j.noteProblem(fmt.Sprintf("the solver reached no answer in stage %q: %s", j.study.Scenario.Model.Stages[i].Name, outcomes[i].Reason))
	case j.study.Safety.Required > 0 && !j.rated:
		j.noteProblem("no factor of safety was due after the pool began to fall")
	case j.Problem == "":
		j.Kept = wholeRun
	}
}
