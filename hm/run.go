package hm

import (
	"context"
	"errors"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/collapse"
	"github.com/talus-fem/talus/hm/internal/newton"
)

// Run takes a model through its stages and shows observe each converged step.
// It returns an Outcome for every stage; those after one that did not complete
// are NotRun. A collapse, a solver failure and a cancelled context are
// outcomes. The error is for a model that fails its Check or whose Face does not apply, or from observe,
// which may be nil.
func Run(ctx context.Context, m *Model, observe func(*Step) error) ([]Outcome, error) {
	return Resume(ctx, m, nil, observe)
}

// Resume is Run from the step after a checkpoint of the same model, or from the
// start if that is nil. The steps and outcomes are, bit for bit, those of a run
// that was never stopped.
func Resume(ctx context.Context, m *Model, from *Checkpoint, observe func(*Step) error) ([]Outcome, error) {
	outcomes := slices.Repeat([]Outcome{{Status: NotRun}}, len(m.Stages))
	var invalid []error
	for _, err := range m.Check() {
		invalid = append(invalid, err)
	}
	if len(invalid) > 0 {
		return outcomes, errors.Join(invalid...)
	}
	if stage := m.faceStage(); stage >= 0 {
		return resumeBehindFace(ctx, m, stage, from, observe)
	}
	d := newDriver(m, outcomes, observe)
	first := 0
	if from != nil {
		if err := d.restore(&from.saved); err != nil {
			return outcomes, err
		}
		first = from.saved.Stage
	}
	for i := first; i < len(m.Stages); i++ {
		var err error
		if from != nil && i == first {
			err = d.runSteps(ctx)
		} else {
			err = d.runStage(ctx, i)
		}
		err = d.conclude(ctx, err)
		if outcomes[i].Status != Completed {
			return outcomes, err
		}
	}
	return outcomes, nil
}

// driver takes one model through its stages.
type driver struct {
	model         *Model    // as given; the section's has the soils of the present stage
	section       *section  // the discretised model
	solution      *solution // what the stages change
	newton        *newton.Solver
	stepper       *stepper // of the present stage; nil in the initial one
	post          *postProcessor
	log           *stageLog
	activeByStage [][]bool // by stage, then by triangle
	observe       func(*Step) error
}

func newDriver(m *Model, outcomes []Outcome, observe func(*Step) error) *driver {
	section := newSection(m)
	d := &driver{
		model: m, section: section, solution: newSolution(section), newton: section.newNewton(),
		post: newPostProcessor(section), log: &stageLog{outcomes: outcomes}, activeByStage: m.activeByStage(), observe: observe,
	}
	d.post.step.driver = d
	return d
}

// runStage changes the section as a stage asks, and steps through its loading.
func (d *driver) runStage(ctx context.Context, index int) error {
	section, solution, stage := d.section, d.solution, &d.section.model.Stages[index]
	d.log.begin(index, solution.time)
	d.post.beginStage(index)
	section.assembler.Work = assembly.Work{}
	if err := ctx.Err(); err != nil {
		return err
	}
	if stage.Kind == Initial {
		return d.runInitialStage(ctx, stage)
	}
	if stage.ResetDisplacement {
		d.resetDisplacement()
	}
	if err := d.changeSoils(index); err != nil {
		return err
	}
	changed, err := changeDomain(section, solution, d.activeByStage, index)
	d.post.clearHistory(changed)
	noteSpreading(d.log, section)
	noteLinings(d.log, section)
	noteSkin(d.log, section)
	if err != nil {
		return err
	}
	d.stepper = d.newStepper(stage, solution.values, solution.deconfinement)
	fields := d.stepper.fields
	// The factorisations of systems that this stage does not solve give up their memory.
	section.assembler.Release(func(f elements.Fields) bool { return f != fields && (f.Solid || stage.inTime()) })
	if stage.Kind == Drained {
		if err := d.stepper.planPoreWater(ctx, section.model.waterOf(index)); err != nil {
			return err
		}
	}
	if fields.Solid {
		solution.recordOutOfBalance(section)
	}
	d.stepper.startControl()
	return d.runSteps(ctx)
}

