package report

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/talus-fem/talus/internal/output/figure"
)

// scale sorts values into bands of colour.
type scale struct {
	Title   string    `json:"title"`   // with the unit
	Breaks  []float64 `json:"breaks"`  // rising
	Colours []string  `json:"colours"` // one more than Breaks
	labels  []string  // by Breaks
	blank   string    // what it means that a point has no value, if some have none
}

const blankColour = "#e6e4df"

// ramp is a run of colours that changes steadily in lightness, so that its
// order survives colour blindness and a grey printer.
type ramp []uint32

func blues() ramp   { return ramp{0xeaf2f9, 0xb5d3e9, 0x6aaad4, 0x2b78b8, 0x0b3d78} }
func oranges() ramp { return ramp{0xfdb462, 0xee7620, 0xb83c04, 0x6b2003} }
func sands() ramp   { return ramp{0xf6eedb, 0xdfc795} }
func purples() ramp { return ramp{0xfdf6e3, 0xfbd0b0, 0xee8f94, 0xbf4f96, 0x762a86, 0x2d1160} }

// between returns n colours evenly spaced along a part of the ramp.
func (r ramp) between(from, to float64, n int) []string {
	colours := make([]string, n)
	for i := range colours {
		at := (from + to) / 2
		if n > 1 {
			at = from + (to-from)*float64(i)/float64(n-1)
		}
		at *= float64(len(r) - 1)
		k := min(int(at), len(r)-2)
		mix := func(shift int) int {
			a, b := float64(r[k]>>shift&0xff), float64(r[k+1]>>shift&0xff)
			return int(math.Round(a + (b-a)*(at-float64(k))))
		}
		colours[i] = fmt.Sprintf("#%02x%02x%02x", mix(16), mix(8), mix(0))
	}
	return colours
}

// band counts the breaks at or below a value, or is −1 for NaN.
func (s scale) band(value float64) int {
	if math.IsNaN(value) {
		return -1
	}
	band := 0
	for band < len(s.Breaks) && value >= s.Breaks[band] {
		band++
	}
	return band
}

// legend is what stands under the panels of a figure.
type legend struct {
	bar  *figure.ColourBar
	keys []figure.Key
}

func legendOf(keys ...figure.Key) legend { return legend{keys: keys} }

// bar is the scale, with keys beside it.
func (s scale) bar(keys ...figure.Key) legend {
	if s.blank != "" {
		keys = append(keys, swatch(s.blank, blankColour))
	}
	return legend{&figure.ColourBar{Title: s.Title, Colours: s.Colours, Labels: slices.Concat([]string{""}, s.labels, []string{""})}, keys}
}

func swatch(label, colour string) figure.Key {
	return figure.AreaKey(label, figure.Style{Fill: colour})
}

// withKey appends a key, unless the same one is there.
func withKey(keys []figure.Key, key figure.Key) []figure.Key {
	if slices.ContainsFunc(keys, func(other figure.Key) bool { return reflect.DeepEqual(key, other) }) {
		return keys
	}
	return append(keys, key)
}
