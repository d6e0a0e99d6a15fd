package raster

import (
	"math"

	"github.com/talus-fem/talus/internal/output/figure"
)

// shortestDashPattern is the length in pixels below which dashes cannot be told from a solid line.
const shortestDashPattern = 0.5

// pen strokes lines into a mask, with round joins and square-cut ends.
type pen struct {
	mask   *mask
	radius float64
	dashes []float64 // lengths that are drawn and skipped in turn
	period float64   // their sum
}

func newPen(m *mask, width float64, dash []float64, scale float64) pen {
	p := pen{mask: m, radius: width * scale / 2}
	// An odd number of lengths is repeated, as in SVG.
	for i := range len(dash) * (1 + len(dash)%2) {
		p.dashes = append(p.dashes, max(0, dash[i%len(dash)]*scale))
		p.period += p.dashes[i]
	}
	if usable := p.period >= shortestDashPattern && p.period < farthest; !usable {
		p.dashes = nil
	}
	return p
}

func (p pen) stroke(line []figure.Point) {
	travelled := 0.0
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		if !finite(a) || !finite(b) || a == b {
			continue
		}
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		s := segment{origin: a, direction: figure.Point{X: (b.X - a.X) / length, Y: (b.Y - a.Y) / length}, to: length}
		s.joined = travelled > 0 || line[0] == line[len(line)-1]
		if p.dashes == nil {
			p.cover(s)
		} else {
			p.dash(s, travelled)
		}
		travelled += length
	}
}

// segment is the part of a straight line between two distances from its origin.
type segment struct {
	origin, direction figure.Point
	from, to          float64
	joined            bool // it continues another segment, so its start is rounded
}

// dash covers the dashes of a segment that begins some way along its line.
func (p pen) dash(s segment, travelled float64) {
	// Only the part near the image is walked, however long the segment is.
	clip := p.mask.clip
	nearest := (float64(clip.Min.X)-s.origin.X)*s.direction.X + (float64(clip.Min.Y)-s.origin.Y)*s.direction.Y
	reach := float64(clip.Dx()+clip.Dy()) + p.radius
	from, to := max(0, nearest-reach), min(s.to, nearest+reach)
	at := from - math.Mod(travelled+from, p.period)
	for i := 0; at < to; i++ {
		end := at + p.dashes[i%len(p.dashes)]
		if i%2 == 0 && end > from {
			p.cover(segment{s.origin, s.direction, max(at, from), min(end, to), s.joined && at < 0})
		}
		at = end
	}
}

// cover finds each pixel's coverage from its distance to the segment. It keeps
// the greater of that and the earlier coverage, so that overlaps are not painted twice.
func (p pen) cover(s segment) {
	m, d, reach := p.mask, s.direction, p.radius+1
	x0, x1 := s.origin.X+s.from*d.X, s.origin.X+s.to*d.X
	y0, y1 := s.origin.Y+s.from*d.Y, s.origin.Y+s.to*d.Y
	columns := span{within(min(x0, x1)-reach+0.5, m.clip.Min.X, m.clip.Max.X), within(max(x0, x1)+reach+0.5, m.clip.Min.X, m.clip.Max.X)}
	rows := span{within(min(y0, y1)-reach+0.5, m.clip.Min.Y, m.clip.Max.Y), within(max(y0, y1)+reach+0.5, m.clip.Min.Y, m.clip.Max.Y)}
	if columns.from >= columns.to || rows.from >= rows.to {
		return
	}
	m.rows.include(rows.from, rows.to)
	slope, halfChord := d.X/d.Y, (p.radius+0.5)/math.Abs(d.Y)
	for y := rows.from; y < rows.to; y++ {
		dy, near := float64(y)+0.5-s.origin.Y, columns
		if halfChord < farthest {
			middle := s.origin.X + dy*slope + 0.5
			near = span{within(middle-halfChord, columns.from, columns.to), within(middle+halfChord, columns.from, columns.to)}
		}
		m.spans[y].include(near.from, near.to)
		for x := near.from; x < near.to; x++ {
			dx := float64(x) + 0.5 - s.origin.X
			along, across := dx*d.X+dy*d.Y, dx*d.Y-dy*d.X
			i := y*m.width + x
			earlier := float64(m.coverage[i]) / opaque
			// The shares of lines that meet end to end in a pixel add up, to that of one unbroken line.
			unbroken := overlap(across, -p.radius, p.radius)
			share := min(unbroken, earlier+unbroken*overlap(along, s.from, s.to))
			if s.joined && along < s.from+0.5 {
				share = max(share, overlap(math.Sqrt(along*along+across*across), -p.radius, p.radius))
			}
			m.coverage[i] = uint8(max(earlier, share)*opaque + 0.5)
		}
	}
}
