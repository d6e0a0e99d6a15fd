package arrangement

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// These bound the work on lines that lie thickly over one another.
const (
	maxRounds      = 40
	maxPathNodes   = 100_000
	maxComparisons = 40_000_000
)

// graph holds lines as paths through nodes, which are more than the tolerance apart.
type graph struct {
	tolerance, rounding float64

	nodes   []meshes.Point
	cells   map[[2]int64][]int // the nodes in each square as wide as the tolerance
	paths   [][]int
	repairs []Repair

	split                  map[edge]bool
	crossings, comparisons int
}

// edge joins two nodes, the lower first.
type edge [2]int

func edgeOf(a, b int) edge { return edge{min(a, b), max(a, b)} }

func newGraph(tolerance, rounding float64) *graph {
	return &graph{tolerance: tolerance, rounding: rounding, cells: map[[2]int64][]int{}, split: map[edge]bool{}}
}

// nodeAt returns the nearest node within the tolerance of p, or else a new one.
func (g *graph) nodeAt(p meshes.Point) int {
	x, y := int64(math.Floor(p.X/g.tolerance)), int64(math.Floor(p.Y/g.tolerance))
	node, least := len(g.nodes), g.tolerance
	for i := range int64(9) {
		for _, n := range g.cells[[2]int64{x + i%3 - 1, y + i/3 - 1}] {
			if d := distance(p, g.nodes[n]); d <= least {
				node, least = n, d
			}
		}
	}
	if node == len(g.nodes) {
		g.nodes, g.cells[[2]int64{x, y}] = append(g.nodes, p), append(g.cells[[2]int64{x, y}], node)
	}
	return node
}

// addLines makes the paths. The ends that were moved come last, so that they give way to points as drawn.
func (g *graph) addLines(lines [][]meshes.Point, moved map[vertex]bool) {
	g.paths = make([][]int, len(lines))
	for l, line := range lines {
		g.paths[l] = make([]int, len(line))
	}
	var owners []int // by node: the line that brought it
	for _, late := range [2]bool{false, true} {
		for l, line := range lines {
			for i, p := range line {
				if moved[vertex{l, i}] != late {
					continue
				}
				node := g.nodeAt(p)
				if node == len(owners) {
					owners = append(owners, l)
				} else if owners[node] != l {
					g.noteMerge(l, g.nodes[node], distance(p, g.nodes[node]))
				}
				g.paths[l][i] = node
			}
		}
	}
	for l := range g.paths {
		g.paths[l] = slices.Compact(g.paths[l])
	}
}

// noteMerge records a merge, unless it is only rounding or a part of a repair already told.
func (g *graph) noteMerge(line int, at meshes.Point, gap float64) {
	if gap <= g.rounding {
		return
	}
	g.comparisons += len(g.repairs)
	if g.comparisons <= maxComparisons && !slices.ContainsFunc(g.repairs, func(r Repair) bool { return r.Distance >= gap/2 && distance(r.At, at) <= g.tolerance }) {
		g.repairs = append(g.repairs, Repair{Merge, line, at, gap})
	}
}

// edges returns each edge once, with the paths that run along it.
func (g *graph) edges() (edges []edge, lines map[edge][]int) {
	lines = map[edge][]int{}
	for l, path := range g.paths {
		for i := 1; i < len(path); i++ {
			e := edgeOf(path[i-1], path[i])
			if lines[e] == nil {
				edges = append(edges, e)
			}
			lines[e] = append(lines[e], l)
		}
	}
	return edges, lines
}

func (g *graph) boxes(edges []edge) []box {
	boxes := make([]box, len(edges))
	for i, e := range edges {
		boxes[i] = boxOf(g.nodes[e[0]], g.nodes[e[1]])
	}
	return boxes
}

func (g *graph) neighbours(edges []edge) [][]int {
	around := make([][]int, len(g.nodes))
	for _, e := range edges {
		around[e[0]], around[e[1]] = append(around[e[0]], e[1]), append(around[e[1]], e[0])
	}
	return around
}

