package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/talus-fem/talus/internal/input/units"
)

var (
	bracketed = regexp.MustCompile(`^(.*?)[\s_,]*(?:\[([^\[\]]*)\]|\(([^()]*)\))$`)
	suffixed  = regexp.MustCompile(`^(.+?)(?:(?:\s+(?:in|en)\s+|\s*[/,]\s*|[\s_]+)((?i:[kMGh]?Pa|[kM]N/m[2²]|ps[if]|[kt]sf|bar|kN|[cm]m|cm[3³]|ml|pct|percent))|(?:\s+(?:in|en)\s+|\s*/\s*| )([mN])|(?:\s+(?:in|en))?[\s_,/]*(%))$`)
	otherUnit = regexp.MustCompile(`^(?i:[-–—−/1%‰°]|pct|per ?cent|fraction|ratio|deg|°C|hPa|mbar|pF|[kM]?N|kgf?|lbf?|ml|cc|[µμ]ε|microstrain|([cm]?m|ft|in) ?(H2O|WS|CE)|[cm]?m\^?[23²³]|(mm|cm|m|in|g)\^?[3³]?/(mm|cm|m|in|g)\^?[3³]?|kg/cm[2²])$`)

	unitLine = regexp.MustCompile(`^\s*(?i:units?)\s*[:=]\s*\S+\s*$`)

	wideGaps = regexp.MustCompile(`\S+( \S+)*`)
	anyGaps  = regexp.MustCompile(`(?:"[^"]*"|\[[^\]]*\]|\([^)]*\)|\S)+`)
	withUnit = regexp.MustCompile(`[^\s\[(][^\[(]*(\[[^\]]*\]|\([^)]*\))|\S+`)
)

func isUnit(text string) bool {
	for _, d := range []units.Dimension{units.Stress, units.Length, units.Time, units.Velocity, units.UnitWeight} {
		if _, err := units.Factor(text, d); err == nil {
			return true
		}
	}
	return otherUnit.MatchString(text)
}

// Heading splits the text of a header's cell into a name and a unit.
func Heading(text string) (name, unit string) {
	text = strings.Join(strings.Fields(width.Fold.String(text)), " ")
	if m := bracketed.FindStringSubmatch(text); m != nil {
		if strings.HasSuffix(text, "]") || isUnit(strings.TrimSpace(m[3])) {
			return m[1], strings.TrimSpace(m[2] + m[3])
		}
	} else if m := suffixed.FindStringSubmatch(text); m != nil {
		return m[1], m[2] + m[3] + m[4]
	}
	return text, ""
}

// unitRow returns the units of a row in which more than half the cells are units.
func unitRow(texts []string) (found []string, ok bool) {
	balance := 0
	for _, text := range texts {
		name, unit := Heading(text)
		switch {
		case text == "":
		case name == "" || name == "in" && unit != "":
			balance++
		case isUnit(text):
			balance, unit = balance+1, text
		default:
			balance, unit = balance-1, text
		}
		found = append(found, unit)
	}
	return found, balance > 0
}

// readHeader names the columns from the rows above the data, and returns the rows it used.
func (t *Table) readHeader(above []Row, data Row, width int, separator byte) (header []Row, err error) {
	t.Columns = make([]Column, width)
	candidates := afterSettings(above)
	candidates = candidates[max(0, len(candidates)-sampleLines):]
	// Comments are the header only where no other row can be.
	rows := slices.DeleteFunc(slices.Clone(candidates), func(r Row) bool { return r.Comment || r.names(data, width, separator) == nil })
	if len(rows) == 0 {
		rows = slices.DeleteFunc(slices.Clone(candidates), func(r Row) bool { return r.names(data, width, separator) == nil })
	}
	fromEnd := func(k int) []string { // the texts of a row, if it is one of the last k and they are consecutive
		if n := len(rows); n >= k && rows[n-k].Number == rows[n-1].Number-k+1 {
			return rows[n-k].names(data, width, separator)
		}
		return nil
	}
	var skipped []Row
	if n := len(rows); n > 1 && isFormatRow(rows[n-1]) || fromEnd(3) != nil && isProcessingRow(fromEnd(3), fromEnd(2), fromEnd(1)) {
		skipped, rows = rows[n-1:], rows[:n-1]
	}
	var unitTexts []string
	if n := len(rows); n > 0 {
		if found, ok := unitsUnder(fromEnd(2), fromEnd(1)); ok && (n > 1 || !slices.Contains(found, "s")) { // alone, s is a suction
			unitTexts, header, rows = found, append(header, rows[n-1]), rows[:n-1]
		}
	}
	header = append(header, skipped...)
	if n := len(rows); n > 0 {
		header = slices.Insert(header, 0, rows[n-1])
		names := rows[n-1].names(data, width, separator)
		t.Columns = make([]Column, max(width, len(names)))
		for i, text := range names {
			t.Columns[i].Name, t.Columns[i].Unit = Heading(text)
		}
		if n > 1 && rows[n-2].Number == rows[n-1].Number-1 && len(rows[n-2].texts()) == len(rows[n-1].texts()) {
			header = append(header, rows[n-2])
			t.readUpperNames(rows[n-2].names(data, width, separator))
		}
	}
	for i, unit := range unitTexts[:min(len(unitTexts), len(t.Columns))] {
		if own := t.Columns[i].Unit; own != "" && unit != "" && contradicts(own, unit) {
			return nil, fmt.Errorf("%s has two units, %q and %q; remove one", t.Label(i), own, unit)
		} else if own == "" {
			t.Columns[i].Unit = unit
		}
	}
	t.readTitles(above, header)
	return header, nil
}

