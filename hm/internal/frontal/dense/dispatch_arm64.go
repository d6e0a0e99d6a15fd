package dense

import "math"

// Available lists the kernels that this processor can run. Every arm64 processor has NEON.
func Available() []Kernel { return []Kernel{Portable, NEON} }

func (k Kernel) run(s *strip) {
	if k == Portable {
		s.portable()
		return
	}
	stripNEON(s)
}

func (k Kernel) subtractColumns(y []float64, a Matrix, x []float64, ahead int) {
	if k == Portable {
		subtractColumnsPortable(y, a, x)
		return
	}
	subtractColumnsNEON(y, &a.Data[0], a.Stride, x, ahead)
}

func (k Kernel) subtractDots(y []float64, a Matrix, x []float64, ahead int) {
	if k == Portable {
		subtractDotsPortable(y, a, x)
		return
	}
	subtractDotsNEON(y, &a.Data[0], a.Stride, x, ahead)
}

func (k Kernel) addColumns(dst, src Matrix, rows int, to []int32) {
	if k == Portable {
		addColumnsPortable(dst, src, rows, to)
		return
	}
	addColumnsNEON(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, to)
}

func (k Kernel) addTransposed(dst, src Matrix, cols int, to []int32) {
	if k == Portable {
		addTransposedPortable(dst, src, cols, to)
		return
	}
	addTransposedNEON(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, cols, to)
}

func (k Kernel) transpose(dst, src Matrix, rows, cols int) {
	if k == Portable {
		transposePortable(dst, src, rows, cols)
		return
	}
	transposeNEON(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, cols)
}

// easyPivots eliminates the columns of a panel, starting at from, until one needs
// an exchange or the guard. It returns that column, or cols.
func (k Kernel) easyPivots(a Matrix, rows, cols, from int) int {
	if k == Portable {
		return from
	}
	limits := [...]float64{suspect, math.MaxFloat64, diagonalPreference, 1}
	return easyPivotsNEON(&a.Data[0], a.Stride, rows, cols, from, &limits)
}
