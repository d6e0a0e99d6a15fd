package browser

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

//go:embed firefox.prefs
var firefoxPreferences string

// firefox drives the browser through Marionette.
type firefox struct{ *marionette }

// Firefox starts that browser with a new profile, for the length of a test.
func Firefox(t testing.TB) *Page {
	t.Helper()
	program := testenv.NeedProgram(t, "firefox-esr", "firefox")
	profile, downloads := t.TempDir(), t.TempDir()
	preferences := fmt.Sprintf("%suser_pref(\"browser.download.dir\", %q);\n", firefoxPreferences, downloads)
	check(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o600))

	// System access lets the test read the browser's console.
	command := exec.Command(program, "--headless", "--marionette", "--remote-allow-system-access", "--no-remote", "--profile", profile)
	command.Env = append(os.Environ(), "HOME="+profile, "MOZ_CRASHREPORTER_DISABLE=1",
		"MOZ_REMOTE_SETTINGS_DEVTOOLS=1") // without which a release ignores the preference that turns its remote settings off
	check(t, command.Start())
	t.Cleanup(func() {
		const timeToQuit = 10 * time.Second
		kill := time.AfterFunc(timeToQuit, func() { _ = command.Process.Kill() })
		defer kill.Stop()
		_ = command.Wait() // the test is over, however the browser ends
	})

	f, err := connect(profile)
	check(t, err)
	t.Cleanup(func() {
		_ = f.call("Marionette:Quit", object{"flags": []string{"eForceQuit"}}, nil) // it is killed otherwise
		f.conn.Close()
	})
	check(t, f.call("WebDriver:NewSession", object{"timeouts": object{"script": patience.Milliseconds()}}, nil))
	const toolbarHeight = 85
	check(t, f.call("WebDriver:SetWindowRect", object{"width": windowWidth, "height": windowHeight + toolbarHeight}, nil))
	return newPage(t, f, downloads)
}

// connect waits for the Firefox that has a profile to say where it listens.
func connect(profile string) (firefox, error) {
	port := 0
	if !eventually(func() bool {
		text, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort")) // absent at first
		port, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return port > 0
	}) {
		return firefox{}, errors.New("no answer from Firefox")
	}
	conn, err := net.Dial("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return firefox{}, err
	}
	f := firefox{&marionette{conn: conn, reader: bufio.NewReader(conn)}}
	_, err = f.read() // the greeting
	return f, err
}

func (f firefox) navigate(address string) error {
	return f.call("WebDriver:Navigate", object{"url": address}, nil)
}

func (f firefox) evaluate(expression string) (string, error) {
	var text string
	err := f.call("WebDriver:ExecuteScript", object{"script": "return " + expression, "args": []string{}}, &text)
	return text, err
}

// perform runs the actions of one device.
func (f firefox) perform(device string, actions ...object) error {
	return f.call("WebDriver:PerformActions", object{"actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
}

// holding does something with a key down, if held is set.
func (f firefox) holding(key string, held bool, do func() error) error {
	if !held {
		return do()
	}
	return errors.Join(f.perform("key", object{"type": "keyDown", "value": key}), do(), f.perform("key", object{"type": "keyUp", "value": key}))
}

func (f firefox) mouse(steps []mouseStep) error {
	var actions []object
	for _, step := range steps {
		at := step.at.rounded()
		actions = append(actions, object{"type": step.action, "x": at.X, "y": at.Y, "button": 0})
	}
	// Releasing the devices keeps two separate clicks from counting as a double click.
	return errors.Join(f.perform("pointer", actions...), f.call("WebDriver:ReleaseActions", object{}, nil))
}

func (f firefox) wheel(at Point, deltaY int, ctrl bool) error {
	return f.holding(controlKey, ctrl, func() error {
		return f.perform("wheel", object{"type": "scroll", "x": at.X, "y": at.Y, "deltaX": 0, "deltaY": deltaY})
	})
}

func (f firefox) key(key string, shift bool) error {
	return f.holding(shiftKey, shift, func() error {
		return f.perform("key", object{"type": "keyDown", "value": key}, object{"type": "keyUp", "value": key})
	})
}

func (f firefox) screenshot() ([]byte, error) {
	var data []byte
	err := f.call("WebDriver:TakeScreenshot", object{"full": false}, &data)
	return data, err
}

func (f firefox) pdf() ([]byte, error) {
	var data []byte
	a4 := object{"width": 21, "height": 29.7} // cm
	err := f.call("WebDriver:Print", object{"page": a4, "background": true}, &data)
	return data, err
}

// errors empties the browser's console, and returns the errors in it that are not the browser's own.
func (f firefox) errors() ([]string, error) {
	const read = `
		const messages = Services.console.getMessageArray().filter((m) =>
			m instanceof Ci.nsIScriptError && m.flags === Ci.nsIScriptError.errorFlag &&
			!/^(chrome|resource|moz-src|moz-extension|about):/.test(m.sourceName) && /^(content javascript|CSP)/.test(m.category));
		Services.console.reset();
		return messages.map((m) => m.errorMessage + " at " + m.sourceName + ":" + m.lineNumber);`
	// The page's process passes its messages on before it answers this.
	if _, err := f.evaluate(`new Promise((done) => setTimeout(done, 50, ""))`); err != nil {
		return nil, err
	}
	var messages []string
	err := errors.Join(
		f.call("Marionette:SetContext", object{"value": "chrome"}, nil),
		f.call("WebDriver:ExecuteScript", object{"script": read, "args": []string{}}, &messages),
		f.call("Marionette:SetContext", object{"value": "content"}, nil))
	return messages, err
}
