package hm

import (
	"slices"

	"github.com/talus-fem/talus/hm/internal/assembly"
)

// greatestStepRatio is the most that a step of second order may be longer than the one before it.
const greatestStepRatio = 3.5

// secondOrderAllowance multiplies the step tolerance, which bounds an estimate of backward Euler's error. It makes
// the steps of BDF2 twice as long, and TestLongStepsOfSecondOrderMatchASeasonalWave checks what error that leaves.
const secondOrderAllowance = 4

// carryOver turns backward Euler into the two-step backward differentiation formula, BDF2. With ω the ratio of
// a step to the last, the water stored over it is β = ω²/(1 + 2ω) times that stored over the last step, and what
// flows in during γ = (1 + ω)/(1 + 2ω) of it. So a step is a shorter one of backward Euler, with a source. Storage
// is still a difference of contents, and water is conserved.
type carryOver struct {
	inUse   bool
	stored  [][3]float64         // over the last step, by triangle and corner; empty before the first
	balance assembly.MassBalance // of the last step
	weight  float64              // β of the step being tried; 0 for backward Euler
}

// usesSecondOrder reports whether the stage is one of flow alone through a thinned record, whose long steps need it.
func (s *stepper) usesSecondOrder() bool {
	m := s.section.model
	thinned := slices.ContainsFunc(s.stage.Changes, func(c Change) bool {
		return len(c.History) > 0 && len(m.followed(s.stage, c)) < len(c.History)
	})
	return thinned && s.stage.Kind == Seepage && m.Source == nil && s.solution.Converged.Cavities == nil
}

// begin chooses the weights for a step, and returns γ.
func (c *carryOver) begin(step, lastStep float64) float64 {
	c.weight = 0
	if len(c.stored) == 0 || step > greatestStepRatio*lastStep {
		return 1
	}
	ratio := step / lastStep
	c.weight = ratio * ratio / (1 + 2*ratio)
	return (1 + ratio) / (1 + 2*ratio)
}

// supply gives each corner its share of the last step's storage.
func (c *carryOver) supply(s *section) {
	if c.weight == 0 {
		return
	}
	given := s.dofs.Pressures(s.external)
	for _, t := range s.domain.Triangles {
		for i, water := range c.stored[t] {
			given[s.triangles[t].Nodes[i]] += c.weight * water
		}
	}
}

// carried returns the water that supply gave to a corner of a triangle.
func (c *carryOver) carried(t, corner int) float64 {
	if c.weight == 0 {
		return 0
	}
	return c.weight * c.stored[t][corner]
}

// stepBalance returns the mass balance of a step. What was carried over is no source: it crossed the boundaries as in the last step.
func (c *carryOver) stepBalance(s *section, p *assembly.Problem) assembly.MassBalance {
	b := p.MassBalance()
	if c.weight == 0 {
		return b
	}
	for _, given := range s.dofs.Pressures(p.External) {
		b.In -= max(given, 0)
		b.Out += min(given, 0)
	}
	b.In, b.Out = max(b.In, 0)+c.weight*c.balance.In, max(b.Out, 0)+c.weight*c.balance.Out
	return b
}

// keep remembers an accepted step. A corner has stored what it was given, less what flowed on.
func (c *carryOver) keep(s *section, p *assembly.Problem) {
	c.balance = c.stepBalance(s, p)
	if len(c.stored) == 0 {
		c.stored = make([][3]float64, len(s.triangles))
	}
	for _, t := range s.domain.Triangles {
		v, water, scale := s.velocity(p, t), p.ElementWater(t), p.Step.Duration*s.triangles[t].Area()
		for i, d := range s.triangles[t].CornerGradients() {
			c.stored[t][i] = water[i] + scale*(d[0]*v[0]+d[1]*v[1])
		}
	}
}
