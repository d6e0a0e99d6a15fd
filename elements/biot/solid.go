package biot

import (
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/materials"
)

// solid is the stiffness of the soil skeleton at the Gauss points.
type solid struct {
	elastic, tangent [points]planeTangent
	modulus          float64         // the mean elastic constrained modulus
	corrector        [points]float64 // norm of the plastic corrector, Pa

	// hooke is the elastic law that both stiffnesses came from, if they did. They then need no updating.
	hooke *materials.Elastic
}

// planeTangent is a tangent reduced to the components XX, YY and XY.
type planeTangent [3][3]float64

func (p *planeTangent) set(d *materials.Tangent) {
	p[0][0], p[0][1], p[0][2] = d[0][0], d[0][1], d[0][3]
	p[1][0], p[1][1], p[1][2] = d[1][0], d[1][1], d[1][3]
	p[2][0], p[2][1], p[2][2] = d[3][0], d[3][1], d[3][3]
}

func (p *planeTangent) apply(exx, eyy, exy float64) (xx, yy, xy float64) {
	return p[0][0]*exx + p[0][1]*eyy + p[0][2]*exy,
		p[1][0]*exx + p[1][1]*eyy + p[1][2]*exy,
		p[2][0]*exx + p[2][1]*eyy + p[2][2]*exy
}

// SetElasticStiffness asks the law for its unloading stiffness at each Gauss point.
func (e *Element) SetElasticStiffness(law materials.Law, states []materials.State) {
	s := &e.solid
	hooke, _ := law.(*materials.Elastic)
	if hooke != nil && hooke == s.hooke {
		return
	}
	for g := range points {
		d := law.Elastic(states[g])
		s.elastic[g].set(&d)
	}
	s.modulus = (s.elastic[0][1][1] + s.elastic[1][1][1] + s.elastic[2][1][1]) / points
	s.hooke = hooke
	if hooke != nil {
		s.tangent, s.corrector = s.elastic, [points]float64{}
	}
}

// Modulus returns the mean elastic constrained modulus, as of SetElasticStiffness.
func (e *Element) Modulus() float64 { return e.solid.modulus }

// strains is Strain at all three Gauss points, in one pass over the nodes.
func (e *Element) strains(u *[displacements]float64, strains *[points]materials.Strain) {
	var xx0, yy0, xy0, xx1, yy1, xy1, xx2, yy2, xy2 float64
	for a := range 6 {
		ux, uy := u[2*a], u[2*a+1]
		x, y := e.Gradient(0, a)
		xx0, yy0, xy0 = xx0-x*ux, yy0-y*uy, xy0-(y*ux+x*uy)
		x, y = e.Gradient(1, a)
		xx1, yy1, xy1 = xx1-x*ux, yy1-y*uy, xy1-(y*ux+x*uy)
		x, y = e.Gradient(2, a)
		xx2, yy2, xy2 = xx2-x*ux, yy2-y*uy, xy2-(y*ux+x*uy)
	}
	strains[0][0], strains[0][1], strains[0][3] = xx0, yy0, xy0
	strains[1][0], strains[1][1], strains[1][3] = xx1, yy1, xy1
	strains[2][0], strains[2][1], strains[2][3] = xx2, yy2, xy2
}

// updateStress integrates the law, and sets stress to the effective stress plus
// the viscous stress at each Gauss point, as xx, yy, xy.
func (e *Element) updateStress(trial *elements.Trial, strains *[points]materials.Strain, stress *[points][3]float64) error {
	base, next, viscosity := trial.Base, trial.Next, trial.Viscosity
	if hooke, ok := trial.Law.(*materials.Elastic); ok && hooke == e.solid.hooke {
		e.addElasticStress(trial, strains, stress)
		return nil
	}
	e.solid.hooke = nil
	for g := range points {
		strain := &strains[g]
		d, err := trial.Law.Update(base[g], *strain, &next[g])
		if err != nil {
			return err
		}
		e.solid.tangent[g].set(&d)
		s, s0 := &next[g].Stress, &base[g].Stress
		xx, yy, xy := e.solid.elastic[g].apply(strain[0], strain[1], strain[3])
		cx, cy, cxy := s0[0]+xx-s[0], s0[1]+yy-s[1], s0[3]+xy-s[3]
		e.solid.corrector[g] = math.Sqrt(cx*cx + cy*cy + 2*cxy*cxy)
		stress[g][0], stress[g][1], stress[g][2] = s[0]+viscosity*xx, s[1]+viscosity*yy, s[3]+viscosity*xy
	}
	return nil
}

