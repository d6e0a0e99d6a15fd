package hm_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/seepage"
)

// sealed is a weightless column with a constrained modulus of 24 MPa, whose top takes each load in turn.
func sealed(soil hm.Soil, steps float64, loads ...float64) *hm.Model {
	m := loadedColumn(soil)
	m.Weightless, m.Stages = true, []hm.Stage{initial(hm.SteadyWater, hm.UniformStress)}
	for _, load := range loads {
		m.Stages = append(m.Stages, hm.Stage{Kind: hm.Coupled, Duration: 1, TimeStep: 1 / steps, Changes: []hm.Change{{Name: "top", Target: load}}})
	}
	return m
}

func TestOneStepAndAHundredGiveTheSamePressureWithAir(t *testing.T) {
	soil := elasticSoil(1e-7)
	soil.Fluid = seepage.OccludedAir{Share: 0.05, Henry: 0.02}
	for _, load := range []float64{300e3, 1500e3} {
		one, many := solve(t, sealed(soil, 1, load)), solve(t, sealed(soil, 100, load))
		near(t, "pressure", many.last().Probes[0].PorePressure, one.last().Probes[0].PorePressure, 1e-5*load)
	}
}

// A pull of 300 kPa leaves 200 kPa to the skeleton. The cavity has to close again before the water takes any load.
func TestACavityRefillsBeforeThePressureRises(t *testing.T) {
	soil := elasticSoil(1e-7)
	soil.Cavitation = new(100e3)
	m := sealed(soil, 3, -300e3, -150e3, 50e3)
	var stored [][]byte
	r := resume(t, m, nil, func(step *hm.Step) { stored = append(stored, must(step.Checkpoint().MarshalBinary())) })
	for i, want := range [][2]float64{{-100e3, 200e3}, {-100e3, 50e3}, {50e3, 0}} {
		step := r.steps[3*i+3]
		near(t, "pressure", step.Probes[0].PorePressure, want[0], 1)
		near(t, "heave", step.Probes[0].Displacement[1], 2*want[1]/24e6, 1e-7)
		near(t, "water balance", step.BalanceError, 0, 1e-6)
	}
	var from hm.Checkpoint
	if err := from.UnmarshalBinary(stored[4]); err != nil || !resume(t, m, &from, func(*hm.Step) {}).equal(run{r.steps[5:], r.outcomes}) {
		t.Errorf("a run resumed with open cavities differs; %v", err)
	}
	if !noted(r, "cavitates") {
		t.Error("no note tells of the cavitation")
	}
}

func TestAirAtTheInitialPressureSurvivesACheckpoint(t *testing.T) {
	m := life()
	m.Water.Air = &seepage.OccludedAir{Share: 0.05, Henry: 0.02, AtInitialPressure: true}
	m.Stages = m.Stages[:4]
	var stored [][]byte
	whole := resume(t, m, nil, func(step *hm.Step) { stored = append(stored, must(step.Checkpoint().MarshalBinary())) })
	for _, i := range []int{0, 2, len(stored) - 3} {
		var from hm.Checkpoint
		if err := from.UnmarshalBinary(stored[i]); err != nil || !resume(t, m, &from, func(*hm.Step) {}).equal(run{whole.steps[i+1:], whole.outcomes}) {
			t.Errorf("from step %d the run differs; %v", i, err)
		}
	}
	near(t, "water balance", whole.outcomes[3].Water.Error, 0, 1e-6)
}

// Air is half as compressible at 42 kPa as at 0.
func TestAConstantCwFarFromItsPressureIsNoted(t *testing.T) {
	for _, c := range []struct {
		water seepage.Water
		load  float64
		want  bool
	}{
		{seepage.Water{Compressibility: 5e-8}, 30e3, false}, {seepage.Water{Compressibility: 5e-8}, 200e3, true},
		{seepage.Water{Compressibility: 5e-8, AirPressure: 130e3}, 200e3, false},
		{seepage.Water{Compressibility: 5e-8, AirPressure: 130e3}, 30e3, true}, {seepage.Water{Compressibility: 5e-10}, 200e3, false},
	} {
		m := sealed(elasticSoil(1e-7), 1, c.load)
		m.Water.Compressibility, m.Water.AirPressure = c.water.Compressibility, c.water.AirPressure
		if got := noted(solve(t, m), "constant Cw"); got != c.want {
			t.Errorf("%+v under %g Pa: noted is %v", c.water, c.load, got)
		}
	}
}

func TestTheNoteOnAConstantCwQuotesTheWorstPressure(t *testing.T) {
	m := sealed(elasticSoil(1e-7), 4, 200e3, 400e3, 300e3)
	m.Water.Compressibility = 5e-8
	var highest float64
	r := resume(t, m, nil, func(step *hm.Step) { highest = max(highest, slices.Max(step.PorePressure)) })
	if want := fmt.Sprintf("at the %.0f kPa reached", highest/1e3); !noted(r, want) {
		t.Errorf("%q is not in %+v", want, r.outcomes)
	}
}
