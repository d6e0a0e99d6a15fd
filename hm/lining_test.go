package hm_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// The tunnel of these tests has a radius of 1 m, and a lining of concrete 0.06 m thick.
const (
	groundYoung, groundPoisson, overburden = 400e6, 0.3, 1e6
	groundShear                            = groundYoung / (2 * (1 + groundPoisson))
	concreteYoung, concretePoisson         = 30e9, 0.2
	ringThickness                          = 0.06
	ringAxial                              = concreteYoung * ringThickness / (1 - concretePoisson*concretePoisson)
)

func concrete(edges []meshes.Edge) hm.Lining {
	return hm.Lining{Name: "ring", Edges: edges, Young: concreteYoung, Poisson: concretePoisson, Thickness: ringThickness}
}

func tunnelGround() hm.Soil {
	soil := elasticSoil(1e-8)
	soil.Law = must(materials.NewElastic(groundYoung, groundPoisson))
	return soil
}

// lined digs the hole of an opening, and lines it at a deconfinement ratio.
func lined(m *hm.Model, ratio float64, slip bool) *hm.Model {
	ring := concrete(m.Mesh.Around(slices.Index(m.Mesh.Zones, "hole")))
	ring.Slip, ring.SurfaceOnly = slip, true
	m.Linings = []hm.Lining{ring}
	line := hm.Stage{Name: "line", Kind: hm.Drained, Install: []string{"ring"}, Deconfinement: 1, Increments: 2}
	if ratio == 0 {
		line.Remove = []string{"hole"}
	} else {
		m.Stages = append(m.Stages, hm.Stage{Name: "dig", Kind: hm.Drained, Remove: []string{"hole"}, Deconfinement: ratio, Increments: 2})
	}
	m.Stages = append(m.Stages, line)
	return m
}

// wholeOpening is opening without its lines of symmetry.
func wholeOpening(k0 float64) *hm.Model {
	m := opening(tunnelGround(), overburden, k0, 0.5, 2)
	m.Mesh = must(meshes.Generate(meshes.Section{Size: 15, Zones: []meshes.Zone{
		{Name: "far", Outline: points(-50, -50, 50, -50, 50, 50, -50, 50)},
		{Name: "near", Inside: "far", Circle: &meshes.Circle{Radius: 2}, Size: 0.3},
		{Name: "hole", Inside: "near", Circle: &meshes.Circle{Radius: 1}, Size: 0.12},
	}}))
	m.Supports = []hm.Support{{Name: "x", Edges: along(m.Mesh, -50, -50, 50, -50), FixY: true}, {Name: "y", Edges: along(m.Mesh, -50, -50, -50, 50), FixX: true}}
	m.Loads[0].Edges, m.Loads[1].Edges = along(m.Mesh, -50, 50, 50, 50), along(m.Mesh, 50, -50, 50, 50)
	return m
}

// einsteinSchwartz returns the mean thrust, and the amplitudes of thrust and moment, of Einstein and Schwartz (1979).
func einsteinSchwartz(k, thickness float64, slip bool) (t0, t2, m2 float64) {
	const nu, mu = groundPoisson, 1 - groundPoisson
	c := groundYoung / (ringAxial / ringThickness * thickness * (1 - nu*nu))
	f := c * 12 / (thickness * thickness)
	t0 = overburden / 2 * (1 + k) * (1 - c*f*mu/(c+f+c*f*mu))
	if slip {
		t2 = overburden / 2 * (1 - k) * (1 - (f+6)*mu/(f*mu+3*(5-6*nu)))
		return t0, t2, t2
	}
	beta := ((6+f)*c*mu + 2*f*nu) / (3*f + 3*c + 2*c*f*mu)
	b2 := c * mu / (2 * (c*mu + 4*nu - 6*beta - 3*beta*c*mu))
	return t0, overburden / 2 * (1 - k) * (1 + 2*beta*b2), overburden / 4 * (1 - k) * (1 - 2*beta*b2 + 2*b2)
}

