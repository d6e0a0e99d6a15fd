package main

import "fmt"

// neon has 32 registers of two values. Its tile of 8 rows by 6 columns takes 24 of them, a column of A four and a row of Bᵀ three,
// so that seven loads feed 24 multiply-adds.
type neon struct {
	arm64
	part register
}

const (
	neonLanes          = 2
	neonFactors vector = 28
	neonSpare   vector = 31
)

func (*neon) layout() layout {
	return layout{lanes: neonLanes, tileVectors: 4, tileWidth: 6, free: int(neonFactors)}
}

func (n *neon) arithmetic(name string, code uint32, dst, a, b vector) {
	n.encode(code, int(dst), int(a), int(b), fmt.Sprintf("%s v%d.2d, v%d.2d, v%d.2d", name, dst, a, b))
}

func (n *neon) byElement(name string, code uint32, dst, a vector, f factor) {
	const laneBit = 11
	n.encode(code|uint32(f.lane)<<laneBit, int(dst), int(a), int(f.vector), fmt.Sprintf("%s v%d.2d, v%d.2d, v%d.d[%d]", name, dst, a, f.vector, f.lane))
}

func (n *neon) zero(dst vector)                        { n.emit("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", dst) }
func (n *neon) plus(dst, a, b vector)                  { n.arithmetic("fadd", 0x4e60d400, dst, a, b) }
func (n *neon) minus(dst, a, b vector)                 { n.arithmetic("fsub", 0x4ee0d400, dst, a, b) }
func (n *neon) times(dst, a, b vector)                 { n.arithmetic("fmul", 0x6e60dc00, dst, a, b) }
func (n *neon) addProduct(dst, a, b vector)            { n.emit("VFMLA V%d.D2, V%d.D2, V%d.D2", b, a, dst) }
func (n *neon) scale(dst, a vector, f factor)          { n.byElement("fmul", 0x4fc09000, dst, a, f) }
func (n *neon) subtractScaled(dst, a vector, f factor) { n.byElement("fmls", 0x4fc05000, dst, a, f) }
func (n *neon) setPart(count register)                 { n.part = count }

func (n *neon) absolute(dst, src vector) {
	n.encode(0x4ee0f800, int(dst), int(src), 0, fmt.Sprintf("fabs v%d.2d, v%d.2d", dst, src))
}

func (n *neon) load(dst vector, a address) {
	if a.index == 0 {
		n.emit("FMOVQ %d(R%d), F%d", a.offset, a.base, dst)
		return
	}
	n.encode(0x3ce06800, int(dst), int(a.base), int(a.index), fmt.Sprintf("ldr q%d, [x%d, x%d]", dst, a.base, a.index))
}

func (n *neon) store(a address, v vector) {
	if a.index == 0 {
		n.emit("FMOVQ F%d, %d(R%d)", v, a.offset, a.base)
		return
	}
	n.encode(0x3ca06800, int(v), int(a.base), int(a.index), fmt.Sprintf("str q%d, [x%d, x%d]", v, a.base, a.index))
}

func (*neon) memory(a address) string {
	if a.index == 0 {
		return fmt.Sprintf("%d(R%d)", a.offset, a.base)
	}
	return fmt.Sprintf("(R%d)(R%d)", a.base, a.index)
}

func (n *neon) storeFirst(a address, v vector) { n.emit("FMOVD F%d, %s", v, n.memory(a)) }
func (n *neon) duplicate(v vector)             { n.emit("VDUP V%d.D[0], V%[1]d.D2", v) }

func (n *neon) broadcast(dst vector, a address) {
	n.emit("FMOVD %s, F%d", n.memory(a), dst)
	n.duplicate(dst)
}

func (n *neon) reciprocal(dst, one, src vector) {
	n.emit("FDIVD F%d, F%d, F%d", src, one, dst)
	n.duplicate(dst)
}

func (n *neon) storePart(a address, v vector) {
	single, done := n.fresh("single"), n.fresh("stored")
	n.emit("TBNZ $0, R%d, %s", n.part, single)
	n.store(a, v)
	n.jump(done)
	n.mark(single)
	n.storeFirst(a, v)
	n.mark(done)
}

func (n *neon) keepPart(v vector) {
	done := n.fresh("kept")
	n.emit("TBZ $0, R%d, %s", n.part, done)
	n.emit("VMOV ZR, V%d.D[1]", v)
	n.mark(done)
}

func (n *neon) jumpUnlessAtMost(a, b vector, l label) {
	n.arithmetic("fcmge", 0x6e60e400, neonSpare, b, a)
	n.emit("VMOV V%d.D[0], R%d", neonSpare, firstScratch)
	n.emit("VMOV V%d.D[1], R%d", neonSpare, secondScratch)
	n.emit("TST R%d, R%d", firstScratch, secondScratch)
	n.branch(equal, l)
}

// factors loads two values at a time, and multiplies by one lane, which needs no broadcast.
func (n *neon) factors(base register, from, end int, use func(int, factor)) {
	for j := from; j < end; j += neonLanes {
		v, a := neonFactors+vector((j-from)/neonLanes), at(base, j*valueBytes)
		if j+1 < end {
			n.load(v, a)
		} else { // an array of scales has no slack after it
			n.emit("FMOVD %s, F%d", n.memory(a), v)
		}
	}
	for j := from; j < end; j++ {
		use(j, factor{neonFactors + vector((j-from)/neonLanes), (j - from) % neonLanes})
	}
}

func (n *neon) sums() {
	const faddp = 0x6e60d400
	n.arithmetic("faddp", faddp, 0, 0, 1)
	n.arithmetic("faddp", faddp, 1, 2, 3)
}

func (n *neon) transpose() vector {
	n.emit("VZIP1 V1.D2, V0.D2, V2.D2")
	n.emit("VZIP2 V1.D2, V0.D2, V3.D2")
	return 2
}
