package dxf

import (
	"math"
	"math/cmplx"
	"slices"
)

// The groups of a HATCH or an MPOLYGON.
const (
	codeEdgeWeight       = 42
	codeEdgeType         = 72
	codeCounterClockwise = 73
	codeEdgePeriodic     = 74
	codeHatchStyle       = 75
	codePatternType      = 76
	codeBoundaryPath     = 92
	codeEdgeDegree       = 94
	codeSeeds            = 98

	polylinePath, textBoxPath = 2, 8 // flags of a path
)

// The types of an edge.
const (
	lineEdge = iota + 1
	arcEdge
	ellipseEdge
	splineEdge
)

const maxEdgeGap = 1e-3 // of a path's size, between one edge and the next

// boundaries returns the closed curves around a filled area, and the map from their coordinates.
func (e *entity) boundaries() (rings []curve, axes transform, err error) {
	axes, err = e.axes()
	if e.kind != "HATCH" && e.kind != "MPOLYGON" {
		const codeThirdX, codeFourthX = 12, 13
		a, b, c, d := e.point(codeX), e.point(codeEndX), e.point(codeThirdX), e.point(codeThirdX)
		if e.has(codeFourthX) {
			d = e.point(codeFourthX)
		}
		if e.kind == "3DFACE" {
			return []curve{{points: slices.Compact([]complex128{a, b, c, d, a})}}, identity(), nil
		}
		// The corners of a SOLID or a TRACE run in a zigzag.
		return []curve{{points: slices.Compact([]complex128{a, b, d, c, a})}}, axes, err
	}
	if err != nil {
		return nil, axes, err
	}
	if e.kind == "MPOLYGON" {
		axes.shift = axes.vector(e.offset(codeEndX))
	}
	points := 0
	for _, path := range e.split(codeBoundaryPath) {
		// The pattern and the seed points follow the last path, and use the same codes.
		if i := slices.IndexFunc(path, func(g group) bool {
			return g.code == codeHatchStyle || g.code == codePatternType || g.code == codeSeeds
		}); i >= 0 {
			path = path[:i]
		}
		var ring curve
		switch flags := path.integer(codeBoundaryPath, 0); {
		case flags&textBoxPath != 0: // a label leaves a gap in the pattern, not in the soil
			continue
		case flags&polylinePath != 0:
			ring = polyline(path.vertices(), true)
		default:
			ring, err = edgePath(path)
		}
		points += len(ring.points)
		if points > maxPoints {
			err = pastLayerLimit()
		}
		if err != nil {
			return rings, axes, err
		}
		rings = append(rings, ring)
	}
	return rings, axes, nil
}

// edgePath joins the edges in turn, each by its nearer end, since not every program keeps their direction.
func edgePath(path groups) (ring curve, err error) {
	gap := 0.0
	for i, g := range path.split(codeEdgeType) {
		edge, err := edgeOf(g)
		if err != nil {
			return ring, err
		}
		ring.fitted = ring.fitted || edge.fitted
		if i == 0 {
			ring.points = edge.points
			continue
		}
		distance := func(p complex128) float64 {
			return min(cmplx.Abs(edge.points[0]-p), cmplx.Abs(edge.points[len(edge.points)-1]-p))
		}
		if i == 1 && distance(ring.points[0]) < distance(ring.points[len(ring.points)-1]) {
			slices.Reverse(ring.points)
		}
		tip := ring.points[len(ring.points)-1]
		if cmplx.Abs(edge.points[0]-tip) > distance(tip) {
			slices.Reverse(edge.points)
		}
		gap, ring.points = max(gap, distance(tip)), append(ring.points, edge.points[1:]...)
		if len(ring.points) > maxPoints {
			return ring, pastLayerLimit()
		}
	}
	if n := len(ring.points); n == 0 || max(gap, cmplx.Abs(ring.points[0]-ring.points[n-1])) > maxEdgeGap*sizeOf(ring.points) {
		return ring, errOpenBoundary
	}
	return ring, nil
}

func edgeOf(g groups) (curve, error) {
	major, ratio := complex(g.number(codeRadius, math.NaN()), 0), 1.0
	switch g.integer(codeEdgeType, 0) {
	case lineEdge:
		return curve{points: []complex128{g.point(codeX), g.point(codeEndX)}}, nil
	case splineEdge:
		return splineOf(g, g.integer(codeEdgeDegree, 3), g.numbers(codeEdgeWeight), g.integer(codeEdgePeriodic, 0) != 0)
	case ellipseEdge:
		major, ratio = g.point(codeEndX), g.number(codeRatio, math.NaN())
	case arcEdge:
	default:
		return curve{}, errOpenBoundary
	}
	// An edge gives the angles of its ends, not their parameters, and a clockwise one measures them clockwise.
	parameter := func(code int) float64 {
		d := direction(g.number(code, 0))
		return math.Atan2(imag(d), ratio*real(d))
	}
	minor := times(ratio, 1i*major)
	if g.integer(codeCounterClockwise, 1) == 0 {
		minor = -minor
	}
	start := parameter(codeStartAngle)
	return ellipse(transform{major, minor, g.point(codeX)}, start, sweepOf(start, parameter(codeEndAngle))), nil
}
