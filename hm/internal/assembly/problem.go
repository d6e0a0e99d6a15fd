package assembly

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/seepage/boundary"
)

// Setup says what a step solves.
type Setup struct {
	Step         elements.Step
	Laws         []materials.Law // by element
	Start, Trial *state.State

	// External is a nodal vector of the applied forces, and of the water given by sources over the step.
	External []float64

	// LeastScales keeps the scales of the residual from falling below what the weight of soil and water gives.
	LeastScales Scales
}

// Problem is the nonlinear equations of one step, in the trial state. Its With
// methods return a variant and leave it as it is. All problems of one Assembler
// share its vectors, so only the one that was evaluated last can be read.
type Problem struct {
	Setup
	Scales    Scales
	Assembler *Assembler

	system    *system
	base      *state.State // what strain increments count from
	viscosity float64
}

// Begin starts a step. The domain's flow conditions must have been prescribed for it.
func (a *Assembler) Begin(setup Setup) *Problem {
	p := &Problem{Setup: setup, Assembler: a, system: a.system(setup.Step.Fields), base: setup.Start}
	clear(a.pivots)
	if p.UsesSeepage() {
		a.domain.Seepage.Begin(&p.Step, a.DOFs.Pressures(p.Start.Nodal), a.DOFs.Pressures(a.pivots))
	} else {
		p.beginElements()
	}
	if p.Step.Flow {
		p.beginFlowConditions()
	}
	p.Scales = p.scales()
	return p
}

func (p *Problem) beginElements() {
	a := p.Assembler
	a.each(a.domain.Elements, func(trial *scratch, e int) {
		m := &a.members[e]
		if p.Step.Solid {
			m.element.SetElasticStiffness(p.Laws[e], m.states(p.Start))
			state.CopyPoints(m.states(p.Trial), m.states(p.Start)) // a law's first guess
		}
		m.gather(&trial.Values, p.Start.Nodal)
		m.element.Begin(&p.Step, &trial.Values, &a.contributions[e])
	})
	for _, e := range a.domain.Elements {
		a.members[e].scatter(a.pivots, &a.contributions[e].Pivot, p.Step.Fields)
	}
}

func (p *Problem) beginFlowConditions() {
	a := p.Assembler
	capacity := a.DOFs.Pressures(a.pivots)
	if p.cavitates() {
		a.domain.Flow.OpenCavities(a.DOFs.Pressures(p.Start.Nodal), p.Start.Cavities)
	}
	for _, c := range a.domain.Flow {
		capacity[c.Node] += c.Conductance
		a.suctionScale[c.Node] = 0
		if p.Step.Duration > 0 {
			size := a.length[2*c.Node]
			a.suctionScale[c.Node] = size * size / a.domain.Fringe[c.Node]
		}
	}
	a.capacity = 0
	for _, c := range capacity {
		a.capacity += c
	}
}

func (p *Problem) cavitates() bool {
	return p.Step.Flow && p.Step.Duration > 0 && p.Start.Cavities != nil
}

// WithViscosity returns the problem with a viscous stress: that share of the elastic response to the strain since its base.
func (p *Problem) WithViscosity(viscosity float64) *Problem {
	q := *p
	q.viscosity = viscosity
	return &q
}

// WithBase returns the problem with its strain increments counted from another state than the step's start.
func (p *Problem) WithBase(base *state.State) *Problem {
	q := *p
	q.base = base
	return &q
}

// WithLaws returns the problem with other laws, of the same elasticity and variables.
func (p *Problem) WithLaws(laws []materials.Law) *Problem {
	q := *p
	q.Laws = laws
	return &q
}

// WithStretch returns the problem with its permeability curves stretched: see elements.Step.
func (p *Problem) WithStretch(stretch float64) *Problem {
	q := *p
	q.Step.Stretch = stretch
	return &q
}

// Viscous reports whether the problem has a viscosity.
func (p *Problem) Viscous() bool { return p.viscosity > 0 }

// Indices returns the place in a nodal vector of each unknown.
func (p *Problem) Indices() []int { return p.system.Indices }

// Solves reports whether a place in a nodal vector is an unknown.
func (p *Problem) Solves(index int) bool { return p.system.Equations[index] >= 0 }

// Residual returns that of the last evaluation, as a nodal vector. At a support it is the reaction.
func (p *Problem) Residual() []float64 { return p.Assembler.residual }

