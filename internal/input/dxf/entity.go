package dxf

import (
	"math"
	"slices"
)

// These group codes are from Autodesk's DXF Reference. Those of one kind of entity stand beside its reader.
const (
	codeEntity                            = 0
	codePath                              = 1
	codeName                              = 2
	codeLayer                             = 8
	codeVariable                          = 9
	codeX, codeEndX                       = 10, 11
	codeRadius, codeRatio                 = 40, 40
	codeBulge                             = 42
	codeStartAngle, codeEndAngle          = 50, 51
	codeInvisible                         = 60
	codePaperSpace                        = 67
	codeFlags                             = 70
	codeEmbedded                          = 101
	codeNormalX, codeNormalY, codeNormalZ = 210, 220, 230

	xToY = 10 // from the code of a point's x to that of its y
)

// role is what becomes of a kind of entity.
type role int

const (
	annotation role = iota // it is named and not read
	stroke                 // a line, a curve or an outline
	filled                 // an area
	reference              // to a block
	unreadable             // it may be part of an outline, so its layer is refused
	structure              // a part of another entity
)

func roleOf(kind string) role {
	switch kind {
	case "LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE":
		return stroke
	case "HATCH", "MPOLYGON", "3DFACE", "SOLID", "TRACE":
		return filled
	case "INSERT", "MINSERT":
		return reference
	case "REGION", "MLINE", "3DSOLID", "BODY", "MESH", "HELIX",
		"SURFACE", "PLANESURFACE", "EXTRUDEDSURFACE", "LOFTEDSURFACE", "REVOLVEDSURFACE", "SWEPTSURFACE", "NURBSURFACE":
		return unreadable
	case "VERTEX", "SEQEND", "BLOCK", "ENDBLK":
		return structure
	}
	return annotation
}

// entity holds what bears on the shape of an entity.
type entity struct {
	groups
	kind       string
	name, path string // of a block, and of the file that it refers to
	layer      *Layer
	position   int
	role       role

	paper, invisible bool
	clipped          bool // an insert has a clipping boundary
	damaged          bool // a value is not a number
}

// group is a code and its number.
type group struct {
	code  int
	value float64
}

// groups are looked up by code, since their order is not fixed.
type groups []group

func (g groups) number(code int, fallback float64) float64 {
	for _, one := range g {
		if one.code == code {
			return one.value
		}
	}
	return fallback
}

func (g groups) integer(code, fallback int) int {
	return int(max(math.MinInt32, min(g.number(code, float64(fallback)), math.MaxInt32)))
}

func (g groups) has(code int) bool { return !math.IsNaN(g.number(code, math.NaN())) }

func (g groups) numbers(code int) (all []float64) {
	for _, one := range g {
		if one.code == code {
			all = append(all, one.value)
		}
	}
	return all
}

// point returns x + iy. A missing coordinate is NaN, for which the entity is refused later.
func (g groups) point(code int) complex128 {
	return complex(g.number(code, math.NaN()), g.number(code+xToY, math.NaN()))
}

// offset is a point whose coordinates are 0 unless they are given.
func (g groups) offset(code int) complex128 {
	return complex(g.number(code, 0), g.number(code+xToY, 0))
}

func (g groups) points(code int) (all []complex128) {
	xs, ys := g.numbers(code), g.numbers(code+xToY)
	if len(xs) != len(ys) {
		return []complex128{complex(math.NaN(), 0)}
	}
	for i, x := range xs {
		all = append(all, complex(x, ys[i]))
	}
	return all
}

// split returns the runs that each start with the code.
func (g groups) split(code int) (runs []groups) {
	for end, i := len(g), len(g)-1; i >= 0; i-- {
		if g[i].code == code {
			runs, end = append(runs, g[i:end]), i
		}
	}
	slices.Reverse(runs)
	return runs
}

// vertex starts a side, whose bulge is the tangent of a quarter of its arc.
type vertex struct {
	at    complex128
	bulge float64
}

// vertices gives each bulge to the vertex before it, or to the one after it if the list starts with a bulge.
func (g groups) vertices() (all []vertex) {
	for _, p := range g.points(codeX) {
		all = append(all, vertex{at: p})
	}
	xs, ys, lead := 0, 0, 0
	for _, one := range g {
		switch one.code {
		case codeX:
			xs++
		case codeX + xToY:
			ys++
		case codeBulge:
			if xs+ys == 0 {
				lead = 1
			}
			if i := max(xs, ys) - 1 + lead; i < len(all) {
				all[i].bulge = one.value
			}
		}
	}
	return all
}

// axes returns the map from the entity's object coordinate system, whose x axis is reversed by mirroring.
func (g groups) axes() (transform, error) {
	const maxTilt = 1e-6 // radians between an entity's plane and the x-y plane
	z := g.number(codeNormalZ, 1)
	if math.Hypot(g.number(codeNormalX, 0), g.number(codeNormalY, 0)) > maxTilt*math.Abs(z) {
		return transform{}, errTilted
	}
	if z < 0 {
		return transform{x: -1, y: 1i}, nil
	}
	return identity(), nil
}
