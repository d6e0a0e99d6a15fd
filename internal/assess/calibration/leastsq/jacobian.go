package leastsq

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// differenceStep is in the coordinates of the search. It is long so as to stand above
	// the noise of a trial, and a central difference is still good to about 0.2 %.
	differenceStep = 0.1
	// leastAgreement is the cosine between two successive differences below which they
	// are taken for noise. It is 1 for a linear response and -0.5 for pure noise.
	leastAgreement = 0.3
	// The step of a linear parameter follows the size of its value, down to this share of the usual step.
	leastStepShare = 0.04
	linearShare    = 0.25 // of the usual step, since a tenth of a friction angle or a level is a large change
)

// column holds the derivatives of the residuals with respect to one coordinate.
type column struct {
	slopes []float64 // nil if the parameter has no measurable influence here
	noise  []float64 // the error of the slopes, from the second difference; nil if unknown
	failed bool      // no trial beside the base succeeded
}

// jacobian is a set of finite differences about one trial.
type jacobian struct {
	base    point
	beside  [][]point // for each parameter, the trials that succeeded
	tried   []int     // for each parameter, how many of its offsets have been used
	columns []column
	central bool
}

func newJacobian(base point) *jacobian {
	n := len(base.u)
	return &jacobian{base: base, beside: make([][]point, n), tried: make([]int, n), columns: make([]column, n)}
}

// offsets lists the coordinates at which to take differences, in the order of preference.
func offsets(p Parameter, u float64) []float64 {
	step := min(differenceStep, p.span()/4)
	if !p.Log {
		value := p.value(u)
		step *= linearShare * min(1, max(math.Abs(value)/p.slope(value), leastStepShare))
	}
	return slices.DeleteFunc([]float64{u + step, u - step, u + 2*step, u - 2*step}, func(to float64) bool { return to < 0 || to > p.span() })
}

// measure runs trials until each wanted parameter has so many beside the base, or has no offset left.
func (d *jacobian) measure(ctx context.Context, t *trials, sides int, wanted func(j int) bool) error {
	for {
		var places [][]float64
		var owners []int
		for j, p := range t.Parameters {
			left := offsets(p, d.base.u[j])[d.tried[j]:]
			for k := 0; wanted(j) && k < min(sides-len(d.beside[j]), len(left)); k++ {
				places, owners = append(places, moved(d.base.u, j, left[k])), append(owners, j)
			}
		}
		if len(places) == 0 {
			return nil
		}
		points, err := t.run(ctx, d.base.number, places...)
		if err != nil {
			return err
		}
		for k, j := range owners {
			d.tried[j]++
			if points[k].err == nil {
				d.beside[j] = append(d.beside[j], points[k])
			}
		}
	}
}

// differentiate forms the column of parameter j from the parabola through its trials, or the line through two.
func (d *jacobian) differentiate(j int, p Parameter, l loss) column {
	if len(d.beside[j]) == 0 {
		return column{failed: true}
	}
	origin := p.value(d.base.u[j])
	at := func(q point) float64 { return (p.Scale(p.value(q.u[j])) - p.Scale(origin)) / p.slope(origin) }
	secant := func(a, b point) []float64 {
		s := difference(b.residuals, a.residuals)
		floats.Scale(1/(at(b)-at(a)), s)
		return s
	}
	if len(d.beside[j]) == 1 {
		return column{slopes: secant(d.base, d.beside[j][0])}
	}
	three := []point{d.base, d.beside[j][0], d.beside[j][1]}
	slices.SortFunc(three, func(a, b point) int { return int(math.Copysign(1, a.u[j]-b.u[j])) })
	first, second := secant(three[0], three[1]), secant(three[1], three[2])
	a, b := product(first, l.factor), product(second, l.factor)
	if floats.Dot(a, b) <= leastAgreement*floats.Norm(a, 2)*floats.Norm(b, 2) {
		return column{}
	}
	bend := difference(second, first)
	floats.AddScaled(first, -(at(three[0])+at(three[1]))/(at(three[2])-at(three[0])), bend)
	// Independent noise is √12 times as large in the change of slope as in the central difference.
	floats.Scale(1/math.Sqrt(12), bend)
	return column{slopes: first, noise: bend}
}

// broyden returns the columns after the least change that makes them reproduce a step (Broyden's update).
func broyden(columns []column, from, to point) []column {
	step, miss := difference(to.u, from.u), difference(to.residuals, predict(columns, from, to.u))
	columns = slices.Clone(columns)
	for j, c := range columns {
		if c.slopes != nil {
			columns[j].slopes = floats.AddScaledTo(make([]float64, len(miss)), c.slopes, step[j]/floats.Dot(step, step), miss)
		}
	}
	return columns
}

// predict extrapolates the residuals linearly.
func predict(columns []column, from point, u []float64) []float64 {
	r := slices.Clone(from.residuals)
	for j, c := range columns {
		if c.slopes != nil {
			floats.AddScaled(r, u[j]-from.u[j], c.slopes)
		}
	}
	return r
}
