package calibrationreport

import (
	"fmt"
	"slices"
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
	paths := []document.Block{progress(r).Block()}
	for i := range r.Parameters {
		paths = append(paths, path(r, i).Block())
	}
	section.Add(document.Abreast(2, slices.DeleteFunc(paths, document.Block.IsEmpty)...), failures)
	return section
}

// progress charts the misfit. It is empty if an error is estimated, since that shrinks with the misfit and so hides its fall.
func progress(r *calibration.Result) chart.Chart {
	if slices.ContainsFunc(r.Instruments, func(in calibration.Instrument) bool { return !in.ErrorStated && in.Count(calibration.Used) > 0 }) {
		return chart.Chart{}
	}
	var line chart.Series
	for _, at := range r.Progress {
		line.X, line.Y = append(line.X, float64(at.Trials)), append(line.Y, at.Misfit)
	}
	return chart.Chart{
		Title: "The misfit", Caption: "At 1, the residuals are as large as the stated errors.", Series: []chart.Series{line},
		X: chart.Axis{Label: "Trial"}, Y: chart.Axis{Label: "RMS of residual over error", Include: []float64{0, 1}},
	}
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