// node splits edges at the nodes beside them and at their crossings. A split
// bends an edge a little and may make new crossings, so it is repeated until there are none.
func (g *graph) node() error {
	for range maxRounds {
		edges, lines := g.edges()
		splits := g.nodesBeside(edges, lines)
		if len(splits) == 0 {
			splits = g.nodesAtCrossings(edges)
		}
		switch {
		case g.crossings > maxCrossings:
			return pastLimit(maxCrossings, "crossings")
		case g.comparisons > maxComparisons || !g.insert(splits):
			return errTangled
		case len(splits) == 0:
			return nil
		}
	}
	return errTangled
}

func (g *graph) nodesBeside(edges []edge, lines map[edge][]int) map[edge][]int {
	const costOfSplit = maxComparisons / maxPathNodes
	byX := make([]int, len(g.nodes))
	for i := range byX {
		byX[i] = i
	}
	slices.SortStableFunc(byX, func(a, b int) int { return cmp.Compare(g.nodes[a].X, g.nodes[b].X) })
	splits := map[edge][]int{}
	for _, e := range edges {
		a, b := g.nodes[e[0]], g.nodes[e[1]]
		bounds, reach := boxOf(a, b), g.tolerance
		if g.split[e] {
			reach /= 2 // two edges of a narrow triangle would otherwise replace each other for ever
		}
		first, _ := slices.BinarySearchFunc(byX, bounds.left-reach, func(n int, x float64) int { return cmp.Compare(g.nodes[n].X, x) })
		for _, n := range byX[first:] {
			p := g.nodes[n]
			g.comparisons++
			if p.X > bounds.right+reach || g.comparisons > maxComparisons {
				break
			}
			if !bounds.reaches(p, reach) || n == e[0] || n == e[1] {
				continue
			}
			g.comparisons += 4
			if share := shareAlong(a, b, p); share > 0 && share < 1 && distance(p, between(a, b, share)) <= reach {
				splits[e] = append(splits[e], n)
				g.comparisons += costOfSplit
				g.noteMerge(lines[e][0], p, segmentDistance(a, b, p))
			}
		}
	}
	return splits
}

func (g *graph) nodesAtCrossings(edges []edge) map[edge][]int {
	left := func(e edge) float64 { return min(g.nodes[e[0]].X, g.nodes[e[1]].X) }
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(left(a), left(b)) })
	boxes, splits := g.boxes(edges), map[edge][]int{}
	for i, e := range edges {
		for j := i + 1; j < len(edges) && boxes[j].left <= boxes[i].right; j++ {
			g.comparisons++
			if boxes[j].bottom > boxes[i].top || boxes[j].top < boxes[i].bottom {
				continue
			}
			g.comparisons += 2
			f := edges[j]
			if a, b, c, d := g.nodes[e[0]], g.nodes[e[1]], g.nodes[f[0]], g.nodes[f[1]]; cross(a, b, c, d) {
				node := g.nodeAt(intersection(a, b, c, d))
				splits[e], splits[f] = append(splits[e], node), append(splits[f], node)
				g.crossings++
			}
		}
		if g.crossings > maxCrossings || g.comparisons > maxComparisons {
			break
		}
	}
	return splits
}

// insert leads the paths through the nodes that split their edges, and reports whether they stay within bounds.
func (g *graph) insert(splits map[edge][]int) bool {
	for e, nodes := range splits {
		a, b := g.nodes[e[0]], g.nodes[e[1]]
		nodes = slices.DeleteFunc(nodes, func(n int) bool { return n == e[0] || n == e[1] })
		slices.SortFunc(nodes, func(m, n int) int {
			return cmp.Or(cmp.Compare(shareAlong(a, b, g.nodes[m]), shareAlong(a, b, g.nodes[n])), m-n)
		})
		splits[e], g.split[e] = nodes, true
	}
	total := 0
	for l, path := range g.paths {
		longer := make([]int, 0, len(path))
		for i, node := range path {
			if i > 0 {
				start := len(longer)
				longer = append(longer, splits[edgeOf(path[i-1], node)]...)
				if path[i-1] > node {
					slices.Reverse(longer[start:])
				}
			}
			longer = append(longer, node)
			if total+len(longer) > maxPathNodes {
				return false
			}
		}
		g.paths[l] = slices.Compact(longer)
		total += len(longer)
	}
	return true
}

func (g *graph) points(path []int) []meshes.Point {
	points := make([]meshes.Point, len(path))
	for i, node := range path {
		points[i] = g.nodes[node]
	}
	return points
}
