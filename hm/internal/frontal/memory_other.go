//go:build !linux

package frontal

func newStore(n int) []float64 { return make([]float64, n) }

func (*Solver) reserve(n int) []float64 { return make([]float64, n) }
