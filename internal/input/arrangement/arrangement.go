// Package arrangement finds the faces that the lines of a drawing enclose.
//
// An end that nearly meets a line is first extended or trimmed to it (ends.go).
// The lines are then snapped into a planar graph (graph.go), whose faces are
// traced along its half-edges (faces.go). Neighbouring faces therefore have
// the very same points where they meet.
package arrangement

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// The limits on the lines. docs/guides/sections.md states each.
const (
	maxSegments   = 5_000
	maxCrossings  = 5_000
	maxFaces      = 500
	maxLooseEnds  = 1_000
	maxCoordinate = 1e8 // m
)

// Tolerances, as fractions of the extent of the lines.
const (
	usualFraction    = 1e-3
	leastFraction    = 2e-5 // twice the distance at which the mesher joins outlines
	roundingFraction = 1e-7 // a smaller gap is not worth telling
)

// widestUsual caps the default tolerance, in metres, so that a long section keeps its thin layers.
const widestUsual = 0.05

// Outside stands for a face where there is none.
const Outside = -1

// Arrangement is a division of the plane by lines.
type Arrangement struct {
	Tolerance float64
	Faces     []Face // from the top down
	Repairs   []Repair
	LooseEnds []LooseEnd        // the likeliest faults first
	Unused    [][2]meshes.Point // the segments that bound no face
	Lines     [][]meshes.Point  // those given, as repaired, less any tail outside all faces

	borders []border
	least   float64 // a point this close to a line is on it
}

// Face is an area that lines enclose and no line divides.
type Face struct {
	Rings     []meshes.Polygon // its outline, anticlockwise, and then its holes, clockwise
	Pieces    []meshes.Polygon // simple polygons that make it up
	Area      float64
	Inside    meshes.Point
	Clearance float64 // from Inside to the nearest ring
}

// RepairKind is the way in which a line was changed.
type RepairKind string

// The kinds of repair.
const (
	Gap       RepairKind = "gap closed"
	Overshoot RepairKind = "overshoot trimmed"
	Merge     RepairKind = "lines merged"
)

// Repair is a change to a line, within the tolerance.
type Repair struct {
	Kind     RepairKind
	Line     int
	At       meshes.Point
	Distance float64
}

// LooseEnd is an end of a line that meets no other.
type LooseEnd struct {
	Line   int
	At     meshes.Point
	Length float64 // back to the last junction
	Gap    float64 // to the nearest other line; infinite if there is none
}

// StopsShort tells a line that seems meant to reach another from one that has run past its last crossing.
func (e LooseEnd) StopsShort() bool { return e.Gap < e.Length/4 }

// border is an edge between two faces, with the lines that run along it.
type border struct {
	faces [2]int
	lines []int
}

// New arranges polylines, of which a closed one repeats its first point. Lengths are in metres,
// and a tolerance of 0 asks for the default. An error gives the problem and then, after "; ", the remedy.
func New(lines [][]meshes.Point, tolerance float64) (*Arrangement, error) {
	lines = slices.Clone(lines)
	segments := 0
	for i, line := range lines {
		lines[i] = slices.Compact(slices.Clone(line))
		segments += max(len(lines[i])-1, 0)
	}
	if segments > maxSegments {
		return nil, pastLimit(maxSegments, "segments")
	}
	points := slices.Concat(lines...)
	if slices.ContainsFunc(points, func(p meshes.Point) bool { return !(math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate) }) {
		return nil, fmt.Errorf("have a point more than %g km from the origin; check the drawing's unit", maxCoordinate/1000)
	}
	const leastExtent = 1e-3 // m; it keeps the tolerances above rounding
	extent := max(boxOf(points...).extent(), leastExtent)
	a := &Arrangement{least: leastFraction * extent}
	a.Tolerance = max(cmp.Or(tolerance, DefaultTolerance(points)), a.least)

	g := newGraph(a.Tolerance, roundingFraction*extent)
	g.addLines(lines, g.closeEnds(lines))
	if err := g.node(); err != nil {
		return nil, err
	}
	if err := a.findFaces(g); err != nil {
		return nil, err
	}
	a.Repairs = g.repairs
	return a, nil
}

// DefaultTolerance returns the widest gap that is closed between lines with these points, unless another is asked for.
func DefaultTolerance(points []meshes.Point) float64 {
	return min(usualFraction*boxOf(points...).extent(), widestUsual)
}

func pastLimit(limit int, what string) error {
	return fmt.Errorf("have more than the limit of %d %s; simplify them, and keep hatching, grids and symbols on other layers", limit, what)
}

var errTangled = errors.New("lie too thickly over one another to be told apart; remove doubled lines, or give a smaller mesh.gap_tolerance")

// Locate returns the face around a point, or Outside.
func (a *Arrangement) Locate(p meshes.Point) int {
	return slices.IndexFunc(a.Faces, func(f Face) bool {
		return f.Rings[0].Contains(p) && !slices.ContainsFunc(f.Rings[1:], func(hole meshes.Polygon) bool { return hole.Contains(p) })
	})
}

// OnBorder reports whether a point is too close to the edge of a face to name it.
func (a *Arrangement) OnBorder(p meshes.Point) bool {
	return slices.ContainsFunc(a.Faces, func(f Face) bool { return f.distanceTo(p) < min(a.least, f.Clearance/2) })
}

// Enclosures groups the faces as if only some of the lines had been drawn. It returns
// for each face the lowest face of its group, or Outside if those lines do not enclose it.
func (a *Arrangement) Enclosures(drawn func(line int) bool) []int {
	groups := make([]int, len(a.Faces))
	for i := range groups {
		groups[i] = i
	}
	root := func(face int) int {
		for face != Outside && groups[face] != face {
			face = groups[face]
		}
		return face
	}
	for _, b := range a.borders {
		if slices.ContainsFunc(b.lines, drawn) {
			continue
		}
		if left, right := root(b.faces[0]), root(b.faces[1]); left != right {
			groups[max(left, right)] = min(left, right)
		}
	}
	for i := range groups {
		groups[i] = root(i)
	}
	return groups
}
