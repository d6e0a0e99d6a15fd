package hm_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/seepage"
)

// pooledColumn is saturated soil, 10 m high, under a pool whose level follows a history for 400 days.
func pooledColumn(kind hm.StageKind, levels seepage.History, tolerance float64) *hm.Model {
	mesh := grid(1, 10, 1, 10)
	m := newModel(mesh, elasticSoil(1e-7))
	m.Water.Compressibility = 1e-7
	m.Boundaries = []hm.Boundary{{Name: "pool", Kind: hm.Pool, Edges: along(mesh, 0, 10, 1, 10), Value: levels[0].Value}}
	stress := hm.NoStress
	if kind == hm.Coupled {
		stress = hm.GravityStress
	}
	m.Probes = probes(0.5, 0)
	m.Stages = []hm.Stage{initial(hm.SteadyWater, stress), {Kind: kind, Duration: 400 * day, Changes: []hm.Change{{Name: "pool", History: levels, Tolerance: tolerance}}}}
	return m
}

// gaugedLevels has 2 cm of noise, a flood of 2 m on day 100 alone, and a fall of 5 m on day 250.
func gaugedLevels(seed uint64) (levels seepage.History) {
	random := rand.New(rand.NewPCG(seed, 2))
	for d := range 401 {
		level := 25 + 2*math.Sin(float64(d)/58) + 0.02*random.NormFloat64()
		if d == 100 {
			level += 2
		}
		if d >= 250 {
			level -= 5
		}
		levels = append(levels, seepage.Sample{Time: float64(d) * day, Value: level})
	}
	return levels
}

func wantNote(t *testing.T, o hm.Outcome, part string) {
	t.Helper()
	if !slices.ContainsFunc(o.Notes, func(note string) bool { return strings.Contains(note, part) }) {
		t.Errorf("no note has %q: %q", part, o.Notes)
	}
}

func TestStepsFollowARecordToItsToleranceWithItsWaterLoad(t *testing.T) {
	for seed := range uint64(3) {
		levels := gaugedLevels(seed)
		r := solve(t, pooledColumn(hm.Coupled, levels, 0.1))
		var followed seepage.History
		var dryWeight float64
		for i, step := range r.steps {
			followed = append(followed, seepage.Sample{Time: step.Time, Value: step.Values[0]})
			weight := -waterWeight * step.Values[0]
			for _, reaction := range step.Reactions {
				weight += reaction[1]
			}
			if i == 0 {
				dryWeight = weight
			}
			near(t, "the reaction less the pool's weight", weight, dryWeight, 0.001*waterWeight)
		}
		for _, reading := range levels {
			near(t, "the level", followed.At(reading.Time), reading.Value, 0.1+1e-9)
		}
		if len(r.steps) > len(levels)/3 {
			t.Errorf("it took %d steps", len(r.steps))
		}
		wantNote(t, r.outcomes[1], "record_tolerance is 0.1 m")
	}
}

func TestAStrictTimeStepIsKeptAndSaysWhatItMisses(t *testing.T) {
	levels := seepage.History{{Value: 25}, {Time: 99 * day, Value: 25}, {Time: 100 * day, Value: 27}, {Time: 101 * day, Value: 25}}
	m := pooledColumn(hm.Seepage, levels, 0)
	m.Stages[1].TimeStep = 40 * day
	if steps := solve(t, m).outcomes[1].Steps; steps != 13 {
		t.Errorf("it took %d steps, want 10 and one for each turning point", steps)
	}
	m.Stages[1].StrictTimeStep = true
	o := solve(t, m).outcomes[1]
	if o.Steps != 10 {
		t.Errorf("it took %d strict steps, want 10", o.Steps)
	}
	wantNote(t, o, "On day 100 of the stage its history is 2 m above")
}

func TestLongStepsKeepTheTotalOfRain(t *testing.T) {
	random, total := rand.New(rand.NewPCG(3, 3)), 0.0
	rain := seepage.History{{}}
	for d := 1.0; d < 100; d += float64(2 + random.IntN(5)) {
		depth := 0.005 * random.Float64()
		rain = append(rain, seepage.Sample{Time: d * day}, seepage.Sample{Time: (d + 0.5) * day, Value: 2 * depth / day}, seepage.Sample{Time: (d + 1) * day})
		total += depth
	}
	mesh, soil := grid(1, 5, 1, 10), elasticSoil(1e-5)
	soil.Retention = seepage.Gardner{Alpha: 0.5}
	m := newModel(mesh, soil)
	m.Boundaries = []hm.Boundary{{Name: "rain", Kind: hm.Rain, Edges: along(mesh, 0, 5, 1, 5)}}
	m.Stages = []hm.Stage{initial(hm.PiezometricLine, hm.NoStress), {
		Kind: hm.Seepage, Duration: 105 * day, TimeStep: 21 * day, StrictTimeStep: true, Changes: []hm.Change{{Name: "rain", History: rain}},
	}}
	m.Stages[0].Water.Line = points(0, 1)
	r := solve(t, m)
	near(t, "the rain that entered", r.outcomes[1].Water.In, total, 1e-6*total)
	near(t, "the steps", float64(r.outcomes[1].Steps), 5, 0)
	near(t, "the rain that is left to the next stage", r.last().Values[0], 0, 0)
	wantNote(t, r.outcomes[1], "keeps its total")
}

