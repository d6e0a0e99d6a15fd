package hujeux

import (
	"math"

	"github.com/talus-fem/talus/materials"
)

const (
	// maxEvaluations bounds the work of one Update.
	maxEvaluations = 2000
	// tolerance is the last correction, over the stress. It is still applied,
	// so the error left is about its square.
	tolerance = 2e-5

	maxIterations   = 30   // of Newton's method, for one fraction of the increment
	leastFraction   = 1e-9 // of the increment, below which continuation gives up
	firstStepLength = 0.02 // of the first correction from the old stress

	// The line search divides the step by backtrackFactor at most maxBacktracks times.
	// From acceptAfter on, it takes any admissible stress.
	backtrackFactor, maxBacktracks, acceptAfter = 3, 8, 3
)

// localSolver finds the stress at the end of a strain increment, by Newton's method
// with a backtracking line search and an active set for the tension cut-off.
type localSolver struct {
	equations
	current, next trial
	factors       lu
	atCutoff      [3]bool // the planes on the tension cut-off
	evaluations   int
}

// Update integrates one increment. It starts from the stress in next, where that
// is admissible, so a caller that iterates saves work by leaving its last trial there.
func (l *Law) Update(old materials.State, increment materials.Strain, next *materials.State) (d materials.Tangent, err error) {
	if size := math.Abs(increment[0]) + math.Abs(increment[1]) + math.Abs(increment[2]) + math.Abs(increment[3]); !(size < math.MaxFloat32) {
		return materials.Tangent{}, materials.ErrStep
	}
	var s localSolver
	s.law, s.memory, s.old = l, old.Internal, l.unknownsOf(old.Stress, old.Internal[plasticVolume])
	s.critical = old.Internal[firstCritical] * exp(l.given.Beta*s.old[volume])
	s.compliance = l.compliance(s.old.pressure() - l.apex)
	target := conjugate(increment)
	guessed := increment != materials.Strain{} && next.Stress != old.Stress && next.Internal[firstCritical] == old.Internal[firstCritical]
	if !(guessed && s.solve(l.unknownsOf(next.Stress, next.Internal[plasticVolume]), target, false)) && !s.continuation(target) {
		if increment == (materials.Strain{}) {
			// On the cut-off and a surface at once, the active set can cycle on round-off. Here the answer is known.
			next.Stress = old.Stress
			copy(next.Internal, old.Internal)
			return l.Elastic(old), nil
		}
		return materials.Tangent{}, materials.ErrStep
	}
	u := &s.current.u
	next.Stress = l.stressOf(u)
	copy(next.Internal, old.Internal)
	next.Internal[plasticVolume] = u[volume]
	for k, strength := range s.current.strength {
		planeOf(next.Internal, k).remember(u.shear(k).times(1/strength), &l.given.Deviatoric)
	}
	intervalOf(next.Internal).remember((u.pressure()-l.apex)/(l.given.D*s.current.critical), &l.given.Isotropic)
	s.tangent(&d)
	return d, nil
}

// continuation solves from the old stress, through growing fractions of the
// increment if need be. Each starts from the same internal variables and only
// gives the next its first guess, so the answer does not depend on them.
func (s *localSolver) continuation(target unknowns) bool {
	from, done, stride := s.old, 0.0, 1.0
	for s.evaluations < maxEvaluations && stride > leastFraction {
		share := min(done+stride, 1)
		var part unknowns
		for i := range part {
			part[i] = share * target[i]
		}
		switch {
		case !s.solve(from, part, done == 0):
			stride /= 4
		case share == 1:
			return true
		default:
			from, done, stride = s.current.u, share, 2*stride
		}
	}
	return false
}

// solve is Newton's method within the limit surfaces and above the cut-off.
// At the old stress every surface has a kink, so the first move from there is a
// short one, to learn which of them yield.
func (s *localSolver) solve(from, target unknowns, atRest bool) bool {
	for k := range 3 {
		from[k] = s.bound(from[k])
	}
	s.current.u = from
	if !s.try(&s.current, &target) {
		return false
	}
	var step unknowns
	for iteration := range maxIterations {
		if !s.direction(&step) {
			return false
		}
		if s.converged(&step) {
			s.finish(&step)
			return true
		}
		length := s.maxStepLength(&step)
		if atRest && iteration == 0 {
			length = min(length, firstStepLength)
		}
		before := s.squaredResidual(&s.current)
		for cut := 0; ; cut++ {
			s.move(&step, length)
			inside := s.try(&s.next, &target)
			if inside && (s.squaredResidual(&s.next) < before || cut >= acceptAfter || atRest && iteration == 0) {
				break
			}
			length /= backtrackFactor
			if cut == maxBacktracks {
				return false
			}
		}
		s.current = s.next
	}
	return false
}

