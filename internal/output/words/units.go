package words

import (
	"math"

	"github.com/talus-fem/talus/meshes"
)

// Units is a system of units for display. Every value handed to it is in SI base units.
type Units int

// The systems of units.
const (
	SI Units = iota
	USCustomary
)

// Measure is a kind of quantity that has a unit.
type Measure int

// The measures. Each comment gives the unit of a value handed in, then those shown in SI and US customary.
const (
	OfLength       Measure = iota // m: m, ft
	OfDisplacement                // m: mm, in
	OfArea                        // m²: m², ft²
	OfStress                      // Pa: kPa, psf
	OfModulus                     // Pa: MPa, ksf
	OfUnitWeight                  // N/m³: kN/m³, pcf
	OfPermeability                // m/s: m/s, ft/day; also a Darcy velocity
	OfFlow                        // m²/s: l/s per m, ft³/day per ft
	OfForce                       // N/m: kN/m, kip/ft
	OfMoment                      // N·m/m: kN·m/m, kip·ft/ft
	OfDischarge                   // m³/s: l/s, US gal/min
)

// The international foot and pound-force, which are exact by definition.
const (
	foot       = 0.3048                                    // m
	poundForce = 4.4482216152605                           // N
	gallon     = 231 * foot * foot * foot / (12 * 12 * 12) // m³, US
	kip        = 1000 * poundForce
)

// Unit is a unit for display.
type Unit struct {
	Symbol string
	Size   float64 // in SI base units
}

// From converts a value in SI base units to the unit.
func (u Unit) From(si float64) float64 { return si / u.Size }

// Text writes a value in SI base units to three significant digits, with the symbol.
func (u Unit) Text(si float64) string { return Number(u.From(si)) + " " + u.Symbol }

// Unit returns the unit in which a measure is shown.
func (u Units) Unit(m Measure) Unit {
	return [...][2]Unit{
		OfLength:       {{"m", 1}, {"ft", foot}},
		OfDisplacement: {{"mm", 1e-3}, {"in", foot / 12}},
		OfArea:         {{"m²", 1}, {"ft²", foot * foot}},
		OfStress:       {{"kPa", 1e3}, {"psf", poundForce / (foot * foot)}},
		OfModulus:      {{"MPa", 1e6}, {"ksf", kip / (foot * foot)}},
		OfUnitWeight:   {{"kN/m³", 1e3}, {"pcf", poundForce / (foot * foot * foot)}},
		OfPermeability: {{"m/s", 1}, {"ft/day", foot / Day}},
		OfFlow:         {{"l/s per m", 1e-3}, {"ft³/day per ft", foot * foot / Day}},
		OfForce:        {{"kN/m", 1e3}, {"kip/ft", kip / foot}},
		OfMoment:       {{"kN·m/m", 1e3}, {"kip·ft/ft", kip}},
		OfDischarge:    {{"l/s", 1e-3}, {"gpm", gallon / 60}},
	}[m][u]
}

// Text writes a value to three significant digits, with its unit.
func (u Units) Text(m Measure, si float64) string { return u.Unit(m).Text(si) }

// Length writes a length given in metres.
func (u Units) Length(m float64) string { return u.Text(OfLength, m) }

// RoughLength writes a length given in metres to two significant digits.
func (u Units) RoughLength(m float64) string {
	unit := u.Unit(OfLength)
	return Significant(unit.From(m), 2) + " " + unit.Symbol
}

// Area writes an area given in m².
func (u Units) Area(m2 float64) string { return u.Text(OfArea, m2) }

// Displacement writes a length given in metres, in millimetres or inches if it is under 1 m.
func (u Units) Displacement(m float64) string {
	if math.Abs(m) >= 1 {
		return u.Length(m)
	}
	return u.Text(OfDisplacement, math.Round(m*1e6)/1e6)
}

// Coordinate writes a position given in metres, to two decimals and without its unit.
func (u Units) Coordinate(m float64) string { return Coordinate(u.Unit(OfLength).From(m)) }

// Place writes the coordinates of a point.
func (u Units) Place(p meshes.Point) string {
	return "(" + u.Coordinate(p.X) + ", " + u.Coordinate(p.Y) + ")"
}
