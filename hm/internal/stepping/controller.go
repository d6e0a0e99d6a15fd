package stepping

import (
	"math"
	"slices"
)

// The limits of steps, as fractions of a stage.
const (
	longestInTime = 1.0 / 25
	longestInLoad = 1.0 / 10
	firstInTime   = 1.0 / 250
	afterJump     = 1e-6      // short enough to catch the undrained response
	collapseSpan  = 1.0 / 500 // how closely the moment of a collapse is found
	hiddenSpan    = 1.0 / 4   // the same where the steps are not shown
	shortest      = 1e-9
)

// The control of the step size.
const (
	mostGrowth, mostShrink = 3.0, 0.2 // of a step that converged
	safetyFactor           = 0.9
	rejectionRatio         = 3  // times the tolerance, above which an error rejects its step
	manyIterations         = 25 // a step that took more is not followed by a longer one
	cutBackRatio           = 4
	mostCutBacks           = 8    // in a row
	sliver                 = 1.01 // a step is stretched by up to this to reach a turning point
	onGrid                 = 1e-6 // of a given step, within which a fraction lies on its end
)

// A step that took so few iterations is all but linear. If it is accurate and would grow by less than
// leastGrowth, it is repeated, so that its factorisation serves again.
const fewIterations, leastGrowth = 2, 1.2

// Controller chooses the length of each step.
type Controller struct {
	Step    float64 // the next one
	Barrier float64 // length of the shortest step ahead that ended in a collapse; 0 for none

	// Holds lets a step be repeated for its factors. Soil that can yield seldom keeps them, and is left to the error alone.
	Holds bool

	longest   float64
	finest    float64   // a collapse within a step this short is final
	grid      float64   // the user's step, which is cut only to get through; 0 to adapt
	tolerance float64   // of the error in time
	ends      []float64 // of given steps that are not equal
	aim       float64   // the end of the step being tried
	failures  int       // in a row
}

// InTime returns a controller whose steps adapt to keep the error in time near a tolerance.
func InTime(tolerance float64, jumps bool) Controller {
	c := Controller{Step: firstInTime, longest: longestInTime, finest: collapseSpan, tolerance: tolerance}
	if jumps {
		c.Step = afterJump
	}
	return c
}

// InLoad returns a controller of load steps that adapt to convergence alone.
func InLoad() Controller {
	return Controller{Step: longestInLoad, longest: longestInLoad, finest: collapseSpan}
}

// Given returns a controller of equal steps.
func Given(step float64) Controller {
	return Controller{Step: step, longest: step, grid: step, finest: collapseSpan}
}

// Repeating returns a controller of steps that end at the given fractions.
func Repeating(ends []float64) Controller {
	return Controller{Step: 1, longest: 1, finest: collapseSpan, ends: ends}
}

// AtOnce returns a controller that takes the whole stage in one step if it can.
func AtOnce() Controller { return Controller{Step: 1, longest: 1, finest: hiddenSpan} }

// Scaled returns the controller with all its steps so many times as long. The local error goes with the square of that.
func (c Controller) Scaled(scale float64) Controller {
	c.Step, c.longest, c.finest, c.grid, c.tolerance = scale*c.Step, scale*c.longest, scale*c.finest, scale*c.grid, scale*scale*c.tolerance
	return c
}

// Next returns where the step from done ends: never past a turning point or
// one of the user's steps, and not so near one as to leave a sliver.
func (c *Controller) Next(done, turn float64) float64 {
	if i, _ := slices.BinarySearch(c.ends, done+sameFraction); i < len(c.ends) {
		turn = min(turn, c.ends[i])
	} else if len(c.ends) > 0 {
		c.Step = min(c.Step, longestInTime)
	}
	if c.grid > 0 {
		if mark := (math.Floor(done/c.grid+onGrid) + 1) * c.grid; mark < turn-onGrid*c.grid {
			turn = mark
		}
	}
	switch left := turn - done; {
	case left <= c.Step*sliver:
		c.aim = turn
	case left < 2*c.Step:
		c.aim = done + left/2
	default:
		c.aim = done + c.Step
	}
	return c.aim
}

// Finest returns the length of the step within which the moment of a collapse is found.
func (c *Controller) Finest() float64 { return c.finest }

// CutBack shortens a step that collapsed or did not converge, and reports whether another is worth trying.
func (c *Controller) CutBack(step float64, collapsed bool) bool {
	c.failures++
	if collapsed {
		c.Step, c.Barrier = step/2, step
		return step > c.finest
	}
	c.Step = step / cutBackRatio
	return c.Step > shortest && c.failures < mostCutBacks
}

// Accept sets the next step from the estimated error and the iterations of one that
// converged, and reports whether that one is accurate enough to keep. Its age is
// the fraction since the loading last turned.
func (c *Controller) Accept(step, age, estimate float64, iterations int) bool {
	// A free surface passes the nodes one by one, and each is a jolt that no step
	// resolves. So a step need not be far shorter than the time since the loading turned.
	least := max(afterJump, age*math.Sqrt(c.tolerance))
	growth := mostGrowth
	if estimate > 0 {
		growth = min(max(safetyFactor*math.Sqrt(c.tolerance/estimate), mostShrink, least/step), growth)
	}
	if estimate > rejectionRatio*c.tolerance && step > 2*least {
		c.Step = step * growth
		return false
	}
	if c.failures > 0 || iterations > manyIterations {
		growth = min(growth, 1)
	}
	if c.Holds && iterations <= fewIterations && safetyFactor <= growth && growth < leastGrowth {
		growth = 1
	}
	c.failures = 0
	if growth >= 1 {
		c.Step = max(c.Step, step*growth) // a step cut short by a turning point says little
	} else {
		c.Step = step * growth
	}
	if _, onEnd := slices.BinarySearch(c.ends, c.aim); onEnd {
		c.Step = c.longest
	}
	c.Step = min(c.Step, c.longest)
	c.approachBarrier(step)
	return true
}

// approachBarrier closes in on a collapse by bisection, until it is met again or passed.
func (c *Controller) approachBarrier(step float64) {
	c.Barrier -= step
	switch {
	case c.Barrier > c.finest:
		c.Step = min(c.Step, c.Barrier/2)
	case c.Barrier > sameFraction:
		c.Step = min(c.Step, c.Barrier)
	}
}
