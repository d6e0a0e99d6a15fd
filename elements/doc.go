// Package elements holds what all finite elements share: the [Element] interface
// through which they are assembled, and the shape functions and Gauss points of
// the six-node triangle. Package biot is the u-p element on that triangle,
// and package beam is a curved beam on one of its sides.
//
// Use it also to read the fields of a run between the nodes. [ShapeFunctions]
// interpolates displacements, [Extrapolation] carries stresses away from the
// Gauss points, and a [Shape] gives areas, gradients and strains.
//
// Units are SI. Strain is positive in compression; displacements follow the axes.
package elements
