// Package dense holds the dense linear algebra of a frontal matrix: products,
// triangular solves and LU, over kernels for AVX-512, AVX2, NEON and plain Go.
// The assembly is written by the generator in internal/dev/kernels.
//
// Matrices are stored by columns. The vector kernels read and discard up to
// Slack values past the last entry of an operand, so its storage must extend
// that far. Every entry of a result is summed in one fixed order, provided that
// the caller splits rows or columns between threads at multiples of Grain.
package dense

import (
	"fmt"
	"slices"
)

// Slack is the number of readable values needed after any operand.
const Slack = 32

// Grain is a whole number of tiles for every kernel.
const Grain = 24

// Matrix is a view of a matrix whose column j starts at Data[j*Stride].
type Matrix struct {
	Data   []float64
	Stride int
}

// From returns the view whose first entry is (i, j).
func (m Matrix) From(i, j int) Matrix { return Matrix{m.Data[i+j*m.Stride:], m.Stride} }

// Kernel names a set of processor instructions.
type Kernel int

// The kernels. Of those that one processor can run, the later is the faster.
const (
	Portable Kernel = iota
	AVX2
	AVX512
	NEON
)

func (k Kernel) String() string { return [...]string{"portable", "avx2", "avx512", "neon"}[k] }

// Choose returns the named kernel, or the fastest one if the name is empty.
func Choose(name string) (Kernel, error) {
	available := Available()
	if name == "" {
		return slices.Max(available), nil
	}
	for _, k := range available {
		if k.String() == name {
			return k, nil
		}
	}
	return Portable, fmt.Errorf("this processor has no kernel %q: use one of %v", name, available)
}

// tile returns the rows and columns of the result that k keeps in registers.
func (k Kernel) tile() (height, width int) {
	switch k {
	case AVX512:
		height, width = 24, 8
	case AVX2:
		height, width = 12, 4
	case NEON:
		height, width = 8, 6
	case Portable:
		height, width = 4, 4
	}
	return height, width
}

// strip describes C -= A Bᵀ for a C no wider than one tile.
type strip struct {
	rows, cols, depth int
	a, b, c           Matrix
	step              int       // distance in a.Data from one tile of rows to the next
	fresh             bool      // take C as zero
	scale             []float64 // if set, go on to solve with the triangle of B that follows depth
}
