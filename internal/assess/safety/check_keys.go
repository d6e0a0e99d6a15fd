package safety

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
)

// checkKeys refuses a key that cannot act in one of the methods, so that no factor is found without it.
func (c *checker) checkKeys() {
	for _, method := range c.Methods {
		c.checkKeysOf(method)
	}
	c.refuseIf(c.Undrained && !c.anySoil(isUndrained), "strength",
		"the analysis is undrained, and no soil that can slide has an undrained_strength", `give undrained_strength to the soils that drain slowly, or write "effective"`)
	takesUndrainedFactor := func(soil hm.Soil) bool {
		return isUndrained(soil) || soil.REnvelope != nil || soil.TotalStrength != nil || soil.Strength != nil && soil.Strength.Friction == 0
	}
	c.refuseIf(c.Partial.Undrained > 1 && max(c.Partial.Friction, c.Partial.Cohesion) <= 1 && !c.anySoil(takesUndrainedFactor), "partial_factors",
		"only undrained strengths are factored, and no soil has one in this analysis", `factor friction and cohesion, or write strength = "undrained"`)
	c.refuseIf(c.Residual && !c.anySoil(func(s hm.Soil) bool { return softens(&s) }), "strength",
		"the analysis is at residual strength, and no soil that can slide has one", `give residual to a mohr-coulomb soil, or write "effective"`)
	c.refuseIf(c.Davis && c.anySoil(isCurved), "flow_rule",
		"Davis's strength needs a friction angle, and there is a curved envelope in "+c.soilsWhere(isCurved), `write "associated", or give cohesion and friction in its place`)
	c.refuseIf(c.model.Weightless && (c.HasEarthquake() || c.YieldAcceleration), c.earthquakeKey(),
		"an earthquake acts on the soil's weight, and the case has no gravity", "remove it, or set gravity = true")
	c.refuseIf(c.Circle != nil && c.Surface != nil, "surface", "is given together with circle", "keep one of the two")
	c.refuseIf(c.CirclesOnly && c.Surface != nil, "surface", `is no circle, and shapes is "circles"`, `write shapes = "any", or give a circle`)
	const noSearch, remove = "limits a search, and there is none on a given circle or surface", "remove one of the two"
	c.refuseIf(c.GivenSurface() && c.Entry != slip.Range{}, "entry", noSearch, remove)
	c.refuseIf(c.GivenSurface() && c.Exit != slip.Range{}, "exit", noSearch, remove)
}

func (c *checker) checkKeysOf(method Method) {
	cannot := func(given bool, key, reason string) {
		c.refuseIf(given, key, fmt.Sprintf("cannot act in %q, %s", method, reason), "remove the key or the method; each can have a load case of its own")
	}
	quake, crack := c.HasEarthquake() || c.YieldAcceleration, c.Crack != slip.TensionCrack{}
	switch {
	case method == StrengthReduction:
		const reason = "which finds its own mechanism"
		cannot(crack, "tension_crack", reason)
		cannot(c.Surface != nil, "surface", reason)
		cannot(c.Entry != slip.Range{}, "entry", reason)
		cannot(c.Exit != slip.Range{}, "exit", reason)
		c.refuseIf(c.anySoil(isNotConcave), "methods", fmt.Sprintf("%q has no unique collapse load where an envelope falls or steepens as the stress rises, as in %s",
			method, c.soilsWhere(isNotConcave)), "use a method of slices")
	case method.NeedsStresses():
		const reason = "which takes the computed stresses as they are"
		cannot(quake, c.earthquakeKey(), reason)
		cannot(crack, "tension_crack", reason)
	case method.followsDrawdown():
		hasRu := func(soil hm.Soil) bool { return soil.Ru != nil }
		c.refuseIf(c.anySoil(hasRu), "methods", fmt.Sprintf("%q needs the pore pressures before and after the drawdown, and an ru replaces both in %s", method, c.soilsWhere(hasRu)),
			"remove that ru, or judge it in a scenario of its own")
	case method == Bishop:
		cannot(c.Surface != nil, "surface", "which needs a circle")
	}
}

func (c *checker) earthquakeKey() string {
	if c.HasEarthquake() {
		return "seismic"
	}
	return "yield_acceleration"
}

func isCurved(soil hm.Soil) bool { return soil.Envelope != nil && !isUndrained(soil) }

// isNotConcave samples a curved envelope over the stresses that a dam can have.
func isNotConcave(soil hm.Soil) bool {
	const least, greatest, ratio, roundOff = 100, 1e7, 1.05, 1e-9 // Pa, Pa and ratios
	steepest := math.Inf(1)
	for normal := float64(least); isCurved(soil) && normal < greatest; normal *= ratio {
		strength, slope := soil.Envelope.Shear(normal)
		if slope < 0 || slope > steepest*(1+roundOff) {
			return true
		}
		if strength > 0 {
			steepest = slope
		}
	}
	return false
}

// soilsWhere names the soils that pass a test, among those that can slide in some state that is judged.
func (c *checker) soilsWhere(test func(hm.Soil) bool) string {
	var soils []hm.Soil
	for _, state := range c.states {
		soils = append(soils, presentSoils(state.model, state.active)...)
	}
	return namesWhere(soils, func(soil *hm.Soil) bool { return CanSlide(soil) && test(*soil) })
}

func (c *checker) anySoil(test func(hm.Soil) bool) bool { return c.soilsWhere(test) != "" }
