package leastsq

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	partnerAbove = 0.03 // of a collinear parameter's effect: the part from which another is named with it
	noiseMargin  = 2    // by which the effect that only one parameter has must exceed the noise of the differences
)

// basis is a set of parameters whose effects can be told apart.
type basis struct {
	members []int
	columns [][]float64 // weighted, and of unit length
	lengths []float64   // before that
	noise   []float64   // relative to the length
}

// identify marks the parameters that have no influence or are collinear. It returns the others, with enough
// of each collinear group to stand for its effect, so that the other intervals allow for that.
func (s *search) identify(weights []float64, r *Result) basis {
	var b basis
	lengths := make([]float64, len(s.parameters))
	for j := range lengths {
		if s.measured != nil && s.measured.columns[j].slopes != nil {
			lengths[j] = floats.Norm(product(weights, s.measured.columns[j].slopes), 2)
		}
	}
	for _, j := range strongestFirst(lengths) {
		p, e := s.parameters[j], &r.Estimates[j]
		if s.measured == nil || s.measured.columns[j].failed {
			e.Undetermined = TrialsFailed
			continue
		}
		c, length := s.measured.columns[j], lengths[j]
		if p.insensitive(e.Value, length) {
			e.Undetermined = NoInfluence
			if s.influences[j] || s.scanned[j] == nil {
				e.Undetermined = WideInterval
			}
			continue
		}
		unit := product(weights, c.slopes)
		floats.Scale(1/length, unit)
		noise := roughness(weights, c.noise) / length
		shares, rest := regress(b.columns, unit)
		blur := math.Hypot(noise, floats.Norm(product(shares, b.noise), 2))
		if len(b.members) == 0 || rest > max(collinearBelow, noiseMargin*blur) {
			b.members, b.columns = append(b.members, j), append(b.columns, unit)
			b.lengths, b.noise = append(b.lengths, length), append(b.noise, noise)
			continue
		}
		e.Undetermined = WideInterval
		for k, i := range b.members {
			if other := &r.Estimates[i]; math.Abs(shares[k]) > max(partnerAbove, noiseMargin*blur) {
				e.Undetermined, other.Undetermined = Collinear, Collinear
				e.With, other.With = append(e.With, other.Name), append(other.With, e.Name)
				r.Correlation[i][j] = -math.Copysign(1, shares[k])
				r.Correlation[j][i] = r.Correlation[i][j]
				if e.Slopes == nil {
					e.Slopes = make([]float64, len(s.parameters))
				}
				e.Slopes[i] = -shares[k] * length / b.lengths[k] * s.parameters[i].slope(other.Value) / p.slope(e.Value)
			}
		}
	}
	return b
}

// roughness estimates the length of the part of a vector that changes from one reading to the
// next, which tells numerical noise from the smooth curvature of the model.
func roughness(weights, v []float64) float64 {
	if v == nil {
		return 0
	}
	z := product(weights, v)
	_, spread := medianAndSpread(difference(z[1:], z[:len(z)-1]))
	return spread * math.Sqrt(float64(len(z))/2)
}

// regress returns the combination of independent columns that is nearest to z, and the distance that remains.
func regress(columns [][]float64, z []float64) (shares []float64, rest float64) {
	shares, left := make([]float64, len(columns)), slices.Clone(z)
	for j, h := range influence(columns) {
		shares[j] = floats.Dot(h, z)
		floats.AddScaled(left, -shares[j], columns[j])
	}
	return shares, floats.Norm(left, 2)
}

// influence returns the columns of J(JᵀJ)⁻¹, for independent columns of J of unit length.
func influence(columns [][]float64) [][]float64 {
	if len(columns) == 0 {
		return nil
	}
	normal := gram(columns)
	for j := range columns {
		normal.SetSym(j, j, normal.At(j, j)+leastVariance)
	}
	var inverse mat.Dense
	_ = inverse.Inverse(normal) // The shift of the diagonal bounds the condition number.
	h := make([][]float64, len(columns))
	for i := range h {
		h[i] = make([]float64, len(columns[0]))
		for j, c := range columns {
			floats.AddScaled(h[i], inverse.At(i, j), c)
		}
	}
	return h
}

// strongestFirst orders the parameters by their influence, so that of two that are alike the better measured is kept.
func strongestFirst(lengths []float64) []int {
	order := make([]int, len(lengths))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[b], lengths[a]) })
	return order
}
