package labfile

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
)

// Read returns what the file holds. Its errors start with the path.
func Read(path string, o Options) (*File, error) {
	grid, err := loadGrid(path, sheet.Options{Sheet: o.Sheet, Decimal: o.Decimal, Encoding: o.Encoding})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file, err := interpret(path, grid, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// anyTriaxial is the kind of a triaxial test until its readings have shown the drainage.
const anyTriaxial Kind = ""

// reader holds one table while its columns are interpreted.
type reader struct {
	*File
	options Options
	name    string
	table   *sheet.Table
	columns map[role]int
	units   map[role]string // from --unit
	rows    []sheet.Row     // those with a value in every column in use
	values  map[role][]float64
}

func (f *File) note(format string, args ...any) {
	if len(f.Notes) > maxNotes {
		return
	}
	if text := fmt.Sprintf(format, args...); !slices.Contains(f.Notes, text) {
		if len(f.Notes) == maxNotes {
			text = fmt.Sprintf("There are more notes than these %d; read fewer tests at a time to see them.", maxNotes)
		}
		f.Notes = append(f.Notes, text)
	}
}

func interpret(path string, grid *sheet.Grid, o Options) (*File, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	file := &File{Path: path}
	if isAGS(grid) {
		return file, file.readAGS(grid, o.Specimens)
	}
	if strings.HasPrefix(grid.Rows[0].Cell(0).Text, "**") && strings.EqualFold(filepath.Ext(path), ".ags") {
		return nil, errors.New("is in the AGS3 format; ask the laboratory for AGS4")
	}
	if isTransposed(grid) {
		grid = grid.Transposed()
		grid.Notes = append(grid.Notes, "The table has its names down the first column and was read sideways.")
	}
	table, err := grid.Table()
	if err != nil {
		return nil, err
	}
	file.Notes = table.Notes
	r := &reader{File: file, options: o, table: table, name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))}
	for _, step := range []func() error{r.findColumns, r.findKind, r.readValues, r.convert} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	switch r.Kind {
	case Retention:
		err = r.retention()
	case Summary:
		err = r.summary()
	case Oedometer, Isotropic:
		err = r.compression()
	case Drained, Undrained, anyTriaxial:
		err = r.triaxial()
	case AGS: // findKind has refused it
	}
	return file, err
}

func (o Options) check() error {
	if !slices.Contains([]Kind{"", Drained, Undrained, Oedometer, Isotropic, Retention, Summary, AGS}, o.Kind) {
		return fmt.Errorf("--kind is %q; write drained, undrained, oedometer, isotropic, retention, summary or ags4", o.Kind)
	}
	for i, v := range []float64{o.CellPressure, o.Height, o.Diameter} {
		if v != 0 && (math.IsNaN(v) || v < 1e-6 || v > 1e12) {
			return fmt.Errorf("%s must be a positive value of a size met in a laboratory", []string{"--cell-pressure", "--height", "--diameter"}[i])
		}
	}
	return nil
}

// isTransposed tells whether known names stand at the left of rows of numbers:
// of half such rows, or of three.
func isTransposed(grid *sheet.Grid) bool {
	named, numeric := 0, 0
	for _, row := range grid.Rows[:min(len(grid.Rows), 100)] {
		cells := slices.DeleteFunc(slices.Clone(row.Cells), func(c sheet.Cell) bool { return c.Text == "" })
		if len(cells) < 3 || !cells[1].IsNumber() || !cells[2].IsNumber() {
			continue
		}
		numeric++
		name, unit := sheet.Heading(cells[0].Text)
		// A test called S1 or E3 is not a stress or a strain.
		if r := roleOf(name); r != "" && r != testName && (unit != "" || len(name) > 2 || r == deviator) {
			named++
		}
	}
	return named >= 2 && 2*named >= min(numeric, 6)
}

func (r *reader) has(roles ...role) bool {
	return slices.ContainsFunc(roles, func(x role) bool { _, ok := r.columns[x]; return ok })
}