func TestLiningMatchesEinsteinAndSchwartz(t *testing.T) {
	const k0 = 0.5
	for _, c := range []struct {
		whole, slip      bool
		ratio, thickness float64
	}{{false, false, 0, ringThickness}, {false, true, 0.4, ringThickness}, {true, false, 0.4, ringThickness}, {true, true, 0, ringThickness}, {false, true, 0, 0.01}} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			m := opening(tunnelGround(), overburden, k0, 0.1, 2)
			if c.whole {
				m = wholeOpening(k0)
			}
			lined(m, c.ratio, c.slip).Linings[0].Thickness = c.thickness
			t0, t2, m2 := einsteinSchwartz(k0, c.thickness, c.slip)
			var thrust, moment, shear, distance float64
			for _, p := range solve(t, m).last().Linings[0].Points {
				sin, cos := math.Sincos(2 * math.Atan2(p.At.Y, p.At.X))
				thrust = max(thrust, math.Abs(p.Thrust/(1-c.ratio)/(t0+t2*cos)-1))
				moment = max(moment, math.Abs(p.Moment/(1-c.ratio)/m2-cos))
				shear += p.Length * sin * p.Shear / (1 - c.ratio)
				near(t, "outward normal", p.Normal[0]*p.At.X+p.Normal[1]*p.At.Y, 1, 1e-4)
				near(t, "distance", p.Distance, distance+p.Length/2, p.Length/10)
				distance += p.Length
			}
			t.Logf("largest errors: thrust %.2f %%, moment %.2f %%", 100*thrust, 100*moment)
			near(t, "error of the thrust", thrust, 0, 0.01)
			near(t, "error of the moment", moment, 0, 0.04)
			within(t, "amplitude of the shear", 2*shear/distance, -2*m2, 0.04)
		})
	}
}

func TestConvergenceConfinement(t *testing.T) {
	const ratio = 0.73
	const pressure = (1 - ratio) * overburden * ringAxial / (ringAxial + 2*groundShear)
	for _, slip := range []bool{false, true} {
		m := lined(opening(tunnelGround(), overburden, 1, 0.1, 2), ratio, slip)
		r := solve(t, m)
		if before := r.steps[2].Linings[0]; before.Installed || before.Points[0].Thrust != 0 {
			t.Errorf("before it is installed: %+v", before)
		}
		within(t, "convergence", -r.last().Probes[0].Displacement[0], (overburden-pressure)/(2*groundShear), 0.01)
		for _, p := range r.last().Linings[0].Points {
			near(t, "thrust", p.Thrust, pressure, 0.01*pressure)
			near(t, "eccentricity of the thrust", p.Moment/p.Thrust, 0, ringThickness/1000)
		}
		m.Stages[2].ResetDisplacement = true
		reset := solve(t, m).last()
		near(t, "thrust after a reset", reset.Linings[0].Points[0].Thrust, r.last().Linings[0].Points[0].Thrust, 1e-6*pressure)
		within(t, "convergence after a reset", -reset.Probes[0].Displacement[0], pressure/ringAxial, 0.01)
	}
}

// wetTunnel lies in ground of almost no effective stress and stiffness, so that its lining carries the water alone.
func wetTunnel(water float64) *hm.Model {
	soil := elasticSoil(1e-6)
	soil.Law = must(materials.NewElastic(1e6, 0.3))
	m := opening(soil, water, 1, 0.25, 2)
	m.Stages[0].Water.Kind, m.Stages[0].Stress.Vertical = hm.SteadyWater, 0
	m.Boundaries = []hm.Boundary{{Name: "aquifer", Kind: hm.Pressure, Edges: slices.Concat(m.Loads[0].Edges, m.Loads[1].Edges), Value: water}}
	return lined(m, 0, false)
}

