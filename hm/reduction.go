package hm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// Reduction says how strength is reduced.
type Reduction struct {
	Precision float64 // half the width of the bracket; 0.005 at 0
	Suction   bool    // suction adds to the effective stress; otherwise it is left out

	// Refinements is how often the triangles that the slide shears are cut in
	// four, since a coarse mesh overstates the factor. At 0 it is 2; below 0, never.
	Refinements int

	// Weakened, if not nil, tells where soil may fail. The rest stays elastic,
	// which keeps a slide to one face.
	Weakened func(meshes.Point) bool

	// MinDepth leaves out slides that are shallower, in m on a vertical. Where
	// such a slide comes first, see Bracket.AddedCohesion.
	MinDepth float64

	// Davis gives each soil its DavisStrength, to allow for a dilation angle below the friction angle.
	Davis bool

	// Undrained gives each soil its UndrainedStrength, where it has one. A soil with no other strength always has it.
	Undrained bool
}

const defaultPrecision, defaultRefinements = 0.005, 2

// The range of factors that ReduceStrength searches.
const (
	LeastFactor = 0.05
	MostFactor  = 50
)

// Bracket holds a factor of safety between one at which the section is in
// equilibrium and one at which it runs away.
type Bracket struct {
	Stands    float64 // 0 when it collapses even at LeastFactor
	Collapses float64 // +Inf when it stands even at MostFactor

	// Mechanism is the runaway displacement by node, scaled to a largest value of 1,
	// and At is where that is. It is nil when nothing collapses.
	Mechanism [][2]float64
	At        meshes.Point
	Depth     float64 // m, the greatest on a vertical of the soil that moves

	// AddedCohesion, in Pa at the surface, was given to the soil above Reduction.MinDepth to stop a
	// shallower slide. Correction is what the deep slide gained from it, estimated by the work
	// that it does in the Mechanism. That has been taken off both Stands and Collapses.
	AddedCohesion, Correction float64

	Iterations int
}

// Factor returns the middle of the bracket, or its one end that was found.
func (b Bracket) Factor() float64 {
	switch {
	case b.Stands == 0:
		return 0
	case math.IsInf(b.Collapses, 1):
		return b.Stands
	}
	return (b.Stands + b.Collapses) / 2
}

// Loading is what acts on a section while its strength is reduced. It holds no
// part of a run, so it can be stored, changed and used later.
type Loading struct {
	Stage        int       // whose soils the zones have
	Active       []bool    // by triangle
	Installed    []bool    // by Model.Linings
	Dry          bool      // there is no water
	PorePressure []float64 // by node, Pa
	Values       []float64 // by Model.Boundaries
	Pressures    []float64 // by Model.Loads, Pa
	Time         float64   // s, at which Model.Source acts

	// NodalForces, as x and y of each node in N/m, stand in for zones that are partly added or removed. It may be nil.
	// They belong to their mesh, so with any the mesh is not refined.
	NodalForces []float64

	// Acceleration is added to gravity, as a share of it along x and y. It acts
	// on the total weight of the soil, and not on free water.
	Acceleration [2]float64
}

// Loading returns a copy of what acts on the section at the step.
func (step *Step) Loading() Loading {
	var installed []bool
	for _, lining := range step.Linings {
		installed = append(installed, lining.Installed)
	}
	return Loading{
		Stage: step.Stage, Installed: installed, Active: slices.Clone(step.Active), Dry: step.dry, PorePressure: slices.Clone(step.PorePressure), Time: step.Time,
		Values: slices.Clone(step.Values), Pressures: slices.Clone(step.Pressures), NodalForces: slices.Clone(step.held),
	}
}

// ReduceStrength finds the factor by which c' and tan φ' can be divided before
// the section collapses, as it is in a step of a run of m. It may be called from
// the observer, and needs no stresses, so the initial stress may be NoStress.
//
// The step's pore pressures, reservoirs, loads and Source are held. Each soil becomes
// perfectly plastic with its SlidingStrength, Envelope or UndrainedStrength, whatever its law; one with none stays elastic.
// Flow is associated, as limit equilibrium implies. The collapse load is then
// unique, and depends on neither stiffness nor history. A zone that is being placed counts as wholly there.
// The linings that are installed stay elastic, with no limit to their strength.
func ReduceStrength(ctx context.Context, m *Model, step *Step, options Reduction) (Bracket, error) {
	l := step.Loading()
	excavated := slices.ContainsFunc(m.Stages[1:step.Stage+1], func(s Stage) bool { return len(s.Remove) > 0 })
	if !excavated || step.Deconfinement == 1 {
		l.NodalForces = nil // they would keep the mesh from being refined
	}
	return ReduceStrengthUnder(ctx, m, l, options)
}

// ReduceStrengthUnder is ReduceStrength under a given loading.
func ReduceStrengthUnder(ctx context.Context, m *Model, l Loading, options Reduction) (Bracket, error) {
	m = m.AtStage(l.Stage)
	var slides bool
	for z := range m.Soils {
		law, err := reducedLaw(&m.Soils[z], 1, 0, options)
		if err != nil {
			return Bracket{}, err
		}
		slides = slides || law != nil
	}
	if !slides {
		return Bracket{}, errors.New("no soil has a strength to reduce")
	}
	if len(l.Active) != len(m.Mesh.Triangles) || len(l.PorePressure) != len(m.Mesh.Nodes) || len(l.Values) != len(m.Boundaries) || len(l.Pressures) != len(m.Loads) ||
		len(l.Installed) != len(m.Linings) {
		return Bracket{}, errors.New("the loading is not of this model")
	}
	m = m.withSpreadPools(l.Active)
	return reduceBelow(ctx, m, l, options)
}

// reduceWith brackets the factor with some cohesion added to the soil above Reduction.MinDepth.
func reduceWith(ctx context.Context, m *Model, l Loading, options Reduction, added float64) (Bracket, error) {
	first, err := newReducedSection(m, l, options, added)
	if err != nil {
		return Bracket{}, err
	}
	search := factorSearch{reduced: first, precision: cmp.Or(options.Precision, defaultPrecision)}
	bracket, err := search.run(ctx, cmp.Or(options.Refinements, defaultRefinements))
	bracket.Iterations, bracket.AddedCohesion = search.reduced.section.assembler.Work.Iterations, added
	return bracket, err
}
