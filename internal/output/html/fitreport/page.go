package fitreport

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/fit"
	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/words"
)

// WritePage writes report.html.
func (r Report) WritePage(w io.Writer) error {
	notes := document.Section{ID: "notes", Title: "Block for the case file, and notes"}
	notes.Add(document.Listing(r.Block()), document.List(r.Notes))
	return page.Write(w, document.Document{
		Kind: "Soil parameters", Title: r.Name, Facts: []string{r.Model, strings.Join(r.Files, ", "), "talus " + r.Version},
		Sections: []document.Section{
			r.parameters(), r.curves("replays", "Measured and replayed", false), r.curves("predictions", "Predictions of tests held out of the fit", true),
			r.retention(), r.specimens(), r.constructions(), notes,
		},
		Footer: "Stress and strain are positive in compression, and stresses are effective.",
	})
}

func (r Report) parameters() document.Section {
	table := document.Table{Head: []string{"Parameter", "Value", "Standard error", "Status", "Basis"}}
	var open []string
	for _, p := range r.Parameters {
		spread, tone := words.Missing, document.Plain
		if p.Error > 0 {
			spread = quantity(p, p.Error, 2)
		}
		switch p.Status {
		case fit.Fitted:
			tone = document.Good
		case fit.Fixed:
			tone = document.Plain
		case fit.Assumed, fit.AtBound:
			tone = document.Caution
		case fit.Undetermined:
			tone = document.Bad
		}
		if (p.Status == fit.Undetermined || p.Status == fit.Assumed) && p.Key != "reference_pressure" {
			open = append(open, p.Key)
		}
		table.Rows = append(table.Rows, append(document.Cells(p.Key, quantity(p, p.Value, 4), spread), document.Cell{Tag: statusLabel(p.Status), Tone: tone}, document.Cell{Text: p.Basis}))
	}
	card := document.Card{Title: r.Model, Lead: "The data bear on every parameter.", Warnings: slices.Concat(r.failures(), r.Warnings)}
	if open != nil {
		card.Lead = "The data do not determine " + strings.Join(open, ", ") + "."
	}
	if r.Search != nil {
		card.Details = []string{fmt.Sprintf("Least squares on the replayed curves took %d iterations.", r.Search.Iterations)}
	}
	if r.Failure != nil {
		card.Tag, card.Tone, card.Lead = "failed", document.Bad, "The fit did not finish, so these values are not a result."
	}
	s := document.Section{ID: "parameters", Title: "Parameters"}
	s.Add(card, table, document.Note("A standard error tells how closely these tests fix a value. It does not cover a law that does not suit the soil, or samples that do not stand for the ground."))
	return s
}

func (r Report) curves(id, title string, heldOut bool) document.Section {
	s := document.Section{ID: id, Title: title}
	table := document.Table{
		Caption: "Root mean square of replayed less measured, over the part of each curve that the law can follow.",
		Head:    []string{"Test", "Kind", "σ3' (kPa)", "Up to axial strain (%)", "q (% of peak)", "p' (% of largest)", "Volume (% strain)", "Replay"},
	}
	byKind := map[labfile.Kind][]*fit.Test{}
	for _, t := range r.Tests {
		if t.HeldOut != heldOut {
			continue
		}
		byKind[t.Kind] = append(byKind[t.Kind], t)
		percent := func(value float64, decimals int, applies bool) string {
			if !applies || t.Failure != "" {
				return ""
			}
			return words.Fixed(100*value, decimals)
		}
		pressure, outcome := "", document.Cell{}
		if t.Triaxial() {
			pressure = words.Fixed(t.CellPressure/kPa, 0)
		}
		if t.Failure != "" {
			outcome = document.Cell{Text: t.Failure, Tag: "failed", Tone: document.Bad}
		}
		table.Rows = append(table.Rows, append(document.Cells(t.Name, string(t.Kind), pressure,
			percent(t.Misfit.UpTo, 1, t.Triaxial()), percent(t.Misfit.Deviator, 1, t.Triaxial()),
			percent(t.Misfit.Mean, 1, t.Kind == labfile.Undrained), percent(t.Misfit.Volumetric, 3, t.HasVolume)), outcome))
	}
	var figures []document.Block
	for _, kind := range []labfile.Kind{labfile.Drained, labfile.Undrained, labfile.Oedometer, labfile.Isotropic} {
		for tests := range slices.Chunk(byKind[kind], curvesInPlot) {
			figures = append(figures, comparisons(kind, tests)...)
		}
	}
	if figures != nil {
		s.Add(document.Abreast(2, figures...), table)
		if r.Model == fit.Duncan {
			s.Add(document.Note("The hyperbolic law neither softens nor dilates. It is held to q until just past the peak, and to the volume up to 70 % of the peak or the start of dilation."))
		}
	}
	return s
}

func (r Report) retention() document.Section {
	s := document.Section{ID: "retention", Title: "Water retention"}
	if r.Retention != nil {
		s.Add(retentionChart(r.Retention).Block())
	}
	return s
}

const maxEnvelopePlots = 24

func (r Report) specimens() document.Section {
	s := document.Section{ID: "specimens", Title: "Strength of each specimen"}
	table := document.Table{Head: []string{"Specimen", "Class and type", "Stages", "c'", "φ'", "cu", "Laboratory's c' (kPa)", "Laboratory's φ' (°)"}}
	var figures []document.Block
	for _, e := range r.Envelopes {
		row := []string{e.Name, strings.TrimSuffix(e.Class()+", "+e.Type, ", "), fmt.Sprint(len(e.Stages)), "", "", "", "", ""}
		if e.Apparatus == labfile.TotalTriaxial {
			row[5] = estimate(e.Parameters[0])
		} else {
			row[3], row[4] = estimate(e.Parameters[0]), estimate(e.Parameters[1])
			if e.Reported {
				row[6], row[7] = words.Significant(e.Cohesion/kPa, 3), words.Significant(e.Friction, 3)
			}
			if len(figures) < maxEnvelopePlots {
				figures = append(figures, constructionChart(e.Plot, "fitted", "the laboratory's").Block())
			}
		}
		table.Add(row...)
	}
	s.Add(table)
	if figures != nil {
		s.Add(document.Abreast(2, figures...))
	}
	return s
}

func (r Report) constructions() document.Section {
	s := document.Section{ID: "constructions", Title: "Direct constructions"}
	if r.Constructions == nil {
		return s
	}
	if r.Search != nil {
		s.Add(document.Note("These lines gave the values from which least squares started."))
	}
	var figures []document.Block
	for _, c := range r.Constructions {
		figures = append(figures, constructionChart(c).Block())
	}
	table := document.Table{Head: []string{"Test", "σ3' (kPa)", "q at failure (kPa)", "q ultimate (kPa)", "Rf", "Ei (MPa)", "Kt (MPa)"}}
	given := func(value float64) string {
		if value == 0 {
			return ""
		}
		return words.Significant(value, 3)
	}
	for _, h := range r.Hyperbolas {
		ratio := ""
		if h.Ultimate > 0 {
			ratio = words.Fixed(h.Failure/h.Ultimate, 2)
		}
		table.Add(h.Name, words.Significant(h.CellPressure/kPa, 3), given(h.Failure/kPa), given(h.Ultimate/kPa), ratio, given(h.InitialModulus/1e6), given(h.BulkModulus/1e6))
	}
	s.Add(document.Abreast(2, figures...), table)
	return s
}
