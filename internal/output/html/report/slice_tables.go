package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

const (
	sliceSigns = "Slices run from the toe to the head, and forces are for a unit length of the works. α is positive where the base rises towards the head. " +
		"H and V are the water and the loads on a slice, positive in the direction of sliding and downwards. " +
		"The strength is s = c + σ′ tan φ, and τ is the shear stress that equilibrium needs. " +
		"E and X are the normal and shear forces on the side towards the head. The scenario's slices_*.csv files have every digit and the lever arms, in SI units."
)

// stageSliceTables gives the slices of each method's lowest factor in a scenario.
func (r *report) stageSliceTables(scenarios []*results.Scenario) (tables []document.Block) {
	for _, s := range scenarios {
		for _, low := range minima(s) {
			tables = append(tables, r.sliceTable(s, low, s.Safety, r.stateOf(s, low)))
		}
	}
	return tables
}

// sliceTable folds away the slices of a factor, drawn and listed. It is empty for a factor that has none.
func (r *report) sliceTable(s *results.Scenario, at *verdict.Sample, settings *safety.Settings, when string) document.Block {
	if at.Slices == nil || len(at.Slices.Slices) == 0 {
		return nil
	}
	summary := "Slice table: " + words.Only(len(r.run.Scenarios) > 1, s.Name+", ") +
		at.Method.ShortName() + " " + verdict.FactorText(at.Factor, settings) + words.Only(when != "", ", "+when)
	return document.Folded{Summary: summary, Blocks: []document.Block{
		r.drawSlices(s, at), document.Paragraph(sliceCheck(at.Slices, r.run.Units())), r.sliceRows(s.Model.AtStage(at.StateStage()).Soils, at.Slices), document.Note(sliceSigns),
	}}
}

func baseStrength(c *slip.Slice) float64 { return max(c.Cohesion+c.EffectiveNormal*c.TanPhi, 0) }

// sliceCheck sums the table to the factor, as a reader would.
func sliceCheck(table *slip.SliceTable, u words.Units) string {
	var strength, shear float64
	for i := range table.Slices {
		c := &table.Slices[i]
		strength, shear = strength+baseStrength(c)*c.Length, shear+c.Shear*c.Length
	}
	force := u.Unit(words.OfForce)
	return fmt.Sprintf("F = Σ s·l / Σ τ·l = %s / %s %s = %s.", words.Fixed(force.From(strength), 1), words.Fixed(force.From(shear), 1), force.Symbol, words.Fixed(strength/shear, 3))
}

func (r *report) sliceRows(soils []hm.Soil, slices *slip.SliceTable) document.Table {
	var table document.Table
	for _, columns := range []struct {
		measure words.Measure
		names   []string
	}{
		{words.OfLength, []string{"x", "y", "l"}}, {words.OfForce, []string{"W", "kh·W", "kv·W", "H", "V"}},
		{words.OfStress, []string{"u", "c", "σ′", "s", "τ"}}, {words.OfForce, []string{"E", "X"}}, {words.OfLength, []string{"Thrust y"}},
	} {
		for _, name := range columns.names {
			table.Head = append(table.Head, r.headed(name, columns.measure))
		}
	}
	table.Head = append([]string{"Slice", "Soil", "α (°)", "φ (°)"}, table.Head...)
	in := func(m words.Measure, decimals int) func(float64) string {
		unit := r.run.Units().Unit(m)
		return func(si float64) string { return words.Fixed(unit.From(si), decimals) }
	}
	length, force, stress := in(words.OfLength, 2), in(words.OfForce, 1), in(words.OfStress, 1)
	if r.run.Units() == words.USCustomary { // a kip/ft is about 15 kN/m, and a psf about 0.05 kPa
		force, stress = in(words.OfForce, 2), in(words.OfStress, 0)
	}
	load := func(value float64) string { return words.Only(math.Abs(value) >= 1, force(value)) }
	for i := range slices.Slices {
		c := &slices.Slices[i]
		sided := c.Side != slip.Interslice{}
		table.Add(strconv.Itoa(i+1), soils[c.Zone].Name, words.Fixed(c.Angle, 1), words.Fixed(math.Atan(c.TanPhi)*180/math.Pi, 1),
			length(c.Base.X), length(c.Base.Y), length(c.Length),
			force(c.Weight), load(c.SeismicHorizontal), load(c.SeismicVertical), load(c.LoadHorizontal), load(c.LoadVertical),
			stress(c.PorePressure), stress(c.Cohesion), stress(c.EffectiveNormal), stress(baseStrength(c)), stress(c.Shear),
			words.Only(sided, force(c.Side.Normal)), words.Only(sided, force(c.Side.Shear)), words.Only(c.Side.HasThrust, length(c.Side.Thrust)))
	}
	return table
}

// drawSlices draws the sliding mass alone, with the sides of its slices and the line of thrust.
func (r *report) drawSlices(s *results.Scenario, at *verdict.Sample) document.Block {
	const numbered = 5 // every so many slices
	mass, rows := emptyBox(), at.Slices.Slices
	mass.add(at.Surface...)
	for i := range rows {
		if side := rows[i].Side; side != (slip.Interslice{}) {
			mass.add(meshes.Point{X: side.X, Y: side.Top})
		}
	}
	own := *r
	own.view = view{box: mass, whole: mass, columns: 1}.in(r.run.Units())
	d := own.drawBackdrop(slide{scenario: s, at: at, over: overZones}, field{})
	var sides, thrust trace
	for i := range rows {
		side := rows[i].Side
		sides = append(sides, d.line(meshes.Point{X: side.X, Y: side.Bottom}, meshes.Point{X: side.X, Y: side.Top})...)
		if i > 0 && side.HasThrust && rows[i-1].Side.HasThrust {
			before := rows[i-1].Side
			thrust = append(thrust, d.line(meshes.Point{X: before.X, Y: before.Thrust}, meshes.Point{X: side.X, Y: side.Thrust})...)
		}
		if (i+1)%numbered == 0 {
			d.label(rows[i].Base, strconv.Itoa(i+1), "", true)
		}
	}
	thrustStyle := stroke("#b23c00", 1.6)
	d.draw(sides, stroke(figure.Muted, 0.5))
	d.draw(d.line(at.Surface...), surfaceStyle(at.Method))
	d.draw(thrust, thrustStyle)
	keys := []figure.Key{figure.LineKey("Slip surface, with the numbers of its slices", surfaceStyle(at.Method))}
	if len(thrust) > 0 {
		keys = append(keys, figure.LineKey("Line of thrust", thrustStyle))
	}
	return document.Figure{Figure: figure.Figure{Title: "The slices", Panels: []figure.Panel{d.panel("", "")}, Keys: keys}}
}
