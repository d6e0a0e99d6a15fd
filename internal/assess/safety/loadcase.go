package safety

import (
	"context"
	"slices"

	"github.com/talus-fem/talus/hm"
)

// LoadCase judges the state at the end of one stage under its own settings.
type LoadCase struct {
	Name  string
	Stage int // index into Model.Stages
	Settings
}

// CaseFactors is what one load case found. Checkpoints store its fields by name.
type CaseFactors struct {
	Name    string
	Factors []Factor // in the order of its methods
}

// LoadCases returns the factors of the load cases whose stage ends with a step. It has to see every step, in order.
func (t *Tracker) LoadCases(ctx context.Context, step *hm.Step) (found []CaseFactors) {
	if step.Fraction != 1 {
		return nil
	}
	for _, c := range t.cases {
		if c.Stage != step.Stage {
			continue
		}
		own := New(t.whole, c.Settings)
		own.takeSoils(step.Stage)
		own.used, own.before = t.used, t.stageStart
		own.last = takeSnapshot(own.given, &c.Settings, step)
		factors := own.factors(ctx, true)
		own.addAnyDepth(factors, false)
		for _, method := range c.Methods {
			if !slices.ContainsFunc(factors, func(f Factor) bool { return f.Method == method }) {
				factors = append(factors, Factor{Method: method, Problem: "no pool fell in the stage"})
			}
		}
		found = append(found, CaseFactors{c.Name, factors})
	}
	t.stageStart = snapshot{}
	if slices.ContainsFunc(t.cases, func(c LoadCase) bool { return c.Stage == step.Stage+1 && c.FollowsDrawdown() }) {
		t.stageStart = takeSnapshot(t.whole.AtStage(step.Stage), &Settings{}, step)
	}
	return found
}

// ForStage returns those of some methods that have a factor at the end of a stage.
// A drawdown procedure has one only if the stage lowers a pool.
func ForStage(methods []Method, model *hm.Model, stage int) []Method {
	return slices.DeleteFunc(slices.Clone(methods), func(m Method) bool {
		return m.followsDrawdown() && !slices.Contains(drawdownStages(model), stage)
	})
}
