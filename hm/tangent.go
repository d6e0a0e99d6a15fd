package hm

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"github.com/talus-fem/talus/elements"
)

// DOF is a degree of freedom: a node of the mesh, and "ux", "uy", "p", or a lining's "rotation" or "slip".
type DOF = elements.DOF

// Tangent assembles the consistent tangent of the equations that the step solved, and
// lists the degree of freedom of each row and column. It has to be called by the
// observer, before it returns. The matrix is sparse, and is a mat.NonZeroDoer.
//
// The rows are the derivatives of the out-of-balance forces, in N/m, and of the water
// that each corner needs over the step, in m², or in m²/s for steady flow. Displacements
// that a support holds are left out. A pressure that a boundary holds keeps a row with only its diagonal.
func (step *Step) Tangent() (mat.Matrix, []DOF, error) {
	p := step.problem
	if p == nil {
		return nil, nil, errors.New("the step has no tangent: it solved no equations, or is a copy")
	}
	dofs := make([]DOF, len(p.Indices()))
	for equation, index := range p.Indices() {
		dofs[equation] = p.Assembler.DOFs.At(index)
	}
	return p.Tangent(), dofs, nil
}
