package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/hm/internal/lining"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// leastCorner is the sine of the least turn, 1°, that is a corner. Between the edges of a circle the turn is under 0.1°.
const leastCorner = 0.0175

// liningCorners marks the nodes at which linings end, branch, meet or turn. The forces peak there,
// between the Gauss points. A lining that meets a line of symmetry squarely goes on smoothly.
func (s *section) liningCorners() map[int]bool {
	type arm struct {
		lining, middle int
		direction      [2]float64 // away from the node
	}
	arms := map[int][]arm{}
	for _, b := range s.beams {
		for end, xi := range [2]float64{-1, 1} {
			tangent, _ := lining.Curve(s.model.Mesh, b.Edge).Direction(xi)
			arms[b.Edge[end]] = append(arms[b.Edge[end]], arm{b.lining, b.Edge[2], [2]float64{-xi * tangent[0], -xi * tangent[1]}})
		}
	}
	corners, symmetric := map[int]bool{}, s.model.symmetryNodes()
	for node, all := range arms {
		for _, a := range all {
			d := a.direction
			inLine := func(b arm) bool {
				return b.middle == a.middle || math.Hypot(d[0]+b.direction[0], d[1]+b.direction[1]) < leastCorner
			}
			goesOn := slices.ContainsFunc(all, func(b arm) bool { return b.lining == a.lining && b.middle != a.middle })
			mirrored := symmetric[node] && min(math.Abs(d[0]), math.Abs(d[1])) < leastCorner
			if !goesOn && !mirrored || slices.ContainsFunc(all, func(b arm) bool { return !inLine(b) }) {
				corners[node] = true
			}
		}
	}
	return corners
}

// newLiningStates lists the points of each lining, with no forces.
func (s *section) newLiningStates() []LiningState {
	if len(s.beams) == 0 {
		return nil
	}
	states, distance := make([]LiningState, len(s.model.Linings)), make([]float64, len(s.model.Linings))
	for _, b := range s.beams {
		curve, start := lining.Curve(s.model.Mesh, b.Edge), distance[b.lining]
		add := func(xi, distance, length float64) {
			at := curve.At(xi)
			tangent, _ := curve.Direction(xi)
			states[b.lining].Points = append(states[b.lining].Points, LiningPoint{
				At: meshes.Point{X: at[0], Y: at[1]}, Edge: b.Edge, Normal: [2]float64{tangent[1], -tangent[0]},
				Piece: b.Piece, Distance: distance, Length: length,
			})
		}
		if s.corners[b.Edge[0]] {
			add(-1, start, 0)
		}
		_, half := curve.Direction(beam.GaussPoint(0))
		for g := range beam.Points {
			xi := beam.GaussPoint(g)
			_, length := curve.Direction(xi)
			add(xi, start+half+xi*length, length)
			distance[b.lining] += length
		}
		if s.corners[b.Edge[1]] {
			add(1, distance[b.lining], 0)
		}
	}
	return states
}

// readLinings sets the forces of a state, and the inflows of the linings' own drains.
func (s *section) readLinings(states []LiningState, of *state.State, inflows []float64) {
	beams, gauss := s.beams, s.beamPoints(of)
	for i := range states {
		l := &states[i]
		l.Installed, l.Inflow = s.installed[i], inflows[i]
		points := l.Points
		set := func(forces materials.Stress) {
			points[0].Thrust, points[0].Shear, points[0].Moment = forces[beam.Thrust], forces[beam.Shear], forces[beam.Moment]
			points = points[1:]
		}
		for ; len(points) > 0; beams, gauss = beams[1:], gauss[beam.Points:] {
			edge, at := beams[0].Edge, [beam.Points]materials.Stress{gauss[0].Stress, gauss[1].Stress}
			if s.corners[edge[0]] {
				set(lining.Curve(s.model.Mesh, edge).EndForces(0, at))
			}
			set(at[0])
			set(at[1])
			if s.corners[edge[1]] {
				set(lining.Curve(s.model.Mesh, edge).EndForces(1, at))
			}
		}
	}
}
