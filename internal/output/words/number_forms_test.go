package words

import (
	"math"
	"testing"
)

func TestSignificantAndFixedForms(t *testing.T) {
	for _, c := range [][2]string{
		{Significant(1456.7, 3), "1457"}, {Significant(0.012345, 3), "0.0123"}, {Significant(-2.5, 3), "−2.5"}, {Significant(99.96, 3), "100"},
		{Significant(5.2e-7, 3), "5.2e−7"}, {Significant(2e9, 3), "2e9"}, {Significant(math.Copysign(0, -1), 3), "0"}, {Significant(math.NaN(), 3), Missing},
		{Fixed(-0.04, 1), "0.0"}, {Fixed(-46, 1), "−46.0"}, {Fixed(math.Inf(1), 1), Missing},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
