package figure

import (
	"bytes"
	"math"
	"strconv"
)

const (
	// stepsInPixel keeps a point within a tenth of a pixel of its place at a zoom of 20 times.
	stepsInPixel = 100
	// straightness is how far, in pixels, a point that is left out may lie from the line that is drawn.
	straightness = 0.01
)

// pathData writes polylines as the data of an SVG path. Points are rounded
// before their differences are taken, so that the errors do not add up.
func pathData(lines [][]Point) string {
	var out []byte
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		closed := len(line) > 2 && line[0] == line[len(line)-1]
		line = appendSimplified([]Point{line[0]}, line)
		if closed {
			line = line[:len(line)-1]
		}
		var x, y float64
		for i, p := range line {
			if i < 2 {
				out = append(out, "Ml"[i])
			}
			toX, toY := math.Round(p.X*stepsInPixel), math.Round(p.Y*stepsInPixel)
			out = appendSteps(appendSteps(out, toX-x), toY-y)
			x, y = toX, toY
		}
		if closed {
			out = append(out, 'z')
		}
	}
	return string(out)
}

// appendSteps writes a length with no leading zero, and no space where a sign or a command parts it from the last.
func appendSteps(out []byte, steps float64) []byte {
	if last := out[len(out)-1]; steps < 0 {
		out = append(out, '-')
	} else if last != 'M' && last != 'l' {
		out = append(out, ' ')
	}
	var buffer [32]byte
	digits := strconv.AppendFloat(buffer[:0], math.Abs(steps)/stepsInPixel, 'f', -1, 64)
	if bytes.HasPrefix(digits, []byte("0.")) {
		digits = digits[1:]
	}
	return append(out, digits...)
}

// appendSimplified appends the points after the first that the Douglas–Peucker algorithm keeps.
func appendSimplified(kept, line []Point) []Point {
	last := len(line) - 1
	farthest, largest := 0, straightness*straightness
	for i := 1; i < last; i++ {
		if d := squaredDistance(line[i], line[0], line[last]); d > largest {
			farthest, largest = i, d
		}
	}
	if farthest == 0 {
		return append(kept, line[last])
	}
	return appendSimplified(appendSimplified(kept, line[:farthest+1]), line[farthest:])
}

// squaredDistance is from p to the segment from a to b.
func squaredDistance(p, a, b Point) float64 {
	dx, dy, px, py := b.X-a.X, b.Y-a.Y, p.X-a.X, p.Y-a.Y
	if length := dx*dx + dy*dy; length > 0 {
		share := max(0, min((px*dx+py*dy)/length, 1))
		px, py = px-share*dx, py-share*dy
	}
	return px*px + py*py
}
