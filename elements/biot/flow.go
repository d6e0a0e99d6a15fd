package biot

import (
	"cmp"
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/seepage"
	"github.com/talus-fem/talus/seepage/darcy"
)

// flow is the continuity equation's part of an element.
type flow struct {
	// At the start of the step.
	startPressure, startSaturation [3]float64 // at the corners
	startContent                   [points]float64
	storativity                    float64    // water that saturated soil takes in per pascal, by volume
	stabilisation                  [3]float64 // a diffusivity, as xx, yy, xy

	// At the last residual.
	darcy           darcy.Flow
	cornerSlope     [3]float64      // dS/dp at the corners
	compressibility [points]float64 // of the fluid, 1/Pa
	contentIncrease [points]float64 // Biot's Δζ: the water taken in at S = 1, by volume
}

// flowTime returns the time over which flows are summed: the step, or a second of steady flow.
func flowTime(step *elements.Step) float64 {
	if step.Duration > 0 {
		return step.Duration
	}
	return 1
}

func (e *Element) fluid(g int) seepage.Fluid {
	if e.Fluids != nil {
		return e.Fluids[g]
	}
	return e.Soil.Fluid
}

func (s *Soil) porosity(step *elements.Step) float64 {
	if step.Porosity > 0 {
		return step.Porosity
	}
	return s.Porosity
}

func (e *Element) beginFlow(step *elements.Step, pressure *[3]float64, out *elements.Contribution) {
	f := &e.flow
	f.startPressure, f.stabilisation, f.storativity = *pressure, [3]float64{}, 0
	if step.Duration > 0 {
		var compressibility float64
		for i, p := range pressure {
			f.startSaturation[i], _ = e.Soil.Saturation(p, step.Dry)
			content, slope := e.fluid(i).Content(elements.InterpolateCorners(i, pressure))
			f.startContent[i], compressibility = content, max(compressibility, slope)
		}
		f.storativity = e.Soil.porosity(step) * compressibility
		if step.Solid {
			f.storativity += 1 / e.solid.modulus
		}
		if e.Stabilised {
			e.stabilise(step, min(f.startSaturation[0], f.startSaturation[1], f.startSaturation[2])*f.storativity, &f.stabilisation)
		}
	}
	e.estimatePivots(step, 1, &[3]float64{f.storativity, f.storativity, f.storativity}, out)
}

// stabilise sets diffusivity to the part of the lumping diffusivity that the step's own conduction does not supply.
func (e *Element) stabilise(step *elements.Step, storage float64, diffusivity *[3]float64) {
	lumping, mobility := e.LumpingDiffusivity(), e.Soil.Medium.Mobility()
	var excess [3]float64
	for c := range excess {
		excess[c] = storage*lumping[c] - step.Duration*mobility[c]
	}
	if excess[0] < 0 && excess[0]*excess[1] > excess[2]*excess[2] { // negative definite, as in most steps
		*diffusivity = [3]float64{}
		return
	}
	*diffusivity = positivePart(excess)
}

// quadratic returns d·t·d for a symmetric tensor xx, yy, xy.
func quadratic(t *[3]float64, d *[2]float64) float64 {
	return t[0]*d[0]*d[0] + t[1]*d[1]*d[1] + 2*t[2]*d[0]*d[1]
}

// positivePart drops the negative eigenvalues of a symmetric tensor xx, yy, xy.
func positivePart(t [3]float64) [3]float64 {
	mean, radius := (t[0]+t[1])/2, math.Hypot((t[0]-t[1])/2, t[2])
	high, low := mean+radius, mean-radius
	switch {
	case low >= 0:
		return t
	case high <= 0:
		return [3]float64{}
	}
	f := high / (high - low)
	return [3]float64{f * (t[0] - low), f * (t[1] - low), f * t[2]}
}

// estimatePivots sets the water that each corner takes over the step per pascal of
// its own pressure. With the skeleton's storage in it, that estimates the diagonal
// of the Schur complement, which stays of a sound size when no water flows.
func (e *Element) estimatePivots(step *elements.Step, kr float64, storage *[3]float64, out *elements.Contribution) {
	k, area, duration := e.Soil.Medium.Mobility(), e.Area(), flowTime(step)
	for i, d := range e.CornerGradients() {
		pivot := area * duration * kr * quadratic(&k, &d)
		if step.Duration > 0 {
			pivot += area / 3 * storage[i]
		}
		out.Pivot[displacements+i] = pivot
	}
}

// Velocity returns the Darcy velocity in m/s, as of the last Residual of a step with flow.
func (e *Element) Velocity() [2]float64 {
	x, y := e.flow.darcy.Velocity()
	return [2]float64{x, y}
}

// flowResidual sets the water that each corner must be given, after the step's strains.
func (e *Element) flowResidual(step *elements.Step, strains *[points]materials.Strain, out *elements.Contribution) {
	f, gradients, area := &e.flow, e.CornerGradients(), e.Area()
	f.darcy.Set(e.Soil.Medium, &gradients, &e.pore.pressure, -step.Gravity[1]*e.waterWeight(step), cmp.Or(step.Stretch, 1))
	qx, qy := f.darcy.Velocity()
	qx, qy = -qx*flowTime(step), -qy*flowTime(step)
	var stored, storage [3]float64
	if step.Duration > 0 {
		e.store(step, strains, &stored)
		p, p0 := &e.pore.pressure, &f.startPressure
		rx, ry := darcy.Gradient(&gradients, &[3]float64{p[0] - p0[0], p[1] - p0[1], p[2] - p0[2]})
		qx += f.stabilisation[0]*rx + f.stabilisation[2]*ry
		qy += f.stabilisation[2]*rx + f.stabilisation[1]*ry
		for i := range storage {
			storage[i] = e.pore.saturation[i]*f.storativity + e.Soil.porosity(step)*f.cornerSlope[i]
		}
	}
	for i, d := range &gradients {
		out.Residual[displacements+i] = stored[i] + area*(d[0]*qx+d[1]*qy)
	}
	out.Stored = stored[0] + stored[1] + stored[2]
	e.estimatePivots(step, f.darcy.RelativePermeability(), &storage, out)
}

// store sets the water that the element keeps over the step, by corner. Storage
// is a difference of contents, which conserves water, and the change of saturation
// is lumped, which keeps a wetting front free of oscillations (Celia and others, 1990).
func (e *Element) store(step *elements.Step, strains *[points]materials.Strain, stored *[3]float64) {
	f, porosity, area := &e.flow, e.Soil.porosity(step), e.Area()
	var taken [points]float64
	for g := range points {
		p, saturation := e.pore.at(g)
		var content float64
		content, f.compressibility[g] = e.fluid(g).Content(p)
		strain := &strains[g]
		f.contentIncrease[g] = porosity*(content-f.startContent[g]) - strain[0] - strain[1]
		taken[g] = e.PointArea(g) * saturation * f.contentIncrease[g]
	}
	for i, p := range &e.pore.pressure {
		var saturation float64
		saturation, f.cornerSlope[i] = e.Soil.Saturation(p, step.Dry)
		stored[i] = elements.InterpolateCorners(i, &taken) + area/3*porosity*(saturation-f.startSaturation[i])
	}
}
