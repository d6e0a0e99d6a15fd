// Package fromstep gives package slip the section and the state of a
// finite-element run, so that any step can be judged by limit equilibrium.
//
// The slices carry their weight, the pore pressures, the reservoirs and the
// surcharges. A zone that is being placed or excavated counts as wholly there or wholly gone.
package fromstep

import (
	"errors"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
)

// Slope returns one face of a model at a step of its run, ready for Search and
// OnCircle. Suction adds no strength. The result stays valid after the step is
// reused. A model with a Source is refused, since the slices would not carry it,
// and so is one with a soil that has no Envelope and whose SlidingStrength is an error.
//
// To follow many steps of one geometry and the same soils, keep the result and call its Set with each State.
func Slope(model *hm.Model, step *hm.Step, face slip.Face) (*slip.Slope, error) {
	if model.Source != nil {
		return nil, errors.New("limit equilibrium cannot carry the model's Source; use Section and State to leave it out")
	}
	model = model.AtStage(step.Stage)
	for z := range model.Soils {
		if _, err := model.Soils[z].SlidingStrength(); err != nil && model.Soils[z].Envelope == nil {
			return nil, err
		}
	}
	slope := slip.NewSlope(Section(model, step.Active), face)
	slope.Set(State(model, step))
	return slope, nil
}

// Section returns the geometry, soils and surface loads of a model's active
// triangles, as in hm.Step.Active. It leaves out the model's Source. Each soil has its
// SlidingStrength, Envelope and UndrainedStrength, and is impenetrable if it has none or is marked so.
// Where zones change their soils, give it the model of hm.Model.AtStage.
func Section(model *hm.Model, active []bool) slip.Section {
	s := slip.Section{Mesh: model.Mesh, Active: slices.Clone(active), WaterUnitWeight: model.Water.UnitWeight}
	for _, soil := range model.Soils {
		converted := slip.Soil{REnvelope: soil.REnvelope, Ru: soil.Ru}
		if !soil.Impenetrable {
			converted.Envelope, converted.UndrainedStrength = soil.Envelope, soil.UndrainedStrength
		}
		if strength, err := soil.SlidingStrength(); err == nil {
			converted.Strength = strength
		}
		if !model.Weightless {
			converted.DryUnitWeight, converted.SaturatedUnitWeight = soil.DryUnitWeight, soil.SaturatedUnitWeight
		}
		s.Soils = append(s.Soils, converted)
	}
	// Every boundary has an entry, so that the loads line up with the values of a step.
	for i, boundary := range model.Boundaries {
		load := slip.SurfaceLoad{Pool: true}
		if boundary.Kind == hm.Pool {
			load.Edges = boundary.Edges
			if active != nil {
				load.Edges = model.PoolEdges(i, active)
			}
		}
		s.Pushes = append(s.Pushes, load)
	}
	for _, surcharge := range model.Loads {
		s.Pushes = append(s.Pushes, slip.SurfaceLoad{Edges: surcharge.Edges})
	}
	s.OpenLeft, s.OpenRight = openEnds(model)
	return s
}

// State returns a copy of a step's pore pressures, saturations and loads, and
// of its stresses if the model computes any.
func State(model *hm.Model, step *hm.Step) slip.State {
	state := slip.State{
		PorePressure: slices.Clone(step.PorePressure),
		Pushes:       slices.Concat(step.Values, step.Pressures),
		Saturation:   make([]float64, len(step.Points)),
	}
	for i := range step.Points {
		state.Saturation[i] = step.Points[i].Saturation
	}
	if model.HasStress() {
		state.Stress = make([]materials.Stress, len(step.Points))
		for i := range step.Points {
			state.Stress[i] = step.Points[i].Stress
		}
	}
	return state
}

// endTolerance is how near an end of the section a support counts as on it, as a fraction of the width.
const endTolerance = 1e-6

// openEnds tells which vertical ends of the section no support fixes horizontally.
func openEnds(model *hm.Model) (left, right bool) {
	lower, upper := model.Mesh.Bounds()
	tolerance := endTolerance * (upper.X - lower.X)
	supports := model.Supports
	if len(supports) == 0 {
		supports = hm.DefaultSupports(model.Mesh)
	}
	left, right = true, true
	for _, support := range supports {
		if !support.FixX {
			continue
		}
		for _, edge := range support.Edges {
			x := model.Mesh.Nodes[edge[2]].X
			left = left && x > lower.X+tolerance
			right = right && x < upper.X-tolerance
		}
	}
	return left, right
}
