package hm

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/meshes"
)

func (m *Model) shape(t int) (elements.Shape, error) {
	var nodes [6][2]float64
	for a, node := range m.Mesh.Triangles[t].Nodes {
		nodes[a] = [2]float64{m.Mesh.Nodes[node].X, m.Mesh.Nodes[node].Y}
	}
	return elements.NewShape(nodes)
}

func (c *checker) checkMesh() {
	mesh := c.Mesh
	inRange := func(edge meshes.Edge) bool {
		return min(edge[0], edge[1]) >= 0 && max(edge[0], edge[1]) < mesh.Corners && edge[2] >= mesh.Corners && edge[2] < len(mesh.Nodes)
	}
	for t, triangle := range mesh.Triangles {
		if !inRange(triangle.Side(0)) || !inRange(triangle.Side(1)) || !inRange(triangle.Side(2)) || triangle.Zone < 0 || triangle.Zone >= len(mesh.Zones) {
			c.refuse("mesh", "", "", fmt.Sprintf("triangle %d names a node or zone that is not there", t), "number the corners first, then the mid-side nodes")
		} else if _, err := c.shape(t); err != nil {
			c.refuse("mesh", "", "", fmt.Sprintf("near %s: %v", place(mesh.Nodes[triangle.Nodes[0]]), err), "mesh the section again")
		}
	}
	onMesh := func(part, name string, edges []meshes.Edge) {
		if slices.ContainsFunc(edges, func(e meshes.Edge) bool { return !inRange(e) }) {
			c.refuse(part, name, "along", "its edges are not this mesh's", "take them from Mesh.Along")
		}
	}
	for _, b := range c.Boundaries {
		onMesh("boundary", b.Name, b.Edges)
	}
	for _, l := range c.Loads {
		onMesh("load", l.Name, l.Edges)
	}
	for _, l := range c.Linings {
		onMesh("lining", l.Name, l.Edges)
	}
	for _, s := range c.Supports {
		onMesh("support", s.Name, s.Edges)
	}
}

func place(p meshes.Point) string { return fmt.Sprintf("(%.1f, %.1f)", p.X+0, p.Y+0) }

// checkDomains looks at the section as it stands in each stage.
func (c *checker) checkDomains() {
	fixed, kinds := c.supports().Fixed(2*len(c.Mesh.Nodes)), c.waterKinds()
	reached := make([]bool, len(c.Mesh.Nodes)) // by mid-side node: on the surface in some stage
	var b *domain.Domain
	var pieces [][]int
	activeByStage := c.activeByStage()
	for i, active := range activeByStage {
		stage := &c.Stages[i]
		if i == 0 || !slices.Equal(active, activeByStage[i-1]) {
			b = domain.New(c.Mesh, active)
			pieces = b.Pieces()
			for side := range b.Sides() {
				reached[side.Edge[2]] = reached[side.Edge[2]] || side.Count == 1
			}
		}
		if len(pieces) == 0 {
			c.refuse("stage", stage.Name, "", "no zone is there in this stage", "keep at least one, such as a foundation")
		}
		for _, piece := range pieces {
			zone := c.Mesh.Zones[c.Mesh.Triangles[piece[0]].Zone]
			if rigidMotion := c.rigidMotion(piece, fixed); c.HasStress() && rigidMotion != "" {
				c.refuse("zone", zone, "", fmt.Sprintf("in stage %q nothing keeps it from %s", stage.Name, rigidMotion), "join it to supported ground along an edge, or hold it in [support]")
			}
			if kinds[i] == SteadyWater && !c.hasHead(b, piece, c.Installed(i)) && (i > 0 || !c.isSealedSample()) {
				c.refuse("stage", stage.Name, "water", fmt.Sprintf("nothing sets the steady head in zone %q", zone), `put a boundary of kind "pool", "head" or "pressure" on the surface as it is in this stage, or give water as a line or "dry"`)
			}
		}
	}
	c.checkReach(reached, b)
}

