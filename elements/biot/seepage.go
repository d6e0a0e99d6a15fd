package biot

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/seepage"
	"github.com/talus-fem/talus/seepage/darcy"
)

// Seepage computes transient flow in rigid soil for many elements together. Its equations are those
// of Element, but it keeps their data close together in memory, evaluates a retention curve once
// for each corner, and takes a short way through saturated soil. Pressures and sums go by corner of the mesh.
type Seepage struct {
	triangles []Element
	active    []int
	each      func(work func(triangle int))

	cells   []cell        // by triangle
	partial []partialCell // by triangle
	corners []cornerSoil

	start, last []float64 // the pressures at the start of the step, and at the last residual
	wet         bool      // the last residual was of a model with water
}

// cell is what every triangle needs.
type cell struct {
	nodes, corners [3]int32 // in the mesh, and in Seepage.corners
	soil           *Soil
	gradients      darcy.Gradients
	areas          [points]float64

	// At the start of the step.
	stabilisation            [3]float64
	waterWeight, storativity float64
	constant                 bool // the fluid's compressibility is

	// At the last residual.
	linear   bool // the soil is saturated with such a fluid, and its partialCell is not set
	residual [3]float64
	stored   float64
}

// partialCell is the rest of a triangle that is not linear.
type partialCell struct {
	darcy                             darcy.Flow
	saturation, storage, startContent [points]float64
}

// cornerSoil is the saturation of one soil at one corner.
type cornerSoil struct {
	soil                    *Soil
	node                    int32
	start, saturation, rate float64 // S at the start of the step, and S and dS/dp at the last residual
}

// NewSeepage takes the triangles of a mesh and lists those that are active. each
// calls work for every active one, and may do so on several threads.
func NewSeepage(triangles []Element, active []int, corners int, each func(work func(triangle int))) *Seepage {
	s := &Seepage{
		triangles: triangles, active: active, each: each,
		cells: make([]cell, len(triangles)), partial: make([]partialCell, len(triangles)),
		start: make([]float64, corners), last: make([]float64, corners),
	}
	atNode := make([][]int32, corners)
	for _, t := range active {
		e, c := &triangles[t], &s.cells[t]
		c.soil, c.gradients = e.Soil, e.CornerGradients()
		for i, node := range e.Nodes[:3] {
			at := slices.IndexFunc(atNode[node], func(j int32) bool { return s.corners[j].soil == e.Soil })
			if at < 0 {
				at, atNode[node] = len(atNode[node]), append(atNode[node], int32(len(s.corners)))
				s.corners = append(s.corners, cornerSoil{soil: e.Soil, node: node})
			}
			c.nodes[i], c.corners[i], c.areas[i] = node, atNode[node][at], e.PointArea(i)
		}
	}
	return s
}

// Len counts the triangles, active or not.
func (s *Seepage) Len() int { return len(s.cells) }

func (c *cell) area() float64 { return c.areas[0] + c.areas[1] + c.areas[2] }

func (c *cell) gather(x []float64) (a, b, d float64) {
	return x[c.nodes[0]], x[c.nodes[1]], x[c.nodes[2]]
}

// Begin starts a step from some pressures, and adds the estimates of Element.Begin to pivots.
func (s *Seepage) Begin(step *elements.Step, pressure, pivots []float64) {
	copy(s.start, pressure)
	for i := range s.corners {
		c := &s.corners[i]
		c.start, _ = c.soil.Saturation(pressure[c.node], step.Dry)
	}
	s.each(func(t int) { s.begin(step, t) })
	for _, t := range s.active {
		c := &s.cells[t]
		k, area := c.soil.Medium.Mobility(), c.area()
		for i := range c.nodes {
			pivots[c.nodes[i]] += area*step.Duration*quadratic(&k, &c.gradients[i]) + area/3*c.storativity
		}
	}
}

func (s *Seepage) begin(step *elements.Step, t int) {
	e, c := &s.triangles[t], &s.cells[t]
	water, constant := c.soil.Fluid.(seepage.Water)
	c.constant, c.waterWeight = constant && e.Fluids == nil, -step.Gravity[1]*e.waterWeight(step)
	compressibility := water.Compressibility
	if !c.constant {
		var p [3]float64
		p[0], p[1], p[2] = c.gather(s.start)
		compressibility = 0
		for g := range points {
			content, slope := e.fluid(g).Content(elements.InterpolateCorners(g, &p))
			s.partial[t].startContent[g], compressibility = content, max(compressibility, slope)
		}
	}
	c.storativity, c.stabilisation = e.Soil.porosity(step)*compressibility, [3]float64{}
	if e.Stabilised {
		saturation := min(s.corners[c.corners[0]].start, s.corners[c.corners[1]].start, s.corners[c.corners[2]].start)
		e.stabilise(step, saturation*c.storativity, &c.stabilisation)
	}
}

// Evaluate computes the flow and the storage under some pressures.
func (s *Seepage) Evaluate(step *elements.Step, pressure []float64) {
	copy(s.last, pressure)
	s.wet = !step.Dry
	for i := range s.corners {
		c := &s.corners[i]
		c.saturation, c.rate = c.soil.Saturation(pressure[c.node], step.Dry)
	}
	s.each(func(t int) { s.evaluate(step, t) })
}

