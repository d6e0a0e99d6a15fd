//go:build !amd64 && !arm64

package dense

// Available lists the kernels that this processor can run.
func Available() []Kernel { return []Kernel{Portable} }

func (Kernel) run(s *strip) { s.portable() }

func (Kernel) subtractColumns(y []float64, a Matrix, x []float64, _ int) {
	subtractColumnsPortable(y, a, x)
}

func (Kernel) subtractDots(y []float64, a Matrix, x []float64, _ int) { subtractDotsPortable(y, a, x) }

func (Kernel) addColumns(dst, src Matrix, rows int, to []int32) {
	addColumnsPortable(dst, src, rows, to)
}

func (Kernel) addTransposed(dst, src Matrix, cols int, to []int32) {
	addTransposedPortable(dst, src, cols, to)
}

func (Kernel) transpose(dst, src Matrix, rows, cols int) { transposePortable(dst, src, rows, cols) }

func (Kernel) easyPivots(_ Matrix, _, _, from int) int { return from }
