package browser_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/browser"
)

const recorder = `<!DOCTYPE html><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src 'unsafe-inline'"><link rel="icon" href="data:,">
<button onclick="Promise.reject(new Error('rejected')); document.head.append(Object.assign(document.createElement('script'), { src: 'data:,' })); throw new Error('thrown')">Throw</button>
<script>
var seen = [];
addEventListener("securitypolicyviolation", () => { window.refused = true; });
addEventListener("dblclick", (e) => seen.push("double " + e.clientX));
addEventListener("pointermove", (e) => e.buttons && seen.push("drag " + e.clientX));
addEventListener("wheel", (e) => { e.preventDefault(); seen.push("wheel " + Math.sign(e.deltaY) + " " + e.ctrlKey); }, { passive: false });
addEventListener("keydown", (e) => ["Shift", "Control"].includes(e.key) || seen.push(e.key + " " + e.shiftKey));
</script>`

func TestInputReachesThePageAndItsErrorsComeBack(t *testing.T) {
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		p.OpenHTML(recorder)
		at := browser.Point{X: 200, Y: 200}
		p.ClickAt(at)
		p.ClickAt(at)
		p.DoubleClick(at)
		p.Drag(at, browser.Point{X: 300, Y: 200})
		p.Wheel(at, -100, true)
		p.Press("a", browser.Escape)
		p.PressShift(browser.Left)
		if got, want := p.Text("window.seen"), "double 200,drag 250,drag 300,wheel -1 true,a false,Escape false,ArrowLeft true"; got != want {
			t.Errorf("the page saw %q, want %q", got, want)
		}
		p.Click("button")
		p.Wait(`window.refused`)
		errors := strings.Join(p.Errors(), "\n")
		for _, want := range []string{"thrown", "rejected", "script-src"} {
			if !strings.Contains(errors, want) {
				t.Errorf("%q is not among the errors %q", want, errors)
			}
		}
		if !bytes.HasPrefix(p.Screenshot(), []byte("\x89PNG")) || !bytes.HasPrefix(p.PDF(), []byte("%PDF")) {
			t.Error("the screenshot or the print is of another format")
		}
	})
}
