//go:build linux

package bench_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/talus-fem/talus/examples"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/dev/testenv"
	"github.com/talus-fem/talus/internal/input/casereader"
)

func example(b *testing.B, name string, flags ...string) func() cost {
	return talus(b, append([]string{"run", "--example", name}, flags...)...)
}

// effort is the size and the work of a stage.
type effort struct {
	Unknowns, Factorisations float64
	Subdomains               float64 `json:"patch_factorisations"`
	Operations               float64 `json:"factorisation_operations"`
}

// lastStage reads the effort of the last stage of the last scenario.
func lastStage(b *testing.B, c cost) effort {
	var summary struct {
		Scenarios []struct {
			Unknowns float64
			Stages   []effort
		}
	}
	data, err := os.ReadFile(filepath.Join(c.results, "summary.json"))
	if err == nil {
		err = json.Unmarshal(data, &summary)
	}
	if err != nil {
		b.Fatal(err)
	}
	last := summary.Scenarios[len(summary.Scenarios)-1]
	stage := last.Stages[len(last.Stages)-1]
	stage.Unknowns = last.Unknowns
	return stage
}

// everyStep returns a run of the strip load at 100,000 unknowns, from the mesh
// on, without output. Each step is a second longer than the last, so none can reuse a matrix.
func everyStep(b *testing.B, threads int) func() cost {
	text, err := examples.Read("strip")
	if err != nil {
		b.Fatal(err)
	}
	c, err := casereader.Read("strip", text, casereader.Options{Set: []string{"mesh.grid=[220,50]"}})
	if err != nil {
		b.Fatal(err)
	}
	return func() cost {
		start := time.Now()
		m, err := c.Scenarios[0].Build()
		if err != nil {
			b.Fatal(err)
		}
		step := m.Stages[1]
		m.Stages, m.Solver.Threads = m.Stages[:1:1], threads
		for range 20 {
			step.TimeStep++
			step.Duration = step.TimeStep
			m.Stages = append(m.Stages, step)
		}
		outcomes, err := hm.Run(b.Context(), m, nil)
		if err != nil {
			b.Fatal(err)
		}
		// The first step has no factors to use again, so every other must take as many operations.
		for _, o := range outcomes[1:] {
			if o.Status != hm.Completed || o.FactorisationOperations < max(outcomes[1].FactorisationOperations, 1) {
				b.Fatalf("a step did not factorise the whole matrix: %+v", o)
			}
		}
		return cost{seconds: time.Since(start).Seconds()}
	}
}

func BenchmarkStripThroughTheCommand(b *testing.B) {
	compare(b, example(b, "strip", "--set", "mesh.grid=[220,50]", "--threads", "1"), dolfinx(b, "220", "50", "once"))
}

func BenchmarkDam(b *testing.B) {
	own, _ := compare(b, example(b, "dam"), referenceRun(b))
	stage := lastStage(b, own)
	b.ReportMetric(stage.Factorisations, "factorisations")
	b.ReportMetric(stage.Subdomains, "subdomain-factorisations")
	b.ReportMetric(stage.Operations/1e9, "Gflop")
	b.ReportMetric(folderSize(b, own.results)/1e6, "MB-written")
}

func folderSize(b *testing.B, dir string) (size float64) {
	err := filepath.Walk(dir, func(_ string, info os.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += float64(info.Size())
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	return size
}

func BenchmarkPortableKernel(b *testing.B) {
	dam := example(b, "dam")
	with := func(kernel string) func() cost {
		return func() cost {
			b.Setenv("TALUS_KERNEL", kernel)
			return dam()
		}
	}
	compare(b, with("portable"), with(""))
}

func BenchmarkSafetyThroughTime(b *testing.B) {
	compare(b, example(b, "dam"), example(b, "dam", "--unset", "safety"))
}

func BenchmarkStrengthReduction(b *testing.B) {
	compare(b, example(b, "slope", "--set", "safety.methods=strength-reduction"), referenceRun(b))
}

func BenchmarkHujeuxDam(b *testing.B) { compare(b, example(b, "dam-hujeux"), example(b, "dam")) }

func BenchmarkHujeuxAgainstTheFirstRelease(b *testing.B) {
	compare(b, example(b, "dam-hujeux"), talusFrom(b, releasedSource(b), "run", "--example", "dam-hujeux"))
}

// The target is at most 5 times the dam, and under 500 MB. The ratio of processor times holds on a busy machine too.
func BenchmarkDamReview(b *testing.B) {
	own, dam := compare(b, example(b, "review"), example(b, "dam"))
	b.ReportMetric(own.cpuSeconds/dam.cpuSeconds, "x-peer-cpu")
}

func BenchmarkTunnel(b *testing.B) { compare(b, example(b, "tunnel"), example(b, "dam")) }

// The target is under 1.2 times the processor time of the same stages without the lining.
// Unlined marl yields more and takes more iterations, so elastic ground shows the lining's own cost.
func BenchmarkLining(b *testing.B) {
	for _, soils := range []string{"hooke,hyperbolic,cam_clay", "hooke"} {
		b.Run(soils, func(b *testing.B) {
			flags := []string{"--vary", "zone.ground.soil=" + soils, "--threads", "1"}
			lined, unlined := compare(b, example(b, "tunnel-lined", flags...),
				example(b, "tunnel-lined", append(flags, "--unset", "lining", "--unset", "stage.lined.install")...))
			b.ReportMetric(lined.cpuSeconds/unlined.cpuSeconds, "x-peer-cpu")
		})
	}
}

func BenchmarkDamAtTenTimesTheUnknowns(b *testing.B) {
	testenv.Long(b)
	fine := []string{"--set", "mesh.size=0.66", "--set", "boundary.reservoir.mesh_size=0.265", "--set", "boundary.blanket.mesh_size=0.265"}
	own, other := compare(b, example(b, "dam", append(fine, "--threads", "1")...), example(b, "dam", "--threads", "1"))
	b.ReportMetric(lastStage(b, own).Unknowns/lastStage(b, other).Unknowns, "x-unknowns")
	b.ReportMetric(own.megabytes/other.megabytes, "x-memory")
}

func BenchmarkStripAtAMillionUnknowns(b *testing.B) {
	testenv.Long(b)
	run := example(b, "strip", "--set", "mesh.grid=[700,158]", "--threads", "1")
	for b.Loop() {
		b.ReportMetric(run().megabytes, "MB")
	}
}

// These two come last: they enlarge this process, and a child's peak memory counts its parent's.

func BenchmarkStripFactoredEveryStep(b *testing.B) {
	compare(b, everyStep(b, 1), dolfinx(b, "220", "50"))
}

func BenchmarkOneThreadAgainstTwo(b *testing.B) { compare(b, everyStep(b, 1), everyStep(b, 2)) }

// The air has the example's constant Cw at atmospheric pressure.
func BenchmarkAir(b *testing.B) {
	flags := []string{"--scenario", "compressible", "--threads", "1"}
	compare(b, example(b, "dam", append(flags, "--set", "soil.silty_sand.air.content=0.05")...), example(b, "dam", flags...))
}
