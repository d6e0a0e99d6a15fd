package safety

import (
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/criteria/slip/fromstep"
	"github.com/talus-fem/talus/hm"
)

// snapshot is what the methods need of one converged step. It shares nothing with
// the step. Checkpoints store its fields by name, so they may be added to but not renamed.
type snapshot struct {
	Stage  int
	Active []bool
	State  slip.State // its Pushes are the boundaries' values, then the surcharges

	Partway bool    // some zone is only partly placed or excavated
	Placing bool    // none of those is partly excavated
	Dilated [2]bool // by slip.Face: see dilatedFaces

	Softening []float64 // by Gauss point, from 0 at peak to 1 at residual strength; nil if no soil softens

	// These are kept only for strength reduction. See hm.Loading.
	Dry         bool
	Time        float64
	NodalForces []float64 // nil unless a zone is partly excavated
}

// takeSnapshot copies a step. It keeps only what the methods of the settings need.
func takeSnapshot(model *hm.Model, settings *Settings, step *hm.Step) snapshot {
	s := snapshot{
		Stage: step.Stage, Active: slices.Clone(step.Active), State: fromstep.State(model, step),
		Dilated: dilatedFaces(model, step), Softening: softeningOf(model, step),
	}
	placed, excavated := partlyPlacedOrExcavated(model, step)
	s.Partway, s.Placing = placed || excavated, placed && !excavated
	if !slices.ContainsFunc(settings.Methods, Method.NeedsStresses) {
		s.State.Stress = nil
	}
	if settings.uses(StrengthReduction) {
		loading := step.Loading()
		s.Dry, s.Time = loading.Dry, loading.Time
		if excavated {
			s.NodalForces = loading.NodalForces
		}
	}
	return s
}

// lacksNodalForces tells whether strength reduction needs forces that were not kept,
// as in the first format of checkpoints.
func (s *snapshot) lacksNodalForces() bool { return s.Partway && !s.Placing && s.NodalForces == nil }

// loading returns what strength reduction holds constant.
func (s *snapshot) loading(model *hm.Model) hm.Loading {
	values, boundaries := s.State.Pushes, len(model.Boundaries)
	return hm.Loading{
		Active: s.Active, Installed: model.Installed(s.Stage), Dry: s.Dry, Time: s.Time, PorePressure: s.State.PorePressure,
		Values: values[:boundaries], Pressures: values[boundaries:], NodalForces: s.NodalForces,
	}
}

func partlyPlacedOrExcavated(model *hm.Model, step *hm.Step) (placed, excavated bool) {
	if !model.HasStress() {
		return false, false
	}
	removed := slices.ContainsFunc(model.Stages[1:step.Stage+1], func(s hm.Stage) bool { return len(s.Remove) > 0 })
	return len(model.Stages[step.Stage].Add) > 0 && step.Fraction < 1, removed && step.Deconfinement < 1
}
