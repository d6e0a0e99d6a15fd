package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

const (
	// assumedMark follows a value that is a default, or that the case file calls assumed.
	assumedMark = "*"
	// maxSoilRows bounds a table of soils, which grows with the scenarios that change them.
	maxSoilRows = 40
	// propertyDigits is enough for any measured property, and hides the rounding of a conversion.
	propertyDigits = 4
)

// soilSheet reads the properties of one soil of one scenario, and remembers which inputs it has shown.
type soilSheet struct {
	*hm.Soil
	units  words.Units
	inputs []results.Setting // those not yet shown, by their keys within the soil's table
}

func (r *report) soilSheet(s *results.Scenario, soil *hm.Soil, declared []assumption) *soilSheet {
	sheet := &soilSheet{Soil: soil, units: r.run.Units()}
	for _, input := range s.Inputs {
		input.Assumed = input.Assumed || slices.ContainsFunc(declared, func(a assumption) bool { return a.covers(s, input.Key) })
		for _, name := range []string{soil.Name, strconv.Quote(soil.Name)} {
			if key, ok := strings.CutPrefix(input.Key, "soil."+name+"."); ok {
				input.Key = key
				sheet.inputs = append(sheet.inputs, input)
			}
		}
	}
	return sheet
}

// marked returns the text of a value that follows from some inputs, with a mark if one of them is assumed.
func (s *soilSheet) marked(text string, keys ...string) string {
	assumed := false
	s.inputs = slices.DeleteFunc(s.inputs, func(input results.Setting) bool {
		used := slices.Contains(keys, input.Key)
		assumed = assumed || used && input.Assumed
		return used
	})
	return text + words.Only(assumed && text != "", assumedMark)
}

func (s *soilSheet) value(key string) string {
	if i := slices.IndexFunc(s.inputs, func(input results.Setting) bool { return input.Key == key }); i >= 0 {
		return s.inputs[i].Value
	}
	return ""
}

// asTyped shows an input that needs no conversion.
func (s *soilSheet) asTyped(key string) string {
	return s.marked(strings.TrimSuffix(s.value(key), "°"), key)
}

// measured shows a value in the report's units. One of 0 was not given.
func (s *soilSheet) measured(m words.Measure, si float64, keys ...string) string {
	return s.marked(words.Only(si != 0, s.number(m, si)), keys...)
}

func (s *soilSheet) number(m words.Measure, si float64) string {
	return words.Significant(s.units.Unit(m).From(si), propertyDigits)
}

// rest lists the inputs not yet shown whose keys pass a test, those of one table together.
func (s *soilSheet) rest(wanted func(key string) bool) string {
	var text strings.Builder
	last := ""
	for _, input := range slices.Clone(s.inputs) {
		if !wanted(input.Key) {
			continue
		}
		table, key, nested := strings.Cut(input.Key, ".")
		part := s.marked(s.converted(input.Value), input.Key)
		if nested && key != "model" {
			part = key + " " + part
		}
		if table == last {
			text.WriteString(", " + part)
		} else {
			text.WriteString(words.Only(last != "", "; ") + table + words.Only(nested, ":") + " " + part)
		}
		last = table
	}
	return shortened(strings.NewReplacer("r_envelope", "R envelope", "_", " ").Replace(text.String()), maxValue)
}

// converted gives a stress, a length or a weight in the report's units, and any other value as it was typed.
func (s *soilSheet) converted(value string) string {
	length := s.units.Unit(words.OfLength)
	for _, kind := range []struct {
		dimension units.Dimension
		unit      words.Unit
	}{
		{units.Stress, s.units.Unit(words.OfStress)}, {units.UnitWeight, s.units.Unit(words.OfUnitWeight)},
		{units.Length, length}, {units.PerLength, words.Unit{Symbol: "1/" + length.Symbol, Size: 1 / length.Size}},
	} {
		if si, err := units.Parse(value, kind.dimension); err == nil && si != 0 {
			return words.Significant(kind.unit.From(si), propertyDigits) + " " + kind.unit.Symbol
		}
	}
	return strings.NewReplacer("{ ", "", " }", "", `"`, "", "model = ", "", " = ", " ").Replace(value)
}

func within(tables ...string) func(key string) bool {
	return func(key string) bool {
		table, _, _ := strings.Cut(key, ".")
		return slices.Contains(tables, table)
	}
}

func (s *soilSheet) strengthCells() []string {
	var cohesion, friction string
	if s.Strength != nil {
		cohesion, friction = s.number(words.OfStress, s.Strength.Cohesion), words.Significant(s.Strength.Friction, propertyDigits)
	}
	s.marked("", "impenetrable")
	cells := []string{
		s.measured(words.OfUnitWeight, s.DryUnitWeight, "unit_weight"), s.measured(words.OfUnitWeight, s.SaturatedUnitWeight, "saturated_unit_weight"),
		s.marked(cohesion, "cohesion"), s.marked(friction, "friction"), s.asTyped("dilation"),
	}
	if grains := s.marked("?", "grain_unit_weight"); strings.HasSuffix(grains, assumedMark) {
		cells[0], cells[1] = cells[0]+assumedMark, cells[1]+assumedMark
	}
	other := s.rest(within("r_envelope", "total_strength", "undrained_strength", "envelope", "power_envelope", "ru"))
	if other == "" && s.Strength == nil && !s.Impenetrable {
		other = "no strength is given"
	}
	return append(cells, words.Only(s.Impenetrable, "impenetrable"+words.Only(other != "", "; "))+other)
}

