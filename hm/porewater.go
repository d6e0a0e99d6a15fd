package hm

import (
	"context"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/hm/internal/steady"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
)

// poreWater sets the trial pore pressures that an initial or a drained stage prescribes.
type poreWater struct {
	section  *section
	solution *solution
	newton   *newton.Solver
	post     *postProcessor // takes the flows
}

func (d *driver) poreWater() poreWater { return poreWater{d.section, d.solution, d.newton, d.post} }

// set returns the equations of steady flow, if that is what it solved.
func (w poreWater) set(ctx context.Context, water WaterState, l loading) (*assembly.Problem, error) {
	w.solution.dry = water.Kind == DryWater
	l.dry = w.solution.dry
	clear(w.solution.Converged.Cavities)
	clear(w.solution.Trial.Cavities)
	m, p := w.section.model, w.section.dofs.Pressures(w.solution.Trial.Nodal)
	switch water.Kind {
	case SteadyWater:
		return w.record(w.steadySolver(l).Solve(ctx))
	case DryWater:
		clear(p)
	case PiezometricLine:
		line := make(seepage.History, len(water.Line)) // elevation against x
		for i, point := range water.Line {
			line[i] = seepage.Sample{Time: point.X, Value: point.Y}
		}
		for corner, at := range m.Mesh.Nodes[:len(p)] {
			p[corner] = m.Water.UnitWeight * (line.At(at.X) - at.Y)
		}
	case PressureRatio:
		clear(p) // the soil is weighed as saturated
		for corner, weight := range w.soilAboveCorners() {
			p[corner] = water.Ru * weight
		}
	case KeptWater:
	}
	w.post.stopFlow()
	return nil, nil
}

func (w poreWater) record(p *assembly.Problem, err error) (*assembly.Problem, error) {
	if err == nil {
		w.post.recordFlow(p, &carryOver{})
	}
	return p, err
}

func (w poreWater) steadySolver(l loading) *steady.Solver {
	const firstAdvance = 1e-3 // of the height, that water under a unit gradient moves in the first step of pseudo-time
	s, fastest := w.section, 0.0
	for _, soil := range s.model.Soils {
		fastest = max(fastest, soil.Permeability.Horizontal, soil.Permeability.Vertical)
	}
	return &steady.Solver{
		Newton: w.newton, States: w.solution.Pair, FirstDuration: firstAdvance * s.height / fastest,
		Begin: func(start *state.State, duration, porosity float64) *assembly.Problem {
			step := l.step(elements.Fields{Flow: true}, duration)
			step.Porosity = porosity
			return s.assembler.Begin(s.setup(state.Pair{Converged: start, Trial: w.solution.Trial}, step, l))
		},
	}
}

// soilAboveCorners returns the vertical stress from the soil alone at each corner.
func (w poreWater) soilAboveCorners() []float64 {
	const inward = 1e-6 // of the way to the centre, so that a vertical end has soil above it
	mesh := w.section.model.Mesh
	column := newOverburden(w.section, w.solution, false)
	weights := make([]float64, mesh.Corners)
	for _, t := range w.section.domain.Triangles {
		n := &mesh.Triangles[t].Nodes
		centre := (mesh.Nodes[n[0]].X + mesh.Nodes[n[1]].X + mesh.Nodes[n[2]].X) / 3
		for _, corner := range n[:3] {
			if at := mesh.Nodes[corner]; weights[corner] == 0 {
				weights[corner] = column.at(meshes.Point{X: at.X + inward*(centre-at.X), Y: at.Y})
			}
		}
	}
	return weights
}

// waterPlan gives the pore pressures of a drained stage, by corner. It is stored in checkpoints.
type waterPlan struct {
	Target  []float64 // what the stage prescribes
	Excess  []float64 // what there was besides at its start
	Follows bool      // the target is steady flow, under boundaries that move
}

func (w *waterPlan) clone() *waterPlan {
	if w == nil {
		return nil
	}
	return &waterPlan{slices.Clone(w.Target), slices.Clone(w.Excess), w.Follows}
}

// planPoreWater decides the pore pressures through a drained stage. They go evenly
// from what they are to what the stage prescribes; steady flow follows its boundaries on the way.
func (s *stepper) planPoreWater(ctx context.Context, water WaterState) error {
	u, dofs, l := s.solution, s.section.dofs, s.loadingAt(1)
	follows := water.Kind == SteadyWater && !slices.Equal(u.values.Boundaries, l.values.Boundaries)
	if follows {
		l = s.loadingAt(0)
	}
	u.Restart()
	if _, err := s.water.set(ctx, water, l); err != nil {
		return err
	}
	s.plan = &waterPlan{Target: slices.Clone(dofs.Pressures(u.Trial.Nodal)), Excess: slices.Clone(dofs.Pressures(u.Converged.Nodal)), Follows: follows}
	for i, p := range s.plan.Target {
		s.plan.Excess[i] -= p
	}
	return nil
}

// followPlan sets the trial pressures at a fraction of a drained stage, and returns the equations of any flow that it solved.
func (s *stepper) followPlan(ctx context.Context, fraction float64, l loading) (flow *assembly.Problem, err error) {
	p := s.section.dofs.Pressures(s.solution.Trial.Nodal)
	copy(p, s.plan.Target)
	if s.plan.Follows {
		flow, err = s.water.record(s.water.steadySolver(l).Follow(ctx))
		if err != nil {
			return nil, err
		}
		copy(s.plan.Target, p)
	}
	for i := range p {
		p[i] += (1 - fraction) * s.plan.Excess[i]
	}
	return flow, nil
}
