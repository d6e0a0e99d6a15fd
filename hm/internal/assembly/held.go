package assembly

import (
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/frontal"
)

// The tangent of elastic or associated soil below the water table is symmetric once two things are changed:
// the rows of the flow change their sign, and the column of a held pressure, whose correction is known,
// moves to the right-hand side. The sparse solver is given that form, and finds for itself where it is symmetric.

// symmetricFiller is filler with those two changes.
func (p *Problem) symmetricFiller(l elements.Linearisation) frontal.Filler {
	a, y, fill := p.Assembler, p.system, p.filler(l)
	if !p.Step.Flow {
		return fill
	}
	first, coupled := int32(a.DOFs.Mechanical()), p.Step.Solid
	return func(part, next int, k *frontal.Block) {
		fill(part, next, k)
		if part >= len(y.elements) {
			if coupled {
				k[0][0] = -k[0][0]
			}
			return
		}
		if !coupled && !y.touchesHeld[part] {
			return
		}
		m := &a.members[y.elements[part]]
		for i := m.mechanical; i < m.length; i++ {
			switch {
			case y.touchesHeld[part] && y.corners[m.indices[i]-first].held:
				for row := range k {
					k[row][i] = 0
				}
			case coupled:
				for j, v := range &k[i] {
					k[i][j] = -v
				}
			}
		}
	}
}

// markHeld notes the corners whose pressure a flow condition holds, and clears the chords.
func (p *Problem) markHeld() {
	a, y := p.Assembler, p.system
	if y.corners == nil {
		y.allocate(a)
	}
	if !p.Step.Flow {
		return
	}
	for i := range y.corners {
		c := &y.corners[i]
		c.held, c.scale, c.chord = false, 0, 0
	}
	for i := range a.domain.Flow {
		if c := &a.domain.Flow[i]; c.Holds {
			y.corners[c.Node].held = true
			y.corners[c.Node].scale += c.Scale
		}
	}
	first := int32(a.DOFs.Mechanical())
	for _, part := range y.bordering {
		m := &a.members[y.elements[part]]
		y.touchesHeld[part] = false
		for _, index := range m.indices[m.mechanical:m.length] {
			y.touchesHeld[part] = y.touchesHeld[part] || y.corners[index-first].held
		}
	}
}

// setRightHandSide sets b to −r, in the form that goes with symmetricFiller.
func (p *Problem) setRightHandSide(l elements.Linearisation, b []float64) {
	a, y := p.Assembler, p.system
	for equation, index := range y.Indices {
		b[equation] = -a.residual[index]
	}
	if !p.Step.Flow {
		return
	}
	p.moveHeldColumns(l, b)
	if first := a.DOFs.Mechanical(); p.Step.Solid {
		for equation, index := range y.Indices {
			if index >= first {
				b[equation] = -b[equation]
			}
		}
	}
}

// moveHeldColumns takes from b the column of each held pressure times its correction.
// Most corrections are zero, and then the element's matrix is not needed.
func (p *Problem) moveHeldColumns(l elements.Linearisation, b []float64) {
	a, y, fill := p.Assembler, p.system, p.filler(l)
	first := int32(a.DOFs.Mechanical())
	for _, part := range y.bordering {
		m, filled := &a.members[y.elements[part]], false
		for column := m.mechanical; column < m.length; column++ {
			index := m.indices[column]
			corner := &y.corners[index-first]
			if !corner.held || corner.scale == 0 || y.Equations[index] < 0 || a.residual[index] == 0 {
				continue
			}
			if !filled {
				fill(part, part, &y.block)
				filled = true
			}
			correction := -a.residual[index] / corner.scale
			for row, at := range m.indices[:m.length] {
				if equation := y.Equations[at]; equation >= 0 {
					b[equation] -= y.block[row][column] * correction
				}
			}
		}
	}
}
