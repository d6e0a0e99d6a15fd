package main

import (
	"bytes"
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86 writes the integer instructions of amd64. avo checks their operands and allocates the registers.
type x86 struct {
	ctx *build.Context
	labels
	variables   []reg.GPVirtual
	usesVectors bool
}

func (x *x86) begin(name string, s *gotypes.Signature) {
	x.ctx.Function(name)
	x.ctx.Attributes(attr.NOSPLIT)
	x.ctx.Signature(s)
	x.usesVectors = false
}

func (x *x86) end() {
	if x.usesVectors {
		x.ctx.VZEROUPPER()
	}
	x.ctx.RET()
}

func (x *x86) assembly() ([]byte, error) {
	file, err := x.ctx.Result()
	if err != nil {
		return nil, err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	_, body, _ := bytes.Cut(text, []byte("\n")) // the first line is avo's own header
	return append([]byte(header), body...), err
}

func (x *x86) variable() register {
	x.variables = append(x.variables, x.ctx.GP64())
	return register(len(x.variables))
}

func (x *x86) r(r register) reg.GPVirtual { return x.variables[r-1] }

func (x *x86) memory(a address) operand.Mem {
	if a.index != 0 {
		return operand.Mem{Base: x.r(a.base), Index: x.r(a.index), Scale: 1}
	}
	return operand.Mem{Base: x.r(a.base), Disp: a.offset}
}

func (x *x86) member(base register, name string, offset int) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: name}, Base: x.r(base), Disp: offset}
}

func (x *x86) argument(c gotypes.Component) register {
	r := x.variable()
	x.ctx.Load(c, x.r(r))
	return r
}

func (x *x86) field(dst, base register, name string, offset int) {
	x.ctx.MOVQ(x.member(base, name, offset), x.r(dst))
}

func (x *x86) add(dst, a, b register) {
	if dst == a {
		x.ctx.ADDQ(x.r(b), x.r(dst))
	} else {
		x.ctx.LEAQ(x.memory(indexed(a, b)), x.r(dst))
	}
}

func (x *x86) result(c gotypes.Component, r register) { x.ctx.Store(x.r(r), c) }
func (x *x86) loadIndex(dst, pointer register)        { x.ctx.MOVLQSX(x.memory(at(pointer, 0)), x.r(dst)) }
func (x *x86) set(dst register, value int)            { x.ctx.MOVQ(operand.I32(value), x.r(dst)) }
func (x *x86) move(dst, src register)                 { x.ctx.MOVQ(x.r(src), x.r(dst)) }
func (x *x86) addConstant(dst register, value int)    { x.ctx.ADDQ(operand.I32(value), x.r(dst)) }
func (x *x86) subtract(dst, src register)             { x.ctx.SUBQ(x.r(src), x.r(dst)) }
func (x *x86) multiply(dst, src register)             { x.ctx.IMULQ(x.r(src), x.r(dst)) }
func (x *x86) and(dst register, mask int)             { x.ctx.ANDQ(operand.I32(mask), x.r(dst)) }
func (x *x86) toBytes(r register)                     { x.ctx.SHLQ(operand.U8(bits.TrailingZeros(valueBytes)), x.r(r)) }
func (x *x86) prefetch(a address)                     { x.ctx.PREFETCHT0(x.memory(a)) }
func (x *x86) mark(l label)                           { x.ctx.Label(string(l)) }
func (x *x86) jump(l label)                           { x.ctx.JMP(operand.LabelRef(l)) }

func (x *x86) branch(c condition, l label) {
	[...]func(operand.Op){equal: x.ctx.JEQ, unequal: x.ctx.JNE, less: x.ctx.JLT, atMost: x.ctx.JLE, atLeast: x.ctx.JGE}[c](operand.LabelRef(l))
}

func (x *x86) jumpIf(a register, c condition, b register, l label) {
	x.ctx.CMPQ(x.r(a), x.r(b))
	x.branch(c, l)
}

func (x *x86) jumpIfConstant(a register, c condition, value int, l label) {
	x.ctx.CMPQ(x.r(a), operand.I32(value))
	x.branch(c, l)
}

func (x *x86) jumpIfSet(base register, name string, l label) {
	x.ctx.CMPB(x.member(base, name, 0), operand.U8(0))
	x.branch(unequal, l)
}

func (x *x86) countDown(r register, step int, l label) {
	x.ctx.SUBQ(operand.I32(step), x.r(r))
	x.ctx.JGT(operand.LabelRef(l))
}
