package browser

import "math"

// Point is a place in the window, in pixels. The mouse goes to the nearest whole pixel.
type Point struct{ X, Y float64 }

func (p Point) rounded() Point { return Point{math.Round(p.X), math.Round(p.Y)} }

// Rect is a rectangle in the window.
type Rect struct{ X, Y, Width, Height float64 }

// At returns the point at fractions of the width and the height.
func (r Rect) At(across, down float64) Point {
	return Point{r.X + across*r.Width, r.Y + down*r.Height}
}

// The keys that type no character, by their codes in the WebDriver standard.
const (
	Tab    = "\ue004"
	Enter  = "\ue006"
	Escape = "\ue00c"
	End    = "\ue010"
	Home   = "\ue011"
	Left   = "\ue012"
	Up     = "\ue013"
	Right  = "\ue014"
	Down   = "\ue015"

	shiftKey   = "\ue008"
	controlKey = "\ue009"
)

// mouseAction has the names of the WebDriver standard.
type mouseAction string

const (
	move    mouseAction = "pointerMove"
	press   mouseAction = "pointerDown"
	release mouseAction = "pointerUp"
)

type mouseStep struct {
	action mouseAction
	at     Point
}

// Box scrolls an element into view and returns where it is.
func (p *Page) Box(selector string) Rect {
	p.t.Helper()
	var box Rect
	p.Eval(`((e) => (e.scrollIntoView({block: "center", behavior: "instant"}), e.getBoundingClientRect()))(`+element(selector)+`)`, &box)
	return box
}

// Move moves the mouse.
func (p *Page) Move(to Point) {
	p.t.Helper()
	check(p.t, p.driver.mouse([]mouseStep{{move, to}}))
}

// Click clicks the middle of an element.
func (p *Page) Click(selector string) {
	p.t.Helper()
	box := p.Box(selector)
	if box.Width == 0 && box.Height == 0 {
		p.t.Fatalf("%s is not shown", selector)
	}
	p.ClickAt(box.At(0.5, 0.5))
}

// ClickAt clicks the left button.
func (p *Page) ClickAt(at Point) {
	p.t.Helper()
	check(p.t, p.driver.mouse([]mouseStep{{move, at}, {press, at}, {release, at}}))
}

// DoubleClick clicks the left button twice.
func (p *Page) DoubleClick(at Point) {
	p.t.Helper()
	check(p.t, p.driver.mouse([]mouseStep{{move, at}, {press, at}, {release, at}, {press, at}, {release, at}}))
}

// Drag moves the mouse with the left button down.
func (p *Page) Drag(from, to Point) {
	p.t.Helper()
	middle := Point{(from.X + to.X) / 2, (from.Y + to.Y) / 2}
	check(p.t, p.driver.mouse([]mouseStep{{move, from}, {press, from}, {move, middle}, {move, to}, {release, to}}))
}

// Wheel turns the wheel by some pixels, which are positive downwards, with or without the Ctrl key.
func (p *Page) Wheel(at Point, deltaY float64, ctrl bool) {
	p.t.Helper()
	p.Move(at)
	check(p.t, p.driver.wheel(at.rounded(), int(math.Round(deltaY)), ctrl))
	// A browser hands the event to the page with the next frame.
	p.Eval(`new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))`, nil)
}

// Focus gives an element the keyboard.
func (p *Page) Focus(selector string) {
	p.t.Helper()
	p.Eval(element(selector)+".focus()", nil)
}

// Press presses keys in turn. Each is one character, or one of this package's constants.
func (p *Page) Press(keys ...string) {
	p.t.Helper()
	for _, key := range keys {
		check(p.t, p.driver.key(key, false))
	}
}

// PressShift presses a key with the Shift key down.
func (p *Page) PressShift(key string) {
	p.t.Helper()
	check(p.t, p.driver.key(key, true))
}
