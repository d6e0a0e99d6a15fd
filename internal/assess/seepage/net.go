package seepage

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/engine/flux"
	"github.com/talus-fem/talus/meshes"
)

const (
	// Channels is the number of flow channels into which a net divides the discharge.
	Channels = 10
	// drops is the number of equal falls of head between the highest and the lowest in saturated soil.
	drops = 12

	// steadyShare is the share of the flow that may go into or come out of storage in a net with flow lines.
	steadyShare = 0.01
	leastFall   = 1e-4 // m of head, below which the water is still
)

// Segment is a straight part of a contour.
type Segment [2]meshes.Point

// Net is a flow net.
type Net struct {
	Equipotentials []Segment // in saturated soil
	Highest, Drop  float64   // the highest head and the fall between two equipotentials, m

	FlowLines []Segment // none while the soil stores or releases water
	Discharge float64   // m²/s that the channels share equally; 0 without flow lines
}

// NetOf returns the flow net at the end of a stage, or nil if no water flows there.
func NetOf(r *history.Run, stage int) *Net {
	m, frame := r.Model, r.EndFrame(stage)
	if frame == nil || frame.Velocities() == nil || m.Weightless {
		return nil
	}
	d := flux.NewDomain(m.Mesh, frame.Active, m.WaterEdges(frame.Active, m.Installed(stage)))
	net := &Net{}
	net.traceHeads(m, d, frame)
	if net.Drop*drops < leastFall {
		return nil
	}
	net.traceFlow(d, frame, history.TakesTime(m.Stages[stage]))
	return net
}

func (n *Net) traceHeads(m *hm.Model, d *flux.Domain, frame *history.Frame) {
	corners := func(t int) (head, pressure [3]float64) {
		for i, node := range m.Mesh.Triangles[t].Nodes[:3] {
			pressure[i] = float64(frame.PorePressure[node]) / m.Water.UnitWeight
			head[i] = pressure[i] + m.Mesh.Nodes[node].Y
		}
		return head, pressure
	}
	low, high := math.Inf(1), math.Inf(-1)
	for t, active := range frame.Active {
		head, pressure := corners(t)
		for i := range head {
			if active && pressure[i] >= -leastFall {
				low, high = min(low, head[i]), max(high, head[i])
			}
		}
	}
	if high-low < leastFall {
		return
	}
	n.Highest, n.Drop = high, (high-low)/drops
	for t, active := range frame.Active {
		head, pressure := corners(t)
		for k := 1; k < drops && active; k++ {
			from, to, crosses := contour(head, low+float64(k)*n.Drop)
			a, b := dot(from, pressure), dot(to, pressure)
			switch {
			case !crosses || a < 0 && b < 0:
				continue
			case a < 0:
				from = flux.Between(from, to, a/(a-b))
			case b < 0:
				to = flux.Between(from, to, a/(a-b))
			}
			n.Equipotentials = append(n.Equipotentials, Segment{d.Place(t, from), d.Place(t, to)})
		}
	}
}

func (n *Net) traceFlow(d *flux.Domain, frame *history.Frame, transient bool) {
	velocities := frame.Velocities()
	elements := make([]flux.Element, len(d.Active))
	for t := range elements {
		elements[t] = d.SteadyElement(t, [2]float64{float64(velocities[2*t]), float64(velocities[2*t+1])})
	}
	field := flux.NewField(d)
	field.Balance(elements)
	discharge := field.Inflow()
	if discharge <= 0 || transient && field.Stored() > steadyShare*discharge {
		return
	}
	n.Discharge = discharge
	// The lines that would lie on a sealed boundary or in still soil are left out, since round-off would scatter them.
	const margin = 1e-3 // of a channel
	values := field.StreamFunction()
	low, high := math.Inf(1), math.Inf(-1)
	for t := range values {
		for i := range values[t] {
			values[t][i] *= Channels / discharge
			if d.Active[t] {
				low, high = min(low, values[t][i]), max(high, values[t][i])
			}
		}
	}
	for t, v := range values {
		nodes, p := &d.Mesh.Triangles[t].Nodes, frame.PorePressure
		if max(v[0], v[1], v[2])-min(v[0], v[1], v[2]) < margin || max(p[nodes[0]], p[nodes[1]], p[nodes[2]]) < 0 {
			continue
		}
		first, last := max(min(v[0], v[1], v[2])-low, margin), min(max(v[0], v[1], v[2])-low, high-low-margin)
		for k := math.Ceil(first); k <= last && d.Active[t]; k++ {
			if from, to, crosses := contour(v, low+k); crosses {
				n.FlowLines = append(n.FlowLines, Segment{d.Place(t, from), d.Place(t, to)})
			}
		}
	}
}

// contour returns the area coordinates between which a linear field has a level, with its higher values on the left.
func contour(values [3]float64, level float64) (from, to [3]float64, crosses bool) {
	for i, a := range values {
		j := (i + 1) % 3
		b := values[j]
		if (a >= level) == (b >= level) {
			continue
		}
		var w [3]float64
		w[j] = (level - a) / (b - a)
		w[i], crosses = 1-w[j], true
		if a >= level {
			from = w
		} else {
			to = w
		}
	}
	return from, to, crosses
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
