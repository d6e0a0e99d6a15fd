package dxf

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

// The groups of an INSERT.
const (
	codeScaleX, codeScaleY            = 41, 42
	codeColumnSpacing, codeRowSpacing = 44, 45
	codeRotation                      = 50
	codeColumns, codeRows             = 70, 71
)

// transform is an affine map of the plane, given by the images of the unit vectors and of the origin.
type transform struct{ x, y, shift complex128 }

func identity() transform { return transform{x: 1, y: 1i} }

func times(k float64, p complex128) complex128 { return complex(k*real(p), k*imag(p)) }

func (t transform) vector(p complex128) complex128 { return times(real(p), t.x) + times(imag(p), t.y) }

func (t transform) point(p complex128) complex128 { return t.vector(p) + t.shift }

// after returns the map that applies first and then t.
func (t transform) after(first transform) transform {
	return transform{t.vector(first.x), t.vector(first.y), t.point(first.shift)}
}

func (t transform) keepsCircles() bool {
	return min(cmplx.Abs(t.y-1i*t.x), cmplx.Abs(t.y+1i*t.x)) <= 1e-9*cmplx.Abs(t.x)
}

// direction returns the unit vector at an angle in degrees. It is exact at right angles.
func direction(degrees float64) complex128 {
	d := cmplx.Rect(1, math.Mod(degrees, 360)*degree)
	if math.Mod(degrees, 90) == 0 {
		return complex(math.Round(real(d)), math.Round(imag(d)))
	}
	return d
}

// block is the definition of a block.
type block struct {
	head     entity
	entities []entity

	size, depth int // the entities that one copy places, and the levels of blocks in it, with itself
	measuring   bool
	rejected    bool
}

// weight counts a long entity as several, since it costs as much.
func (e *entity) weight() int {
	if e.kind == "SPLINE" || e.kind == "HATCH" { // each point may start a span of a spline
		return 1 + len(e.groups)/groupsPerSpan
	}
	return 1 + len(e.groups)/groupsPerEntity
}

func (r *reader) define(e entity) {
	switch {
	case e.kind == "BLOCK":
		r.current = &block{head: e}
		r.blocks[strings.ToUpper(e.name)] = r.current
	case e.kind == "ENDBLK":
		r.current = nil
	case r.current != nil:
		r.current.entities = append(r.current.entities, e)
	}
	r.stored += e.weight()
	if r.stored > maxStored {
		r.pastLimit(maxStored, "entities in the definitions of its blocks")
	}
}

func (r *reader) blockOf(e *entity) *block {
	if e.role != reference || e.invisible || e.paper {
		return nil
	}
	return r.blocks[strings.ToUpper(e.name)]
}

func (e *entity) array() (columns, rows int) {
	return max(1, e.integer(codeColumns, 1)), max(1, e.integer(codeRows, 1))
}

// measure returns how many entities an entity places and how deep its blocks nest, without placing any.
// Each block is measured once, and the size stops counting just past the limit.
func (r *reader) measure(e *entity) (size, depth int) {
	b := r.blockOf(e)
	switch {
	case b == nil:
		return e.weight(), 0
	case b.measuring:
		return 1, maxDepth + 1
	case b.depth == 0:
		b.measuring, b.size = true, 1
		for i := range b.entities {
			size, depth := r.measure(&b.entities[i])
			b.size, b.depth = min(b.size+size, maxPlaced+1), max(b.depth, depth)
		}
		b.measuring = false
		b.depth++
	}
	columns, rows := e.array()
	return int(min(float64(e.weight())+float64(columns)*float64(rows)*float64(b.size), maxPlaced+1)), b.depth
}

// admit counts an insert of model space against the limits.
func (r *reader) admit(e *entity) error {
	size, depth := r.measure(e)
	if depth > maxDepth {
		return fmt.Errorf("inserts block %.60q, whose blocks contain themselves or nest past the limit of %d levels; explode or remove it", e.name, maxDepth)
	}
	if r.placed+size > maxPlaced {
		return fmt.Errorf("inserts block %.60q and takes the drawing past the limit of %d entities from blocks; save the section's layers alone", e.name, maxPlaced)
	}
	r.placed += size
	return nil
}

// insert places the copies of a block. What is on layer 0 in the block goes to l.
func (r *reader) insert(e *entity, l *Layer, to transform, from origin) {
	const externalFlags = 4 | 8 // attached, or overlaid
	b, outermost := r.blockOf(e), from.insert
	axes, err := e.axes()
	scaleX, scaleY := e.number(codeScaleX, 1), e.number(codeScaleY, 1)
	switch {
	case b == nil:
		err = fmt.Errorf("inserts block %.60q, which the file does not define; save the drawing again", e.name)
	case b.head.integer(codeFlags, 0)&externalFlags != 0:
		err = fmt.Errorf("is an external reference, %.60q, to the file %.200q; bind it, or read that file with the zone's key drawing", e.name, b.head.path)
	case e.damaged || b.head.damaged || scaleX == 0 || scaleY == 0:
		err = errCoordinate
	case err == nil && outermost == nil:
		outermost, err = e, r.admit(e)
	}
	if err != nil {
		r.reject(l, from, err)
		r.rejectBlock(b, from, err)
		return
	}
	if e.clipped {
		r.inClipped++
		defer func() { r.inClipped-- }()
	}
	along := direction(e.number(codeRotation, 0))
	to = to.after(axes).after(transform{along, 1i * along, e.offset(codeX)})
	scale := transform{x: complex(scaleX, 0), y: complex(0, scaleY)}
	base := scale.vector(b.head.offset(codeX))
	columns, rows := e.array()
	dx, dy := e.number(codeColumnSpacing, 0), e.number(codeRowSpacing, 0)
	for i := 0; i < columns*rows && r.err == nil; i++ {
		// An array turns with its block, but its spacing is not scaled.
		scale.shift = complex(float64(i%columns)*dx, float64(i/columns)*dy) - base
		for j := range b.entities {
			inner, layer := &b.entities[j], b.entities[j].layer
			if layer == r.zero {
				layer = l
			}
			r.add(inner, layer, to.after(scale), outermost)
		}
	}
}

// rejectBlock makes unusable the layers on which a block would have drawn. Other layers can still be read.
func (r *reader) rejectBlock(b *block, from origin, cause error) {
	if b == nil || b.rejected {
		return
	}
	b.rejected = true
	for i := range b.entities {
		e := &b.entities[i]
		if e.layer != r.zero && e.role != annotation && e.role != structure {
			r.reject(e.layer, from, cause)
		}
		r.rejectBlock(r.blockOf(e), from, cause)
	}
}