func TestSealedLiningCarriesTheWaterAndADrainingOneLetsItIn(t *testing.T) {
	const water = 200e3
	for _, kind := range []hm.StageKind{hm.Drained, hm.Coupled} {
		build := func(draining, wall bool) *hm.Model {
			m := wetTunnel(water)
			m.Linings[0].Draining = draining
			if wall {
				m.Boundaries = append(m.Boundaries, hm.Boundary{Name: "wall", Kind: hm.Drain, Edges: m.Linings[0].Edges, SurfaceOnly: true})
			}
			if kind == hm.Coupled {
				m.Stages[1].Kind, m.Stages[1].Duration, m.Stages[1].TimeStep, m.Stages[1].Increments = kind, 1e6*day, 2e5*day, 0
				m.Stages = append(m.Stages, hm.Stage{Name: "seep", Kind: hm.Seepage, Duration: day, TimeStep: day})
			}
			return m
		}
		sealed := solve(t, build(false, true)).last()
		near(t, "flow through a sealed lining", sealed.Inflows[1], 0, 0)
		for _, p := range sealed.Linings[0].Points {
			near(t, "thrust", p.Thrust, water, 0.002*water)
		}
		left, made := solve(t, build(true, true)).last(), solve(t, build(true, false)).last()
		const equivalentRadius = 1.0787 * 50 // the conformal radius of the square
		within(t, "flow to the lining", -made.Linings[0].Inflow, math.Pi/2*1e-6*water/waterWeight/math.Log(equivalentRadius), 0.02)
		near(t, "flow to the wall's own drain", left.Inflows[1], made.Linings[0].Inflow, 1e-12)
		near(t, "flow counted twice", left.Linings[0].Inflow, 0, 0)
		near(t, "pressure behind a draining lining", made.Probes[0].PorePressure, 0, 1e-6)
	}
}

func TestSlabBringsItsWeightEvenly(t *testing.T) {
	const unitWeight, width, height, constrained = 25e3, 4.0, 2.0, 24e6
	m := newModel(grid(width, height, 4, 2), elasticSoil(1e-6))
	m.Linings, m.Probes = []hm.Lining{concrete(along(m.Mesh, 0, height, width, height))}, probes(1, height)
	m.Linings[0].UnitWeight = unitWeight
	m.Stages = []hm.Stage{initial(hm.DryWater, hm.GravityStress), {Kind: hm.Drained, Install: []string{"ring"}, Increments: 4}}
	r := solve(t, m)
	for _, step := range r.steps[1:] {
		near(t, "settlement", -step.Probes[0].Displacement[1], step.Fraction*unitWeight*ringThickness*height/constrained, 1e-10)
	}
	m.Stages = m.Stages[:1]
	m.Stages[0].Install = []string{"ring"}
	near(t, "reaction with the slab there from the start", solve(t, m).last().Reactions[0][1], (16e3*height+unitWeight*ringThickness)*width, 0.1)
}

// plasticTunnel is lined in yielding, wet ground, and goes through every kind of stage.
func plasticTunnel(slip bool) *hm.Model {
	m := opening(withStrength(elasticSoil(1e-7), 20e3, 25, 5), 200e3, 0.7, 0.35, 2)
	m.Stages[0].Water.Kind, m.Stages[0].Stress.Vertical, m.Loads[0].Pressure, m.Loads[1].Pressure = hm.SteadyWater, 200e3, 220e3, 160e3
	m.Boundaries = []hm.Boundary{{Name: "aquifer", Kind: hm.Pressure, Edges: m.Loads[0].Edges, Value: 20e3}}
	lined(m, 0.7, slip).Linings[0].Draining = slip
	m.Stages[2].Deconfinement = 0.9
	m.Stages = append(m.Stages,
		hm.Stage{Kind: hm.Coupled, Duration: day, TimeStep: day / 2, Deconfinement: 1, ResetDisplacement: true},
		hm.Stage{Kind: hm.Seepage, Duration: day, TimeStep: day / 2})
	return m
}

