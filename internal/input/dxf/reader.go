package dxf

import (
	"errors"
	"fmt"
	"strings"
)

// reader builds a drawing from the pairs of a file.
type reader struct {
	scanner
	drawing Drawing
	layers  map[string]*Layer // by name, in capitals, with or without geometry
	blocks  map[string]*block // likewise
	zero    *Layer            // layer 0
	current *block            // the one being defined
	kept    int               // points, on all layers
	stored  int               // entities, in the blocks' definitions
	placed  int               // entities, from blocks

	clippings map[string]bool // the handles of the dictionaries that clip an insert, in capitals
	inClipped int             // how many of the inserts that are being placed are clipped
}

// read stops at the end of the entities, since nothing after them has a shape.
func (r *reader) read() {
	r.zero, r.clippings = r.layer("0"), clippingDictionaries(r.scanner)
	for r.next() && !r.at("EOF") {
		switch {
		case r.code == codeVariable && r.value == "$INSUNITS" && r.next():
			r.drawing.Unit = unitOf(r.text())
		case r.code == codeVariable && r.value == "$DWGCODEPAGE" && r.next():
			r.encoding = encodingOf(strings.TrimLeft(strings.ToUpper(r.value), "ANSI_DO"))
		case !r.at("SECTION") || !r.next():
		case strings.EqualFold(r.value, "BLOCKS"):
			r.readEntities(r.define)
		case strings.EqualFold(r.value, "ENTITIES"):
			r.readEntities(func(e entity) { r.add(&e, e.layer, identity(), nil) })
			return
		}
	}
	if r.err == nil {
		r.err = errors.New("has no entities; " + saveAsText)
	}
}

func (r *reader) readEntities(add func(entity)) {
	for r.next(); r.err == nil && !r.at("ENDSEC"); {
		e := r.entity()
		if e.kind == "POLYLINE" {
			r.readVertices(&e)
		}
		if r.err == nil {
			add(e)
		}
	}
}

// readVertices gives a POLYLINE the groups that an LWPOLYLINE would have. Its own point only gives a height.
func (r *reader) readVertices(e *entity) {
	const splineFrame = 16 // a control point, which the curve does not pass through
	e.groups = groups{
		{codeFlags, e.number(codeFlags, 0)},
		{codeNormalX, e.number(codeNormalX, 0)}, {codeNormalY, e.number(codeNormalY, 0)}, {codeNormalZ, e.number(codeNormalZ, 1)},
	}
	for r.err == nil && r.at("VERTEX") {
		if v := r.entity(); v.integer(codeFlags, 0)&splineFrame == 0 && len(e.groups) <= maxGroups {
			p := v.point(codeX)
			e.groups = append(e.groups, group{codeX, real(p)}, group{codeX + xToY, imag(p)}, group{codeBulge, v.number(codeBulge, 0)})
		}
	}
}

// entity reads up to the start of the next one.
func (r *reader) entity() entity {
	e := entity{kind: strings.ToUpper(r.value), layer: r.zero, position: r.position}
	e.role = roleOf(e.kind)
	shaped, embedded := e.role != annotation && e.role != unreadable, false
	for r.next() && r.code != codeEntity {
		switch code := r.code; {
		case embedded, code == codeEmbedded:
			embedded = true
		case code == codeLayer:
			e.layer = r.layer(r.name())
		case code == codePaperSpace:
			e.paper = r.text() == "1"
		case code == codeInvisible:
			e.invisible = r.text() == "1"
		case !shaped:
		case code == codeName:
			e.name = r.name()
		case code == codeDictionary:
			e.clipped = e.clipped || r.clippings[strings.ToUpper(r.value)]
		case code == codePath:
			e.path = r.name()
		case bearsOnShape(code) && len(e.groups) <= maxGroups:
			r.readGroup(&e)
		}
	}
	return e
}

// bearsOnShape is true of x and y, lengths, angles, flags, counts and the extrusion direction.
func bearsOnShape(code int) bool {
	return code >= 10 && code < 30 || code >= 40 && code < 60 || code >= 70 && code < 100 || code >= codeNormalX && code <= codeNormalZ
}

func (r *reader) readGroup(e *entity) {
	x, ok := r.number()
	switch {
	case ok:
		e.groups = append(e.groups, group{r.code, x})
	case e.role == stroke || e.kind == "VERTEX":
		r.fail(fmt.Sprintf("%.30q is not a number", r.text()))
	default:
		e.damaged = true
	}
}

func (r *reader) pastLimit(limit int, what string) {
	if r.err == nil {
		r.err = fmt.Errorf("has more than the limit of %d %s; save the section's layers alone", limit, what)
	}
}

func (r *reader) layer(name string) *Layer {
	key := strings.ToUpper(name)
	if r.layers[key] == nil {
		if len(r.layers) > maxLayerNames {
			r.pastLimit(maxLayerNames, "names of layers")
		}
		r.layers[key] = &Layer{Name: name}
	}
	return r.layers[key]
}

// list puts a layer among those that have geometry.
func (r *reader) list(l *Layer) {
	if !l.listed {
		l.listed, r.drawing.Layers = true, append(r.drawing.Layers, l)
	}
	if len(r.drawing.Layers) > maxLayers {
		r.pastLimit(maxLayers, "layers")
	}
}

// origin says where an entity is in the file.
type origin struct {
	kind     string
	position int
	insert   *entity // in model space, if the entity is in a block
	file     *scanner
}

func (o origin) where() string {
	if o.insert == nil {
		return o.file.place(o.position)
	}
	return fmt.Sprintf("%s (in block %.60q, inserted at %s)", o.file.place(o.position), o.insert.name, o.file.place(o.insert.position))
}

func (o origin) fault(cause error) error {
	return fmt.Errorf("has an entity, %s at %s, that %w", o.kind, o.where(), cause)
}

// add puts an entity on a layer. What may be part of an outline and cannot be read makes the layer unusable.
func (r *reader) add(e *entity, l *Layer, to transform, insert *entity) {
	from := origin{e.kind, e.position, insert, &r.scanner}
	switch {
	case e.role == structure:
	case e.paper:
		l.note(from, "not read, being in paper space")
	case e.invisible:
		l.note(from, "not read, being invisible")
	case e.role == annotation:
		l.note(from, "not read")
	case e.role == reference:
		r.insert(e, l, to, from)
	case l.Fault != nil:
	case e.role == unreadable:
		r.reject(l, from, errUnreadable)
	default:
		r.list(l)
		if r.inClipped > 0 {
			l.note(from, clippedRemark)
		}
		r.kept += l.add(e, to, from)
		if r.kept > maxKept {
			r.pastLimit(maxKept, "points")
		}
	}
}

func (r *reader) reject(l *Layer, from origin, cause error) {
	r.list(l)
	if l.Fault == nil {
		l.Fault = from.fault(cause)
	}
}