func (s *soilSheet) waterCells() []string {
	k := s.Permeability
	if k.Tilt == 0 {
		s.marked("", "permeability.tilt")
	}
	isotropic := strings.TrimPrefix(s.marked("?", "permeability"), "?")
	return []string{
		s.measured(words.OfPermeability, k.Horizontal, "permeability.horizontal") + isotropic,
		s.measured(words.OfPermeability, k.Vertical, "permeability.vertical") + isotropic,
		s.marked(words.Only(s.Porosity > 0, words.Number(s.Porosity)), "porosity", "void_ratio"),
		s.rest(within("permeability", "retention", "placement_suction", "air", "compressibility", "cavitation")),
	}
}

// stiffnessCells comes last, and takes every input that is left, so that a new law's parameters are shown too.
func (s *soilSheet) stiffnessCells() []string {
	young := s.asTyped("young")
	if modulus, err := units.Parse(strings.TrimSuffix(young, assumedMark), units.Stress); err == nil {
		young = s.number(words.OfModulus, modulus) + words.Only(strings.HasSuffix(young, assumedMark), assumedMark)
	}
	return []string{s.asTyped("model"), young, s.asTyped("poisson"), s.asTyped("k0"), s.rest(func(string) bool { return true })}
}

// soilRow is a row of a table of soils, with the scenarios that it holds for.
type soilRow struct {
	soil      string
	cells     []string
	scenarios []string
}

func addSoilRow(rows []soilRow, scenario, soil string, cells []string) []soilRow {
	if strings.Join(cells, "") == "" {
		return rows
	}
	i := slices.IndexFunc(rows, func(row soilRow) bool { return row.soil == soil && slices.Equal(row.cells, cells) })
	if i < 0 {
		i, rows = len(rows), append(rows, soilRow{soil: soil, cells: cells})
	}
	if !slices.Contains(rows[i].scenarios, scenario) {
		rows[i].scenarios = append(rows[i].scenarios, scenario)
	}
	return rows
}

// soilTables gives the properties of the soils that some zone has. A soil that differs between scenarios has a row for each version.
func (r *report) soilTables(scenarios []*results.Scenario) []document.Block {
	var strength, water, stiffness []soilRow
	declared := assumptionsIn(r.run.Source)
	for _, s := range scenarios {
		for _, soil := range s.Model.AllSoils() {
			sheet := r.soilSheet(s, &soil, declared)
			strength = addSoilRow(strength, s.Name, sheet.Name, sheet.strengthCells())
			water = addSoilRow(water, s.Name, sheet.Name, sheet.waterCells())
			stiffness = addSoilRow(stiffness, s.Name, sheet.Name, sheet.stiffnessCells())
		}
	}
	marked := slices.ContainsFunc(slices.Concat(strength, water, stiffness), func(row soilRow) bool {
		return strings.Contains(strings.Join(row.cells, ""), assumedMark)
	})
	return []document.Block{
		r.soilTable("Weight and strength of the soils", strength, r.headed("γ above water", words.OfUnitWeight), r.headed("γ saturated", words.OfUnitWeight),
			r.headed("c′", words.OfStress), "φ′ (°)", "ψ (°)", "Other strengths"),
		r.soilTable("Stiffness of the soils", stiffness, "Model", r.headed("E", words.OfModulus), "ν", "K0", "Other parameters"),
		r.soilTable("Hydraulic properties of the soils", water, r.headed("kh", words.OfPermeability), r.headed("kv", words.OfPermeability), "Porosity", "Other properties"),
		document.Note(words.Only(marked, assumedMark+" Assumed: a default of talus, or a value that a comment in the case file calls assumed.")),
	}
}

func (r *report) soilTable(caption string, rows []soilRow, head ...string) document.Table {
	table := document.Table{Caption: caption, Head: slices.Concat([]string{"Soil"}, head, []string{"Only in"})}
	if len(rows) > maxSoilRows {
		table.Caption += ": the first " + words.Counted(maxSoilRows, "row") + ". The appendix has all the inputs"
	}
	soils := r.soilNames()
	slices.SortStableFunc(rows, func(a, b soilRow) int { return slices.Index(soils, a.soil) - slices.Index(soils, b.soil) })
	for i, row := range rows[:min(len(rows), maxSoilRows)] {
		varies := i > 0 && rows[i-1].soil == row.soil || i+1 < len(rows) && rows[i+1].soil == row.soil
		table.Rows = append(table.Rows, slices.Concat([]document.Cell{{Text: row.soil, Swatch: zoneColour(slices.Index(soils, row.soil))}},
			document.Cells(row.cells...), document.Cells(words.Only(varies, words.Listed(row.scenarios)))))
	}
	return table
}

// headed adds the report's unit to the head of a column or the label of an axis.
func (r *report) headed(name string, m words.Measure) string {
	return name + " (" + r.run.Units().Unit(m).Symbol + ")"
}
