// Package lining lays beam elements along edges of a mesh, in order, and finds the nodes at which they may slip.
package lining

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/meshes"
)

// Order joins edges end to end into pieces, which stop at ends and branches. Each piece
// points the way of the first of its edges in the list. An edge that is listed twice counts once.
func Order(edges []meshes.Edge) (pieces [][]meshes.Edge) {
	leaving, left := map[int][]meshes.Edge{}, map[int]bool{} // by corner, and by mid-side node
	for _, e := range edges {
		if !left[e[2]] {
			left[e[2]], leaving[e[0]], leaving[e[1]] = true, append(leaving[e[0]], e), append(leaving[e[1]], reversed(e))
		}
	}
	follow := func(corner int) (path []meshes.Edge) {
		for len(leaving[corner]) == 2 {
			i := slices.IndexFunc(leaving[corner], func(e meshes.Edge) bool { return left[e[2]] })
			if i < 0 {
				break
			}
			next := leaving[corner][i]
			left[next[2]], path, corner = false, append(path, next), next[1]
		}
		return path
	}
	for _, first := range edges {
		if !left[first[2]] {
			continue
		}
		left[first[2]] = false
		ahead := follow(first[1])
		var piece []meshes.Edge
		for _, e := range slices.Backward(follow(first[0])) {
			piece = append(piece, reversed(e))
		}
		pieces = append(pieces, append(append(piece, first), ahead...))
	}
	return pieces
}

func reversed(e meshes.Edge) meshes.Edge { return meshes.Edge{e[1], e[0], e[2]} }

// Curve returns the places of an edge's nodes.
func Curve(mesh *meshes.Mesh, edge meshes.Edge) (c beam.Curve) {
	for a, node := range edge {
		c[a] = [2]float64{mesh.Nodes[node].X, mesh.Nodes[node].Y}
	}
	return c
}

// Beam is one element of a lining.
type Beam struct {
	*beam.Element
	Edge  meshes.Edge
	Piece int

	// Pinned marks the nodes that cannot slip: the ends of its piece, and corners.
	Pinned [3]bool
}

const (
	// CornerAngle is the turn between two edges, in degrees, beyond which a lining cannot slip round their node.
	CornerAngle = 25

	// slipSpring, times EA over the square of a piece's length, is the stiffness against slip. It takes
	// about this share of the thrust, and keeps a closed ring from turning freely.
	slipSpring = 1e-5
)

// Lay returns the beams on some edges, in order.
func Lay(mesh *meshes.Mesh, edges []meshes.Edge, section beam.Section, slips bool) (beams []Beam, err error) {
	for p, piece := range Order(edges) {
		var length float64
		for _, edge := range piece {
			_, half := Curve(mesh, edge).Direction(0)
			length += 2 * half
		}
		for i, edge := range piece {
			b := Beam{Edge: edge, Piece: p}
			var slip *beam.Slip
			if slips {
				slip = &beam.Slip{Stiffness: slipSpring * section.Axial / (length * length)}
				slip.Directions[0], b.Pinned[0] = joint(mesh, piece[(i+len(piece)-1)%len(piece)], edge)
				slip.Directions[1], b.Pinned[1] = joint(mesh, edge, piece[(i+1)%len(piece)])
				slip.Directions[2], _ = Curve(mesh, edge).Direction(0)
			}
			b.Element, err = beam.New(edge, Curve(mesh, edge), section, slip)
			if err != nil {
				return nil, err
			}
			beams = append(beams, b)
		}
	}
	return beams, nil
}

// joint returns the direction of slip where one edge ends and the next begins, unless it is pinned. The
// tangents are weighted by length, so that a uniform pressure does no work on the slip.
func joint(mesh *meshes.Mesh, before, after meshes.Edge) (direction [2]float64, pinned bool) {
	s, ls := Curve(mesh, before).Direction(1)
	t, lt := Curve(mesh, after).Direction(-1)
	if before[1] != after[0] || s[0]*t[0]+s[1]*t[1] < math.Cos(CornerAngle*math.Pi/180) {
		return direction, true
	}
	x, y := ls*s[0]+lt*t[0], ls*s[1]+lt*t[1]
	return [2]float64{x / math.Hypot(x, y), y / math.Hypot(x, y)}, false
}
