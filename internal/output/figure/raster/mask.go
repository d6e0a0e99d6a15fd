package raster

import (
	"image"
	"math"
	"math/bits"

	"github.com/talus-fem/talus/internal/output/figure"
)

const (
	opaque  = math.MaxUint8 // the coverage of a whole pixel
	samples = 16            // in each pixel of a fill, one to each of its rows and columns
	// sampleShift is the number of columns from the sample of one row to that of the next, which spreads them evenly.
	sampleShift = 7
	// farthest is the largest coordinate that is drawn, in pixels. Differences of such numbers keep their fractions.
	farthest = 1e12
)

// span is the whole numbers from one up to, and without, another.
type span struct{ from, to int }

func (s *span) include(from, to int) {
	if s.from == s.to {
		*s = span{from, to}
		return
	}
	*s = span{min(s.from, from), max(s.to, to)}
}

// mask holds how much of each pixel one shape covers. It records the pixels
// that were touched, so that a small or thin shape costs little in a large image.
type mask struct {
	width    int
	clip     image.Rectangle
	coverage []uint8
	flags    []uint16 // a bit for each sample, flipped in the first pixel whose sample is right of an edge
	rows     span
	spans    []span // by row
}

func newMask(bounds image.Rectangle) *mask {
	pixels := bounds.Dx() * bounds.Dy()
	return &mask{width: bounds.Dx(), coverage: make([]uint8, pixels), flags: make([]uint16, pixels), spans: make([]span, bounds.Dy())}
}

// within rounds v down to a whole number between two limits, which are not negative.
func within(v float64, lowest, highest int) int {
	switch {
	case v >= float64(highest):
		return highest
	case v > float64(lowest):
		return int(v)
	}
	return lowest
}

func finite(p figure.Point) bool { return math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest }

// addPolygon flags the edges of a polygon for fillPolygons. This is the edge-flag algorithm, applied to each sample.
func (m *mask) addPolygon(corners []figure.Point) {
	var first, last figure.Point
	begun := false
	for _, p := range corners {
		if !finite(p) {
			continue
		}
		if !begun {
			first, last, begun = p, p, true
		}
		m.addEdge(last, p)
		last = p
	}
	m.addEdge(last, first)
}

func (m *mask) addEdge(a, b figure.Point) {
	if a.Y > b.Y {
		a, b = b, a
	}
	top, bottom := m.clip.Min.Y*samples, m.clip.Max.Y*samples
	from, to := within(a.Y*samples+0.5, top, bottom), within(b.Y*samples+0.5, top, bottom)
	if from == to {
		return
	}
	m.rows.include(from/samples, (to-1)/samples+1)
	slope := (b.X - a.X) / (b.Y - a.Y)
	for row := from; row < to; row++ {
		y, sample := row/samples, row%samples
		crossing := a.X + slope*((float64(row)+0.5)/samples-a.Y)
		offset := (float64(sample*sampleShift%samples) + 0.5) / samples
		x := within(crossing-offset+1, m.clip.Min.X, m.clip.Max.X)
		if x == m.clip.Max.X {
			m.spans[y].include(x-1, x)
			continue
		}
		m.flags[y*m.width+x] ^= 1 << sample
		m.spans[y].include(x, x+1)
	}
}

// fillPolygons covers what lies inside an odd number of the polygons that were added.
func (m *mask) fillPolygons() {
	for y := m.rows.from; y < m.rows.to; y++ {
		var inside uint16
		for i := y*m.width + m.spans[y].from; i < y*m.width+m.spans[y].to; i++ {
			inside ^= m.flags[i]
			m.flags[i] = 0
			m.coverage[i] = uint8((bits.OnesCount16(inside)*opaque + samples/2) / samples)
		}
	}
}

// hatch keeps the coverage only on lines that rise to the right at 45°.
func (m *mask) hatch(spacing, width float64) {
	for y := m.rows.from; y < m.rows.to; y++ {
		for x := m.spans[y].from; x < m.spans[y].to; x++ {
			periods := float64(x+y+1) / math.Sqrt2 / spacing
			distance := (periods - math.Floor(periods) - 0.5) * spacing
			i := y*m.width + x
			m.coverage[i] = uint8(float64(m.coverage[i])*overlap(distance, -width/2, width/2) + 0.5)
		}
	}
}

// overlap returns how much of a pixel's width, centred at a place, lies between two others.
func overlap(centre, from, to float64) float64 {
	return max(0, min(centre+0.5, to)-max(centre-0.5, from))
}
