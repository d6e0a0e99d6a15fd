package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
)

const (
	valueBytes = 8
	indexBytes = 4
	wordBytes  = 8
)

type (
	// register is a variable that holds an integer or a pointer. The back end gives it a place.
	register int
	// vector is the number of a vector register. Routines may use those below machine.layout().free.
	vector int
	label  string
)

// address is base plus either a register or a constant, in bytes.
type address struct {
	base, index register // the zero register means none
	offset      int
}

func at(base register, offset int) address { return address{base: base, offset: offset} }
func indexed(base, index register) address { return address{base: base, index: index} }

// factor is one value, in every lane of a vector or in one lane of it.
type factor struct {
	vector vector
	lane   int
}

type condition int

const (
	equal condition = iota
	unequal
	less
	atMost
	atLeast
)

// layout describes the vector registers. The tile must agree with Kernel.tile in package dense.
type layout struct {
	lanes                  int
	tileVectors, tileWidth int
	free                   int // the registers from this one on are the back end's own
}

func (l layout) bytes() int { return l.lanes * valueBytes }

// machine writes the instructions of one processor. The destination is always the first operand.
type machine interface {
	integers
	vectors
	begin(name string, s *gotypes.Signature)
	end()
	assembly() ([]byte, error)
}

type integers interface {
	variable() register
	argument(c gotypes.Component) register
	result(c gotypes.Component, r register)
	// field loads the word at offset bytes into a field, which is named as in go_asm.h.
	field(dst, base register, name string, offset int)
	loadIndex(dst, pointer register)
	set(dst register, value int)
	move(dst, src register)
	add(dst, a, b register)
	addConstant(dst register, value int)
	subtract(dst, src register)
	multiply(dst, src register)
	and(dst register, mask int)
	// toBytes turns a number of values into a number of bytes.
	toBytes(r register)
	prefetch(a address)

	mark(l label)
	jump(l label)
	jumpIf(a register, c condition, b register, l label)
	jumpIfConstant(a register, c condition, value int, l label)
	// jumpIfSet tests a field of type bool.
	jumpIfSet(base register, name string, l label)
	// countDown takes step from r, and jumps while r is positive.
	countDown(r register, step int, l label)
}

type vectors interface {
	layout() layout
	zero(dst vector)
	load(dst vector, a address)
	broadcast(dst vector, a address)
	store(a address, v vector)
	storeFirst(a address, v vector)

	// setPart chooses the first count lanes, from one to all, for storePart and keepPart. count must not change while they are in use.
	setPart(count register)
	// storePart writes nothing to the other lanes' memory, which another thread may own.
	storePart(a address, v vector)
	// keepPart clears the other lanes.
	keepPart(v vector)

	plus(dst, a, b vector)
	minus(dst, a, b vector)
	times(dst, a, b vector)
	addProduct(dst, a, b vector)
	absolute(dst, src vector)
	// reciprocal divides one by a value that is the same in all lanes.
	reciprocal(dst, one, src vector)
	// jumpUnlessAtMost jumps if, in any lane, a exceeds b or either is not a number.
	jumpUnlessAtMost(a, b vector, l label)

	// factors passes the values from to end-1 of the array at base to use, in order.
	factors(base register, from, end int, use func(j int, f factor))
	scale(dst, a vector, f factor)
	subtractScaled(dst, a vector, f factor)

	// sums adds up the lanes of each of the vectors 0 to 3, and leaves the four sums in order from vector 0 on.
	sums()
	// transpose takes a square in the first vectors, may use as many again, and returns the first vector of its transpose.
	transpose() vector
}

// labels makes labels that differ within a file.
type labels struct{ count int }

func (l *labels) fresh(name string) label {
	l.count++
	return label(fmt.Sprint(name, l.count))
}

func copyOf(m machine, src register) register {
	dst := m.variable()
	m.move(dst, src)
	return dst
}

func stride(m machine, c gotypes.Component) register {
	r := m.argument(c)
	m.toBytes(r)
	return r
}

// setLastPart chooses the lanes of the last vector of count values.
func setLastPart(m machine, count register) {
	part := copyOf(m, count)
	m.addConstant(part, -1)
	m.and(part, m.layout().lanes-1)
	m.addConstant(part, 1)
	m.setPart(part)
}

// setFirstPart chooses count lanes, or all if there are fewer.
func setFirstPart(m machine, count register, name label) {
	part := copyOf(m, count)
	m.jumpIfConstant(part, atMost, m.layout().lanes, name)
	m.set(part, m.layout().lanes)
	m.mark(name)
	m.setPart(part)
}

// A run is a sequence of at least one value, which is covered by whole vectors and then a last one that may be partial.
type run struct {
	m    machine
	last register // the offset of the last vector in bytes
}

func newRun(m machine, count register) run {
	setLastPart(m, count)
	last := copyOf(m, count)
	m.addConstant(last, -1)
	m.and(last, -m.layout().lanes)
	m.toBytes(last)
	return run{m, last}
}

// each writes a loop with body for the whole vectors, and body once more for the last.
func (r run) each(name label, body func(offset register, last bool)) {
	m, offset := r.m, r.m.variable()
	m.set(offset, 0)
	m.jumpIfConstant(r.last, equal, 0, name+"Last")
	m.mark(name)
	body(offset, false)
	m.addConstant(offset, m.layout().bytes())
	m.jumpIf(offset, less, r.last, name)
	m.mark(name + "Last")
	body(offset, true)
}

func put(m machine, a address, v vector, last bool) {
	if last {
		m.storePart(a, v)
	} else {
		m.store(a, v)
	}
}
