package labfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
)

func isAGS(grid *sheet.Grid) bool {
	for i, row := range grid.Rows[:min(len(grid.Rows)-1, 20)] {
		if row.Cell(0).Text == "GROUP" && grid.Rows[i+1].Cell(0).Text == "HEADING" {
			return true
		}
	}
	return false
}

// record is one DATA row of an AGS4 group. It keeps the first error met in reading it.
type record struct {
	row, headings, units sheet.Row
	parent               *record // the general record of its specimen
	err                  error
}

func (r *record) column(heading string) int {
	if heading == "" {
		return -1
	}
	return slices.IndexFunc(r.headings.Cells, func(c sheet.Cell) bool { return c.Text == heading })
}

func (r *record) text(heading string) string { return r.row.Cell(r.column(heading)).Text }

// number returns a field's value, or NaN if it has none.
func (r *record) number(heading string) float64 {
	v, err := r.row.Cell(r.column(heading)).Decimal()
	if err == nil {
		return v
	}
	if !errors.Is(err, sheet.ErrMissing) && r.err == nil {
		r.err = fmt.Errorf("row %d, %s: %.40q is not a number with a decimal point", r.row.Number, heading, r.text(heading))
	}
	return math.NaN()
}

func (r *record) stress(heading string) float64 {
	v, unit := r.number(heading), r.units.Cell(r.column(heading)).Text
	size, ok := factor(unit, pressure)
	if !ok && !math.IsNaN(v) && r.err == nil {
		r.err = fmt.Errorf("row %d, %s: the group's UNIT row gives %q, which is not a unit of stress; correct that row", r.row.Number, heading, unit)
	}
	return v * size
}

func (r *record) sample() string {
	return strings.Join([]string{r.text("LOCA_ID"), r.text("SAMP_TOP"), r.text("SAMP_REF"), r.text("SAMP_TYPE"), r.text("SAMP_ID")}, "\n")
}

func (r *record) specimen() string {
	return r.sample() + "\n" + r.text("SPEC_REF") + "\n" + r.text("SPEC_DPTH")
}

func (r *record) name() string {
	return fmt.Sprintf("%s %s %s", r.text("LOCA_ID"), r.text("SAMP_TOP"), cmp.Or(r.units.Cell(r.column("SAMP_TOP")).Text, "m"))
}

// groups returns the DATA rows of the groups that are read.
func (f *File) groups(grid *sheet.Grid) (map[string][]*record, error) {
	found := map[string][]*record{}
	var name string
	var blank record
	for _, row := range grid.Rows {
		switch kind := row.Cell(0).Text; {
		case kind == "GROUP":
			name, blank = row.Cell(1).Text, record{}
		case row.Comment || !isTestGroup(name) && !isDescriptiveGroup(name), kind == "TYPE":
		case kind == "HEADING":
			blank.headings = row
		case kind != "UNIT" && kind != "DATA" || len(row.Cells) != len(blank.headings.Cells):
			if isDescriptiveGroup(name) {
				f.note("Row %d (%s) does not have the fields of its group and was left out.", row.Number, name)
				continue
			}
			return nil, fmt.Errorf("row %d is not a UNIT, TYPE or DATA row with the %d fields of group %s; correct it", row.Number, len(blank.headings.Cells), name)
		case kind == "UNIT":
			blank.units = row
		default:
			found[name] = append(found[name], &record{row: row, headings: blank.headings, units: blank.units})
		}
	}
	return found, nil
}

func (f *File) readAGS(grid *sheet.Grid, wanted []string) error {
	f.Kind, f.Notes = AGS, grid.Notes
	all, err := f.groups(grid)
	if err != nil {
		return err
	}
	a := newAGSReader(f, all, wanted)
	for _, group := range strengthGroups() {
		a.readStrength(group)
	}
	a.readConsolidation()
	for _, name := range testGroups() {
		for _, r := range all[name] {
			if r.err != nil {
				return r.err
			}
		}
	}
	switch {
	case len(f.Strength)+len(f.Compression) > 0:
		return nil
	case len(wanted) > 0:
		return fmt.Errorf("has no complete results that match --specimens %q; without that flag, the fit lists the specimens and their classes", wanted)
	}
	return errors.New(strings.TrimSpace("has no complete results in the AGS4 groups TRET, TRIT, SHBT or CONS. " + strings.Join(f.Notes[:min(len(f.Notes), 3)], " ")))
}

// gather groups records by key in order of appearance, and sorts each group by a stage number.
func gather(records []*record, key func(*record) string, stage string) (sets [][]*record) {
	index := map[string]int{}
	for _, r := range records {
		k := key(r)
		if _, ok := index[k]; !ok {
			index[k], sets = len(sets), append(sets, nil)
		}
		sets[index[k]] = append(sets[index[k]], r)
	}
	for _, set := range sets {
		slices.SortStableFunc(set, func(a, b *record) int { // "10" comes after "9"
			return cmp.Or(cmp.Compare(len(a.text(stage)), len(b.text(stage))), cmp.Compare(a.text(stage), b.text(stage)))
		})
	}
	return sets
}

func (a *agsReader) readConsolidation() {
	for _, set := range gather(a.withParents("CONS", "CONG"), (*record).specimen, "CONS_INCN") {
		g := set[0].parent
		c := CompressionCurve{Name: set[0].name(), Origin: a.origin(set[0], "CONG"), Isotropic: strings.Contains(strings.ToUpper(g.text("CONG_TYPE")), "ISO")}
		if !a.selected(c.Origin, c.Name, g.text("CONG_TYPE"), "CONS") {
			continue
		}
		initial := g.number("CONG_IVR")
		if set[0].text("CONS_INCN") == "1" {
			initial = firstGiven(initial, set[0].number("CONS_IVR"))
		}
		if initial > 0 {
			c.Stress, c.VoidRatio = []float64{0}, []float64{initial}
		}
		for i, r := range set {
			load, e := r.stress("CONS_INCF"), r.number("CONS_INCE")
			if i+1 < len(set) {
				// The next increment starts from the same void ratio, which it often gives with one more digit.
				if next := set[i+1].number("CONS_IVR"); math.IsNaN(e) || math.Abs(next-e) < 0.0051 && len(set[i+1].text("CONS_IVR")) > len(r.text("CONS_INCE")) {
					e = next
					a.note("Void ratios at the end of an increment were taken from the start of the next (CONS_IVR) where that has more digits.")
				}
			}
			if load >= 0 && e > 0 {
				c.Stress, c.VoidRatio = append(c.Stress, load), append(c.VoidRatio, e)
			} else {
				a.note("Row %d (CONS, %s) was left out: its stress or void ratio is missing or negative.", r.row.Number, c.Name)
			}
		}
		if len(c.Stress) > 1 {
			a.Compression = append(a.Compression, c)
		}
	}
}
