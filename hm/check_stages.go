package hm

import (
	"fmt"
	"slices"
)

// MaxSteps is the most steps that a stage may take.
const MaxSteps = 1_000_000

func (c *checker) checkStages() {
	activeByStage := c.activeByStage()
	water, released := KeptWater, -1.0
	for i := range c.Stages {
		s := &c.Stages[i]
		if (i == 0) != (s.Kind == Initial) || s.Kind < Initial || s.Kind > Drained {
			c.refuse("stage", s.Name, "kind", `the first stage is of kind "initial", and no other`, "put one such stage first")
			continue
		}
		if !c.HasStress() && s.Kind == Coupled {
			c.refuse("stage", s.Name, "kind", `it needs stresses, but the initial stage has stress = "none"`, `choose an initial stress, or use kind = "seepage"`)
		}
		c.checkWater(s, water)
		if s.Water.Kind != KeptWater {
			water = s.Water.Kind
		}
		c.checkSteps(s)
		c.checkChanges(s)
		c.checkZones(s, activeByStage[max(i-1, 0)])
		if s.UpTo != nil && (len(s.Add) == 0 || i > 0 && slices.Equal(activeByStage[i-1], activeByStage[i])) {
			c.refuse("stage", s.Name, "up_to", "no new soil lies below this level", "name zones in add, and give a level above the last lift")
		}
		released = c.checkDeconfinement(s, released)
	}
	first := &c.Stages[0]
	if kind := first.Stress.Kind; c.Weightless && (kind == GravityStress || kind == AtRestStress) {
		c.refuse("stage", first.Name, "stress", "this initial stress comes from weight, but gravity is off", `use stress = "uniform"`)
	}
	if !finite(first.Stress.Vertical, first.Stress.K0) || first.Stress.K0 < 0 {
		c.refuse("stage", first.Name, "stress", "the initial stress is not a number, or K0 is negative", "give finite values")
	}
}

func (c *checker) checkWater(s *Stage, before WaterKind) {
	w := s.Water
	switch {
	case s.Kind == Initial && w.Kind == KeptWater:
		c.refuse("stage", s.Name, "water", "the initial water is not given", `give "steady", "dry", a line or ru`)
	case s.inTime() && w.Kind != KeptWater:
		c.refuse("stage", s.Name, "water", "a stage in time computes its own water", "remove the key")
	case s.inTime() && before == DryWater:
		c.refuse("stage", s.Name, "kind", `flow in time cannot start from water = "dry"`, `start from a piezometric line or "steady", or use kind = "drained"`)
	case c.Weightless && (w.Kind == PiezometricLine || w.Kind == PressureRatio && w.Ru != 0):
		c.refuse("stage", s.Name, "water", "these pore pressures come from weight, but gravity is off", `use "steady" with a boundary of kind "pressure"`)
	case w.Kind == PressureRatio && !(w.Ru >= 0 && w.Ru <= 1):
		c.refuse("stage", s.Name, "water", "ru is out of range", "give a value from 0 to 1")
	case w.Kind == PiezometricLine:
		ordered := len(w.Line) > 0
		for i, p := range w.Line {
			ordered = ordered && finite(p.X, p.Y) && (i == 0 || p.X > w.Line[i-1].X)
		}
		if !ordered {
			c.refuse("stage", s.Name, "water", "the piezometric line is empty or turns back", "list its points by rising x")
		}
	}
}

func (c *checker) checkSteps(s *Stage) {
	switch {
	case s.inTime() && (!(s.Duration > 0) || !finite(s.Duration)):
		c.refuse("stage", s.Name, "duration", "a stage in time needs a duration", `give one above 0, such as "9 d"`)
	case s.inTime() && (!(s.TimeStep >= 0) || s.TimeStep > 0 && s.Duration/s.TimeStep > MaxSteps):
		c.refuse("stage", s.Name, "time_step", fmt.Sprintf("it must give from 1 to %d steps", MaxSteps), "lengthen it, or leave it out for steps that adapt")
	case s.StrictTimeStep && (!s.inTime() || s.TimeStep == 0):
		c.refuse("stage", s.Name, "strict_time_step", "there is no time step to keep to", "give time_step, or remove this key")
	case len(s.StepEnds) > 0 && !(finite(s.StepEnds...) && slices.IsSorted(s.StepEnds) && s.StepEnds[0] > 0 && s.StepEnds[len(s.StepEnds)-1] <= 1):
		c.refuse("stage", s.Name, "", "the ends of its steps are out of order or out of range", "give rising fractions above 0 and up to 1")
	case s.Increments < 0 || s.Increments > MaxSteps:
		c.refuse("stage", s.Name, "increments", fmt.Sprintf("it must be from 1 to %d", MaxSteps), "change it, or leave it out for steps that adapt")
	}
}

