package fitreport

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/assess/fit"
	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
)

const curvesInPlot, markersOnCurve = 6, 45

// coordinate is an axis, and how to read it off a reading.
type coordinate struct {
	chart.Axis
	of func(fit.Reading) float64
}

// comparisons draws tests of one kind against their replays.
func comparisons(kind labfile.Kind, tests []*fit.Test) []document.Block {
	zero := []float64{0}
	axial := coordinate{chart.Axis{Label: "Axial strain (%)"}, func(r fit.Reading) float64 { return 100 * r.Axial }}
	q := coordinate{chart.Axis{Label: "q (kPa)", Include: zero}, func(r fit.Reading) float64 { return r.Q / kPa }}
	p := coordinate{chart.Axis{Label: "p' (kPa)", Include: zero}, func(r fit.Reading) float64 { return r.P / kPa }}
	volume := coordinate{chart.Axis{Label: "Volumetric strain (%)", Reversed: true}, func(r fit.Reading) float64 { return 100 * r.Volumetric }}
	stress := coordinate{chart.Axis{Label: "Effective stress (kPa)", Log: true}, func(r fit.Reading) float64 { return r.Stress / kPa }}
	title := strings.ToUpper(string(kind[:1])) + string(kind[1:])
	switch kind {
	case labfile.Drained:
		var withVolume []*fit.Test
		for _, t := range tests {
			if t.HasVolume {
				withVolume = append(withVolume, t)
			}
		}
		return []document.Block{comparison(title+": deviator", axial, q, tests), comparison(title+": volume", axial, volume, withVolume)}
	case labfile.Undrained:
		return []document.Block{comparison(title+": deviator", axial, q, tests), comparison(title+": stress path", p, q, tests)}
	case labfile.Oedometer, labfile.Isotropic:
		return []document.Block{comparison(title+" compression", stress, volume, tests)}
	case labfile.Retention, labfile.Summary, labfile.AGS: // these are kinds of file, and no replayed test has one
	}
	return nil
}

func comparison(title string, x, y coordinate, tests []*fit.Test) document.Block {
	c := chart.Chart{Title: title, Caption: "Markers are measured; lines are the law's.", X: x.Axis, Y: y.Axis}
	for i, t := range tests {
		measured, replayed := chart.Series{Name: t.Name, Colour: i, Scatter: true}, chart.Series{Colour: i, Bare: true}
		if t.Triaxial() {
			measured.Name = fmt.Sprintf("%s, %.0f kPa", t.Name, t.CellPressure/kPa)
		}
		if t.Failure != "" {
			measured.Name += " (the replay failed)"
		}
		for _, r := range markers(t) {
			measured.X, measured.Y = append(measured.X, x.of(r)), append(measured.Y, y.of(r))
		}
		for _, r := range t.Replayed {
			replayed.X, replayed.Y = append(replayed.X, x.of(r)), append(replayed.Y, y.of(r))
		}
		c.Series = append(c.Series, measured, replayed)
	}
	return c.Block()
}

// markers picks readings to draw, closer together where a triaxial curve is steep.
func markers(t *fit.Test) (picked []fit.Reading) {
	n, last := len(t.Measured), -1
	if n <= markersOnCurve {
		return t.Measured
	}
	for k := range markersOnCurve + 1 {
		share := float64(k) / markersOnCurve
		if t.Triaxial() {
			share *= share
		}
		if i := int(share * float64(n-1)); i > last {
			picked, last = append(picked, t.Measured[i]), i
		}
	}
	return picked
}

func through(s chart.Series, points [][2]float64) chart.Series {
	for _, at := range points {
		s.X, s.Y = append(s.X, at[0]), append(s.Y, at[1])
	}
	return s
}

// constructionChart tells its lines apart only if they are given names.
func constructionChart(c fit.Construction, names ...string) chart.Chart {
	plot := chart.Chart{
		Title: c.Title, Caption: c.Caption, X: chart.Axis{Label: c.XLabel, Log: c.LogX}, Y: chart.Axis{Label: c.YLabel, Log: c.LogY},
		Series: []chart.Series{through(chart.Series{Scatter: true}, c.Points)},
	}
	if !c.LogX {
		plot.Y.Include = []float64{0}
	}
	for i, line := range c.Lines {
		s := chart.Series{Colour: 1, Bare: true}
		if i < len(names) {
			s.Name, s.Colour, s.Dash = names[i], 1+i, i
		}
		plot.Series = append(plot.Series, through(s, line))
	}
	return plot
}

func retentionChart(r *fit.Retention) chart.Chart {
	c := chart.Chart{
		Title: "Van Genuchten's curve", Caption: fmt.Sprintf("The root mean square misfit is %.3f.", r.Misfit), Width: 760, Height: 380,
		X: chart.Axis{Label: "Suction (m of water)", Log: true}, Y: chart.Axis{Label: "Degree of saturation", Include: []float64{0}},
		Series: []chart.Series{
			through(chart.Series{Name: "measured", Scatter: true}, r.Used), through(chart.Series{Name: "fitted", Colour: 1, Bare: true}, r.Curve),
		},
	}
	if r.WaterContent {
		c.Y.Label = "Water content"
	}
	if r.LeftOut != nil {
		c.Series = append(c.Series, through(chart.Series{Name: "wetting and scanning, not fitted", Colour: 2, Scatter: true}, r.LeftOut))
	}
	return c
}
