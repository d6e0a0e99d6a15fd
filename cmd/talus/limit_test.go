package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const bank = "testdata/bank.toml"

type limitAnswer struct {
	Status   string
	Failure  string
	Duration float64 `json:"duration_d"`
	Unsafe   float64 `json:"unsafe_duration_d"`
	Rate     float64 `json:"rate_m_day"`
	Depths   []limitAnswer
}

func readLimit(t *testing.T, dir string) limitAnswer {
	t.Helper()
	var summary struct{ Scenarios []limitAnswer }
	must(t, json.Unmarshal([]byte(read(t, dir, "summary.json")), &summary))
	return summary.Scenarios[0]
}

// lowestFactor runs the bank with a fall of so many days to a level.
func lowestFactor(t *testing.T, days, level float64) float64 {
	t.Helper()
	dir := t.TempDir()
	talus(t, 0, "run", bank, "-o", dir, "--set", fmt.Sprintf("stage.fall.duration=%g d", days), "--set", fmt.Sprint("stage.fall.level.lake=", level))
	var summary struct {
		Scenarios []struct {
			Stages []struct {
				Safety map[string]struct{ Minimum float64 }
			}
		}
	}
	must(t, json.Unmarshal([]byte(read(t, dir, "summary.json")), &summary))
	return summary.Scenarios[0].Stages[1].Safety["bishop"].Minimum
}

func TestRunKeepsTheMarginAtTheLimitAndNotBelowIt(t *testing.T) {
	dir := t.TempDir()
	out, _ := talus(t, 0, "limit", bank, "-o", dir, "--depths", "3", "--longest", "1000 d")
	wantText(t, out, "The shortest safe drawdown of 6 m takes", "m/day")
	full := readLimit(t, dir)
	if full.Status != "found" || full.Duration > 1.05*full.Unsafe || full.Rate != 6/full.Duration {
		t.Fatalf("%+v", full)
	}
	if safe, unsafe := lowestFactor(t, full.Duration, 0), lowestFactor(t, full.Unsafe, 0); safe < 1.4 || unsafe >= 1.4 {
		t.Errorf("factors %g and %g do not straddle 1.4", safe, unsafe)
	}
	// A case that stops at 4 m takes other steps than the shared runs, hence the wider bracket.
	part := full.Depths[1]
	if safe, unsafe := lowestFactor(t, 1.1*part.Duration, 2), lowestFactor(t, part.Unsafe/1.1, 2); safe < 1.4 || unsafe >= 1.4 {
		t.Errorf("at 4 m, factors %g and %g do not straddle 1.4", safe, unsafe)
	}
	wantText(t, read(t, dir, "report.html"), "Fastest safe rate", "<svg")
}

func TestLimitDoesNotDependOnTheThreads(t *testing.T) {
	var all []map[string]string
	for _, threads := range []string{"1", "4"} {
		dir := t.TempDir()
		talus(t, 0, "limit", bank, "-o", dir, "--threads", threads, "--depths", "2", "--precision", "1", "--shortest", "1 d", "--longest", "100 d")
		all = append(all, contents(t, dir))
	}
	if len(all[0]) != 3 || !maps.Equal(all[0], all[1]) {
		t.Error("the results differ")
	}
}

func TestLimitSaysWhenThereIsNone(t *testing.T) {
	for _, c := range []struct {
		status, words string
		flags         []string
	}{
		{"fails-before-drawdown", "before the pool begins to fall, the factor", []string{"--required", "5"}},
		{"fails-before-drawdown", "the section collapses", []string{"--set", "soil.silt.friction=5", "--set", "soil.silt.dilation=0", "--set", "soil.silt.cohesion=0.1 kPa"}},
		{"no-rate-safe", "the displacement is over 0.01 mm", []string{"--unset", "safety", "--max-displacement", "0.01 mm"}},
		{"every-rate-safe", "Every rate tried is safe", []string{"--unset", "safety", "--max-strained-area", "0", "--in", "bank"}},
		// Dilation holds the factor of a sliding bank near 1, far above the one required here.
		{"no-rate-safe", "already sliding", []string{"--required", "0.1", "--set", "soil.silt.friction=22", "--set", "soil.silt.dilation=22", "--set", "soil.silt.cohesion=0.5 kPa"}},
	} {
		dir := t.TempDir()
		talus(t, 0, slices.Concat([]string{"limit", bank, "-o", dir, "--depths", "1", "--longest", "0.2 d"}, c.flags)...)
		if got := readLimit(t, dir); got.Status != c.status {
			t.Errorf("%q: %+v", c.flags, got)
		}
		wantText(t, read(t, dir, "report.html"), c.words)
	}
}

