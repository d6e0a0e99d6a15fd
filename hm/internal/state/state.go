// Package state holds the unknowns of a section: the nodal values and the
// material states. A step reads the converged state and writes a trial one, so a
// rejected step needs no undoing.
package state

import (
	"slices"

	"github.com/talus-fem/talus/materials"
)

// State is the nodal vector, and the material state at each Gauss point.
type State struct {
	Nodal  []float64
	Points []materials.State

	// Cavities is the volume that cavitation has opened at each corner, in m². It is nil where no soil cavitates.
	Cavities []float64
}

// New returns a state of zeros, given the number of internal variables at each Gauss point.
func New(dofs int, variables []int) *State {
	var total int
	for _, n := range variables {
		total += n
	}
	block := make([]float64, total)
	s := &State{Nodal: make([]float64, dofs), Points: make([]materials.State, len(variables))}
	for i, n := range variables {
		s.Points[i].Internal, block = block[:n:n], block[n:]
	}
	return s
}

// Clone returns a copy that shares no memory with s.
func (s *State) Clone() *State {
	variables := make([]int, len(s.Points))
	for i, point := range s.Points {
		variables[i] = len(point.Internal)
	}
	c := New(0, variables)
	c.Nodal, c.Cavities = slices.Clone(s.Nodal), slices.Clone(s.Cavities)
	CopyPoints(c.Points, s.Points)
	return c
}

// Set copies another state of the same section into s.
func (s *State) Set(from *State) {
	copy(s.Nodal, from.Nodal)
	copy(s.Cavities, from.Cavities)
	CopyPoints(s.Points, from.Points)
}

// CopyPoints copies material states, without sharing their internal variables.
func CopyPoints(to, from []materials.State) {
	for i := range from {
		to[i].Stress = from[i].Stress
		copy(to[i].Internal, from[i].Internal)
	}
}

// Pair is the last converged state and the trial state of the step under way.
type Pair struct{ Converged, Trial *State }

// NewPair returns two states of zeros.
func NewPair(dofs int, variables []int) Pair { return Pair{New(dofs, variables), New(dofs, variables)} }

// Restart puts the trial's nodal values back to the converged ones.
func (p Pair) Restart() {
	copy(p.Trial.Nodal, p.Converged.Nodal)
	copy(p.Trial.Cavities, p.Converged.Cavities)
}

// Commit makes the trial the converged state. Its material states count only if the step computed stresses.
func (p Pair) Commit(stresses bool) {
	copy(p.Converged.Nodal, p.Trial.Nodal)
	copy(p.Converged.Cavities, p.Trial.Cavities)
	if stresses {
		p.Converged.Points, p.Trial.Points = p.Trial.Points, p.Converged.Points
	}
}