// try evaluates a trial, and leaves in its strain what exceeds the target.
func (s *localSolver) try(t *trial, target *unknowns) bool {
	s.evaluations++
	if !s.evaluate(t) {
		return false
	}
	for i := range target {
		t.strain[i] -= target[i]
	}
	return true
}

// bound puts a plane's pressure on the cut-off if it is below it, or within rounding of it.
func (s *localSolver) bound(pressure float64) float64 {
	if pressure < s.law.cutoff*(1+1e-9)+1e-12*s.law.apex {
		return s.law.cutoff
	}
	return pressure
}

// squaredResidual leaves out the strain that the cut-off takes up.
func (s *localSolver) squaredResidual(t *trial) (sum float64) {
	for i, excess := range t.strain {
		if i >= 3 || excess < 0 || t.u[i] > s.law.cutoff {
			sum += excess * excess
		}
	}
	return sum
}

// direction returns Newton's correction, with the planes on the cut-off held there.
func (s *localSolver) direction(step *unknowns) (ok bool) {
	t := &s.current
	for k := range s.atCutoff {
		s.atCutoff[k] = t.u[k] <= s.law.cutoff && t.strain[k] >= 0
	}
	for again := true; again; {
		s.factors.rows = t.jacobian
		for i, excess := range t.strain {
			if i >= 3 || !s.atCutoff[i] {
				step[i] = -excess
				continue
			}
			step[i] = 0
			for j := range size {
				s.factors.rows[i][j], s.factors.rows[j][i] = 0, 0
			}
			s.factors.rows[i][i] = 1
		}
		if !s.factors.factor() {
			return false
		}
		s.factors.solve(step)
		again = false
		for k := range s.atCutoff {
			if !s.atCutoff[k] && t.u[k] <= s.law.cutoff && step[k] < 0 {
				s.atCutoff[k], again = true, true
			}
		}
	}
	return true
}

// converged tells whether a correction is the last.
func (s *localSolver) converged(step *unknowns) bool {
	t := &s.current
	if !(math.Abs(step[volume])*(1+s.law.given.Beta) <= tolerance && math.Abs(step[0]) <= tolerance*t.strength[0]) {
		return false // as most corrections do, before the dearer tests
	}
	var travelled float64
	for i := range volume {
		travelled = max(travelled, math.Abs(t.u[i]-s.old[i]))
	}
	for k := range 3 {
		// The hardening is steep in the gap that is left to the limit surface. A
		// tiny increment has to be resolved too, or it would come back elastic.
		gap := min(tolerance*(t.strength[k]-t.u.shear(k).norm()), travelled/100+1e-11*t.u[k])
		if moved := step.shear(k); !(math.Abs(step[k]) <= gap && moved.dot(moved) <= gap*gap) {
			return false
		}
		if s.atCutoff[k] && t.strain[k] < -tolerance*s.law.cutoff*t.jacobian[k][k] {
			return false
		}
	}
	return true
}

// tangent returns the consistent tangent, which is the inverse of the last Jacobian.
func (s *localSolver) tangent(d *materials.Tangent) {
	free := [3]float64{1, 1, 1}
	for k, atCutoff := range s.atCutoff {
		if atCutoff {
			free[k] = 0
		}
	}
	a, b, c := free[0], free[1], free[2]
	columns := [4]unknowns{{a, -b, c}, {a, b, -c}, {-a, b, c}, {shearXY: 1}} // the conjugates of unit strains
	for j := range columns {
		u := &columns[j]
		s.factors.solve(u)
		d[0][j], d[1][j], d[2][j], d[3][j] = u[0]+u[2]-u[1], u[0]+u[1]-u[2], u[1]+u[2]-u[0], u[shearXY]
	}
}
