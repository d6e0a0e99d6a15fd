package arrangement

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// longestSlide bounds, in tolerances, how far an end moves along its own line to meet another at a flat angle.
const longestSlide = 10

// vertex is a point of one of the lines given.
type vertex struct{ line, index int }

// segment starts at a vertex. Its box allows for the moves of its ends.
type segment struct {
	vertex
	box
}

// closeEnds moves each end that is within the tolerance of a line onto it, and returns those moved.
// An end slides along its own line where it can, so that neither line changes direction.
func (g *graph) closeEnds(lines [][]meshes.Point) (moved map[vertex]bool) {
	var segments []segment
	for l, line := range lines {
		for i := 1; i < len(line); i++ {
			segments = append(segments, segment{vertex{l, i - 1}, boxOf(line[i-1], line[i]).grown((longestSlide + 1) * g.tolerance)})
		}
	}
	moved = map[vertex]bool{}
	for l, line := range lines {
		if len(line) < 2 || g.comparisons > maxComparisons {
			continue
		}
		for _, end := range [2]vertex{{l, 0}, {l, len(line) - 1}} {
			if line[0] != line[len(line)-1] && g.closeEnd(lines, segments, end) {
				moved[end] = true
			}
		}
	}
	return moved
}

func (g *graph) closeEnd(lines [][]meshes.Point, segments []segment, end vertex) bool {
	line := lines[end.line]
	tip, step := line[end.index], 1
	if end.index > 0 {
		step = -1
	}
	// The segments of its own line count as a target only once that has left the neighbourhood of the end.
	far := end.index + step
	behind := line[far]
	for far > 0 && far < len(line)-1 && distance(line[far], tip) <= 2*g.tolerance {
		far += step
	}
	var nearest, slid meshes.Point
	gap, slide, overlaps := math.Inf(1), math.Inf(1), false
	for i := range segments {
		s := &segments[i]
		if tip.X < s.left || tip.X > s.right || tip.Y < s.bottom || tip.Y > s.top || s.line == end.line && s.index >= min(end.index, far) && s.index < max(end.index, far) {
			continue
		}
		g.comparisons += 4
		a, b := lines[s.line][s.index], lines[s.line][s.index+1]
		foot := nearestOn(a, b, tip)
		d := distance(tip, foot)
		if d <= g.rounding {
			if math.Abs(turn(a, b, behind)) > g.rounding*(distance(a, b)+distance(behind, tip)) {
				return false
			}
			// It lies along this segment, and may still have to reach a line across both.
			overlaps = true
			continue
		}
		if d > g.tolerance {
			continue
		}
		if d < gap {
			nearest, gap = foot, d
		}
		meeting := intersection(a, b, behind, tip)
		if way := distance(tip, meeting); way < min(slide, longestSlide*g.tolerance) && segmentDistance(a, b, meeting) <= g.tolerance && shareAlong(behind, tip, meeting) > 0 {
			slid, slide = meeting, way
		}
	}
	if gap > g.tolerance || overlaps && math.IsInf(slide, 1) {
		return false
	}
	if !math.IsInf(slide, 1) {
		nearest = slid
	}
	kind := Gap
	if distance(behind, nearest) < distance(behind, tip) {
		kind = Overshoot
	}
	g.repairs = append(g.repairs, Repair{kind, end.line, nearest, distance(tip, nearest)})
	line[end.index] = nearest
	return true
}

// looseEnds follows each end that meets nothing back to a junction, and measures its gap.
func (g *graph) looseEnds(edges []edge, lines map[edge][]int) (ends []LooseEnd, err error) {
	around := g.neighbours(edges)
	var tips []int
	for node := range around {
		if len(around[node]) == 1 {
			tips = append(tips, node)
		}
	}
	if len(tips) > maxLooseEnds {
		return nil, pastLimit(maxLooseEnds, "loose ends")
	}
	boxes := g.boxes(edges)
	owner := make([]int, len(g.nodes)) // one more than the end whose tail the node is on
	for _, tip := range tips {
		end := LooseEnd{Line: lines[edgeOf(tip, around[tip][0])][0], At: g.nodes[tip], Gap: math.Inf(1)}
		for from, to := tip, around[tip][0]; ; from, to = to, around[to][0]+around[to][1]-from {
			owner[from] = tip + 1
			end.Length += distance(g.nodes[from], g.nodes[to])
			if len(around[to]) != 2 {
				break
			}
		}
		for i, e := range edges {
			if !boxes[i].reaches(end.At, end.Gap) {
				continue
			}
			a, b := g.nodes[e[0]], g.nodes[e[1]]
			if owner[e[0]] != tip+1 && owner[e[1]] != tip+1 {
				end.Gap = min(end.Gap, segmentDistance(a, b, end.At))
			}
		}
		// An outline that nearly closes on itself has the other end of the same tail to reach.
		for _, other := range tips {
			if d := distance(g.nodes[other], end.At); other != tip && d < end.Length/2 {
				end.Gap = min(end.Gap, d)
			}
		}
		ends = append(ends, end)
	}
	slices.SortStableFunc(ends, func(a, b LooseEnd) int { return cmp.Compare(a.Gap/a.Length, b.Gap/b.Length) })
	return ends, nil
}
