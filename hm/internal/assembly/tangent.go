package assembly

import (
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/frontal"
	"github.com/talus-fem/talus/hm/internal/prefetch"
	"github.com/talus-fem/talus/seepage/boundary"
)

// Direction sets the nodal vector d to the Newton direction of the last residual:
// the solution of K·d = −r. The error is a *Failure.
//
// It returns the backward error of that solution where the sparse solver had to
// replace a pivot, and 0 otherwise. That tells an inexact linear solution from a stalled iteration.
func (p *Problem) Direction(l elements.Linearisation, d []float64) (backwardError float64, err error) {
	a, y := p.Assembler, p.system
	if !y.subdomain {
		a.Work.Iterations++
	}
	l.Stiffening += p.viscosity
	if err := p.factorise(l); err != nil {
		return 0, p.Fail("the tangent matrix is singular (%v)", err)
	}
	p.setRightHandSide(l, y.work)
	if y.lu.ReplacedPivots() == 0 {
		y.lu.Solve(y.work, y.work)
	} else {
		b := slices.Clone(y.work)
		y.lu.Solve(y.work, b)
		backwardError = y.lu.Refine(p.assemble(p.symmetricFiller(l)), y.work, b)
	}
	clear(d)
	for equation, index := range y.Indices {
		d[index] = y.work[equation]
	}
	return backwardError, nil
}

// Tangent assembles the consistent tangent of the last residual, with its rows and columns in the order of Indices.
func (p *Problem) Tangent() *sparse.CSR {
	p.markHeld()
	if p.UsesSeepage() {
		p.formSeepageTangent(false)
	}
	return p.assemble(p.filler(elements.Linearisation{}))
}

func (p *Problem) assemble(fill frontal.Filler) *sparse.CSR {
	return frontal.Assemble(p.system.connectivity(p.Assembler), len(p.system.Indices), fill)
}

// factorise factorises the parts of the tangent that have changed. In a linear problem with equal steps there are none.
func (p *Problem) factorise(l elements.Linearisation) error {
	a, y := p.Assembler, p.system
	p.markHeld()
	if p.UsesSeepage() {
		p.formSeepageTangent(l.Upwind)
	}
	p.estimateFlowPivots()
	var signature uint64
	chords := p.setChords()
	if !y.subdomain {
		signature = p.setDigests(l)
	}
	if chords {
		signature = 0
	}
	switch {
	case y.subdomain:
		a.Work.SubdomainFactorisations++
	case signature == 0 || signature != a.LastTangent:
		a.Work.Factorisations++
	}
	a.LastTangent = signature
	if y.lu == nil {
		if err := y.analyse(a); err != nil {
			return err
		}
	}
	err := y.lu.Refactor(p.symmetricFiller(l), p.estimatePivots(), y.digests)
	a.Work.Operations += int64(y.lu.Operations())
	return err
}

// filler gives the sparse solver the matrix of each element of the connectivity.
func (p *Problem) filler(l elements.Linearisation) frontal.Filler {
	a, y := p.Assembler, p.system
	firstPressure, seeps := int32(a.DOFs.Mechanical()), p.UsesSeepage()
	return func(part, next int, k *frontal.Block) {
		if seeps && part < len(y.elements) {
			y.fillSeepage(part, k)
			return
		}
		if !seeps && next < len(y.elements) {
			y.memory[next].Fetch()
			prefetch.Value(&a.members[y.elements[next]])
		}
		if i := part - len(y.elements); i >= 0 {
			k[0][0] = y.conditionEntry(&a.domain.Flow[i])
			return
		}
		m := &a.members[y.elements[part]]
		m.element.Tangent(&p.Step, l, k)
		for row := m.mechanical; row < m.length && p.Step.Flow; row++ {
			switch corner := &y.corners[m.indices[row]-firstPressure]; {
			case corner.held:
				clear(k[row][:])
			case corner.owner == int32(part):
				k[row][row] += corner.chord
			}
		}
	}
}

// conditionEntry returns what a flow condition adds to the diagonal of its corner.
func (y *system) conditionEntry(c *boundary.Condition) float64 {
	switch {
	case c.Holds:
		return c.Scale
	case y.corners[c.Node].held:
		return 0
	}
	return c.Slope
}

// estimateFlowPivots sums the water that each corner takes for each pascal, at
// the saturation and the permeability of the last residual.
func (p *Problem) estimateFlowPivots() {
	if !p.Step.Flow {
		return
	}
	a, y := p.Assembler, p.system
	first := a.DOFs.Mechanical()
	clear(y.flowPivots)
	seeps := p.UsesSeepage()
	for _, e := range y.elements {
		if seeps {
			b := &y.blocks[e]
			for i, corner := range &b.corners {
				y.flowPivots[corner] += b.pivots[i]
			}
			continue
		}
		m := &a.members[e]
		for i := m.mechanical; i < m.length; i++ {
			y.flowPivots[int(m.indices[i])-first] += a.contributions[e].Pivot[i]
		}
	}
	for i := range a.domain.Flow {
		c := &a.domain.Flow[i]
		if c.Holds {
			y.flowPivots[c.Node] = c.Scale
		}
		y.flowPivots[c.Node] += c.Slope
	}
}

// estimatePivots returns roughly what each equation's pivot will be.
func (p *Problem) estimatePivots() []float64 {
	a, y := p.Assembler, p.system
	first := a.DOFs.Mechanical()
	for equation, index := range y.Indices {
		if index < first {
			y.work[equation] = a.pivots[index]
		} else {
			y.work[equation] = y.flowPivots[index-first] + y.corners[index-first].chord
		}
	}
	return y.work
}