func (c *checker) checkChanges(s *Stage) {
	for _, change := range s.Changes {
		i := c.valueIndex(change.Name)
		switch {
		case i < 0 || i < len(c.Boundaries) && c.Boundaries[i].Kind == Drain:
			c.refuse("stage", s.Name, "", fmt.Sprintf("it changes %q, which is no load, boundary with a value, or support along one axis", change.Name), "name one that is")
		case i >= len(c.Boundaries)+len(c.Loads) && (s.Kind != Coupled && s.Kind != Drained || !c.HasStress()):
			c.refuse("stage", s.Name, "", fmt.Sprintf("it moves support %q, but computes no displacement", change.Name), "move it in a coupled or drained stage")
		case !finite(change.Target):
			c.refuse("stage", s.Name, "", fmt.Sprintf("the new value of %q is not a number", change.Name), "give a finite one")
		case !finite(change.Tolerance) || change.Tolerance < 0:
			c.refuse("stage", s.Name, "record_tolerance", fmt.Sprintf("that of %q is negative or not a number", change.Name), "give 0 to follow every reading")
		case len(change.History) == 0:
		case !s.inTime():
			c.refuse("stage", s.Name, "", fmt.Sprintf("%q follows a history, but this stage takes no time", change.Name), "give a single value")
		default:
			if err := change.History.Check(); err != nil {
				c.refuse("stage", s.Name, "", fmt.Sprintf("the history of %q: %v", change.Name, err), "list finite values by rising time")
			}
		}
	}
}

func (c *checker) checkZones(s *Stage, before []bool) {
	for _, list := range []struct {
		field string
		names []string
		there bool
	}{{"add", s.Add, false}, {"remove", s.Remove, true}} {
		for _, name := range list.names {
			z := slices.Index(c.Mesh.Zones, name)
			some, all := c.coverage(before, z)
			switch {
			case z < 0:
				c.refuse("stage", s.Name, list.field, fmt.Sprintf("there is no zone %q", name), "name a zone of the section")
			case !list.there && slices.Contains(s.Remove, name):
				c.refuse("stage", s.Name, list.field, fmt.Sprintf("zone %q is both added and removed", name), "use two stages")
			case s.Kind != Initial && all && !list.there && s.UpTo == nil:
				c.refuse("stage", s.Name, list.field, fmt.Sprintf("zone %q is already there", name), "add it once")
			case s.Kind != Initial && !some && list.there:
				c.refuse("stage", s.Name, list.field, fmt.Sprintf("zone %q is already gone", name), "name it once; a later stage needs only deconfinement")
			case s.Kind == Seepage && c.HasStress():
				c.refuse("stage", s.Name, list.field, "a seepage stage cannot bring a changed section into equilibrium", `use kind = "coupled" or "drained"`)
			}
		}
	}
}

// checkDeconfinement takes and returns the ratio reached; below 0, nothing has been removed.
func (c *checker) checkDeconfinement(s *Stage, reached float64) float64 {
	if len(s.Remove) > 0 && s.Kind != Initial {
		reached = 0
	}
	switch d := s.Deconfinement; {
	case d == 0:
	case !(d > 0 && d <= 1):
		c.refuse("stage", s.Name, "deconfinement", "it is out of range", "give a ratio above 0 and up to 1")
	case reached < 0 || s.Kind == Seepage:
		c.refuse("stage", s.Name, "deconfinement", "there is no excavation to release", "remove a zone in a drained or coupled stage")
	case d < reached:
		c.refuse("stage", s.Name, "deconfinement", fmt.Sprintf("it has already reached %g", reached), "give the total ratio at this stage's end")
	}
	if reached < 0 || s.Face != nil { // the ratio of a Face is not yet known
		return reached
	}
	return s.deconfinementAfter(reached)
}

// deconfinementAfter returns the ratio at the stage's end, given that at its start.
func (s *Stage) deconfinementAfter(before float64) float64 {
	switch {
	case s.Deconfinement > 0:
		return s.Deconfinement
	case len(s.Remove) > 0:
		return 1
	}
	return before
}

// waterKinds returns how each stage sets its water. Once water has flowed in
// time, a drained stage lets it come to its steady state.
func (m *Model) waterKinds() []WaterKind {
	kinds := make([]WaterKind, len(m.Stages))
	last := KeptWater
	for i := range m.Stages {
		switch s := &m.Stages[i]; {
		case s.inTime():
			last = SteadyWater
			continue
		case s.Water.Kind != KeptWater:
			last = s.Water.Kind
		}
		kinds[i] = last
	}
	return kinds
}

// waterOf returns the setting of the water that a drained stage follows: its own, or the last before it.
func (m *Model) waterOf(index int) WaterState {
	kind := m.waterKinds()[index]
	for _, stage := range slices.Backward(m.Stages[:index+1]) {
		if stage.Water.Kind == kind {
			return stage.Water
		}
	}
	return WaterState{Kind: kind}
}
