package frontal

import (
	"math"
	"math/bits"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// A front whose subtree has the same element matrices and scales as before has the same factors, so Refactor
// leaves it alone. Its parent then needs its update matrix. Keeping them all would take more memory than
// the factors, so a front keeps its update only once it has stood still beside a part that changes.

// FrontState is what a front holds: a digest of its subtree, or 0 for one that may always change, and the flag keepsUpdate.
type FrontState uint64

const keepsUpdate FrontState = 1

func (s FrontState) digest() FrontState { return s &^ keepsUpdate }

// holdsUpdate reports whether the update matrix is in the front's own memory.
func (s FrontState) holdsUpdate() bool { return s&keepsUpdate != 0 && s.digest() != 0 }

// Mix adds a word to a digest, by Knuth's multiplicative hashing.
func Mix(digest, word uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	return bits.RotateLeft64(digest^word, 29) * goldenRatio
}

// ReserveUpdates prepares for Refactor. It reserves as much room for kept updates as L takes, which uses memory as it fills.
func (s *Solver) ReserveUpdates() { s.kept = s.reserve(s.Stats().Entries/2 + dense.Slack) }

// keep gives f memory of its own for its update, if there is room.
func (s *Solver) keep(f *front) {
	_, length := f.updateSize()
	if f.state&keepsUpdate == 0 && s.keptLength+length+dense.Slack <= len(s.kept) {
		f.state, f.kept = f.state|keepsUpdate, s.kept[s.keptLength:]
		s.keptLength += length
	}
}

// States appends the state of each front to a slice.
func (s *Solver) States(states []FrontState) []FrontState {
	for i := range s.fronts {
		states = append(states, s.fronts[i].state)
	}
	return states
}

// Resume takes the States of another solver of the same mesh, and ignores any others. The next Refactor
// computes all the factors, but from then on the two keep the same updates and count the same Operations.
func (s *Solver) Resume(states []FrontState) {
	if len(states) != len(s.fronts) {
		return
	}
	s.keptLength, s.resumed = 0, true
	for i, state := range states {
		s.fronts[i].state = state.digest()
		if state&keepsUpdate != 0 {
			s.keep(&s.fronts[i])
		}
	}
}

// plan marks the fronts that have to be eliminated, and gives each the state that it will then have.
func (s *Solver) plan(digests []uint64) {
	// A plastic zone that moves leaves updates behind that are of no more use. When the room is three quarters full, all go.
	if 4*s.keptLength > 3*len(s.kept) {
		s.keptLength = 0
		for i := range s.fronts {
			s.fronts[i].state &^= keepsUpdate
		}
	}
	for i := range s.fronts {
		f := &s.fronts[i]
		digest := s.digest(f, digests)
		f.outdated = digest == 0 || digest != f.state.digest()
		f.state = digest | f.state&keepsUpdate
	}
	for i := len(s.fronts) - 1; i >= 0; i-- {
		f := &s.fronts[i]
		f.needed = f.outdated
		if f.parent < 0 || !s.fronts[f.parent].needed {
			continue
		}
		parent := &s.fronts[f.parent]
		f.needed = f.outdated || !f.state.holdsUpdate()
		if f.state.digest() != 0 && (parent.state.digest() == 0 || parent.outdated && !f.outdated) {
			s.keep(f)
		}
	}
}

// digest sums up all that the factors of f depend on, given the digests of the elements and the new states of its children.
func (s *Solver) digest(f *front, digests []uint64) FrontState {
	if digests == nil {
		return 0
	}
	var sum uint64
	for _, c := range f.children {
		word := s.fronts[c].state.digest()
		if word == 0 {
			return 0
		}
		sum = Mix(sum, uint64(word))
	}
	for i := range f.members {
		word := digests[f.members[i].element]
		if word == 0 {
			return 0
		}
		sum = Mix(sum, word)
	}
	if len(f.members) > 0 { // every unknown of a subtree is in a front that has elements
		for _, scale := range s.scale[f.first:][:f.pivots] {
			sum = Mix(sum, math.Float64bits(scale))
		}
		for _, p := range f.borderPositions {
			sum = Mix(sum, math.Float64bits(s.scale[p]))
		}
	}
	return FrontState(sum | 2).digest()
}

// skips reports whether the factorisation under way leaves f as it is.
func (s *Solver) skips(f *front) bool { return !f.needed && !s.resumed }
