package casereader

import (
	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/seepage"
)

func readSoil(t *table, water seepage.Water) hm.Soil {
	soil := hm.Soil{Name: t.name()}
	soil.Porosity = readPorosity(t) // first, since a law may need it
	readLaw(t, &soil)
	if total := t.get("total_strength").table(); total.given() {
		soil.TotalStrength = readStrength(total)
	}
	if envelope := t.get("r_envelope").table(); envelope.given() {
		soil.REnvelope = readStrength(envelope)
	}
	readSlidingStrengths(t, &soil)
	soil.Impenetrable = t.get("impenetrable").flag()
	k0 := t.get("k0")
	soil.K0 = k0.numeric()
	k0.warnIfUnusual(soil.K0, 0.2, 4, "most soils have 0.3 to 3")
	readWeight(t, &soil, water)
	soil.PlacementSuction = t.get("placement_suction").numeric()
	soil.Permeability = readPermeability(t.get("permeability"))
	if retention := t.get("retention"); retention.given() {
		soil.Retention = readRetention(retention, water)
	}
	readPoreFluid(t, &soil, water)
	ignoreOtherLaws(t)
	return soil
}

func readStrength(t *table) *criteria.Strength {
	keys := materials.StrengthKeys()
	cohesion, friction := lookUp(t, keys[0]), lookUp(t, keys[1])
	s := criteria.Strength{Cohesion: cohesion.parameter(keys[0]), Friction: friction.parameter(keys[1])}
	if s.Cohesion == 0 && s.Friction == 0 {
		friction.refuse("a soil with no cohesion and no friction has no strength", "give one of them a value above 0")
	}
	return &s
}

func readPorosity(t *table) float64 {
	porosity, voidRatio := t.either("porosity", "void_ratio")
	if porosity.given() {
		return porosity.numeric()
	}
	e := voidRatio.numeric()
	voidRatio.warnIfUnusual(e, 0, 15, "even peat seldom has more than 15")
	return e / (1 + e)
}

func readWeight(t *table, soil *hm.Soil, water seepage.Water) {
	const usual = "most soils weigh 14 to 23 kN/m3, or 90 to 145 pcf"
	bulk, grain := t.either("unit_weight", "grain_unit_weight")
	if grain.given() {
		solid := grain.numeric()
		grain.warnIfUnusual(solid, 20e3, 50e3, "most grains weigh 26 to 28 kN/m3")
		if soil.Porosity == 0 {
			t.lacks("porosity", "grain_unit_weight needs porosity or void_ratio to give a weight")
		}
		soil.DryUnitWeight = (1 - soil.Porosity) * solid
		soil.SaturatedUnitWeight = soil.DryUnitWeight + soil.Porosity*water.UnitWeight
		t.exclude(grain, "saturated_unit_weight")
		return
	}
	soil.DryUnitWeight = bulk.numeric()
	bulk.warnIfUnusual(soil.DryUnitWeight, 9e3, 30e3, usual)
	soil.SaturatedUnitWeight = soil.DryUnitWeight
	saturated := t.get("saturated_unit_weight")
	if !saturated.given() {
		return
	}
	soil.SaturatedUnitWeight = saturated.numeric()
	saturated.warnIfUnusual(soil.SaturatedUnitWeight, 9e3, 30e3, usual)
	switch gain := soil.SaturatedUnitWeight - soil.DryUnitWeight; {
	case !bulk.given():
		t.lacks("unit_weight", "add the weight above the water table, or give that key alone")
	case gain < 0:
		saturated.refuse("is less than unit_weight", "a soil gains weight as it fills with water")
	case gain >= water.UnitWeight:
		saturated.refuse("exceeds unit_weight by more than the weight of water", "check both")
	}
}

func readPermeability(v value) seepage.Permeability {
	conductivity := func(v value) float64 {
		k := v.numeric()
		v.warnIfUnusual(k, 1e-14, 1, "soils range from 1e-12 m/s in clay to 1 m/s in rockfill")
		return k
	}
	if !v.is(tableNode) {
		k := conductivity(v)
		return seepage.Permeability{Horizontal: k, Vertical: k}
	}
	t := v.table()
	return seepage.Permeability{
		Horizontal: conductivity(t.need("horizontal", `"1e-7 m/s"`)),
		Vertical:   conductivity(t.need("vertical", `"1e-8 m/s"`)),
		Tilt:       t.orDefault("tilt").numeric(),
	}
}
