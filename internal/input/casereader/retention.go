package casereader

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/seepage"
)

func readRetention(v value, water seepage.Water) (curve seepage.Retention) {
	if !v.is(tableNode) {
		v.reject(v.node.brief()+" is not a table", `write it as { model = "van-genuchten", alpha = "0.3 1/m", n = 2 }`)
		return nil
	}
	t := v.table()
	model := t.need("model", `"van-genuchten"`).chosen()
	switch model {
	case "van-genuchten":
		curve = seepage.VanGenuchten{Alpha: readAlpha(t, "alpha", water), N: t.need("n", "2").numeric(), Residual: readResidual(t)}
	case "gardner":
		curve = seepage.Gardner{Alpha: readAlpha(t, "alpha", water), Residual: readResidual(t)}
	case "haverkamp":
		curve = seepage.Haverkamp{
			Alpha: readAlpha(t, "alpha", water), N: t.need("n", "3").numeric(), Residual: readResidual(t),
			PermeabilityAlpha: readAlpha(t, "permeability_alpha", water), PermeabilityN: t.need("permeability_n", "5").numeric(),
		}
	case "table":
		curve = readRetentionTable(t.need("points", `[["10 kPa", 0.8, 0.1], ["100 kPa", 0.4, 1e-4]]`), water)
	case "saturated":
		curve = seepage.Saturated{}
	default:
		t.abandoned = true
		return nil
	}
	t.ignore(fmt.Sprintf("not used by model = %q", model), "alpha", "n", "residual", "permeability_alpha", "permeability_n", "points")
	return curve
}

// readAlpha returns 1/m of head, from that or from the inverse of a pressure.
func readAlpha(t *table, key string, water seepage.Water) (alpha float64) {
	v := t.need(key, `"0.3 1/m"`)
	if v.measures(units.Compressibility) {
		alpha = v.quantity(units.Compressibility, positive) * water.UnitWeight
	} else {
		alpha = v.numeric()
	}
	v.warnIfUnusual(alpha, 1e-3, 100, "soils range from about 0.01 1/m in clay to 20 1/m in sand")
	return alpha
}

func readResidual(t *table) float64 { return t.orDefault("residual").numeric() }

func readRetentionTable(v value, water seepage.Water) (curve seepage.Table) {
	const shape = `rows of [suction, saturation, relative permeability], as [["10 kPa", 0.8, 0.1], ...]`
	sound := v.rows(1, 3, shape, func(row []value) {
		var suction float64
		if row[0].measures(units.Length) {
			suction = row[0].quantity(units.Length, notNegative)
		} else {
			suction = row[0].quantity(units.Stress, notNegative) / water.UnitWeight
		}
		curve.Suction = append(curve.Suction, suction)
		curve.Saturations = append(curve.Saturations, row[1].number(fromTo(0, 1)))
		curve.Permeabilities = append(curve.Permeabilities, row[2].number(aboveTo(0, 1)))
	})
	if !sound || !(water.UnitWeight > 0) {
		return curve
	}
	v.record("")
	if err := curve.Check(); err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			problem, remedy, _ := strings.Cut(line, "; ")
			v.reject(problem, remedy)
		}
	}
	return curve
}