func TestLinedRunIsTheSameResumedAndOnAnyThreads(t *testing.T) {
	for _, slip := range []bool{false, true} {
		m := plasticTunnel(slip)
		m.Solver.Threads = 1
		var stored [][]byte
		whole := resume(t, m, nil, func(step *hm.Step) { stored = append(stored, must(step.Checkpoint().MarshalBinary())) })
		if whole.outcomes[len(m.Stages)-1].Status != hm.Completed {
			t.Fatalf("%+v", whole.outcomes)
		}
		m.Solver.Threads = 3
		for i, data := range stored {
			var from hm.Checkpoint
			if err := from.UnmarshalBinary(data); err != nil {
				t.Fatal(err)
			}
			if rest := resume(t, m, &from, func(*hm.Step) {}); !rest.equal(run{whole.steps[i+1:], whole.outcomes}) {
				t.Errorf("slip %v: from step %d, in stage %d, the run differs", slip, i, whole.steps[i].Stage)
			}
		}
	}
}

// A stiff slab makes a rigid footing of a load on a part of it. On weightless clay that bears (2 + π) c (Prandtl 1921), rough or smooth.
func TestStrengthReductionUnderASlabMatchesPrandtl(t *testing.T) {
	const cohesion, force = 20e3, 60e3
	for _, slip := range []bool{false, true} {
		mesh := must(meshes.Generate(meshes.Section{
			Size: 0.6, Zones: []meshes.Zone{{Name: "clay", Outline: points(0, 0, 5, 0, 5, 3, 0, 3)}},
			Lines: []meshes.Line{{Name: "load", Points: points(0, 3, 0.5, 3)}, {Name: "rim", Points: points(0.9, 3, 1, 3), Size: 0.05}},
		}))
		m := newModel(mesh, withStrength(elasticSoil(0), cohesion, 0, 0))
		m.Weightless, m.Loads = true, []hm.Load{{Name: "column", Edges: along(mesh, 0, 3, 0.5, 3), Pressure: force / 0.5}}
		m.Linings = []hm.Lining{concrete(along(mesh, 0, 3, 1, 3))}
		m.Linings[0].Thickness, m.Linings[0].Slip = 0.5, slip
		m.Stages = []hm.Stage{initial(hm.DryWater, hm.NoStress), {Kind: hm.Drained, Install: []string{"ring"}}}
		r := solve(t, m)
		within(t, "factor with the slab", must(hm.ReduceStrength(t.Context(), m, r.last(), hm.Reduction{})).Factor(), (2+math.Pi)*cohesion/force, 0.03)
		if !slip {
			within(t, "factor before it", must(hm.ReduceStrength(t.Context(), m, &r.steps[0], hm.Reduction{})).Factor(), (2+math.Pi)*cohesion/(2*force), 0.05)
		}
	}
}

func TestLiningInsideTheSoilTellsWhatItIsNot(t *testing.T) {
	m := newModel(grid(4, 4, 4, 4), elasticSoil(1e-6))
	m.Boundaries = []hm.Boundary{{Name: "pool", Kind: hm.Pool, Edges: along(m.Mesh, 0, 4, 4, 4), Value: 5}}
	m.Linings = []hm.Lining{concrete(along(m.Mesh, 2, 1, 2, 4))}
	m.Linings[0].Slip = true
	m.Stages = []hm.Stage{initial(hm.SteadyWater, hm.GravityStress), {Kind: hm.Drained, Install: []string{"ring"}}}
	notes := strings.Join(solve(t, m).outcomes[1].Notes, "\n")
	for _, want := range []string{"is no barrier to water", "is no slip surface", "No gap opens"} {
		if !strings.Contains(notes, want) {
			t.Errorf("no %q in %q", want, notes)
		}
	}
}

