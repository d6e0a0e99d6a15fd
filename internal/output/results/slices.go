package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
)

// slicesPattern matches the names of the files of slice tables.
const slicesPattern = "slices_*.csv"

// CriticalSurface is a factor of safety that has a slice table.
type CriticalSurface struct {
	*safety.Factor
	Stage    int
	LoadCase string // "" for the lowest factor of the stage
	File     string // of the table, within the scenario's folder

	soils []hm.Soil // by zone, in the state that it was found in
}

// CriticalSurfaces returns the lowest factor of each stage by each method of slices, and then those of the load cases.
func (s *Scenario) CriticalSurfaces() (all []CriticalSurface) {
	add := func(m verdict.Margin, loadCase, kind string, index int, name string) {
		if m.Lowest != nil && m.Lowest.Slices != nil {
			file := fmt.Sprintf("slices_%s_%02d_%s_%s.csv", kind, index+1, fileWord(name), m.End.Method)
			all = append(all, CriticalSurface{m.Lowest.Factor, m.Stage, loadCase, file, s.Model.AtStage(m.Lowest.StateStage()).Soils})
		}
	}
	for _, m := range verdict.AllMargins(s.Recorded()) {
		add(m, "", "stage", m.Stage, s.Model.Stages[m.Stage].Name)
	}
	for i, c := range verdict.LoadCases(s.Recorded()) {
		for _, m := range c.Margins {
			add(m, c.Name, "case", i, c.Name)
		}
	}
	return all
}

// fileWord keeps of a name what every file system takes. The number before it makes the file's name unique.
func fileWord(name string) string {
	const longest = 40
	word := strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }), "-")
	return word[:min(len(word), longest)]
}

func (w *Writer) writeSliceTables() error {
	var errs []error
	for _, surface := range w.scenario.CriticalSurfaces() {
		errs = append(errs, w.write(surface.File, func(out io.Writer) error {
			return csv.NewWriter(out).WriteAll(sliceRows(surface.soils, surface.Slices))
		}))
	}
	return errors.Join(errs...)
}

// sliceCell is one number of a slice, in the unit that its column ends in.
type sliceCell struct {
	column string
	value  float64
}

func sliceCells(c *slip.Slice) []sliceCell {
	const kilo, degrees = 1e3, 180 / math.Pi
	normal, shear, thrust := c.Side.Normal, c.Side.Shear, math.NaN()
	side := [3]float64{c.Side.X, c.Side.Bottom, c.Side.Top}
	if c.Side.HasThrust {
		thrust = c.Side.Thrust
	}
	if c.Side == (slip.Interslice{}) { // the method has no interslice forces
		normal, shear, side = thrust, thrust, [3]float64{thrust, thrust, thrust}
	}
	return []sliceCell{
		{"left_x_m", c.Left}, {"right_x_m", c.Right}, {"base_x_m", c.Base.X}, {"base_y_m", c.Base.Y},
		{"base_angle_deg", c.Angle}, {"base_length_m", c.Length},
		{"weight_kn_m", c.Weight / kilo}, {"centroid_y_m", c.Centroid},
		{"seismic_horizontal_kn_m", c.SeismicHorizontal / kilo}, {"seismic_vertical_kn_m", c.SeismicVertical / kilo},
		{"load_horizontal_kn_m", c.LoadHorizontal / kilo}, {"load_vertical_kn_m", c.LoadVertical / kilo}, {"load_moment_knm_m", c.LoadMoment / kilo},
		{"pore_pressure_kpa", c.PorePressure / kilo}, {"cohesion_kpa", c.Cohesion / kilo}, {"friction_deg", math.Atan(c.TanPhi) * degrees},
		{"effective_normal_kpa", c.EffectiveNormal / kilo}, {"shear_kpa", c.Shear / kilo},
		{"strength_kpa", max(c.Cohesion+c.EffectiveNormal*c.TanPhi, 0) / kilo},
		{"side_x_m", side[0]}, {"side_bottom_y_m", side[1]}, {"side_top_y_m", side[2]},
		{"interslice_normal_kn_m", normal / kilo}, {"interslice_shear_kn_m", shear / kilo}, {"thrust_y_m", thrust},
	}
}

func sliceRows(soils []hm.Soil, table *slip.SliceTable) [][]string {
	rows := [][]string{{"slice", "soil"}}
	for _, cell := range sliceCells(&slip.Slice{}) {
		rows[0] = append(rows[0], cell.column)
	}
	for i := range table.Slices {
		slice := &table.Slices[i]
		row := []string{strconv.Itoa(i + 1), TextCell(soils[slice.Zone].Name)}
		for _, cell := range sliceCells(slice) {
			row = append(row, NumberCell(cell.value))
		}
		rows = append(rows, row)
	}
	return rows
}
