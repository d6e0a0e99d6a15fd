package fit

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/input/labfile"
)

func sample(t *testing.T, name string, o labfile.Options) *labfile.File {
	t.Helper()
	f, err := labfile.Read(filepath.Join("testdata", name), o)
	must(t, err)
	return f
}

func said(t *testing.T, lines []string, want string) {
	t.Helper()
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, want) }) {
		t.Errorf("%q is not in %q", want, lines)
	}
}

func TestARowOfZerosChangesNothing(t *testing.T) {
	with := mustFit(t, Options{}, sample(t, "lab-with-zero-row.csv", labfile.Options{}))
	without := mustFit(t, Options{}, sample(t, "lab-no-zero-row.csv", labfile.Options{}))
	near(t, "Kh", without.Parameters.Value("modulus_number"), 302, 0.5)
	near(t, "n", without.Parameters.Value("modulus_exponent"), 0.5, 0.005)
	for _, p := range with.Parameters {
		near(t, p.Key, without.Parameters.Value(p.Key), p.Value, 1e-6*math.Abs(p.Value))
	}
	said(t, without.Notes, "already loaded")
}

// The curve is q = ε/(1/30 MPa + ε/300 kPa) and εv = q/60 MPa, as gauges with various zeros record it.
func TestEachStartGivesTheSameHyperbola(t *testing.T) {
	for name, c := range map[string]struct{ first, axialZero, volumeZero float64 }{
		"no row of zeros":           {0.002, 0, 0},
		"late start":                {0.02, 0, 0},
		"offset without load":       {0, 0.01, 0.02},
		"offset under load":         {0.002, 0.01, 0.02},
		"seating under load":        {0.002, 0.0015, 0},
		"volume zeroed under load":  {0.002, 0, -0.002 / 1.2 / 2},
		"anisotropic consolidation": {0.005, -0.005, -0.005 / 1.5 / 2},
	} {
		curve := labfile.TriaxialCurve{Name: name, Drained: true, CellPressure: 1e5}
		for i := range 150 {
			strain := c.first + float64(i)/1000
			q := strain / (1/30e6 + strain/300e3)
			curve.Axial, curve.Volumetric = append(curve.Axial, strain+c.axialZero), append(curve.Volumetric, math.Round(1e12*(q/60e6+c.volumeZero))/1e12)
			curve.Q, curve.P = append(curve.Q, q), append(curve.P, 1e5+q/3)
		}
		r := mustFit(t, Options{}, &labfile.File{Triaxial: []labfile.TriaxialCurve{curve}})
		near(t, name+" Ei", r.Hyperbolas[0].InitialModulus, 30e6, 0.03e6)
		near(t, name+" Kt", r.Hyperbolas[0].BulkModulus, 20e6, 0.02e6)
		near(t, name+" seating", r.Tests[0].Seating, max(c.axialZero, 0), 1e-6)
		if c.axialZero < 0 {
			said(t, r.Warnings, "anisotropic")
		}
	}
}

// Undrained and elastic, q rises by 3G·ε from where it started, at constant p'.
func TestUndrainedReplayStartsFromTheAnisotropicStress(t *testing.T) {
	c := labfile.TriaxialCurve{Name: "CAU", CellPressure: 1e5}
	for i := range 20 {
		c.Axial, c.Q, c.P = append(c.Axial, float64(i)/1e4), append(c.Q, 30e3+3e3*float64(i)), append(c.P, 110e3)
	}
	r := mustFit(t, Options{Model: Elastic, Fix: []string{"poisson=0.25"}}, &labfile.File{Triaxial: []labfile.TriaxialCurve{c}})
	near(t, "E", r.Parameters.Value("young"), 25e6, 1e4)
}

func TestOedometerWithoutItsUnloadedReading(t *testing.T) {
	test, err := newCompression(labfile.CompressionCurve{Stress: []float64{25e3, 100e3, 400e3}, Strain: []float64{0.05, 0.1, 0.2}, VoidRatio: []float64{0.9, 0.8, 0.6}})
	must(t, err)
	near(t, "e0", test.VoidRatio, 1, 1e-12)
	near(t, "first strain", test.Measured[0].Volumetric, 0.05, 1e-12)
}

