package frontal

import (
	"slices"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// front is one dense step of the elimination. Its rows and columns are its
// pivots followed by its border:
//
//	F11 F12
//	F21 F22
//
// lower holds the columns [F11; F21] and upper holds F12 transposed.
// The border is the set of unknowns that are not yet fully summed. F22 becomes the update matrix
// (the Schur complement), which is kept only until it has been added to the parent.
type front struct {
	shape
	first           int     // position of the first pivot in the order of elimination
	borderPositions []int32 // positions of the border, rising
	parent          int32   // or -1
	children        []int32
	members         []member

	// The first shared unknowns of the border are pivots of the parent. target
	// counts those within the parent's pivots and the rest within its border.
	shared int
	target []int32
	runs   [2][]run // of consecutive targets: among the shared, and among the rest

	lower, upper, update dense.Matrix

	// A symmetric front has U = D Lᵀ. It does not use upper, and only the lower triangle of its update is valid.
	symmetric bool
	mirrored  bool // its update has been completed for a general parent
	replaced  int  // the number of its pivots that were replaced

	// The update is in room, which other fronts use in turn, or in kept if the state says so.
	room, kept       []float64
	state            FrontState
	outdated, needed bool // its subtree has changed; it has to be eliminated
}

// run is a range of a child's border that stays together in the parent.
type run struct{ from, to, length int32 }

// layout is the workspace of the symbolic factorisation.
type layout struct {
	*Solver
	graph    *nodeGraph
	position []int32 // of each unknown in the order of elimination
	index    []int32 // of each position within the current front
	nodeAt   []int32 // the node that starts at each position
	seen     []int32
}

// factorSymbolically numbers the unknowns and works out every index that Factor will need.
func (s *Solver) factorSymbolically(elements []Element, g *nodeGraph, tree []supernode) {
	n := g.first[g.Len()]
	l := layout{s, g, make([]int32, n), make([]int32, n), make([]int32, n), make([]int32, n)}
	s.fronts, s.unknowns = make([]front, len(tree)), make([]int32, 0, n)
	for i, b := range tree {
		s.fronts[i] = front{shape: b.shape, first: len(s.unknowns), parent: b.parent, children: b.children}
		for _, v := range b.nodes {
			l.nodeAt[len(s.unknowns)] = v
			for u := g.first[v]; u < g.first[v+1]; u++ {
				l.position[u], s.unknowns = int32(len(s.unknowns)), append(s.unknowns, u)
			}
		}
	}
	borders, owned, members := make([][]int32, len(tree)), l.assign(elements), make([]member, 0, len(elements))
	for i, b := range tree {
		f := &s.fronts[i]
		borders[i] = l.findBorder(f, b, borders)
		l.indexFront(f, borders[i])
		for _, c := range f.children {
			l.mapChild(&s.fronts[c], f)
		}
		for _, e := range owned.at(int32(i)) {
			members = append(members, l.newMember(f, e, owned.items[(len(members)+1)%len(owned.items)], &elements[e]))
		}
		f.members = members[owned.start[i]:]
	}
}

// findBorder returns the positions at which the nodes of f's border start.
func (l *layout) findBorder(f *front, b supernode, borders [][]int32) []int32 {
	end := int32(f.first + f.pivots)
	border := make([]int32, 0, f.border/2)
	add := func(p int32) {
		if p >= end && l.seen[p] != end {
			l.seen[p], border = end, append(border, p)
		}
	}
	for _, c := range f.children {
		for _, p := range borders[c] {
			add(p)
		}
		borders[c] = nil
	}
	for _, v := range b.nodes {
		for _, w := range l.graph.Neighbours(v) {
			add(l.position[l.graph.first[w]])
		}
	}
	slices.Sort(border)
	return border
}

// indexFront numbers the pivots and the border of f within the front.
func (l *layout) indexFront(f *front, border []int32) {
	for i := range f.pivots {
		l.index[f.first+i] = int32(i)
	}
	f.borderPositions = make([]int32, 0, f.border)
	for _, start := range border {
		for p := start; p < start+int32(l.graph.size(l.nodeAt[start])); p++ {
			l.index[p], f.borderPositions = int32(f.pivots+len(f.borderPositions)), append(f.borderPositions, p)
		}
	}
}

// mapChild finds where each row of a child's update matrix goes in its parent.
func (l *layout) mapChild(child, parent *front) {
	child.target = make([]int32, child.border)
	for i, p := range child.borderPositions {
		to, side := l.index[p], 0
		if int(to) < parent.pivots {
			child.shared++
		} else {
			to, side = to-int32(parent.pivots), 1
		}
		child.target[i] = to
		if runs := child.runs[side]; len(runs) > 0 && child.target[i-1] == to-1 {
			runs[len(runs)-1].length++
		} else {
			child.runs[side] = append(runs, run{int32(i), to, 1})
		}
	}
}

// allocate allocates the factors and the scratch of Solve. The lower and upper
// parts are kept apart, so that each pass of Solve reads memory in one sweep.
func (s *Solver) allocate() {
	n, upperSize := len(s.unknowns), 0
	for i := range s.fronts {
		f := &s.fronts[i]
		upperSize += f.pivots * f.border
	}
	lower, upper := newStore(s.Stats().Entries-upperSize+dense.Slack), s.reserve(upperSize+dense.Slack)
	for i := range s.fronts {
		f := &s.fronts[i]
		f.lower, f.upper = dense.Matrix{Data: lower, Stride: f.pivots + f.border}, dense.Matrix{Data: upper, Stride: f.border}
		lower, upper = lower[f.pivots*f.lower.Stride:], upper[f.pivots*f.upper.Stride:]
	}
	s.rows, s.scale, s.ordered = make([]int32, n), make([]float64, n), make([]float64, n)
}
