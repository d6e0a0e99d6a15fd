package biot

import (
	"math"
	"math/bits"

	"github.com/talus-fem/talus/elements"
)

// Tangent writes the consistent tangent of the last Residual, changed as l allows.
func (e *Element) Tangent(step *elements.Step, l elements.Linearisation, k *elements.Matrix) {
	if step.Solid {
		e.stiffness(&l, k)
	}
	if step.Flow {
		e.conductance(step, l.Upwind, k)
	}
	if step.Solid && step.Flow {
		e.coupling(step, k)
	}
}

// regularised sets d to the tangent at Gauss point g with its share of the elastic stiffness, times the point's area.
func (e *Element) regularised(g int, l *elements.Linearisation, d *planeTangent) {
	var share float64
	if l.Regularisation > 0 {
		share = l.Regularisation / (l.Regularisation + e.solid.corrector[g])
	}
	area := e.PointArea(g)
	// In this form the share changes no bit at an elastic point.
	mix := func(t, s float64) float64 { return area * (t + share*(s-t) + l.Stiffening*s) }
	for i := range 3 {
		t, s := &e.solid.tangent[g][i], &e.solid.elastic[g][i]
		d[i][0], d[i][1], d[i][2] = mix(t[0], s[0]), mix(t[1], s[1]), mix(t[2], s[2])
	}
}

// stiffness writes ∫BᵀDB.
func (e *Element) stiffness(l *elements.Linearisation, k *elements.Matrix) {
	var db [points][3][displacements]float64
	for g := range points {
		var d planeTangent
		e.regularised(g, l, &d)
		for b := range 6 {
			x, y := e.Gradient(g, b)
			for i := range 3 {
				db[g][i][2*b] = d[i][0]*x + d[i][2]*y
				db[g][i][2*b+1] = d[i][1]*y + d[i][2]*x
			}
		}
	}
	for a := range 6 {
		x0, y0 := e.Gradient(0, a)
		x1, y1 := e.Gradient(1, a)
		x2, y2 := e.Gradient(2, a)
		rowX, rowY := &k[2*a], &k[2*a+1]
		for j := range displacements {
			s0, s1, s2 := db[0][2][j], db[1][2][j], db[2][2][j]
			rowX[j] = x0*db[0][0][j] + y0*s0 + x1*db[1][0][j] + y1*s1 + x2*db[2][0][j] + y2*s2
			rowY[j] = y0*db[0][1][j] + x0*s0 + y1*db[1][1][j] + x1*s1 + y2*db[2][1][j] + x2*s2
		}
	}
}

// coupling writes the derivatives of the stored water by the displacements, and
// of the forces by the pressures, which act through S·p and through the weight.
func (e *Element) coupling(step *elements.Step, k *elements.Matrix) {
	var volume, stress, weight [points]float64
	for g := range points {
		p, s := e.pore.at(g)
		slope := e.pore.saturationSlope[g]
		volume[g] = e.PointArea(g) * s
		stress[g] = e.PointArea(g) * (s + p*slope)
		weight[g] = e.PointArea(g) * slope * e.applied(step) * (e.Soil.UnitWeight(1) - e.Soil.UnitWeight(0))
	}
	// toCorners writes, for displacement j, what the three Gauss points give to the three corners.
	toCorners := func(j int, w0, w1, w2, f0, f1, f2 float64) {
		const p = displacements
		water, force := far*(w0+w1+w2), far*(f0+f1+f2)
		k[p][j], k[p+1][j], k[p+2][j] = water+(near-far)*w0, water+(near-far)*w1, water+(near-far)*w2
		k[j][p], k[j][p+1], k[j][p+2] = force+(near-far)*f0, force+(near-far)*f1, force+(near-far)*f2
	}
	gx, gy := -step.Gravity[0], -step.Gravity[1]
	for a := range 6 {
		x0, y0 := e.Gradient(0, a)
		x1, y1 := e.Gradient(1, a)
		x2, y2 := e.Gradient(2, a)
		w0, w1, w2 := weight[0]*shapeAt[0][a], weight[1]*shapeAt[1][a], weight[2]*shapeAt[2][a]
		toCorners(2*a, volume[0]*x0, volume[1]*x1, volume[2]*x2, gx*w0-stress[0]*x0, gx*w1-stress[1]*x1, gx*w2-stress[2]*x2)
		toCorners(2*a+1, volume[0]*y0, volume[1]*y1, volume[2]*y2, gy*w0-stress[0]*y0, gy*w1-stress[1]*y1, gy*w2-stress[2]*y2)
	}
}

// conductance writes the derivatives of the flow and the storage by the pressures.
func (e *Element) conductance(step *elements.Step, upwind bool, k *elements.Matrix) {
	f, gradients, area := &e.flow, e.CornerGradients(), e.Area()
	var flow [3][3]float64
	f.darcy.Conductance(&flow, e.Soil.Medium, &gradients, area, flowTime(step), &f.stabilisation, upwind)
	if step.Duration > 0 {
		porosity := e.Soil.porosity(step)
		var storage [points]float64
		for g := range points {
			storage[g] = e.PointArea(g) * (e.pore.saturation[g]*porosity*f.compressibility[g] + e.pore.saturationSlope[g]*f.contentIncrease[g])
			flow[g][g] += area / 3 * porosity * f.cornerSlope[g]
		}
		addStorage(&flow, &storage)
	}
	for i := range flow {
		row := cornerPressures(&k[displacements+i])
		row[0], row[1], row[2] = flow[i][0], flow[i][1], flow[i][2]
	}
}

// addStorage adds the consistent storage matrix, given the water that each Gauss point takes in per pascal.
func addStorage(k *[3][3]float64, storage *[points]float64) {
	const cross, own = far * (near - far), (near - far) * (near - far)
	everywhere := far * far * (storage[0] + storage[1] + storage[2])
	for i := range k {
		row, shared := &k[i], everywhere+cross*storage[i]
		row[0] += shared + cross*storage[0]
		row[1] += shared + cross*storage[1]
		row[2] += shared + cross*storage[2]
		row[i] += own * storage[i]
	}
}

// Signature digests what the tangent of a linear element depends on. An element
// is linear while it is elastic, and its saturation and permeability are constant.
func (e *Element) Signature(step *elements.Step) (digest uint64, linear bool) {
	f, transient := &e.flow, step.Duration > 0
	if step.Solid && e.solid.hooke == nil && e.solid.tangent != e.solid.elastic {
		return 0, false
	}
	if step.Flow && (!f.darcy.Linear() || e.pore.saturationSlope != [3]float64{} || transient && f.cornerSlope != [3]float64{}) {
		return 0, false
	}
	mix := func(values ...float64) {
		for _, v := range values {
			digest = bits.RotateLeft64(digest, 11) + math.Float64bits(v)
		}
	}
	if step.Solid && e.solid.hooke != nil {
		mix(e.solid.elastic[0][0][1], e.solid.elastic[0][2][2])
	} else if step.Solid {
		for g := range e.solid.elastic {
			d := &e.solid.elastic[g]
			mix(d[0][0], d[0][1], d[0][2], d[1][0], d[1][1], d[1][2], d[2][0], d[2][1], d[2][2])
		}
	}
	if step.Flow {
		s := &e.pore.saturation
		mix(flowTime(step), f.stabilisation[0], f.stabilisation[1], f.stabilisation[2], s[0], s[1], s[2])
		if transient {
			mix(e.Soil.porosity(step), f.compressibility[0], f.compressibility[1], f.compressibility[2])
		}
	}
	return digest, true
}
