package safety

import (
	"context"
	"errors"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

// Tracker follows the factors through one run.
type Tracker struct {
	whole       *hm.Model
	given       *hm.Model // with the soils of last's stage
	model       *hm.Model // with the strengths that the settings use
	settings    Settings
	equilibrium limitEquilibrium
	locator     *meshes.Locator // made when it is first needed

	last   snapshot
	before snapshot // the end of the stage before last's, for the drawdown methods

	cases      []LoadCase
	stageStart snapshot // of the stage in progress, if one of its load cases follows a drawdown
	used       usedStrengths
}

// New returns a Tracker for a model, settings and load cases that pass Check.
func New(model *hm.Model, settings Settings, cases ...LoadCase) *Tracker {
	settings.Face = SidesOf(model).Resolve(settings.Face)
	t := &Tracker{whole: model, given: model, model: withStrengths(model, &settings), settings: settings, cases: cases, used: strengthsUsed(&settings, cases)}
	t.equilibrium = limitEquilibrium{model: t.model, settings: &t.settings}
	return t
}

// takeSoils changes to the soils of a stage, if they are not the first ones.
func (t *Tracker) takeSoils(stage int) {
	if at := t.whole.AtStage(stage); at != t.given {
		t.given, t.model = at, withStrengths(at, &t.settings)
		t.equilibrium = limitEquilibrium{model: t.model, settings: &t.settings, starts: t.equilibrium.starts}
	}
}

// Observe returns the factors that are due at a step, in the order of
// Settings.Methods. It has to see every step, in order.
func (t *Tracker) Observe(ctx context.Context, step *hm.Step) []Factor {
	if len(t.settings.Methods) == 0 {
		return nil
	}
	if step.Stage != t.last.Stage && t.settings.FollowsDrawdown() {
		t.before = t.last
	}
	if step.Stage != t.last.Stage {
		t.takeSoils(step.Stage)
		if len(t.whole.Stages[step.Stage].Soils) > 0 {
			t.equilibrium.starts = nil // the critical surface may now lie anywhere
		}
	}
	t.last = takeSnapshot(t.model, &t.settings, step)
	factors := t.factors(ctx, step.Fraction == 1)
	if step.Fraction == 1 {
		t.addAnyDepth(factors, false)
	}
	return factors
}

// Collapsed returns the factors of every method that is due at the end of a
// stage, for a stage that collapsed. They are those of its last converged step,
// or, for the initial stage, of its pore pressures alone. Call it after the run.
func (t *Tracker) Collapsed(ctx context.Context, stage int) []Factor {
	if len(t.settings.Methods) == 0 {
		return nil
	}
	if t.last.Active == nil {
		return t.withoutStresses(ctx)
	}
	factors := t.factors(ctx, true)
	if stage != t.last.Stage {
		factors = slices.DeleteFunc(factors, func(f Factor) bool { return f.Method.followsDrawdown() })
		for i := range factors {
			factors[i].Warnings = append(factors[i].Warnings, warnBeforeStage)
		}
	}
	t.addAnyDepth(factors, true)
	return factors
}

// withoutStresses returns the factors of an initial stage that cannot carry its
// weight. That stage gave no step, so its pore pressures are solved for again.
func (t *Tracker) withoutStresses(ctx context.Context) (factors []Factor) {
	flowOnly := *t.given
	flowOnly.Stages = []hm.Stage{t.model.Stages[0]}
	flowOnly.Stages[0].Stress = hm.StressState{Kind: hm.NoStress}
	// The later stages are not run, but they tell which zones are not yet built.
	for _, stage := range t.model.Stages[1:] {
		flowOnly.Stages = append(flowOnly.Stages, hm.Stage{Name: stage.Name, Kind: hm.Drained, Add: stage.Add, Remove: stage.Remove, UpTo: stage.UpTo})
	}
	tracker := New(&flowOnly, t.settings)
	tracker.used = t.used
	_, err := hm.Run(ctx, &flowOnly, func(step *hm.Step) error {
		tracker.last = takeSnapshot(&flowOnly, &t.settings, step)
		return errors.New("only the initial stage is needed")
	})
	if tracker.last.Active != nil {
		return tracker.Collapsed(ctx, 0)
	}
	problem := "the initial pore pressures were not found"
	if err != nil {
		problem += ": " + err.Error()
	}
	for _, method := range t.settings.Methods {
		if !method.followsDrawdown() {
			factors = append(factors, Factor{Method: method, Problem: problem})
		}
	}
	return factors
}

// factors returns the factors that are due at the last step.
func (t *Tracker) factors(ctx context.Context, stageEnds bool) (factors []Factor) {
	found := t.equilibrium.factors(&t.before, &t.last, stageEnds)
	if stageEnds && t.settings.uses(StrengthReduction) {
		found[StrengthReduction] = reduceStrength(ctx, t.model, &t.settings, &t.last)
	}
	inputs := slices.Concat(soilWarnings(t.given, &t.settings, t.used, t.last.Active), reservoirWarnings(t.model, &t.last),
		assumptionWarnings(t.model, &t.settings, &t.last), undrainedWarnings(t.model, &t.settings, t.last.Active))
	for _, method := range t.settings.Methods {
		f, due := found[method]
		if !due {
			continue
		}
		f.Method = method
		if f.Problem == "" {
			f.Sliding = t.last.Dilated[f.Face.slipFaces()[0]]
			f.Warnings = append(f.Warnings, stateWarnings(t.model, &t.last, &f)...)
		}
		t.addSoftening(&f)
		f.Warnings = append(f.Warnings, inputs...)
		factors = append(factors, f)
	}
	if stageEnds {
		warnOfDisagreement(factors, &t.settings, t.model.Stages[t.last.Stage].Name)
	}
	return factors
}
