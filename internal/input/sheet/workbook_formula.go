package sheet

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	maxFormulaLength = 256       // bytes; arithmetic on a row's cells is far shorter
	maxFormulaDepth  = 1000      // of references to formulas that are not yet calculated
	maxFormulaTerms  = 4_000_000 // numbers and references in all the formulas of a sheet
)

// formula is written for the cell at origin. Cells that share it shift its relative references.
type formula struct {
	text   string
	origin address
}

// calculate gives a value to each formula whose stored result is missing or in doubt. Programs that write
// workbooks store nothing, 0 or an old result, and leave the calculation to the spreadsheet that opens the file.
// Only arithmetic is calculated here, since its cost is bounded and its meaning is the same in every spreadsheet.
func (s *worksheet) calculate(stale bool) (notes []string, err error) {
	allZero := !slices.ContainsFunc(s.cells, func(c xlsxCell) bool { return c.formula != nil && !c.isPlaceholder() })
	c := calculator{cells: s.cells, state: make([]formulaState, len(s.cells)), stale: stale, doubted: stale || allZero}
	var changed, trusted []*xlsxCell
	for i := range s.cells {
		cell := &s.cells[i]
		if cell.formula == nil {
			continue
		}
		c.settle(i)
		switch c.state[i] {
		case unknown:
			return nil, cell.uncalculated()
		case corrected:
			changed = append(changed, cell)
		case unchecked:
			trusted = append(trusted, cell)
		case unvisited, sound:
		}
	}
	if allZero && len(changed) > 0 && len(trusted) > 0 { // the zeros that could be checked were wrong
		return nil, trusted[0].uncalculated()
	}
	if len(changed) > 0 {
		notes = append(notes, fmt.Sprintf("The workbook was saved without calculating its formulas, so they were calculated here: %d, from cell %v.", len(changed), changed[0].address))
	}
	if len(trusted) > 0 {
		notes = append(notes, fmt.Sprintf("The results stored for some formulas may be out of date, and were read as they are: %d, from cell %v. Recalculate the workbook to be sure.", len(trusted), trusted[0].address))
	}
	return notes, nil
}

func (c xlsxCell) uncalculated() error {
	return fmt.Errorf("cell %v holds a formula that was never calculated (=%.40s); open the workbook, "+
		"recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it", c.address, c.formula.text)
}

func (c xlsxCell) isPlaceholder() bool {
	v, ok := c.number()
	return c.value == "" || ok && v == 0
}

type formulaState uint8

const (
	unvisited formulaState = iota
	unknown                // it has no result, or is being calculated
	sound                  // its stored result stands
	corrected              // it was calculated, and the stored result was not that
	unchecked              // its stored result is in doubt, and it is more than arithmetic
)

type calculator struct {
	cells          []xlsxCell
	state          []formulaState
	stale, doubted bool
	depth, terms   int
}

func (c *calculator) settle(i int) {
	cell := &c.cells[i]
	if c.state[i] != unvisited {
		return
	}
	absent := cell.value == "" && cell.kind != textCell // a formula may give an empty text
	if !absent && (!c.doubted || !c.stale && cell.kind == textCell) {
		c.state[i] = sound
		return
	}
	c.state[i] = unknown
	v, ok := c.evaluate(cell)
	stored, isNumber := cell.number()
	const roundOff = 1e-12
	switch {
	case ok && isNumber && math.Abs(v-stored) <= roundOff*math.Abs(v):
		c.state[i] = sound
	case ok && (math.IsNaN(v) || math.IsInf(v, 0)):
		c.state[i], cell.kind, cell.value = corrected, errorCell, "#NUM!"
	case ok:
		c.state[i], cell.kind, cell.value = corrected, numberCell, storedText(v)
	case !absent && (!c.stale || !cell.isPlaceholder()):
		c.state[i] = unchecked
	}
}

func (c *calculator) evaluate(cell *xlsxCell) (float64, bool) {
	if len(cell.formula.text) > maxFormulaLength || c.depth == maxFormulaDepth {
		return 0, false
	}
	c.depth++
	defer func() { c.depth-- }()
	origin := cell.formula.origin
	e := expression{calculator: c, rest: strings.TrimPrefix(cell.formula.text, "="), shift: address{cell.row - origin.row, cell.column - origin.column}}
	v := e.sum()
	return v, !e.failed && strings.TrimSpace(e.rest) == ""
}

// valueAt returns the number in a cell. An empty cell counts as 0, as it does in a spreadsheet.
func (c *calculator) valueAt(at address) (float64, bool) {
	i, found := slices.BinarySearchFunc(c.cells, at, func(cell xlsxCell, at address) int { return cell.compare(at) })
	if !found {
		return 0, at.row > 0 && at.column > 0
	}
	if c.cells[i].formula != nil {
		c.settle(i)
	}
	v, ok := c.cells[i].number()
	return v, ok && c.state[i] != unknown
}

// expression evaluates by recursive descent, with the precedence of spreadsheets: a sign binds
// more tightly than a power, and powers group from the left.
type expression struct {
	calculator *calculator
	rest       string
	shift      address
	failed     bool
}

func (e *expression) take(symbol string) (found bool) {
	e.rest, found = strings.CutPrefix(strings.TrimSpace(e.rest), symbol)
	return found
}

func (e *expression) sum() float64 {
	for v := e.product(); ; {
		switch {
		case e.take("+"):
			v += e.product()
		case e.take("-"):
			v -= e.product()
		default:
			return v
		}
	}
}

func (e *expression) product() float64 {
	for v := e.power(); ; {
		switch {
		case e.take("*"):
			v *= e.power()
		case e.take("/"):
			v = finite(v / e.power())
		default:
			return v
		}
	}
}

// finite turns an infinity into NaN, so that a later division cannot hide the error.
func finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func (e *expression) power() float64 {
	v := e.signed()
	for e.take("^") {
		v = finite(math.Pow(v, e.signed()))
	}
	return v
}

func (e *expression) signed() float64 {
	switch {
	case e.take("-"):
		return -e.signed()
	case e.take("+"):
		return e.signed()
	}
	v := e.operand()
	for e.take("%") {
		v /= 100
	}
	return v
}

var (
	formulaNumber    = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	formulaReference = regexp.MustCompile(`^(\$?)([A-Za-z]{1,3})(\$?)(\d+)`)
)

func (e *expression) operand() (v float64) {
	e.calculator.terms++
	ok := false
	if e.failed || e.calculator.terms > maxFormulaTerms {
		e.rest = ""
	} else if e.take("(") {
		v = e.sum()
		ok = e.take(")")
	} else if text := formulaNumber.FindString(e.rest); text != "" {
		number, err := strconv.ParseFloat(text, 64)
		v, ok, e.rest = number, err == nil, e.rest[len(text):]
	} else if m := formulaReference.FindStringSubmatch(e.rest); m != nil {
		e.rest = e.rest[len(m[0]):]
		v, ok = e.reference(m[2]+m[4], m[1] != "", m[3] != "")
	}
	e.failed = e.failed || !ok
	return v
}

func (e *expression) reference(name string, fixedColumn, fixedRow bool) (float64, bool) {
	at, ok := parseAddress(name)
	if !ok {
		return 0, false
	}
	if !fixedColumn {
		at.column += e.shift.column
	}
	if !fixedRow {
		at.row += e.shift.row
	}
	return e.calculator.valueAt(at)
}
