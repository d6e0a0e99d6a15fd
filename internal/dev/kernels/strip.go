package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
)

// strideOffset is the place of Stride in dense.Matrix, after the three words of its slice.
const strideOffset = 3 * wordBytes

// strip computes C -= A Bᵀ one tile of rows at a time, as dense.strip describes it.
func strip(m machine, s *gotypes.Signature) {
	t := tile{m: m, layout: m.layout(), strip: m.argument(s.Params().Lookup("s"))}
	t.a, t.c = t.word("strip_a", 0), t.word("strip_c", 0)
	t.aStride, t.bStride, t.cStride = t.stride("strip_a"), t.stride("strip_b"), t.stride("strip_c")
	t.cols, t.pointer, t.b, t.count = t.word("strip_cols", 0), m.variable(), m.variable(), m.variable()
	rows, part, height := t.word("strip_rows", 0), m.variable(), t.tileVectors*t.lanes

	m.mark("rows")
	for t.vectors = t.tileVectors; t.vectors > 0; t.vectors-- {
		above := (t.vectors - 1) * t.lanes
		if t.vectors > 1 {
			m.jumpIfConstant(rows, atMost, above, t.label("shorter"))
		}
		m.set(part, t.lanes)
		m.jumpIfConstant(rows, atLeast, above+t.lanes, t.label("tile"))
		m.move(part, rows)
		m.addConstant(part, -above)
		m.mark(t.label("tile"))
		m.setPart(part)
		t.product()
		t.addC()
		t.solveAndStore()
		m.mark(t.label("shorter"))
	}
	m.mark("next")
	m.field(t.count, t.strip, "strip_step", 0)
	m.toBytes(t.count)
	m.add(t.a, t.a, t.count)
	m.addConstant(t.c, height*valueBytes)
	m.countDown(rows, height, "rows")
}

// A tile is the part of C that is summed in registers. Its code is written once for each height.
type tile struct {
	m machine
	layout
	vectors                   int // the height
	strip, a, c, cols         register
	aStride, bStride, cStride register
	pointer, b, count         register // these run along the operands
}

func (t tile) word(name string, offset int) register {
	r := t.m.variable()
	t.m.field(r, t.strip, name, offset)
	return r
}

func (t tile) stride(matrix string) register {
	r := t.word(matrix, strideOffset)
	t.m.toBytes(r)
	return r
}

func (t tile) label(name string) label { return label(fmt.Sprint(name, t.vectors)) }
func (t tile) sum(i, j int) vector     { return vector(i*t.tileWidth + j) }
func (t tile) column(i int) vector     { return t.sum(t.tileVectors, i) }

func (t tile) loadColumn() {
	for i := range t.vectors {
		t.m.load(t.column(i), at(t.pointer, i*t.bytes()))
	}
}

// subtractFrom takes the column, times a row of Bᵀ, from the sums of column first and those after it.
func (t tile) subtractFrom(first int) {
	t.m.factors(t.b, first, t.tileWidth, func(j int, f factor) {
		for i := range t.vectors {
			t.m.subtractScaled(t.sum(i, j), t.column(i), f)
		}
	})
	t.m.add(t.b, t.b, t.bStride)
}

// eachColumn writes body for each column of C, with pointer at it, and leaves for done when there are no more.
func (t tile) eachColumn(done label, body func(j int)) {
	t.m.move(t.pointer, t.c)
	for j := range t.tileWidth {
		if j > 0 {
			t.m.jumpIfConstant(t.cols, equal, j, done)
			t.m.add(t.pointer, t.pointer, t.cStride)
		}
		body(j)
	}
}

func (t tile) product() {
	m := t.m
	for j := range t.tileWidth {
		for i := range t.vectors {
			m.zero(t.sum(i, j))
		}
	}
	m.move(t.pointer, t.a)
	m.field(t.b, t.strip, "strip_b", 0)
	m.field(t.count, t.strip, "strip_depth", 0)
	m.jumpIfConstant(t.count, equal, 0, t.label("add"))
	m.mark(t.label("sum"))
	t.loadColumn()
	t.subtractFrom(0)
	m.add(t.pointer, t.pointer, t.aStride)
	m.countDown(t.count, 1, t.label("sum"))
	m.mark(t.label("add"))
}

func (t tile) addC() {
	t.m.jumpIfSet(t.strip, "strip_fresh", t.label("solve"))
	t.eachColumn(t.label("solve"), func(j int) {
		t.loadColumn()
		for i := range t.vectors {
			t.m.plus(t.sum(i, j), t.sum(i, j), t.column(i))
		}
	})
	t.m.mark(t.label("solve"))
}

// solveAndStore stores the sums. If there is a scale, it first solves with the triangle at which product left b.
func (t tile) solveAndStore() {
	m, scale := t.m, t.count
	m.field(scale, t.strip, "strip_scale", 0)
	m.jumpIfConstant(scale, equal, 0, t.label("store"))
	t.eachColumn("next", func(j int) {
		if j > 0 {
			t.subtractFrom(j)
		}
		m.factors(scale, j, j+1, func(_ int, f factor) {
			for i := range t.vectors {
				m.scale(t.column(i), t.sum(i, j), f)
			}
		})
		for i := range t.vectors {
			put(m, at(t.pointer, i*t.bytes()), t.column(i), i == t.vectors-1)
		}
	})
	m.jump("next")
	m.mark(t.label("store"))
	t.eachColumn("next", func(j int) {
		for i := range t.vectors {
			put(m, at(t.pointer, i*t.bytes()), t.sum(i, j), i == t.vectors-1)
		}
	})
	m.jump("next")
}
