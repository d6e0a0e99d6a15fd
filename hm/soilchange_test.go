package hm_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
)

const pillarHeight, pillarModulus = 10.0, 24e6

// changingColumn stands between smooth walls under a load named "top", with a probe at its top and one at its base.
func changingColumn(soil hm.Soil, stages ...hm.Stage) *hm.Model {
	m := newModel(grid(1, pillarHeight, 1, 20), soil)
	m.Loads = []hm.Load{{Name: "top", Edges: along(m.Mesh, 0, pillarHeight, 1, pillarHeight)}}
	m.Probes, m.Stages = probes(0.5, pillarHeight, 0.5, 0), stages
	return m
}

func becomes(kind hm.StageKind, soil hm.Soil) hm.Stage {
	soil.Name = "later"
	return hm.Stage{Name: "change", Kind: kind, Soils: []hm.SoilChange{{Zone: "ground", Soil: soil}}}
}

func (r run) endOf(stage int) *hm.Step {
	return &r.steps[slices.IndexFunc(r.steps, func(s hm.Step) bool { return s.Stage == stage && s.Fraction == 1 })]
}

func loadTo(pressure float64) hm.Stage {
	return hm.Stage{Name: "load", Kind: hm.Drained, Changes: []hm.Change{{Name: "top", Target: pressure}}}
}

func TestAStiffenedColumnStaysPutAndThenSettlesLess(t *testing.T) {
	const load = 100e3
	stiff := elasticSoil(1e-6)
	stiff.Law = must(materials.NewElastic(200e6, 0.25))
	r := solve(t, changingColumn(elasticSoil(1e-6), initial(hm.DryWater, hm.GravityStress), loadTo(load), becomes(hm.Drained, stiff), loadTo(2*load)))
	first := load * pillarHeight / pillarModulus
	for stage, want := range []float64{0, first, first, 1.1 * first} {
		near(t, "settlement", -r.endOf(stage).Probes[0].Displacement[1], want, 1e-9)
	}
	if notes := strings.Join(r.outcomes[2].Notes, " "); !strings.Contains(notes, "keeps its effective stress") || strings.Contains(notes, "sheds") {
		t.Errorf("notes: %s", notes)
	}
}

func TestAChangeOfWeightComesOnThroughTheStage(t *testing.T) {
	const more = 6e3
	heavy := elasticSoil(1e-6)
	heavy.DryUnitWeight, heavy.SaturatedUnitWeight = heavy.DryUnitWeight+more, heavy.SaturatedUnitWeight+more
	stage := becomes(hm.Drained, heavy)
	stage.Increments = 4
	r := solve(t, changingColumn(elasticSoil(1e-6), initial(hm.DryWater, hm.GravityStress), stage))
	for _, step := range r.steps[1:] {
		near(t, "settlement", -step.Probes[0].Displacement[1], step.Fraction*more*pillarHeight*pillarHeight/(2*pillarModulus), 1e-9)
	}
}

// Between smooth walls, a soil with K0 = 1/3 that loses its friction down to 20° rests at Rankine's active ratio.
func TestAWeakerSoilShedsItsStress(t *testing.T) {
	r := solve(t, changingColumn(elasticSoil(1e-6), initial(hm.DryWater, hm.GravityStress), becomes(hm.Drained, withStrength(elasticSoil(1e-6), 0, 20, 0))))
	sin := math.Sin(20 * math.Pi / 180)
	for _, p := range r.last().Points {
		vertical := 16e3 * (pillarHeight - p.At.Y)
		near(t, "σv", p.Stress[materials.YY], vertical, 5)
		near(t, "σh", p.Stress[materials.XX], vertical*(1-sin)/(1+sin), 5)
	}
	if notes := strings.Join(r.outcomes[1].Notes, " "); !strings.Contains(notes, "sheds") {
		t.Errorf("notes: %s", notes)
	}
}

