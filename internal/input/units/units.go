// Package units reads quantities such as "20 MPa" or "0.1 m/day" into SI.
package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Dimension is a kind of quantity.
type Dimension int

// The dimensions, with the SI unit in which each is returned.
const (
	Length             Dimension = iota // m
	Time                                // s
	Stress                              // Pa
	UnitWeight                          // N/m³
	Compressibility                     // 1/Pa
	Velocity                            // m/s
	PerTime                             // 1/s
	PerLength                           // 1/m
	Discharge                           // m³/s
	DischargePerLength                  // m²/s
	dimensions
)

// powers are the exponents of force, length and time.
type powers [3]int

type description struct {
	name   string
	powers powers
	usual  []string
}

func (d Dimension) describe() description {
	return [dimensions]description{
		Length:             {"a length", powers{0, 1, 0}, []string{"m", "cm", "mm", "ft", "in"}},
		Time:               {"a time", powers{0, 0, 1}, []string{"d", "s", "min", "h", "yr"}},
		Stress:             {"a stress", powers{1, -2, 0}, []string{"kPa", "Pa", "MPa", "psf", "psi"}},
		UnitWeight:         {"a unit weight", powers{1, -3, 0}, []string{"kN/m3", "N/m3", "pcf"}},
		Compressibility:    {"a compressibility", powers{-1, 2, 0}, []string{"1/Pa", "1/kPa", "1/MPa", "1/psf"}},
		Velocity:           {"a velocity", powers{0, 1, -1}, []string{"m/s", "cm/s", "m/day", "mm/h", "ft/day"}},
		PerTime:            {"an inverse time", powers{0, 0, -1}, []string{"1/s", "1/h", "1/day"}},
		PerLength:          {"an inverse length", powers{0, -1, 0}, []string{"1/m", "1/cm", "1/ft"}},
		Discharge:          {"a flow", powers{0, 3, -1}, []string{"l/s", "l/min", "m3/s", "m3/day", "gpm", "cfs"}},
		DischargePerLength: {"a flow per length", powers{0, 2, -1}, []string{"l/s/m", "m2/s", "m3/day/m", "gpm/ft"}},
	}[d]
}

// String names the dimension with its article, such as "a stress".
func (d Dimension) String() string { return d.describe().name }

// Error says why a text is not the quantity wanted, and how to write it.
type Error struct{ Problem, Remedy string }

func (e *Error) Error() string { return e.Problem + "; " + e.Remedy }

var (
	leadingNumber = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	moreDigits    = regexp.MustCompile(`^([,.']\d| \d{3})`)

	// typography undoes what word processors and papers do to a quantity.
	typography = strings.NewReplacer("−", "-", "–", "-", "⁻", "-", "¹", "1", "²", "2", "³", "3",
		"·", "*", "⋅", "*", "**", "^", "μ", "u", "µ", "u", " per ", "/")
)

// Parse returns in SI units a number followed by a unit of that dimension.
// Zero needs no unit. The error is an *Error.
func Parse(text string, d Dimension) (float64, error) {
	plain := normalise(text)
	digits := leadingNumber.FindString(plain)
	if digits == "" {
		return 0, &Error{fmt.Sprintf("%q does not start with a finite number", text), d.spelling("1")}
	}
	if moreDigits.MatchString(plain[len(digits):]) {
		return 0, &Error{fmt.Sprintf("the number in %q is ambiguous", text),
			"use a point for decimals and nothing between thousands"}
	}
	// The pattern leaves only overflow as an error, and that is caught below.
	number, _ := strconv.ParseFloat(strings.ReplaceAll(digits, "_", ""), 64)
	unit := strings.TrimSpace(plain[len(digits):])
	if unit == "" {
		if number == 0 {
			return 0, nil
		}
		return 0, &Error{digits + " has no unit", d.bareRemedy(digits, number)}
	}
	factor, problem := d.factor(unit)
	if problem != "" {
		return 0, &Error{problem, d.conversion(number, unit)}
	}
	if math.IsInf(number*factor, 0) {
		return 0, &Error{fmt.Sprintf("%q is too large to compute with", text), "check its exponent"}
	}
	return number * factor, nil
}

// Factor returns the size in SI of a unit of that dimension. The error is an *Error.
func Factor(unit string, d Dimension) (float64, error) {
	factor, problem := d.factor(normalise(unit))
	if problem != "" {
		return 0, &Error{problem, "use one of " + strings.Join(d.describe().usual, ", ")}
	}
	return factor, nil
}

func normalise(text string) string {
	return typography.Replace(strings.Join(strings.Fields(text), " "))
}

func (d Dimension) spelling(number string) string {
	usual := d.describe().usual
	return fmt.Sprintf(`write %s with its unit, such as "%s %s" (or %s)`, d, number, usual[0], strings.Join(usual[1:], ", "))
}

func (d Dimension) factor(text string) (factor float64, problem string) {
	u, ok := compound(text)
	_, mass := massAsWeight(text)
	switch {
	case !ok && mass:
		return 0, fmt.Sprintf("%q measures mass, not force", text)
	case !ok:
		return 0, fmt.Sprintf("%q is not a known unit", text)
	case u.powers == d.describe().powers:
		return u.size, ""
	}
	for other := range dimensions {
		if u.powers == other.describe().powers {
			return 0, fmt.Sprintf("%q measures %s, not %s", text, other, d)
		}
	}
	return 0, fmt.Sprintf("%q does not measure %s", text, d)
}
