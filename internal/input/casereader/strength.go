package casereader

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/materials"
)

// readSlidingStrengths reads the keys that act only in the factors of safety. It follows readLaw.
func readSlidingStrengths(t *table, soil *hm.Soil) {
	if su := t.get("undrained_strength"); su.given() {
		soil.UndrainedStrength = readUndrainedStrength(su)
	}
	if ru := t.get("ru"); ru.given() {
		soil.Ru = new(ru.numeric())
	}
	power, points := t.either("power_envelope", "envelope")
	switch {
	case power.given():
		soil.Envelope = readPowerEnvelope(power.table())
		warnOfStraightEnvelope(power, soil)
	case points.given():
		soil.Envelope = readTableEnvelope(points)
		warnOfStraightEnvelope(points, soil)
	}
}

// warnOfStraightEnvelope tells where a soil with a curved envelope still has a straight one.
func warnOfStraightEnvelope(curved value, soil *hm.Soil) {
	if soil.Strength == nil {
		return
	}
	keeps := "the local factor of safety keeps"
	if soil.Law != nil && !materials.NeverYields(soil.Law) {
		keeps = "the soil's law keeps its own strength in the stages, and the local factor of safety keeps"
	}
	curved.warn("acts only in limit equilibrium and strength reduction",
		fmt.Sprintf("%s c' = %s kPa and φ' = %s°", keeps, rounded(soil.Strength.Cohesion/1e3, 4), rounded(soil.Strength.Friction, 4)))
}

func readUndrainedStrength(v value) *criteria.UndrainedStrength {
	if !v.is(tableNode) {
		return &criteria.UndrainedStrength{Value: v.numeric()}
	}
	t := v.table()
	if ratio := t.get("ratio"); ratio.given() {
		return readSHANSEP(t, ratio)
	}
	var su criteria.UndrainedStrength
	allowed := positive
	if gradient := t.get("gradient"); gradient.given() {
		su.Gradient = gradient.numeric()
		gradient.warnIfUnusual(su.Gradient, 0, 10e3, "most clays gain 1 to 3 kPa/m")
		su.Datum = t.need("datum", "372").numeric()
		allowed = notNegative
	} else if datum := t.get("datum"); datum.given() {
		t.lacks("gradient", `add it, as in gradient = "1.5 kPa/m", or remove datum`)
	}
	if len(t.leftOver([]string{"exponent", "pop", "ocr"})) > 0 {
		t.lacks("ratio", "SHANSEP needs it, as in ratio = 0.23")
		return &su
	}
	su.Value = t.need("value", `"25 kPa"`).quantity(units.Stress, allowed)
	return &su
}

func readSHANSEP(t *table, ratio value) *criteria.UndrainedStrength {
	su := criteria.UndrainedStrength{Ratio: ratio.numeric()}
	ratio.warnIfUnusual(su.Ratio, 0.05, 0.7, "most clays have 0.2 to 0.3")
	su.Value = t.get("minimum").numeric()
	pop, ocr := t.either("pop", "ocr")
	exponent := t.get("exponent")
	switch {
	case pop.given():
		su.POP = pop.numeric()
	case ocr.given():
		su.OCR = ocr.numeric()
	default:
		t.r.assume(ocr.key, "1")
	}
	if !exponent.given() && (pop.given() || ocr.given()) {
		t.lacks("exponent", "an overconsolidated soil needs it, as in exponent = 0.8")
	}
	su.Exponent = exponent.numeric()
	t.exclude(ratio, "value", "gradient", "datum")
	return &su
}

func readPowerEnvelope(t *table) criteria.PowerEnvelope {
	return criteria.PowerEnvelope{
		A:                 t.need("a", "1.4").numeric(),
		B:                 t.need("b", "0.8").numeric(),
		ReferencePressure: t.need("reference_pressure", `"1 kPa"`).numeric(),
		Offset:            t.get("offset").numeric(),
	}
}

func readTableEnvelope(v value) *criteria.TableEnvelope {
	const shape = `two or more pairs of normal stress and shear strength, as [["0 kPa", "0 kPa"], ["100 kPa", "90 kPa"], ...]`
	var e criteria.TableEnvelope
	lastNormal, lastShear := math.Inf(-1), 0.0
	valid := v.rows(2, 2, shape, func(row []value) {
		normal, shear := row[0].quantity(units.Stress, anyNumber), row[1].quantity(units.Stress, notNegative)
		switch {
		case normal <= lastNormal:
			row[0].reject(row[0].node.brief()+" is not above the normal stress before it", "list the points by rising normal stress")
		case shear < lastShear:
			row[1].reject(row[1].node.brief()+" is below the strength before it", "a strength cannot fall as the normal stress rises")
		}
		e.Normals, e.Strengths = append(e.Normals, normal), append(e.Strengths, shear)
		lastNormal, lastShear = normal, shear
	})
	if !valid {
		return &e
	}
	v.record("")
	switch intercept, _ := e.Shear(0); {
	case lastShear == 0:
		v.refuse("has no strength at any normal stress", "give a shear strength above 0")
	case e.Normals[0] > 0 && intercept > 0:
		v.warn(fmt.Sprintf("is extended along its first segment, to %s kPa at a normal stress of 0", rounded(intercept/1e3, 3)),
			`start it with ["0 kPa", "0 kPa"] if the soil has no cohesion`)
	}
	return &e
}
