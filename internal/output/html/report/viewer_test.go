package report

import (
	"bytes"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/dev/browser"
	"github.com/talus-fem/talus/meshes"
)

// ViewerObject and the exported helpers are shared with the tests that solve a case, which are outside this package.
const ViewerObject = `document.querySelector("#results-viewer").viewer`

func OpenViewer(p *browser.Page, html string) {
	p.OpenHTML(html)
	Settle(p)
}

func Settle(p *browser.Page) { p.Wait(ViewerObject + " && !" + ViewerObject + ".pending") }

func Choose(p *browser.Page, menu, value string) {
	p.Eval(`Object.assign(document.querySelector(".viewer [name=`+menu+`]"), {value: "`+value+`"}).dispatchEvent(new Event("change"))`, nil)
	Settle(p)
}

func WantSame(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(want) == 0 || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: %v, want %v", name, got, want)
	}
}

func WantShown(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %.400q", part, text)
		}
	}
}

func TestTheViewerInBrowsers(t *testing.T) {
	s := safe()
	s.Safety = &safety.Settings{Methods: []safety.Method{safety.Bishop}}
	lastRow(s).Factors = []safety.Factor{{Method: safety.Bishop, Value: 1.25, Face: safety.Left, Surface: []meshes.Point{{Y: 4}, {X: 4, Y: 6}, {X: 6, Y: 10}}}}
	html := written(t, runOf(s, bank{name: "finer", cells: 7, steps: 8, reach: 0.5}.scenario()))
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		save := func(button string) []byte {
			_, data := p.Download(func() { p.Click(".viewer " + button) })
			return data
		}
		OpenViewer(p, html)
		Choose(p, "mode", "one")
		Choose(p, "probe", "middle")

		p.Focus(".viewer canvas")
		p.Press("s")
		Settle(p)
		if x, width := p.Number(ViewerObject+".state.camera.x"), p.Number(ViewerObject+".state.camera.width"); x != 3 || width > 9 {
			t.Errorf("the view of the slip surface is %g m wide about x = %g", width, x)
		}
		WantShown(t, string(save("[name=save-svg]")), "Bishop 1.25", "Elevation (m)", "Pore pressure (kPa)", "emptying")
		if _, err := png.Decode(bytes.NewReader(save("[name=save-png]"))); err != nil {
			t.Error(err)
		}

		// At the probe, ux is −10 mm on one mesh and −250 mm on the other.
		Choose(p, "field", "ux")
		Choose(p, "mode", "scenarios")
		WantShown(t, p.Text(`document.querySelector(".readout").textContent`), "240.00")
		WantSame(t, "largest difference", []float64{p.Number("Math.max(..." + ViewerObject + ".selection.facets[0].values)")}, []float64{480}, 0.5)
		p.Focus(".viewer [name=position]")
		p.Press(browser.Home)
		Settle(p)
		WantShown(t, p.Text(`document.querySelector(".readout").textContent`), "Pore pressure (kPa)30.00")

		OpenViewer(p, written(t, runOf(changed(safe(), dry), changed(safe(), flowOnly), stopped(safe(), hm.NotConverged, 1), stopped(safe(), hm.Collapsed, 0))))
		for key := range strings.FieldsSeq(p.Text(ViewerObject + `.selection.fields.map(({key}) => key).join(" ")`)) {
			Choose(p, "field", key) // the page reports any error
		}

		OpenViewer(p, written(t, marked()))
		canvas := p.Box(".viewer canvas")
		p.Drag(canvas.At(0.5, 0.2), canvas.At(0.4, 0.2))
		if x := p.Number(ViewerObject + ".state.camera.x"); x < 22 {
			t.Errorf("dragging to the left moved the centre from x = 20 to %g", x)
		}
		p.Click(".viewer [name=fit]")
		p.Click(".viewer [name=play]")
		p.Wait(ViewerObject + ".controls.timer === 0 && " + ViewerObject + ".state.position === 4")
		p.Focus(".viewer canvas")
		p.Press(browser.Enter)
		Settle(p)
		WantShown(t, p.Text(`document.querySelector(".readout").textContent`), markup)
		if p.Number("document.images.length") != 0 || bytes.Contains(save("[name=save-svg]"), []byte("<img")) {
			t.Error("a user's text was taken for markup")
		}
	})
}

func TestThePagePrintsOnA4(t *testing.T) {
	p := browser.Chromium(t)
	OpenViewer(p, written(t, runOf(safe())))
	if !regexp.MustCompile(`/MediaBox \[0 0 59[45][.\d]* 84[12]`).Match(p.PDF()) {
		t.Error("the page did not print on A4")
	}
}
