package hm

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/seepage"
	"github.com/talus-fem/talus/seepage/boundary"
)

// Fluid returns what fills the pores of a zone's soil: its own, or else the model's water.
func (m *Model) Fluid(zone int) seepage.Fluid {
	switch {
	case m.Soils[zone].Fluid != nil:
		return m.Soils[zone].Fluid
	case m.Water.Air != nil:
		return *m.Water.Air
	}
	return m.Water
}

// setAirReferencePressures takes the converged pressures of some triangles as those at which their air's share holds, where it says so.
func setAirReferencePressures(s *section, u *solution, triangles []int) {
	for _, t := range triangles {
		if air, ok := s.triangles[t].Soil.Fluid.(seepage.OccludedAir); ok && air.AtInitialPressure {
			if u.airPressures == nil {
				u.airPressures = make([]float64, len(s.soilPoints(u.Converged)))
			}
			for g := range elements.Points {
				u.airPressures[elements.Points*t+g], _ = s.poreAt(u.Converged.Nodal, t, g, u.dry)
			}
		}
	}
	s.setAir(u.airPressures)
}

// setAir gives such air its pressure at each Gauss point.
func (s *section) setAir(pressures []float64) {
	for t := range len(pressures) / elements.Points {
		e := &s.triangles[t]
		if air, ok := e.Soil.Fluid.(seepage.OccludedAir); ok && air.AtInitialPressure {
			e.Fluids = new([elements.Points]seepage.Fluid)
			for g := range e.Fluids {
				e.Fluids[g] = air.From(pressures[elements.Points*t+g])
			}
		}
	}
}

// cavitationConditions returns one for each active corner of a soil that cavitates, with the least suction of those around it.
func (s *section) cavitationConditions() (set boundary.Set) {
	index := map[int32]int{}
	for _, t := range s.domain.Triangles {
		limit := s.soilOf(t).Cavitation
		if limit == nil {
			continue
		}
		for _, corner := range s.triangles[t].Nodes[:3] {
			if _, ok := index[corner]; !ok {
				index[corner], set = len(set), append(set, boundary.Condition{Kind: boundary.Cavitation, Node: int(corner), Suction: *limit})
			}
			set[index[corner]].Suction = min(set[index[corner]].Suction, *limit)
		}
	}
	return set
}

// warnOfPoreFluid tells what the converged state of a step in time asks of the pore fluids.
func warnOfPoreFluid(log *stageLog, s *section, u *solution) {
	pressure := s.dofs.Pressures(u.Converged.Nodal)
	lowest, highest := slices.Repeat([]float64{math.Inf(1)}, len(s.model.Soils)), make([]float64, len(s.model.Soils))
	for _, t := range s.domain.Triangles {
		z, n := s.model.Mesh.Triangles[t].Zone, &s.triangles[t].Nodes
		highest[z] = max(highest[z], pressure[n[0]], pressure[n[1]], pressure[n[2]])
		lowest[z] = min(lowest[z], pressure[n[0]], pressure[n[1]], pressure[n[2]])
	}
	for z, p := range highest {
		if water, constant := s.model.Fluid(z).(seepage.Water); constant && p > 0 {
			warnOfConstantAir(log, water, p)
			warnOfConstantAir(log, water, max(lowest[z], 0))
		}
	}
	for _, c := range s.assembler.Domain().Flow {
		if c.Kind != boundary.Cavitation {
			continue
		}
		at, cavity := place(s.model.Mesh.Nodes[c.Node]), u.Converged.Cavities[c.Node]
		pores, _ := s.assembler.Domain().Water(c.Node, 0, 0)
		switch {
		case pressure[c.Node] < -1.01*c.Suction-1:
			log.noteOnce("Some soil starts beyond its cavitation limit", ", as near "+at+". It keeps the suction that it was given, but gains no more.")
		case cavity > pores:
			log.noteOnce("The cavities outgrow the pores", " near "+at+", so the water that leaves there does not exist. Give that soil a retention curve that lets air in.")
		case cavity > 0:
			log.noteOnce("The pore water cavitates", fmt.Sprintf(", first near %s, so its suction stops at %.3g kPa there.", at, c.Suction/1e3))
		}
	}
}

// warnOfConstantAir tells when a constant compressibility that can only stand for air is used at a pressure where that air would have under half, or over twice, as much.
func warnOfConstantAir(log *stageLog, water seepage.Water, pressure float64) {
	const leastAir, notableRatio = 1e-8, 2 // 1/Pa is 0.1 % of air, and 20 times the compressibility of water
	if water.Compressibility < leastAir {
		return
	}
	air := seepage.OccludedAir{Share: 0.1, Pressure: water.AirPressure} // the ratio hardly depends on the share
	_, given := air.Content(water.AirPressure)
	_, there := air.Content(pressure)
	if math.Abs(math.Log(given/there)) <= math.Log(notableRatio) {
		return
	}
	side, effect := "above", "That leaves too little pore pressure under new fill, which is unconservative, and too much after a drawdown."
	if there > given {
		side, effect = "below", "That leaves too little pore pressure after a drawdown, which is unconservative."
	}
	beginning := fmt.Sprintf("A constant Cw of %.2g 1/Pa is used far %s", water.Compressibility, side)
	// The worst pressure so far is read from the note, which is all that a checkpoint keeps of it.
	const beforePressure = " times as much at the "
	log.dropNotes(func(note string) bool {
		_, rest, _ := strings.Cut(note, beforePressure)
		figure, _, _ := strings.Cut(rest, " ")
		noted, err := strconv.ParseFloat(figure, 64)
		return strings.HasPrefix(note, beginning) && err == nil && (math.Round(pressure/1e3)-noted)*(given-there) > 0
	})
	log.noteOnce(beginning, fmt.Sprintf(" the pressure at which it holds. Air that has %.2g 1/Pa at %.3g kPa has %.2g%s%.0f kPa reached. "+
		"%s Give air in its place, and only to the soils that hold some.",
		water.Compressibility, water.AirPressure/1e3, there/given, beforePressure, math.Round(pressure/1e3), effect))
}

func (c *checker) checkFluids() {
	for z, soil := range c.Soils {
		if air, ok := c.Fluid(z).(seepage.OccludedAir); ok && air.Check() != nil {
			c.refuse("soil", soil.Name, "air", air.Check().Error(), "correct it")
		}
		if limit := soil.Cavitation; limit != nil && !(*limit >= 0 && finite(*limit)) {
			c.refuse("soil", soil.Name, "cavitation", "it is negative or not a number", "give the most suction, as a positive pressure")
		}
	}
}

// warnOfUnusedFluids tells of a soil's own fluid or cavitation in a model that takes no time.
func warnOfUnusedFluids(log *stageLog, m *Model) {
	if slices.ContainsFunc(m.Stages, func(s Stage) bool { return s.inTime() }) {
		return
	}
	if slices.ContainsFunc(m.AllSoils(), func(s Soil) bool { return s.Cavitation != nil }) {
		log.note("Cavitation acts only in coupled and seepage stages, and there are none, so suction is not limited here.")
	}
}
