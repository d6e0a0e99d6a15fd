package darcy

// Gradients holds those of a triangle's three linear shape functions.
type Gradients = [3][2]float64

// Gradient returns that of a field given at the corners. It works on
// differences, which a high uniform pressure leaves exact.
func Gradient(n *Gradients, p *[3]float64) (x, y float64) {
	d1, d2 := p[1]-p[0], p[2]-p[0]
	return n[1][0]*d1 + n[2][0]*d2, n[1][1]*d1 + n[2][1]*d2
}

// Flow is the flow through a triangle, with its derivatives by the corner pressures.
type Flow struct {
	x, y    float64 // (k/γw)(∇p + γw·e_y), the saturated velocity with its sign turned
	kr      float64
	krSlope [3]float64

	upwind      float64 // the downward velocity that gravity upwinding adds, m/s
	upwindSlope [3]float64
}

// Set computes the flow under the corner pressures p. The weight of the water,
// in N/m³, is 0 without gravity. A stretch above 1 widens the permeability curve
// to that many times the suction, for a solution by continuation.
func (f *Flow) Set(m *Medium, n *Gradients, p *[3]float64, weight, stretch float64) {
	k := &m.mobility
	px, py := Gradient(n, p)
	py += weight
	*f = Flow{}
	f.x, f.y, f.kr = k[0]*px+k[2]*py, k[2]*px+k[1]*py, 1
	if p[0] >= 0 && p[1] >= 0 && p[2] >= 0 {
		return
	}
	f.kr, f.krSlope = m.relativePermeability(p, stretch)
	if f.kr < 1 && py > 0 {
		f.upwindGravity(m, n, p, py, weight, stretch)
	}
}

// upwindGravity lets water pass from a wet top into drier soil at least as fast
// as gravity alone would take it, given the upward gradient of p + γw·y. The mean
// of kr does that by itself wherever the mesh resolves the curve. Where it does
// not, wet and dry corners would alternate down the mesh.
func (f *Flow) upwindGravity(m *Medium, n *Gradients, pressures *[3]float64, gradient, weight, stretch float64) {
	var top, total float64
	var topSlope [3]float64
	for i, p := range pressures {
		if share := n[i][1]; share > 0 {
			kr, slope := m.permeabilityAt(p, stretch)
			top, total, topSlope[i] = top+share*kr, total+share, share*slope
		}
	}
	driving := min(gradient, weight)
	excess := top/total*driving - f.kr*gradient
	if excess <= 0 {
		return
	}
	mobility := m.mobility[1]
	f.upwind = mobility * excess
	for j := range f.upwindSlope {
		f.upwindSlope[j] = mobility * (topSlope[j]/total*driving - f.krSlope[j]*gradient - f.kr*n[j][1])
		if gradient < weight {
			f.upwindSlope[j] += mobility * top / total * n[j][1]
		}
	}
}

// Velocity returns the Darcy velocity in m/s.
func (f *Flow) Velocity() (x, y float64) { return -(f.kr * f.x), -(f.kr*f.y + f.upwind) }

// RelativePermeability returns the mean of kr over the triangle.
func (f *Flow) RelativePermeability() float64 { return f.kr }

// Linear reports whether the flow is that of saturated soil, and so linear in the pressures.
func (f *Flow) Linear() bool { return f.kr == 1 && f.krSlope == [3]float64{} }

// Conductance sets k to the derivatives, by the corner pressures, of the water that
// flows away from each corner of a triangle of that area over a duration in
// seconds. The diffusivity, as xx, yy, xy, is added to duration·kr·k/γw.
//
// With upwind set, the change of kr with the pressure is left out at the corners
// that water flows to. Under a thin capillary fringe that term makes a corner draw
// more water as it fills, which sends Newton's method the wrong way.
func (f *Flow) Conductance(k *[3][3]float64, m *Medium, n *Gradients, area, duration float64, diffusivity *[3]float64, upwind bool) {
	m.Conductance(k, n, area, duration*f.kr, diffusivity)
	for j := range n {
		slope := f.krSlope[j]
		if upwind && f.upwind == 0 && n[j][0]*f.x+n[j][1]*f.y < 0 {
			slope = 0
		}
		x, y := area*duration*f.x*slope, area*duration*(f.y*slope+f.upwindSlope[j])
		k[0][j] += n[0][0]*x + n[0][1]*y
		k[1][j] += n[1][0]*x + n[1][1]*y
		k[2][j] += n[2][0]*x + n[2][1]*y
	}
}

// Conductance is that of Flow for saturated soil.
func (m *Medium) Conductance(k *[3][3]float64, n *Gradients, area, duration float64, diffusivity *[3]float64) {
	xx := area * (duration*m.mobility[0] + diffusivity[0])
	yy := area * (duration*m.mobility[1] + diffusivity[1])
	xy := area * (duration*m.mobility[2] + diffusivity[2])
	for j := range n {
		x, y := xx*n[j][0]+xy*n[j][1], xy*n[j][0]+yy*n[j][1]
		k[0][j], k[1][j], k[2][j] = n[0][0]*x+n[0][1]*y, n[1][0]*x+n[1][1]*y, n[2][0]*x+n[2][1]*y
	}
}

// SaturatedVelocity returns the Darcy velocity of saturated soil in m/s. See Flow.Set for the arguments.
func (m *Medium) SaturatedVelocity(n *Gradients, p *[3]float64, weight float64) (x, y float64) {
	k := &m.mobility
	px, py := Gradient(n, p)
	py += weight
	return -(k[0]*px + k[2]*py), -(k[2]*px + k[1]*py)
}
