// Package boundary has the laws by which water enters and leaves the soil at a
// node: under a reservoir, at a drain or a seepage face, and from rain.
//
// A seepage face is a complementarity (Signorini) condition: the node is either
// at pressure 0 with water leaving, or in suction with no flow. It is written as
// max(inflow needed, scale·p) = 0, which a semi-smooth Newton method solves
// together with the flow.
package boundary

// Kind says which law a Condition follows, and what its value means.
type Kind int

// The kinds of condition.
const (
	Reservoir Kind = iota + 1 // level in m: a head below it, a seepage face above
	Drain                     // no value: a seepage face
	Head                      // level in m
	Pressure                  // pore pressure in Pa
	Flux                      // inflow in m/s
	Rain                      // m/s; what cannot enter runs off

	// Cavitation is no boundary, but the mirror image of a seepage face: the node is either at its most
	// suction with a cavity, or above that with none. Its Inflow is the growth of the cavity.
	Cavitation
)

// Condition is one boundary's flow condition at one node.
type Condition struct {
	Kind      Kind
	Boundary  int // index of its value
	Node      int
	Elevation float64 // m
	Length    float64 // m of the boundary that the node stands for
	Leakage   float64 // 1/s; at 0 the head is exact
	Suction   float64 // Pa, the most that a Cavitation allows

	// The law for the step under way, from Prescribe. Volumes are m² over the step.
	Outside              float64 // pressure beyond the boundary, Pa
	Supply               float64 // water that enters whatever the pressure
	Conductance          float64 // water that leaks for each pascal of difference
	exact                bool    // it may hold the pressure at Outside
	outflowOnly          bool    // it leaks or holds only while water would leave
	cavitates, underHead bool    // a cavity may open; a head holds the node, so that none can

	// Its state, from Apply.
	Inflow float64
	Holds  bool    // the node's equation is replaced by Scale·(p − Outside) = 0
	Scale  float64 // the complementarity scale, in m² per pascal
	Slope  float64 // derivative of the leakage by the pressure
}

// Set is the conditions of a section, in the order of their boundaries.
type Set []Condition

// Prescribe gives each condition its law for a step of that duration in seconds,
// from the values of the boundaries. A reservoir covers a node that is no more
// than tolerance, in metres, above its level.
func (s Set) Prescribe(values []float64, duration, waterWeight, tolerance float64) {
	for i := range s {
		var value float64
		if s[i].Kind != Cavitation && s[i].Kind != Drain {
			value = values[s[i].Boundary]
		}
		s[i].prescribe(value, duration, waterWeight, tolerance)
	}
	s.chooseHolders()
	s.stopRainUnderWater()
}

func (c *Condition) prescribe(value, duration, waterWeight, tolerance float64) {
	c.Outside, c.Supply, c.exact, c.outflowOnly = 0, 0, c.Leakage == 0, false
	c.Inflow, c.Holds, c.Scale, c.Slope, c.cavitates = 0, false, 0, 0, false
	c.Conductance = c.Leakage * c.Length * duration / waterWeight
	depth := value - c.Elevation
	switch c.Kind {
	case Reservoir:
		c.Outside, c.outflowOnly = waterWeight*max(depth, 0), depth < -tolerance
	case Drain:
		c.outflowOnly = true
	case Head:
		c.Outside = waterWeight * depth
	case Pressure:
		c.Outside = value
	case Flux, Rain:
		c.Supply, c.Conductance = value*c.Length*duration, 0
		c.exact, c.outflowOnly = c.Kind == Rain, true
	case Cavitation:
		c.exact = false
	}
}

// chooseHolders leaves one exact condition at each node: a head before a seepage face, and then the first.
func (s Set) chooseHolders() {
	holder := map[int]*Condition{}
	for i := range s {
		c := &s[i]
		if !c.exact {
			continue
		}
		if first := holder[c.Node]; first != nil {
			if c.outflowOnly || !first.outflowOnly {
				c.exact = false
				continue
			}
			first.exact = false
		}
		holder[c.Node] = c
	}
	for i := range s {
		if c := &s[i]; c.Kind == Cavitation {
			c.underHead = holder[c.Node] != nil && !holder[c.Node].outflowOnly
		}
	}
}

// OpenCavities lets the nodes cavitate in the step that was prescribed, from their pressures and the volumes
// of their cavities. A node that already has more suction than its limit keeps that as the limit.
func (s Set) OpenCavities(pressure, cavities []float64) {
	for i := range s {
		if c := &s[i]; c.Kind == Cavitation {
			c.Outside, c.Supply, c.cavitates = min(-c.Suction, pressure[c.Node]), -cavities[c.Node], !c.underHead
		}
	}
}

func (s Set) stopRainUnderWater() {
	submerged := map[int]bool{}
	for i := range s {
		if s[i].Kind == Reservoir && !s[i].outflowOnly {
			submerged[s[i].Node] = true
		}
	}
	for i := range s {
		if c := &s[i]; c.Kind == Rain && submerged[c.Node] {
			c.Supply, c.exact = 0, false
		}
	}
}

// Apply takes the water that the boundaries give from the residual, which holds
// the water that each node needs, and replaces the equation of each node whose
// pressure is held. All four slices are by node. The complementarity scale is
// scale, plus suctionScale at a seepage face in suction: a node that has drained
// too far is short of water, but is no seepage face.
func (s Set) Apply(pressure, residual, scale, suctionScale []float64) {
	for i := range s {
		c := &s[i]
		c.Inflow, c.Slope, c.Holds = c.Supply, 0, false
		if excess := pressure[c.Node] - c.Outside; !c.outflowOnly || excess >= 0 {
			c.Inflow -= c.Conductance * excess
			c.Slope = c.Conductance
		}
		residual[c.Node] -= c.Inflow
	}
	for i := range s {
		if c := &s[i]; c.cavitates {
			c.Scale = scale[c.Node]
			if held := c.Scale * (pressure[c.Node] - c.Outside); held < residual[c.Node] {
				c.Inflow += residual[c.Node]
				c.Holds, residual[c.Node] = true, held
			}
		}
	}
	for i := range s {
		c := &s[i]
		c.Scale = scale[c.Node]
		if c.outflowOnly && pressure[c.Node] < 0 {
			c.Scale += suctionScale[c.Node]
		}
		held := c.Scale * (pressure[c.Node] - c.Outside)
		if c.exact && (!c.outflowOnly || held >= residual[c.Node]) {
			c.Inflow += residual[c.Node]
			c.Holds, residual[c.Node] = true, held
		}
	}
}