func TestLimitRefusesBadInput(t *testing.T) {
	for words, flags := range map[string][]string{
		"no margin to keep":        {"--unset", "safety"},
		"--stage fall --pool lake": {"--stage", "full"},
		"no zone or region":        {"--max-strained-area", "1", "--in", "toe"},
		"give that too":            {"--in", "bank"},
		"there is no method":       {"--method", "sarma"},
		"--required takes":         {"--required", "NaN"},
		"--depths takes":           {"--depths", "0"},
		"cannot search":            {"--shortest", "5 d", "--longest", "1 d"},
		"computes no displacement": {"--max-displacement", "1 m", "--set", "stage.fall.kind=seepage"},
	} {
		_, errs := talus(t, 2, slices.Concat([]string{"limit", bank, "-o", t.TempDir()}, flags)...)
		wantText(t, errs, words)
	}
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "trials.csv"), []byte("mine"), 0o666))
	talus(t, 2, "limit", bank, "-o", dir)
}

func TestAnInterruptedLimitGivesNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir := t.TempDir()
	if status := execute(ctx, []string{"limit", bank, "-o", dir, "--threads", "1"}, io.Discard, cancelOn{"base:", cancel}); status != 130 {
		t.Fatalf("status %d", status)
	}
	if got := readLimit(t, dir); got.Status != "interrupted" || got.Duration != 0 || len(readCSV(t, dir, "trials.csv")) != 2 {
		t.Errorf("%+v", got)
	}
}

// The weaker of two draws decides when both must be safe, and the stronger when one must.
func TestLimitOverASampleIsThatOfTheDecidingDraw(t *testing.T) {
	search := func(flags ...string) limitAnswer {
		dir := t.TempDir()
		talus(t, 0, slices.Concat([]string{"limit", bank, "-o", dir, "--depths", "1", "--shortest", "1 d", "--longest", "1000 d", "--precision", "0.3"}, flags)...)
		return readLimit(t, dir)
	}
	drawn := []string{"--set", "sample.count=2", "--set", `sample.soil.silt.friction={ distribution = "uniform", min = 28, max = 34 }`}
	dir := t.TempDir()
	talus(t, 0, slices.Concat([]string{"run", bank, "-o", dir}, drawn)...)
	rows, err := csv.NewReader(strings.NewReader(read(t, dir, "study.csv"))).ReadAll()
	must(t, err)
	column := slices.Index(rows[0], "soil.silt.friction")
	weak, strong := min(rows[1][column], rows[2][column]), max(rows[1][column], rows[2][column])
	var durations []float64
	for _, c := range [][2]string{{"1", weak}, {"0.5", strong}} {
		got, want := search(slices.Concat(drawn, []string{"--share", c[0]})...), search("--set", "soil.silt.friction="+c[1])
		if got.Status != "found" || got.Duration != want.Duration {
			t.Errorf("a share of %s gives %+v, but a friction of %s gives %+v", c[0], got, c[1], want)
		}
		durations = append(durations, got.Duration)
	}
	if durations[0] <= durations[1] {
		t.Errorf("the weaker draw needs no longer than the stronger: %v", durations)
	}
	_, said := talus(t, 2, "limit", bank, "-o", t.TempDir(), "--share", "0.9")
	wantText(t, said, "[sample]")
}
