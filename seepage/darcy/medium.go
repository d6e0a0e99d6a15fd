// Package darcy computes saturated and unsaturated flow through a triangle on
// which the pore pressure is linear, by Darcy's law: q = −(k·kr/γw)(∇p + γw·e_y).
//
// The relative permeability kr is averaged over the triangle in closed form.
// Sampled at Gauss points, a curve that is much sharper than the element would
// make the flow jump as the water table crosses them.
package darcy

import (
	"math"

	"github.com/talus-fem/talus/seepage"
)

// residualPermeability is the kr that dry soil keeps, so that its pressure stays determined.
const residualPermeability = 1e-6

// Medium is the hydraulic part of a soil. It is immutable.
type Medium struct {
	waterWeight float64    // γw, N/m³
	mobility    [3]float64 // k/γw as xx, yy, xy
	retention   seepage.Retention
	kr          *permeabilityTable
}

// NewMedium takes the unit weight of water in N/m³ and a soil's checked curves.
func NewMedium(waterWeight float64, k seepage.Permeability, retention seepage.Retention) *Medium {
	xx, yy, xy := k.Tensor()
	return &Medium{
		waterWeight: waterWeight,
		mobility:    [3]float64{xx / waterWeight, yy / waterWeight, xy / waterWeight},
		retention:   retention,
		kr:          newPermeabilityTable(retention),
	}
}

// WaterWeight returns γw in N/m³.
func (m *Medium) WaterWeight() float64 { return m.waterWeight }

// Mobility returns k/γw as xx, yy, xy.
func (m *Medium) Mobility() [3]float64 { return m.mobility }

// Saturation returns the degree of saturation S at a pore pressure in Pa, and dS/dp.
func (m *Medium) Saturation(pressure float64) (value, slope float64) {
	if pressure >= 0 {
		return 1, 0
	}
	value, slope = m.retention.Saturation(-pressure / m.waterWeight)
	return value, -slope / m.waterWeight
}

// Fringe returns the suction, in Pa, at which the soil has lost half of the
// water that it can lose. It is infinite for a soil that stays saturated.
func (m *Medium) Fringe() float64 {
	const leastSuction, mostSuction, ratio = 1e-4, 1e5, 1.2 // m, m, and between samples
	residual, _ := m.retention.Saturation(mostSuction)
	for suction := leastSuction; suction < mostSuction; suction *= ratio {
		if s, _ := m.retention.Saturation(suction); s < (1+residual)/2 {
			return suction * m.waterWeight
		}
	}
	return math.Inf(1)
}

// relativePermeability returns the mean of kr over a triangle and its derivatives
// by the corner pressures, with the curve stretched over so many times the suction.
func (m *Medium) relativePermeability(p *[3]float64, stretch float64) (float64, [3]float64) {
	if p[0] >= 0 && p[1] >= 0 && p[2] >= 0 {
		return 1, [3]float64{}
	}
	perPascal := -1 / (m.waterWeight * stretch)
	kr, slope := m.kr.mean([3]float64{p[0] * perPascal, p[1] * perPascal, p[2] * perPascal})
	for i := range slope {
		slope[i] *= perPascal * (1 - residualPermeability)
	}
	return 1 - (1-kr)*(1-residualPermeability), slope
}

// permeabilityAt is relativePermeability at a point.
func (m *Medium) permeabilityAt(p, stretch float64) (kr, slope float64) {
	if p >= 0 || len(m.kr.knots) == 0 {
		return 1, 0
	}
	perPascal := -1 / (m.waterWeight * stretch)
	suction := p * perPascal
	k := &m.kr.knots[m.kr.cell(suction)]
	kr = k.kr - k.drop*(suction-k.suction)
	return 1 - (1-kr)*(1-residualPermeability), -k.drop * perPascal * (1 - residualPermeability)
}
