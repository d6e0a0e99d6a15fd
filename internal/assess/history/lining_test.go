package history

import "testing"

func TestDischargeCountsADrainingLining(t *testing.T) {
	row := Row{Inflows: []float64{5, -1}, Linings: []LiningReading{{Installed: true, Inflow: -4}}}
	if in, out := row.Discharge(); in != 5 || out != 5 {
		t.Errorf("%g flows in and %g out, and both should be 5", in, out)
	}
}
