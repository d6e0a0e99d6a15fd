package calibrationreport

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/assess/calibration"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
)

func search(r *calibration.Result) document.Section {
	section := document.Section{ID: "search", Title: "The search"}
	failures := document.Table{Caption: "Trials that gave no answer", Head: []string{"Trial", "Values", "Why"}}
	for _, t := range r.Trials {
		if t.Problem == "" {
			continue
		}
		var values []string
		for i, p := range r.Parameters {
			values = append(values, withUnit(p, t.Values[i]))
		}
		failures.Add(fmt.Sprint(t.Number), strings.Join(values, ", "), t.Problem)
	}
	section.Add(document.Paragraph(fmt.Sprintf("The search took %s in %s. Most trials change one key slightly, to find how the readings respond to it.",
		words.Counted(len(r.Trials), "trial"), words.Counted(r.Iterations, "iteration"))))
	var paths []document.Block
	for i := range r.Parameters {
		paths = append(paths, path(r, i).Block())
	}
	section.Add(document.Abreast(2, paths...), failures)
	return section
}

// path charts the values that one parameter took.
func path(r *calibration.Result, parameter int) chart.Chart {
	p := r.Parameters[parameter]
	solved, failed := chart.Series{Scatter: true}, chart.Series{Name: "no answer", Colour: discountedColour, Scatter: true}
	positive := true
	for _, t := range r.Trials {
		s, value := &solved, t.Values[parameter]/p.TypedSize
		if t.Problem != "" {
			s = &failed
		}
		s.X, s.Y, positive = append(s.X, float64(t.Number)), append(s.Y, value), positive && value > 0
	}
	c := chart.Chart{
		Title: p.Key, Series: []chart.Series{solved}, Guides: []chart.Guide{{Label: "result", At: p.Value / p.TypedSize}},
		X: chart.Axis{Label: "Trial"}, Y: chart.Axis{Label: "Value" + words.Only(p.TypedUnit != "", " ("+p.TypedUnit+")"), Log: p.Log && positive},
	}
	if failed.X != nil {
		c.Series = append(c.Series, failed)
	}
	return c
}