func TestASoilTooWeakForItsLoadCollapses(t *testing.T) {
	m := changingColumn(withStrength(elasticSoil(1e-6), 100e3, 0, 0), initial(hm.DryWater, hm.UniformStress), loadTo(100e3), becomes(hm.Drained, withStrength(elasticSoil(1e-6), 40e3, 0, 0)))
	m.Weightless = true
	m.Supports = []hm.Support{{Edges: along(m.Mesh, 0, 0, 1, 0), FixY: true}, {Edges: along(m.Mesh, 0, 0, 0, pillarHeight), FixX: true}}
	if o := try(t, m).outcomes; o[1].Status != hm.Completed || o[2].Status != hm.Collapsed {
		t.Errorf("an unconfined strength of 80 kPa under 100 kPa: %s, then %s", o[1].Status, o[2].Status)
	}
}

// twoRates consolidates to a time factor of 0.1, and then as far again in a soil four times as permeable and less porous.
func twoRates(steps float64) *hm.Model {
	const k = 1e-8
	duration := 0.1 * pillarHeight * pillarHeight * waterWeight / (k * pillarModulus)
	open := withStrength(elasticSoil(4*k), 1e6, 30, 0)
	open.Porosity = 0.2
	later := becomes(hm.Coupled, open)
	later.Duration, later.TimeStep = duration/4, duration/4/steps
	m := changingColumn(elasticSoil(k), initial(hm.SteadyWater, hm.UniformStress),
		hm.Stage{Name: "load", Kind: hm.Coupled, Duration: duration, TimeStep: duration / steps, Changes: atOnce("top", 100e3)}, later)
	m.Weightless = true
	m.Boundaries = []hm.Boundary{{Name: "drain", Kind: hm.Pressure, Edges: m.Loads[0].Edges}}
	return m
}

func TestTerzaghiWithTwoCoefficients(t *testing.T) {
	r := solve(t, twoRates(100))
	for stage, timeFactor := range map[int]float64{1: 0.1, 2: 0.2} {
		degree, base := 1.0, 0.0
		for i := range 20 {
			m := math.Pi * (float64(i) + 0.5)
			decay := math.Exp(-m * m * timeFactor)
			degree, base = degree-2/(m*m)*decay, base+2/m*math.Sin(m)*decay
		}
		end := r.endOf(stage)
		near(t, "degree of consolidation", -end.Probes[0].Displacement[1]/(100e3*pillarHeight/pillarModulus), degree, 0.002)
		near(t, "pressure at the base", end.Probes[1].PorePressure/100e3, base, 0.002)
	}
	settled := r.endOf(1).Probes[0].Displacement[1] - r.last().Probes[0].Displacement[1]
	near(t, "water let out", r.outcomes[2].Water.Out, settled, 1e-6*settled)
}

func TestSteadyFlowFollowsTheNewPermeability(t *testing.T) {
	for _, kind := range []hm.StageKind{hm.Drained, hm.Seepage} {
		stage := becomes(kind, elasticSoil(5e-6))
		if kind == hm.Seepage {
			stage.Duration = day
		}
		m := changingColumn(elasticSoil(1e-6), initial(hm.SteadyWater, hm.NoStress), stage)
		m.Boundaries = []hm.Boundary{
			{Name: "in", Kind: hm.Head, Edges: m.Loads[0].Edges, Value: 14},
			{Name: "out", Kind: hm.Head, Edges: along(m.Mesh, 0, 0, 1, 0), Value: 12},
		}
		r := solve(t, m)
		near(t, "flow before", r.endOf(0).Inflows[0], 0.2e-6, 1e-13)
		near(t, "flow after", r.last().Inflows[0], 1e-6, 1e-12)
	}
}

