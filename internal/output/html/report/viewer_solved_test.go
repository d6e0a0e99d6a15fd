package report_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/dev/browser"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
)

const (
	viewer = report.ViewerObject

	// The sizes of US customary units, in m and kPa, from their definitions.
	foot = 0.3048
	inch = foot / 12
	psf  = 0.45359237 * 9.80665 / (foot * foot) / 1000
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// solve runs a case and returns its result folder.
func solve(t testing.TB, request runner.Request) string {
	t.Helper()
	request.Output, request.Stdout, request.Stderr = t.TempDir(), io.Discard, io.Discard
	check(t, runner.Run(t.Context(), request))
	return request.Output
}

// table is a CSV file, with its headings first.
type table [][]string

func parseTable(t *testing.T, data []byte) table {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF")))).ReadAll()
	check(t, err)
	return rows
}

func readTable(t *testing.T, dir, name string) table {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, "*", name))
	if len(paths) != 1 {
		t.Fatalf("files named %s: %q", name, paths)
	}
	data, err := os.ReadFile(paths[0])
	check(t, err)
	return parseTable(t, data)
}

func (rows table) ofStage(name string) table {
	return append(table{rows[0]}, slices.DeleteFunc(slices.Clone(rows), func(row []string) bool { return row[0] != name })...)
}

// column returns the numbers under a heading, divided by a unit.
func (rows table) column(t *testing.T, heading string, unit float64) (values []float64) {
	t.Helper()
	i := slices.Index(rows[0], heading)
	if i < 0 {
		t.Fatalf("no %q in %q", heading, rows[0])
	}
	for _, row := range rows[1:] {
		value, err := strconv.ParseFloat(row[i], 64)
		check(t, err)
		values = append(values, value/unit)
	}
	return values
}

func largest(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }

func savedChart(t *testing.T, p *browser.Page, chart string) table {
	t.Helper()
	_, data := p.Download(func() { p.Click(".viewer [data-chart=" + chart + "] [data-save=csv]") })
	return parseTable(t, data)
}

// place returns where a point of the section is in the window.
func place(p *browser.Page, x, y float64) browser.Point {
	canvas, view := p.Box(".viewer canvas"), viewer+".scene.panels[0].view"
	return browser.Point{X: canvas.X + p.Number(fmt.Sprintf("%s.pixelX(%g)", view, x)), Y: canvas.Y + p.Number(fmt.Sprintf("%s.pixelY(%g)", view, y))}
}

// The viewer shows feet, and the files are in SI units.
func TestTheViewerAgreesWithTheFilesOfASolvedDam(t *testing.T) {
	dir := solve(t, runner.Request{File: "testdata/feet.toml"})
	history, profile := readTable(t, dir, "history.csv"), readTable(t, dir, "profile_across.csv")
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		p.Open(filepath.Join(dir, "report.html"))
		report.Settle(p)
		checkLabels(t, p)
		checkProfile(t, p, profile.ofStage("drawdown"))
		checkProbe(t, p, history)
		checkDraggedProfile(t, p)
		checkWheelAndBack(t, p)
	})
}

// checkLabels asks the browser whether any point under a label is on the slip surface.
func checkLabels(t *testing.T, p *browser.Page) {
	var labels []struct {
		Text   string
		Covers bool
	}
	p.Eval(`(({marks}) => {
		const context = Object.assign(document.createElement("canvas").getContext("2d"), {font: "12px Arial", lineWidth: 2});
		const surface = new Path2D("M" + marks.find(({stroke}) => stroke === "#111111").lines[0].join(" "));
		return marks.filter(({kind}) => kind === "text").map(({x, y, text}) => ({text, covers:
			Array.from({length: 10 * context.measureText(text).width}).some((_, i) => context.isPointInStroke(surface, x + i / 10, y - i % 10))}));
	})(`+viewer+`.scene.marks[0])`, &labels)
	if len(labels) != 7 {
		t.Errorf("labels %v, want those of two zones, three probes, a profile and a factor", labels)
	}
	for _, label := range labels {
		if label.Covers {
			t.Errorf("%q covers the slip surface", label.Text)
		}
	}
}

// checkProfile allows the rounding that the manual states, which is of the largest value anywhere.
func checkProfile(t *testing.T, p *browser.Page, file table) {
	report.Choose(p, "profile", "across")
	for _, c := range []struct {
		field, heading, column string
		unit, rounding         float64
	}{
		{"pressure", "Pore pressure (psf)", "pore_pressure_kpa", psf, 2e-4},
		{"ux", "Horizontal displacement (in)", "ux_m", inch, 2e-4},
		{"syy", "Vertical stress σ′yy (psf)", "effective_stress_yy_kpa", psf, 2e-3},
	} {
		report.Choose(p, "field", c.field)
		saved, want := savedChart(t, p, "profile"), file.column(t, c.column, c.unit)
		report.WantSame(t, c.heading, saved.column(t, c.heading, 1), want, max(c.rounding*largest(want), 1e-4))
		report.WantSame(t, "distance", saved.column(t, "Distance from A (ft)", 1), file.column(t, "distance_m", foot), 1e-4)
	}
}

