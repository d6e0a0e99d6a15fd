package hm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/seepage"
)

func TestAdaptiveStepsAreOfSecondOrder(t *testing.T) {
	for _, cw := range []float64{0, 5e-7} {
		c := terzaghi{cw}
		miss := func(scale float64) float64 {
			m := c.model(grid(0.05, columnHeight, 1, 100), 1, 0)
			m.Solver.StepScale = scale
			r := solve(t, m)
			near(t, "the water balance", r.outcomes[1].Water.In-r.outcomes[1].Water.Out, r.outcomes[1].Water.Stored, 1e-8*r.outcomes[1].Water.Out)
			near(t, "the water that left", r.outcomes[1].Water.Out/0.05, c.storage()*24e6*(c.settlement(1)-c.settlement(0)), 0.005*c.settlement(1))
			for _, s := range r.steps {
				if slices.Max(s.PorePressure) > 1.02*c.start() || slices.Min(s.PorePressure) < -1e-6*c.start() {
					t.Errorf("Cw %g: at %g s the pressure leaves its bounds", cw, s.Time)
				}
			}
			return r.last().Probes[0].PorePressure - c.pressure(0, 1)
		}
		coarse := miss(1)
		near(t, "the pressure at the base, less Terzaghi's", coarse, 0, 0.002*c.start())
		near(t, "order in time", math.Log2(coarse/miss(0.5)), 2, 0.3)
	}
}

// Gravel drains within a step, so it cannot give up the same water again in the next.
func TestStepsOfSecondOrderDoNotOverdrainOrOverfill(t *testing.T) {
	for _, levels := range [][2]float64{{5, 1}, {1, 5}} {
		mesh, soil := grid(1, 5, 1, 10), elasticSoil(1e-3)
		soil.Retention = seepage.Gardner{Alpha: 20}
		m := newModel(mesh, soil)
		m.Boundaries = []hm.Boundary{{Name: "base", Kind: hm.Pool, Edges: along(mesh, 0, 0, 1, 0), Value: levels[0]}}
		m.Stages = []hm.Stage{initial(hm.SteadyWater, hm.NoStress), {Kind: hm.Seepage, Duration: day, Changes: atOnce("base", levels[1])}}
		for _, s := range solve(t, m).steps {
			for corner, pressure := range s.PorePressure[:mesh.Corners] {
				if head := pressure/waterWeight + mesh.Nodes[corner].Y; head < 1-0.05 || head > 5+0.05 {
					t.Fatalf("from level %g to %g, a head of %g m at %g s", levels[0], levels[1], head, s.Time)
				}
			}
		}
	}
}

func TestAThinnedRecordDoesNotOverdrainOrOverfill(t *testing.T) {
	for _, levels := range [][2]float64{{5, 1}, {1, 5}} {
		mesh, soil := grid(1, 5, 1, 10), elasticSoil(1e-3)
		soil.Retention = seepage.Gardner{Alpha: 20}
		m := newModel(mesh, soil)
		m.Boundaries = []hm.Boundary{{Name: "base", Kind: hm.Pool, Edges: along(mesh, 0, 0, 1, 0), Value: levels[0]}}
		var record seepage.History
		for d := range 300 {
			record = append(record, seepage.Sample{Time: float64(d) * day, Value: levels[d/50%2]})
		}
		change := hm.Change{Name: "base", History: record, Tolerance: 0.04}
		m.Stages = []hm.Stage{initial(hm.SteadyWater, hm.NoStress), {Kind: hm.Seepage, Duration: 299 * day, Changes: []hm.Change{change}}}
		for _, s := range solve(t, m).steps {
			for corner, pressure := range s.PorePressure[:mesh.Corners] {
				if head := pressure/waterWeight + mesh.Nodes[corner].Y; head < 1-0.05 || head > 5+0.05 {
					t.Fatalf("from level %g, a head of %g m on day %g", levels[0], head, s.Time/day)
				}
			}
		}
	}
}
