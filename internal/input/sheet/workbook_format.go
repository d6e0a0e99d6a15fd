package sheet

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/input/units"
)

// maxFormatLength is Excel's limit on the code of a number format, in characters.
const maxFormatLength = 255

// numberFormat is what a number format says about the meaning of a number (ECMA-376 part 1, 18.8.31).
type numberFormat struct {
	percent, date, duration bool
	thousands               int // how many times the number shown is divided by 1000
	unit                    string
}

// builtInFormat knows the formats of ECMA-376 part 1, 18.8.30, with the East Asian and Thai ones.
func builtInFormat(id int) numberFormat {
	return numberFormat{
		percent:  id == 9 || id == 10 || id == 67 || id == 68,
		date:     id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 || id >= 71 && id <= 81,
		duration: id == 46 || id == 79,
	}
}

var (
	formatToken   = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|standard)|.`)
	elapsedCode   = regexp.MustCompile(`^\[(?i:h+|m+|s+)\]$`)
	scalingCommas = regexp.MustCompile(`[0#?](,+)[^0#?]*$`)
)

// parseFormat reads the first section of a code, which is the one for positive numbers.
func parseFormat(code string) (f numberFormat) {
	var symbols, literal string
	for _, token := range formatToken.FindAllString(code, maxFormatLength) {
		if token == ";" {
			break
		}
		switch token[0] {
		case '"':
			literal += strings.Trim(token, `"`)
		case '\\':
			literal += token[1:]
		case '[':
			f.duration = f.duration || elapsedCode.MatchString(token)
		case '_', '*':
		default:
			if len(token) == 1 {
				symbols += strings.ToLower(token)
			}
		}
	}
	f.date = f.duration || strings.ContainsAny(symbols, "ymdhs")
	if f.date {
		return f
	}
	f.percent = strings.Contains(symbols, "%")
	if m := scalingCommas.FindStringSubmatch(symbols); m != nil {
		f.thousands = len(m[1])
	}
	switch unit := strings.Trim(trim(literal), "()[]"); {
	case f.percent, strings.Trim(unit, "-–—−/1") == "":
	case unit == "'":
		f.unit = "ft"
	case isUnit(unit):
		f.unit = unit
	default: // a unit may be followed by a datum, as in "ft NGVD"
		if first, _, _ := strings.Cut(unit, " "); isUnit(first) {
			f.unit = first
		}
	}
	return f
}

// Days returns the time in a cell that is formatted as a duration.
func (c Cell) Days() (days float64, ok bool) {
	days, err := strconv.ParseFloat(c.Text, 64)
	return days, c.Duration && err == nil
}

// readFormatUnits gives a column the unit that the format of its cells shows.
func (t *Table) readFormatUnits() error {
	for i := range t.Columns {
		column := &t.Columns[i]
		for _, r := range t.Rows {
			c := r.Cell(i)
			switch {
			case c.FormatUnit == "":
			case column.Unit == "":
				column.Unit = c.FormatUnit
				t.note("The unit of %s, %s, was taken from the format of its cells.", t.Label(i), c.FormatUnit)
			case !sameUnit(c.FormatUnit, column.Unit):
				return fmt.Errorf("row %d, %s: the cell's format shows %s, and the column is in %.20s; correct the format or the heading",
					c.Row, t.Label(i), c.FormatUnit, column.Unit)
			}
		}
	}
	return nil
}

// sameUnit allows for other spellings, and for a datum after the unit of a heading.
func sameUnit(shown, heading string) bool {
	heading, _, _ = strings.Cut(heading, " ")
	for _, d := range []units.Dimension{units.Stress, units.Length, units.Time, units.Velocity, units.UnitWeight} {
		a, errA := units.Factor(shown, d)
		b, errB := units.Factor(heading, d)
		if errA == nil && errB == nil {
			return a == b
		}
	}
	first, _, _ := strings.Cut(shown, " ")
	return strings.EqualFold(first, heading) || !isUnit(heading) && strings.HasPrefix(heading, shown)
}