// runInitialStage sets the pore pressures, estimates the initial stress, and brings that
// into equilibrium under the soils' own laws. Displacements count from there.
func (d *driver) runInitialStage(ctx context.Context, stage *Stage) error {
	section, solution := d.section, d.solution
	section.installed = section.model.Installed(0)
	section.activate(d.activeByStage[0], section.model.levelRanges(d.activeByStage, 0))
	noteLinings(d.log, section)
	noteSkin(d.log, section)
	solution.values = solution.values.With(section.model.newSchedule(stage, solution.values).At(1))
	water := stage.Water
	if water.Kind == SteadyWater && section.model.isSealedSample() {
		water = WaterState{Kind: PressureRatio}
		d.log.note("No boundary sets the pore pressure, so it starts from 0.")
	}
	last, err := d.poreWater().set(ctx, water, solution.loading(section))
	if err != nil {
		return err
	}
	if section.model.flows() {
		warnOfPermeabilityFloor(d.log, section)
	}
	if last != nil {
		d.log.outcome().Unknowns = len(last.Indices())
	}
	solution.Commit(false) // the pore pressures alone
	setAirReferencePressures(section, solution, section.domain.Triangles)
	warnOfUnusedFluids(d.log, section.model)
	if stage.Stress.Kind != NoStress {
		last, err = d.equilibrateInitialStress(ctx, stage.Stress)
		if err != nil {
			return err
		}
	}
	d.resetDisplacement()
	d.post.advance(solution, false)
	return d.report(1, last)
}

// runSteps solves the remaining steps of the present stage.
func (d *driver) runSteps(ctx context.Context) error {
	if d.stepper == nil {
		return nil
	}
	d.log.outcome().Unknowns = d.section.assembler.Unknowns(d.stepper.fields)
	d.stepper.noteHistories()
	return d.stepper.run(ctx, d.accept)
}

// accept commits the converged solution of a step's problem, and shows it to the observer.
func (d *driver) accept(fraction float64, p *assembly.Problem) error {
	fields := d.stepper.fields
	if fields.Flow {
		d.post.recordFlow(p, &d.stepper.carry)
	}
	if d.stepper.carry.inUse {
		d.stepper.carry.keep(d.section, p)
	}
	if fields.Flow && fields.Solid {
		warnOfDefaultRetention(d.log, d.section, d.solution, p.Scales.Pressure)
	}
	d.post.advance(d.solution, fields.Solid)
	d.solution.Commit(fields.Solid)
	if fields.Flow {
		warnOfPoreFluid(d.log, d.section, d.solution)
	}
	return d.report(fraction, p)
}

// report shows the converged state to the observer. p is nil if it took no equations.
func (d *driver) report(fraction float64, p *assembly.Problem) error {
	step := d.post.publish(d.solution, fraction, p)
	outcome := d.log.outcome()
	outcome.Steps++
	outcome.Time, outcome.Fraction, outcome.Water = step.Time, fraction, d.post.waterBalance()
	outcome.count(d.section.assembler.Work)
	warnOfBoundaries(d.log, d.section, d.solution)
	if d.observe == nil {
		return nil
	}
	if err := d.observe(step); err != nil {
		return observerError{err}
	}
	return nil
}

// observerError keeps an observer's error, which may come from another solution, apart from the run's own failures.
type observerError struct{ error }

// conclude turns the end of a stage into its outcome, and returns any error that no outcome describes.
func (d *driver) conclude(ctx context.Context, err error) error {
	o := d.log.outcome()
	o.count(d.section.assembler.Work)
	var observed observerError
	var collapsed *collapse.Collapse
	var failed *assembly.Failure
	switch {
	case err == nil:
		o.Status = Completed
	case errors.As(err, &observed):
		o.Status = Interrupted
		if !errors.Is(observed.error, ctx.Err()) {
			o.Reason = observed.Error()
			return observed.error
		}
	case errors.As(err, &collapsed):
		warnOfBoundaries(d.log, d.section, d.solution)
		o.Status, o.Reason, o.At, o.Mechanism = Collapsed, collapsed.Reason, collapsed.At, collapsed.Mechanism
	case errors.As(err, &failed):
		o.Status, o.Reason, o.At = NotConverged, explainFailure(d.section, failed), failed.At
	case errors.Is(err, ctx.Err()):
		o.Status = Interrupted
	default:
		o.Status, o.Reason = Interrupted, err.Error()
		return err
	}
	return nil
}

func (d *driver) resetDisplacement() {
	d.solution.resetDisplacement(d.section)
	d.post.resetStrain()
}
