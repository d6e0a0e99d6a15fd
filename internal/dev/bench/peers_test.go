//go:build linux

package bench_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// dolfinx returns a run of the strip load in DOLFINx, which costs the CPU time that it reports.
func dolfinx(b *testing.B, arguments ...string) func() cost {
	return scripted(b, `cpu_s (\S+)`, testenv.NeedPython(b, "dolfinx"), append([]string{testenv.PeerDriver(b, "biot_dolfinx.py")}, arguments...)...)
}

// scripted returns a run of a peer's driver, whose output gives its seconds at a pattern.
func scripted(b *testing.B, pattern, python string, arguments ...string) func() cost {
	return func() cost {
		peer := exec.CommandContext(b.Context(), python, arguments...)
		peer.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
		out, err := peer.CombinedOutput()
		found := regexp.MustCompile(pattern).FindSubmatch(out)
		if err != nil || found == nil {
			b.Fatalf("%v: %s", err, out)
		}
		seconds, err := strconv.ParseFloat(string(found[1]), 64)
		if err != nil {
			b.Fatal(err)
		}
		return cost{seconds: seconds}
	}
}

// referenceRun is the unit of time for work that no peer does. DOLFINx assembles
// and factorises 10,000 unknowns at each of 20 steps.
func referenceRun(b *testing.B) func() cost { return dolfinx(b, "70", "15") }

// cost is what one run takes, by the clock.
type cost struct {
	seconds, megabytes float64
	cpuSeconds         float64 // of a run of the command, on all its threads
	results            string  // the folder
}

// talus builds the command, and returns a run of it.
func talus(b *testing.B, arguments ...string) func() cost {
	return talusFrom(b, testenv.Root(b), arguments...)
}

// talusFrom is talus for the source in a folder.
func talusFrom(b *testing.B, source string, arguments ...string) func() cost {
	dir := b.TempDir()
	program := filepath.Join(dir, "talus")
	build := exec.CommandContext(b.Context(), "go", "build", "-o", program, "./cmd/talus")
	build.Dir = source
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	results := filepath.Join(dir, "results")
	return func() cost {
		if err := os.RemoveAll(results); err != nil {
			b.Fatal(err)
		}
		run := exec.CommandContext(b.Context(), program, append(arguments, "-o", results)...)
		start := time.Now()
		if out, err := run.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, out)
		}
		c := cost{seconds: time.Since(start).Seconds(), cpuSeconds: (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds(), results: results}
		if usage, ok := run.ProcessState.SysUsage().(*syscall.Rusage); ok {
			c.megabytes = float64(usage.Maxrss) / 1024
		}
		return c
	}
}

// compare runs the two in turn, so that the machine's drift falls on both, and reports their best times.
func compare(b *testing.B, ours, peer func() cost) (own, other cost) {
	own = cost{seconds: math.Inf(1), cpuSeconds: math.Inf(1)}
	other = own
	best := func(kept *cost, c cost) {
		*kept = cost{min(kept.seconds, c.seconds), max(kept.megabytes, c.megabytes), min(kept.cpuSeconds, c.cpuSeconds), c.results}
	}
	for b.Loop() {
		best(&other, peer())
		best(&own, ours())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(own.seconds, "s")
	b.ReportMetric(other.seconds, "peer-s")
	b.ReportMetric(own.seconds/other.seconds, "x-peer")
	if own.megabytes > 0 {
		b.ReportMetric(own.megabytes, "MB")
	}
	return own, other
}