func TestANewRetentionCurveIsNoSource(t *testing.T) {
	other := elasticSoil(1e-6)
	other.Porosity, other.Retention = 0.2, seepage.Saturated{}
	stage := becomes(hm.Seepage, other)
	stage.Duration = day
	m := changingColumn(elasticSoil(1e-6), initial(hm.SteadyWater, hm.NoStress), stage)
	m.Boundaries = []hm.Boundary{{Name: "base", Kind: hm.Head, Edges: along(m.Mesh, 0, 0, 1, 0), Value: 4}}
	r := try(t, m)
	near(t, "suction at the top", r.last().Probes[0].PorePressure, -6*waterWeight, 1e-2)
	near(t, "water moved", r.outcomes[1].Water.In+r.outcomes[1].Water.Out, 0, 1e-9)
	near(t, "saturation at the top", r.last().Points[len(r.last().Points)-1].Saturation, 1, 0)
}

// replacedLayer digs out the upper half of a column, and fills it with a heavier soil that has internal variables.
func replacedLayer() *hm.Model {
	fill := withStrength(elasticSoil(1e-6), 50e3, 30, 0)
	fill.DryUnitWeight, fill.SaturatedUnitWeight = 20e3, 22e3
	m := changingColumn(elasticSoil(1e-6), initial(hm.DryWater, hm.GravityStress), hm.Stage{Name: "dig", Kind: hm.Drained, Remove: []string{"upper"}},
		hm.Stage{Name: "fill", Kind: hm.Drained, Increments: 2, Add: []string{"upper"}, Soils: []hm.SoilChange{{Zone: "upper", Soil: fill}}})
	m.Mesh.Zones, m.Soils, m.Loads = append(m.Mesh.Zones, "upper"), append(m.Soils, m.Soils[0]), nil
	for i, triangle := range m.Mesh.Triangles {
		if m.Mesh.Nodes[triangle.Nodes[0]].Y+m.Mesh.Nodes[triangle.Nodes[1]].Y+m.Mesh.Nodes[triangle.Nodes[2]].Y > 1.5*pillarHeight {
			m.Mesh.Triangles[i].Zone = 1
		}
	}
	m.Probes = []hm.Probe{{At: meshes.Point{X: 0.5, Y: 5}}}
	return m
}

func TestAZoneComesBackAsAnotherSoil(t *testing.T) {
	near(t, "settlement under the fill", -solve(t, replacedLayer()).last().Probes[0].Displacement[1], (20e3-16e3)*5*5/pillarModulus, 1e-8)
}

func TestResumingAcrossAChangeOfSoil(t *testing.T) {
	for name, m := range map[string]*hm.Model{"coupled": twoRates(3), "replaced": replacedLayer()} {
		var stored []*hm.Checkpoint
		whole := resume(t, m, nil, func(step *hm.Step) { stored = append(stored, step.Checkpoint()) })
		for i, from := range stored {
			if rest := resume(t, m, from, func(*hm.Step) {}); !rest.equal(run{whole.steps[i+1:], whole.outcomes}) {
				t.Errorf("%s: from step %d, in stage %d, the run differs", name, i, whole.steps[i].Stage)
			}
		}
	}
}

func TestImpossibleChangesOfSoilAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(m *hm.Model){
		`stage.fill.soil.lower: there is no zone`:      func(m *hm.Model) { m.Stages[2].Soils[0].Zone = "lower" },
		`stage.initial.soil.upper: the initial stage`:  func(m *hm.Model) { m.Stages[0].Soils = m.Stages[2].Soils },
		`stage.dig.soil.upper: zone "upper" is absent`: func(m *hm.Model) { m.Stages[1].Soils = m.Stages[2].Soils },
		`two soils`:       func(m *hm.Model) { m.Stages[2].Soils = slices.Repeat(m.Stages[2].Soils, 2) },
		`soil has no law`: func(m *hm.Model) { m.Stages[2].Soils[0].Soil.Law = nil },
	} {
		m := replacedLayer()
		spoil(m)
		if faults := m.Check(); len(faults) != 1 || !strings.Contains(faults[0].Error(), want) {
			t.Errorf("want %q, got %v", want, faults)
		}
	}
}
