package frontal

// Solve sets x to the solution for b with the latest factors, in one forward
// and one backward pass. x and b may be the same slice.
func (s *Solver) Solve(x, b []float64) {
	s.x, s.b = x, b
	s.pool.bottomUp(forwardPass)
	s.pool.topDown()
	s.x, s.b = nil, nil
}

// forward is the forward substitution of one front. It leaves the border's part of the right-hand side
// in the room of the update matrix, which is free after the factorisation. The parent takes it from
// there, so no sum depends on which thread came first.
func (w *worker) forward(f *front) {
	own, local := w.ordered[f.first:][:f.pivots], w.local[:f.pivots+f.border]
	border, scale := local[f.pivots:], w.scale[f.first:][:f.pivots]
	for i, u := range w.unknowns[f.first:][:f.pivots] {
		own[i] = w.b[u] * scale[i]
	}
	clear(border)
	for _, c := range f.children {
		child := &w.fronts[c]
		for i, to := range child.target[:child.shared] {
			own[to] += child.room[i]
		}
		rest := child.room[child.shared:child.border]
		for i, to := range child.target[child.shared:] {
			border[to] += rest[i]
		}
	}
	for i, row := range w.rows[f.first:][:f.pivots] {
		local[i] = own[row]
	}
	w.kernel.Forward(local, f.lower, f.pivots)
	copy(own, local)
	copy(f.room, border)
}

// backward is the back substitution of one front. It works on a copy, since the kernel may rewrite what follows its operand.
func (w *worker) backward(f *front) {
	own, local := w.ordered[f.first:][:f.pivots], w.local[:f.pivots+f.border]
	known, scale := local[f.pivots:], w.scale[f.first:][:f.pivots]
	for i, p := range f.borderPositions {
		known[i] = w.ordered[p]
	}
	copy(local, own)
	if f.symmetric {
		w.kernel.BackwardSymmetric(local[:f.pivots], f.lower, f.lower.From(f.pivots, 0), known)
	} else {
		w.kernel.Backward(local[:f.pivots], f.lower, f.upper, known)
	}
	for i, u := range w.unknowns[f.first:][:f.pivots] {
		own[i], w.x[u] = local[i], local[i]*scale[i]
	}
}
