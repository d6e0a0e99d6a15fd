package frontal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Patches of elements yield, unload and stiffen at random. A solver that reuses subtrees must give the
// bits of a fresh one, and a solver that resumes from its states must also count the same operations.
func TestReusedSubtreesChangeNoBit(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	s := block{nx: 44, ny: 20, irregular: true}.assemble()
	elastic, digests := slices.Clone(s.blocks), slices.Repeat([]uint64{1}, len(s.blocks))
	_, b := manufactured(s)
	fresh, reusing, resumed := factorised(t, s, 1), factorised(t, s, 3), factorised(t, s, 1)
	reusing.ReserveUpdates()
	resumed.ReserveUpdates()
	want, x := make([]float64, len(b)), make([]float64, len(b))
	var reused, whole float64
	var emptied bool
	for round := range 30 {
		from := random.IntN(len(s.blocks) - 6)
		for e := from; e < from+6; e++ {
			digests[e] = uint64(round%2) * random.Uint64()
		}
		s.skewElements(random, from, from+6)
		for e, digest := range digests {
			if digest == 0 && round%7 == 6 {
				s.blocks[e], digests[e] = elastic[e], 1
			}
		}
		s.sizes[random.IntN(len(s.sizes))] *= 16
		if round == 12 {
			resumed = factorised(t, s, 2)
			resumed.ReserveUpdates()
			resumed.Resume(reusing.States(nil))
		}
		if err := fresh.Factor(s.fill, s.sizes); err != nil {
			t.Fatal(err)
		}
		fresh.Solve(want, b)
		kept := reusing.keptLength
		for _, solver := range []*Solver{reusing, resumed} {
			if err := solver.Refactor(s.fill, s.sizes, digests); err != nil {
				t.Fatal(err)
			}
			solver.Solve(x, b)
			if !slices.Equal(x, want) || solver.Operations() != reusing.Operations() {
				t.Fatalf("round %d: the solutions differ, or %g operations are not %g", round, solver.Operations(), reusing.Operations())
			}
		}
		emptied = emptied || reusing.keptLength < kept
		reused, whole = reused+reusing.Operations(), whole+fresh.Operations()
	}
	if !(reused < 0.8*whole) || !emptied {
		t.Errorf("%g operations with reuse, and %g without; the kept updates were dropped: %v", reused, whole, emptied)
	}
}

func TestOnlyChangedSubtreesAreAskedFor(t *testing.T) {
	s := block{nx: 30, ny: 20}.assemble()
	solver, digests, calls := factorised(t, s, 1), slices.Repeat([]uint64{1}, len(s.blocks)), 0
	solver.ReserveUpdates()
	fill := func(e, next int, k *Block) {
		calls++
		s.fill(e, next, k)
	}
	refactor := func() error {
		calls = 0
		return solver.Refactor(fill, s.sizes, digests)
	}
	if refactor() != nil || calls != len(s.blocks) || refactor() != nil || calls != 0 || solver.Operations() != 0 {
		t.Errorf("the same matrix took %d elements and %g operations", calls, solver.Operations())
	}
	digests[500] = 0
	if count := testing.AllocsPerRun(2, func() { _ = refactor() }); count > 0 || calls == 0 || calls > len(s.blocks)/20 {
		t.Errorf("one changed element took %d elements and %v allocations", calls, count)
	}
	s.blocks[500][0][0], digests[500] = math.NaN(), 2
	for range 2 {
		if refactor() == nil {
			t.Error("failed factors were used again")
		}
	}
}
