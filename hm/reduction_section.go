package hm

import (
	"context"
	"errors"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/collapse"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/polygon"
	"github.com/talus-fem/talus/hm/internal/relaxation"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// Any stiffness gives the same factor.
const reducedYoung, reducedPoisson = 100e6, 0.3

// reducedSection is a section under a constant loading, whose strengths follow a
// factor. It starts from no stress, since a limit load does not depend on the path.
type reducedSection struct {
	given   *Model
	loading Loading
	options Reduction
	added   float64 // Pa of cohesion, in the soil above Reduction.MinDepth

	section    *section // with every soil elastic
	newton     *newton.Solver
	relaxation *relaxation.Relaxation
	weakened   []bool    // by triangle
	depths     []float64 // by Gauss point
	factor     float64

	userNodes           []int   // by node of the user's mesh: its number in this one
	elasticDisplacement float64 // the largest: the scale of a runaway
}

func newReducedSection(m *Model, given Loading, options Reduction, added float64) (*reducedSection, error) {
	elastic, err := materials.NewElastic(reducedYoung, reducedPoisson)
	if err != nil {
		return nil, err
	}
	plain := *m
	plain.Soils = slices.Clone(m.Soils)
	plain.Solver = Settings{Threads: m.Solver.Threads} // the bracket should not rest on what was loosened for the run
	for z := range plain.Soils {
		plain.Soils[z].Law = elastic
		if m.Soils[z].pointwise(options.Undrained) {
			plain.Soils[z].Law = polygon.New(reducedYoung, reducedPoisson, nil, 0)
		}
	}
	s := newSection(&plain)
	s.installed = given.Installed
	s.activate(given.Active, nil)
	r := &reducedSection{given: m, loading: given, options: options, added: added, section: s, newton: s.newNewton(), depths: s.pointDepths()}
	for t := range s.triangles {
		r.weakened = append(r.weakened, options.Weakened == nil || options.Weakened(s.gaussPoint(t, 0)))
	}
	for node := range m.Mesh.Nodes {
		r.userNodes = append(r.userNodes, node)
	}
	u := newSolution(s)
	u.time, u.dry, u.values = given.Time, given.Dry, conditions.Values{Boundaries: given.Values, Loads: given.Pressures}
	copy(s.dofs.Pressures(u.Converged.Nodal), given.PorePressure)
	copy(u.held.excavation, given.NodalForces)
	u.Restart()
	setPointValues(s, u, m, options)
	l := u.loading(s)
	l.gravity = [2]float64{l.gravity[0] + given.Acceleration[0], l.gravity[1] + given.Acceleration[1]}
	step := l.step(elements.Fields{Solid: true}, 0)
	step.NoSuction = !options.Suction
	r.relaxation = relaxation.New(r.newton, s.assembler.Begin(s.setup(u.Pair, step, l)), false)
	return r, nil
}

// loadElastically finds the stresses that the search starts from.
func (r *reducedSection) loadElastically(ctx context.Context) error {
	const iterations = 5
	p := r.relaxation.Problem
	if err := r.newton.Solve(ctx, p, newton.Options{MaxIterations: iterations}); err != nil {
		return err
	}
	r.elasticDisplacement, _ = r.section.dofs.LargestMove(p.Trial.Nodal, p.Start.Nodal)
	r.relaxation.Advance(0)
	return nil
}

// setFactor divides the soils' strengths by a factor.
func (r *reducedSection) setFactor(factor float64) error {
	laws, err := r.lawsAt(factor, r.added)
	r.factor, r.relaxation.Problem = factor, r.relaxation.Problem.WithLaws(laws)
	return err
}

// lawsAt returns the law of each triangle at a factor, and an added cohesion.
func (r *reducedSection) lawsAt(factor, added float64) ([]materials.Law, error) {
	byZone := make([][addedLevels + 1]materials.Law, len(r.given.Soils))
	for z := range byZone {
		for level := range byZone[z] {
			if level > 0 && added == 0 {
				byZone[z][level] = byZone[z][0]
				continue
			}
			law, err := reducedLaw(&r.given.Soils[z], factor, added*float64(level)/addedLevels, r.options)
			if err != nil {
				return nil, err
			}
			byZone[z][level] = law
		}
	}
	laws := slices.Clone(r.section.laws)
	for t, triangle := range r.given.Mesh.Triangles {
		if law := byZone[triangle.Zone][r.addedLevel(t)]; r.weakened[t] && law != nil {
			laws[t] = law
		}
	}
	return laws, nil
}

// errUndecided tells that the soil neither came to rest nor ran away, as happens very near the limit.
var errUndecided = errors.New("the soil neither came to rest nor ran away")

// try relaxes the soil at a factor. It returns 0 if the soil comes to rest, and
// otherwise an estimate of how much too high the factor is. Unless it is to
// judge strictly, it stops at the first clear sign of either.
func (r *reducedSection) try(ctx context.Context, factor float64, strictly bool) (excess float64, err error) {
	// Soil is plainly coming to rest when its elastic share is above restingShare, and the force has fallen to restingForce of the first.
	const restingShare, restingForce = 0.3, 0.1
	// Soil that is still slowing after this many times the elastic displacement is at its limit.
	const undecidedMove = 1000
	if err := r.setFactor(factor); err != nil {
		return 0, err
	}
	relax := r.relaxation
	start := slices.Clone(relax.Base.Nodal)
	var path relaxation.Path
	for range relaxation.MaxSteps {
		if err := relax.Step(ctx); err != nil || relax.Converged() {
			return 0, err
		}
		path = relax.Extend(path, start)
		now := path[len(path)-1]
		_, steady := path.Steady()
		switch share := r.section.detector().ElasticShare(relax.Problem.Trial, relax.Base); {
		case share < collapse.MechanismShare && (steady && now.Moved > 2*r.elasticDisplacement || !strictly):
			return r.excess()
		case !strictly && share > restingShare && now.Force < restingForce*path[0].Force:
			return 0, nil
		case now.Moved > undecidedMove*r.elasticDisplacement:
			return 0, errUndecided
		}
		relax.ReduceViscosity()
	}
	return 0, errUndecided
}

// perturbation is the relative change by which the work of the last step is differentiated.
const perturbation = 1e-4

// work returns that of the out-of-balance forces on the last step, had the soil another factor and added cohesion.
func (r *reducedSection) work(factor, added float64) (sum float64, err error) {
	laws, err := r.lawsAt(factor, added)
	if err != nil {
		return 0, err
	}
	p := r.relaxation.Problem.WithLaws(laws)
	if err := p.Evaluate(); err != nil {
		return 0, err
	}
	for _, index := range p.Indices() {
		sum += p.Residual()[index] * (p.Trial.Nodal[index] - r.relaxation.Base.Nodal[index])
	}
	return sum, nil
}

// excess returns the change of factor that would let the soil's strength take
// over the work that the viscosity did in the last step.
func (r *reducedSection) excess() (float64, error) {
	stronger, err := r.work(r.factor*(1-perturbation), r.added)
	if err != nil {
		return 0, err
	}
	work, err := r.work(r.factor, r.added)
	if gain := stronger - work; gain > 0 && work < 0 {
		return -work / gain * perturbation * r.factor, err
	}
	return r.factor, err // strength takes no part in this slide
}

// gain returns how much of the factor the last step's mechanism owes to the added cohesion, to first order.
func (r *reducedSection) gain() (float64, error) {
	if r.added == 0 {
		return 0, nil
	}
	stronger, err1 := r.work(r.factor*(1-perturbation), r.added)
	cohesive, err2 := r.work(r.factor, r.added*(1+perturbation))
	work, err3 := r.work(r.factor, r.added)
	if err := errors.Join(err1, err2, err3); err != nil || stronger <= work {
		return 0, err
	}
	return r.factor * min(max((cohesive-work)/(stronger-work), 0), 1), nil
}

// mechanism returns the last step's displacement at the nodes of the user's mesh, where it is largest, and its depth.
func (r *reducedSection) mechanism() (shape [][2]float64, at meshes.Point, depth float64) {
	c := r.section.detector().Describe(r.relaxation.Problem.Trial.Nodal, r.relaxation.Base.Nodal, "")
	for _, node := range r.userNodes {
		shape = append(shape, c.Mechanism[node])
	}
	return shape, c.At, r.depthOf(c.Mechanism)
}
