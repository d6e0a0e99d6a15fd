package frontal

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

const (
	// A scaled pivot below negligiblePivot is taken for rounding error, and replaced by replacementPivot.
	negligiblePivot  = 1e-13
	replacementPivot = 1e-8

	noFailure = math.MaxInt
)

// worker is one thread's workspace, and what it found during the last factorisation.
type worker struct {
	*Solver
	lu      *dense.LU
	scratch []float64
	stacks  [2][]float64 // update matrices of the fronts at even and odd depth
	local   []float64    // as long as the largest front
	block   Block
	current *front
	failed  int // the earliest position at which elimination broke down
}

// eliminate factorises one front whose children are done.
func (w *worker) eliminate(f *front) {
	if w.skips(f) {
		return
	}
	w.factorPivots(f)
	w.solveBorder(f, w.lu, 0, f.border)
	w.formUpdate(f, 0, f.border)
}

// factorPivots assembles all of f but what its children add to the update, and factorises F11.
// The front stays symmetric if its children and its elements are, and no row has to be exchanged.
func (w *worker) factorPivots(f *front) {
	w.current, f.symmetric, f.mirrored, f.replaced = f, true, false, 0
	f.update.Data = f.room
	f.update.Stride, _ = f.updateSize()
	if f.state.holdsUpdate() {
		f.update.Data = f.kept
	}
	for _, c := range f.children {
		f.symmetric = f.symmetric && w.fronts[c].symmetric
	}
	clear(f.lower.Data[:f.pivots*f.lower.Stride])
	if !f.symmetric {
		clear(f.upper.Data[:f.pivots*f.upper.Stride])
	}
	if len(f.members) > 0 {
		w.addElements(f)
	}
	if !f.symmetric {
		w.mirrorChildren(f)
	}
	for _, c := range f.children {
		w.addToFactors(f, &w.fronts[c])
	}
	rows := w.rows[f.first:][:f.pivots]
	switch {
	case !f.symmetric:
		w.lu.Factor(f.lower, rows)
	case !w.lu.FactorSymmetric(f.lower, rows):
		w.leaveSymmetry(f)
		w.mirrorChildren(f)
	}
}

// addToFactors is the extend-add of a child's update matrix into F11, F21 and F12.
func (w *worker) addToFactors(f, child *front) {
	lower, upper, shared := f.lower, f.upper, child.target[:child.shared]
	for _, r := range child.runs[0] {
		columns := shared
		if f.symmetric {
			columns = shared[:r.from+r.length]
		}
		w.kernel.AddColumns(lower.From(int(r.to), 0), child.update.From(int(r.from), 0), int(r.length), columns)
	}
	for _, r := range child.runs[1] {
		w.kernel.AddColumns(lower.From(f.pivots+int(r.to), 0), child.update.From(int(r.from), 0), int(r.length), shared)
		if !f.symmetric {
			w.kernel.AddTransposed(upper.From(int(r.to), 0), child.update.From(0, int(r.from)), int(r.length), shared)
		}
	}
}

// solveBorder turns a range of the border's rows of F21 into L and its columns of F12 into U.
func (w *worker) solveBorder(f *front, lu *dense.LU, from, end int) {
	if from == end {
		return
	}
	w.kernel.SolveRight(f.lower.From(f.pivots+from, 0), end-from, lu.Upper, lu.Reciprocal)
	if !f.symmetric {
		upper := f.upper.From(from, 0)
		exchangeColumns(upper, end-from, w.rows[f.first:][:f.pivots])
		w.kernel.SolveRight(upper, end-from, f.lower, lu.Ones)
	}
}

// exchangeColumns moves column order[j] of a to column j, in place.
func exchangeColumns(a dense.Matrix, rows int, order []int32) {
	for j, from := range order {
		for int(from) < j { // it has been swapped away: follow it
			from = order[from]
		}
		if int(from) != j {
			x, y := a.Data[j*a.Stride:][:rows], a.Data[int(from)*a.Stride:][:rows]
			for i := range x {
				x[i], y[i] = y[i], x[i]
			}
		}
	}
}

// formUpdate computes a range of columns of F22. The product comes first and the
// children's contributions after it, which saves clearing the update of a front without elements.
func (w *worker) formUpdate(f *front, from, end int) {
	const batch = 32 // columns of a child that stay in cache from one run to the next
	if from == end {
		return
	}
	if fresh := len(f.members) == 0; f.symmetric {
		w.kernel.SubtractSymmetric(f.update.From(from, from), f.lower.From(f.pivots+from, 0), f.lower,
			f.border-from, end-from, f.pivots, fresh, w.scratch)
	} else {
		w.kernel.SubtractProduct(f.update.From(0, from), f.lower.From(f.pivots, 0), f.upper.From(from, 0),
			f.border, end-from, f.pivots, fresh, w.scratch)
	}
	for _, c := range f.children {
		child := &w.fronts[c]
		first, _ := slices.BinarySearch(child.target[child.shared:], int32(from))
		last, _ := slices.BinarySearch(child.target[child.shared:], int32(end))
		for j := child.shared + first; j < child.shared+last; j += batch {
			to := child.target[j:min(j+batch, child.shared+last)]
			for _, r := range child.runs[1] {
				skip, columns := 0, to
				if f.symmetric { // only what lies on or below the diagonal
					if int(r.from+r.length) <= j {
						continue
					}
					skip, columns = max(j-int(r.from), 0), to[:min(len(to), int(r.from+r.length)-j)]
				}
				w.kernel.AddColumns(f.update.From(int(r.to)+skip, 0), child.update.From(int(r.from)+skip, j), int(r.length)-skip, columns)
			}
		}
	}
}

// Replace implements dense.Guard. A value that is not finite spreads along its
// row or column, so it is sure to be found here.
func (w *worker) Replace(row int, pivot float64) float64 {
	switch {
	case !finite(pivot):
		w.failed = min(w.failed, w.current.first+row)
		return 1
	case math.Abs(pivot) < negligiblePivot:
		w.current.replaced++
		return math.Copysign(replacementPivot, pivot)
	}
	return pivot
}