// ElementWater returns an element's share of the last residual at each of its pressures: the water that it is given there.
func (p *Problem) ElementWater(element int) []float64 {
	if p.UsesSeepage() {
		return p.Assembler.domain.Seepage.Water(element)
	}
	m := &p.Assembler.members[element]
	return p.Assembler.contributions[element].Residual[m.mechanical:m.length]
}

// MoveBase copies the trial's material states to the base, and takes the elastic stiffness from them.
func (p *Problem) MoveBase() {
	a := p.Assembler
	a.each(a.domain.Elements, func(_ *scratch, e int) {
		m := &a.members[e]
		state.CopyPoints(m.states(p.base), m.states(p.Trial))
		m.element.SetElasticStiffness(p.Laws[e], m.states(p.base))
	})
}

// Evaluate computes the residual of the trial state and its norms. The error is a *Failure.
func (p *Problem) Evaluate() error {
	if err := p.evaluateElements(); err != nil {
		return err
	}
	return p.Sum()
}

// Sum forms the residual and its norms from what the elements computed last. The residual of
// a subdomain is whole only at its own unknowns, and Sum of the whole problem completes it.
func (p *Problem) Sum() error {
	a := p.Assembler
	first := a.DOFs.Mechanical()
	clear(a.residual)
	if p.Step.Solid {
		floats.ScaleTo(a.residual[:first], -1, p.External[:first])
	}
	if p.Step.Flow {
		floats.ScaleTo(a.residual[first:], -1, p.External[first:])
	}
	p.sumElements()
	if p.Step.Flow {
		a.domain.Flow.Apply(p.Trial.Nodal[first:], a.residual[first:], a.pivots[first:], a.suctionScale)
	}
	if p.cavitates() {
		for i := range a.domain.Flow {
			if c := &a.domain.Flow[i]; c.Kind == boundary.Cavitation {
				p.Trial.Cavities[c.Node] = max(p.Start.Cavities[c.Node]+c.Inflow, 0)
			}
		}
	}
	if size := p.Measure().Size(); math.IsNaN(size) || math.IsInf(size, 0) {
		return p.Fail("the residual is NaN or infinite")
	}
	return nil
}

// sumElements adds what the elements computed last to the residual, and sums the water that they store.
func (p *Problem) sumElements() {
	a := p.Assembler
	if p.UsesSeepage() {
		a.stored, a.moved = a.domain.Seepage.AddResidual(a.DOFs.Pressures(a.residual))
		return
	}
	a.stored, a.moved = 0, 0
	for _, e := range p.system.elements {
		c := &a.contributions[e]
		a.members[e].scatter(a.residual, &c.Residual, p.Step.Fields)
		if p.Step.Flow {
			a.stored, a.moved = a.stored+c.Stored, a.moved+math.Abs(c.Stored)
		}
	}
}

// evaluateElements reports the last element whose law fails, whichever thread meets it.
func (p *Problem) evaluateElements() error {
	a := p.Assembler
	if p.UsesSeepage() {
		a.domain.Seepage.Evaluate(&p.Step, a.DOFs.Pressures(p.Trial.Nodal))
		return nil
	}
	var guard sync.Mutex
	var failure *Failure
	a.each(p.system.elements, func(trial *scratch, e int) {
		m := &a.members[e]
		m.gatherIncrement(&trial.Values, &trial.Increment, p.Trial.Nodal, p.base.Nodal)
		trial.Change = nil
		if p.Step.Flow && p.base != p.Start {
			trial.Change = &trial.spare
			m.gatherIncrement(&trial.Values, trial.Change, p.Trial.Nodal, p.Start.Nodal)
		}
		trial.Law, trial.Base, trial.Next, trial.Viscosity = p.Laws[e], m.states(p.base), m.states(p.Trial), p.viscosity
		if err := m.element.Residual(&p.Step, &trial.Trial, &a.contributions[e]); err != nil {
			guard.Lock()
			defer guard.Unlock()
			if failure == nil || e > failure.Element {
				failure = &Failure{Reason: "stress integration failed", At: a.nodes[a.DOFs.At(int(m.indices[0])).Node], Element: e, Cause: err}
			}
		}
	})
	if failure != nil {
		return failure
	}
	return nil
}
