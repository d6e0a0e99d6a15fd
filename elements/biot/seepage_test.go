package biot_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/biot"
	"github.com/talus-fem/talus/seepage"
)

func TestSeepageHasTheEquationsOfTheElement(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 2000 {
		triangles := []biot.Element{*newElement()}
		e := &triangles[0]
		e.Nodes, e.Stabilised = [6]int32{0, 1, 2, 3, 4, 5}, random.IntN(2) == 0
		switch trial % 3 {
		case 0:
			e.Soil.Fluid = seepage.Water{Compressibility: 1e-7}
		case 1:
			e.Soil.Fluid = seepage.Water{Compressibility: 1e-7}
			e.Fluids = &[3]seepage.Fluid{gas{}, seepage.Water{}, gas{}}
		}
		step := elements.Step{
			Fields: elements.Fields{Flow: true}, Duration: math.Pow(10, 6*random.Float64()), Gravity: [2]float64{0, -1},
			Dry: random.IntN(10) == 0, Stretch: float64(random.IntN(3)), Porosity: 0.2 * float64(random.IntN(2)),
		}
		var start, now elements.Vector
		for i := 12; i < 15; i++ {
			start[i], now[i] = 4e3+8e3*random.NormFloat64(), 4e3+8e3*random.NormFloat64()
		}
		same := func(what string, got, want []float64) {
			t.Helper()
			scale := max(math.Abs(want[0]), math.Abs(want[1]), math.Abs(want[len(want)-1]))
			for i := range want {
				if !(math.Abs(got[i]-want[i]) <= 1e-11*scale) {
					t.Fatalf("trial %d: %s is %v, and the element's %v", trial, what, got, want)
				}
			}
		}
		s := biot.NewSeepage(triangles, []int{0}, 3, func(work func(int)) { work(0) })
		var out elements.Contribution
		var pivots, residual, pressure, saturation [3]float64
		e.Begin(&step, &start, &out)
		s.Begin(&step, start[12:], pivots[:])
		same("the first estimate of the pivots", pivots[:], out.Pivot[12:])

		if err := e.Residual(&step, &elements.Trial{Values: now}, &out); err != nil {
			t.Fatal(err)
		}
		s.Evaluate(&step, now[12:])
		stored, _ := s.AddResidual(residual[:])
		same("the residual and the storage", append(residual[:], stored), append(out.Residual[12:], out.Stored))
		vx, vy := s.Velocity(0)
		velocity := e.Velocity()
		same("the velocity", []float64{vx, vy}, velocity[:])

		var block [3][3]float64
		var k elements.Matrix
		e.Tangent(&step, elements.Linearisation{Upwind: trial%2 == 0}, &k)
		s.Tangent(&step, trial%2 == 0, 0, &block, &pivots)
		same("the estimate of the pivots", pivots[:], out.Pivot[12:])
		for i := range block {
			same("a row of the tangent", block[i][:], k[12+i][12:])
		}
		for _, x := range []*elements.Vector{&now, &start} {
			s.Pores(0, x[12:], step.Dry, &pressure, &saturation)
			for g, got := range saturation {
				if want, _ := e.Soil.Saturation(elements.InterpolateCorners(g, (*[3]float64)(x[12:])), step.Dry); got != want {
					t.Fatalf("trial %d: the saturation is %v, and the soil's %v", trial, got, want)
				}
			}
		}
	}
}
