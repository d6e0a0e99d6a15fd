package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// By Darcy's law, a permeability of 2e-5 m/s gives the block 0.4 l/s over 50 m.
const steadyFlows = "date,W (l/s)\n2024-01-01,0.401\n2024-02-01,0.398\n2024-03-01,0.402\n2024-04-01,0.399\n"

const steadyFit = darcyBlock + darcyWeir + `error = "0.004 l/s"
[calibrate]
soil.sand.permeability = { min = "1e-7 m/s", max = "1e-3 m/s" }
`

func TestCalibrateASteadyRunToDatedReadings(t *testing.T) {
	file, _ := withFiles(t, steadyFit, "w.csv", steadyFlows)
	c, _ := calibrate(t, 0, file)
	c.want(t, "soil.sand.permeability", 2e-5, 0.002)
	_, stderr := talus(t, 2, "export", beside(file, "out"))
	wantText(t, stderr, "solve its calibrated.toml")
	_, stderr = talus(t, 2, "calibrate", file, "-o", beside(file, "out"), "--set", "calibrate.hold_out_after=2024-02-15")
	wantText(t, stderr, "takes no time")
}

func TestASlowWaveInSteadyReadingsWidensTheInterval(t *testing.T) {
	const count, amplitude = 100, 0.006
	flows := "time (d),W (l/s)\n"
	for day := range count {
		flows += fmt.Sprintf("%d,%.6f\n", day, 0.4+amplitude*math.Sin(4*math.Pi*float64(day)/count))
	}
	file, _ := withFiles(t, steadyFit, "w.csv", flows)
	c, _ := calibrate(t, 0, file)
	p, ifIndependent := c.Parameters["soil.sand.permeability"], 1.96*amplitude/math.Sqrt(2*count)/0.4
	if got := p.High/p.Value - 1; got < 3*ifIndependent {
		t.Errorf("the half-width is %g, and that of independent readings %g", got, ifIndependent)
	}
}

// drawsFrom calibrates the block's permeability with a second key, and returns the draws of both.
func drawsFrom(t *testing.T, key, bounds string) (draws [][2]float64, notices string) {
	t.Helper()
	file, _ := withFiles(t, steadyFit+key+" = "+bounds, "w.csv", steadyFlows)
	if c, _ := calibrate(t, 0, file); len(c.Undetermined) != 2 {
		t.Fatalf("one flow cannot determine two keys: %+v", c)
	}
	plan := beside(file, "plan.toml")
	must(t, os.WriteFile(plan, []byte(darcyBlock+darcyWeir+"[sample]\ncount = 20\ncalibration = \"out\"\n"), 0o600))
	_, notices = talus(t, 0, "run", plan, "-o", beside(file, "band"))
	rows := readCSV(t, beside(file, "band"), "study.csv")
	for _, row := range rows[1:] {
		var draw [2]float64
		for k, name := range []string{"soil.sand.permeability", key} {
			x, err := strconv.ParseFloat(row[slices.IndexFunc(rows[0], func(h string) bool { return strings.HasPrefix(h, name) })], 64)
			must(t, err)
			draw[k] = x
		}
		draws = append(draws, draw)
	}
	return draws, notices
}

func TestCollinearKeysAreDrawnTogether(t *testing.T) {
	draws, notices := drawsFrom(t, "weir.W.length", `{ min = 5, max = 500, scale = "log" }`)
	wantText(t, notices, "the draws keep it")
	var lengths, products []float64
	for _, d := range draws {
		lengths, products = append(lengths, d[1]), append(products, d[0]*d[1]/(2e-5*50))
	}
	if slices.Min(lengths) > 7 || slices.Max(lengths) < 350 {
		t.Errorf("the lengths do not cover their bounds: %v", lengths)
	}
	// The mean of four readings, each with an error of 1 %, has one of 0.5 %.
	if low, high := slices.Min(products), slices.Max(products); low < 0.95 || low > 0.995 || high < 1.005 || high > 1.05 {
		t.Errorf("the draws give from %g to %g of the measured flow", low, high)
	}
}

func TestKeysOnACurvedTradeOffAreNotDrawnAlongALine(t *testing.T) {
	_, notices := drawsFrom(t, "boundary.lake.level", "{ min = 10.5, max = 30 }")
	wantText(t, notices, "apart from the other keys")
}

func TestAMistypedReadingDoesNotRankAStudy(t *testing.T) {
	const study = "[study]\n[vary]\nsoil.sand.permeability = [\"2e-5 m/s\", \"4e-5 m/s\"]\n"
	file, out := withFiles(t, darcyBlock+darcyWeir+study, "w.csv", steadyFlows+"2024-05-01,4.0\n")
	stdout, _ := talus(t, 0, "run", file, "-o", out)
	wantText(t, strings.Join(strings.Fields(stdout), " "), "Run 1 (soil.sand.permeability = 2e-5 m/s) fits the readings best", "may be mistyped")
	rows := readCSV(t, out, "study.csv")
	got, err := strconv.ParseFloat(rows[1][slices.Index(rows[0], "misfit.rms_m3_s")], 64)
	must(t, err)
	if want := 1e-6 * math.Sqrt((1+4+4+1)/4.0); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("the overall misfit is %g, want %g", got, want)
	}
}
