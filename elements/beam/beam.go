// Package beam is a curved, three-node Timoshenko beam in plane strain, for linings and slabs.
//
// It lies on a side of a six-node triangle, shares that side's displacements, and adds a
// rotation at each node. Two Gauss points keep it from locking in shear and in its axis.
// Forces and stiffnesses are for each metre out of the plane.
package beam

import (
	"errors"
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/materials"
)

// Points is the number of Gauss points of an element.
const Points = 2

// The places of the forces in the Stress of a material state.
const (
	Thrust   = iota // N/m; compression is positive
	Shear           // N/m; the rate at which the moment grows along the element
	Moment          // N·m/m; positive where it stretches the face on the right of the element's direction
	traction        // Pa, in the spring that resists slip
	forces
)

// Section holds the properties of a beam's cross-section.
type Section struct {
	Axial, Shear, Bending float64 // EA and kGA in N/m, and EI in N·m
	Weight                float64 // N/m²
}

// Plate returns the section of a solid plate in plane strain.
func Plate(young, poisson, thickness, unitWeight float64) Section {
	const shearFactor = 5.0 / 6 // of a rectangle
	axial := young * thickness / (1 - poisson*poisson)
	return Section{
		Axial: axial, Shear: shearFactor * young * thickness / (2 * (1 + poisson)), Bending: axial * thickness * thickness / 12,
		Weight: unitWeight * thickness,
	}
}

// Curve is the places of an element's nodes: its two ends, then its middle.
type Curve [3][2]float64

// GaussPoint returns the natural coordinate of a Gauss point. That of the first end is −1, and that of the second 1.
func GaussPoint(g int) float64 { return float64(2*g-1) / math.Sqrt(3) }

// ShapeFunctions returns those of the nodes at a natural coordinate.
func ShapeFunctions(xi float64) [3]float64 {
	return [3]float64{xi * (xi - 1) / 2, xi * (xi + 1) / 2, 1 - xi*xi}
}

func shapeSlopes(xi float64) [3]float64 { return [3]float64{xi - 0.5, xi + 0.5, -2 * xi} }

func (c Curve) combine(weights [3]float64) (sum [2]float64) {
	for a, w := range weights {
		sum[0], sum[1] = sum[0]+w*c[a][0], sum[1]+w*c[a][1]
	}
	return sum
}

// At returns the place at a natural coordinate.
func (c Curve) At(xi float64) [2]float64 { return c.combine(ShapeFunctions(xi)) }

// Direction returns the unit tangent at a natural coordinate, and the length for each unit
// of that coordinate. At a Gauss point, this is the length that the point stands for.
func (c Curve) Direction(xi float64) (tangent [2]float64, length float64) {
	d := c.combine(shapeSlopes(xi))
	length = math.Hypot(d[0], d[1])
	return [2]float64{d[0] / length, d[1] / length}, length
}

// EndForces returns the forces at the first node (0) or the last (1), from those at the Gauss points. Thrust and shear are
// extrapolated linearly. The moment is the element's nodal moment, so it is in equilibrium with that of the next element.
func (c Curve) EndForces(end int, at [Points]materials.Stress) (forces materials.Stress) {
	side := float64(2*end - 1)
	for g := range Points {
		xi := GaussPoint(g)
		_, length := c.Direction(xi)
		share := (1 + side/xi) / 2
		forces[Thrust] += share * at[g][Thrust]
		forces[Shear] += share * at[g][Shear]
		forces[Moment] += side * (shapeSlopes(xi)[end]*at[g][Moment] + ShapeFunctions(xi)[end]*length*at[g][Shear])
	}
	return forces
}

// Slip lets a beam slide along the nodes that it lies on. It then moves as they do, plus an unknown distance in a given direction.
type Slip struct {
	Directions [3][2]float64 // unit vectors, by node
	Stiffness  float64       // Pa/m, of a spring against the slip
}

// The unknowns of a node, in the order of Element.DOFs. Only a beam that slips has the last.
const ux, uy, rotation, slip, mostPerNode = 0, 1, 2, 3, 4

// Element is a linear elastic beam. Its forces grow from its material states by the
// increments of displacement, so it is free of stress wherever those states are 0.
type Element struct {
	dofs      []elements.DOF
	strain    [Points][forces][3 * mostPerNode]float64 // by unknown: the strain that works with each force
	stiffness [forces]float64
	length    [Points]float64
	weight    [3 * mostPerNode][2]float64 // by unknown: the load from a unit of gravity along x and along y
	matrix    [3 * mostPerNode][3 * mostPerNode]float64
}

var (
	_ elements.Element = (*Element)(nil)
	_ elements.Linear  = (*Element)(nil)
)

