package timeseries

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/units"
)

// maxUnits bounds the different units in the rows of one column.
const maxUnits = 20

func sameUnit(a, b string) bool {
	da, sizeA, knownA := units.OfReading(a)
	db, sizeB, knownB := units.OfReading(b)
	return a == b || knownA && knownB && da == db && sizeA == sizeB
}

// unitColumn returns the column that gives, row by row, the unit of a column of readings, or -1.
func unitColumn(table *sheet.Table, column int) int {
	holdsUnits := func(i int) bool {
		c := table.Columns[i]
		return i != column && (isNamed(c, unitNames) || c.Name == "" && i == column+1 && len(table.Rows) > 0 && isReadingUnit(table.Rows[0].Cell(i).Text)) &&
			!mostly(table, i, sheet.Cell.IsNumber)
	}
	found := columnsWhere(table, func(i int, _ sheet.Column) bool { return holdsUnits(i) })
	for _, i := range found {
		if about, _ := unitSettingOf(strings.ReplaceAll(table.Columns[i].Name, "_", " ")+": m", ""); slices.Contains(named(table, about), column) {
			return i
		}
	}
	switch {
	case slices.Contains(found, column+1):
		return column + 1
	case len(found) != 1:
		return -1
	case isNamed(table.Columns[column], valueNames), len(readingColumns(table, nil)) == 1:
		return found[0]
	}
	return -1
}

// rowUnit returns the unit that a row gives to its own reading, if any.
func rowUnit(row sheet.Row, column, unitsAt int) string {
	return cmp.Or(row.Cell(column).Unit, row.Cell(unitsAt).Text)
}

// anyUnitOf returns a unit that the file states for a column, to tell what the column holds.
func anyUnitOf(table *sheet.Table, column int) string {
	if unit := unitOf(table.Columns[column]); unit != "" {
		return unit
	}
	if at := unitColumn(table, column); at >= 0 && len(table.Rows) > 0 {
		return table.Rows[0].Cell(at).Text
	}
	if above := unitsAbove(table, column); above != nil {
		return above[0].unit
	}
	return ""
}

// rowUnits returns the different units that the rows give to their readings, and whether some give none.
func rowUnits(table *sheet.Table, column, unitsAt int) (found []string, bare bool) {
	for _, row := range table.Rows {
		switch unit := rowUnit(row, column, unitsAt); {
		case !row.Cell(column).IsNumber():
		case unit == "":
			bare = true
		case len(found) < maxUnits && !slices.Contains(found, unit):
			found = append(found, unit)
		}
	}
	return found, bare
}

// statedUnit returns the unit that the heading and the lines above it give to a whole column.
func (r *Record) statedUnit(table *sheet.Table, column int, o Options) (string, error) {
	label, unit := table.Label(column), unitOf(table.Columns[column])
	source, headed := "by its heading", unit != ""
	for _, s := range unitsAbove(table, column) {
		line := fmt.Sprintf("by the line %.90q", s.line)
		switch {
		case unit == "":
			unit, source = s.unit, line
			if o.Unit == "" {
				r.notes = append(r.notes, fmt.Sprintf("%s is in %.40s, %s", label, unit, line))
			}
		case sameUnit(unit, s.unit), headed && !measures(s.unit, o.Quantity.dimensions()...):
		case o.Unit != "", headed && !s.explicit:
			r.notes = append(r.notes, fmt.Sprintf("%s is in %.40s %s, but in %.40s %s; it was read in %s", label, unit, source, s.unit, line, cmp.Or(o.Unit, unit)))
		default:
			return "", fmt.Errorf("%s is in %.40s %s, but in %.40s %s; give the right one with the key unit", label, unit, source, s.unit, line)
		}
	}
	return unit, nil
}

