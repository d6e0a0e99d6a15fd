package hm

import (
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// Lining is an elastic shell along edges of the mesh, such as a tunnel's lining or a facing slab. It is
// absent until a stage installs it. Its rotation is fixed where it meets a line of symmetry, which
// is an edge that a support holds along its normal alone. Linings that meet are joined rigidly.
type Lining struct {
	Name  string
	Edges []meshes.Edge

	Young, Poisson float64 // Pa, and a ratio
	Thickness      float64 // m
	UnitWeight     float64 // N/m³

	// Slip lets the lining slide along the soil without friction, except at its ends, corners and joints.
	// Otherwise it is bonded. In both cases it stays in contact, even where the soil pulls on it.
	Slip bool

	// Draining leaves the water boundaries on its edges as they are, and makes a drain of the edges
	// that have none. Otherwise the lining is sealed: it closes those boundaries, and carries the
	// water pressure. A sealed lining with soil on both sides is no barrier, and a note says so.
	Draining bool

	// SurfaceOnly says that the lining belongs on a wall, so that it cannot be installed while there is soil on both sides.
	SurfaceOnly bool
}

// LiningState is a Lining at one step.
type LiningState struct {
	Installed bool
	Inflow    float64 // m²/s into the soil, through the edges that the lining has made a drain

	// Points holds the Gauss points, two to an edge, in order along the lining. Among them
	// are the ends of the edges at corners, joints and ends of linings, with a Length of 0.
	// They are listed before it is installed too, with no forces.
	Points []LiningPoint
}

// LiningPoint holds the forces in a lining at one point, for each metre out of the plane.
type LiningPoint struct {
	At   meshes.Point
	Edge meshes.Edge // that it lies on, pointing along the lining

	// Normal is the unit vector to the right of the lining's direction, which is that of the
	// first of its edges. On the edges of Mesh.Around it points out of the zone.
	Normal [2]float64

	Piece    int     // counts the unbroken, unbranched lengths of the lining, from 0
	Distance float64 // m along the lining, summed over its pieces
	Length   float64 // m that it stands for

	Thrust float64 // N/m; compression is positive
	Moment float64 // N·m/m; positive where it stretches the face that Normal points out of
	Shear  float64 // N/m; the rate at which Moment grows with Distance
}

// Installed tells, by Model.Linings, which are there during a stage.
func (m *Model) Installed(stage int) []bool {
	var installed []bool
	for _, lining := range m.Linings {
		installed = append(installed, slices.ContainsFunc(m.Stages[:stage+1], func(s Stage) bool { return slices.Contains(s.Install, lining.Name) }))
	}
	return installed
}
