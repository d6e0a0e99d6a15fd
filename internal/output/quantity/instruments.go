package quantity

import (
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/output/words"
)

// MisfitUnit returns the unit in which a misfit or an error is shown. That of a piezometer is a height of water.
func MisfitUnit(m *instrument.Instrument, u words.Units) words.Unit {
	switch {
	case m.Kind == instrument.Piezometer:
		length := u.Unit(words.OfLength)
		return words.Unit{Symbol: length.Symbol, Size: length.Size * m.WaterWeight}
	case m.Kind == instrument.Survey:
		return u.Unit(words.OfDisplacement)
	case m.PerLength:
		return u.Unit(words.OfFlow)
	}
	return u.Unit(words.OfDischarge)
}

// MisfitFileUnit returns the unit of a misfit in the result files. Its symbol ends their keys.
func MisfitFileUnit(m *instrument.Instrument) words.Unit {
	switch {
	case m.Kind == instrument.Piezometer:
		return words.Unit{Symbol: "m", Size: m.WaterWeight}
	case m.Kind == instrument.Survey:
		return words.Unit{Symbol: "m", Size: 1}
	case m.PerLength:
		return words.Unit{Symbol: "m2_s", Size: 1}
	}
	return words.Unit{Symbol: "m3_s", Size: 1}
}

// InstrumentAxis returns the label of an axis of an instrument's values, and their conversion to it.
func InstrumentAxis(m *instrument.Instrument, u words.Units) (label string, shown func(si float64) float64) {
	name, unit, datum := "Flow", MisfitUnit(m, u), 0.0
	switch {
	case m.Kind == instrument.Survey:
		name = map[instrument.Component]string{instrument.UX: "Movement towards +x", instrument.UY: "Upward movement", instrument.Settlement: "Settlement"}[m.Component]
	case m.Kind == instrument.Piezometer && m.AsLevel:
		name, datum = "Level", u.Unit(words.OfLength).From(m.Elevation)
	case m.Kind == instrument.Piezometer:
		name, unit = "Pore pressure", u.Unit(words.OfStress)
	}
	return name + " (" + unit.Symbol + ")", func(si float64) float64 { return datum + unit.From(si) }
}
