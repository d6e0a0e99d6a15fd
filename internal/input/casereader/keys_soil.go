package casereader

import "github.com/talus-fem/talus/internal/input/units"

func airShare(name string) *keySpec {
	return numberKey(name, fromTo(0, 0.5).or("0.05 for 5 % of the pores"))
}

func airKey() *keySpec {
	return tableKey("air",
		airShare("content"),
		stressKey("pressure", notNegative.or(`a pore pressure, or "initial"`)).orWord("initial").byDefault("0"),
		numberKey("henry", fromTo(0, 0.1).or("0.02 for air in water, or 0 if it has no time to dissolve")).byDefault("0"),
	)
}

func waterKeys() *keySpec {
	return tableKey("water",
		quantityKey("unit_weight", units.UnitWeight, positive).byDefault("9.81 kN/m3"),
		quantityKey("compressibility", units.Compressibility, notNegative).byDefault("0"),
		airShare("trapped_air"),
		stressKey("air_pressure", notNegative).byDefault("0"),
		airKey(),
	)
}

// soilKeys describes what a soil has beside its law.
func soilKeys() *keySpec {
	weight := func(name string) *keySpec { return quantityKey(name, units.UnitWeight, positive) }
	conductivity := func(name string) *keySpec { return quantityKey(name, units.Velocity, positive) }
	return sectionsKey("soil", append(slidingStrengthKeys(),
		keyOf("impenetrable", asFlag),
		numberKey("k0", positive),
		numberKey("porosity", fraction), numberKey("void_ratio", positive),
		weight("unit_weight"), weight("saturated_unit_weight"), weight("grain_unit_weight"),
		stressKey("placement_suction", notNegative.or("suction is positive here")),
		conductivity("permeability").orTable(conductivity("horizontal"), conductivity("vertical"), angleKey("tilt", fromTo(-180, 180)).byDefault("0")),
		retentionKey(),
		quantityKey("water_compressibility", units.Compressibility, notNegative),
		airKey(),
		stressKey("cavitation", notNegative.or(`suction is positive here, as "100 kPa"`)),
	)...)
}

func retentionKey() *keySpec {
	return tableKey("retention",
		choiceKey("model", "van-genuchten", "gardner", "haverkamp", "table", "saturated"),
		quantityKey("alpha", units.PerLength, positive), numberKey("n", aboveTo(1, 100)),
		numberKey("residual", zeroToBelow(1)).byDefault("0"),
		quantityKey("permeability_alpha", units.PerLength, positive), numberKey("permeability_n", aboveTo(1, 100)),
		keyOf("points", asRows),
	)
}

func slidingStrengthKeys() []*keySpec {
	return []*keySpec{
		tableKey("total_strength", strengthKeys()...),
		tableKey("r_envelope", strengthKeys()...),
		stressKey("undrained_strength", positive).orTable(
			stressKey("value", notNegative),
			quantityKey("gradient", units.UnitWeight, positive.or("leave it out for a constant strength")),
			lengthKey("datum", anyNumber),
			numberKey("ratio", aboveTo(0, 2)), numberKey("exponent", fromTo(0, 1)),
			stressKey("pop", notNegative), numberKey("ocr", fromTo(1, 100)), stressKey("minimum", notNegative)),
		numberKey("ru", zeroToBelow(1)),
		tableKey("power_envelope",
			numberKey("a", positive), numberKey("b", aboveTo(0, 1)), stressKey("reference_pressure", positive), stressKey("offset", notNegative)),
		keyOf("envelope", asRows),
	}
}
