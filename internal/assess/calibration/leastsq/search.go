package leastsq

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Lengths are in the coordinates of the search.
const (
	firstRadius, longestRadius, shortestRadius = 1.5, 4.0, 5e-3
	poorRatio, goodRatio                       = 0.25, 0.75 // of the fall of the cost to the fall expected

	negligibleGain = 0.01 // in variances: a step of a tenth of a standard error
	negligibleStep = 1e-6
	nearby         = 0.5 // of the difference step: how far from its base a Jacobian still serves
	rescanBeyond   = 0.5 // a move of the other parameters after which its influence may be another
	scanPoints     = 3   // between a parameter's value and a bound at which it has an influence
)

// search is a Levenberg-Marquardt iteration in its trust-region form.
type search struct {
	trials
	linearised
	measured   *jacobian // the latest finite differences
	updated    bool      // the columns have had Broyden's update since
	radius     float64
	iterations int
	scanned    [][]float64 // for each parameter, the point from which it was tried at its bounds, or nil
	influences []bool      // and there it had an influence, or the trial failed
}

// Fit finds the parameters that fit the readings best. The trials that it asks for depend only on the
// outcomes of earlier ones, so a fit is resumed by calling it again and answering from stored outcomes.
func Fit(ctx context.Context, p Problem) (*Result, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	n := len(p.Parameters)
	if p.MaxTrials <= 0 {
		p.MaxTrials = trialsPerParameter * n
	}
	s := search{trials: trials{Problem: p}, radius: firstRadius, scanned: make([][]float64, n), influences: make([]bool, n)}
	s.parameters = p.Parameters
	first, err := s.start(ctx)
	if err != nil {
		return nil, err
	}
	s.moveTo(first)
	stop, err := s.minimise(ctx)
	if errors.Is(err, errTrialLimit) {
		stop = TrialLimit
	} else if err != nil {
		return nil, err
	}
	return s.result(stop), nil
}

func (s *search) moveTo(p point) {
	s.at, s.loss = p, newLoss(s.Series, p.residuals)
	s.variance = roughVariance(s.loss, p.residuals)
	s.report()
}

func (s *search) report() {
	if s.Progress != nil {
		s.Progress(Progress{s.iterations, s.count, s.at.number, s.values(s.at.u), s.loss.misfit(s.at.residuals)})
	}
}

// minimise alternates descents with central differences, until those are from where the descent ends.
func (s *search) minimise(ctx context.Context) (Stop, error) {
	for {
		if err := s.refresh(ctx, true); err != nil {
			return "", err
		}
		if !slices.ContainsFunc(s.columns, func(c column) bool { return !c.failed }) {
			return JacobianFailed, nil
		}
		stop, err := s.descend(ctx)
		if err != nil {
			return "", err
		}
		if !s.measured.central || !s.nearBase() {
			s.radius = max(s.radius, differenceStep)
			continue
		}
		if escaped, err := s.scan(ctx); err != nil || !escaped {
			return stop, err
		}
		s.radius = firstRadius
	}
}

func (s *search) nearBase() bool {
	for j, p := range s.parameters {
		u := s.measured.base.u[j]
		if math.Abs(s.at.u[j]-u) > nearby*math.Abs(offsets(p, u)[0]-u) {
			return false
		}
	}
	return true
}

// refresh takes finite differences about the best trial. One-sided ones leave out the parameters
// that had no influence, since they could not tell an influence from noise.
func (s *search) refresh(ctx context.Context, central bool) error {
	d, sides := s.measured, 1
	if d == nil || d.base.number != s.at.number {
		d = newJacobian(s.at)
	}
	if central {
		sides = 2
	}
	wanted := func(j int) bool { return central || s.columns[j].slopes != nil || s.columns[j].failed }
	if err := d.measure(ctx, &s.trials, sides, wanted); err != nil {
		return err
	}
	for j, p := range s.parameters {
		if wanted(j) {
			d.columns[j] = d.differentiate(j, p, s.loss)
		}
	}
	d.central = d.central || central
	s.measured, s.columns, s.updated = d, d.columns, false
	s.report()
	return nil
}

