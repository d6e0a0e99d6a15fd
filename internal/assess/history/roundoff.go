package history

import "math"

// A flow is round-off if a head as large as the section's elevations would drive it through
// this share of the greatest permeability. That is some hundreds of times the precision of a float64.
const roundOffShare = 1e-13

// LeastFlow returns the size, in m²/s, up to which a flow cannot be told from round-off.
func (r *Run) LeastFlow() float64 {
	var permeability float64
	for _, soil := range r.Model.AllSoils() {
		k := soil.Permeability
		permeability = max(permeability, k.Horizontal, k.Vertical)
	}
	var head float64
	for _, node := range r.Model.Mesh.Nodes {
		head = max(head, math.Abs(node.Y))
	}
	return roundOffShare * permeability * head
}

// ZeroBelow returns a value as it is, or 0 if its size is no more than least.
func ZeroBelow(value, least float64) float64 {
	if math.Abs(value) <= least {
		return 0
	}
	return value
}
