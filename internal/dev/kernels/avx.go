package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx writes the vector instructions that AVX2 and AVX-512 have in common.
type avx struct {
	x86
	shape  layout
	tables map[string]operand.Mem
}

func newAVX(shape layout) avx {
	return avx{x86{ctx: build.NewContext()}, shape, map[string]operand.Mem{}}
}

func (x *avx) layout() layout { return x.shape }

// sized returns v as a register of so many bytes.
func (x *avx) sized(v vector, bytes int) reg.Register {
	x.usesVectors = true
	return reg.Vector.Lookup(reg.Index(v), map[int]reg.Spec{16: reg.S128, 32: reg.S256, 64: reg.S512}[bytes])
}

func (x *avx) v(v vector) reg.Register   { return x.sized(v, x.shape.bytes()) }
func (x *avx) low(v vector) reg.Register { return x.sized(v, 16) }
func (x *avx) spare() vector             { return vector(x.shape.free) }

// table returns the address of a constant array, which holds one vector of each pattern of bits.
func (x *avx) table(name string, patterns ...uint64) operand.Mem {
	if _, ok := x.tables[name]; !ok {
		x.tables[name] = x.ctx.StaticGlobal(name)
		x.ctx.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := range len(patterns) * x.shape.bytes() / wordBytes {
			x.ctx.AppendDatum(operand.U64(patterns[i*wordBytes/x.shape.bytes()]))
		}
	}
	return x.tables[name]
}

func (x *avx) magnitude() operand.Mem { return x.table("magnitude", math.MaxInt64) }

func (x *avx) load(dst vector, a address)      { x.ctx.VMOVUPD(x.memory(a), x.v(dst)) }
func (x *avx) broadcast(dst vector, a address) { x.ctx.VBROADCASTSD(x.memory(a), x.v(dst)) }
func (x *avx) store(a address, v vector)       { x.ctx.VMOVUPD(x.v(v), x.memory(a)) }
func (x *avx) storeFirst(a address, v vector)  { x.ctx.VMOVSD(x.low(v), x.memory(a)) }
func (x *avx) plus(dst, a, b vector)           { x.ctx.VADDPD(x.v(b), x.v(a), x.v(dst)) }
func (x *avx) minus(dst, a, b vector)          { x.ctx.VSUBPD(x.v(b), x.v(a), x.v(dst)) }
func (x *avx) times(dst, a, b vector)          { x.ctx.VMULPD(x.v(b), x.v(a), x.v(dst)) }
func (x *avx) addProduct(dst, a, b vector)     { x.ctx.VFMADD231PD(x.v(b), x.v(a), x.v(dst)) }
func (x *avx) scale(dst, a vector, f factor)   { x.times(dst, a, f.vector) }

func (x *avx) subtractScaled(dst, a vector, f factor) {
	x.ctx.VFNMADD231PD(x.v(f.vector), x.v(a), x.v(dst))
}

func (x *avx) reciprocal(dst, one, src vector) {
	x.ctx.VDIVSD(x.low(src), x.low(one), x.low(dst))
	x.ctx.VBROADCASTSD(x.low(dst), x.v(dst))
}

func (x *avx) factors(base register, from, end int, use func(int, factor)) {
	for j := from; j < end; j++ {
		x.broadcast(x.spare(), at(base, j*valueBytes))
		use(j, factor{vector: x.spare()})
	}
}

// interleave is the first stage of a transposition. It goes from the first vectors to as many after them.
func (x *avx) interleave() {
	n := vector(x.shape.lanes)
	for v := vector(0); v < n; v += 2 {
		x.ctx.VUNPCKLPD(x.v(v+1), x.v(v), x.v(n+v))
		x.ctx.VUNPCKHPD(x.v(v+1), x.v(v), x.v(n+v+1))
	}
}

// notAtMost is the predicate of VCMPPD that is also true for a value that is not a number.
const notAtMost = operand.U8(0x16)

// avx2 has 16 registers of four values.
type avx2 struct {
	avx
	part register
}

func newAVX2() *avx2 {
	return &avx2{avx: newAVX(layout{lanes: 4, tileVectors: 3, tileWidth: 4, free: 15})}
}

func (x *avx2) zero(dst vector)          { x.ctx.VXORPD(x.v(dst), x.v(dst), x.v(dst)) }
func (x *avx2) absolute(dst, src vector) { x.ctx.VANDPD(x.magnitude(), x.v(src), x.v(dst)) }
func (x *avx2) setPart(count register)   { x.part = count }