// setUnit settles the unit of the readings from all that the file and the case state.
func (r *Record) setUnit(table *sheet.Table, column int, o Options) error {
	label := table.Label(column)
	own, err := r.statedUnit(table, column, o)
	if err != nil {
		return err
	}
	r.unitsAt = unitColumn(table, column)
	inRows, bare := rowUnits(table, column, r.unitsAt)
	if own != "" && inRows != nil && !slices.ContainsFunc(inRows, isReadingUnit) && r.unitsAt >= 0 {
		r.notes = append(r.notes, fmt.Sprintf("%s holds %.40q, which is no known unit, and was not used", table.Label(r.unitsAt), inRows[0]))
		r.unitsAt = -1
		inRows, bare = rowUnits(table, column, r.unitsAt)
	}
	uniform := len(inRows) > 0 && !slices.ContainsFunc(inRows, func(u string) bool { return !sameUnit(u, inRows[0]) })
	switch {
	case uniform && own == "" && (!bare || r.unitsAt >= 0):
		own, inRows = inRows[0], nil
	case uniform && sameUnit(own, inRows[0]):
		inRows = nil
	case uniform && !bare && o.Unit == "":
		return fmt.Errorf("%s is headed %.40s, but its rows say %.40s; give the right one with the key unit", label, own, inRows[0])
	case uniform && !bare:
		r.notes = append(r.notes, fmt.Sprintf("%s is headed %.40s, but its rows say %.40s", label, own, inRows[0]))
		inRows = nil
	case own == "" && !bare && len(inRows) > 0:
		own = inRows[0]
	}
	r.Unit = cmp.Or(o.Unit, own)
	if r.Unit == "" && o.Quantity == Level {
		r.Unit = o.LengthUnit
		r.notes = append(r.notes, fmt.Sprintf("%s has no unit and was read in %s, as the case's lengths are; the key unit names another", label, r.Unit))
	}
	if o.Unit != "" && own != "" && !sameUnit(o.Unit, own) {
		r.notes = append(r.notes, fmt.Sprintf("%s is in %.40s by the file, and was read in %s as the key unit says", label, own, o.Unit))
	}
	if err := r.setUnitSize(label, o); err != nil {
		return err
	}
	return r.setRowUnits(label, inRows)
}

func (r *Record) setUnitSize(label string, o Options) error {
	dimensions := o.Quantity.dimensions()
	example := []string{
		Level: `"m"`, Pressure: `"kPa"`, Flux: `"m/s"`, Rain: `"mm" for totals or "mm/h" for rates`, Head: `"m" for a level or "kPa"`,
		Discharge: `"l/s"`, Movement: `"mm"`,
	}[o.Quantity]
	d, size, known := units.OfReading(r.Unit)
	switch {
	case known && slices.Contains(dimensions, d):
		r.unitSize, r.Dimension, r.Totals = size, d, r.intermittent && d == units.Length
	case known && d == units.Stress && o.Quantity == Level:
		r.unitSize, r.Dimension, r.PressureHead = size/units.WaterColumn, units.Length, true
		r.notes = append(r.notes, fmt.Sprintf("%s is in %s, and was read as a height of fresh water over the sensor; the pressure of the air must already be subtracted", label, r.Unit))
	case r.Unit == "":
		return fmt.Errorf("%s has no unit; give it in the heading or with the key unit, as %s", label, example)
	case o.Unit != "":
		return fmt.Errorf("the key unit is %.20q, which does not measure %v; write it as %s", r.Unit, dimensions[0], example)
	default:
		return fmt.Errorf("%s is in %.40q, which does not measure %v; choose other readings with the key column or, only if the file misnames their unit, give the key unit, as %s",
			label, r.Unit, dimensions[0], example)
	}
	return nil
}

// setRowUnits prepares for a column whose rows are in different units.
func (r *Record) setRowUnits(label string, inRows []string) error {
	if inRows == nil {
		return nil
	}
	dimension, size, _ := units.OfReading(r.Unit)
	r.rowUnitSizes = map[string]float64{"": r.unitSize}
	for _, unit := range inRows {
		d, own, known := units.OfReading(unit)
		if !known || d != dimension {
			return fmt.Errorf("%s has readings in %.40s and in %.40s; keep one kind, as with series = %.40q", label, r.Unit, unit, r.Unit)
		}
		r.rowUnitSizes[unit] = own * (r.unitSize / size)
	}
	r.notes = append(r.notes, fmt.Sprintf("%s has rows with a unit of their own (%s), and each was read in that unit", label, strings.Join(inRows, ", ")))
	return nil
}

// sizeIn returns the size in SI of the unit of one row's reading, or 0 if it is not known.
func (r *Record) sizeIn(row sheet.Row, column int) float64 {
	if r.rowUnitSizes == nil {
		return r.unitSize
	}
	return r.rowUnitSizes[rowUnit(row, column, r.unitsAt)]
}
