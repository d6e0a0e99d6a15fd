package hm_test

import (
	"sync/atomic"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/seepage"
)

// dilatingSlide is a sealed specimen that flows a long way, held by the suction of its own dilation.
func dilatingSlide() *hm.Model {
	m := specimen(0)
	m.Soils[0] = withStrength(elasticSoil(1e-6), 10e3, 30, 0.2)
	m.Stages = []hm.Stage{initial(hm.SteadyWater, hm.UniformStress), {Kind: hm.Coupled, Duration: day, Changes: []hm.Change{{Name: "top", History: seepage.History{{}, {Time: 0.9999 * day, Value: 35e3}, {Time: day, Value: 35.001e3}}}}}}
	m.Water.Compressibility = 5e-7
	return m
}

type countedLaw struct {
	materials.Law
	updates *atomic.Int64
}

func (c countedLaw) Update(old materials.State, increment materials.Strain, next *materials.State) (materials.Tangent, error) {
	c.updates.Add(1)
	return c.Law.Update(old, increment, next)
}

func TestASlideThatHoldsIsNotSolvedTwice(t *testing.T) {
	m, law := dilatingSlide(), countedLaw{updates: new(atomic.Int64)}
	law.Law, m.Soils[0].Law = m.Soils[0].Law, &law
	var updates int64
	r := resume(t, m, nil, func(*hm.Step) { updates = law.updates.Swap(0) })
	if r.outcomes[1].Status != hm.Completed || r.last().Iterations == 0 {
		t.Fatalf("%d iterations in the last step of %+v", r.last().Iterations, r.outcomes[1])
	}
	near(t, "the updates of each point when the last step is shown", float64(updates)/float64(3*len(m.Mesh.Triangles)), 1, 0)
}