func (s *Seepage) evaluate(step *elements.Step, t int) {
	c := &s.cells[t]
	var p, change, taken [3]float64
	p[0], p[1], p[2] = c.gather(s.last)
	a, b, d := c.gather(s.start)
	change[0], change[1], change[2] = p[0]-a, p[1]-b, p[2]-d
	c.linear = c.constant && s.wet && p[0] >= 0 && p[1] >= 0 && p[2] >= 0
	var vx, vy float64
	if c.linear {
		vx, vy = c.soil.Medium.SaturatedVelocity(&c.gradients, &p, c.waterWeight)
		for g := range points {
			taken[g] = c.areas[g] * c.storativity * elements.InterpolateCorners(g, &change)
		}
	} else {
		flow := &s.partial[t].darcy
		flow.Set(c.soil.Medium, &c.gradients, &p, c.waterWeight, cmp.Or(step.Stretch, 1))
		vx, vy = flow.Velocity()
		s.compress(step, t, &p, &change, &taken)
	}
	rx, ry := darcy.Gradient(&c.gradients, &change)
	area := c.area()
	qx := area * (c.stabilisation[0]*rx + c.stabilisation[2]*ry - vx*step.Duration)
	qy := area * (c.stabilisation[2]*rx + c.stabilisation[1]*ry - vy*step.Duration)
	pores, total := area*(1.0/3)*c.soil.porosity(step), 0.0
	for i := range c.residual {
		corner := &s.corners[c.corners[i]]
		stored := elements.InterpolateCorners(i, &taken) + pores*(corner.saturation-corner.start)
		c.residual[i], total = stored+(c.gradients[i][0]*qx+c.gradients[i][1]*qy), total+stored
	}
	c.stored = total
}

// compress sets the water that each Gauss point takes in by compression of its fluid, and keeps the slope of that.
func (s *Seepage) compress(step *elements.Step, t int, pressure, change, taken *[3]float64) {
	c, u := &s.cells[t], &s.partial[t]
	for g := range points {
		p := elements.InterpolateCorners(g, pressure)
		increase, storativity := c.storativity*elements.InterpolateCorners(g, change), c.storativity
		if !c.constant {
			content, compressibility := s.triangles[t].fluid(g).Content(p)
			increase, storativity = c.soil.porosity(step)*(content-u.startContent[g]), c.soil.porosity(step)*compressibility
		}
		saturation, slope := c.soil.Saturation(p, step.Dry)
		u.saturation[g], u.storage[g] = saturation, c.areas[g]*(saturation*storativity+slope*increase)
		taken[g] = c.areas[g] * saturation * increase
	}
}

// AddResidual adds the water that each corner must be given, as of Evaluate. It returns
// the sum of the water that the triangles store, and the sum of its absolute values.
func (s *Seepage) AddResidual(residual []float64) (stored, moved float64) {
	for _, t := range s.active {
		c := &s.cells[t]
		residual[c.nodes[0]] += c.residual[0]
		residual[c.nodes[1]] += c.residual[1]
		residual[c.nodes[2]] += c.residual[2]
		stored, moved = stored+c.stored, moved+math.Abs(c.stored)
	}
	return stored, moved
}

// Water returns a triangle's share of the last residual.
func (s *Seepage) Water(t int) []float64 { return s.cells[t].residual[:] }

// Tangent sets k to the derivatives of a triangle's last residual, and pivots to the estimates of Element.Residual.
func (s *Seepage) Tangent(step *elements.Step, upwind bool, t int, k *[3][3]float64, pivots *[3]float64) {
	c := &s.cells[t]
	area, kr := c.area(), 1.0
	storage, saturation := &[points]float64{c.areas[0] * c.storativity, c.areas[1] * c.storativity, c.areas[2] * c.storativity}, &[points]float64{1, 1, 1}
	if c.linear {
		c.soil.Medium.Conductance(k, &c.gradients, area, step.Duration, &c.stabilisation)
	} else {
		u := &s.partial[t]
		u.darcy.Conductance(k, c.soil.Medium, &c.gradients, area, step.Duration, &c.stabilisation, upwind)
		kr, storage, saturation = u.darcy.RelativePermeability(), &u.storage, &u.saturation
	}
	addStorage(k, storage)
	mobility, porosity, third := c.soil.Medium.Mobility(), c.soil.porosity(step), area*(1.0/3)
	for i := range pivots {
		lumped := third * porosity * s.corners[c.corners[i]].rate
		k[i][i] += lumped
		pivots[i] = area*step.Duration*kr*quadratic(&mobility, &c.gradients[i]) + third*saturation[i]*c.storativity + lumped
	}
}

// Velocity returns the Darcy velocity of a triangle in m/s, as of Evaluate.
func (s *Seepage) Velocity(t int) (x, y float64) {
	c := &s.cells[t]
	if !c.linear {
		return s.partial[t].darcy.Velocity()
	}
	var p [3]float64
	p[0], p[1], p[2] = c.gather(s.last)
	return c.soil.Medium.SaturatedVelocity(&c.gradients, &p, c.waterWeight)
}

// Pores sets the pore pressure and the saturation at the Gauss points of an active triangle, under any
// pressures. Under those of the last residual the retention curve is not evaluated again.
func (s *Seepage) Pores(t int, pressures []float64, dry bool, pressure, saturation *[points]float64) {
	c := &s.cells[t]
	var p [3]float64
	p[0], p[1], p[2] = c.gather(pressures)
	a, b, d := c.gather(s.last)
	known := s.wet && !dry && !c.linear && p[0] == a && p[1] == b && p[2] == d
	for g := range points {
		pressure[g] = elements.InterpolateCorners(g, &p)
		if known {
			saturation[g] = s.partial[t].saturation[g]
		} else {
			saturation[g], _ = c.soil.Saturation(pressure[g], dry)
		}
	}
}
