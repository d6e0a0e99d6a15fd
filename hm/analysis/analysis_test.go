package analysis_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
	"github.com/talus-fem/talus/materials"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, name string) *casefile.Case {
	t.Helper()
	c, err := casefile.Load(filepath.Join("testdata", name), casefile.Options{})
	must(t, err)
	return c
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(text)
}

// The constrained modulus of testdata/layer.toml, E(1−ν)/((1+ν)(1−2ν)), in Pa.
const constrainedModulus = 10e6 * 0.75 / (1.25 * 0.5)

func TestAModifiedLoadSettlesALayerAsTheoryHasIt(t *testing.T) {
	const pressure, thickness = 60e3, 2
	c := load(t, "layer.toml")
	t.Chdir(t.TempDir())
	var settlement float64
	result, err := analysis.Run(t.Context(), c, analysis.Options{
		Modify: func(_ string, m *hm.Model) error {
			m.Stages[1].Changes[0].Target = pressure
			return nil
		},
		Observe: func(_ string, step *hm.Step) error {
			settlement = -step.Probes[0].Displacement[1]
			return nil
		},
	})
	must(t, err)
	if want := pressure * thickness / constrainedModulus; !(math.Abs(settlement/want-1) < 1e-6) {
		t.Errorf("the settlement is %g m, want %g", settlement, want)
	}
	if !slices.ContainsFunc(result.Notices, func(text string) bool { return strings.Contains(text, "could modify") }) {
		t.Errorf("the notices do not tell of the hook: %q", result.Notices)
	}
	if files, _ := os.ReadDir("."); len(files) > 0 || result.Report != "" {
		t.Errorf("files were written: %v, %q", files, result.Report)
	}
}

// A dry cohesionless slope fails along its face, at tan φ / tan β.
func TestTheFactorAndVerdictAreTheSameWithAndWithoutFiles(t *testing.T) {
	c, dir := load(t, "slope.toml"), t.TempDir()
	lean, err := analysis.Run(t.Context(), c, analysis.Options{})
	must(t, err)
	full, err := analysis.Run(t.Context(), c, analysis.Options{Output: dir, Threads: 1})
	must(t, err)
	a, b := lean.Scenarios[0], full.Scenarios[0]
	if a.Verdict == "" || a.Verdict != b.Verdict || a.Headline != b.Headline || !reflect.DeepEqual(a.Factors, b.Factors) {
		t.Errorf("without files %+v\nwith files %+v", a, b)
	}
	want := math.Tan(35*math.Pi/180) / 0.5
	if len(a.Factors) != 1 || a.Factors[0].Method != "bishop" || !(math.Abs(a.Factors[0].Value/want-1) < 0.02) {
		t.Errorf("got %+v, want %.3f", a.Factors, want)
	}
	for _, file := range []string{full.Report, filepath.Join(dir, "summary.json"), filepath.Join(dir, b.Folder, "fields.pvd")} {
		if read(t, file) == "" {
			t.Errorf("%s is empty", file)
		}
	}
}

func TestACancelledRunResumes(t *testing.T) {
	c, dir, whole := load(t, "layer.toml"), t.TempDir(), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	result, err := analysis.Run(ctx, c, analysis.Options{Output: dir, Observe: func(string, *hm.Step) error {
		cancel()
		return nil
	}})
	if !errors.Is(err, context.Canceled) || result.Scenarios[0].Status != hm.Interrupted {
		t.Fatalf("got %+v, %v", result, err)
	}
	unchanged := func(string, *hm.Model) error { return nil }
	if _, err := analysis.Run(t.Context(), c, analysis.Options{Output: dir, Resume: true, Modify: unchanged}); err == nil {
		t.Error("a run without Modify was resumed with it")
	}
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: dir, Resume: true, Observe: func(_ string, step *hm.Step) error {
		if step.Stage == 0 {
			t.Error("the first stage was solved again")
		}
		return nil
	}})
	must(t, err)
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: whole})
	must(t, err)
	if read(t, dir, "summary.json") != read(t, whole, "summary.json") {
		t.Error("the summary is not that of an unbroken run")
	}
}

func TestAnObserversErrorOrPanicIsNoFailureToConverge(t *testing.T) {
	const words = "42 gauges are unplugged"
	for name, observe := range map[string]func(string, *hm.Step) error{
		"error": func(string, *hm.Step) error { return errors.New(words) },
		"panic": func(string, *hm.Step) error { panic(words) },
	} {
		dir := t.TempDir()
		result, err := analysis.Run(t.Context(), load(t, "layer.toml"), analysis.Options{Output: dir, Observe: observe})
		if err == nil || !strings.Contains(err.Error(), words) || result.Scenarios[0].Status != hm.Interrupted {
			t.Fatalf("%s: got %+v, %v", name, result, err)
		}
		if summary := read(t, dir, "summary.json"); !strings.Contains(summary, words) || strings.Contains(summary, string(hm.NotConverged)) {
			t.Errorf("%s: the summary is\n%s", name, summary)
		}
		if !strings.Contains(read(t, result.Report), words) {
			t.Errorf("%s: the report does not give the reason", name)
		}
	}
}

// brittle is a law that gives up at a strain.
type brittle struct{ materials.Law }

const brittleMessage = "the grains are crushed"

func (b brittle) Update(old materials.State, increment materials.Strain, next *materials.State) (materials.Tangent, error) {
	tangent, err := b.Law.Update(old, increment, next)
	if next.Stress[materials.YY] > 50e3 {
		return tangent, errors.New(brittleMessage)
	}
	return tangent, err
}

func TestALawsOwnErrorReachesTheUser(t *testing.T) {
	dir := t.TempDir()
	_, err := analysis.Run(t.Context(), load(t, "layer.toml"), analysis.Options{Output: dir, Modify: func(_ string, m *hm.Model) error {
		m.Soils[0].Law = brittle{m.Soils[0].Law}
		return nil
	}})
	if err == nil || !strings.Contains(err.Error(), brittleMessage) {
		t.Errorf("got %v", err)
	}
	for _, file := range []string{"summary.json", "report.html"} {
		if !strings.Contains(read(t, dir, file), brittleMessage) {
			t.Errorf("%s does not have the law's message", file)
		}
	}
}

func TestAnUnknownKernelIsRefusedBeforeSolving(t *testing.T) {
	t.Setenv("TALUS_KERNEL", "abacus")
	result, err := analysis.Run(t.Context(), load(t, "layer.toml"), analysis.Options{})
	if result != nil || err == nil || !strings.Contains(err.Error(), "TALUS_KERNEL") {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestBadRequestsAreRefusedBeforeSolving(t *testing.T) {
	noSoil := func(_ string, m *hm.Model) error {
		m.Soils = nil
		return nil
	}
	for want, o := range map[string]analysis.Options{
		"need a result folder": {Resume: true},
		"-1 threads":           {Threads: -1},
		"stages that it skips": {Output: t.TempDir(), Resume: true, Tangent: true},
		"modifying scenario":   {Modify: noSoil},
	} {
		if result, err := analysis.Run(t.Context(), load(t, "layer.toml"), o); result != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, c := range []*casefile.Case{nil, {}} {
		if _, err := analysis.Run(t.Context(), c, analysis.Options{}); err == nil {
			t.Error("a case that was never read was run")
		}
	}
}
