package quantity

import (
	"math"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/camclay"
)

func TestStressPathCountsTheStressOutOfThePlane(t *testing.T) {
	// The principal stresses are 9 and −1 in the plane, and 13 out of it.
	got := StressPathOf(materials.Stress{7, 1, 13, 4})
	if want := (StressPoint{P: 7, Q: math.Sqrt(156), S: 6, T: 7}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// Mohr-Coulomb fails at σ1 = N σ3 + 2c√N, with N = tan²(45° + φ/2), whatever σ2 is.
func TestFailureStatesLieOnTheirEnvelopes(t *testing.T) {
	const cohesion, minor = 12e3, 80e3
	for friction, intermediates := range map[float64][3]float64{32: {0.3, 0, 1}, 0: {0.3, 0, 0.5}} {
		root := math.Tan(math.Pi/4 + friction*math.Pi/360)
		major := root*root*minor + 2*cohesion*root
		lines := Envelopes(&hm.Soil{Strength: &criteria.Strength{Cohesion: cohesion, Friction: friction}})
		for i, b := range intermediates {
			x, y := lines[i].Plane.Coordinates(StressPathOf(materials.Stress{minor, major, minor + b*(major-minor), 0}))
			if on := lines[i].Intercept + lines[i].Slope*x; math.Abs(on-y) > 1e-6 {
				t.Errorf("φ = %v: the %s is at %v, and failure at %v", friction, lines[i].Name, on, y)
			}
		}
	}
}

func TestCamClayHasItsCriticalStateLineAndElasticSoilNone(t *testing.T) {
	law, err := camclay.New(camclay.Parameters{CriticalSlope: 1.1, Lambda: 0.2, Kappa: 0.04, VoidRatio: 1, Poisson: 0.3, Overconsolidation: 1})
	if err != nil {
		t.Fatal(err)
	}
	lines := Envelopes(&hm.Soil{Law: law, Strength: &criteria.Strength{Cohesion: 5e3, Friction: 20}})
	if len(lines) != 2 || lines[1].Plane != PQ || lines[1].Slope != 1.1 || lines[1].Intercept != 0 {
		t.Errorf("Cam-Clay has %+v", lines)
	}
	if lines := Envelopes(&hm.Soil{}); lines != nil {
		t.Errorf("a soil with no strength has %+v", lines)
	}
}
