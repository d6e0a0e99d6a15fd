package frontal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// skewElements makes some elements unsymmetric, as a plastic zone does.
func (s system) skewElements(random *rand.Rand, from, end int) system {
	for e := from; e < end; e++ {
		for i := range Width * Width {
			s.blocks[e][i/Width][i%Width] *= 1 + 0.01*random.Float64()
		}
	}
	return s
}

func checkAgainstDense(t *testing.T, s system, solver *Solver) {
	t.Helper()
	n := len(s.places)
	a := mat.NewDense(n, n, nil)
	s.each(func(i, j int, v *float64) { a.Set(i, j, a.At(i, j)+*v) })
	_, b := manufactured(s)
	var want mat.VecDense
	if err := want.SolveVec(a, mat.NewVecDense(n, b)); err != nil {
		t.Fatal(err)
	}
	x := make([]float64, n)
	solver.Solve(x, b)
	for i := range x {
		if !(math.Abs(x[i]-want.AtVec(i)) < 1e-8) {
			t.Fatalf("x[%d] = %g, want %g", i, x[i], want.AtVec(i))
		}
	}
}

func TestSymmetricSubtreesAgreeWithDenseSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 12 {
		s := block{nx: 1 + random.IntN(12), ny: 1 + random.IntN(6), irregular: true, undrained: trial%2 == 0}.assemble()
		from := random.IntN(len(s.blocks))
		s.skewElements(random, from, min(from+trial%4, len(s.blocks)))
		for _, kernel := range dense.Available() {
			t.Setenv("TALUS_KERNEL", kernel.String())
			checkAgainstDense(t, s, factorised(t, s, 1))
		}
	}
}

func TestSymmetryHalvesTheWorkAndLeavesUUntouched(t *testing.T) {
	s := block{nx: 40, ny: 24}.assemble()
	solver := factorised(t, s, 2)
	whole := solver.Stats().Operations
	if got := solver.Operations(); math.Abs(got/whole-0.5) > 1e-9 {
		t.Errorf("%g operations of %g", got, whole)
	}
	if slices.ContainsFunc(solver.fronts[0].upper.Data, func(v float64) bool { return v != 0 }) {
		t.Error("U was written")
	}
	s.blocks[500][0][1] += 1e-10
	if got := factorised(t, s, 2).Operations(); !(got > 0.51*whole && got < 0.8*whole) {
		t.Errorf("with one unsymmetric entry, %g operations of %g", got, whole)
	}
}

func TestThreadsChangeNoBitOfSymmetricFronts(t *testing.T) {
	for _, skewed := range []int{0, 30} {
		s := block{nx: 50, ny: 44, irregular: true}.assemble().skewElements(rand.New(rand.NewPCG(9, 1)), 0, skewed)
		_, b := manufactured(s)
		for _, kernel := range dense.Available() {
			t.Setenv("TALUS_KERNEL", kernel.String())
			want, x := make([]float64, len(b)), make([]float64, len(b))
			factorised(t, s, 1).Solve(want, b)
			factorised(t, s, 5).Solve(x, b)
			if e := backwardError(s, x, b); !slices.Equal(x, want) || !(e < 1e-13) {
				t.Errorf("%v: five threads differ from one, or the backward error %g is large", kernel, e)
			}
		}
	}
}

// Zeros on the diagonal need row exchanges, which L D Lᵀ does not have.
func TestASymmetricFrontFallsBackToRowExchanges(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	s := block{nx: 8, ny: 5, without: [3]bool{false, false, true}}.assemble()
	for _, number := range s.number {
		if number[0] >= 0 && random.IntN(20) == 0 {
			k := s.add(number[0], number[1])
			k[0][1], k[1][0] = 1e4, 1e4
		}
	}
	twice := s.add(5, 5)
	twice[0][1], twice[1][0] = 3, 3
	for _, kernel := range dense.Available() {
		t.Setenv("TALUS_KERNEL", kernel.String())
		checkAgainstDense(t, s, factorised(t, s, 1))
	}
}
