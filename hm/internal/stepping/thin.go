package stepping

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/seepage"
)

// deepestSplit is the number of passes after which segments are halved, which bounds the work on any record.
const deepestSplit = 40

// Thin returns a line with few corners that stays within a tolerance of a history at all times, and inside
// its range. The first and last samples stay as they are. If grid is above 0, each multiple of it up to end is a corner.
//
// A segment that strays too far is split at the sample furthest from its chord, as in the Ramer–Douglas–Peucker
// method. The values at the corners are fitted by least squares, since the samples there would bring their
// noise with them, and chords between them would lie on the inside of every bend.
func Thin(history seepage.History, tolerance, grid, end float64) seepage.History {
	if len(history) < 3 || tolerance <= 0 {
		return history
	}
	f := newLineFit(history, grid, end)
	for pass := 0; ; pass++ {
		line := f.solve()
		if !f.refine(line, tolerance, pass >= deepestSplit) {
			return line
		}
	}
}

// lineFit fits a piecewise linear function to a history.
type lineFit struct {
	samples         seepage.History
	corners         []int  // into samples, rising
	exact           []bool // by sample: a corner there keeps the sample's value
	least, greatest float64
}

func newLineFit(history seepage.History, grid, end float64) *lineFit {
	f := &lineFit{samples: history[:1:1], corners: []int{0}, least: history[0].Value, greatest: history[0].Value}
	mark := math.Inf(1)
	if grid > 0 {
		mark = max(math.Floor(history[0].Time/grid+onGrid)+1, 1)
	}
	for i, sample := range history[1:] {
		for ; grid > 0 && (mark+onGrid)*grid < min(sample.Time, end); mark++ {
			f.corners = append(f.corners, len(f.samples))
			f.samples = append(f.samples, seepage.Sample{Time: mark * grid, Value: history.At(mark * grid)})
		}
		onMark := grid > 0 && math.Abs(sample.Time/grid-mark) <= onGrid
		if onMark {
			mark++
		}
		if onMark || i+2 == len(history) {
			f.corners = append(f.corners, len(f.samples))
		}
		f.samples = append(f.samples, sample)
		f.least, f.greatest = min(f.least, sample.Value), max(f.greatest, sample.Value)
	}
	f.exact = make([]bool, len(f.samples))
	f.exact[0], f.exact[len(f.exact)-1] = true, true
	return f
}

// offChord returns how far sample i lies above the straight line between two points.
func (f *lineFit) offChord(i int, from, to seepage.Sample) float64 {
	s := f.samples[i]
	return s.Value - from.Value - (s.Time-from.Time)/(to.Time-from.Time)*(to.Value-from.Value)
}

// solve returns the line through the present corners with the least integral of the squared
// difference. The unknowns are its offsets from the samples at the corners, and their matrix is tridiagonal.
func (f *lineFit) solve() seepage.History {
	n := len(f.corners)
	diagonal, coupling, offset := make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range n - 1 {
		a, b := f.corners[k], f.corners[k+1]
		from, to := f.samples[a], f.samples[b]
		length := to.Time - from.Time
		diagonal[k] += length / 3
		diagonal[k+1] += length / 3
		if !f.exact[a] && !f.exact[b] {
			coupling[k] = length / 6
		}
		for i := a + 1; i < b; i++ {
			// A sample's offset spreads as a triangle over its two intervals, and acts at the centroid.
			before, at, after := f.samples[i-1].Time, f.samples[i].Time, f.samples[i+1].Time
			area, share := f.offChord(i, from, to)*(after-before)/2, ((before+at+after)/3-from.Time)/length
			offset[k] += area * (1 - share)
			offset[k+1] += area * share
		}
	}
	for k := 1; k < n; k++ {
		factor := coupling[k-1] / diagonal[k-1]
		diagonal[k] -= factor * coupling[k-1]
		offset[k] -= factor * offset[k-1]
	}
	line, next := make(seepage.History, n), 0.0
	for k, i := range slices.Backward(f.corners) {
		next = (offset[k] - coupling[k]*next) / diagonal[k]
		line[k] = f.samples[i]
		if !f.exact[i] {
			line[k].Value = min(max(line[k].Value+next, f.least), f.greatest)
		}
	}
	return line
}

// refine splits each segment of a line that strays beyond the tolerance. If none does, it holds
// the corners that stray to their samples. It reports whether anything strayed.
func (f *lineFit) refine(line seepage.History, tolerance float64, halve bool) (strayed bool) {
	strays := func(k, i int) bool { return math.Abs(f.offChord(i, line[k], line[k+1])) > tolerance }
	corners := []int{0}
	for k := range len(f.corners) - 1 {
		a, b := f.corners[k], f.corners[k+1]
		split, furthest, inside := (a+b)/2, 0.0, false
		for i := a + 1; i < b; i++ {
			inside = inside || strays(k, i)
			if off := math.Abs(f.offChord(i, f.samples[a], f.samples[b])); off > furthest && !halve {
				split, furthest = i, off
			}
		}
		if inside {
			corners, strayed = append(corners, split), true
		}
		corners = append(corners, b)
	}
	f.corners, corners = corners, f.corners
	if strayed {
		return true
	}
	for k, i := range corners {
		if math.Abs(line[k].Value-f.samples[i].Value) > tolerance {
			f.exact[i], strayed = true, true
		}
	}
	return strayed
}

// Departure returns the largest difference between a history and a line, over the samples of
// both that lie within the line's span, and the time at which the history is that far above it.
func Departure(history, line seepage.History) (above, time float64) {
	for _, s := range slices.Concat(history, line) {
		off := history.At(s.Time) - line.At(s.Time)
		if s.Time >= line[0].Time && s.Time <= line[len(line)-1].Time && math.Abs(off) > math.Abs(above) {
			above, time = off, s.Time
		}
	}
	return above, time
}
