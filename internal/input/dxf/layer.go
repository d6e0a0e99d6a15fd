package dxf

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// These are worded to follow "an entity that".
var (
	errUnreadable   = errors.New("cannot be read; convert it to a polyline, or move it to another layer")
	errMesh         = errors.New("is a three-dimensional mesh; draw the outline as a polyline")
	errTilted       = errors.New("is not in the x-y plane; turn the section into that plane")
	errCoordinate   = errors.New("has a missing or impossible coordinate; draw it again")
	errSpline       = errors.New("has a degree, knots, weights and control points that do not agree; convert it to a polyline")
	errOpenBoundary = errors.New("has no closed boundary; draw the outline as a polyline")
	errIslands      = errors.New("has islands that touch its boundary or are too many; draw the outlines as polylines")
	errNoArea       = errors.New("crosses itself or has no area in the x-y plane; draw the outline as a polyline, or move it to another layer")
)

func pastLayerLimit() error {
	return fmt.Errorf("takes it past the limit of %d points or %d open pieces or filled areas; simplify it", maxPoints, maxPieces)
}

const fittedRemark = "given by fit points only and taken as a cubic spline through them, by chord length, which may differ between them from what was drawn"

// note counts the entities of one kind of which the same is to be said.
type note struct {
	first  origin
	remark string
	count  int
}

func (l *Layer) note(from origin, remark string) {
	const maxNotes = 50
	if len(l.notes) >= maxNotes {
		from.kind = "other"
	}
	for i := range l.notes {
		if n := &l.notes[i]; n.first.kind == from.kind && n.remark == remark {
			n.count++
			return
		}
	}
	l.notes = append(l.notes, note{from, remark, 1})
}

// Notes names what is on the layer and is not read, and what was assumed. Each is worded to follow the layer's name.
func (l *Layer) Notes() (notes []string) {
	l.settle()
	for _, n := range l.notes {
		if n.count == 1 {
			notes = append(notes, fmt.Sprintf("has 1 %.40s entity, at %s, that is %s", n.first.kind, n.first.where(), n.remark))
		} else {
			notes = append(notes, fmt.Sprintf("has %d %.40s entities, the first at %s, that are %s", n.count, n.first.kind, n.first.where(), n.remark))
		}
	}
	return notes
}

// Shapes returns the layer's closed outlines and open lines, circles aside.
// Pieces are joined wherever just two ends meet. A filled area with islands gives several outlines.
func (l *Layer) Shapes() (closed []meshes.Polygon, open [][]meshes.Point) {
	l.settle()
	return l.closed, l.open
}

// settle does the work that only a layer in use needs.
func (l *Layer) settle() {
	if l.settled || l.Fault != nil {
		return
	}
	l.settled = true
	l.join()
	if l.hatchFault != nil && len(l.closed)+len(l.open)+len(l.Circles) == 0 {
		l.Fault = l.hatchFault
	}
	l.addAreas()
}

// add returns the number of points that it made.
func (l *Layer) add(e *entity, to transform, from origin) int {
	before := l.points + l.areaPoints
	var err error
	switch {
	case len(e.groups) > maxGroups:
		err = pastLayerLimit()
	case e.damaged:
		err = errCoordinate
	case e.role == stroke:
		err = l.addStroke(e, to, from)
	default:
		err = l.addArea(e, to, from)
	}
	switch {
	case err == nil:
	case e.kind != "HATCH":
		l.Fault = from.fault(err)
	default: // where the layer has lines, they give its shape and the hatch is their shading
		l.note(from, "not read, having a boundary that is damaged, tilted or too long, so that the layer's lines are used alone")
		if l.hatchFault == nil {
			l.hatchFault = from.fault(err)
		}
	}
	return l.points + l.areaPoints - before
}

func usable(p meshes.Point) bool { return math.Abs(p.X)+math.Abs(p.Y) <= maxDistance }

func (t transform) place(points ...complex128) ([]meshes.Point, error) {
	placed := make([]meshes.Point, len(points))
	for i, p := range points {
		p = t.point(p)
		placed[i] = meshes.Point{X: real(p), Y: imag(p)}
		if !usable(placed[i]) {
			return nil, errCoordinate
		}
	}
	return placed, nil
}

func (l *Layer) addStroke(e *entity, to transform, from origin) error {
	c, axes, err := e.trace()
	if err != nil {
		return err
	}
	to = to.after(axes)
	round := e.kind == "CIRCLE" && to.keepsCircles()
	radius := e.number(codeRadius, 0) * cmplx.Abs(to.x)
	if round {
		c.points = []complex128{e.point(codeX)}
	}
	l.points += len(c.points)
	points, err := to.place(c.points...)
	switch {
	case err != nil, round && !(radius > 0 && radius < maxDistance):
		return errCoordinate
	case l.points > maxPoints || len(l.open) >= maxPieces:
		return pastLayerLimit()
	case round:
		l.Circles = append(l.Circles, meshes.Circle{Centre: points[0], Radius: radius})
	case len(points) < 2:
		l.note(from, "not read, having no length in the x-y plane")
	case c.closed:
		l.closed = append(l.closed, points[:len(points)-1])
	default:
		l.open = append(l.open, points)
	}
	if c.fitted {
		l.note(from, fittedRemark)
	}
	return nil
}

func (l *Layer) addArea(e *entity, to transform, from origin) error {
	if l.areaPoints > maxPoints || len(l.areas) >= maxPieces {
		return pastLayerLimit()
	}
	rings, axes, err := e.boundaries()
	for _, ring := range rings {
		l.areaPoints += len(ring.points)
	}
	if err != nil {
		return err
	}
	a := area{from: from, style: e.integer(codeHatchStyle, 0)}
	for _, ring := range rings {
		points, err := to.after(axes).place(ring.points...)
		if err != nil {
			return err
		}
		if len(points) > 3 && meshes.Polygon(points).Area() > 0 {
			a.rings = append(a.rings, points[:len(points)-1])
		}
	}
	if len(a.rings) == 0 {
		return errNoArea
	}
	if slices.ContainsFunc(rings, func(c curve) bool { return c.fitted }) {
		l.note(from, "bounded by a spline "+fittedRemark)
	}
	l.areas = append(l.areas, a)
	return nil
}
