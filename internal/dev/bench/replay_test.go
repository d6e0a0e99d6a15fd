//go:build linux

package bench_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/seepage"
)

// firstRelease is the commit that some benchmarks are measured against.
const firstRelease = "de3294e"

// releasedSource unpacks the first release from git into a temporary folder.
func releasedSource(b *testing.B) string {
	archive := exec.CommandContext(b.Context(), "git", "archive", firstRelease)
	archive.Dir = testenv.Root(b)
	packed, err := archive.Output()
	if err != nil {
		b.Skipf("git cannot give commit %s: %v", firstRelease, err)
	}
	unpack := exec.CommandContext(b.Context(), "tar", "-x")
	unpack.Dir, unpack.Stdin = b.TempDir(), bytes.NewReader(packed)
	if out, err := unpack.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return unpack.Dir
}

// dailyCase writes the review's calibration case with its daily levels and no time_step.
func dailyCase(b *testing.B) string {
	dir := b.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testenv.NeedShared(b, "cases/review"))); err != nil {
		b.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "calibration.toml"))
	if err != nil {
		b.Fatal(err)
	}
	daily := string(text)
	for _, edit := range [][2]string{{`time_step = "21 d"`, ""}, {`sheet = "Monthly"`, `sheet = "Pool"`}} {
		if !strings.Contains(daily, edit[0]) {
			b.Fatalf("calibration.toml no longer has %s", edit[0])
		}
		daily = strings.Replace(daily, edit[0], edit[1], 1)
	}
	file := filepath.Join(dir, "daily.toml")
	if err := os.WriteFile(file, []byte(daily), 0o600); err != nil {
		b.Fatal(err)
	}
	return file
}

// probePressures reads a probe's pore pressure from history.csv, in pascals by seconds.
func probePressures(b *testing.B, results, probe string) (pressures seepage.History) {
	text, err := os.ReadFile(filepath.Join(results, "base", "history.csv"))
	if err != nil {
		b.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	number := func(row []string, heading string) float64 {
		x, err := strconv.ParseFloat(row[slices.Index(rows[0], heading)], 64)
		if err != nil {
			b.Fatal(err)
		}
		return x
	}
	for _, row := range rows[1:] {
		pressures = append(pressures, seepage.Sample{Time: 86400 * number(row, "time_d"), Value: 1000 * number(row, "probe."+probe+".pore_pressure_kpa")})
	}
	return pressures
}

// BenchmarkDailyReplay replays three years of daily levels, beside the first release.
// It also reports the largest difference between the two at any reading of any piezometer.
func BenchmarkDailyReplay(b *testing.B) {
	file := dailyCase(b)
	released := talusFrom(b, releasedSource(b), "run", file, "--quiet")
	own, other := compare(b, talus(b, "run", file, "--quiet"), released)

	c, err := casereader.ReadFile(file, casereader.Options{})
	if err != nil {
		b.Fatal(err)
	}
	scenario := c.Scenarios[0]
	model, err := scenario.Build()
	if err != nil {
		b.Fatal(err)
	}
	var largest float64
	for _, meter := range scenario.Instruments {
		name := model.Probes[meter.Probe].Name
		now, before := probePressures(b, own.results, name), probePressures(b, other.results, name)
		for _, t := range meter.Times {
			largest = max(largest, math.Abs(now.At(t)-before.At(t))/model.Water.UnitWeight)
		}
	}
	b.ReportMetric(other.seconds/own.seconds, "x-faster")
	b.ReportMetric(other.cpuSeconds/own.cpuSeconds, "x-less-cpu")
	b.ReportMetric(largest, "m-apart")
}
