package frontal

import "math"

// symmetryTolerance is the relative difference between an entry and its mirror image that counts as
// rounding error. It is 256 units in the last place, about the backward error of the elimination itself.
const symmetryTolerance = 0x1p-44

// symmetric reports whether the matrix of an element is symmetric but for rounding. A difference is compared
// with the two diagonal entries and with the entry itself, so units do not matter. NaN is not symmetric.
func (m *member) symmetric(k *Block) bool {
	if m.repeats {
		return false
	}
	var diagonal [Width]float64
	local := m.local[:m.count]
	for i, r := range local {
		row := &k[r]
		own := symmetryTolerance * math.Abs(row[r])
		diagonal[i] = own
		for j, c := range local[:i] {
			d := row[c] - k[c][r]
			if !(d*d <= own*diagonal[j]) && !(math.Abs(d) < symmetryTolerance*math.Abs(row[c])) {
				return false
			}
		}
	}
	return true
}

// leaveSymmetry turns a front that was assembled as symmetric, so far, into a general one.
// It does not touch F11, which may have been factorised.
func (w *worker) leaveSymmetry(f *front) {
	f.symmetric = false
	for j := range f.pivots {
		copy(f.upper.Data[j*f.upper.Stride:][:f.border], f.lower.Data[j*f.lower.Stride+f.pivots:])
	}
	if len(f.members) > 0 {
		w.kernel.Mirror(f.update, f.border)
	}
}

// mirrorChildren completes the symmetric updates that a general front is given.
func (w *worker) mirrorChildren(f *front) {
	for _, c := range f.children {
		if child := &w.fronts[c]; child.symmetric && !child.mirrored {
			w.kernel.Mirror(child.update, child.border)
			child.mirrored = true
		}
	}
}
