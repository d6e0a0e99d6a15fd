package assembly

import (
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/frontal"
)

// Factors tells which subtrees of one system's factors can be used again. A checkpoint
// stores it, so that a resumed run counts the operations of one that was not interrupted.
type Factors struct {
	Solid, Flow bool
	Fronts      []frontal.FrontState
}

// Factors describes the factorisations that the assembler holds.
func (a *Assembler) Factors() (all []Factors) {
	for _, f := range []elements.Fields{{Solid: true}, {Flow: true}, {Solid: true, Flow: true}} {
		switch y := a.systems[f]; {
		case y == nil:
		case y.lu != nil:
			all = append(all, Factors{f.Solid, f.Flow, y.lu.States(nil)})
		case y.resumed != nil:
			all = append(all, Factors{f.Solid, f.Flow, y.resumed})
		}
	}
	return all
}

// ResumeFactors takes the Factors of the assembler that wrote a checkpoint. It follows Activate.
func (a *Assembler) ResumeFactors(all []Factors) {
	for _, f := range all {
		a.system(elements.Fields{Solid: f.Solid, Flow: f.Flow}).resumed = f.Fronts
	}
}

// setDigests digests the matrix of each element of the connectivity, or marks it with 0 as one that may
// change at any time. It returns the signature of the whole tangent, which is 0 if any element is so marked.
func (p *Problem) setDigests(l elements.Linearisation) (signature uint64) {
	a, y := p.Assembler, p.system
	if y.digests == nil {
		y.digests, y.signatures = make([]uint64, len(y.elements)+len(a.domain.Flow)), make([]elementSignature, len(a.members))
	}
	p.signElements()
	stiffening, linear := math.Float64bits(l.Stiffening), true
	for part, e := range y.elements {
		s := y.signatures[e]
		signature, linear = frontal.Mix(signature, s.word), linear && s.linear
		y.digests[part] = 0
		if s.linear {
			y.digests[part] = frontal.Mix(frontal.Mix(0, s.word), stiffening) | 1
		}
	}
	signature = frontal.Mix(frontal.Mix(signature, stiffening), uint64(len(y.Indices)))
	if p.Step.Flow {
		p.digestConditions()
		for i := range a.domain.Flow {
			c := &a.domain.Flow[i]
			signature = frontal.Mix(signature, math.Float64bits(c.Slope))
			if c.Holds {
				signature = frontal.Mix(signature, math.Float64bits(c.Scale))
			}
		}
	}
	if !linear {
		return 0
	}
	return signature | 1
}

// elementSignature is what elements.Linear tells.
type elementSignature struct {
	word   uint64
	linear bool
}

func (p *Problem) signElements() {
	a, y, seeps := p.Assembler, p.system, p.UsesSeepage()
	a.each(y.elements, func(_ *scratch, e int) {
		s := &y.signatures[e]
		if seeps {
			*s = elementSignature{y.blocks[e].digest(), true}
		} else if element, ok := a.members[e].element.(elements.Linear); ok {
			s.word, s.linear = element.Signature(&p.Step)
		} else {
			*s = elementSignature{}
		}
	})
}

// digestConditions adds what the flow conditions and the chords do to the matrices.
func (p *Problem) digestConditions() {
	a, y := p.Assembler, p.system
	first := int32(a.DOFs.Mechanical())
	for _, part := range y.bordering {
		m := &a.members[y.elements[part]]
		for _, index := range m.indices[m.mechanical:m.length] {
			if y.corners[index-first].held && y.digests[part] != 0 {
				y.digests[part] = frontal.Mix(y.digests[part], uint64(index)) | 1
			}
		}
	}
	for i := range y.corners {
		if c := &y.corners[i]; c.chord != 0 {
			y.digests[c.owner] = 0
		}
	}
	for i := range a.domain.Flow {
		y.digests[len(y.elements)+i] = frontal.Mix(0, math.Float64bits(y.conditionEntry(&a.domain.Flow[i]))) | 1
	}
}
