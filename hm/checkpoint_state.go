package hm

import (
	"cmp"
	"errors"
	"slices"

	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/materials"
)

// Checkpoint returns the state of the run at this step. It has to be called
// by the observer, before it returns.
func (step *Step) Checkpoint() *Checkpoint {
	c := new(Checkpoint)
	c.Take(step)
	return c
}

// Take is Step.Checkpoint into the memory of an earlier one, which spares a
// caller who keeps a checkpoint of every step the allocations.
func (c *Checkpoint) Take(step *Step) { c.saved = step.driver.save(&c.saved) }

// stored returns the parts of a point's history that format 1 packs by position.
func (h *pointHistory) stored() [3][]float64 {
	return [3][]float64{h.strain[:], h.flux[:], h.firstFailed[:]}
}

// savedSizes returns the lengths of saved.Soil and saved.Points.
func (d *driver) savedSizes() (soil, points int) {
	for _, point := range d.section.soilPoints(d.solution.Converged) {
		soil += len(point.Stress) + len(point.Internal)
	}
	parts := new(pointHistory).stored()
	return soil, len(d.post.points.history) * (len(parts[0]) + len(parts[1]) + len(parts[2]) + 1)
}

func (d *driver) save(spare *saved) saved {
	u, water := d.solution, d.post.water
	soil, points := d.savedSizes()
	c := saved{
		Stage: d.log.stage, Outcomes: slices.Clone(d.log.outcomes[:d.log.stage+1]),
		Time: u.time, Deconfinement: u.deconfinement, Nodal: refill(spare.Nodal, u.Converged.Nodal), Values: u.values.Flat(),
		Imbalance: refill(spare.Imbalance, u.held.imbalance), Support: refill(spare.Support, u.held.excavation),
		Soil: slices.Grow(spare.Soil[:0], soil), Points: slices.Grow(spare.Points[:0], points), PlasticStrain: spare.PlasticStrain[:0],
		AirPressures: refill(spare.AirPressures, u.airPressures), Cavities: refill(spare.Cavities, u.Converged.Cavities),
		Dry: u.dry, LastMatrix: d.section.assembler.LastTangent, Inflows: slices.Clone(d.post.inflows), Flows: slices.Clone(d.post.profiles.flows),
		In: water.In, Out: water.Out, Stored: water.Stored, Shifted: water.Exchanged, Noise: water.RoundOff,
	}
	c.Factors = d.section.assembler.Factors()
	for _, point := range d.section.beamPoints(u.Converged) {
		c.Linings = append(c.Linings, point.Stress[:]...)
	}
	for i, point := range d.section.soilPoints(u.Converged) {
		h := &d.post.points.history[i]
		c.Soil = append(append(c.Soil, point.Stress[:]...), point.Internal...)
		for _, part := range h.stored() {
			c.Points = append(c.Points, part...)
		}
		var yielded float64
		if h.yielded {
			yielded = 1
		}
		c.Points = append(c.Points, yielded)
		if d.post.points.plasticRow >= 0 {
			c.PlasticStrain = append(c.PlasticStrain, h.plasticStrain)
		}
	}
	if d.stepper != nil {
		c.March = d.stepper.save(cmp.Or(spare.March, new(savedMarch)))
	}
	return c
}

func (s *stepper) save(spare *savedMarch) *savedMarch {
	c := &savedMarch{
		Before: slices.Clone(s.schedule.Before), Start: s.startTime, Released: s.deconfinement[0], Done: s.done, LastStep: s.lastStep,
		Rate: refill(spare.Rate, s.rate), Water: s.plan.clone(), Sliding: s.sliding, Step: s.controller.Step, Barrier: s.controller.Barrier,
		Carried: refill(spare.Carried, s.carry.stored), CarriedIn: s.carry.balance.In, CarriedOut: s.carry.balance.Out,
		SafeUntil: s.safeUntil, SolvedUntil: s.ahead.until,
	}
	if e := s.estimator; e != nil {
		c.Wet, c.WetRate, c.WetStart = refill(spare.Wet, e.Last), refill(spare.WetRate, e.Rate), refill(spare.WetStart, e.Start)
	}
	return c
}

var errOtherModel = errors.New("the checkpoint is of another model")

