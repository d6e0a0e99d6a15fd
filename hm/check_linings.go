package hm

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/meshes"
)

func (c *checker) checkLinings() {
	for _, s := range c.Stages {
		for _, name := range s.Install {
			if !slices.ContainsFunc(c.Linings, func(l Lining) bool { return l.Name == name }) {
				c.refuse("stage", s.Name, "install", fmt.Sprintf("there is no lining %q", name), "name a lining of the section")
			}
		}
		if len(s.Install) > 0 && s.Kind == Seepage && c.HasStress() {
			c.refuse("stage", s.Name, "install", "a seepage stage cannot bring a new lining into equilibrium", `use kind = "coupled" or "drained"`)
		}
	}
	if len(c.Linings) == 0 {
		return
	}
	sides := map[int]meshes.Edge{} // by mid-side node
	for _, triangle := range c.Mesh.Triangles {
		for i := range 3 {
			sides[triangle.Side(i)[2]] = triangle.Side(i)
		}
	}
	foreign := func(e meshes.Edge) bool {
		side, known := sides[e[2]]
		return !known || side != e && side != meshes.Edge{e[1], e[0], e[2]}
	}
	owners, activeByStage := map[int]*Lining{}, c.activeByStage()
	for i := range c.Linings {
		l := &c.Linings[i]
		c.checkLiningSection(l)
		switch {
		case slices.ContainsFunc(c.Linings[:i], func(other Lining) bool { return other.Name == l.Name }):
			c.refuse("lining", l.Name, "", "another lining has this name", "rename one, since stages install them by name")
		case len(l.Edges) == 0:
			c.refuse("lining", l.Name, "along", "it lies on no edge of the mesh", "put it around a zone that borders on another, or along a line in the section")
		case slices.ContainsFunc(l.Edges, foreign):
			c.refuse("lining", l.Name, "along", "its edges are not this mesh's", "take them from Mesh.Along or Mesh.Around")
		default:
			c.checkOverlap(l, owners)
			c.checkInstallation(l, activeByStage)
		}
	}
}

func (c *checker) checkLiningSection(l *Lining) {
	if !(l.Young > 0) || !finite(l.Young) {
		c.refuse("lining", l.Name, "young", "it has no stiffness", `give a modulus above 0, such as "30 GPa"`)
	}
	if !(l.Poisson >= 0 && l.Poisson < 0.5) {
		c.refuse("lining", l.Name, "poisson", "it is out of range", "give a ratio from 0 to under 0.5")
	}
	if !(l.Thickness > 0) || !finite(l.Thickness) {
		c.refuse("lining", l.Name, "thickness", "it has no thickness", "give one above 0")
	}
	if !(l.UnitWeight >= 0) || !finite(l.UnitWeight) {
		c.refuse("lining", l.Name, "unit_weight", "it is negative or not a number", "give 0 or more")
	}
}

// checkOverlap refuses a lining that would slip on another, since both would have the same rotations. owners goes by mid-side node.
func (c *checker) checkOverlap(l *Lining, owners map[int]*Lining) {
	for _, edge := range l.Edges {
		if other := owners[edge[2]]; other != nil && other != l && (other.Slip || l.Slip) {
			c.refuse("lining", l.Name, "slip", fmt.Sprintf("at %s it lies on lining %q, and one of them slips", place(c.Mesh.Nodes[edge[2]]), other.Name), "bond both, or let them meet at a point")
		}
		owners[edge[2]] = l
	}
}

// checkInstallation follows a lining through the stages.
func (c *checker) checkInstallation(l *Lining, activeByStage [][]bool) {
	first := -1
	for i, s := range c.Stages {
		for _, name := range s.Install {
			switch {
			case name != l.Name:
			case first >= 0:
				c.refuse("stage", s.Name, "install", fmt.Sprintf("lining %q is already installed in stage %q", name, c.Stages[first].Name), "install it once")
			default:
				first = i
			}
		}
	}
	if first < 0 {
		c.refuse("lining", l.Name, "", "no stage installs it", fmt.Sprintf("add install = [%q] to a stage, or delete the lining", l.Name))
		return
	}
	for i := first; i < len(c.Stages); i++ {
		if i > first && len(c.Stages[i].Remove) == 0 {
			continue
		}
		d, stage := domain.New(c.Mesh, activeByStage[i]), c.Stages[i].Name
		for _, edge := range l.Edges {
			switch owners, at := d.Side(edge).Count, place(c.Mesh.Nodes[edge[2]]); {
			case i == first && owners == 0:
				c.refuse("stage", stage, "install", fmt.Sprintf("at %s lining %q has no soil to lie on", at, l.Name), "install it once that soil is there, or keep it to the edges that have soil")
			case i == first && owners == 2 && l.SurfaceOnly:
				c.refuse("stage", stage, "install", fmt.Sprintf("the wall of lining %q does not exist yet: at %s there is soil on both sides", l.Name, at), "install it in the stage that removes the zone, or in a later one")
			case owners == 0:
				c.refuse("stage", stage, "remove", fmt.Sprintf("at %s it takes away the soil that lining %q lies on", at, l.Name), "keep the lining to the walls that stay, since it cannot be taken out")
			default:
				continue
			}
			return
		}
	}
}