func (c *checker) checkReach(reached []bool, last *domain.Domain) {
	onSurface := func(part, name string, edges []meshes.Edge) {
		// An edge between two zones that are dug together is harmless, if the line acts elsewhere.
		acts := slices.ContainsFunc(edges, func(e meshes.Edge) bool { return reached[e[2]] })
		buried := func(e meshes.Edge) bool { return !reached[e[2]] && (!acts || last.Side(e).Count > 0) }
		if i := slices.IndexFunc(edges, buried); i >= 0 {
			c.refuse(part, name, "along", fmt.Sprintf("at %s it lies inside the ground in every stage", place(c.Mesh.Nodes[edges[i][2]])), "put it on the surface, or on a zone that a stage removes")
		}
	}
	for _, b := range c.Boundaries {
		if b.needsSurface() {
			onSurface("boundary", b.Name, b.Edges)
		}
	}
	for _, l := range c.Loads {
		onSurface("load", l.Name, l.Edges)
	}
	holder := map[int]string{}
	for _, b := range c.Boundaries {
		if b.Kind != Pool && b.Kind != Head && b.Kind != Pressure {
			continue
		}
		for _, edge := range b.Edges {
			if other, ok := holder[edge[2]]; ok && other != b.Name {
				c.refuse("boundary", b.Name, "along", fmt.Sprintf("at %s boundary %q sets the head too", place(c.Mesh.Nodes[edge[2]]), other), "let them meet at a point, without overlap")
			}
			holder[edge[2]] = b.Name
		}
	}
	locator := meshes.NewLocator(c.Mesh)
	for _, probe := range c.Probes {
		if len(locator.Locate(probe.At)) == 0 {
			c.refuse("probe", probe.Name, "", place(probe.At)+" is off the section", "move it into a zone or onto its edge")
		}
	}
}

// rigidMotion names a rigid-body motion that the supports leave to a piece, if any.
func (c *checker) rigidMotion(piece []int, fixed []bool) string {
	// The span of y over the nodes held in x, and of x over those held in y.
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for _, t := range piece {
		for _, node := range c.Mesh.Triangles[t].Nodes {
			for axis, across := range [2]float64{c.Mesh.Nodes[node].Y, c.Mesh.Nodes[node].X} {
				if fixed[2*node+axis] {
					low[axis], high[axis] = min(low[axis], across), max(high[axis], across)
				}
			}
		}
	}
	switch {
	case high[1] < low[1]:
		return "falling"
	case high[0] < low[0]:
		return "sliding sideways"
	case max(high[0]-low[0], high[1]-low[1]) < 1e-7*c.height():
		return "turning"
	}
	return ""
}

// hasHead tells whether steady flow in a piece has one solution: something
// holds its head, or water is both given to it and able to leave.
func (c *checker) hasHead(b *domain.Domain, piece []int, installed []bool) bool {
	inPiece := make([]bool, len(b.Active))
	for _, t := range piece {
		inPiece[t] = true
	}
	var touches [Rain + 1]bool
	sealed := c.sealedEdges(b, installed)
	isInPiece := func(e meshes.Edge) bool { return inPiece[b.Side(e).Owners[0]] && !sealed[e[2]] }
	for i, l := range c.Linings {
		touches[Drain] = touches[Drain] || installed[i] && l.Draining && slices.ContainsFunc(b.Touched(l.Edges), isInPiece)
	}
	for i := range c.Boundaries {
		boundary := &c.Boundaries[i]
		if boundary.Kind >= Pool && boundary.Kind <= Rain && slices.ContainsFunc(boundary.actsOn(b), isInPiece) {
			touches[boundary.Kind] = true
		}
	}
	return touches[Pool] || touches[Head] || touches[Pressure] || touches[Rain] || touches[Drain] && touches[Flux]
}

// isSealedSample tells a weightless model with no water boundary. Any uniform
// pressure is steady in it, and it starts from 0.
func (m *Model) isSealedSample() bool { return m.Weightless && len(m.Boundaries) == 0 }
