package main

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/gotypes"
)

const (
	// Variables are R1 to R15 and R19 to R26. R16 and R17 are the back end's own, and the others belong to Go or the platform.
	firstScratch, secondScratch register = 16, 17
	afterReserved, lastVariable register = 19, 26
)

// arm64 writes the integer instructions of arm64 as text, since avo knows only amd64.
type arm64 struct {
	text []byte
	labels
	last register // the latest variable
	err  error
}

func (a *arm64) emit(format string, operands ...any) {
	a.text = fmt.Appendf(a.text, "\t"+format+"\n", operands...)
}

// encode writes an instruction that Go's assembler lacks, from its code in the Arm Architecture Reference Manual and its register fields.
func (a *arm64) encode(code uint32, d, n, m int, comment string) {
	a.emit("WORD $0x%08x // %s", code|uint32(m<<16|n<<5|d), comment)
}

func (a *arm64) begin(name string, s *gotypes.Signature) {
	a.text = fmt.Appendf(a.text, "\n// func %s%s\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, s, s.Bytes())
	a.last = 0
}

func (a *arm64) end() { a.emit("RET") }

func (a *arm64) assembly() ([]byte, error) {
	return append([]byte(header+"\n#include \"go_asm.h\"\n#include \"textflag.h\"\n"), a.text...), a.err
}

func (a *arm64) variable() register {
	a.last++
	if a.last == firstScratch {
		a.last = afterReserved
	}
	if a.last > lastVariable {
		a.err = errors.New("a routine has more variables than arm64 has registers")
	}
	return a.last
}

func (a *arm64) slot(c gotypes.Component) string {
	basic, err := c.Resolve()
	if err != nil {
		a.err = err
		return ""
	}
	return basic.Addr.Asm()
}

func (a *arm64) argument(c gotypes.Component) register {
	r := a.variable()
	a.emit("MOVD %s, R%d", a.slot(c), r)
	return r
}

func (a *arm64) field(dst, base register, name string, offset int) {
	a.emit("MOVD (%s+%d)(R%d), R%d", name, offset, base, dst)
}

func (a *arm64) result(c gotypes.Component, r register) { a.emit("MOVD R%d, %s", r, a.slot(c)) }
func (a *arm64) loadIndex(dst, pointer register)        { a.emit("MOVW (R%d), R%d", pointer, dst) }
func (a *arm64) set(dst register, value int)            { a.emit("MOVD $%d, R%d", value, dst) }
func (a *arm64) move(dst, src register)                 { a.emit("MOVD R%d, R%d", src, dst) }
func (a *arm64) add(dst, x, y register)                 { a.emit("ADD R%d, R%d, R%d", y, x, dst) }
func (a *arm64) addConstant(dst register, value int)    { a.emit("ADD $%d, R%d", value, dst) }
func (a *arm64) subtract(dst, src register)             { a.emit("SUB R%d, R%d", src, dst) }
func (a *arm64) multiply(dst, src register)             { a.emit("MUL R%d, R%d", src, dst) }
func (a *arm64) and(dst register, mask int)             { a.emit("AND $%d, R%d", mask, dst) }
func (a *arm64) toBytes(r register)                     { a.emit("LSL $%d, R%d", bits.TrailingZeros(valueBytes), r) }
func (a *arm64) mark(l label)                           { a.text = fmt.Appendf(a.text, "\n%s:\n", l) }
func (a *arm64) jump(l label)                           { a.emit("B %s", l) }

func (a *arm64) prefetch(p address) {
	if p.index == 0 {
		a.emit("PRFM %d(R%d), PLDL1KEEP", p.offset, p.base)
		return
	}
	a.encode(0xf8a06800, 0, int(p.base), int(p.index), fmt.Sprintf("prfm pldl1keep, [x%d, x%d]", p.base, p.index))
}

func (a *arm64) branch(c condition, l label) {
	a.emit("%s %s", [...]string{equal: "BEQ", unequal: "BNE", less: "BLT", atMost: "BLE", atLeast: "BGE"}[c], l)
}

func (a *arm64) jumpIf(x register, c condition, y register, l label) {
	a.emit("CMP R%d, R%d", y, x)
	a.branch(c, l)
}

func (a *arm64) jumpIfConstant(x register, c condition, value int, l label) {
	a.emit("CMP $%d, R%d", value, x)
	a.branch(c, l)
}

func (a *arm64) jumpIfSet(base register, name string, l label) {
	a.emit("MOVBU %s(R%d), R%d", name, base, firstScratch)
	a.emit("CBNZ R%d, %s", firstScratch, l)
}

func (a *arm64) countDown(r register, step int, l label) {
	a.emit("SUBS $%d, R%d", step, r)
	a.emit("BGT %s", l)
}