func checkProbe(t *testing.T, p *browser.Page, history table) {
	p.ClickAt(place(p, 50, 10))
	report.Settle(p)
	path := savedChart(t, p, "path")
	for heading, column := range map[string]string{"s′": "s_effective", "t": "t", "p′": "p_effective", "q": "q"} {
		report.WantSame(t, heading, path.column(t, heading+" (psf)", 1), history.column(t, "probe.shell."+column+"_kpa", psf), 0.01)
	}

	report.Choose(p, "field", "pressure")
	report.Choose(p, "mode", "times")
	report.Choose(p, "probe", "shell")
	pressures := history.column(t, "probe.shell.pore_pressure_kpa", psf)
	cell := `[...document.querySelector(".readout").rows].find((row) => row.textContent.startsWith("Pore pressure")).lastChild.textContent`
	got := p.Number(`Number(` + cell + `.replace("−", "-"))`)
	report.WantSame(t, "the last pore pressure minus the first", []float64{got}, []float64{pressures[len(pressures)-1] - pressures[0]}, 0.5)
	report.Choose(p, "mode", "one")
}

// checkDraggedProfile uses the definition of head, with water of 9.81 kN/m³.
func checkDraggedProfile(t *testing.T, p *browser.Page) {
	report.Choose(p, "drag", "profile")
	p.Drag(place(p, 80, -15), place(p, 120, 25))
	report.Settle(p)
	saved := savedChart(t, p, "profile")
	x, y, heads := saved.column(t, "x (ft)", 1), saved.column(t, "Elevation (ft)", 1), saved.column(t, "Pore pressure (psf)", 9.81*foot/psf)
	pixel := 1 / p.Number(viewer+".scene.panels[0].view.scale")
	report.WantSame(t, "ends", []float64{x[0], y[0], x[len(x)-1], y[len(y)-1]}, []float64{80, -15, 120, 25}, 1.5*pixel)
	for i := range heads {
		heads[i] += y[i]
	}
	report.Choose(p, "field", "head")
	report.WantSame(t, "head", savedChart(t, p, "profile").column(t, "Total head (ft)", 1), heads, 0.01)
}

func checkWheelAndBack(t *testing.T, p *browser.Page) {
	width, before := p.Number(viewer+".state.camera.width"), place(p, 30, 5)
	p.Wheel(before, -100, true)
	report.Settle(p)
	zoomed, after := p.Number(viewer+".state.camera.width"), place(p, 30, 5)
	if zoomed > 0.9*width || math.Hypot(after.X-before.X, after.Y-before.Y) > 2 {
		t.Errorf("the wheel took the width from %g to %g, and the point under it from %v to %v", width, zoomed, before, after)
	}
	for _, full := range []bool{true, false} {
		p.Click(".viewer [name=full]")
		p.Wait(fmt.Sprintf(`(document.querySelector(".viewer").offsetHeight === innerHeight) === %t`, full))
	}
	report.Settle(p)
	p.OpenHTML("<title>Elsewhere</title>")
	p.Eval("setTimeout(() => history.back(), 50)", nil)
	report.Settle(p)
	if field := p.Text(`document.querySelector(".viewer [name=field]").value`); field != "head" || p.Number(viewer+".state.camera.width") != zoomed {
		t.Errorf("after Back, the field is %q or the zoom is lost", field)
	}
}

// BenchmarkViewerRedraw steps through all scenarios side by side. Of the examples, dam-air then has
// the most triangles on view: five panels of 2,331. Dam has two such panels.
func BenchmarkViewerRedraw(b *testing.B) {
	for _, example := range []string{"dam-air", "dam"} {
		b.Run(example, func(b *testing.B) {
			dir, p := solve(b, runner.Request{Example: example}), browser.Chromium(b)
			p.Open(filepath.Join(dir, "report.html"))
			report.Settle(p)
			report.Choose(p, "mode", "all")
			// Reading a pixel makes the browser finish painting.
			script := strings.ReplaceAll(`V.selection.stops.map((position) => {
				V.state.position = position;
				V.draw();
				V.painter.context.getImageData(0, 0, 1, 1);
			}).length`, "V", viewer)
			frames := 0.0
			for b.Loop() {
				frames += p.Number(script)
			}
			b.ReportMetric(frames/b.Elapsed().Seconds(), "frames/s")
		})
	}
}

func BenchmarkWriteDam(b *testing.B) {
	folder, err := results.OpenResult(solve(b, runner.Request{Example: "dam"}))
	check(b, err)
	defer folder.Close()
	run, _, err := batch.Reopen(folder)
	check(b, err)
	for b.Loop() {
		check(b, report.Write(io.Discard, run))
	}
}
