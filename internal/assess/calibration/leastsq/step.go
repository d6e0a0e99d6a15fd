package leastsq

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	reweightings = 4 // of the linearised problem, for Huber's loss
	// collinearBelow is the share of a parameter's effect that the others must fail to
	// mimic. Finite differences cannot resolve less.
	collinearBelow = 1e-2
	significant    = 4  // a fall of the cost, in variances: two standard errors
	fewestBlocks   = 40 // the search takes no fewer readings than this to be independent
	bisections     = 60
)

// linearised is the problem about one trial.
type linearised struct {
	parameters []Parameter
	at         point
	columns    []column
	loss       loss
	// variance is roughly the rise of the cost at one standard error from the minimum.
	variance float64
}

// roughVariance allows for the size of the residuals and for their correlation at a lag of one reading.
func roughVariance(l loss, residuals []float64) float64 {
	z := product(l.weights(residuals), residuals)
	n, sum := float64(len(z)), floats.Dot(z, z)
	if sum == 0 {
		return 1
	}
	rho := max(0, floats.Dot(z[1:], z[:len(z)-1])/sum)
	return max(1, sum/n*min((1+rho)/(1-rho), max(1, n/fewestBlocks)))
}

// step returns the best coordinates within the bounds and the trust radius, and the fall of the cost expected there.
func (m linearised) step(radius float64) (u []float64, gain float64) {
	before, r := m.loss.cost(m.at.residuals), m.at.residuals
	u = m.at.u
	for range reweightings {
		next := m.bounded(m.loss.weights(r), radius)
		r = predict(m.columns, m.at, next)
		if fall := before - m.loss.cost(r); fall > gain {
			u, gain = next, fall
		}
	}
	return u, gain
}

// bounded solves weighted least squares by an active set: it goes towards the solution as far as
// the first bound, holds that parameter there, and solves again for the rest.
func (m linearised) bounded(weights []float64, radius float64) []float64 {
	u, z := slices.Clone(m.at.u), product(weights, m.at.residuals)
	var free []int
	var columns [][]float64
	for j, c := range m.columns {
		if c.slopes == nil {
			continue
		}
		p, weighted := m.parameters[j], product(weights, c.slopes)
		if p.insensitive(p.value(u[j]), floats.Norm(weighted, 2)) {
			continue
		}
		if slope := floats.Dot(weighted, z); u[j] <= 0 && slope > 0 || u[j] >= p.span() && slope < 0 {
			continue
		}
		free, columns = append(free, j), append(columns, weighted)
	}
	for len(free) > 0 {
		step := m.damped(columns, z, radius)
		first, share, bound := -1, 1.0, 0.0
		for k, j := range free {
			to := m.at.u[j] + step[k]
			if edge := min(max(to, 0), m.parameters[j].span()); edge != to && (edge-u[j])/(to-u[j]) <= share {
				first, share, bound = k, (edge-u[j])/(to-u[j]), edge
			}
		}
		for k, j := range free {
			u[j] += share * (m.at.u[j] + step[k] - u[j])
		}
		if first < 0 {
			break
		}
		j := free[first]
		u[j] = bound
		floats.AddScaled(z, bound-m.at.u[j], columns[first])
		free, columns = slices.Delete(free, first, first+1), slices.Delete(columns, first, first+1)
	}
	return u
}

// damped is the Levenberg-Marquardt step of at most a given length. It leaves out the
// directions that the readings do not determine, so that nothing drifts along them.
func (m linearised) damped(columns [][]float64, z []float64, radius float64) []float64 {
	n := len(columns)
	normal, step := gram(columns), make([]float64, n)
	var eigen mat.EigenSym
	if !eigen.Factorize(normal, true) {
		return step
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	descent := project(columns, z)
	floats.Scale(-1, descent)
	var directions [][]float64
	var curvatures, slopes []float64
	for k, curvature := range eigen.Values(nil) {
		v := mat.Col(nil, k, &vectors)
		slope, uncancelled := floats.Dot(v, descent), 0.0
		for j := range v {
			uncancelled += v[j] * v[j] * normal.At(j, j)
		}
		collinear := curvature <= collinearBelow*collinearBelow*uncancelled
		weak := curvature < m.variance && slope*slope < significant*m.variance*curvature
		if !collinear && !weak {
			directions, curvatures, slopes = append(directions, v), append(curvatures, curvature), append(slopes, slope)
		}
	}
	fits := func(damping float64) bool {
		clear(step)
		for k, v := range directions {
			floats.AddScaled(step, slopes[k]/(curvatures[k]+damping), v)
		}
		return floats.Norm(step, 2) <= radius
	}
	if !fits(0) {
		fits(bisect(0, floats.Norm(slopes, 2)/radius, fits))
	}
	return step
}

// bisect returns the least value between low and high from which a condition holds.
func bisect(low, high float64, holds func(float64) bool) float64 {
	for range bisections {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// symmetric returns a matrix of zeros, which is empty when no parameter has an influence.
func symmetric(n int) *mat.SymDense {
	if n == 0 {
		return &mat.SymDense{}
	}
	return mat.NewSymDense(n, nil)
}

// gram returns JᵀJ for the columns of J.
func gram(columns [][]float64) *mat.SymDense {
	g := symmetric(len(columns))
	for i, a := range columns {
		for j, b := range columns[:i+1] {
			g.SetSym(i, j, floats.Dot(a, b))
		}
	}
	return g
}

// project returns Jᵀz.
func project(columns [][]float64, z []float64) []float64 {
	p := make([]float64, len(columns))
	for j, c := range columns {
		p[j] = floats.Dot(c, z)
	}
	return p
}

func distance(a, b []float64) float64 { return floats.Distance(a, b, math.Inf(1)) }
