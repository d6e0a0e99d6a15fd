package hujeux

import (
	"github.com/talus-fem/talus/materials"
)

// unknowns are the pressures of the planes xy, yz and zx, counted from the
// apex; σxy; and the plastic volume strain. The tension cut-off is then a plain
// lower bound on the first three.
type unknowns [size]float64

const (
	shearXY = 3
	volume  = 4
	size    = 5
)

func (l *Law) unknownsOf(s materials.Stress, plastic float64) unknowns {
	return unknowns{(s[0]+s[1])/2 + l.apex, (s[1]+s[2])/2 + l.apex, (s[2]+s[0])/2 + l.apex, s[3], plastic}
}

func (l *Law) stressOf(u *unknowns) materials.Stress {
	return materials.Stress{u[0] + u[2] - u[1] - l.apex, u[0] + u[1] - u[2] - l.apex, u[1] + u[2] - u[0] - l.apex, u[shearXY]}
}

// conjugate returns the strains that do work on the stress unknowns.
func conjugate(e materials.Strain) unknowns {
	return unknowns{e[0] + e[1] - e[2], e[1] + e[2] - e[0], e[2] + e[0] - e[1], e[3]}
}

// set writes in place. A literal would be built on the stack and copied, which stalls the processor.
func (u *unknowns) set(planes, shear, plastic float64) {
	u[0], u[1], u[2], u[shearXY], u[volume] = planes, planes, planes, shear, plastic
}

func (u *unknowns) pressure() float64 { return (u[0] + u[1] + u[2]) / 3 }

// others returns the planes whose pressures differ by plane k's (σii − σjj)/2.
func others(k int) (plus, minus int) { return (k + 2) % 3, (k + 1) % 3 }

func (u *unknowns) shear(k int) vector {
	plus, minus := others(k)
	if k == 0 {
		return vector{u[plus] - u[minus], u[shearXY]}
	}
	return vector{u[plus] - u[minus], 0}
}

// equations say what strain it takes to reach a stress from an old state.
type equations struct {
	law        *Law
	memory     []float64
	old        unknowns
	critical   float64 // the old critical pressure
	compliance float64 // the old elastic compliance, over that at the reference pressure
}

// trial is the equations at one value of the unknowns.
type trial struct {
	u        unknowns
	strain   unknowns // the conjugate strains; then how far the plastic volume is from the mechanisms' sum
	jacobian [size]unknowns
	critical float64
	strength [3]float64 // F of each plane
	widening [3]float64 // dF/dp
}

// evaluate fills in t from t.u. It returns false outside the limit surfaces.
func (q *equations) evaluate(t *trial) bool {
	l, u := q.law, &t.u
	p := &l.given
	growth := exp(p.Beta * (u[volume] - q.old[volume]) / 2)
	critical := q.critical * growth * growth
	t.critical = critical
	q.setElastic(t)
	t.strain[volume] = u[volume] - q.old[volume]
	t.jacobian[volume].set(0, 0, 1)

	perPascal := 1 / (p.D * critical)
	x := (u.pressure() - l.apex) * perPascal
	packing, slope, ok := intervalOf(q.memory).flow(x, &p.Isotropic)
	if !ok {
		return false
	}
	if slope != 0 {
		scale := q.critical * growth / p.ReferencePressure // the mean of pc over the step
		byPlane := scale * slope * perPascal / 3
		var gradient unknowns
		gradient.set(byPlane, 0, scale*p.Beta*(packing/2-slope*x))
		for k := range 3 {
			t.add(k, 1.0/3, scale*packing, &gradient)
		}
		t.add(volume, -1, scale*packing, &gradient)
	}
	return q.addPlane(t, 0, critical) && q.addPlane(t, 1, critical) && q.addPlane(t, 2, critical)
}

func (t *trial) add(row int, times, value float64, gradient *unknowns) {
	t.strain[row] += times * value
	j := &t.jacobian[row]
	j[0], j[1], j[2] = j[0]+times*gradient[0], j[1]+times*gradient[1], j[2]+times*gradient[2]
	j[3], j[4] = j[3]+times*gradient[3], j[4]+times*gradient[4]
}

// setElastic integrates the elastic strain exactly along the straight stress path.
func (q *equations) setElastic(t *trial) {
	l, u := q.law, &t.u
	rise := u.pressure() - q.old.pressure()
	compliance, slope := l.meanCompliance(q.old.pressure()-l.apex, q.compliance, u.pressure()-l.apex)
	bulk, shear := 1/(3*l.given.BulkModulus), 1/l.given.ShearModulus
	for k := range 3 {
		strain := bulk*rise + 2*shear*(u[k]-q.old[k]-rise)
		across := (compliance*(bulk-2*shear) + slope*strain) / 3
		t.strain[k] = compliance * strain
		t.jacobian[k].set(across, 0, 0)
		t.jacobian[k][k] += 2 * compliance * shear
	}
	strain := shear * (u[shearXY] - q.old[shearXY])
	across := slope * strain / 3
	t.strain[shearXY] = compliance * strain
	t.jacobian[shearXY].set(across, compliance*shear, 0)
}

func (q *equations) addPlane(t *trial, k int, critical float64) bool {
	l, u := q.law, &t.u
	strength, ratio := l.strength(u[k], critical)
	bending := l.given.B * l.sinFriction
	t.strength[k], t.widening[k] = strength, ratio-bending
	inverse := 1 / strength
	tau := u.shear(k).times(inverse)
	if !(strength > 0 && tau.dot(tau) < 1) {
		return false
	}
	var f flow
	planeOf(q.memory, k).flow(l, tau, &f)
	if f.shear == (vector{}) {
		return true
	}
	plus, minus := others(k)
	hardens := bending * l.given.Beta // d(F/p) by the plastic volume
	// chain turns a gradient by the reduced stress into one by the unknowns.
	var gradient unknowns
	chain := func(g vector) *unknowns {
		g = g.times(inverse)
		radial := -g.dot(tau)
		gradient[plus], gradient[minus], gradient[k], gradient[volume] = g.x, -g.x, radial*t.widening[k], radial*hardens*u[k]
		if k == 0 {
			gradient[shearXY] = g.y
		}
		return &gradient
	}
	t.add(plus, 1, f.shear.x, chain(f.shearX))
	t.add(minus, -1, f.shear.x, &gradient)
	if k == 0 {
		t.add(shearXY, 1, f.shear.y, chain(f.shearY))
	}
	packing := l.sinCharacteristic*f.mobile - ratio*f.weighted
	chain(f.byMobile.times(l.sinCharacteristic).plus(f.byWeighted, -ratio))
	gradient[k] += f.weighted * bending / u[k]
	gradient[volume] -= f.weighted * hardens
	t.add(k, l.given.DilatancyFactor, packing, &gradient)
	t.add(volume, -l.given.DilatancyFactor, packing, &gradient)
	return true
}