// descend takes steps until the next would be negligible or none succeeds.
func (s *search) descend(ctx context.Context) (Stop, error) {
	for {
		goal, remaining := s.step(math.Inf(1))
		if remaining <= negligibleGain*s.variance || distance(goal, s.at.u) < negligibleStep {
			return Converged, nil
		}
		u, expected := s.step(s.radius)
		if expected <= 0 {
			return NoProgress, nil
		}
		u, expected = s.restrain(u, goal, expected)
		points, err := s.run(ctx, 0, u)
		if err != nil {
			return "", err
		}
		next, ratio, fresh := points[0], 0.0, !s.updated
		if next.err == nil {
			ratio = (s.loss.cost(s.at.residuals) - s.loss.cost(next.residuals)) / expected
		}
		length := floats.Distance(u, s.at.u, 2)
		hidden := next.err == nil && (distance(goal, s.at.u) < shortestRadius || s.hidden(remaining, length))
		if ratio > 0 {
			s.accept(next, length)
		} else {
			s.report()
		}
		switch {
		case ratio > goodRatio:
			s.radius = min(max(s.radius, 2*length), longestRadius)
		case ratio > poorRatio:
		case hidden && ratio <= 0:
			return Converged, nil
		case fresh || next.err != nil:
			s.radius = min(s.radius, length) / 3
			if s.radius < shortestRadius {
				return NoProgress, nil
			}
		default:
			if err := s.refresh(ctx, false); err != nil {
				return "", err
			}
		}
	}
}

// restrain shortens the rise of a logarithmic parameter that may be 0. The response to it is at
// most linear in its value, so a step that is linear in its logarithm would overshoot.
func (s *search) restrain(u, goal []float64, expected float64) ([]float64, float64) {
	shorter := slices.Clone(u)
	for j, p := range s.parameters {
		if rise := goal[j] - s.at.u[j]; p.Log && p.Lower == 0 && rise > 1 && goal[j] < p.span() {
			shorter[j] = min(u[j], s.at.u[j]+math.Log1p(rise))
		}
	}
	if gain := s.loss.cost(s.at.residuals) - s.loss.cost(predict(s.columns, s.at, shorter)); gain > 0 {
		return shorter, gain
	}
	return u, expected
}

// hidden reports whether noise in the trials, rather than curvature, may have spoilt a step of a given length.
// That is accepted within one standard error of the minimum, or two after a step that the differences vouch for.
func (s *search) hidden(remaining, length float64) bool {
	return remaining <= s.variance || !s.updated && length < differenceStep && remaining <= significant*s.variance
}

// accept moves to a better trial. A step much shorter than the finite differences would put only noise into the columns.
func (s *search) accept(next point, length float64) {
	if length > nearby*linearShare*differenceStep {
		s.columns, s.updated = broyden(s.columns, s.at, next), true
	}
	s.iterations++
	s.moveTo(next)
}

// scan tries each parameter that has little influence here at its bounds, and at points between if it
// has one there, since the search may have started on a plateau. It moves to a trial that is clearly better.
func (s *search) scan(ctx context.Context) (escaped bool, err error) {
	weights := s.loss.weights(s.at.residuals)
	size := func(v []float64) float64 { return floats.Norm(product(weights, v), 2) }
	for j, p := range s.parameters {
		c := s.measured.columns[j]
		strong := c.slopes != nil && size(c.slopes) >= math.Sqrt(s.variance) && !p.insensitive(p.value(s.at.u[j]), size(c.slopes))
		if strong || c.failed || s.scanned[j] != nil && distance(moved(s.scanned[j], j, s.at.u[j]), s.at.u) < rescanBeyond {
			continue
		}
		s.scanned[j], s.influences[j] = nil, false
		u, noise := s.at.u, 0.0
		for _, q := range s.measured.beside[j] {
			noise = max(noise, size(difference(q.residuals, s.measured.base.residuals)))
		}
		bounds := slices.DeleteFunc([][]float64{moved(u, j, 0), moved(u, j, p.span())}, func(v []float64) bool { return v[j] == u[j] })
		ends, err := s.run(ctx, s.at.number, bounds...)
		if err != nil {
			return false, err
		}
		var between [][]float64
		for _, end := range ends {
			if end.err != nil || size(difference(end.residuals, s.at.residuals)) > 1+2*noise {
				s.influences[j] = true
				for k := range scanPoints {
					between = append(between, moved(u, j, u[j]+(end.u[j]-u[j])*float64(k+1)/(scanPoints+1)))
				}
			}
		}
		inner, err := s.run(ctx, s.at.number, between...)
		if err != nil {
			return false, err
		}
		s.scanned[j] = u
		if s.influences[j] && s.takeBest(append(ends, inner...)) {
			return true, nil
		}
	}
	return false, nil
}

func (s *search) takeBest(points []point) bool {
	best, least := -1, s.loss.cost(s.at.residuals)-significant*s.variance
	for k, p := range points {
		if p.err == nil && s.loss.cost(p.residuals) < least {
			best, least = k, s.loss.cost(p.residuals)
		}
	}
	if best >= 0 {
		s.iterations++
		s.moveTo(points[best])
	}
	return best >= 0
}