func TestFaultyLiningsAreRefused(t *testing.T) {
	sound := lined(opening(tunnelGround(), overburden, 1, 0.5, 2), 0.5, true)
	for want, spoil := range map[string]func(m *hm.Model){
		"lining.ring.along: it lies on no edge":              func(m *hm.Model) { m.Linings[0].Edges = nil },
		"lining.ring.along: its edges are not":               func(m *hm.Model) { m.Linings[0].Edges = []meshes.Edge{{0, 0, m.Mesh.Corners}} },
		"lining.ring: no stage installs it":                  func(m *hm.Model) { m.Stages[2].Install = nil },
		"lining.ring: another lining":                        func(m *hm.Model) { m.Linings = append(m.Linings, m.Linings[0]) },
		"lining.ring.young":                                  func(m *hm.Model) { m.Linings[0].Young = math.NaN() },
		"lining.ring.poisson":                                func(m *hm.Model) { m.Linings[0].Poisson = 0.5 },
		"lining.ring.thickness":                              func(m *hm.Model) { m.Linings[0].Thickness = 0 },
		"lining.ring.unit_weight":                            func(m *hm.Model) { m.Linings[0].UnitWeight = -1 },
		"lining.inner.slip":                                  func(m *hm.Model) { m.Linings = append(m.Linings, m.Linings[0]); m.Linings[1].Name = "inner" },
		`stage.line.install: there is no lining "rung"`:      func(m *hm.Model) { m.Stages[2].Install = []string{"ring", "rung"} },
		`stage.line.install: lining "ring" is already`:       func(m *hm.Model) { m.Stages[1].Install = []string{"ring"} },
		"stage.line.install: a seepage stage":                func(m *hm.Model) { m.Stages[2].Kind = hm.Seepage },
		`stage.initial.install: the wall of lining "ring" d`: func(m *hm.Model) { m.Stages[0].Install, m.Stages[2].Install = []string{"ring"}, nil },
		"has no soil to lie on":                              func(m *hm.Model) { m.Stages[1].Remove = []string{"hole", "near"} },
		"stage.widen.remove": func(m *hm.Model) {
			m.Stages = append(m.Stages, hm.Stage{Name: "widen", Kind: hm.Drained, Remove: []string{"near"}})
		},
		"stage.line.water: nothing sets the steady head": func(m *hm.Model) {
			m.Boundaries, m.Stages[2].Water.Kind = []hm.Boundary{{Name: "wall", Kind: hm.Pressure, Edges: m.Linings[0].Edges}}, hm.SteadyWater
		},
	} {
		m := *sound
		m.Linings, m.Stages = slices.Clone(m.Linings), slices.Clone(m.Stages)
		spoil(&m)
		if faults := m.Check(); !slices.ContainsFunc(faults, func(f hm.Fault) bool { return strings.Contains(f.Error(), want) && f.Remedy != "" }) {
			t.Errorf("want %q, got %v", want, faults)
		}
	}
}

// BenchmarkLining digs a tunnel with and without a lining for the last part of the deconfinement.
// Elastic ground shows what the beams cost. In plastic ground they also spare it some yielding.
func BenchmarkLining(b *testing.B) {
	for i, soil := range []hm.Soil{elasticSoil(0), withStrength(elasticSoil(0), 40e3, 25, 5)} {
		for _, name := range []string{"none", "bonded", "slipping"} {
			b.Run([]string{"elastic/", "plastic/"}[i]+name, func(b *testing.B) {
				m := lined(opening(soil, 200e3, 0.7, 0.08, 3), 0.7, name == "slipping")
				m.Stages[1].Increments, m.Stages[2].Increments = 14, 6
				if name == "none" {
					m.Linings, m.Stages[2].Install = nil, nil
				}
				for b.Loop() {
					if outcomes, err := hm.Run(b.Context(), m, nil); err != nil || outcomes[2].Status != hm.Completed {
						b.Fatal(outcomes, err)
					}
				}
			})
		}
	}
}
