package batch

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// The tunnel of testdata/lined.toml.
const (
	tunnelRadius, tunnelStress = 5.0, 1e6
	rockShearModulus           = 400e6 / 2.6
)

func buildTunnel(t *testing.T, set, unset []string) (*results.Run, error) {
	t.Helper()
	c, err := casereader.ReadFile("testdata/lined.toml", casereader.Options{Set: set, Unset: unset})
	if err != nil {
		return nil, err
	}
	return Build(t.Context(), c, "lined.toml", "test")
}

func runTunnel(t *testing.T, set, unset []string) (*results.Scenario, error) {
	t.Helper()
	run, err := buildTunnel(t, set, unset)
	if err != nil {
		return nil, err
	}
	_, err = Run(t.Context(), run, Options{})
	return run.Scenarios[0], err
}

func wantWithin(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %.6g, and should be within %g %% of %.6g", what, got, 100*share, want)
	}
}

func withoutFace() []string { return []string{"stage.dig.face_distance", "stage.dig.face_profile"} }

// In elastic ground λd is Panet's u/umax, and the ring takes (1 − λd) P ks/(ks + 2G/R).
func TestLiningMeetsTheGroundReactionCurve(t *testing.T) {
	s, err := runTunnel(t, []string{"stage.line.reset_displacement=true"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	const ratio, ring, ground = 0.73, 30e9 * 0.3 / 0.96 / (tunnelRadius * tunnelRadius), 2 * rockShearModulus / tunnelRadius
	const pressure = (1 - ratio) * tunnelStress * ring / (ring + ground)
	c := s.Recorded().Confinement()
	end := c.Support[len(c.Support)-1]
	wantWithin(t, "λd", c.Installed, ratio, 1e-4)
	wantWithin(t, "the pressure", end.Pressure, pressure, 0.01)
	wantWithin(t, "the convergence", end.Convergence, (tunnelStress-pressure)/ground, 0.01)
	wantWithin(t, "the thrust", s.Recorded().LiningEnvelope(0).MinThrust, pressure*tunnelRadius, 0.01)
	for _, p := range append(c.Ground, c.Unsupported...) {
		wantWithin(t, "the line of the ground", p.Pressure+ground*p.Convergence, tunnelStress, 0.01)
	}
	if !c.Met || len(c.Unsupported) == 0 {
		t.Errorf("the diagram is incomplete: %+v", c)
	}
}

// Kirsch's mean convergence is R (1 + K) P/(4G), whichever part of the section is modelled.
func TestVolumeLossIsKirschs(t *testing.T) {
	for name, part := range map[string]struct{ set, unset []string }{
		"quarter": {},
		"half": {[]string{"zone.ground.outline=[[0,-500],[500,-500],[500,500],[0,500]]", "support.axis_y.along=[[0,-500],[0,500]]",
			"support.far.along=[[0,-500],[500,-500],[500,500],[0,500]]"}, []string{"support.axis_x"}},
		"whole": {[]string{"zone.ground.outline=[[-500,-500],[500,-500],[500,500],[-500,500]]",
			"support.far.along=[[-500,-500],[500,-500],[500,500],[-500,500],[-500,-500]]"}, []string{"support.axis_x", "support.axis_y"}},
	} {
		s, err := runTunnel(t, append(part.set, "stage.in_situ.k0=0.5", "stage.dig.face_distance=5", "mesh.growth=0.5"), part.unset)
		if err != nil {
			t.Fatal(name, err)
		}
		const ratio = 0.25 + 0.75*(1-0.75*0.75/(1.75*1.75))
		wantWithin(t, name+": the volume loss", s.End(1).Opening.VolumeLoss, ratio*0.75*tunnelStress/rockShearModulus, 0.01)
		if s.Recorded().Trough(1) != nil {
			t.Errorf("%s: a section with no surface has a trough", name)
		}
	}
}

func tresca(cohesion string) []string {
	return []string{"soil.rock.model=mohr-coulomb", "soil.rock.friction=0", "soil.rock.poisson=0.49", "soil.rock.cohesion=" + cohesion}
}

// In incompressible Tresca ground R* = exp((P − c)/(2c)), and u/umax = exp((λ − 1) P/c) once it yields.
func TestFaceDistanceInYieldingGround(t *testing.T) {
	const cohesion = 419.06e3 // gives R* = 2, for which Vlachopoulos and Diederichs have u/umax = 0.6443 one radius behind the face
	s, err := runTunnel(t, append(tresca("419.06 kPa"), "stage.dig.face_distance=5", "stage.dig.face_profile=vlachopoulos-diederichs"), nil)
	if err != nil {
		t.Fatal(err)
	}
	g := s.Outcomes[1].GroundReaction
	wantWithin(t, "R*", g.PlasticRadius, 2, 0.02)
	wantWithin(t, "u/umax", g.Share, 0.6443, 0.01)
	wantWithin(t, "λd", s.End(1).Deconfinement, 1+cohesion/tunnelStress*math.Log(0.6443), 0.01)
}

// shallowTunnel has its axis 12 m under a free surface, in ground that keeps its volume.
func shallowTunnel() (set, unset []string) {
	return []string{"zone.ground.outline=[[0,-20],[60,-20],[60,12],[0,12]]", "mesh.size=3", "gravity=true", "soil.rock.unit_weight=20 kN/m3",
			"soil.rock.poisson=0.4999", "stage.in_situ.stress=k0"},
		[]string{"support", "stage.in_situ.vertical_stress"}
}

func TestTroughOfIncompressibleGroundHoldsTheVolumeLoss(t *testing.T) {
	set, unset := shallowTunnel()
	s, err := runTunnel(t, append(set, "stage.dig.deconfinement=0.5", "stage.line.reset_displacement=true"), append(unset, withoutFace()...))
	if err != nil {
		t.Fatal(err)
	}
	for stage := 1; stage <= 2; stage++ {
		wantWithin(t, "the trough's volume", s.Recorded().Trough(stage).Volume, s.End(stage).Opening.VolumeLoss*math.Pi*tunnelRadius*tunnelRadius, 0.01)
	}
}

func TestFaceDistanceIsRefusedWhereNoProfileApplies(t *testing.T) {
	shallow, unsupported := shallowTunnel()
	for want, change := range map[string]struct{ set, unset []string }{
		"stage.dig.face_profile: Panet's profile is for elastic": {set: tresca("600 kPa")},
		"reaches the ground": {append(tresca("100 kPa"), "soil.rock.poisson=0.3", "zone.ground.outline=[[0,0],[6,0],[6,6],[0,6]]", "mesh.size=1",
			"support.axis_x.along=[[0,0],[6,0]]", "support.axis_y.along=[[0,0],[0,6]]", "support.far.along=[[6,0],[6,6],[0,6]]"), nil},
		"diameter of cover":       {shallow, unsupported},
		"circular":                {[]string{"zone.gallery.outline=[[0,0],[5,0],[5,5],[0,5]]"}, []string{"zone.gallery.circle"}},
		"has a deconfinement too": {set: []string{"stage.dig.deconfinement=0.5"}},
		"already brought it to":   {set: []string{"stage.line.deconfinement=0.5"}},
		"a lining is there":       {[]string{"stage.dig.install=ring"}, []string{"stage.line.install"}},
		"without face_distance":   {unset: []string{"stage.dig.face_distance"}},
		"collapses at": {set: []string{"soil.rock.model=mohr-coulomb", "soil.rock.friction=0", "soil.rock.cohesion=200 kPa", "zone.ground.outline=[[0,-20],[30,-20],[30,16],[0,16]]",
			"mesh.size=6", "zone.gallery.mesh_size=2", "load.top.along=[[0,16],[30,16]]", "load.top.pressure=1 MPa"}, unset: []string{"support"}},
	} {
		if _, err := runTunnel(t, change.set, change.unset); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "lined.toml:") && !strings.Contains(err.Error(), "--set") {
			t.Errorf("the error should name its line or its flag, and say %q: %v", want, err)
		}
	}
}

func TestLiningResultsSurviveResumeAndExport(t *testing.T) {
	solve := func(dir string, stopAfter int) error {
		run, err := buildTunnel(t, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err = Run(ctx, run, Options{Output: dir, Resume: true, Observe: func(int, *hm.Step) error {
			if len(run.Scenarios[0].History) == stopAfter {
				cancel()
			}
			return nil
		}})
		return err
	}
	whole, parts := t.TempDir(), t.TempDir()
	for _, stopAfter := range []int{2, 4} { // halfway through the excavation, and with the lining loaded
		if err := solve(parts, stopAfter); !errors.Is(err, ErrInterrupted) {
			t.Fatal(err)
		}
	}
	if err := errors.Join(solve(whole, 0), solve(parts, 0)); err != nil {
		t.Fatal(err)
	}
	read := func(dir, name string) []byte {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for _, name := range []string{"summary.json", "report.html", "base/history.csv", "base/lining_ring.csv"} {
		if !bytes.Equal(read(whole, name), read(parts, name)) {
			t.Errorf("%s differs after resuming", name)
		}
	}
	folder, err := results.OpenFolder(parts)
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close()
	run, origin, err := Reopen(folder)
	if err != nil {
		t.Fatal(err)
	}
	if len(origin.Notes) > 0 || len(run.Scenarios[0].EndFrame(2).Linings[0]) == 0 {
		t.Errorf("the folder does not give back the run: %q", origin.Notes)
	}
}

func TestRunTellsWhatLiningsAreLeftOutOf(t *testing.T) {
	set, unset := shallowTunnel()
	set = append(append(set, tresca("900 kPa")...), "mesh.size=8", "stage.dig.deconfinement=0.5", "stage.line.deconfinement=0.8",
		"safety.methods=bishop", "safety.circle={centre=[40,20],radius=12}")
	s, err := runTunnel(t, set, append(unset, withoutFace()...))
	if err != nil {
		t.Fatal(err)
	}
	told := strings.Join(s.Finding().Warnings, "\n")
	for _, want := range []string{"Limit equilibrium leaves the linings out", "strength is not checked", "weighs nothing", "before the deconfinement is complete"} {
		if !strings.Contains(told, want) {
			t.Errorf("the run does not say %q:\n%s", want, told)
		}
	}
}
