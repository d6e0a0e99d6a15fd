package casereader

import "math"

// Report is the [report] table. It changes how results are shown, and never the results.
type Report struct {
	USCustomary bool // the units are US customary, and not SI
}

// readReport keeps its keys out of the inputs, so that changing them leaves a checkpoint valid.
func readReport(t *table) (report Report) {
	before := len(t.r.inputs)
	defer func() { t.r.inputs = t.r.inputs[:before] }()

	switch t.or("units", "case").choice("case", "si", "us") {
	case "us":
		report.USCustomary = true
	case "case":
		report.USCustomary = isCustomary(t.r.scale)
	}
	return report
}

// isCustomary tells whether a unit of length, given in metres, is the inch, the foot or the yard.
func isCustomary(metres float64) bool {
	const inch, tolerance = 0.0254, 1e-4 // the tolerance admits the US survey foot
	for _, inches := range []float64{1, 12, 36} {
		if math.Abs(metres/(inches*inch)-1) < tolerance {
			return true
		}
	}
	return false
}
