package browser

import (
	"context"
	"iter"
	"os"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// chromium drives the browser through the DevTools protocol.
type chromium struct {
	ctx     context.Context
	console func() (chromedp.ConsoleMessage, error, bool)
}

// Chromium starts that browser with a new profile, for the length of a test.
func Chromium(t testing.TB) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.NeedProgram(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.WindowSize(windowWidth, windowHeight), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	downloads := t.TempDir()
	ctx, stop := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	console, stopConsole := iter.Pull2(chromedp.Console(ctx))
	t.Cleanup(stopConsole)
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(windowWidth, windowHeight)))
	_, err := chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads})
	check(t, err)
	return newPage(t, chromium{ctx, console}, downloads)
}

// run gives up on an action that takes too long.
func run[T any](c chromium, action chromedp.Action[T]) (T, error) {
	ctx, stop := context.WithTimeout(c.ctx, patience)
	defer stop()
	return chromedp.Run(ctx, action)
}

func (c chromium) navigate(address string) error {
	_, err := run(c, chromedp.Navigate(address))
	return err
}

func (c chromium) evaluate(expression string) (string, error) {
	return run(c, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
}

func (c chromium) mouse(steps []mouseStep) error {
	var event input.DispatchMouseEventParams
	for _, step := range steps {
		at := step.at.rounded()
		event.X, event.Y = at.X, at.Y
		switch step.action {
		case move:
			event.Type = input.DispatchMouseEventTypeMouseMoved
		case press:
			event.Type, event.Button, event.Buttons = chromedp.MousePressed, input.MouseButtonLeft, 1
			event.ClickCount++
		case release:
			event.Type, event.Buttons = chromedp.MouseReleased, 0
		}
		if _, err := chromedp.Call(c.ctx, input.DispatchMouseEvent, event); err != nil {
			return err
		}
	}
	return nil
}

func (c chromium) wheel(at Point, deltaY int, ctrl bool) error {
	// The library's own parameters leave out a deltaX of 0, which Chromium demands.
	event := object{"type": "mouseWheel", "x": at.X, "y": at.Y, "deltaX": 0, "deltaY": deltaY}
	if ctrl {
		event["modifiers"] = int64(chromedp.ModifierCtrl)
	}
	_, err := chromedp.Call(c.ctx, cdp.Command[object, cdp.Empty]{Method: input.CommandDispatchMouseEvent}, event)
	return err
}

func (c chromium) key(key string, shift bool) error {
	key = strings.NewReplacer(Tab, kb.Tab, Enter, kb.Enter, Escape, kb.Escape, End, kb.End, Home, kb.Home,
		Left, kb.ArrowLeft, Up, kb.ArrowUp, Right, kb.ArrowRight, Down, kb.ArrowDown).Replace(key)
	var options []chromedp.KeyOption
	if shift {
		options = append(options, chromedp.KeyModifiers(chromedp.ModifierShift))
	}
	_, err := run(c, chromedp.KeyEvent(key, options...))
	return err
}

func (c chromium) screenshot() ([]byte, error) { return run(c, chromedp.CaptureScreenshot()) }

func (c chromium) pdf() ([]byte, error) {
	return run(c, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize()))
}

// errors writes a line to the console, and reads up to that line.
func (c chromium) errors() ([]string, error) {
	const last = "end of the messages"
	if _, err := c.evaluate(`String(console.log("` + last + `"))`); err != nil {
		return nil, err
	}
	var messages []string
	for {
		message, err, ok := c.console()
		if err != nil || !ok || message.Text == last {
			return messages, err
		}
		messages = append(messages, message.String())
	}
}
