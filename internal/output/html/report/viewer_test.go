package report

import (
	"bytes"
	"encoding/csv"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/dev/browser"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

const viewerObject = `document.querySelector("#results-viewer").viewer`

func openViewer(p *browser.Page, html string) {
	p.OpenHTML(html)
	settle(p)
}

func settle(p *browser.Page) { p.Wait(viewerObject + " && !" + viewerObject + ".pending") }

func choose(p *browser.Page, menu, value string) {
	p.Eval(`Object.assign(document.querySelector(".viewer [name=`+menu+`]"), {value: "`+value+`"}).dispatchEvent(new Event("change"))`, nil)
	settle(p)
}

func csvColumn(data []byte, heading string) (values []float64) {
	rows := must(csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF")))).ReadAll())
	for _, row := range rows[1:] {
		values = append(values, must(strconv.ParseFloat(row[slices.Index(rows[0], heading)], 64)))
	}
	return values
}

func wantSame(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(want) == 0 || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: %v, want %v", name, got, want)
	}
}

func wantShown(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %.400q", part, text)
		}
	}
}

func TestTheViewerInBrowsers(t *testing.T) {
	b, line := bank{name: "safe", cells: 5, steps: 4, reach: 0.02}, []meshes.Point{{X: 1, Y: 1.3}, {X: 30, Y: 8.1}}
	s := &results.Scenario{Name: b.name, Model: b.model(), Outcomes: safe().Outcomes}
	s.Model.Profiles = []hm.Profile{{Name: "across", Along: line}}
	for i := range b.steps + 1 {
		step := b.step(s.Model.Mesh, float64(i)/float64(b.steps))
		step.Flows, step.Probes[0].Stress = []float64{0}, materials.Stress{5e4 + 1234*float64(i), 1e5, 4e4, 3e3 * float64(i)}
		s.Record(step, results.MaxFrames)
	}
	s.Safety = &safety.Settings{Methods: []safety.Method{safety.Bishop}}
	lastRow(s).Factors = []safety.Factor{{Method: safety.Bishop, Value: 1.25, Face: safety.Left, Surface: []meshes.Point{{Y: 4}, {X: 4, Y: 6}, {X: 6, Y: 10}}}}
	html := written(t, runOf(s, bank{name: "finer", cells: 7, steps: 8, reach: 0.5}.scenario()))
	var history bytes.Buffer
	if err := results.WriteHistory(&history, s); err != nil {
		t.Fatal(err)
	}
	var pressures []float64
	for _, sample := range seepage.Samples(s.Model, lastFrame(s), line) {
		pressures = append(pressures, sample.PorePressure/1e3)
	}
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		save := func(button string) []byte {
			_, data := p.Download(func() { p.Click(".viewer " + button) })
			return data
		}
		openViewer(p, html)
		choose(p, "mode", "one")
		choose(p, "probe", "middle")
		choose(p, "profile", "across")
		path := save("[data-chart=path] [data-save=csv]")
		wantSame(t, "t", csvColumn(path, "t (kPa)"), csvColumn(history.Bytes(), "probe.middle.t_kpa"), 1e-3)
		wantSame(t, "s′", csvColumn(path, "s′ (kPa)"), csvColumn(history.Bytes(), "probe.middle.s_effective_kpa"), 1e-3)
		wantSame(t, "profile", csvColumn(save("[data-chart=profile] [data-save=csv]"), "Pore pressure (kPa)"), pressures, 0.02)

		p.Focus(".viewer canvas")
		p.Press("s")
		settle(p)
		if x, width := p.Number(viewerObject+".state.camera.x"), p.Number(viewerObject+".state.camera.width"); x != 3 || width > 9 {
			t.Errorf("the view of the slip surface is %g m wide about x = %g", width, x)
		}
		wantShown(t, string(save("[name=save-svg]")), "Bishop 1.25", "Elevation (m)", "Pore pressure (kPa)", "emptying")
		if _, err := png.Decode(bytes.NewReader(save("[name=save-png]"))); err != nil {
			t.Error(err)
		}

		// At the probe, ux is −10 mm on one mesh and −250 mm on the other.
		choose(p, "field", "ux")
		choose(p, "mode", "scenarios")
		wantShown(t, p.Text(`document.querySelector(".readout").textContent`), "240.00")
		wantSame(t, "largest difference", []float64{p.Number("Math.max(..." + viewerObject + ".selection.facets[0].values)")}, []float64{480}, 0.5)
		p.Focus(".viewer [name=position]")
		p.Press(browser.Home)
		settle(p)
		wantShown(t, p.Text(`document.querySelector(".readout").textContent`), "Pore pressure (kPa)30.00")

		openViewer(p, written(t, runOf(changed(safe(), dry), changed(safe(), flowOnly), stopped(safe(), hm.NotConverged, 1), stopped(safe(), hm.Collapsed, 0))))
		for key := range strings.FieldsSeq(p.Text(viewerObject + `.selection.fields.map(({key}) => key).join(" ")`)) {
			choose(p, "field", key) // the page reports any error
		}

		openViewer(p, written(t, marked()))
		canvas := p.Box(".viewer canvas")
		p.Drag(canvas.At(0.5, 0.2), canvas.At(0.4, 0.2))
		if x := p.Number(viewerObject + ".state.camera.x"); x < 22 {
			t.Errorf("dragging to the left moved the centre from x = 20 to %g", x)
		}
		p.Click(".viewer [name=fit]")
		p.Click(".viewer [name=play]")
		p.Wait(viewerObject + ".controls.timer === 0 && " + viewerObject + ".state.position === 4")
		p.Focus(".viewer canvas")
		p.Press(browser.Enter)
		settle(p)
		wantShown(t, p.Text(`document.querySelector(".readout").textContent`), markup)
		if p.Number("document.images.length") != 0 || bytes.Contains(save("[name=save-svg]"), []byte("<img")) {
			t.Error("a user's text was taken for markup")
		}
	})
}

func TestThePagePrintsOnA4(t *testing.T) {
	p := browser.Chromium(t)
	openViewer(p, written(t, runOf(safe())))
	if !regexp.MustCompile(`/MediaBox \[0 0 59[45][.\d]* 84[12]`).Match(p.PDF()) {
		t.Error("the page did not print on A4")
	}
}

// BenchmarkViewerRedraw steps through two scenarios a little larger than the example dam's, side by side.
func BenchmarkViewerRedraw(b *testing.B) {
	s, p := bank{cells: 18, steps: 32, reach: 0.5, failed: 10}.scenario(), browser.Chromium(b)
	openViewer(p, written(b, runOf(s, s)))
	const frames = 33
	script := strings.ReplaceAll(`V.selection.stops.forEach((position) => {
		V.state.position = position;
		V.draw();
		V.painter.context.getImageData(0, 0, 1, 1);
	})`, "V", viewerObject)
	for b.Loop() {
		p.Eval(script, nil)
	}
	b.ReportMetric(float64(frames*b.N)/b.Elapsed().Seconds(), "frames/s")
}