func (t *Table) readUpperNames(texts []string) {
	for i, text := range texts[:min(len(texts), len(t.Columns))] {
		name, unit := Heading(text)
		if isPlainUnit(name) {
			unit = name
		}
		t.Columns[i].Above = name
		if t.Columns[i].Unit == "" {
			t.Columns[i].Unit = unit
		}
	}
}

func (t *Table) readTitles(above, header []Row) {
	last := 0
	for _, r := range above {
		if !slices.ContainsFunc(header, func(h Row) bool { return h.Number == r.Number }) {
			t.Titles, last = append(t.Titles, strings.Join(r.texts(), " ")), r.Number
		}
	}
	if last > 0 {
		t.note("What stands above the table, down to row %d, was taken as titles.", last)
	}
}

// names returns one text for each column, or nil if the row cannot be part of a header.
func (r Row) names(data Row, width int, separator byte) (texts []string) {
	if separator == ' ' && unitLine.MatchString(r.line) {
		return nil
	}
	if separator != ' ' && len(r.texts()) > 1 {
		numbers := 0
		for i, c := range r.Cells {
			texts = append(texts, c.Text)
			if c.IsNumber() && c.Text != "1" && data.Cell(i).IsNumber() {
				numbers++
			}
		}
		if numbers > 0 {
			return nil
		}
		return texts
	}
	if separator != ' ' && len(r.Cells) > 1 {
		if _, ok := unitRow(r.texts()); !ok {
			return nil
		}
		for _, c := range r.Cells {
			texts = append(texts, c.Text)
		}
		return texts
	}
	// The line is aligned with spaces, as it may be over rows that have tabs.
	if separator != ' ' {
		width = len(data.texts())
	}
	for _, gaps := range []*regexp.Regexp{wideGaps, anyGaps, withUnit} {
		texts = gaps.FindAllString(r.line, width+1)
		if len(texts) == width && !slices.ContainsFunc(texts, isDataValue) {
			for i := range texts {
				texts[i] = strings.Trim(texts[i], `"`)
			}
			if width > 1 && (gaps != anyGaps || !strayUnit(texts)) {
				return texts
			}
		}
	}
	if separator == ' ' {
		return byPosition(r.line, data.line, width)
	}
	return nil
}

func isDataValue(text string) bool { return text != "1" && Cell{Text: text}.IsNumber() }

// strayUnit reports whether splitting at every space has separated names from their units.
func strayUnit(texts []string) bool {
	_, allUnits := unitRow(texts)
	return !allUnits && slices.ContainsFunc(texts, func(s string) bool { name, _ := Heading(s); return name == "" })
}

// byPosition gives each word of a header to the one value that stands under it.
func byPosition(line, data string, width int) []string {
	span := func(s string, at []int) (int, int) {
		return utf8.RuneCountInString(s[:at[0]]), utf8.RuneCountInString(s[:at[1]])
	}
	values := word.FindAllStringIndex(data, width)
	texts, filled := make([]string, width), 0
	for _, at := range wideGaps.FindAllStringIndex(line, width+1) {
		from, to := span(line, at)
		var under []int
		for i, value := range values {
			if left, right := span(data, value); left < to && from < right {
				under = append(under, i)
			}
		}
		if len(under) != 1 || isDataValue(line[at[0]:at[1]]) {
			return nil
		}
		texts[under[0]] = strings.TrimSpace(texts[under[0]] + " " + line[at[0]:at[1]])
		filled++
	}
	if filled < 2 {
		return nil
	}
	return texts
}
