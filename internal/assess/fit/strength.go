package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// Envelope is the strength of one specimen group of an AGS4 file.
type Envelope struct {
	labfile.Specimen
	Parameters Parameters // cohesion and friction; in total stress, cohesion alone, which is cu
	Plot       Construction
	Used       bool // it is of the class from which the soil takes its strength
}

func newEnvelope(s labfile.Specimen) Envelope {
	e := Envelope{Specimen: s, Parameters: Parameters{cohesion(), friction()}}
	if s.Apparatus == labfile.TotalTriaxial {
		e.Parameters = e.Parameters[:1]
		radii := each(s.Stages, func(stage labfile.Stage) float64 { return stage.Deviator / 2 })
		e.Parameters[0].scale = max(floats.Max(radii), kPa)
		(&Result{Parameters: e.Parameters}).meanStep("cohesion", "cu, the mean of half the deviator", radii)
		return e
	}
	e.Plot = envelope(e.Parameters, s.Stages, s.Apparatus == labfile.ShearBox)
	e.Plot.Title = s.Name + ", " + s.Class()
	if s.Reported {
		e.Plot.Lines = append(e.Plot.Lines, coulombLine(s.Cohesion, s.Friction, e.Plot.Lines[0][1][0], s.Apparatus == labfile.ShearBox))
	}
	return e
}

// coulomb returns τ on a plane or, for a Mohr circle of that centre, its radius, in kPa.
func coulomb(cohesion, friction, x float64, box bool) float64 {
	sin, cos := math.Sincos(friction * degree)
	if box {
		return cohesion/kPa + x*sin/cos
	}
	return cohesion/kPa*cos + x*sin
}

func coulombLine(cohesion, friction, end float64, box bool) [][2]float64 {
	return [][2]float64{{0, coulomb(cohesion, friction, 0, box)}, {end, coulomb(cohesion, friction, end, box)}}
}

// envelope fits c' and φ' to the stresses at failure.
func envelope(ps Parameters, stages []labfile.Stage, box bool) Construction {
	plot := Construction{
		Title: "c' and φ'", XLabel: "(σ1' + σ3')/2 (kPa)", YLabel: "(σ1 − σ3)/2 (kPa)",
		Caption: "The slope is sin φ', and the intercept c'·cos φ'.",
	}
	if box {
		plot.XLabel, plot.YLabel, plot.Caption = "Normal stress (kPa)", "Shear stress (kPa)", "The slope is tan φ', and the intercept c'."
	}
	for _, s := range stages {
		if box {
			plot.Points = append(plot.Points, [2]float64{s.Normal / kPa, s.Shear / kPa})
		} else {
			plot.Points = append(plot.Points, [2]float64{(s.Sigma3 + s.Deviator/2) / kPa, s.Deviator / 2 / kPa})
		}
	}
	keys, centres, c := []string{"friction"}, each(plot.Points, abscissa), ps.Find("cohesion")
	c.scale = max(stat.Mean(centres, nil)/2, 1) * kPa
	if spread(centres) || ps.Find("friction").Status == Fixed {
		keys = append(keys, "cohesion")
	} else {
		c.assume(0, "it takes two confining pressures")
	}
	regress(ps, "line through the points of failure", func(ps Parameters) []float64 {
		return each(plot.Points, func(at [2]float64) float64 {
			return at[1] - coulomb(ps.Value("cohesion"), ps.Value("friction"), at[0], box)
		})
	}, keys...)
	plot.Lines = [][][2]float64{coulombLine(c.Value, ps.Value("friction"), floats.Max(centres), box)}
	return plot
}

// failures gathers the effective stresses at failure of every triaxial test.
func (r *Result) failures() (stages []labfile.Stage) {
	for _, t := range r.fitted(labfile.Drained, labfile.Undrained) {
		stages = append(stages, t.failure())
	}
	for _, row := range r.summary {
		stages = append(stages, labfile.Stage{Sigma3: row.CellPressure, Deviator: row.Failure})
	}
	return append(stages, r.stages(labfile.EffectiveTriaxial)...)
}

func (r *Result) stages(apparatus labfile.Apparatus) (stages []labfile.Stage) {
	for _, e := range r.Envelopes {
		if e.Apparatus == apparatus && (e.Used || apparatus == labfile.TotalTriaxial) {
			stages = append(stages, e.Stages...)
		}
	}
	return stages
}

// envelopeStep takes the triaxial tests together or, failing those, the shear boxes.
func (r *Result) envelopeStep() {
	stages, box := r.failures(), false
	if stages == nil {
		stages, box = r.stages(labfile.ShearBox), true
	}
	if stages == nil {
		return
	}
	if first := slices.IndexFunc(r.Envelopes, func(e Envelope) bool { return e.Used }); first >= 0 && len(stages) > len(r.Envelopes[first].Stages) {
		source := "triaxial tests in effective stress"
		if box {
			source = "shear box tests"
		}
		r.warn("cohesion and friction pool the %s of several samples, which is right only if their specimens are of one soil.", source)
	}
	r.Constructions = append(r.Constructions, envelope(r.Parameters, stages, box))
}
