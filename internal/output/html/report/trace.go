package report

import (
	"math"

	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/meshes"
)

// dotsInPixel is fine enough for a drawing to be zoomed 20 times.
const dotsInPixel = 100

// dot is a place in a drawing, in whole steps so that the ends of segments meet exactly.
type dot struct{ x, y int32 }

func (d dot) point() figure.Point {
	return figure.Point{X: float64(d.x) / dotsInPixel, Y: float64(d.y) / dotsInPixel}
}

func (d dot) towards(e dot, share float64) dot {
	return dot{d.x + int32(math.Round(share*float64(e.x-d.x))), d.y + int32(math.Round(share*float64(e.y-d.y)))}
}

// trace is a set of directed segments. Those that bound a region join into
// closed loops, so a band of colour costs its outline, however fine the mesh.
type trace [][2]dot

func (t *trace) add(from, to dot) {
	if from != to {
		*t = append(*t, [2]dot{from, to})
	}
}

// lines joins the segments end to start. An open line is followed from its
// beginning, so that it stays in one piece and its dashes are even.
func (t trace) lines() (lines [][]figure.Point) {
	first := make(map[dot]int, len(t)) // one more than the index of an unused segment that starts there
	next, entered := make([]int, len(t)), make(map[dot]bool, len(t))
	for i := len(t) - 1; i >= 0; i-- {
		next[i], first[t[i][0]] = first[t[i][0]], i+1
		entered[t[i][1]] = true
	}
	follow := func(at dot) {
		line := []figure.Point{at.point()}
		for i := first[at] - 1; i >= 0; i = first[at] - 1 {
			first[at] = next[i]
			at = t[i][1]
			line = append(line, at.point())
		}
		lines = append(lines, line)
	}
	for _, loops := range []bool{false, true} {
		for _, segment := range t {
			if start := segment[0]; (loops || !entered[start]) && first[start] != 0 {
				follow(start)
			}
		}
	}
	return lines
}

// sheet is the active part of a mesh, placed in a drawing.
type sheet struct {
	mesh   *meshes.Mesh
	active []bool
	dots   []dot // by node
	across []int // by side 3t+i: the same side of the active neighbour, or −1
}

func newSheet(mesh *meshes.Mesh, active []bool, dots []dot) *sheet {
	s := &sheet{mesh: mesh, active: active, dots: dots, across: make([]int, 3*len(mesh.Triangles))}
	seen := make([]int, len(mesh.Nodes)) // by middle node: one more than the side
	for side := range s.across {
		s.across[side] = -1
		if !active[side/3] {
			continue
		}
		middle := mesh.Triangles[side/3].Nodes[3+side%3]
		if other := seen[middle] - 1; other >= 0 {
			s.across[side], s.across[other] = other, side
		}
		seen[middle] = side + 1
	}
	return s
}

// sides traces the sides of active triangles that pass a test of the
// triangles on their left and right; the right one is −1 on the outline.
func (s *sheet) sides(keep func(left, right int) bool) (t trace) {
	for side, other := range s.across {
		right := -1
		if other >= 0 {
			right = other / 3
		}
		if s.active[side/3] && keep(side/3, right) {
			edge := s.mesh.Triangles[side/3].Side(side % 3)
			a, b, middle := s.dots[edge[0]], s.dots[edge[1]], s.dots[edge[2]]
			if chord := a.towards(b, 0.5); max(chord.x-middle.x, middle.x-chord.x, chord.y-middle.y, middle.y-chord.y) > 1 {
				t.add(a, middle)
				a = middle
			}
			t.add(a, b)
		}
	}
	return t
}

func (s *sheet) outline() trace { return s.sides(func(_, right int) bool { return right < 0 }) }

func (s *sheet) zoneOutline(zone int) trace {
	triangles := s.mesh.Triangles
	return s.sides(func(left, right int) bool {
		return triangles[left].Zone == zone && (right < 0 || triangles[right].Zone != zone)
	})
}

// patches returns, for each band, the outline of the Gauss points in
// it or above. A point stands for the third of its triangle round one corner.
func (s *sheet) patches(bands []int, count int) []trace {
	traces := make([]trace, count)
	border := func(from, to dot, inside, outside int) {
		for band := outside + 1; band <= inside; band++ {
			traces[band].add(from, to)
		}
	}
	beyond := func(side, corner int) int {
		if other := s.across[side]; other >= 0 {
			return bands[other/3*3+(other%3+corner)%3]
		}
		return -1
	}
	for point, band := range bands {
		t, i := point/3, point%3
		if !s.active[t] || band < 0 {
			continue
		}
		nodes, before, after := s.mesh.Triangles[t].Nodes, (i+2)%3, (i+1)%3
		corner, ahead, behind := s.dots[nodes[i]], s.dots[nodes[3+i]], s.dots[nodes[3+before]]
		a, b, c := s.dots[nodes[3]], s.dots[nodes[4]], s.dots[nodes[5]]
		centre := dot{(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3}
		border(corner, ahead, band, beyond(point, 1))
		border(ahead, centre, band, bands[3*t+after])
		border(centre, behind, band, bands[3*t+before])
		border(behind, corner, band, beyond(3*t+before, 0))
	}
	return traces
}

// crossing returns where a field passes a level between two nodes, the same from either end.
func (s *sheet) crossing(values []float64, level float64, a, b int) dot {
	a, b = min(a, b), max(a, b)
	return s.dots[a].towards(s.dots[b], (level-values[a])/(values[b]-values[a]))
}

// contour traces where a field at the nodes crosses a level, with the higher values on its left.
func (s *sheet) contour(values []float64, level float64) (t trace) {
	quarters := [4][3]int{{0, 3, 5}, {1, 4, 3}, {2, 5, 4}, {3, 4, 5}}
	for i := range s.mesh.Triangles {
		nodes, above := &s.mesh.Triangles[i].Nodes, 0
		for _, node := range nodes {
			if values[node] >= level {
				above++
			}
		}
		if !s.active[i] || above == 0 || above == len(nodes) {
			continue
		}
		for _, quarter := range quarters {
			var from, to dot
			for k := range quarter {
				a, b := nodes[quarter[k]], nodes[quarter[(k+1)%3]]
				if values[a] >= level && values[b] < level {
					from = s.crossing(values, level, a, b)
				} else if values[a] < level && values[b] >= level {
					to = s.crossing(values, level, a, b)
				}
			}
			t.add(from, to)
		}
	}
	return t
}

// above closes a contour along the outline, round the values at or above its level.
func (s *sheet) above(values []float64, level float64) trace {
	t := s.contour(values, level)
	for side, other := range s.across {
		if other >= 0 || !s.active[side/3] {
			continue
		}
		edge := s.mesh.Triangles[side/3].Side(side % 3)
		for _, half := range [2][2]int{{edge[0], edge[2]}, {edge[2], edge[1]}} {
			a, b := half[0], half[1]
			switch {
			case values[a] >= level && values[b] >= level:
				t.add(s.dots[a], s.dots[b])
			case values[a] >= level:
				t.add(s.dots[a], s.crossing(values, level, a, b))
			case values[b] >= level:
				t.add(s.crossing(values, level, a, b), s.dots[b])
			}
		}
	}
	return t
}
