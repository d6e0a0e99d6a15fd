package dxf

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	degree   = math.Pi / 180
	arcStep  = 5 * degree // the most that one chord of an arc spans
	minBulge = 1e-6       // a side with less is straight
)

// The flags of a polyline.
const (
	closedFlag  = 1
	spatialFlag = 8
	meshFlags   = 16 | 64
)

// curve is a line of chords, whose points are x + iy.
type curve struct {
	points []complex128 // with the first repeated if it is closed
	closed bool
	fitted bool // it is a spline that was given by its fit points only
}

// trace returns the curve of an entity, and the map from its coordinates to those of its block or drawing.
func (e *entity) trace() (c curve, axes transform, err error) {
	flags := e.integer(codeFlags, 0)
	axes, err = e.axes()
	switch {
	case e.kind == "LINE":
		return curve{points: slices.Compact([]complex128{e.point(codeX), e.point(codeEndX)})}, identity(), nil
	case e.kind == "SPLINE":
		c, err = splineOf(e.groups, e.integer(codeDegree, 3), e.numbers(codeWeight), flags&(closedFlag|periodicFlag) != 0)
		return c, identity(), err
	case e.kind == "ELLIPSE":
		// Its centre and major axis are in world coordinates, so mirroring only reverses its sense.
		const codeStart, codeEnd = 41, 42
		major, start := e.point(codeEndX), e.number(codeStart, 0)
		minor := times(real(axes.x)*e.number(codeRatio, math.NaN()), 1i*major)
		return ellipse(transform{major, minor, e.point(codeX)}, start, sweepOf(start, e.number(codeEnd, 2*math.Pi))), identity(), err
	case e.kind == "ARC", e.kind == "CIRCLE":
		radius := e.number(codeRadius, 0)
		if !(radius > 0 && radius < maxDistance) {
			return c, axes, errCoordinate
		}
		from, to, centre := e.number(codeStartAngle, 0), e.number(codeEndAngle, 0), e.point(codeX)
		sweep := math.Mod(math.Mod(to-from, 360)+360, 360)
		if sweep == 0 {
			sweep = 360
		}
		start, angle := centre+cmplx.Rect(radius, from*math.Pi/180), sweep*math.Pi/180
		return curve{points: append(arc(centre, start, angle), rotated(centre, start, angle)), closed: e.kind == "CIRCLE"}, axes, err
	case e.kind == "POLYLINE" && flags&meshFlags != 0:
		return c, axes, errMesh
	case e.kind == "POLYLINE" && flags&spatialFlag != 0:
		axes, err = identity(), nil
	}
	vertices := e.vertices()
	if len(vertices) > maxPoints {
		return c, axes, pastLayerLimit()
	}
	return polyline(vertices, flags&closedFlag != 0), axes, err
}

// polyline gives up its arcs once it is far past the limit of points, for which it is then refused.
func polyline(vertices []vertex, closed bool) curve {
	if closed && len(vertices) > 0 {
		vertices = append(vertices, vertices[0])
	}
	var points []complex128
	for i, v := range vertices {
		if i+1 == len(vertices) || math.Abs(v.bulge) < minBulge || v.at == vertices[i+1].at || len(points) > 2*maxPoints {
			points = append(points, v.at)
			continue
		}
		chord := vertices[i+1].at - v.at
		centre := v.at + times(0.5, chord) + times((1/v.bulge-v.bulge)/4, 1i*chord)
		points = append(points, arc(centre, v.at, 4*math.Atan(v.bulge))...)
	}
	return curve{points: slices.Compact(points), closed: closed}
}

func chordsOf(angle float64) float64 { return math.Ceil(math.Abs(angle)/arcStep - 1e-3) }

// arc leaves out the end. Its chords are equal, so two zones that share an arc share its points.
func arc(centre, start complex128, angle float64) []complex128 {
	chords := chordsOf(angle)
	points := []complex128{start}
	for i := 1.0; i < chords; i++ {
		points = append(points, rotated(centre, start, angle*i/chords))
	}
	return points
}

func rotated(centre, p complex128, angle float64) complex128 {
	sin, cos := math.Sincos(angle)
	x, y := real(p-centre), imag(p-centre)
	return complex(real(centre)+x*cos-y*sin, imag(centre)+x*sin+y*cos)
}

// sweepOf returns the angle from start to end, counter-clockwise. Ends that agree to the digits of a short 2π make a full turn.
func sweepOf(start, end float64) float64 {
	const rounding = 1e-5
	sweep := math.Mod(math.Mod(end-start, 2*math.Pi)+2*math.Pi, 2*math.Pi)
	if sweep < rounding || sweep > 2*math.Pi-rounding {
		return 2 * math.Pi
	}
	return sweep
}

// ellipse returns the image of an arc of the unit circle.
func ellipse(axes transform, start, sweep float64) curve {
	c := curve{closed: sweep == 2*math.Pi}
	for _, p := range append(arc(0, cmplx.Rect(1, start), sweep), cmplx.Rect(1, start+sweep)) {
		c.points = append(c.points, axes.point(p))
	}
	return c
}

// sizeOf returns the diameter of the circle that is centred on the points' mean and holds them all.
func sizeOf(points []complex128) (size float64) {
	var mean complex128
	for _, p := range points {
		mean += times(1/float64(len(points)), p)
	}
	for _, p := range points {
		size = max(size, 2*cmplx.Abs(p-mean))
	}
	return size
}