// storePart branches on the count, because masked stores are slow on AMD's processors before Zen 4.
func (x *avx2) storePart(a address, v vector) {
	whole, single, done := x.fresh("whole"), x.fresh("single"), x.fresh("stored")
	x.jumpIfConstant(x.part, equal, x.shape.lanes, whole)
	x.jumpIfConstant(x.part, equal, 1, single)
	x.ctx.VMOVUPD(x.low(v), x.memory(a))
	x.jumpIfConstant(x.part, equal, 2, done)
	x.ctx.VEXTRACTF128(operand.U8(1), x.v(v), x.low(x.spare()))
	x.ctx.VMOVSD(x.low(x.spare()), x.memory(a).Offset(2*valueBytes))
	x.jump(done)
	x.mark(single)
	x.storeFirst(a, v)
	x.jump(done)
	x.mark(whole)
	x.store(a, v)
	x.mark(done)
}

// keepPart reads its mask across the boundary between a vector of ones and a vector of zeros.
func (x *avx2) keepPart(v vector) {
	ones, back := x.ctx.GP64(), x.ctx.GP64()
	x.ctx.LEAQ(x.table("mask", math.MaxUint64, 0), ones)
	x.ctx.MOVQ(x.r(x.part), back)
	x.ctx.NEGQ(back)
	x.ctx.VANDPD(operand.Mem{Base: ones, Index: back, Scale: valueBytes, Disp: x.shape.bytes()}, x.v(v), x.v(v))
}

func (x *avx2) jumpUnlessAtMost(a, b vector, l label) {
	x.ctx.VCMPPD(notAtMost, x.v(b), x.v(a), x.v(x.spare()))
	x.ctx.VPTEST(x.v(x.spare()), x.v(x.spare()))
	x.branch(unequal, l)
}

// halves puts the lower halves of a and b in lower, and their upper halves in upper.
func (x *avx2) halves(lower, upper, a, b vector) {
	x.ctx.VPERM2F128(operand.U8(0x20), x.v(b), x.v(a), x.v(lower))
	x.ctx.VPERM2F128(operand.U8(0x31), x.v(b), x.v(a), x.v(upper))
}

func (x *avx2) sums() {
	x.ctx.VHADDPD(x.v(1), x.v(0), x.v(0))
	x.ctx.VHADDPD(x.v(3), x.v(2), x.v(2))
	x.halves(1, 3, 0, 2)
	x.plus(0, 1, 3)
}

func (x *avx2) transpose() vector {
	x.interleave()
	x.halves(0, 2, 4, 6)
	x.halves(1, 3, 5, 7)
	return 0
}

// avx512 has 32 registers of eight values. The part is the mask K1.
type avx512 struct{ avx }

func newAVX512() *avx512 {
	return &avx512{newAVX(layout{lanes: 8, tileVectors: 3, tileWidth: 8, free: 31})}
}

func (x *avx512) zero(dst vector)               { x.ctx.VPXORQ(x.v(dst), x.v(dst), x.v(dst)) }
func (x *avx512) absolute(dst, src vector)      { x.ctx.VPANDQ(x.magnitude(), x.v(src), x.v(dst)) }
func (x *avx512) storePart(a address, v vector) { x.ctx.VMOVUPD(x.v(v), reg.K1, x.memory(a)) }
func (x *avx512) keepPart(v vector)             { x.ctx.VMOVUPD_Z(x.v(v), reg.K1, x.v(v)) }
func (x *avx512) sums()                         { panic("the substitutions are not generated for AVX-512") }

func (x *avx512) setPart(count register) {
	mask := x.ctx.GP32()
	x.ctx.MOVL(operand.I32(-1), mask)
	x.ctx.BZHIL(x.r(count).As32(), mask, mask)
	x.ctx.KMOVW(mask, reg.K1)
}

func (x *avx512) jumpUnlessAtMost(a, b vector, l label) {
	x.ctx.VCMPPD(notAtMost, x.v(b), x.v(a), reg.K2)
	x.ctx.KORTESTW(reg.K2, reg.K2)
	x.branch(unequal, l)
}

// quarters sorts the even and the odd quarters of each pair of vectors that are distance apart.
func (x *avx512) quarters(to, from, distance vector) {
	for v := range vector(x.shape.lanes) {
		if v&distance == 0 {
			a, b := x.v(from+v), x.v(from+v+distance)
			x.ctx.VSHUFF64X2(operand.U8(0x88), b, a, x.v(to+v))
			x.ctx.VSHUFF64X2(operand.U8(0xdd), b, a, x.v(to+v+distance))
		}
	}
}

func (x *avx512) transpose() vector {
	x.interleave()
	x.quarters(0, 8, 2)
	x.quarters(8, 0, 4)
	return 8
}
