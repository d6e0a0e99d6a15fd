package main

import "github.com/mmcloughlin/avo/gotypes"

// addColumns adds the first count rows of column j of src to column to[j] of dst.
func addColumns(m machine, s *gotypes.Signature) {
	p := s.Params()
	dst, dstStride := m.argument(p.Lookup("dst")), stride(m, p.Lookup("dstStride"))
	src, srcStride := m.argument(p.Lookup("src")), stride(m, p.Lookup("srcStride"))
	to, cols := m.argument(p.Lookup("to").Base()), m.argument(p.Lookup("to").Len())
	rows, column := newRun(m, m.argument(p.Lookup("count"))), m.variable()
	m.mark("column")
	m.loadIndex(column, to)
	m.multiply(column, dstStride)
	m.add(column, column, dst)
	rows.each("rows", func(offset register, last bool) {
		m.load(0, indexed(src, offset))
		m.load(1, indexed(column, offset))
		m.plus(0, 0, 1)
		put(m, indexed(column, offset), 0, last)
	})
	m.add(src, src, srcStride)
	m.addConstant(to, indexBytes)
	m.countDown(cols, 1, "column")
}

// transpose copies src (rows × cols) to dst (cols × rows).
func transpose(m machine, s *gotypes.Signature) {
	p := s.Params()
	dstStride, column := stride(m, p.Lookup("dstStride")), m.variable()
	eachTransposed(m, s, p.Lookup("rows"), p.Lookup("cols"), func(dst register) { m.move(column, dst) }, func(_ register, row, _ vector) {
		m.storePart(at(column, 0), row)
		m.add(column, column, dstStride)
	})
}

// addTransposed adds the first count columns of row i of src to column to[i] of dst.
func addTransposed(m machine, s *gotypes.Signature) {
	p := s.Params()
	dstStride, column := stride(m, p.Lookup("dstStride")), m.variable()
	first, to := m.argument(p.Lookup("to").Base()), m.variable()
	eachTransposed(m, s, p.Lookup("to").Len(), p.Lookup("count"), func(register) { m.move(to, first) }, func(dst register, row, spare vector) {
		m.loadIndex(column, to)
		m.multiply(column, dstStride)
		m.load(spare, indexed(dst, column))
		m.plus(row, row, spare)
		m.storePart(indexed(dst, column), row)
		m.addConstant(to, indexBytes)
	})
}

// eachTransposed goes through src in bands of as many columns as a vector has lanes.
// It writes start at the head of each band, and use for each of its rows in turn. Both are given the band's first row in dst.
func eachTransposed(m machine, s *gotypes.Signature, rowCount, colCount gotypes.Component, start func(dst register), use func(dst register, row, spare vector)) {
	p, l := s.Params(), m.layout()
	dst, src, srcStride := m.argument(p.Lookup("dst")), m.argument(p.Lookup("src")), stride(m, p.Lookup("srcStride"))
	cols, bandStride := m.argument(colCount), m.variable()
	m.set(bandStride, l.lanes)
	m.multiply(bandStride, srcStride)

	m.mark("band")
	setFirstPart(m, cols, "part")
	start(dst)
	rows, square := m.argument(rowCount), copyOf(m, src)
	m.mark("square")
	column := copyOf(m, square)
	for j := range l.lanes {
		if j > 0 {
			m.jumpIfConstant(cols, equal, j, "turn")
			m.add(column, column, srcStride)
		}
		m.load(vector(j), at(column, 0))
	}
	m.mark("turn")
	first := m.transpose()
	spare := (first + vector(l.lanes)) % vector(2*l.lanes)
	for i := range l.lanes {
		if i > 0 {
			m.jumpIfConstant(rows, equal, i, "across")
		}
		use(dst, first+vector(i), spare)
	}
	m.addConstant(square, l.bytes())
	m.countDown(rows, l.lanes, "square")
	m.mark("across")
	m.add(src, src, bandStride)
	m.addConstant(dst, l.bytes())
	m.countDown(cols, l.lanes, "band")
}

// fetch asks for every cache line of size bytes from at.
func fetch(m machine, s *gotypes.Signature) {
	const lineBytes = 64
	line, end := m.argument(s.Params().Lookup("at")), m.argument(s.Params().Lookup("size"))
	m.add(end, end, line)
	m.and(line, -lineBytes)
	m.mark("line")
	m.prefetch(at(line, 0))
	m.addConstant(line, lineBytes)
	m.jumpIf(line, less, end, "line")
}
