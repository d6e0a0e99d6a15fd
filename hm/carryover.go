package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/materials"
)

// greatestStepRatio is the most that a step of second order may be longer than the one before it.
const greatestStepRatio = 3.5

// secondOrderAllowance multiplies the step tolerance, which bounds an estimate of backward Euler's error. It makes
// the steps of BDF2 twice as long, and TestLongStepsOfSecondOrderMatchASeasonalWave checks what error that leaves.
const secondOrderAllowance = 4

// What is carried over may dry a corner to suctionGrowth times its suction, or overfill it by a share of its pores.
// Dry soil answers the least lack of water with a great suction, so there only round-off is allowed for.
const suctionGrowth, overfill, waterRoundOff = 1.5, 1e-4, 1e-12

// carryOver turns backward Euler into the two-step backward differentiation formula, BDF2. With ω the ratio of
// a step to the last, the water stored over it is β = ω²/(1 + 2ω) times that stored over the last step, and what
// flows in during γ = (1 + ω)/(1 + 2ω) of it. So a step is a shorter one of backward Euler, with a source. Storage
// is still a difference of contents, and water is conserved.
type carryOver struct {
	inUse   bool
	always  bool                 // a turn of the loading does not lower the order
	stored  [][3]float64         // over the last step, by triangle and corner; empty before the first
	balance assembly.MassBalance // of the last step
	weight  float64              // β of the step being tried; 0 for backward Euler

	allowance float64 // divides the estimated error of the step being tried
}

// chooseOrder decides whether the stage takes steps of second order. Adaptive steps do where the solution is smooth.
// Flow alone through a thinned record always does, because its steps are long and nearly each ends on a turn.
func (s *stepper) chooseOrder() {
	m, stage := s.section.model, s.stage
	if !stage.inTime() || m.Source != nil || s.solution.Converged.Cavities != nil {
		return
	}
	s.carry.always = stage.Kind == Seepage && slices.ContainsFunc(stage.Changes, func(c Change) bool {
		return len(c.History) > 0 && len(m.followed(stage, c)) < len(c.History)
	})
	// The error of a plastic path stays of first order, so there the formula would save no step.
	canYield := m.HasStress() && slices.ContainsFunc(s.section.domain.Triangles, func(t int) bool {
		_, elastic := s.section.laws[t].(*materials.Elastic)
		return !elastic
	})
	s.carry.inUse = s.carry.always || stage.TimeStep == 0 && !canYield
}

// weighStep chooses β for a step, and returns γ. Any β is consistent with γ = 1 − β/ω, and a lower one is nearer to backward Euler.
func (s *stepper) weighStep(step float64) float64 {
	c := &s.carry
	c.weight, c.allowance = 0, 1
	if len(c.stored) == 0 || step > greatestStepRatio*s.lastStep || !c.always && s.schedule.TurnsAt(s.done) {
		return 1
	}
	ratio := step / s.lastStep
	c.weight = ratio * ratio / (1 + 2*ratio)
	share := min(s.roomToCarry()/c.weight, 1)
	c.weight *= share
	if share == 1 {
		c.allowance = secondOrderAllowance
	}
	return 1 - c.weight/ratio
}

// roomToCarry returns the largest β that neither overfills the pores of a corner nor takes more than they
// can give, were that share of the last step's change of saturation repeated.
func (s *stepper) roomToCarry() float64 {
	dofs, water, room := s.section.dofs, s.section.assembler.Domain().Water, 1.0
	rates := dofs.Pressures(s.rate)
	for corner, pressure := range dofs.Pressures(s.solution.Converged.Nodal) {
		before := pressure - s.lastStep*rates[corner]
		if min(before, pressure) >= 0 || before == pressure {
			continue
		}
		now, _ := water(corner, pressure, 0)
		last, _ := water(corner, before, 0)
		full, _ := water(corner, 0, 0)
		left := (1+overfill)*full - now
		if now < last {
			driest, _ := water(corner, suctionGrowth*pressure, 0)
			left = now - driest + waterRoundOff*full
		}
		if now != last {
			room = min(room, left/math.Abs(now-last))
		}
	}
	return room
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