// findKind decides the kind of test as far as the columns show it, and
// forgets the columns of other kinds. It leaves a triaxial test's drainage open.
func (r *reader) findKind() error {
	r.Kind = r.options.Kind
	strained := r.has(axial, displacement)
	switch {
	case r.Kind != "":
	case r.has(suction) && r.has(saturation, waterContent):
		r.Kind = Retention
	case r.has(sigma3, sigma3Eff) && (r.has(failure) && (!strained || !r.has(deviator)) || r.has(deviator, sigma1, sigma1Eff) && !strained):
		r.Kind = Summary
	case strained && (r.has(deviator, load) || r.has(sigma1, sigma1Eff) && r.has(sigma3, sigma3Eff)):
	case r.has(sigma1, sigma1Eff) && (strained || r.has(voidRatio, volumetric)):
		r.Kind = Oedometer
	case r.has(stress, mean) && (strained || r.has(voidRatio, volumetric)):
		return errors.New("does not say which test it is; give --kind oedometer or --kind isotropic, or for a triaxial test --column q=NAME")
	default:
		return r.unknownColumns("no test is recognised")
	}
	used := []role{testName, axial, radial, volumetric, deviator, mean, sigma1, sigma3, sigma1Eff, sigma3Eff, pore, voidRatio, displacement, load, volume}
	switch r.Kind {
	case Retention:
		used = []role{testName, suction, r.first(saturation, waterContent)}
	case Summary:
		used = []role{testName, r.first(sigma3Eff, sigma3), r.first(failure, deviator, sigma1Eff, sigma1), ultimate, modulus, bulk, pore}
	case Oedometer:
		used = []role{testName, r.first(stress, sigma1Eff, sigma1, mean), r.first(axial, volumetric, displacement), voidRatio}
	case Isotropic:
		used = []role{testName, r.first(stress, mean, sigma3Eff, sigma3), volumetric, voidRatio}
	case AGS:
		return errors.New("is not an AGS4 file, which starts with a GROUP row; leave out --kind")
	case Drained, Undrained, anyTriaxial:
		for raw, reduced := range map[role][]role{displacement: {axial}, load: {deviator, sigma1, sigma1Eff}, volume: {volumetric}} {
			if r.has(reduced...) {
				delete(r.columns, raw)
			}
		}
	}
	return r.keep(used)
}

// first returns the first of the roles that the table has, or else the first of all.
func (r *reader) first(roles ...role) role {
	return roles[max(0, slices.IndexFunc(roles, func(x role) bool { return r.has(x) }))]
}

// requireAny refuses a table that has none of the roles.
func (r *reader) requireAny(roles ...role) error {
	if r.has(roles...) {
		return nil
	}
	return r.unknownColumns(fmt.Sprintf("there is no column for %s", join(roles, " or ")))
}

func join(roles []role, between string) string {
	var names []string
	for _, x := range roles {
		names = append(names, string(x))
	}
	return strings.Join(names, between)
}

// readValues reads the columns in use. A row without one of its values is left out and noted.
func (r *reader) readValues() error {
	r.values = map[role][]float64{}
	roles := slices.DeleteFunc(r.roles(), func(x role) bool { return x == testName })
	var skipped []string
	for _, row := range r.table.Rows {
		values, complete := make([]float64, len(roles)), true
		for i, x := range roles {
			var err error
			values[i], err = r.table.Value(row, r.columns[x])
			if errors.Is(err, sheet.ErrMissing) {
				complete = complete && (x == ultimate || x == modulus || x == bulk)
			} else if err != nil {
				return err
			}
		}
		if !complete && len(r.rows) == 0 && r.Kind != Summary && r.has(volume, pore) {
			return fmt.Errorf("row %d lacks a value, but volume and pore pressure count from the first reading; complete the row or remove it", row.Number)
		}
		if !complete {
			skipped = append(skipped, fmt.Sprint(row.Number))
			continue
		}
		r.rows = append(r.rows, row)
		for i, x := range roles {
			r.values[x] = append(r.values[x], values[i])
		}
	}
	list := strings.Join(skipped[:min(len(skipped), 10)], ", ")
	if len(skipped) > 10 {
		list += fmt.Sprintf(" and %d more", len(skipped)-10)
	}
	if len(skipped) > len(r.rows) {
		return fmt.Errorf("most rows lack a value (%s); fill them, or set a column aside with --column ROLE=none", list)
	} else if len(skipped) > 0 {
		r.note("Rows that lack a value were left out: %s.", list)
	}
	if len(r.rows) == 0 {
		return errors.New("holds no row of data")
	}
	return nil
}

// part is the rows from..to-1, which belong to one test.
type part struct {
	name     string
	from, to int
}

// parts divides the rows where the name of the test changes, and where restart says so.
func (r *reader) parts(restart func(i int) bool) (parts []part) {
	previous := ""
	for i, row := range r.rows {
		name := previous
		if column, ok := r.columns[testName]; ok && row.Cell(column).Text != "" {
			name = row.Cell(column).Text
		}
		if i == 0 || name != previous || restart != nil && restart(i) {
			parts = append(parts, part{name: name, from: i})
		}
		previous, parts[len(parts)-1].to = name, i+1
	}
	for i, p := range parts {
		switch {
		case len(parts) == 1:
			parts[i].name = r.name
		case p.name == "":
			parts[i].name = fmt.Sprintf("%s %d", r.name, i+1)
		}
	}
	if len(parts) > 1 {
		r.note("The table holds %d tests, one under the other.", len(parts))
	}
	return parts
}

// valuesIn returns a column's values in one part, or nil.
func (r *reader) valuesIn(x role, p part) []float64 {
	if r.values[x] == nil {
		return nil
	}
	return slices.Clone(r.values[x][p.from:p.to])
}

// checkRange refuses the first value outside low..high.
func (r *reader) checkRange(x role, low, high float64, remedy string) error {
	for i, v := range r.values[x] {
		if v < low || v > high {
			cell := r.rows[i].Cell(r.columns[x])
			return fmt.Errorf("row %d, %s: %s is out of range for %s; %s", cell.Row, r.table.Label(r.columns[x]), cell.Text, x, remedy)
		}
	}
	return nil
}
