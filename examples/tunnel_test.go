package examples_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/talus-fem/talus/examples"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// dig runs an example with one soil and one K0, which has to reach λ = 1.
func dig(t *testing.T, name, soil string, k0 float64) *results.Scenario {
	t.Helper()
	text, err := examples.Read(name)
	if err != nil {
		t.Fatal(err)
	}
	c, err := casereader.Read(name, text, casereader.Options{Scenario: fmt.Sprintf("soil=%s, k0=%g", soil, k0)})
	if err != nil {
		t.Fatal(err)
	}
	s := record(t, c.Scenarios[0])
	if lambda := s.End(len(s.Outcomes) - 1).Deconfinement; lambda != 1 {
		t.Fatalf("λ = %g at the end", lambda)
	}
	return s
}

func record(t *testing.T, scenario *casereader.Scenario) *results.Scenario {
	t.Helper()
	model, err := scenario.Build()
	if err != nil {
		t.Fatal(err)
	}
	s := &results.Scenario{Model: model}
	s.Outcomes, err = hm.Run(t.Context(), model, func(step *hm.Step) error {
		s.Record(step, 0)
		return nil
	})
	if err != nil || s.Status() != hm.Completed {
		t.Fatalf("%v: %+v", err, s.Outcomes)
	}
	return s
}

// Package validation holds the convergence itself to Kirsch and to a radial solution.
func TestBothLawsConvergeMoreThanElasticGround(t *testing.T) {
	for _, k0 := range []float64{0.5, 1, 1.5} {
		t.Run(fmt.Sprint(k0), func(t *testing.T) {
			t.Parallel()
			elastic := dig(t, "tunnel", "hooke", k0)
			for _, soil := range []string{"hyperbolic", "cam_clay"} {
				s := dig(t, "tunnel", soil, k0)
				for i, wall := range s.End(1).Walls {
					if !(wall.Convergence > elastic.End(1).Walls[i].Convergence) {
						t.Errorf("%s converges by %g m at %s, no more than elastic ground", soil, wall.Convergence, s.Model.Probes[i].Name)
					}
				}
				// The radial solution, for K0 = 1, yields only with Cam-Clay, from λ = 0.83.
				for _, row := range s.History {
					if yields := soil == "cam_clay" && row.Deconfinement > 0.83; k0 == 1 && yields != (row.YieldedArea > 0) {
						t.Errorf("%s at λ = %g: %g m² has yielded", soil, row.Deconfinement, row.YieldedArea)
					}
				}
			}
		})
	}
}

// Einstein and Schwartz's forces for this marl and ring, times 1 − λ = 0.3, in N/m and N·m/m.
func TestTheLinedGalleryInElasticGround(t *testing.T) {
	ring := dig(t, "tunnel-lined", "hooke", 0.5).End(2).Linings[0]
	near(t, "largest thrust", ring.MaxThrust, 1235.21e3, 0.01*1235.21e3)
	near(t, "least thrust", ring.MinThrust, 704.522e3, 0.01*704.522e3)
	near(t, "largest moment", ring.MaxMoment, 15.7512e3, 0.04*15.7512e3)
}

// Both laws make the marl softer than Hooke's, so it sheds more load on the ring and distorts it more.
func TestBothLawsLoadTheLiningMoreThanElasticGround(t *testing.T) {
	for _, k0 := range []float64{0.5, 1.5} {
		t.Run(fmt.Sprint(k0), func(t *testing.T) {
			t.Parallel()
			elastic := dig(t, "tunnel-lined", "hooke", k0).End(2).Linings[0]
			for _, soil := range []string{"hyperbolic", "cam_clay"} {
				ring := dig(t, "tunnel-lined", soil, k0).End(2).Linings[0]
				if !(ring.MaxThrust > elastic.MaxThrust && ring.MaxMoment > elastic.MaxMoment) {
					t.Errorf("%s gives %+v, and elastic ground %+v", soil, ring, elastic)
				}
			}
		})
	}
}

// linedTunnel is the example in saturated elastic ground, with a drain and a lining on its wall.
func linedTunnel(t *testing.T, set ...string) (*casereader.Case, error) {
	t.Helper()
	text, err := examples.Read("tunnel")
	if err != nil {
		t.Fatal(err)
	}
	text = append(text, `
[boundary]
aquifer = { kind = "pressure", pressure = "200 kPa", along = [[250, 0], [250, 250], [0, 250]] }
face = { kind = "drain", around = "gallery" }
[load]
lining = { around = "gallery", pressure = "300 kPa" }
`...)
	return casereader.Read("tunnel", text, casereader.Options{Unset: []string{"vary"},
		Set: append([]string{"stage.in_situ.water=steady", "soil.hooke.permeability=1e-8 m/s", "soil.hooke.porosity=0.3"}, set...)})
}

func TestDrainAndLiningAroundAZoneWaitForTheExcavation(t *testing.T) {
	c, err := linedTunnel(t)
	if err != nil {
		t.Fatal(err)
	}
	s := record(t, c.Scenarios[0])
	for i, probe := range s.Model.Probes {
		near(t, "pressure before, at "+probe.Name, s.End(0).Probes[i].PorePressure, 200e3, 1)
		near(t, "pressure after, at "+probe.Name, s.End(1).Probes[i].PorePressure, 0, 1)
	}
	// Total radial stress on the wall, where no pore pressure is left, is the lining's.
	near(t, "radial stress", s.End(1).Probes[2].Stress[0], 300e3, 0.02*1200e3)
}

func TestAroundIsRefusedWhereItCouldNeverAct(t *testing.T) {
	for set, want := range map[string]string{
		"boundary.face.around=galery": "gallery",
		"boundary.face.mesh_size=1":   "give the zone its mesh_size",
		"stage.excavation.remove=[]":  "boundary.face.around",
	} {
		c, err := linedTunnel(t, set)
		if err == nil {
			_, err = c.Scenarios[0].Build()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}