// New returns the element on three nodes of a mesh. It is bonded to them if sliding is nil.
func New(nodes [3]int, curve Curve, section Section, sliding *Slip) (*Element, error) {
	e := &Element{stiffness: [forces]float64{Thrust: section.Axial, Shear: section.Shear, Moment: section.Bending}}
	components := []elements.Component{ux: elements.UX, uy: elements.UY, rotation: elements.Rotation}
	if sliding != nil {
		components, e.stiffness[traction] = append(components, elements.Slip), sliding.Stiffness
	}
	for _, node := range nodes {
		for _, component := range components {
			e.dofs = append(e.dofs, elements.DOF{Node: node, Component: component})
		}
	}
	for g := range Points {
		t, length := curve.Direction(GaussPoint(g))
		if !(length > 0) || math.IsInf(length, 0) {
			return nil, errors.New("the beam has no length")
		}
		e.length[g] = length
		shape, slopes, b := ShapeFunctions(GaussPoint(g)), shapeSlopes(GaussPoint(g)), &e.strain[g]
		for a := range nodes {
			first, slope := a*len(components), slopes[a]/length
			translate := func(i int, d [2]float64) {
				b[Thrust][i], b[Shear][i] = -slope*(t[0]*d[0]+t[1]*d[1]), -slope*(t[0]*d[1]-t[1]*d[0])
				for axis := range d {
					e.weight[i][axis] += section.Weight * length * shape[a] * d[axis]
				}
			}
			translate(first+ux, [2]float64{1, 0})
			translate(first+uy, [2]float64{0, 1})
			b[Shear][first+rotation], b[Moment][first+rotation] = shape[a], slope
			if sliding != nil {
				translate(first+slip, sliding.Directions[a])
				b[traction][first+slip] = shape[a]
			}
		}
	}
	for j := range e.dofs {
		var unit, column elements.Vector
		unit[j] = 1
		e.ElasticForce(&unit, &column)
		copy(e.matrix[j][:], column[:]) // the matrix is symmetric
	}
	return e, nil
}

// DOFs lists ux, uy, the rotation and any slip of each node in turn. Rotations are counter-clockwise.
func (e *Element) DOFs() []elements.DOF { return e.dofs }

// MaterialPoints is Points.
func (*Element) MaterialPoints() int { return Points }

// Area is 0, since a beam holds no soil.
func (*Element) Area() float64 { return 0 }

// SetElasticStiffness has nothing to do, since the stiffness is constant.
func (*Element) SetElasticStiffness(materials.Law, []materials.State) {}

// Signature is constant, as the tangent is.
func (*Element) Signature(*elements.Step) (digest uint64, linear bool) { return 1, true }

// Begin gives the diagonal of the stiffness as the pivots.
func (e *Element) Begin(_ *elements.Step, _ *elements.Vector, out *elements.Contribution) {
	for i := range e.dofs {
		out.Pivot[i] = e.matrix[i][i]
	}
}

// respond returns the forces that an increment causes at a Gauss point.
func (e *Element) respond(g int, increment *elements.Vector) (change materials.Stress) {
	for f := range change {
		var strain float64
		for i := range e.dofs {
			strain += e.strain[g][f][i] * increment[i]
		}
		change[f] = e.stiffness[f] * strain
	}
	return change
}

// integrate sets nodal to the nodal forces that balance those at the Gauss points, less the weight.
func (e *Element) integrate(at *[Points]materials.Stress, gravity [2]float64, nodal *elements.Vector) {
	for i := range e.dofs {
		sum := -e.weight[i][0]*gravity[0] - e.weight[i][1]*gravity[1]
		for g := range at {
			for f, force := range at[g] {
				sum += e.length[g] * e.strain[g][f][i] * force
			}
		}
		nodal[i] = sum
	}
}

// Residual adds the response to the increment to the forces of the base states. A beam takes no part in flow.
func (e *Element) Residual(step *elements.Step, trial *elements.Trial, out *elements.Contribution) error {
	if !step.Solid {
		return nil
	}
	var withViscous [Points]materials.Stress
	for g := range Points {
		for f, change := range e.respond(g, &trial.Increment) {
			trial.Next[g].Stress[f] = trial.Base[g].Stress[f] + change
			withViscous[g][f] = trial.Next[g].Stress[f] + trial.Viscosity*change
		}
	}
	e.integrate(&withViscous, step.Gravity, &out.Residual)
	return nil
}

// Tangent is the elastic stiffness.
func (e *Element) Tangent(step *elements.Step, l elements.Linearisation, k *elements.Matrix) {
	if !step.Solid {
		return
	}
	for i := range e.dofs {
		for j := range e.dofs {
			k[i][j] = (1 + l.Stiffening) * e.matrix[i][j]
		}
	}
}

// InternalForce sets force from the states as they stand, less the weight.
func (e *Element) InternalForce(step *elements.Step, _ *elements.Vector, states []materials.State, force *elements.Vector) {
	e.integrate(&[Points]materials.Stress{states[0].Stress, states[1].Stress}, step.Gravity, force)
}

// ElasticForce sets force to the stiffness times an increment.
func (e *Element) ElasticForce(increment, force *elements.Vector) {
	e.integrate(&[Points]materials.Stress{e.respond(0, increment), e.respond(1, increment)}, [2]float64{}, force)
}
