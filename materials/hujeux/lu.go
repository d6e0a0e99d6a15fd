package hujeux

import "math"

// lu holds the factors of a small matrix. gonum's mat.LU works through the heap, and this is in
// the engine's hottest loop.
type lu struct {
	rows  [size]unknowns // the diagonal holds the pivots' inverses
	order [size]int
}

// factor decomposes rows in place, and tells whether it is regular.
func (f *lu) factor() bool {
	f.order = [size]int{0, 1, 2, 3, 4}
	r := &f.rows
	// The elimination is written out, since loops this short cost more than their arithmetic.
	f.choosePivot(0)
	p := &r[0]
	p[0] = 1 / p[0]
	for i := 1; i < size; i++ {
		a := &r[i]
		m := a[0] * p[0]
		a[0], a[1], a[2], a[3], a[4] = m, a[1]-m*p[1], a[2]-m*p[2], a[3]-m*p[3], a[4]-m*p[4]
	}
	f.choosePivot(1)
	p = &r[1]
	p[1] = 1 / p[1]
	for i := 2; i < size; i++ {
		a := &r[i]
		m := a[1] * p[1]
		a[1], a[2], a[3], a[4] = m, a[2]-m*p[2], a[3]-m*p[3], a[4]-m*p[4]
	}
	f.choosePivot(2)
	p = &r[2]
	p[2] = 1 / p[2]
	for i := 3; i < size; i++ {
		a := &r[i]
		m := a[2] * p[2]
		a[2], a[3], a[4] = m, a[3]-m*p[3], a[4]-m*p[4]
	}
	r[3][3] = 1 / r[3][3]
	r[4][3] *= r[3][3]
	r[4][4] = 1 / (r[4][4] - r[4][3]*r[3][4])
	return math.Abs(r[0][0])+math.Abs(r[1][1])+math.Abs(r[2][2])+math.Abs(r[3][3])+math.Abs(r[4][4]) <= math.MaxFloat64
}

// choosePivot brings a much larger entry of column k to the diagonal.
func (f *lu) choosePivot(k int) {
	best := k
	for i := k + 1; i < volume; i++ { // the last row has other units, and is well placed
		if math.Abs(f.rows[i][k]) > 4*math.Abs(f.rows[best][k]) {
			best = i
		}
	}
	if best != k {
		f.rows[k], f.rows[best] = f.rows[best], f.rows[k]
		f.order[k], f.order[best] = f.order[best], f.order[k]
	}
}

// solve replaces b by the solution.
func (f *lu) solve(b *unknowns) {
	r := &f.rows
	x0 := b[f.order[0]]
	x1 := b[f.order[1]] - r[1][0]*x0
	x2 := b[f.order[2]] - r[2][0]*x0 - r[2][1]*x1
	x3 := b[f.order[3]] - r[3][0]*x0 - r[3][1]*x1 - r[3][2]*x2
	x4 := (b[f.order[4]] - r[4][0]*x0 - r[4][1]*x1 - r[4][2]*x2 - r[4][3]*x3) * r[4][4]
	x3 = (x3 - r[3][4]*x4) * r[3][3]
	x2 = (x2 - r[2][3]*x3 - r[2][4]*x4) * r[2][2]
	x1 = (x1 - r[1][2]*x2 - r[1][3]*x3 - r[1][4]*x4) * r[1][1]
	x0 = (x0 - r[0][1]*x1 - r[0][2]*x2 - r[0][3]*x3 - r[0][4]*x4) * r[0][0]
	b[0], b[1], b[2], b[3], b[4] = x0, x1, x2, x3, x4
}
