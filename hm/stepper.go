package hm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/collapse"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/relaxation"
	"github.com/talus-fem/talus/hm/internal/stepping"
)

// stepper takes a stage through its steps of time or load. Both are measured by
// the fraction of the stage that is done.
type stepper struct {
	section  *section
	solution *solution
	newton   *newton.Solver
	water    poreWater
	log      *stageLog
	rejected *int // counts the steps that were not kept

	stage         *Stage
	hidden        bool // its steps are not shown
	fields        elements.Fields
	schedule      *stepping.Schedule
	startTime     float64    // s
	deconfinement [2]float64 // at the stage's start and end
	plan          *waterPlan // the pore pressures of a drained stage

	controller stepping.Controller
	estimator  *stepping.Estimator // nil unless the steps adapt to the error in time
	trialWater []stepping.Water

	done     float64   // fraction
	lastStep float64   // fraction; 0 when the last step says nothing about the next
	rate     []float64 // of the nodal vector over the last step, per fraction
	guess    []float64 // the trial that a step began with

	carry carryOver // stays empty unless the steps are of second order

	softening *softening // nil unless a soil softens

	sliding     bool    // the soil slid in the last step
	safeUntil   float64 // the fraction up to which that is known not to end in a collapse
	ahead       stepsAhead
	followSlide func(ctx context.Context, until float64) (safeUntil float64, err error)
}

// newStepper prepares a stage, given the values and the deconfinement that it starts from.
func (d *driver) newStepper(stage *Stage, values conditions.Values, deconfinement float64) *stepper {
	m := d.section.model
	return &stepper{
		section: d.section, solution: d.solution, newton: d.newton, water: d.poreWater(), log: d.log, rejected: &d.log.outcome().Rejected, followSlide: d.followSlide,
		stage: stage, fields: elements.Fields{Solid: stage.Kind != Seepage && m.HasStress(), Flow: stage.inTime()},
		schedule: m.newSchedule(stage, values), startTime: d.solution.time,
		deconfinement: [2]float64{deconfinement, stage.deconfinementAfter(deconfinement)},
		rate:          make([]float64, d.section.dofs.Len()),
	}
}

// startControl chooses how the steps are sized.
func (s *stepper) startControl() {
	scale, tolerance := s.section.settings.StepScale, s.section.settings.StepTolerance
	s.chooseOrder()
	switch stage := s.stage; {
	case len(stage.StepEnds) > 0 && !s.hidden:
		s.controller = stepping.Repeating(stage.StepEnds)
	case stage.inTime() && stage.TimeStep > 0:
		s.controller = s.givenSteps()
	case stage.inTime():
		s.controller = stepping.InTime(tolerance, s.schedule.Jumps()).Scaled(scale)
		s.controller.Holds = s.carry.inUse
		var areas []float64
		for _, t := range s.section.domain.Triangles {
			for g := range elements.Points {
				areas = append(areas, s.section.triangles[t].PointArea(g))
			}
		}
		s.sampleWater(s.solution.Converged.Nodal)
		s.estimator = stepping.NewEstimator(s.trialWater, areas)
	case stage.Increments > 0:
		s.controller = stepping.Given(1 / float64(stage.Increments)).Scaled(scale)
	default:
		s.controller = stepping.InLoad().Scaled(scale)
	}
}

// givenSteps returns the controller of the stage's TimeStep.
func (s *stepper) givenSteps() stepping.Controller {
	return stepping.Given(min(s.stage.TimeStep/s.stage.Duration, 1)).Scaled(s.section.settings.StepScale)
}

// run steps to the end of the stage. It hands each step that is kept to accept,
// which has to commit it, with the equations that it solved, if any.
func (s *stepper) run(ctx context.Context, accept func(fraction float64, p *assembly.Problem) error) error {
	work := &s.section.assembler.Work
	s.startSoftening()
	for attempts := 0; s.done < 1; attempts++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if attempts > 2*MaxSteps {
			return &assembly.Failure{Reason: fmt.Sprintf("the stage needs more than %d steps", MaxSteps)}
		}
		if err := s.lookAhead(ctx); err != nil {
			return err
		}
		to := s.controller.Next(s.done, s.schedule.NextTurn(s.done))
		step, l, iterations := to-s.done, s.loadingAt(to), work.Iterations
		p, err := s.solveStep(ctx, to, l)
		if err == nil && s.softensTooFast(step) {
			s.controller.Step = s.softening.longestStep(step)
			*s.rejected++
			continue
		}
		surges := err == nil && s.flowsFreely(l) && s.section.detector().Surges(s.solution.Pair)
		if surges && step <= s.controller.Finest() {
			surges = false
			p, err = s.lookPastSurge(ctx, to, l)
		}
		switch {
		case surges: // cut as a collapse is, to find where it starts
			s.controller.CutBack(step, true)
			*s.rejected++
		case err != nil && ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			if !s.controller.CutBack(step, errors.As(err, new(*collapse.Collapse))) {
				return err
			}
			*s.rejected++
		case !s.controller.Accept(step, s.done-s.schedule.LastTurn(s.done), s.estimateError(p, step), work.Iterations-iterations):
			*s.rejected++
		default:
			s.advance(to, l)
			if err := accept(to, p); err != nil {
				return err
			}
		}
	}
	if s.hidden {
		s.warnOfInitialYield()
	}
	return nil
}

func (s *stepper) loadingAt(fraction float64) loading {
	l := s.solution.loading(s.section)
	l.values = l.values.With(s.valuesUpTo(fraction))
	l.time, l.withheld = s.startTime+fraction*s.stage.Duration, 1-fraction
	l.deconfinement = s.deconfinement[1] + (1-fraction)*(s.deconfinement[0]-s.deconfinement[1])
	return l
}

