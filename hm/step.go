package hm

import (
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// Step is a converged state of the section. It and its slices are reused:
// an observer copies what it keeps, or keeps a Clone.
type Step struct {
	Stage    int     // index into Model.Stages
	Time     float64 // s from the start of the run
	Fraction float64 // of the stage that is done, 0 to 1; exactly 1 on its last step

	Iterations   int     // spent on this step, rejected attempts included
	Residual     float64 // norm of the residual, as in Settings.Tolerance
	BalanceError float64 // water gained or lost in the stage so far, over the water moved

	Values        []float64 // by Model.Boundaries, in the unit of each kind
	Inflows       []float64 // by Model.Boundaries, m²/s into the soil
	Flows         []float64 // by Model.Profiles, m²/s towards the right of the line's direction
	Pressures     []float64 // by Model.Loads, Pa
	Deconfinement float64   // of the zones last removed

	Active       []bool       // by triangle: false before its zone is added or after it is removed
	Displacement [][2]float64 // by node, m along x and y
	PorePressure []float64    // by node, Pa; negative is suction

	// Points holds the Gauss points, three to a triangle. Point 3t+i
	// lies at area coordinate 2/3 towards corner i of triangle t.
	Points []PointState

	MaxDisplacement float64          // m
	Probes          []Reading        // by Model.Probes
	Areas           []criteria.Areas // by Mesh.Zones, then by Model.Regions

	// Internal holds the laws' internal variables, by Model.Variables and then as
	// Points does. A soil that has no such variable has 0. ProbeInternal holds them by probe, and then by variable.
	Internal, ProbeInternal [][]float64

	// Reactions are the forces of the supports on the soil, in N/m along x and y, by
	// Model.Supports. A node that two hold along one axis counts for the first.
	// NodalReactions are the same by node.
	Reactions, NodalReactions [][2]float64

	Linings []LiningState // by Model.Linings

	driver  *driver
	problem *assembly.Problem // the equations that the step solved; nil for none
	dry     bool              // there is no water
	held    []float64         // nodal forces that stand in for a change still coming on
}

// Clone returns a copy that the run does not overwrite. A copy has no Tangent and no Checkpoint.
func (step *Step) Clone() *Step {
	c := *step
	c.driver, c.problem = nil, nil
	for _, v := range []*[]float64{&c.Values, &c.Inflows, &c.Flows, &c.Pressures, &c.PorePressure, &c.held} {
		*v = slices.Clone(*v)
	}
	for _, v := range []*[][2]float64{&c.Displacement, &c.Reactions, &c.NodalReactions} {
		*v = slices.Clone(*v)
	}
	for _, rows := range []*[][]float64{&c.Internal, &c.ProbeInternal} {
		*rows = slices.Clone(*rows)
		for i, row := range *rows {
			(*rows)[i] = slices.Clone(row)
		}
	}
	c.Active, c.Points, c.Probes, c.Areas = slices.Clone(c.Active), slices.Clone(c.Points), slices.Clone(c.Probes), slices.Clone(c.Areas)
	c.Linings = slices.Clone(c.Linings)
	for i := range c.Linings {
		c.Linings[i].Points = slices.Clone(c.Linings[i].Points)
	}
	return &c
}

// PointState is the soil at one Gauss point.
type PointState struct {
	At           meshes.Point
	Area         float64 // m² that it stands for
	Stress       materials.Stress
	Strain       materials.Strain
	PorePressure float64 // Pa
	Saturation   float64
	Flux         [2]float64 // Darcy velocity, m/s
	Criteria     criteria.Point

	// Yielded tells that the soil has yielded at this step or an earlier one.
	// A law that is no materials.Yielder counts as yielding where local FS
	// fails, unless it is known never to yield.
	Yielded bool
}

// Reading is what a Probe sees.
type Reading struct {
	Present      bool       // false while no soil is there
	Displacement [2]float64 // m
	PorePressure float64    // Pa
	Stress       materials.Stress
}

// Status is how a stage ended.
type Status string

// The ends of a stage.
const (
	Completed    Status = "completed"
	Collapsed    Status = "collapsed"     // an answer: the soil runs away under a load that stands still
	NotConverged Status = "not-converged" // no answer: the solver failed
	Interrupted  Status = "interrupted"
	NotRun       Status = "not-run"
)

// Outcome tells how a stage went. Its last converged state is the last Step
// that was observed; an Initial stage that does not complete has none.
type Outcome struct {
	Status   Status
	Time     float64 // s from the start of the run, of the last converged state
	Fraction float64 // of the stage that was done by then

	Unknowns       int
	Steps          int // accepted
	Rejected       int
	Iterations     int
	Factorisations int

	// PatchFactorisations are those of subdomain iterations, on at most 30 % of the
	// triangles. They count in neither of the two above, and depend on the solver's heuristics.
	PatchFactorisations int

	// FactorisationOperations counts the additions and multiplications of both kinds. It leaves
	// out the parts of a matrix whose factors were used again, so it measures the work itself.
	FactorisationOperations int64

	Water WaterBalance

	// Reason and At give the evidence for a collapse, or why the solver
	// failed, and where.
	Reason string
	At     meshes.Point

	// Mechanism is the shape of a collapse: the runaway displacement by node,
	// scaled to a largest value of 1. It is not a converged state.
	Mechanism [][2]float64

	GroundReaction *GroundReaction // nil unless the stage has a Face

	Notes []string // what the engine assumed or changed, for the reader of the results
}

// WaterBalance sums a stage's water in m³ per metre of length; for steady
// flow, in m² per second.
type WaterBalance struct {
	In, Out, Stored float64
	Error           float64 // |In − Out − Stored| over the water moved
}
