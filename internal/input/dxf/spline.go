package dxf

import (
	"math"
	"math/cmplx"
	"slices"
)

// The groups of a spline.
const (
	codeFitX                         = 11
	codeStartTangent, codeEndTangent = 12, 13
	codeKnot                         = 40
	codeWeight                       = 41
	codeDegree                       = 71
	periodicFlag                     = 2
)

const (
	maxDegree     = 11
	maxSpanChords = 64
	maxSagitta    = 2e-4 // of a spline's size: about the most by which a chord leaves it
)

// splineOf prefers the control points, which define the curve exactly.
func splineOf(g groups, degree int, weights []float64, closed bool) (curve, error) {
	control, fit := g.points(codeX), slices.Compact(g.points(codeFitX))
	switch {
	case len(control) > maxPoints || len(fit) > maxPoints:
		return curve{}, pastLayerLimit()
	case len(control) == 0 && len(fit) > 1:
		return interpolate(fit, g.offset(codeStartTangent), g.offset(codeEndTangent), closed), nil
	case len(weights) == 0:
		weights = slices.Repeat([]float64{1}, len(control))
	}
	if degree < 1 || degree > maxDegree || len(control) < degree || len(weights) != len(control) || slices.Min(weights) <= 0 {
		return curve{}, errSpline
	}
	s := nurbs{degree, control, weights, g.numbers(codeKnot)}
	if closed && len(s.knots) == len(control)+1 && evenlySpaced(s.knots) {
		s.wrap()
	}
	if len(s.knots) != len(s.control)+degree+1 || !slices.IsSorted(s.knots) || s.knots[degree] >= s.knots[len(s.control)] {
		return curve{}, errSpline
	}
	var points []complex128
	size := sizeOf(control)
	for span := degree; span < len(s.control); span++ {
		if from, to := s.knots[span], s.knots[span+1]; from < to {
			points = appendSpan(points, size, func(u float64) complex128 { return s.at(span, from+u*(to-from)) })
		}
	}
	return curve{points: slices.Compact(points)}, nil
}

// nurbs is a non-uniform rational B-spline.
type nurbs struct {
	degree         int
	control        []complex128
	weights, knots []float64
}

func evenlySpaced(knots []float64) bool {
	step := knots[1] - knots[0]
	for i, knot := range knots[1:] {
		if math.Abs(knot-knots[i]-step) > 1e-6*step {
			return false
		}
	}
	return step > 0
}

// wrap repeats the first control points of a uniform periodic spline that lists only one period.
func (s *nurbs) wrap() {
	s.control, s.weights = slices.Concat(s.control, s.control[:s.degree]), slices.Concat(s.weights, s.weights[:s.degree])
	s.knots = make([]float64, len(s.control)+s.degree+1)
	for i := range s.knots {
		s.knots[i] = float64(i)
	}
}

// at is de Boor's algorithm in homogeneous coordinates, for t between knots span and span+1.
func (s *nurbs) at(span int, t float64) complex128 {
	var p [maxDegree + 1]complex128
	var w [maxDegree + 1]float64
	first := span - s.degree
	for j := range s.degree + 1 {
		w[j] = s.weights[first+j]
		p[j] = times(w[j], s.control[first+j])
	}
	for level := 1; level <= s.degree; level++ {
		for j := s.degree; j >= level; j-- {
			a := (t - s.knots[first+j]) / (s.knots[span+j+1-level] - s.knots[first+j])
			p[j], w[j] = times(1-a, p[j-1])+times(a, p[j]), (1-a)*w[j-1]+a*w[j]
		}
	}
	return times(1/w[s.degree], p[s.degree])
}

// appendSpan adds a smooth curve on [0, 1], in steps of its parameter that are equal, so that its direction does not matter.
// Trial chords tell how many it needs: their turn falls as their length, and their sagitta as its square.
func appendSpan(points []complex128, size float64, at func(float64) complex128) []complex128 {
	const trials = 8
	if len(points) > maxPoints {
		return append(points, at(1)) // it will be refused
	}
	needed, a, b := 1.0, at(0), at(1.0/trials)
	for i := 2.0; i <= trials; i++ {
		c := at(i / trials)
		if a != b && b != c {
			turn := math.Abs(cmplx.Phase((c - b) * cmplx.Conj(b-a)))
			sagitta := turn * cmplx.Abs(c-a) / 16
			needed = max(needed, chordsOf(trials*turn), math.Ceil(trials*math.Sqrt(sagitta/(maxSagitta*size))))
		}
		a, b = b, c
	}
	if len(points) == 0 {
		points = append(points, at(0))
	}
	chords := min(needed, maxSpanChords)
	for i := 1.0; i < chords; i++ {
		points = append(points, at(i/chords))
	}
	return append(points, b)
}

// interpolate returns the cubic spline through the points, with the length of their chords as its parameter.
// An end has the given tangent or, if that is 0, no curvature. A closed spline is periodic.
func interpolate(fit []complex128, start, end complex128, closed bool) curve {
	if closed && fit[0] != fit[len(fit)-1] {
		fit = append(fit, fit[0])
	}
	n := len(fit) - 1
	h, chord, slope := make([]float64, n), make([]complex128, n), make([]complex128, n+1)
	for i := range n {
		h[i] = cmplx.Abs(fit[i+1] - fit[i])
		chord[i] = times(1/h[i], fit[i+1]-fit[i])
	}
	inner := func(before, after int) complex128 {
		sum := times(h[after], 3*chord[before]-slope[before]) + times(h[before], 3*chord[after]-slope[after+1])
		return times(0.5/(h[before]+h[after]), sum)
	}
	outer := func(tangent, chord, neighbour complex128) complex128 {
		if tangent != 0 {
			return times(1/cmplx.Abs(tangent), tangent)
		}
		return times(0.5, 3*chord-neighbour)
	}
	const sweeps = 53 // of Gauss-Seidel, each of which at least halves the error
	for range sweeps {
		if closed {
			slope[0] = inner(n-1, 0)
			slope[n] = slope[0]
		} else {
			slope[0], slope[n] = outer(start, chord[0], slope[1]), outer(end, chord[n-1], slope[n-1])
		}
		for i := 1; i < n; i++ {
			slope[i] = inner(i-1, i)
		}
	}
	c, size := curve{closed: closed, fitted: true}, sizeOf(fit)
	for i := range n {
		c.points = appendSpan(c.points, size, func(u float64) complex128 {
			v := 1 - u
			return times(v*v*(1+2*u), fit[i]) + times(u*u*(1+2*v), fit[i+1]) + times(h[i]*u*v, times(v, slope[i])-times(u, slope[i+1]))
		})
	}
	return c
}
