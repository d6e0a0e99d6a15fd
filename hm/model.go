package hm

import (
	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/criteria/heave"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
)

// Model is a section, what acts on it, and the stages it goes through.
// Run reads it and never changes it.
type Model struct {
	Mesh       *meshes.Mesh
	Soils      []Soil // one for each of Mesh.Zones, until a stage changes it: see AtStage
	Water      seepage.Water
	Weightless bool // takes the weight off soil and water alike
	Supports   []Support
	Boundaries []Boundary
	Loads      []Load
	Linings    []Lining
	Probes     []Probe
	Profiles   []Profile
	Regions    []Region
	Stages     []Stage
	Criteria   criteria.Limits
	Heave      heave.Limits // for the assessment of a run; the solver does not read it
	Solver     Settings

	// Source, if not nil, acts throughout the soil at a time in seconds. It is
	// what a manufactured solution needs.
	Source func(at meshes.Point, time float64) Source

	firstSoils []Soil // those of the initial stage, in a model that AtStage has made
}

// Source is what a cubic metre of soil is given.
type Source struct {
	Force [2]float64 // N, along x and y
	Water float64    // m³/s
}

// Support fixes the displacements of the nodes of some edges. One that fixes a single axis may be
// moved along it by a Change, in metres, as a smooth rigid plate would be.
type Support struct {
	Name       string
	Edges      []meshes.Edge
	FixX, FixY bool
}

// BoundaryKind says what a Boundary does and what its value means.
type BoundaryKind int

// The kinds of water boundary. Edges that have none are sealed.
const (
	Pool     BoundaryKind = iota + 1 // level in m: a head and a water load below it, a seepage face above
	Drain                            // no value: lets water out at pressure 0 and never in
	Head                             // level in m, held both ways, with no load
	Pressure                         // pore pressure in Pa, held both ways, with no load
	Flux                             // inflow in m/s across the edges, whatever pressure it takes
	Rain                             // m/s on the edges' plan area; what cannot enter runs off
)

// Boundary is a place where water may enter or leave.
type Boundary struct {
	Name  string
	Kind  BoundaryKind
	Edges []meshes.Edge
	Value float64 // before any stage changes it

	// Leakage in 1/s makes the inflow Leakage × head difference on a Pool,
	// Drain, Head or Pressure. At 0 the head is exact.
	Leakage float64

	// SurfaceOnly keeps the boundary from acting on edges that have soil on
	// both sides, such as a wall not yet dug. Pools and rain never act there.
	SurfaceOnly bool
}

// Load is a surcharge: a pressure on the ground's surface, normal to it.
type Load struct {
	Name     string
	Edges    []meshes.Edge
	Pressure float64 // Pa, before any stage changes it
}

// Probe is a point whose values are read at every step.
type Probe struct {
	Name string
	At   meshes.Point
}

// Region is an outline over which failing areas are summed, as they are over zones.
type Region struct {
	Name    string
	Outline meshes.Polygon
}

// StageKind says which equations a Stage solves.
type StageKind int

// The kinds of stage. The first stage is Initial, and no other.
const (
	Initial StageKind = iota + 1 // sets the water and the stress
	Coupled                      // Biot's equations in time
	Seepage                      // flow alone in time, through a rigid soil
	Drained                      // mechanics under steady water, or under a new Water; with NoStress, that water alone
)

// Stage is one period in the life of the section.
type Stage struct {
	Name string
	Kind StageKind

	Duration   float64 // s; Coupled and Seepage
	TimeStep   float64 // s; 0 lets the steps adapt
	Increments int     // equal load steps of a Drained stage; 0 lets them adapt

	// StepEnds, if not empty, are the rising fractions of the stage at which its steps end, such as
	// the Step.Fraction of an earlier run. Runs that share them differ smoothly with their
	// parameters, as finite differences need. A step is then cut only where it fails, or at a turning point.
	StepEnds []float64

	// StrictTimeStep keeps the turning points of histories from adding steps to those of TimeStep.
	// Rain and fluxes then take their mean over each step, and a note tells what the steps miss.
	StrictTimeStep bool

	// Water is required by Initial. On a Drained stage, KeptWater keeps the
	// last choice, so that steady flow follows the boundaries.
	Water  WaterState
	Stress StressState // Initial only

	// Changes move the values of boundaries and loads. A History's time runs
	// from the stage's start; Initial and Drained stages take only targets.
	Changes []Change

	// Add and Remove name zones. A zone whose first mention is in Add is
	// absent until then. Its weight comes on, or its support goes, evenly
	// through the stage.
	Add, Remove []string

	// Soils gives zones other soils, from the start of the stage.
	Soils []SoilChange

	// UpTo, if not nil, makes a lift: of the zones in Add, only the triangles
	// whose centres are below this level come. The mesh should follow it.
	UpTo *float64

	// Deconfinement is the share of the removed zones' support that has gone
	// by the stage's end, counted from their removal. At 0 it is 1 in a stage
	// that removes zones, and stays as it was in any other.
	Deconfinement float64

	// Install names the linings that are put in at the stage's start, free of stress, after
	// its zones are added and removed. Their weight comes on evenly through the stage.
	Install []string

	// Face, if not nil, sets Deconfinement from a distance behind the face of a tunnel.
	Face *Face

	ResetDisplacement bool // count displacement and strain from this stage's start
}

// Change moves the value of the Boundary, Load or Support of that name during a stage.
type Change struct {
	Name    string
	Target  float64         // reached linearly at the stage's end, unless there is a History
	History seepage.History // empty for none

	// Tolerance, in the unit of the value, lets the stage follow a line with fewer turning points that stays
	// this close to the History. At 0 it follows every sample, as it always does those of rain and fluxes.
	Tolerance float64
}

// WaterKind is a way to set pore pressures.
type WaterKind int

// The ways to set pore pressures.
const (
	KeptWater       WaterKind = iota
	SteadyWater               // steady flow between the boundaries
	DryWater                  // no pressure and no saturation
	PiezometricLine           // hydrostatic on each vertical, below the line and above it
	PressureRatio             // Ru times the weight of the soil above
)

// WaterState sets the pore pressures of a stage.
type WaterState struct {
	Kind WaterKind
	Line []meshes.Point // by rising x; level beyond its ends
	Ru   float64
}

// StressKind is a way to set the initial stress.
type StressKind int

// The ways to set the initial stress.
const (
	NoStress      StressKind = iota // water alone is computed
	GravityStress                   // the section is loaded by its weight, honouring each soil's K0
	AtRestStress                    // overburden on each vertical, and K0 times it across
	UniformStress                   // the same effective stress everywhere
)

// StressState sets the initial stress.
type StressState struct {
	Kind     StressKind
	Vertical float64 // effective, in Pa; UniformStress only

	// K0 replaces the soils' own when it is not 0. UniformStress is isotropic
	// where neither is given.
	K0 float64
}

// Settings tunes the solver. A field left at 0 takes its default.
type Settings struct {
	Tolerance     float64 // out-of-balance force over the forces at work
	StepTolerance float64 // pore pressure error in one step, over the range of pressures
	MaxIterations int     // Newton iterations in one attempt at a step
	Threads       int     // results do not depend on it

	// StepScale multiplies the length of every step, given or adaptive, for a study of convergence. It is 1 by default, and at most 1.
	StepScale float64

	// HoldSkin keeps soil within that depth of the surface, in metres, from failing,
	// so that a run can go on past a shallow slide to a deep one. It is off at 0.
	HoldSkin float64
}
