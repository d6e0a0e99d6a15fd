package casereader

import "math"

// Report is the [report] table. It changes how results are shown, and never the results.
type Report struct {
	USCustomary bool // the units are US customary, and not SI

	// The title block. Any of these may be empty.
	Project, Author, Checker, Date, Revision string
}

// readReport keeps its keys out of the inputs, so that changing them leaves a checkpoint valid.
func readReport(t *table) (report Report) {
	before := len(t.r.inputs)
	defer func() { t.r.inputs = t.r.inputs[:before] }()

	switch t.orDefault("units").chosen() {
	case "us":
		report.USCustomary = true
	case "case":
		report.USCustomary = isCustomary(t.r.scale)
	}
	report.Project, _ = t.get("project").word()
	report.Author, _ = t.get("author").word()
	report.Checker, _ = t.get("checker").word()
	report.Date = textOr(t.get("date"), dateNode)
	report.Revision = textOr(t.get("revision"), numberNode)
	return report
}

// textOr returns text, or a value of one other kind as it was typed.
func textOr(v value, kind nodeKind) string {
	if v.is(kind) {
		return v.node.text
	}
	text, _ := v.word()
	return text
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
