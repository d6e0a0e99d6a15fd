// Package frontal solves the linear systems of plane finite-element meshes by multifrontal LU
// (Duff and Reid 1983; Liu 1992, SIAM Review 34, 82-109).
//
// The matrix is a sum of element matrices, which need not be symmetric. Factor
// never forms it: each element matrix is computed when the elimination reaches it, and
// is added directly to a frontal matrix. Assemble forms it on demand. A subtree whose
// element matrices are all symmetric is factorised as L D Lᵀ, in half the operations and memory.
//
// Analyse is called once for a mesh, then Factor or Refactor, and
// Solve, any number of times. Results are the same, bit for bit, for any number of threads.
package frontal

import (
	"fmt"
	"math"
	"os"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// Width is the most unknowns that an element may have.
const Width = 15

// Element lists the unknown of each row and column of a Block; -1 leaves it out.
type Element [Width]int32

// Block is the matrix of one element, by rows.
type Block = [Width][Width]float64

// Filler sets k to the matrix of an element; entries that the element leaves out
// are not read. next is the one most likely to be asked for after it.
type Filler func(element, next int, k *Block)

// Place holds the coordinates of the node of an unknown.
type Place struct{ X, Y float64 }

// SingularError names the unknown at which a factorisation failed.
type SingularError struct{ Unknown int }

func (e *SingularError) Error() string {
	return fmt.Sprintf("the pivot of unknown %d is not a finite number", e.Unknown)
}

// Stats describes the cost of one general factorisation, explicit zeros included.
type Stats struct {
	Entries    int     // of L and U together
	Operations float64 // additions and multiplications
	Fronts     int
	Kernel     string
}

// Solver holds the analysis of one mesh and its latest factors.
// Its methods must not be called concurrently.
type Solver struct {
	kernel   dense.Kernel
	unknowns []int32 // in the order of elimination
	fronts   []front // children before parents
	rows     []int32 // row exchanges, counted within each front
	pool     *workerPool

	kept       []float64 // the update matrices that outlast a factorisation
	keptLength int       // how much of that is given out
	resumed    bool      // the fronts have states, but no factors yet

	scale   []float64 // of rows and columns alike, in the order of elimination
	ordered []float64 // scratch of Solve

	// The arguments of the call under way.
	fill Filler
	x, b []float64
}

// ChooseKernel returns the fastest kernel, unless the environment variable
// TALUS_KERNEL (portable, avx2, avx512 or neon) names another.
func ChooseKernel() (dense.Kernel, error) {
	kernel, err := dense.Choose(os.Getenv("TALUS_KERNEL"))
	if err != nil {
		return kernel, fmt.Errorf("TALUS_KERNEL: %w", err)
	}
	return kernel, nil
}

// Analyse orders the unknowns and reserves all the memory that Factor needs.
// places[i] is where unknown i lies; the unknowns of a node should be consecutive.
func Analyse(elements []Element, places []Place, threads int) (*Solver, error) {
	kernel, err := ChooseKernel()
	if err != nil {
		return nil, err
	}
	nodes, err := findNodes(elements, places)
	if err != nil {
		return nil, err
	}
	s := &Solver{kernel: kernel}
	s.factorSymbolically(elements, nodes, assemblyTree(nodes, threads))
	s.allocate()
	s.pool = newWorkerPool(s, threads)
	return s, nil
}

// Factor computes L and U. It calls fill once for each element, from any of its threads.
//
// sizes[i] is roughly what the pivot of unknown i will be. It sets the scale on
// which rows are compared, and on which a pivot is taken for zero. Such a pivot
// is replaced (static pivoting, Li and Demmel 1998), so the solution
// of a singular system is finite but not exact.
// The error is a *SingularError, after which the factors are unusable.
func (s *Solver) Factor(fill Filler, sizes []float64) error { return s.Refactor(fill, sizes, nil) }

// Refactor gives the factors that Factor would, bit for bit, but skips the subtrees that have not changed since the
// last call, and does not ask for their elements. digests[e] must change whenever the matrix of element e does,
// or be 0, which always counts as a change. ReserveUpdates must have been called, unless digests is nil.
func (s *Solver) Refactor(fill Filler, sizes []float64, digests []uint64) error {
	for p, i := range s.unknowns {
		s.scale[p] = inverseRoot(sizes[i])
	}
	s.plan(digests)
	s.fill = fill
	failed := s.pool.factor()
	s.fill, s.resumed = nil, false
	if failed != noFailure {
		for i := range s.fronts {
			s.fronts[i].state &= keepsUpdate
		}
		return &SingularError{int(s.unknowns[failed])}
	}
	return nil
}

// ReplacedPivots returns how many negligible pivots the last Factor replaced.
// If there are any, Solve is inexact and its result should go through Refine.
func (s *Solver) ReplacedPivots() int {
	count := 0
	for i := range s.fronts {
		count += s.fronts[i].replaced
	}
	return count
}

// Operations returns the additions and multiplications that the last factorisation needed.
func (s *Solver) Operations() (count float64) {
	for i := range s.fronts {
		switch f := &s.fronts[i]; {
		case !f.needed:
		case f.symmetric:
			count += f.operations() / 2
		default:
			count += f.operations()
		}
	}
	return count
}

// inverseRoot returns a power of two near 1/√|v|, so that scaling causes no rounding error.
func inverseRoot(v float64) float64 {
	const bias = 1023
	exponent := int(math.Float64bits(v)<<1>>53) - bias
	return math.Float64frombits(uint64(bias-exponent>>1) << 52)
}

// Stats returns the size of the factors and the work of computing them.
func (s *Solver) Stats() Stats {
	stats := Stats{Fronts: len(s.fronts), Kernel: s.kernel.String()}
	for i := range s.fronts {
		f := s.fronts[i].shape
		stats.Entries += f.entries()
		stats.Operations += f.operations()
	}
	return stats
}
