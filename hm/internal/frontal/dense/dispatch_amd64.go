package dense

import (
	"math"

	"golang.org/x/sys/cpu"
)

// Available lists the kernels that this processor can run.
func Available() []Kernel {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []Kernel{Portable}
	case !cpu.X86.HasAVX512F || !cpu.X86.HasBMI2:
		return []Kernel{Portable, AVX2}
	}
	return []Kernel{Portable, AVX2, AVX512}
}

func (k Kernel) run(s *strip) {
	switch k {
	case AVX512:
		stripAVX512(s)
	case AVX2:
		stripAVX2(s)
	case Portable, NEON:
		s.portable()
	}
}

// The substitutions wait on memory, so AVX2 serves both vector kernels.
func (k Kernel) subtractColumns(y []float64, a Matrix, x []float64, ahead int) {
	if k == Portable {
		subtractColumnsPortable(y, a, x)
		return
	}
	subtractColumnsAVX2(y, &a.Data[0], a.Stride, x, ahead)
}

func (k Kernel) subtractDots(y []float64, a Matrix, x []float64, ahead int) {
	if k == Portable {
		subtractDotsPortable(y, a, x)
		return
	}
	subtractDotsAVX2(y, &a.Data[0], a.Stride, x, ahead)
}

func (k Kernel) addColumns(dst, src Matrix, rows int, to []int32) {
	switch k {
	case AVX512:
		addColumnsAVX512(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, to)
	case AVX2:
		addColumnsAVX2(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, to)
	case Portable, NEON:
		addColumnsPortable(dst, src, rows, to)
	}
}

func (k Kernel) addTransposed(dst, src Matrix, cols int, to []int32) {
	switch k {
	case AVX512:
		addTransposedAVX512(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, cols, to)
	case AVX2:
		addTransposedAVX2(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, cols, to)
	case Portable, NEON:
		addTransposedPortable(dst, src, cols, to)
	}
}

func (k Kernel) transpose(dst, src Matrix, rows, cols int) {
	switch k {
	case AVX512:
		transposeAVX512(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, cols)
	case AVX2:
		transposeAVX2(&dst.Data[0], dst.Stride, &src.Data[0], src.Stride, rows, cols)
	case Portable, NEON:
		transposePortable(dst, src, rows, cols)
	}
}

// easyPivots eliminates the columns of a panel, starting at from, until one needs
// an exchange or the guard. It returns that column, or cols.
func (k Kernel) easyPivots(a Matrix, rows, cols, from int) int {
	if k == Portable {
		return from
	}
	limits := [...]float64{suspect, math.MaxFloat64, diagonalPreference, 1}
	if k == AVX512 {
		return easyPivotsAVX512(&a.Data[0], a.Stride, rows, cols, from, &limits)
	}
	return easyPivotsAVX2(&a.Data[0], a.Stride, rows, cols, from, &limits)
}
