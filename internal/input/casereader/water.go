package casereader

import (
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/seepage"
)

func readWater(t *table) (w seepage.Water) {
	weight := t.orDefault("unit_weight")
	w.UnitWeight = weight.numeric()
	weight.warnIfUnusual(w.UnitWeight, 9e3, 13e3, "fresh water weighs 9.81 kN/m3, or 62.4 pcf")
	if air := t.get("air"); air.given() {
		w.Air = new(readAir(air.table()))
		t.exclude(air, "compressibility", "trapped_air", "air_pressure")
		return w
	}
	compressibility, air := t.either("compressibility", "trapped_air")
	if air.given() {
		share := air.numeric()
		air.warnIfUnusual(share, 0, 0.15, "more air than 15 % no longer stays in bubbles")
		w.AirPressure = t.orDefault("air_pressure").numeric()
		w.Compressibility = seepage.TrappedAir(share, w.AirPressure)
		t.r.assume(compressibility.key, rounded(w.Compressibility, 3)+" 1/Pa, by Boyle's law")
		return w
	}
	if stray := t.get("air_pressure"); stray.given() {
		stray.warn("ignored", "it goes with trapped_air")
	}
	w.Compressibility = readCompressibility(t.orDefault("compressibility"))
	return w
}

func readCompressibility(v value) float64 {
	cw := v.numeric()
	v.warnIfUnusual(cw, 0, 1e-5, "it is more than that of air, 1e-5 1/Pa")
	return cw
}

func readAir(t *table) (air seepage.OccludedAir) {
	content := t.need("content", "0.05")
	air.Share = content.numeric()
	content.warnIfUnusual(air.Share, 0, 0.15, "more air than 15 % no longer stays in bubbles")
	pressure := t.orDefault("pressure")
	if pressure.given() && pressure.node.text == "initial" {
		air.AtInitialPressure = pressure.chosen() != ""
	} else {
		air.Pressure = pressure.numeric()
	}
	air.Henry = t.orDefault("henry").numeric()
	return air
}

// readPoreFluid reads what a soil has in place of the case's water, and its cavitation.
func readPoreFluid(t *table, soil *hm.Soil, water seepage.Water) {
	switch constant, air := t.either("water_compressibility", "air"); {
	case air.given():
		soil.Fluid = readAir(air.table())
	case constant.given():
		soil.Fluid = seepage.Water{UnitWeight: water.UnitWeight, Compressibility: readCompressibility(constant)}
	}
	if limit := t.get("cavitation"); limit.given() {
		soil.Cavitation = new(limit.numeric())
	}
}
