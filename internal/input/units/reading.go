package units

import (
	"regexp"
	"strings"
)

// WaterColumn is the pressure of a conventional metre of water, in Pa (NIST Special Publication 811, appendix B).
const WaterColumn = 1000 * gravity

var (
	ofWater = regexp.MustCompile(`^(?i:([a-z]+?)[ ._]?(?:of )?(?:h2o|h₂o|water|w\.?[csg]\.?|ce))$`)
	// aboveDatum is a length with the name of a datum.
	aboveDatum = regexp.MustCompile(`^(?i:(m|ft|feet|met(?:er|re)s) ?[+.,]? ?(a\.? ?[sm]\.? ?[ls]\.?( ?l\.?)?|a?od|ahd|msl|ngf|nap|s\.? ?n\.? ?m\.?|(ü\.? ?)?(nh?n|m\.?)|n[ag]vd ?\d*|above .*))$`)
	spelledOut = regexp.MustCompile(`^(?i:(c)enti|(m)illi)(?i:met(?:er|re)s?)$`)
)

// WithoutDatum returns the unit of a level such as "m AOD", and any other text as it is.
func WithoutDatum(unit string) string {
	if m := aboveDatum.FindStringSubmatch(unit); m != nil && !strings.EqualFold(unit, "mm") {
		return m[1]
	}
	return unit
}

// OfReading is Identify for the units that instruments and agencies write, which
// include columns of water ("cmH2O", a stress) and levels above a datum ("ft NAVD88").
func OfReading(unit string) (d Dimension, size float64, ok bool) {
	unit = WithoutDatum(normalise(unit))
	if m := spelledOut.FindStringSubmatch(unit); m != nil {
		unit = strings.ToLower(m[1]+m[2]) + "m"
	}
	if m := ofWater.FindStringSubmatch(unit); m != nil {
		d, size, ok = OfReading(m[1])
		return Stress, size * WaterColumn, ok && d == Length
	}
	switch unit {
	case "K Pa", "k Pa":
		unit = "kPa"
	case "hPa", "hpa", "mbar", "mBar":
		return Stress, 100, true
	case "MM":
		unit = "mm"
	}
	if u, known := compound(strings.TrimSuffix(unit, ".")); known {
		for d := range dimensions {
			if u.powers == d.describe().powers {
				return d, u.size, true
			}
		}
	}
	return 0, 0, false
}
