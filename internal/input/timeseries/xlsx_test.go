package timeseries

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestWorkbooksAsTheyAreShown(t *testing.T) {
	falling := []float64{111, 110, 109, 108, 107, 106}
	storm := []float64{0.0508, 0.0762, 0.0508, 0.0762, 0.0508, 0.0762} // 2 and 3 inches
	for _, c := range []struct {
		file    string
		options Options
		days    float64 // between readings
		values  []float64
	}{
		{"dur_h", Options{}, 2, falling},
		{"dur_h", Options{TimeUnit: "h"}, 2, falling},
		{"dur_min", Options{}, 2, falling},
		{"dur_hmmss", Options{}, 2, falling},
		{"merged", Options{}, 0.5, falling},
		{"rain_cached", Options{Quantity: Rain, Column: "2", Unit: "mm"}, 1, storm},
		{"rain_formula0", Options{Quantity: Rain, Column: "2", Unit: "mm"}, 1, storm},
	} {
		r, err := Read(must(os.ReadFile(filepath.Join("testdata", "xlsx", c.file+".xlsx"))), c.options)
		if err != nil || len(r.Readings) != len(c.values) {
			t.Errorf("%s: got %+v, %v", c.file, r, err)
			continue
		}
		for i, got := range r.Readings {
			if got.Time-r.Readings[0].Time != float64(i)*c.days*day || math.Abs(got.Value-c.values[i]) > 1e-12 {
				t.Errorf("%s: reading %d is %+v", c.file, i, got)
			}
		}
	}
}