// addElasticStress is updateStress for Hooke's law, without a call of it. A stress that is not finite shows in the residual.
func (e *Element) addElasticStress(trial *elements.Trial, strains *[points]materials.Strain, stress *[points][3]float64) {
	lame, shear, viscosity := e.solid.elastic[0][0][1], e.solid.elastic[0][2][2], trial.Viscosity
	for g := range points {
		strain, s0, s := &strains[g], &trial.Base[g].Stress, &trial.Next[g].Stress
		zz := lame * (strain[0] + strain[1])
		xx, yy, xy := zz+2*shear*strain[0], zz+2*shear*strain[1], shear*strain[3]
		s[0], s[1], s[2], s[3] = s0[0]+xx, s0[1]+yy, s0[2]+zz, s0[3]+xy
		stress[g][0], stress[g][1], stress[g][2] = s[0]+viscosity*xx, s[1]+viscosity*yy, s[3]+viscosity*xy
	}
}

// integrateForce sets force to ∫Bᵀσ less the body force, with Bishop's total stress σ = σ' + S·p·I.
func (e *Element) integrateForce(step *elements.Step, water *pore, stress *[points][3]float64, force *elements.Vector) {
	applied, waterWeight, fullWaterWeight := e.applied(step), e.waterWeight(step), e.Soil.Medium.WaterWeight()
	total := func(g int) (xx, yy, xy, weight float64) {
		p, s := water.at(g)
		if step.NoSuction {
			p = max(p, 0)
		}
		w := -e.PointArea(g) // compression is positive
		return w * (stress[g][0] + s*p), w * (stress[g][1] + s*p), w * stress[g][2],
			w * (applied*(e.Soil.UnitWeight(s)-fullWaterWeight) + waterWeight)
	}
	xx0, yy0, xy0, w0 := total(0)
	xx1, yy1, xy1, w1 := total(1)
	xx2, yy2, xy2, w2 := total(2)
	gx, gy := step.Gravity[0], step.Gravity[1]
	for a := range 6 {
		x0, y0 := e.Gradient(0, a)
		x1, y1 := e.Gradient(1, a)
		x2, y2 := e.Gradient(2, a)
		weight := shapeAt[0][a]*w0 + shapeAt[1][a]*w1 + shapeAt[2][a]*w2
		force[2*a] = (x0*xx0 + y0*xy0) + (x1*xx1 + y1*xy1) + (x2*xx2 + y2*xy2) + gx*weight
		force[2*a+1] = (y0*yy0 + x0*xy0) + (y1*yy1 + x1*xy1) + (y2*yy2 + x2*xy2) + gy*weight
	}
}

// ElasticForce sets force to the nodal forces that an increment would take, were the soil elastic.
func (e *Element) ElasticForce(increment, force *elements.Vector) {
	clear(force[:displacements])
	for g := range points {
		strain := e.Strain(g, nodalDisplacements(increment))
		xx, yy, xy := e.solid.elastic[g].apply(strain[0], strain[1], strain[3])
		for a := range 6 {
			dx, dy := e.Gradient(g, a)
			force[2*a] -= e.PointArea(g) * (dx*xx + dy*xy)
			force[2*a+1] -= e.PointArea(g) * (dy*yy + dx*xy)
		}
	}
}
