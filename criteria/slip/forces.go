package slip

import (
	"cmp"
	"math"
	"slices"
)

// sliceLoads is what load keeps of a slice besides its resultant forces. These are
// true values, from which the ambient pressure is not subtracted.
type sliceLoads struct {
	weight     float64 // N/m, of the soil alone
	overburden float64 // Pa, the weight of the soil above the base, without the surface loads
	surcharge  float64 // Pa, the pressure of the reservoirs and surcharges on the top
	pressure   float64 // Pa, the pore pressure on the base; what changes it changes poreForce too

	// For morgensternPrice, on the side towards the head: the interslice function, and
	// the interslice shear on the other side less that on this one, in N/m upwards.
	function, netShear float64
}

// load gives the slices the forces of a field, and their strengths.
//
// The pressure that acts on both ends of the mass is subtracted from its top and
// its base. A uniform pressure has no resultant, and leaving it out keeps the
// pressure of deep water from dominating the inclination of the interslice forces.
func (s *Slope) load(f *field) {
	ambient := s.ambientPressure(f)
	for i := range s.mass {
		c := &s.mass[i]
		pressure, overburden := f.atBase(c)
		if pressure < 0 && !s.section.Suction {
			pressure = 0
		}
		st, width := &s.strips[c.strip], c.length*c.cos
		top := st.top()
		c.weight, c.overburden, c.pressure = overburden*width, overburden, pressure
		c.surcharge = s.pressureOn(f, st.loads, top.at(c.x))
		surfaceLoad := (c.surcharge - ambient) * width
		c.vertical, c.horizontal = c.weight+surfaceLoad, surfaceLoad*top.slope
		c.moment = -c.horizontal * (top.at(c.x) - c.y)
		c.poreForce = (pressure - ambient) * c.length
	}
	s.loadVerticalFaces(f, ambient)
	if f == &s.now { // an earthquake comes after a drawdown, and has no part in the consolidation before it
		s.loadSeismic()
	}
	s.setStrengths(f, ambient)
	s.loadCrack(f, ambient)
}

// atBase interpolates the field at the base of a slice. It spells out the stencil, whose arrays would go through memory.
func (f *field) atBase(c *slice) (pressure, overburden float64) {
	left, right := f.nodes[c.cell:][:2], f.nodes[c.cell+c.rows:][:2]
	w0, w1, w2, w3 := (1-c.across)*(1-c.up), (1-c.across)*c.up, c.across*(1-c.up), c.across*c.up
	return w0*left[0].pressure + w1*left[1].pressure + w2*right[0].pressure + w3*right[1].pressure,
		w0*left[0].overburden + w1*left[1].overburden + w2*right[0].overburden + w3*right[1].overburden
}

// ambientPressure returns the surface pressure that acts on both ends of the mass.
func (s *Slope) ambientPressure(f *field) float64 {
	first, last := &s.strips[s.mass[0].strip], &s.strips[s.mass[len(s.mass)-1].strip]
	head := s.mass.head()
	if s.cracked() {
		head.y = last.top().at(head.x)
	}
	return min(s.pressureOn(f, first.loads, s.mass.toe().y), s.pressureOn(f, last.loads, head.y))
}

// loadVerticalFaces adds the surface loads on vertical faces, by two-point Gauss quadrature.
func (s *Slope) loadVerticalFaces(f *field, ambient float64) {
	left, right := s.mass.toe().x, s.mass.head().x
	for i := range s.verticalFaces {
		face := &s.verticalFaces[i]
		inward := 1.0 // the sign of x into the soil
		if face.below == void {
			inward = -1
		}
		x := face.from.x + 2*inward*s.tolerance
		if x < left || x > right || len(face.loads) == 0 && ambient == 0 {
			continue
		}
		k, _ := slices.BinarySearchFunc(s.mass, x, func(c slice, x float64) int { return cmp.Compare(c.end(1).x, x) })
		c := &s.mass[min(k, len(s.mass)-1)]
		low := max(face.from.y, c.end(-inward).y)
		if low >= face.to.y {
			continue
		}
		for _, gaussPoint := range [2]float64{0.5 - math.Sqrt(1.0/12), 0.5 + math.Sqrt(1.0/12)} {
			y := low + gaussPoint*(face.to.y-low)
			force := inward * (s.pressureOn(f, face.loads, y) - ambient) * (face.to.y - low) / 2
			c.horizontal += force
			c.moment -= force * (y - c.y)
		}
	}
}

// pressureOn returns the pressure of some surface loads at height y.
func (g *ground) pressureOn(f *field, loads []int, y float64) (pressure float64) {
	for _, i := range loads {
		if g.section.Pushes[i].Pool {
			pressure += g.section.WaterUnitWeight * max(f.loads[i]-g.origin.Y-y, 0)
		} else {
			pressure += f.loads[i]
		}
	}
	return pressure
}
