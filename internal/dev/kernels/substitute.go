package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
)

// groupSize is the number of columns that a substitution takes at a time.
const groupSize = 4

// A group is the columns of a substitution. Where there are too few, the last is repeated.
type group struct {
	m       machine
	columns [groupSize]register
	ahead   register // the offset at which to prefetch
}

func newGroup(m machine, s *gotypes.Signature, count register) group {
	p := s.Params()
	g, step := group{m: m, ahead: stride(m, p.Lookup("ahead"))}, stride(m, p.Lookup("stride"))
	g.columns[0] = m.argument(p.Lookup("a"))
	for j := 1; j < groupSize; j++ {
		repeat := label(fmt.Sprint("repeat", j))
		g.columns[j] = copyOf(m, g.columns[j-1])
		m.jumpIfConstant(count, atMost, j, repeat)
		m.add(g.columns[j], g.columns[j], step)
		m.mark(repeat)
	}
	return g
}

func (g group) prefetch() {
	for _, column := range g.columns {
		g.m.prefetch(indexed(column, g.ahead))
	}
	g.m.addConstant(g.ahead, g.m.layout().bytes())
}

// subtractColumns computes y -= A x for one group. The last vector of y is rewritten whole, so that the next call can load it at once.
func subtractColumns(m machine, s *gotypes.Signature) {
	const sum, entries vector = groupSize, groupSize + 1 // the vectors before these hold x
	p := s.Params()
	x, cols := m.argument(p.Lookup("x").Base()), m.argument(p.Lookup("x").Len())
	g := newGroup(m, s, cols)
	for j := 1; j < groupSize; j++ {
		m.zero(vector(j))
	}
	for j := range groupSize {
		if j > 0 {
			m.jumpIfConstant(cols, equal, j, "start")
		}
		m.broadcast(vector(j), at(x, j*valueBytes))
	}
	m.mark("start")
	y := m.argument(p.Lookup("y").Base())
	newRun(m, m.argument(p.Lookup("y").Len())).each("rows", func(offset register, last bool) {
		g.prefetch()
		for j, column := range g.columns {
			m.load(entries, indexed(column, offset))
			if j == 0 {
				m.times(sum, entries, 0)
			} else {
				m.addProduct(sum, entries, vector(j))
			}
		}
		subtractWhole(m, indexed(y, offset), sum, entries, last)
	})
}

// subtractDots computes y -= Aᵀ x for one group.
func subtractDots(m machine, s *gotypes.Signature) {
	const known, entries vector = groupSize, groupSize + 1 // the vectors before these hold the sums
	p, l := s.Params(), m.layout()
	cols, x := m.argument(p.Lookup("y").Len()), m.argument(p.Lookup("x").Base())
	g := newGroup(m, s, cols)
	for j := range groupSize {
		m.zero(vector(j))
	}
	newRun(m, m.argument(p.Lookup("x").Len())).each("rows", func(offset register, last bool) {
		g.prefetch()
		m.load(known, indexed(x, offset))
		if last {
			m.keepPart(known)
		}
		for j, column := range g.columns {
			m.load(entries, indexed(column, offset))
			if last {
				m.keepPart(entries)
			}
			m.addProduct(vector(j), entries, known)
		}
	})
	m.sums()
	y := m.argument(p.Lookup("y").Base())
	for j := 0; j < groupSize; j += l.lanes {
		if j > 0 {
			m.addConstant(cols, -l.lanes)
			m.jumpIfConstant(cols, atMost, 0, "done")
		}
		setFirstPart(m, cols, label(fmt.Sprint("part", j)))
		subtractWhole(m, at(y, j*valueBytes), vector(j/l.lanes), entries, true)
	}
	m.mark("done")
}

// subtractWhole takes v, or only its part, from the whole vector at a.
func subtractWhole(m machine, a address, v, spare vector, part bool) {
	if part {
		m.keepPart(v)
	}
	m.load(spare, a)
	m.minus(spare, spare, v)
	m.store(a, spare)
}
