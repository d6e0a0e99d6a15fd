package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	maxNumberLength = 64    // bytes
	maxMagnitude    = 1e100 // products of larger numbers may overflow
)

// decimalMark is the set of decimal marks with which a text is a number.
type decimalMark uint8

const (
	point decimalMark = 1 << iota
	comma
)

// ErrMissing is returned by Value for a cell that is empty or says that it has no value.
var ErrMissing = errors.New("no value")

// ErrMark is wrapped by Value where nothing in the file shows its decimal mark.
var ErrMark = errors.New("give --decimal point or --decimal comma")

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'", "D", "e", "d", "e", "E", "e")
	withPoint  = regexp.MustCompile(`^[+-]?((\d+|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$`)
	withComma  = regexp.MustCompile(`^[+-]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$`)
	// Fortran drops the letter from an exponent of three digits.
	bareExponent = regexp.MustCompile(`^([+-]?\d?\.\d+)([+-]\d{3})$`)
	formulaError = regexp.MustCompile(`^#(N/A|NV|DIV/0!|[A-Z]+[!?])`)
	missing      = regexp.MustCompile(`^(?i:|-+|–|—|\.|nan|na|n/a|#n/a|#nv|n\.[ad]\.|null|none)$`)

	ungroupPoint = strings.NewReplacer(",", "", " ", "", "'", "")
	ungroupComma = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

// digits returns the cell's number in plain characters, and the marks it allows.
func (c Cell) digits() (string, decimalMark) {
	if c.Stored {
		return c.Text, point
	}
	if c.Unit != "" {
		c.Text = trim(strings.TrimSuffix(c.Text, c.Unit))
	}
	if marks, settled := plainMarks(c.Text); settled {
		return c.Text, marks
	}
	return anyNumber(c.Text)
}

// anyNumber is digits for a number in any of the ways that it is written.
func anyNumber(written string) (string, decimalMark) {
	if len(written) > maxNumberLength || !strings.ContainsFunc(written, unicode.IsDigit) {
		return "", 0
	}
	text := strings.TrimPrefix(strings.TrimSpace(strings.TrimSuffix(typography.Replace(width.Fold.String(written)), "%")), "'")
	if body, trailing := strings.CutSuffix(text, "-"); trailing && strings.ContainsAny(body, ".,") && !strings.HasSuffix(body, ".") && !strings.HasSuffix(body, ",") {
		text = "-" + body
	}
	if strings.LastIndexAny(text, "+-") > 0 {
		text = bareExponent.ReplaceAllString(text, "${1}e$2")
	}
	var marks decimalMark
	if withPoint.MatchString(text) {
		marks |= point
	}
	if withComma.MatchString(text) {
		marks |= comma
	}
	return text, marks
}

// plainMarks settles the commonest cells, which are plain numbers, words and dates, without regular expressions.
func plainMarks(text string) (marks decimalMark, settled bool) {
	body := strings.TrimPrefix(text, "-")
	at, others, dashes := -1, 0, 0
	for i := range len(body) {
		switch b := body[i]; {
		case b >= '0' && b <= '9':
		case b == ':' || b == '/' || b|0x20 >= 'a' && b|0x20 <= 'z' && b|0x20 != 'e' && b|0x20 != 'd':
			return 0, true
		case b == '-' && i > 0 && body[i-1] >= '0' && body[i-1] <= '9':
			dashes++
		default:
			at, others = i, others+1
		}
	}
	switch {
	case dashes > 1, body == "", len(text) > maxNumberLength:
		return 0, true
	case dashes == 0 && others == 0:
		return point | comma, true
	case dashes > 0, others > 1, at == 0, at == len(body)-1, body[at] != '.' && body[at] != ',':
		return 0, false
	case len(body)-at == 4 && at <= 3 && body[0] != '0': // the mark may stand between thousands
		return point | comma, true
	case body[at] == '.':
		return point, true
	}
	return comma, true
}

// IsNumber tells whether the cell is a number with one decimal mark or the other.
func (c Cell) IsNumber() bool {
	_, marks := c.digits()
	return marks != 0 && !c.Date
}

func (c Cell) isPercent() bool { return c.Percent || strings.HasSuffix(c.Text, "%") && c.IsNumber() }

// Decimal reads a cell of a format that prescribes the decimal point.
func (c Cell) Decimal() (float64, error) { return c.value(point) }

func (c Cell) value(decimal decimalMark) (float64, error) {
	text, marks := c.digits()
	switch {
	case c.Date:
		return 0, errors.New("the cell is formatted as a date; give it a number format and check its value")
	case marks == 0 && missing.MatchString(c.Text):
		return 0, ErrMissing
	case marks == 0:
		return 0, fmt.Errorf("%.40q is not a number; correct it, or start the row with # to leave it out", c.Text)
	case c.Stored:
		decimal = point
	case decimal == 0 && strings.ContainsAny(text, ".,") && marks == point|comma:
		return 0, fmt.Errorf("the mark in %q may stand before decimals or between thousands; %w", c.Text, ErrMark)
	case decimal == 0:
		decimal = marks
	case marks&decimal == 0:
		return 0, fmt.Errorf("%q does not have the decimal mark of the other numbers; correct it, or check --decimal", c.Text)
	}
	ungroup := ungroupPoint
	if decimal == comma {
		ungroup = ungroupComma
	}
	v, err := strconv.ParseFloat(ungroup.Replace(text), 64)
	if err != nil || v > maxMagnitude || v < -maxMagnitude {
		return 0, fmt.Errorf("%q is too large to compute with; check its exponent", c.Text)
	}
	if c.Percent {
		v *= 100
	}
	return v, nil
}

// decimalOf returns the mark shown by most of the numbers that allow only one.
func (g *Grid) decimalOf(rows []Row) decimalMark {
	if g.decimal != 0 {
		return g.decimal
	}
	var votes [point | comma + 1]int
	commas := false
	for _, r := range rows {
		for _, c := range r.Cells {
			if _, marks := c.digits(); !c.Stored && marks != 0 {
				votes[marks]++
				commas = commas || strings.Contains(c.Text, ",")
			}
		}
	}
	switch {
	case votes[comma] > votes[point]:
		return comma
	case votes[point] > 0, g.separator == ',' && !commas:
		return point
	}
	return 0
}
