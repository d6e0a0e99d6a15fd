package opening

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/meshes"
)

// mostHeave is the volume of heave, as a share of the volume of settlement, above which the surface has no trough to give a width.
const mostHeave = 0.5

// Trough is the settlement of the ground surface, positive downward.
type Trough struct {
	X, Settlement []float64 // m, at the nodes of the surface by rising x

	Greatest, GreatestAt float64 // m; negative if the whole surface heaves
	Above                bool    // the greatest settlement lies above the opening
	Heave                float64 // m: the greatest, or 0
	Volume               float64 // m², less any heave, and of both halves if the section is mirrored

	// Width is i, the distance from the greatest settlement to where it has fallen to exp(−½) of that,
	// as at the inflexion of a Gaussian curve. It is the mean of the two sides, where both fall so far.
	// It is NaN where neither does, where the greatest settlement is not above the opening, or where much of the surface heaves.
	Width float64
}

// Trough measures the settlement of the surface. It returns nil if there is no surface.
func (o *Opening) Trough(settlement func(node int) float64) *Trough {
	if len(o.Surface) == 0 {
		return nil
	}
	t := &Trough{Width: math.NaN()}
	var nodes []int
	var settled, heaved float64 // m²
	for _, side := range o.Surface {
		nodes = append(nodes, side.Edge[:]...)
		integrate(o.mesh, side.Edge, func(_ meshes.Point, shape [3]float64, dx, _ float64) {
			area := 0.0
			for k, node := range side.Edge {
				area -= shape[k] * settlement(node) * dx // the surface runs from right to left
			}
			settled, heaved = settled+max(area, 0), heaved+max(-area, 0)
		})
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(cmp.Compare(o.mesh.Nodes[a].X, o.mesh.Nodes[b].X), a-b) })
	for _, node := range slices.Compact(nodes) {
		t.X, t.Settlement = append(t.X, o.mesh.Nodes[node].X), append(t.Settlement, settlement(node))
	}
	t.Greatest = slices.Max(t.Settlement)
	peak := slices.Index(t.Settlement, t.Greatest)
	t.GreatestAt = t.X[peak]
	t.Volume, t.Heave = o.Copies()*(settled-heaved), max(0, -slices.Min(t.Settlement))
	t.Above = t.Greatest > 0 && o.spans(t.GreatestAt)
	if t.Above && heaved <= mostHeave*settled {
		widths := slices.DeleteFunc([]float64{t.reach(peak, -1), t.reach(peak, 1)}, math.IsNaN)
		if len(widths) > 0 {
			t.Width = (widths[0] + widths[len(widths)-1]) / 2
		}
	}
	return t
}

// spans reports whether the opening lies under x.
func (o *Opening) spans(x float64) bool {
	left, right := math.Inf(1), math.Inf(-1)
	for _, side := range o.Wall {
		for _, node := range side.Edge {
			left, right = min(left, o.mesh.Nodes[node].X), max(right, o.mesh.Nodes[node].X)
		}
	}
	return x >= left && x <= right || o.coincide(x, left) || o.coincide(x, right)
}

// reach returns the width of the trough on one side of its peak, or NaN.
func (t *Trough) reach(peak, direction int) float64 {
	level := t.Greatest * math.Exp(-0.5)
	for i := peak + direction; i >= 0 && i < len(t.X); i += direction {
		if inner := i - direction; t.Settlement[i] <= level {
			share := (t.Settlement[inner] - level) / (t.Settlement[inner] - t.Settlement[i])
			return math.Abs(t.X[inner] + share*(t.X[i]-t.X[inner]) - t.GreatestAt)
		}
	}
	return math.NaN()
}
