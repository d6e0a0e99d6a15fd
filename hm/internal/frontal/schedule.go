package frontal

import (
	"cmp"
	"slices"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

const (
	maxSplitsPerThread = 8
	maxImbalance       = 1.04 // the largest load of a thread over the mean
	cacheLine          = 8    // values
)

// subtree is a range of fronts, the last its root, that one thread takes alone.
type subtree struct {
	first, root int32
	cost        float64
}

// schedule divides the tree into subtrees, largest first, and the fronts above
// them, in levels of equal depth, deepest first.
type schedule struct {
	subtrees []subtree
	levels   [][]int32
	depth    []int32
}

// newSchedule splits the costliest subtree until the load is balanced (Geist and Ng 1989).
func newSchedule(fronts []front, threads int) schedule {
	below := make([]subtree, len(fronts))
	for i := range fronts {
		below[i] = subtree{int32(i), int32(i), fronts[i].cost()}
		for _, c := range fronts[i].children {
			below[i].first, below[i].cost = min(below[i].first, below[c].first), below[i].cost+below[c].cost
		}
	}
	s := schedule{depth: make([]int32, len(fronts))}
	for i := len(fronts) - 1; i >= 0; i-- {
		if p := fronts[i].parent; p >= 0 {
			s.depth[i] = s.depth[p] + 1
		} else {
			s.subtrees = append(s.subtrees, below[i])
		}
	}
	for range maxSplitsPerThread * threads {
		slices.SortStableFunc(s.subtrees, func(a, b subtree) int { return cmp.Compare(b.cost, a.cost) })
		if balanced(s.subtrees, threads) {
			break
		}
		root := s.subtrees[0].root
		s.subtrees = s.subtrees[1:]
		for _, c := range fronts[root].children {
			s.subtrees = append(s.subtrees, below[c])
		}
		if int(s.depth[root]) == len(s.levels) {
			s.levels = append(s.levels, nil)
		}
		s.levels[s.depth[root]] = append(s.levels[s.depth[root]], root)
	}
	slices.Reverse(s.levels)
	return s
}

// balanced reports whether the threads, each taking the next subtree when it is
// free, would finish close together, or have too little to do for it to matter.
func balanced(subtrees []subtree, threads int) bool {
	loads, total := make([]float64, threads), 0.0
	for _, t := range subtrees {
		loads[slices.Index(loads, slices.Min(loads))] += t.cost
		total += t.cost
	}
	return slices.Max(loads) <= max(maxImbalance*total/float64(threads), minParallelCost)
}

// updateSize returns the stride and the length of a front's update.
// Whole cache lines per column keep the kernels' stores aligned.
func (f shape) updateSize() (stride, length int) {
	stride = (f.border + cacheLine - 1) &^ (cacheLine - 1)
	return stride, stride * f.border
}

// stackUpdates places the updates inside subtrees on two stacks, by the parity
// of depth: a parent is then never on top of its children, and nothing is moved.
// It returns each front's offset and the room that the stacks need.
func (s *schedule) stackUpdates(fronts []front) (offsets []int, room [2]int) {
	offsets = make([]int, len(fronts))
	for _, t := range s.subtrees {
		var top [2]int
		for i := t.first; i < t.root; i++ {
			side := s.depth[i] % 2
			_, length := fronts[i].updateSize()
			offsets[i] = top[side]
			top[side] += length
			room[side] = max(room[side], top[side])
			if children := fronts[i].children; len(children) > 0 {
				top[1-side] = offsets[children[0]]
			}
		}
	}
	return offsets, room
}

// reserveShared gives room to the updates that pass between threads. A level
// needs only the level before it, so every second one reuses the same room.
func (s *schedule) reserveShared(fronts []front) {
	for _, t := range s.subtrees {
		_, length := fronts[t.root].updateSize()
		fronts[t.root].room = newStore(length + dense.Slack)
	}
	var room [2]int
	for w, level := range s.levels {
		total := 0
		for _, i := range level {
			_, length := fronts[i].updateSize()
			total += length
		}
		room[w%2] = max(room[w%2], total)
	}
	stores := newStacks(room)
	for w, level := range s.levels {
		store := stores[w%2]
		for _, i := range level {
			_, length := fronts[i].updateSize()
			fronts[i].room, store = store, store[length:]
		}
	}
}

func newStacks(room [2]int) [2][]float64 {
	return [2][]float64{newStore(room[0] + dense.Slack), newStore(room[1] + dense.Slack)}
}