// solveStep seeks the converged state at a later fraction of the stage, from the last one.
func (s *stepper) solveStep(ctx context.Context, to float64, l loading) (p *assembly.Problem, err error) {
	s.solution.Restart()
	if s.plan != nil {
		p, err = s.followPlan(ctx, to, l)
	}
	if err != nil || s.fields == (elements.Fields{}) {
		return p, err // a drained stage of water alone has nothing more to solve
	}
	step := to - s.done
	setup := s.section.setup(s.solution.Pair, l.step(s.fields, s.flowDuration(step)), l)
	s.carry.supply(s.section)
	p = s.section.assembler.Begin(setup)
	extrapolated := s.lastStep > 0 && !s.schedule.Reverses(s.done-s.lastStep, s.done, to)
	if extrapolated {
		for _, index := range p.Indices() {
			p.Trial.Nodal[index] += step * s.rate[index]
		}
	}
	if !s.fields.Solid {
		return p, s.newton.SolveFlow(ctx, p, true)
	}
	moved := s.section.supports.Move(s.section.domain, p.Trial.Nodal, p.Start.Nodal, s.solution.values.Supports, l.values.Supports)
	if moved && !extrapolated {
		if err := s.newton.PredictElastically(p); err != nil {
			return nil, err
		}
	}
	solve := func() error { return s.findEquilibrium(ctx, p, extrapolated) }
	if solved := s.ahead.solved[[2]float64{s.done, to}]; solved != nil {
		err = solved.repeat(p, s.newton, solve)
	} else {
		err = solve()
	}
	if err != nil {
		return p, err
	}
	if err := s.soften(ctx, p, to); err != nil {
		return p, err
	}
	return p, s.section.detector().CheckStep(s.solution.Pair)
}

// flowDuration weights a step, and returns the seconds over which its flows are summed. Equal steps
// are equal to the last bit, so that they can share their factorisation.
func (s *stepper) flowDuration(step float64) float64 {
	const roundOff, keptBits = 1e-9, 40
	if !s.fields.Flow {
		return 0
	}
	duration, given := s.weighStep(step)*step*s.stage.Duration, s.stage.TimeStep*s.section.settings.StepScale
	if math.Abs(duration-given) < roundOff*duration {
		return given
	}
	fraction, exponent := math.Frexp(duration)
	return math.Ldexp(math.Round(math.Ldexp(fraction, keptBits)), exponent-keptBits)
}

// findEquilibrium tries Newton's method, and then viscous relaxation, which either converges or shows a collapse.
func (s *stepper) findEquilibrium(ctx context.Context, p *assembly.Problem, extrapolated bool) error {
	s.guess = append(s.guess[:0], p.Trial.Nodal...)
	err := s.newton.Solve(ctx, p, newton.Options{Extrapolated: extrapolated})
	if err == nil || ctx.Err() != nil {
		return err
	}
	copy(p.Trial.Nodal, s.guess)
	return s.relax(ctx, p, relaxation.New(s.newton, p, extrapolated))
}

// relax runs a viscous relaxation of a step, and describes the collapse if it shows one.
func (s *stepper) relax(ctx context.Context, p *assembly.Problem, r *relaxation.Relaxation) error {
	detector := s.section.detector()
	if s.softening != nil {
		r.Soften = func() bool { return s.softening.update(p.Trial) > settledSoftening }
	}
	err := r.Run(ctx, func() float64 { return detector.DisplacementLimit(p.Trial, p.Start) })
	if errors.As(err, new(*relaxation.Runaway)) {
		return detector.Describe(p.Trial.Nodal, r.Base.Nodal, err.Error())
	}
	return err
}

// sampleWater sets trialWater from a nodal vector.
func (s *stepper) sampleWater(x []float64) {
	s.trialWater = slices.Grow(s.trialWater[:0], elements.Points*len(s.section.domain.Triangles))
	pressures := s.section.dofs.Pressures(x)
	var p, saturation [elements.Points]float64
	for _, t := range s.section.domain.Triangles {
		s.section.seepage.Pores(t, pressures, s.solution.dry, &p, &saturation)
		for g := range elements.Points {
			s.trialWater = append(s.trialWater, stepping.Water{saturation[g] * p[g], saturation[g]})
		}
	}
}

// estimateError returns the error in time of the trial step, or 0 where there is no estimate.
func (s *stepper) estimateError(p *assembly.Problem, step float64) float64 {
	if s.estimator == nil {
		return 0
	}
	s.sampleWater(p.Trial.Nodal)
	if s.lastStep == 0 {
		return 0
	}
	return s.estimator.Estimate(s.trialWater, step, s.lastStep, p.Scales.Pressure) / s.carry.allowance
}

// advance moves the clock and the loading to a step that is kept, and remembers its rates.
func (s *stepper) advance(to float64, l loading) {
	u, step := s.solution, to-s.done
	s.sliding = s.flowsFreely(l) && s.section.detector().Slides(u.Pair)
	for i := range s.rate {
		s.rate[i] = (u.Trial.Nodal[i] - u.Converged.Nodal[i]) / step
	}
	if s.estimator != nil {
		s.estimator.Accept(s.trialWater, step)
	}
	s.lastStep = step
	if s.done == 0 && s.schedule.Jumps() {
		s.lastStep = 0
	}
	if s.softening != nil {
		s.followSoftening(step)
	}
	if s.fields.Flow {
		u.time = l.time
	}
	s.done, u.values, u.deconfinement = to, l.values, l.deconfinement
	if to == 1 && s.stage.StrictTimeStep {
		u.values = u.values.With(s.schedule.At(1)) // the next stage holds the last rate, not the last step's mean
	}
}
