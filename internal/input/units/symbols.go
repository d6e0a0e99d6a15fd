package units

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

type unit struct {
	size   float64
	powers powers
}

// These are exact by definition (NIST Special Publication 811, appendix B).
const (
	foot           = 0.3048
	inch           = 0.0254
	litre          = 1e-3
	gallon         = 231 * inch * inch * inch // US
	imperialGallon = 4.54609 * litre
	gravity        = 9.80665
	pound          = 0.45359237 * gravity
	day            = 86400
	year           = 365.25 * day
	psf, psi       = pound / (foot * foot), pound / (inch * inch)
)

var (
	force, length, duration = powers{1, 0, 0}, powers{0, 1, 0}, powers{0, 0, 1}
	stress, weight          = powers{1, -2, 0}, powers{1, -3, 0}
	volume, discharge       = powers{0, 3, 0}, powers{0, 3, -1}

	symbols = []struct {
		spellings string
		unit
	}{
		{"m metre metres meter meters", unit{1, length}},
		{"cm", unit{1e-2, length}},
		{"mm", unit{1e-3, length}},
		{"um", unit{1e-6, length}},
		{"km", unit{1e3, length}},
		{"ft foot feet", unit{foot, length}},
		{"in inch inches", unit{inch, length}},
		{"s sec secs second seconds", unit{1, duration}},
		{"min mins minute minutes", unit{60, duration}},
		{"h hr hrs hour hours", unit{3600, duration}},
		{"d day days", unit{day, duration}},
		{"wk week weeks", unit{7 * day, duration}},
		{"month months", unit{year / 12, duration}},
		{"y yr yrs year years", unit{year, duration}},
		{"N", unit{1, force}},
		{"kN", unit{1e3, force}},
		{"MN", unit{1e6, force}},
		{"gf", unit{1e-3 * gravity, force}},
		{"kgf", unit{gravity, force}},
		{"tf", unit{1e3 * gravity, force}},
		{"lb lbs lbf", unit{pound, force}},
		{"kip kips", unit{1e3 * pound, force}},
		{"Pa", unit{1, stress}},
		{"kPa", unit{1e3, stress}},
		{"MPa", unit{1e6, stress}},
		{"GPa", unit{1e9, stress}},
		{"bar", unit{1e5, stress}},
		{"atm", unit{101325, stress}},
		{"psf", unit{psf, stress}},
		{"ksf", unit{1e3 * psf, stress}},
		{"tsf", unit{2e3 * psf, stress}},
		{"psi", unit{psi, stress}},
		{"ksi", unit{1e3 * psi, stress}},
		{"pcf", unit{psf / foot, weight}},
		{"kcf", unit{1e3 * psf / foot, weight}},
		{"l litre litres liter liters", unit{litre, volume}},
		{"Ml", unit{1e6 * litre, volume}},
		{"ml", unit{1e-3 * litre, volume}},
		{"gal gallon gallons", unit{gallon, volume}},
		{"lps", unit{litre, discharge}},
		{"lpm", unit{litre / 60, discharge}},
		{"cumec cumecs", unit{1, discharge}},
		{"cfs cusec cusecs", unit{foot * foot * foot, discharge}},
		{"gpm usgpm", unit{gallon / 60, discharge}},
		{"igpm", unit{imperialGallon / 60, discharge}},
		{"gpd", unit{gallon / day, discharge}},
		{"mgd", unit{1e6 * gallon / day, discharge}},
	}

	// term is an operator, a symbol and a power, as in "/m3" or " Pa^-1".
	term = regexp.MustCompile(`^ ?([/*.]?) ?([A-Za-z]+)(?:\^?(-?[1-4]))?`)
)

// symbol looks up a unit and ignores case, except where m and M would be milli and mega.
func symbol(text string) (unit, bool) {
	for _, s := range symbols {
		for spelling := range strings.FieldsSeq(s.spellings) {
			prefixed := spelling[0] == 'M' || spelling == "mm"
			if strings.EqualFold(text, spelling) && (!prefixed || text[0] == spelling[0]) {
				return s.unit, true
			}
		}
	}
	return unit{}, false
}

// compound reads a product of up to three symbols, such as "m2/kN" or "m s-1".
func compound(text string) (unit, bool) {
	if rest, ok := strings.CutPrefix(text, "1"); ok && strings.HasPrefix(strings.TrimSpace(rest), "/") {
		text = rest
	}
	product := unit{size: 1}
	for range 3 {
		match := term.FindStringSubmatch(text)
		if match == nil {
			break
		}
		u, ok := symbol(match[2])
		if !ok {
			break
		}
		power := 1
		if match[3] != "" {
			power, _ = strconv.Atoi(match[3])
		}
		if match[1] == "/" {
			power = -power
		}
		product.size *= math.Pow(u.size, float64(power))
		for i := range product.powers {
			product.powers[i] += power * u.powers[i]
		}
		text = text[len(match[0]):]
		if text == "" {
			return product, true
		}
	}
	return unit{}, false
}
