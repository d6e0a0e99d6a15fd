package dxf

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

const joinFraction = 1e-5 // of a layer's extent: ends this close are joined, as the mesher joins outlines

func (l *Layer) join() {
	tolerance := joinFraction * extentOf(l.open)
	meet := func(a, b meshes.Point) bool { return math.Abs(a.X-b.X) <= tolerance && math.Abs(a.Y-b.Y) <= tolerance }
	isRing := func(line []meshes.Point) bool { return len(line) > 3 && meet(line[0], line[len(line)-1]) }
	var pieces [][]meshes.Point
	keep := func(line []meshes.Point, among *[][]meshes.Point) {
		if isRing(line) {
			l.closed = append(l.closed, line[:len(line)-1])
		} else {
			*among = append(*among, line)
		}
	}
	for _, line := range l.open {
		keep(line, &pieces)
	}
	l.open = nil
	used := make([]bool, len(pieces))
	for i := range pieces {
		if used[i] {
			continue
		}
		used[i] = true
		line := slices.Clone(pieces[i])
		for range 2 { // from one end, then from the other
			line = extend(line, pieces, used, meet)
			slices.Reverse(line)
		}
		keep(line, &l.open)
	}
}

// extend adds unused pieces to the end of a line, up to a fork or a loose end.
func extend(line []meshes.Point, pieces [][]meshes.Point, used []bool, meet func(a, b meshes.Point) bool) []meshes.Point {
	for {
		tip, ends, next := line[len(line)-1], 0, -1
		for i, piece := range pieces {
			for _, end := range [2]meshes.Point{piece[0], piece[len(piece)-1]} {
				if meet(tip, end) {
					ends++
					if !used[i] {
						next = i
					}
				}
			}
		}
		if ends != 2 || next < 0 {
			return line
		}
		piece := slices.Clone(pieces[next])
		if !meet(tip, piece[0]) {
			slices.Reverse(piece)
		}
		line, used[next] = append(line, piece[1:]...), true
	}
}

func extentOf(lines [][]meshes.Point) float64 {
	lower, upper := (&meshes.Mesh{Nodes: slices.Concat(lines...)}).Bounds()
	return max(upper.X-lower.X, upper.Y-lower.Y)
}
