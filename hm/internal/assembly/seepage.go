package assembly

import (
	"math"
	"math/bits"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/frontal"
)

// Seepage stands in for the first Len elements in a transient step of flow alone, where it is several times
// as fast. Its vectors go by corner. See biot.Seepage for the methods.
type Seepage interface {
	Len() int
	Begin(step *elements.Step, pressure, pivots []float64)
	Evaluate(step *elements.Step, pressure []float64)
	AddResidual(residual []float64) (stored, moved float64)
	Water(element int) []float64
	Tangent(step *elements.Step, upwind bool, element int, k *[3][3]float64, pivots *[3]float64)
}

// seepageBlock is the tangent of one element of a Seepage.
type seepageBlock struct {
	k       [3][3]float64
	pivots  [3]float64
	corners [3]int32
	first   uint8 // the place of its first pressure among the element's unknowns; 0 if it has none
}

// standsFor reports whether a Seepage covers every one of some elements that has pressures.
func (a *Assembler) standsFor(s Seepage, of []int) bool {
	return s != nil && !slices.ContainsFunc(of, func(e int) bool { return e >= s.Len() && a.members[e].length > a.members[e].mechanical })
}

// UsesSeepage reports whether the domain's Seepage computes this problem, in which case the elements know nothing of it.
func (p *Problem) UsesSeepage() bool {
	return p.Assembler.domain.Seepage != nil && p.Step.Fields == elements.Fields{Flow: true} && p.Step.Duration > 0
}

// formSeepageTangent computes the blocks in the order in which they lie in memory, and not in the sparse solver's.
func (p *Problem) formSeepageTangent(upwind bool) {
	a, y := p.Assembler, p.system
	if y.blocks == nil {
		y.blocks = make([]seepageBlock, len(a.members))
		for _, e := range y.elements {
			m := &a.members[e]
			for i, index := range m.indices[m.mechanical:m.length] {
				y.blocks[e].corners[i], y.blocks[e].first = index-int32(a.DOFs.Mechanical()), m.mechanical
			}
		}
	}
	a.each(y.elements, func(_ *scratch, e int) {
		if b := &y.blocks[e]; b.first > 0 {
			a.domain.Seepage.Tangent(&p.Step, upwind, e, &b.k, &b.pivots)
		}
	})
}

// fillSeepage copies the block of the element at a place in the system.
func (y *system) fillSeepage(part int, k *frontal.Block) {
	b := &y.blocks[y.elements[part]]
	for i := range b.k {
		row, corner := (*[3]float64)(k[int(b.first)+i][b.first:]), &y.corners[b.corners[i]]
		row[0], row[1], row[2] = b.k[i][0], b.k[i][1], b.k[i][2]
		switch {
		case corner.held:
			*row = [3]float64{}
		case corner.chord != 0 && corner.owner == int32(part):
			row[i] += corner.chord
		}
	}
}

// digest sums the bits of the block.
func (b *seepageBlock) digest() (word uint64) {
	for i := range b.k {
		for _, v := range &b.k[i] {
			word = bits.RotateLeft64(word, 7) + math.Float64bits(v)
		}
	}
	return word
}