func TestTheQuestionAboutAStrainColumnLeadsToTheStrength(t *testing.T) {
	var files []*labfile.File
	for _, name := range []string{"cd50.csv", "cd100.csv", "cd200.csv"} {
		_, err := labfile.Read(filepath.Join("testdata", name), labfile.Options{})
		said(t, []string{fmt.Sprint(err)}, "--column axial=1")
		files = append(files, sample(t, name, labfile.Options{Columns: []string{"axial=1"}, Kind: labfile.Drained}))
	}
	r := mustFit(t, Options{Model: Strength}, files...)
	near(t, "c'", r.Parameters.Value("cohesion"), 20e3, 500)
	near(t, "φ'", r.Parameters.Value("friction"), 32, 0.1)
}

func TestAGSExtensionAndNormalStressAtPeak(t *testing.T) {
	text, err := os.ReadFile("testdata/extension.ags")
	must(t, err)
	files := []*labfile.File{sample(t, "pvst.ags", labfile.Options{}), saved(t, "signed.ags", strings.NewReplacer(`"60"`, `"-60"`, `"120"`, `"-120"`, `"240"`, `"-240"`).Replace(string(text)))}
	for _, code := range []string{"CIDE", "CADE", "CAUE", "CIUE", "Drained extension"} {
		files = append(files, saved(t, "extension.ags", strings.ReplaceAll(string(text), "CIDE", code)))
	}
	for _, f := range files {
		r := mustFit(t, Options{}, f)
		near(t, f.Strength[0].Type, r.Parameters.Value("friction"), 30, 0.01)
		near(t, f.Strength[0].Type, r.Parameters.Value("cohesion"), 0, 10)
	}
}

func TestAGSRemouldedApart(t *testing.T) {
	r := mustFit(t, Options{}, sample(t, "remoulded.ags", labfile.Options{}))
	if len(r.Envelopes) != 2 || r.Envelopes[1].Condition != labfile.Remoulded {
		t.Fatalf("got %+v", r.Envelopes)
	}
	near(t, "undisturbed", r.Envelopes[0].Parameters.Value("cohesion"), 100e3, 1)
	near(t, "remoulded", r.Envelopes[1].Parameters.Value("cohesion"), 20e3, 1)
}

// In classes.ags, τ/σ is 0.6 and residual 0.25 for the till, 0.5 once it is remoulded, and 0.4 for the clay.
func TestAGSClassesAreNeverPooled(t *testing.T) {
	for label, slope := range map[string]float64{"": 0.6, "residual": 0.25, "Remoulded": 0.5, "CLAY": 0.4} {
		r := mustFit(t, Options{}, sample(t, "classes.ags", labfile.Options{Specimens: strings.Fields(label)}))
		near(t, label, r.Parameters.Value("friction"), math.Atan(slope)/degree, 0.01)
		if label == "" {
			said(t, r.Warnings, "leaves out (SHBT, remoulded, TILL), (SHBT, undisturbed, CLAY), (SHBT, undisturbed, TILL, residual)")
		}
	}
}

// FuzzCurveStart checks that any first readings give finite strains and strengths, or an error.
func FuzzCurveStart(f *testing.F) {
	f.Add([]byte{5, 60, 5, 99, 10, 148, 20, 196, 80, 250}, true)
	f.Add([]byte{0, 60, 5, 99, 10, 148, 20, 196, 80, 150}, false)
	f.Add([]byte{48, 5, 5, 48, 48, 48, 234, 48, 48, 112, 49, 112, 48, 48, 48, 48, 48, 178}, true) // a plateau after the first reading
	f.Fuzz(func(t *testing.T, data []byte, drained bool) {
		c, divisions := labfile.TriaxialCurve{Drained: drained, CellPressure: 1e5}, 0
		for i := 0; i+1 < min(len(data), 200); i += 2 {
			divisions += int(int8(data[i])) // of a dial, so that no two readings differ by round-off alone
			strain, q := float64(divisions)/2e4, float64(data[i+1])*kPa
			c.Axial, c.Volumetric, c.Q, c.P = append(c.Axial, strain), append(c.Volumetric, q/1e8), append(c.Q, q), append(c.P, 1e5+q/3)
		}
		r, err := Fit(context.Background(), []*labfile.File{{Triaxial: []labfile.TriaxialCurve{c}}}, nil, Options{Model: Strength})
		if err != nil {
			return
		}
		test, err := newTriaxial(c)
		must(t, err)
		sum := r.Parameters.Value("friction")
		for i, at := range test.Measured {
			sum += at.Axial + at.Volumetric + at.P
			if i > 0 && !(at.Axial > test.Measured[i-1].Axial) {
				t.Fatalf("the strain does not rise: %v", test.Measured)
			}
		}
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("not finite: %v", test.Measured)
		}
	})
}