func TestRepeatedStepsGiveASmoothDerivative(t *testing.T) {
	m := pooledColumn(hm.Seepage, gaugedLevels(0), 0.1)
	base := solve(t, m)
	for _, step := range base.steps[1:] {
		m.Stages[1].StepEnds = append(m.Stages[1].StepEnds, step.Fraction)
	}
	afterFall := slices.IndexFunc(base.steps, func(s hm.Step) bool { return s.Time > 251*day })
	change := func(share float64) float64 {
		m.Soils[0] = elasticSoil(1e-7 * (1 + share))
		r := solve(t, m)
		if !slices.EqualFunc(r.steps, base.steps, func(a, b hm.Step) bool { return a.Time == b.Time }) {
			t.Fatalf("with %g more permeability the steps differ", share)
		}
		return r.steps[afterFall].Probes[0].PorePressure - base.steps[afterFall].Probes[0].PorePressure
	}
	near(t, "the change with the same soil", change(0), 0, 1e-6)
	slope := change(1e-3) / 1e-3
	if slope >= 0 {
		t.Errorf("a more permeable soil drains no faster: %g", slope)
	}
	near(t, "the slope over a tenth of that", change(1e-4)/1e-4, slope, -0.005*slope)
	change(1)

	m.Stages[1].StepEnds = []float64{0.5, 0.25}
	if len(m.Check()) == 0 {
		t.Error("ends out of order were accepted")
	}
}

func TestAThinnedRecordResumesExactly(t *testing.T) {
	for _, strict := range []bool{false, true} {
		m := pooledColumn(hm.Seepage, gaugedLevels(1), 0.1)
		m.Stages[1].TimeStep, m.Stages[1].StrictTimeStep = 21*day, strict
		var saved []*hm.Checkpoint
		whole := resume(t, m, nil, func(step *hm.Step) { saved = append(saved, step.Checkpoint()) })
		if rest := resume(t, m, saved[9], func(*hm.Step) {}); !rest.equal(run{whole.steps[10:], whole.outcomes}) {
			t.Errorf("strict %v: the resumed run differs", strict)
		}
	}
}

// A level A·sin(ωt) on a layer of height H with a sealed base gives a head there of
// A·Im(exp(iωt)/cosh(H·√(iω/c))), once the start has died away. The layer lags by some weeks.
func TestLongStepsOfSecondOrderMatchASeasonalWave(t *testing.T) {
	const amplitude, omega, permeability = 4.0, 2 * math.Pi / (365 * day), 6e-9
	var levels seepage.History
	for d := range 1096 {
		levels = append(levels, seepage.Sample{Time: float64(d) * day, Value: 25 + amplitude*math.Sin(omega*float64(d)*day)})
	}
	m := pooledColumn(hm.Seepage, levels, 0.02)
	m.Soils[0], m.Stages[1].Duration = elasticSoil(permeability), 1095*day
	m.Profiles = []hm.Profile{{Name: "top", Along: points(0, 10, 1, 10)}}
	diffusivity := permeability / (waterWeight * m.Soils[0].Porosity * m.Water.Compressibility)
	gain := 1 / cmplx.Cosh(10*cmplx.Sqrt(complex(0, omega/diffusivity)))
	r, worst := solve(t, m), 0.0
	for _, step := range r.steps {
		if want := 25 + amplitude*imag(cmplx.Exp(complex(0, omega*step.Time))*gain); step.Time > 365*day {
			worst = max(worst, math.Abs(step.Probes[0].PorePressure/waterWeight-want))
			near(t, "the flow through the top", math.Abs(step.Flows[0]), math.Abs(step.Inflows[0]), 1e-14)
		}
	}
	t.Logf("%d steps leave %.3f m", len(r.steps), worst)
	if len(r.steps) > 250 || worst > 0.02 {
		t.Error("the steps are too many, or add more error than the record's tolerance")
	}
	var stored float64 // by the trapezoidal rule
	for node, at := range m.Mesh.Nodes[:m.Mesh.Corners] {
		share := 0.5
		if at.Y == 0 || at.Y == 10 {
			share = 0.25
		}
		stored += share * 0.4 * 1e-7 * (r.last().PorePressure[node] - r.steps[0].PorePressure[node])
	}
	near(t, "the water taken in", r.outcomes[1].Water.In-r.outcomes[1].Water.Out, stored, 0.01*math.Abs(stored))
}
