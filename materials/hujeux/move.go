package hujeux

// curvedAbove is the radius beyond which a correction follows the curve of the
// xy plane's surfaces. A straight one would leave them, where they are steepest.
const curvedAbove = 0.7

// Safeguards on one Newton correction. They affect the work, not the converged stress.
const (
	curvedOvershoot           = 1.1 // the largest radius of a straight step that is then corrected
	shortenBy, maxShortenings = 0.6, 40
	firstGrowth               = 1.02 // of 1/(1 − r), on a step that crosses the yield surface
	largestRadiusDrop         = 0.1  // beyond which an unloading step is left straight
)

// maxStepLength returns how much of a step can be taken: up to the first cut-off, and
// no more than most of the way to a limit surface.
func (s *localSolver) maxStepLength(step *unknowns) float64 {
	t, length := &s.current, 1.0
	for k := range 3 {
		if t.u[k]+length*step[k] < s.law.cutoff {
			length = (s.law.cutoff - t.u[k]) / step[k]
		}
	}
	for k := range 3 {
		shear, change := t.u.shear(k), step.shear(k)
		radius := shear.norm() / t.strength[k]
		most := 1 - (1-radius)/4
		if k == 0 && radius > curvedAbove {
			most = curvedOvershoot // correctRadius brings it back
		}
		for range maxShortenings {
			reach, after := most*(t.strength[k]+length*s.strengthening(k, step)), shear.plus(change, length)
			if reach > 0 && after.dot(after) <= reach*reach {
				break
			}
			length *= shortenBy
		}
	}
	return length
}

// strengthening is the change of a plane's F over a step, to first order.
func (s *localSolver) strengthening(k int, step *unknowns) float64 {
	l := s.law
	return s.current.widening[k]*step[k] + l.given.B*l.sinFriction*l.given.Beta*s.current.u[k]*step[volume]
}

// move puts the next trial some way along a step.
func (s *localSolver) move(step *unknowns, length float64) {
	to := &s.next.u
	for i, u := range s.current.u {
		to[i] = u + length*step[i]
	}
	to[0] = s.bound(to[0])
	s.correctRadius(step, length)
	to[1], to[2] = s.bound(to[1]), s.bound(to[2])
}

// correctRadius gives the xy plane the radius that the step predicts. While it yields,
// that is predicted through w = 1/(1 − r), in which the hardening is nearly linear.
func (s *localSolver) correctRadius(step *unknowns, length float64) {
	t, to := &s.current, &s.next.u
	shear := t.u.shear(0)
	radius := shear.norm() / t.strength[0]
	if radius <= curvedAbove {
		return
	}
	change := length * radius * (shear.dot(step.shear(0))/shear.dot(shear) - s.strengthening(0, step)/t.strength[0])
	limit := planeOf(s.memory, 0)[monotonicRadius]
	from := max(radius, limit)
	wanted := radius + change
	if growth := 1 + (wanted-from)/(1-from); growth > 0 && 1-(1-from)/growth > limit {
		if radius <= limit { // the step was elastic, so stop just beyond the yield surface
			growth = min(growth, firstGrowth)
		}
		wanted = 1 - (1-from)/growth
	} else {
		wanted = min(wanted, limit)
		if wanted < radius-largestRadiusDrop {
			return
		}
	}
	strength, _ := s.law.strength(to[0], t.critical*exp(s.law.given.Beta*length*step[volume]))
	scale := wanted * strength / to.shear(0).norm()
	shift := (scale - 1) * to.shear(0).x / 2
	to[shearXY] *= scale
	switch {
	case s.atCutoff[1] && s.atCutoff[2]:
	case s.atCutoff[1]:
		to[2] += 2 * shift
	case s.atCutoff[2]:
		to[1] -= 2 * shift
	default:
		to[1], to[2] = to[1]-shift, to[2]+shift
	}
}

// finish applies the last correction, which is too small to need another evaluation.
func (s *localSolver) finish(step *unknowns) {
	t := &s.current
	for k := range t.strength {
		t.strength[k] += s.strengthening(k, step)
		t.u[k] = s.bound(t.u[k] + step[k])
	}
	t.u[shearXY] += step[shearXY]
	t.u[volume] += step[volume]
	t.critical *= 1 + s.law.given.Beta*step[volume]
}