func (d *driver) restore(c *saved) error {
	s, u := d.section, d.solution
	d.takeSoils(c.Stage)
	soil, points := d.savedSizes()
	values := len(u.values.Flat())
	if c.Stage < 0 || c.Stage >= len(d.activeByStage) || len(c.Outcomes) != c.Stage+1 || (c.March == nil) != (c.Stage == 0) ||
		len(c.Nodal) != s.dofs.Len() || len(c.Values) != values || len(c.Soil) != soil || len(c.Points) != points ||
		len(c.Cavities) != len(u.Converged.Cavities) || len(c.AirPressures) > 0 && len(c.AirPressures) != len(s.soilPoints(u.Converged)) ||
		len(c.Linings) != len(materials.Stress{})*len(s.beamPoints(u.Converged)) ||
		c.March != nil && len(c.March.Before) != values {
		return errOtherModel
	}
	s.installed = s.model.Installed(c.Stage)
	s.activate(d.activeByStage[c.Stage], s.model.levelRanges(d.activeByStage, c.Stage))
	copy(d.log.outcomes, c.Outcomes)
	d.log.stage = c.Stage
	d.log.outcome().Notes = slices.Clone(d.log.outcome().Notes)
	s.assembler.Work, s.assembler.LastTangent = d.log.outcome().work(), c.LastMatrix
	s.assembler.ResumeFactors(c.Factors)
	u.time, u.deconfinement, u.dry, u.values = c.Time, c.Deconfinement, c.Dry, u.values.With(slices.Clone(c.Values))
	copy(u.Converged.Nodal, c.Nodal)
	copy(u.Converged.Cavities, c.Cavities)
	u.Restart()
	if len(c.AirPressures) > 0 {
		u.airPressures = slices.Clone(c.AirPressures)
		s.setAir(u.airPressures)
	}
	copy(u.held.imbalance, c.Imbalance)
	copy(u.held.excavation, c.Support)
	d.post.beginStage(c.Stage)
	d.post.iterations = s.assembler.Work.Iterations
	d.post.water = assembly.MassBalance{In: c.In, Out: c.Out, Stored: c.Stored, Exchanged: c.Shifted, RoundOff: c.Noise}
	copy(d.post.inflows, c.Inflows)
	copy(d.post.profiles.flows, c.Flows)
	d.restorePoints(c)
	if c.March == nil {
		return nil
	}
	before := u.values.With(c.March.Before)
	markPlaced(s, d.activeByStage[c.Stage-1], before.Boundaries, u.dry)
	d.stepper = d.newStepper(&s.model.Stages[c.Stage], before, c.March.Released)
	return d.stepper.restore(c.March)
}

func (d *driver) restorePoints(c *saved) {
	soil, points, lost := c.Soil, c.Points, false
	for i, beams := 0, d.section.beamPoints(d.solution.Converged); i < len(beams); i++ {
		copy(beams[i].Stress[:], c.Linings[i*len(beams[i].Stress):])
	}
	for i := range d.section.soilPoints(d.solution.Converged) {
		point, h := &d.solution.Converged.Points[i], &d.post.points.history[i]
		soil = soil[copy(point.Stress[:], soil):]
		soil = soil[copy(point.Internal, soil):]
		for _, part := range h.stored() {
			points = points[copy(part, points):]
		}
		h.yielded, points = points[0] == 1, points[1:]
		if i < len(c.PlasticStrain) {
			h.plasticStrain = c.PlasticStrain[i]
		} else if h.yielded && d.post.points.plasticRow >= 0 {
			lost = true
		}
	}
	if lost {
		d.log.note("The run was resumed from a checkpoint that holds no plastic strain, so the plastic strain counts from there. No other result depends on it.")
	}
}

func (s *stepper) restore(c *savedMarch) error {
	s.startControl()
	var samples int
	if s.estimator != nil {
		samples = len(s.estimator.Last)
	}
	if (c.Water != nil) != (s.stage.Kind == Drained) || len(c.Wet) != samples || len(c.Carried) > 0 && len(c.Carried) != len(s.section.triangles) {
		return errOtherModel
	}
	s.startTime, s.done, s.lastStep, s.plan = c.Start, c.Done, c.LastStep, c.Water.clone()
	s.controller.Step, s.controller.Barrier = c.Step, c.Barrier
	s.sliding, s.safeUntil, s.ahead.until = c.Sliding, c.SafeUntil, c.SolvedUntil
	if s.carry.inUse {
		s.carry.stored, s.carry.balance = slices.Clone(c.Carried), assembly.MassBalance{In: c.CarriedIn, Out: c.CarriedOut}
	}
	copy(s.rate, c.Rate)
	if e := s.estimator; e != nil {
		copy(e.Last, c.Wet)
		copy(e.Rate, c.WetRate)
		copy(e.Start, c.WetStart)
	}
	return nil
}
