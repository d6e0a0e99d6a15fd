package dense

import "math"

const (
	// diagonalPreference keeps the diagonal as pivot unless another entry is this many times larger.
	diagonalPreference = 8
	// suspect is the size below which a pivot is shown to the Guard.
	suspect = 1e-6
)

// Guard decides what becomes of a pivot that is small or not finite.
type Guard interface {
	// Replace returns the pivot to use; row counts from before any exchange.
	Replace(row int, pivot float64) float64
}

// LU factorises square blocks of up to a fixed order with row exchanges.
// After Factor its fields describe the last block.
type LU struct {
	Upper      Matrix    // Uᵀ below the diagonal
	Reciprocal []float64 // of the diagonal of U
	Ones       []float64 // the diagonal of L
	kernel     Kernel
	guard      Guard
}

// NewLU reserves room for blocks of up to the given order.
func NewLU(kernel Kernel, order int, guard Guard) *LU {
	ones := make([]float64, order)
	for i := range ones {
		ones[i] = 1
	}
	return &LU{Matrix{Data: make([]float64, order*order+Slack)}, make([]float64, order), ones, kernel, guard}
}

// Factor overwrites A, of order len(rows), with L below its diagonal, U above it
// and the reciprocals of the pivots on it. Row i of L U is row rows[i] of A.
// It follows Crout's order, a tile's width at a time, so that nearly all the
// work is done by the product kernel.
func (lu *LU) Factor(a Matrix, rows []int32) { lu.factor(a, rows, false) }

// FactorSymmetric is Factor for a symmetric A, given by its lower triangle. It takes U as D Lᵀ, which halves the work,
// until a row has to be exchanged, and goes on as Factor from there. It reports whether U = D Lᵀ throughout.
func (lu *LU) FactorSymmetric(a Matrix, rows []int32) bool {
	lu.kernel.Mirror(a, len(rows))
	return lu.factor(a, rows, true)
}

func (lu *LU) factor(a Matrix, rows []int32, symmetric bool) bool {
	n := len(rows)
	for i := range rows {
		rows[i] = int32(i)
	}
	lu.Upper.Stride, lu.Reciprocal, lu.Ones = n, lu.Reciprocal[:n], lu.Ones[:n]
	height, width := lu.kernel.tile()
	upper := lu.Upper
	for j := 0; j < n; j += width {
		end := min(j+width, n)
		if j > 0 {
			lu.kernel.run(&strip{rows: n - j, cols: end - j, depth: j, step: height,
				a: a.From(j, 0), b: upper.From(j, 0), c: a.From(j, j)})
		}
		lu.panel(a, rows, j, end)
		for i := j; i < end; i++ {
			symmetric = symmetric && int(rows[i]) == i
		}
		if symmetric {
			for c := j; c < end; c++ {
				setMultiple(upper.Data[c*n+c+1:], a.Data[c*a.Stride:][c+1:n], 1/lu.Reciprocal[c])
			}
		} else {
			lu.kernel.transpose(upper.From(j, j), a.From(j, j), end-j, n-j)
		}
		if end == n {
			break
		}
		if !symmetric {
			lu.kernel.run(&strip{rows: n - end, cols: end - j, depth: j, step: height,
				a: upper.From(end, 0), b: a.From(j, 0), c: upper.From(end, j), scale: lu.Ones})
		}
		lu.kernel.transpose(a.From(j, end), upper.From(end, j), n-end, end-j)
	}
	return symmetric
}

func pivotRow(column []float64) int {
	best, largest := 0, diagonalPreference*math.Abs(column[0])
	for i, v := range column {
		if math.Abs(v) > largest {
			best, largest = i, math.Abs(v)
		}
	}
	return best
}

// panel eliminates columns from to end, one by one. The kernel takes those whose
// diagonal is a good pivot, and hands back the others.
func (lu *LU) panel(a Matrix, rows []int32, from, end int) {
	for j := from; j < end; j++ {
		j = from + lu.kernel.easyPivots(a.From(from, from), len(rows)-from, end-from, j-from)
		if j < end {
			lu.eliminate(a, rows, j, end)
		}
	}
	for j := from; j < end; j++ {
		lu.Reciprocal[j] = a.Data[j+j*a.Stride]
	}
}

// eliminate chooses the pivot of column j and updates the columns up to end.
func (lu *LU) eliminate(a Matrix, rows []int32, j, end int) {
	n := len(rows)
	column := a.Data[j*a.Stride:][j:n]
	if i := j + pivotRow(column); i != j {
		rows[i], rows[j] = rows[j], rows[i]
		for at := 0; at < n*a.Stride; at += a.Stride {
			a.Data[at+i], a.Data[at+j] = a.Data[at+j], a.Data[at+i]
		}
	}
	pivot := column[0]
	if size := math.Abs(pivot); !(size >= suspect && size <= math.MaxFloat64) {
		pivot = lu.guard.Replace(int(rows[j]), pivot)
	}
	reciprocal := 1 / pivot
	column[0], column = reciprocal, column[1:]
	for i := range column {
		column[i] *= reciprocal
	}
	for l := j + 1; l < end; l++ {
		other := a.Data[l*a.Stride+j:]
		subtractMultiple(other[1:], column, other[0])
	}
}
