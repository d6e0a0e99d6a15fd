package main

import "github.com/mmcloughlin/avo/gotypes"

// easyPivots eliminates the columns of a panel, starting at from, and returns the first whose diagonal is not a good pivot, or cols.
// The limits are the least and the greatest size of a pivot, the ratio by which an entry below may exceed it, and the number one.
func easyPivots(m machine, s *gotypes.Signature) {
	const (
		least vector = iota
		greatest
		ratio
		one
		inverse
		bound
		multipliers
		entries
	)
	p := s.Params()
	limits := m.argument(p.Lookup("limits"))
	for v := least; v <= one; v++ {
		m.broadcast(v, at(limits, int(v)*valueBytes))
	}
	step, j, cols := stride(m, p.Lookup("stride")), m.argument(p.Lookup("from")), m.argument(p.Lookup("cols"))
	diagonal := copyOf(m, step)
	m.addConstant(diagonal, valueBytes)
	m.multiply(diagonal, j)
	m.add(diagonal, diagonal, m.argument(p.Lookup("a")))

	m.mark("pivot")
	m.broadcast(inverse, at(diagonal, 0))
	m.absolute(bound, inverse)
	m.jumpUnlessAtMost(least, bound, "stop")
	m.jumpUnlessAtMost(bound, greatest, "stop")
	m.reciprocal(inverse, one, inverse)
	m.times(bound, bound, ratio)
	count, below := m.argument(p.Lookup("rows")), copyOf(m, diagonal)
	m.addConstant(below, valueBytes)
	m.subtract(count, j)
	m.addConstant(count, -1)
	m.jumpIfConstant(count, equal, 0, "accept")
	rows := newRun(m, count)
	rows.each("search", func(offset register, last bool) {
		m.load(entries, indexed(below, offset))
		m.absolute(entries, entries)
		if last {
			m.keepPart(entries)
		}
		m.jumpUnlessAtMost(entries, bound, "stop")
	})
	rows.each("eliminate", func(offset register, last bool) {
		name := label("column")
		if last {
			name = "columnOfLast"
		}
		m.load(multipliers, indexed(below, offset))
		m.times(multipliers, multipliers, inverse)
		put(m, indexed(below, offset), multipliers, last)
		top, target, left := copyOf(m, diagonal), m.variable(), copyOf(m, cols)
		m.subtract(left, j)
		m.addConstant(left, -1)
		m.jumpIfConstant(left, equal, 0, name+"Done")
		m.add(target, below, offset)
		m.mark(name)
		m.add(top, top, step)
		m.add(target, target, step)
		m.load(entries, at(target, 0))
		m.factors(top, 0, 1, func(_ int, f factor) { m.subtractScaled(entries, multipliers, f) })
		put(m, at(target, 0), entries, last)
		m.countDown(left, 1, name)
		m.mark(name + "Done")
	})
	m.mark("accept")
	m.storeFirst(at(diagonal, 0), inverse)
	m.add(diagonal, below, step)
	m.addConstant(j, 1)
	m.jumpIf(j, less, cols, "pivot")
	m.mark("stop")
	m.result(s.Results().At(0), j)
}
