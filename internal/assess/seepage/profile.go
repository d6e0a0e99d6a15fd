package seepage

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/engine/flux"
	"github.com/talus-fem/talus/meshes"
)

// Sample is the fields at one place on a profile, in the library's units.
type Sample struct {
	Distance float64 // from the line's first point
	At       meshes.Point
	Zone     int
	Triangle int
	AfterGap bool // the line has been out of the soil since the sample before

	PorePressure, Saturation float64
	Head                     float64 // this and the gradients are NaN without gravity
	GradientAlong            float64 // the fall of head per metre along the line
	Gradient                 float64 // its size in the direction in which it is greatest

	Displacement [2]float64
	Stress       [4]float64 // effective: the mean of the triangle, as Saturation is
}

// Samples returns the fields of a frame along a line: in the middle of each triangle that
// it crosses, and wherever it enters or leaves a zone.
func Samples(m *hm.Model, frame *history.Frame, line []meshes.Point) (samples []Sample) {
	const sliver = 1e-6 // m
	d := flux.NewDomain(m.Mesh, frame.Active, nil)
	var pieces []flux.Piece
	for _, p := range d.Cut(line) {
		if p.Length() > sliver {
			pieces = append(pieces, p)
		}
	}
	joined := func(i int) bool { // to the piece before
		return i > 0 && i < len(pieces) && pieces[i].Start-pieces[i-1].End <= 2*sliver &&
			m.Mesh.Triangles[pieces[i].Triangle].Zone == m.Mesh.Triangles[pieces[i-1].Triangle].Zone
	}
	for i, p := range pieces {
		if !joined(i) {
			samples = append(samples, sample(m, d, frame, p, 0))
			samples[len(samples)-1].AfterGap = i > 0 && p.Start-pieces[i-1].End > 2*sliver
		}
		samples = append(samples, sample(m, d, frame, p, 0.5))
		if !joined(i + 1) {
			samples = append(samples, sample(m, d, frame, p, 1))
		}
	}
	return samples
}

func sample(m *hm.Model, d *flux.Domain, frame *history.Frame, p flux.Piece, share float64) Sample {
	t, w := p.Triangle, flux.Between(p.From, p.To, share)
	triangle := m.Mesh.Triangles[t]
	s := Sample{Distance: p.Start + share*p.Length(), At: d.Place(t, w), Zone: triangle.Zone, Triangle: t, Head: math.NaN(), GradientAlong: math.NaN(), Gradient: math.NaN()}
	for i, corner := range triangle.Nodes[:3] {
		s.PorePressure += w[i] * float64(frame.PorePressure[corner])
		for axis := range s.Displacement {
			s.Displacement[axis] += w[i]*(2*w[i]-1)*float64(frame.Displacement[corner][axis]) +
				4*w[i]*w[(i+1)%3]*float64(frame.Displacement[triangle.Nodes[3+i]][axis])
		}
		point := &frame.Points[3*t+i]
		s.Saturation += float64(point.Saturation) / 3
		for c, stress := range point.Stress {
			s.Stress[c] += float64(stress) / 3
		}
	}
	if !m.Weightless {
		x, y := history.HeadGradient(m, t, func(node int) float64 { return float64(frame.PorePressure[node]) })
		from, to := d.Place(t, p.From), d.Place(t, p.To)
		s.Head, s.Gradient = s.At.Y+s.PorePressure/m.Water.UnitWeight, math.Hypot(x, y)
		s.GradientAlong = -(x*(to.X-from.X) + y*(to.Y-from.Y)) / p.Length()
	}
	return s
}
