package elements

import "github.com/talus-fem/talus/materials"

// Component says which unknown of a node a degree of freedom is.
type Component string

// The components. Rotation and Slip belong to structural elements such as beams.
// Slip is how far one has slid along the soil.
const (
	UX       Component = "ux"
	UY       Component = "uy"
	Rotation Component = "rotation"
	Slip     Component = "slip"
	Pressure Component = "p"
)

// DOF is a degree of freedom: one unknown at one node of the mesh.
type DOF struct {
	Node      int
	Component Component
}

// MaxDOFs is the most degrees of freedom that an element may have.
const MaxDOFs = 15

// Vector holds a value for each degree of freedom of an element, in the order of its DOFs.
type Vector = [MaxDOFs]float64

// Matrix holds the derivatives of an element's residual, by rows.
type Matrix = [MaxDOFs][MaxDOFs]float64

// Element is a finite element. The assembler calls SetElasticStiffness and Begin
// at the start of a step, Residual at each iteration, and then perhaps Tangent.
// It owns the nodal values and the material states, so a rejected step needs no
// undoing. Different elements may be called at the same time.
type Element interface {
	// DOFs lists the degrees of freedom, with any pressures last.
	DOFs() []DOF

	// MaterialPoints counts the states that the element keeps its stresses in.
	MaterialPoints() int

	// Area returns the area of soil in the element, in m²; 0 for a structural one.
	Area() float64

	// SetElasticStiffness takes it from the states that the next strain increment starts from.
	SetElasticStiffness(law materials.Law, states []materials.State)

	// Begin starts a step from the nodal values start, and sets out.Pivot.
	Begin(step *Step, start *Vector, out *Contribution)

	// Residual updates the trial's states, and sets out for the fields of the step.
	Residual(step *Step, trial *Trial, out *Contribution) error

	// Tangent differentiates the last Residual. It writes the blocks of the
	// step's fields, and leaves the others as they are.
	Tangent(step *Step, l Linearisation, k *Matrix)

	// InternalForce sets the mechanical part of force from states as they stand, less the weight.
	InternalForce(step *Step, values *Vector, states []materials.State, force *Vector)

	// ElasticForce sets the mechanical part of force to the elastic stiffness times an increment.
	ElasticForce(increment, force *Vector)
}

// Linear is an Element that can tell when its tangent has not changed, so that
// a factorisation can be used again. An element need not be one.
type Linear interface {
	// Signature digests all that the last Residual's tangent depends on. It is false unless the element is linear.
	Signature(step *Step) (digest uint64, linear bool)
}

// Fields says which equations are solved.
type Fields struct {
	Solid bool // equilibrium, for the displacements
	Flow  bool // continuity, for the pore pressures
}

// Step is what all elements are told of the step under way. They only read it.
type Step struct {
	Fields
	Duration float64 // s; 0 for steady flow, whose residual is a rate

	// Gravity is the body force on a unit weight: (0, −1) ordinarily, and (0, 0)
	// in a weightless model. The flow of water feels only its vertical part.
	Gravity [2]float64

	// WeightWithheld is the share of a newly placed element's weight that has yet to come on.
	WeightWithheld float64

	Dry       bool // there is no water: the saturation is 0 at any pressure
	NoSuction bool // suction is left out of the effective stress; for given pressures only

	// On the way to steady flow, Stretch widens the permeability curves to so many
	// times their suction, and Porosity replaces each soil's own. At 0 they do not act.
	Stretch, Porosity float64
}

// Trial is an element's part of the state that an iteration proposes.
type Trial struct {
	Values    Vector // the nodal values
	Increment Vector // since the states Base

	// Change is the increment since the step began, where viscous relaxation has moved Base on from there. Otherwise it is nil.
	Change *Vector

	Law        materials.Law
	Base, Next []materials.State

	// Viscosity is the share of the elastic response to Increment that is added
	// to the residual, though not to the states, during viscous relaxation.
	Viscosity float64
}

// Contribution is what an element adds to the global equations.
type Contribution struct {
	// Residual is the internal force less the weight, in N/m, and the water that
	// each node must be given over the step, in m².
	Residual Vector

	// Pivot estimates the diagonal of the tangent, which scales the equations.
	// Residual may improve the estimate for the pressures.
	Pivot Vector

	Stored float64 // water that stays in the element over the step, m²
}

// Linearisation says how a tangent may depart from the exact derivative to help
// an iteration. None of it reaches the residual, so none of it changes a solution.
type Linearisation struct {
	// Stiffening is the share of the elastic stiffness that is added at every point.
	Stiffening float64

	// Regularisation is a stress in Pa. A point whose plastic corrector is no
	// larger may well unload, and gets back part of its elastic stiffness.
	Regularisation float64

	// Upwind leaves out the change of permeability at the nodes that water flows to.
	Upwind bool
}
