// Package hm solves soil and water together: Biot's u-p equations in plane
// strain, with compressible water, unsaturated flow and elasto-plastic soil.
//
// Build a [Model] from a mesh, soils, boundaries and stages, and hand it to
// [Run], which shows an observer every converged [Step] and returns an [Outcome]
// for each stage. The package knows nothing of files or terminals: package
// casefile reads a model from a case file, and package analysis takes one to its
// factors of safety, result folder and report.
//
// Units are SI and angles are degrees. x is horizontal and y up. Stress, strain
// and pore pressure are positive in compression; displacements follow the axes.
//
// # Where each part of the method lives
//
// run.go takes a model through its stages, and stepper.go a stage through its steps. They use:
//
//	elements/biot        the u-p element: its residual and consistent tangent
//	elements/beam        the curved beam of linings
//	materials            the soil laws, integrated at each Gauss point
//	seepage              the pore fluid, Darcy flow, and the flow boundary conditions
//	internal/dof         the degrees of freedom, and their equation numbers
//	internal/state       the converged state and the trial state
//	internal/domain      the part of the mesh that is active in a stage
//	internal/conditions  reservoir and surface loads, supports and reactions
//	internal/assembly    the global residual, its norms, and the tangent
//	internal/frontal     the sparse direct solver
//	internal/newton      Newton's method, with its line search
//	internal/steady      steady flow with a free surface, by continuation
//	internal/stepping    the loading schedule, and the control of the step size
//	internal/relaxation  viscous relaxation, where Newton's method fails
//	internal/collapse    the test for a collapse mechanism
//	internal/lining      the beams of a lining, in order along its edges
//	internal/nonlocal    the non-local average, for soil that softens
//	internal/polygon     the law by which strength reduction follows a curved envelope
package hm
