// Package browser lets a test use a page as a reader does, in headless Chromium and Firefox.
// A test skips when its browser is missing, except in CI.
package browser

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const (
	windowWidth, windowHeight = 1200, 900

	patience     = 60 * time.Second // for anything that a test waits for
	pollInterval = 25 * time.Millisecond
)

// driver is what differs between browsers.
type driver interface {
	navigate(address string) error
	// evaluate awaits an expression whose value is a string.
	evaluate(expression string) (string, error)
	mouse(steps []mouseStep) error
	wheel(at Point, deltaY int, ctrl bool) error
	key(key string, shift bool) error
	screenshot() ([]byte, error)
	pdf() ([]byte, error)
	// errors returns the page's errors since the last call.
	errors() ([]string, error)
}

// Page is a browser's window. Its methods end the test if the browser fails them.
type Page struct {
	t         testing.TB
	driver    driver
	downloads string // a folder
}

// Each runs a test in both browsers, as the subtests "chromium" and "firefox".
func Each(t *testing.T, test func(*testing.T, *Page)) {
	t.Helper()
	t.Run("chromium", func(t *testing.T) { test(t, Chromium(t)) })
	t.Run("firefox", func(t *testing.T) { test(t, Firefox(t)) })
}

func newPage(t testing.TB, d driver, downloads string) *Page {
	p := &Page{t, d, downloads}
	t.Cleanup(p.failOnErrors)
	return p
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually reports whether done came true in time.
func eventually(done func() bool) bool {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(pollInterval) {
		if done() {
			return true
		}
	}
	return false
}

// Open loads a file.
func (p *Page) Open(path string) {
	p.t.Helper()
	p.failOnErrors()
	path, err := filepath.Abs(path)
	check(p.t, err)
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	check(p.t, p.driver.navigate(address.String()))
}

// OpenHTML loads a page from its text.
func (p *Page) OpenHTML(text string) {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), "page.html")
	check(p.t, os.WriteFile(path, []byte(text), 0o600))
	p.Open(path)
}

// Eval awaits a JavaScript expression, and decodes its value as JSON into a pointer, unless that is nil.
func (p *Page) Eval(expression string, into any) {
	p.t.Helper()
	text, err := p.driver.evaluate(`(async () => JSON.stringify(await (` + expression + "\n" + `)) ?? "null")()`)
	if err == nil && into != nil {
		err = json.Unmarshal([]byte(text), into)
	}
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
}

// Text returns the value of an expression as text.
func (p *Page) Text(expression string) string {
	p.t.Helper()
	var text string
	p.Eval("String(await ("+expression+"))", &text)
	return text
}

// Number returns the value of an expression, which must be a finite number.
func (p *Page) Number(expression string) float64 {
	p.t.Helper()
	var number *float64
	p.Eval(expression, &number)
	if number == nil {
		p.t.Fatalf("%s is not a finite number", expression)
		return 0
	}
	return *number
}

// Wait returns when an expression is true.
func (p *Page) Wait(expression string) {
	p.t.Helper()
	var err error // an evaluation fails while the page reloads
	if !eventually(func() bool {
		var text string
		text, err = p.driver.evaluate("(async () => String(Boolean(await (" + expression + "\n))))()")
		return err == nil && text == "true"
	}) {
		p.t.Fatalf("%s did not come true (last error: %v)", expression, err)
	}
}

// element returns an expression for the first element that matches a selector.
func element(selector string) string {
	return fmt.Sprintf("document.querySelector(%q)", selector)
}

// Download returns the name and contents of the file that an action saves.
func (p *Page) Download(action func()) (name string, data []byte) {
	p.t.Helper()
	action()
	// Chromium renames a file when it is whole. Firefox keeps an empty one beside the part that it is writing.
	saved := eventually(func() bool {
		files, err := os.ReadDir(p.downloads)
		if err != nil || len(files) != 1 {
			return false
		}
		name = files[0].Name()
		if extension := filepath.Ext(name); name[0] == '.' || extension == ".crdownload" || extension == ".part" {
			return false
		}
		data, err = os.ReadFile(filepath.Join(p.downloads, name))
		return err == nil && len(data) > 0
	})
	if !saved {
		p.t.Fatal("no single file was saved")
	}
	check(p.t, os.Remove(filepath.Join(p.downloads, name)))
	return name, data
}

// Screenshot returns what the window shows, as PNG.
func (p *Page) Screenshot() []byte {
	p.t.Helper()
	data, err := p.driver.screenshot()
	check(p.t, err)
	return data
}

// PDF prints the page.
func (p *Page) PDF() []byte {
	p.t.Helper()
	data, err := p.driver.pdf()
	check(p.t, err)
	return data
}

// Errors returns the uncaught errors and refused requests since the last call, and in Chromium
// all else in the console. Any that are left when a page is closed fail the test.
func (p *Page) Errors() []string {
	p.t.Helper()
	messages, err := p.driver.errors()
	check(p.t, err)
	return messages
}

func (p *Page) failOnErrors() {
	p.t.Helper()
	for _, message := range p.Errors() {
		p.t.Errorf("the page reported: %s", message)
	}
}
