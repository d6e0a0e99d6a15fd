package hm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/stepping"
	"github.com/talus-fem/talus/materials"
)

// equilibrateInitialStress estimates the stress, lets each law take the nearest that
// it can hold, and brings the result into equilibrium. The states on the way are
// held up by forces that do not exist, so none of them is shown. It returns the last equations.
func (d *driver) equilibrateInitialStress(ctx context.Context, stress StressState) (last *assembly.Problem, err error) {
	s, u := d.section, d.solution
	proposeStress(s, u, stress)
	if stress.Kind == GravityStress {
		if err := loadByGravity(ctx, s, u, d.newton, d.gravityK0(stress)); err != nil {
			return nil, err
		}
	}
	proposed := slices.Clone(u.Converged.Points)
	if err := startLaws(s, u, s.domain.Triangles); err != nil {
		return nil, err
	}
	u.resetDisplacement(s)
	u.recordOutOfBalance(s)
	release := d.newStepper(&Stage{}, u.values, 0)
	release.controller, release.hidden = stepping.AtOnce(), true
	d.log.outcome().Unknowns = s.assembler.Unknowns(release.fields)
	err = release.run(ctx, func(_ float64, p *assembly.Problem) error {
		u.Commit(true)
		last = p
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, t := range s.domain.Triangles {
		if law, ok := s.soilOf(t).Law.(materials.RecentHistory); ok {
			for g := range elements.Points {
				law.ForgetRecentHistory(&pointsOf(u.Converged, t)[g])
			}
		}
	}
	warnOfInitialShear(d.log, s, u)
	var change float64
	for i, point := range s.soilPoints(u.Converged) {
		change = max(change, point.Stress.Sub(proposed[i].Stress).Norm())
	}
	const notableChange = 0.01 // of the stresses at work
	if stress.Kind != GravityStress && change > notableChange*last.Scales.Stress {
		d.log.note(fmt.Sprintf("The initial stress as given was not in equilibrium, or was more than the soil can hold. Bringing it into equilibrium changed it by up to %.3g kPa.", change/1e3))
	}
	return last, nil
}

// proposeStress sets a uniform stress, or that of the K0 procedure.
func proposeStress(s *section, u *solution, stress StressState) {
	column := newOverburden(s, u, true)
	s.eachTriangle(func(t int) {
		soil := s.soilOf(t)
		for g := range elements.Points {
			vertical, k0 := stress.Vertical, cmp.Or(stress.K0, soil.K0, 1)
			if stress.Kind != UniformStress {
				p, saturation := s.poreAt(u.Trial.Nodal, t, g, u.dry)
				vertical = column.at(s.gaussPoint(t, g)) - saturation*p
				k0 = cmp.Or(stress.K0, soil.atRest(vertical))
			}
			pointsOf(u.Converged, t)[g].Stress = materials.Stress{k0 * vertical, vertical, k0 * vertical, 0}
		}
	})
}

// atRest returns the soil's K0: its own, or its law's, or Jaky's, or the elastic one.
func (soil *Soil) atRest(vertical float64) float64 {
	switch law, known := soil.Law.(materials.AtRest); {
	case soil.K0 > 0:
		return soil.K0
	case known:
		return law.K0(max(vertical, 0))
	case soil.Strength != nil:
		return 1 - math.Sin(soil.Strength.Friction*math.Pi/180)
	}
	d := soil.Law.Elastic(materials.State{Internal: make([]float64, len(soil.Law.Variables()))})
	return d[materials.XX][materials.YY] / d[materials.YY][materials.YY]
}

// mostElasticK0 is the highest K0 that is reached through Poisson's ratio;
// nearer to 1, the soil would be incompressible. The rest is added afterwards.
const mostElasticK0 = 0.9

// gravityK0 returns the K0 of each zone under gravity loading, or 0 where it is the elastic one.
//
// Where the stiffness follows the stress, as in Duncan's law and Cam-Clay, the elastic constants are
// those of unloading. They can give a K0 near 0, and start the soil at failure, so Jaky's is the least that is taken.
func (d *driver) gravityK0(stress StressState) []float64 {
	const low, high = 50e3, 200e3 // Pa: any two stresses at which soil is used
	k0 := make([]float64, len(d.section.model.Soils))
	for z := range k0 {
		soil := &d.section.model.Soils[z]
		k0[z] = cmp.Or(stress.K0, soil.K0)
		if law, known := soil.Law.(materials.AtRest); known && k0[z] == 0 {
			k0[z] = law.K0(d.meanVerticalStress(z))
		}
		if k0[z] > 0 || soil.Strength == nil {
			continue
		}
		jaky := soil.atRest(0)
		var stiffness [2]materials.Tangent
		for i, vertical := range [2]float64{low, high} {
			if state, err := materials.NewState(soil.Law, materials.Stress{jaky * vertical, vertical, jaky * vertical, 0}); err == nil {
				stiffness[i] = soil.Law.Elastic(state)
			}
		}
		if elastic := stiffness[1][materials.XX][materials.YY] / stiffness[1][materials.YY][materials.YY]; stiffness[0] != stiffness[1] && elastic < jaky {
			k0[z] = jaky
			d.log.note(fmt.Sprintf("Soil %q gives no k0, so gravity loading takes Jaky's %.2f. Displacements depend on it: give k0 if you know better.", soil.Name, jaky))
		}
	}
	return k0
}

// meanVerticalStress returns that of a zone's active soil, or 0 if it has none.
func (d *driver) meanVerticalStress(zone int) float64 {
	var sum, area float64
	for _, t := range d.section.domain.Triangles {
		if e := &d.section.triangles[t]; d.section.model.Mesh.Triangles[t].Zone == zone {
			for g, point := range pointsOf(d.solution.Converged, t) {
				sum, area = sum+e.PointArea(g)*max(point.Stress[materials.YY], 0), area+e.PointArea(g)
			}
		}
	}
	return sum / max(area, math.SmallestNonzeroFloat64)
}

// loadByGravity replaces the proposed stresses by those of an elastic section under its weight.
func loadByGravity(ctx context.Context, s *section, u *solution, solver *newton.Solver, k0 []float64) error {
	if err := startLaws(s, u, s.domain.Triangles); err != nil {
		return err
	}
	byZone, excessK0, err := gravityLaws(s, u, k0)
	if err != nil {
		return err
	}
	l, triangles := u.loading(s), s.model.Mesh.Triangles
	setup := s.setup(u.Pair, l.step(elements.Fields{Solid: true}, 0), l)
	setup.Laws = make([]materials.Law, len(s.laws))
	for t, triangle := range triangles {
		setup.Laws[t] = byZone[triangle.Zone]
	}
	for i := range u.Converged.Points {
		u.Converged.Points[i].Stress = materials.Stress{}
	}
	if err := solver.Solve(ctx, s.assembler.Begin(setup), newton.Options{}); err != nil {
		return err
	}
	u.Commit(true)
	for i := range s.soilPoints(u.Converged) {
		sigma := &u.Converged.Points[i].Stress
		more := excessK0[triangles[i/elements.Points].Zone] * sigma[materials.YY]
		sigma[materials.XX] += more
		sigma[materials.ZZ] += more
	}
	return nil
}

// gravityLaws returns the elastic law of each zone for gravity loading, and the part of its K0
// that the law leaves out. Each has the zone's mean modulus under the proposed stress, and the
// Poisson's ratio K0/(1 + K0) that gives its K0 on level ground.
func gravityLaws(s *section, u *solution, givenK0 []float64) (laws []materials.Law, excessK0 []float64, err error) {
	type mean struct{ area, shear, ratio float64 }
	means := make([]mean, len(s.model.Soils))
	for _, t := range s.domain.Triangles {
		m := &means[s.model.Mesh.Triangles[t].Zone]
		for g, point := range pointsOf(u.Converged, t) {
			area, d := s.triangles[t].PointArea(g), s.laws[t].Elastic(point)
			*m = mean{m.area + area, m.shear + area*d[materials.XY][materials.XY], m.ratio + area*d[materials.XX][materials.YY]/d[materials.YY][materials.YY]}
		}
	}
	laws, excessK0 = make([]materials.Law, len(means)), make([]float64, len(means))
	for z, m := range means {
		if m.area == 0 {
			continue
		}
		elasticK0 := m.ratio / m.area
		k0 := givenK0[z]
		excessK0[z] = max(k0-mostElasticK0, 0)
		k0 = cmp.Or(k0, elasticK0) - excessK0[z]
		laws[z], err = materials.NewElastic(2*m.shear/m.area*(1+elasticK0/(1+elasticK0)), k0/(1+k0))
		if err != nil {
			return nil, nil, err
		}
	}
	return laws, excessK0, nil
}

// startLaws has each law set up its state under the stress that is there.
func startLaws(s *section, u *solution, triangles []int) error {
	for _, t := range triangles {
		for g := range elements.Points {
			if err := s.laws[t].Start(&pointsOf(u.Converged, t)[g]); err != nil {
				return &assembly.Failure{Reason: "the initial stress was refused", At: s.gaussPoint(t, g), Element: t, Cause: err}
			}
		}
	}
	return nil
}

// warnOfInitialShear tells when the section reached equilibrium only by failing
// somewhere, as one that is close to collapse does.
func warnOfInitialShear(log *stageLog, s *section, u *solution) {
	rest := make([]float64, s.dofs.Len())
	worst, at := 0.0, 0
	for _, t := range s.domain.Triangles {
		displacements := s.triangles[t].Displacements(u.Converged.Nodal, rest)
		for g := range elements.Points {
			if strain := criteria.DeviatoricStrain(s.triangles[t].Strain(g, &displacements)); strain > worst {
				worst, at = strain, t
			}
		}
	}
	if worst > s.model.Criteria.WithDefaults().DeviatoricStrain {
		log.note(fmt.Sprintf("The initial stress reached equilibrium only after the soil near %s had sheared by %.1f %%, which is not counted in the results. "+
			"The section may be close to collapse there, and a coarse mesh overstates its strength: check with a finer one.", place(s.gaussPoint(at, 0)), 100*worst))
	}
}
