package safety

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/meshes"
)

// checkGeometry refuses a circle, surface, range or crack that fits no face in any state that is judged.
func (c *checker) checkGeometry() {
	switch {
	case c.Circle != nil:
		c.refuseMisfit(c.misfit(func(s *slip.Slope) error { return s.CheckCircle(*c.Circle) }), "circle",
			"its lower half has to enter and leave by the ground surface, through soil that has a strength")
	case c.Surface != nil:
		c.refuseMisfit(c.misfit(func(s *slip.Slope) error { return s.CheckPolyline(c.Surface) }), "surface",
			"draw it within the section, from the ground surface to the ground surface")
		if len(c.faults) == 0 {
			c.checkSurfaceFace()
		}
	case c.Entry != slip.Range{} || c.Exit != slip.Range{} || c.Crack.Depth > 0:
		c.checkSearch()
	}
}

// checkSurfaceFace refuses a polyline that plainly descends away from the face that is named: its ends differ in level
// by over half its height. One with more level ends may be driven either way by a reservoir, a load or an earthquake.
func (c *checker) checkSurfaceFace() {
	byLevel := func(a, b meshes.Point) int { return cmp.Compare(a.Y, b.Y) }
	height := slices.MaxFunc(c.Surface, byLevel).Y - slices.MinFunc(c.Surface, byLevel).Y
	rise := c.Surface[len(c.Surface)-1].Y - c.Surface[0].Y
	descends := Left
	if rise < 0 {
		descends = Right
	}
	sides := SidesOf(c.model)
	c.refuseIf(c.Face != Both && c.Face != descends && math.Abs(rise) > height/2, "face",
		fmt.Sprintf("the given surface slides %s, and the face is the other one", sides.Towards(descends)), fmt.Sprintf("write %q, or leave it out", sides.Name(descends)))
}

// checkSearch tries each range alone before both, to tell which is at fault.
func (c *checker) checkSearch() {
	lower, upper := c.model.Mesh.Bounds()
	remedy := fmt.Sprintf("give entry for the top of the slide and exit for its foot, within x = %g m to %g m", lower.X, upper.X)
	try := func(key string, search slip.Search) {
		if len(c.faults) == 0 {
			c.refuseMisfit(c.misfit(func(s *slip.Slope) error { return s.CheckSearch(search) }), key, remedy)
		}
	}
	try("entry", slip.Search{Entry: c.Entry})
	try("exit", slip.Search{Exit: c.Exit})
	try("exit", slip.Search{Entry: c.Entry, Exit: c.Exit})
}

func (c *checker) refuseMisfit(err error, key, remedy string) {
	switch {
	case errors.Is(err, slip.ErrCrackTooDeep):
		c.refuseIf(true, "tension_crack", err.Error(), `give a smaller depth, or depth = "auto"`)
	case errors.Is(err, slip.ErrNoSurface) && key == "circle":
		c.refuseIf(true, key, "the circle cuts no slide out of the section", remedy)
	case err != nil:
		c.refuseIf(true, key, err.Error(), remedy)
	}
}

// misfit returns nil if some face passes a check in some state that is judged, and otherwise the most telling error.
func (c *checker) misfit(check func(*slip.Slope) error) (misfit error) {
	for _, state := range c.states {
		e := limitEquilibrium{model: state.model, settings: &c.Settings}
		for _, face := range c.Face.slipFaces() {
			err := check(e.slope(face, state.active))
			if err == nil {
				return nil
			}
			if !errors.Is(misfit, slip.ErrCrackTooDeep) {
				misfit = err
			}
		}
	}
	return misfit
}
