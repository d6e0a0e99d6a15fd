package hujeux

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestElementaryFunctionsAgreeWithTheLibrary(t *testing.T) {
	random, table := rand.New(rand.NewPCG(1, 2)), newLogTable()
	for range 100_000 {
		x := random.NormFloat64() * math.Pow(10, 1-4*random.Float64())
		if got, want := exp(x), math.Exp(x); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("exp(%v) = %v, want %v", x, got, want)
		}
		if y := math.Exp(x); math.Abs(table.log(y)-math.Log(y)) > 1e-15*max(1, math.Abs(x)) {
			t.Fatalf("log(%v) = %v, want %v", y, table.log(y), math.Log(y))
		}
	}
	if !math.IsNaN(table.log(-1)) || !math.IsInf(table.log(0), -1) {
		t.Error("the logarithm is finite outside its domain")
	}
}
