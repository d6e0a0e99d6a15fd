package timeseries

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/units"
)

// maxTitles bounds the lines above a table that are searched for units.
const maxTitles = 2000

var (
	unitSetting  = regexp.MustCompile(`^(?i:(.*?)[\s_]*\b(?:units?(?: of measure(?:ment)?)?|einheit|unités?|unidad(?:es)?))(\s*[:=]\s*|\s+|$)(.*)$`)
	nameSetting  = regexp.MustCompile(`^(?i:identification|channel(?: name)?|parameter|variable)\s*[:=]\s*(\pL.*)$`)
	rangeSetting = regexp.MustCompile(`^(?i:range|reference level)\s*[:=]\s*[-+\d., ]+(\S.*)$`)
	unitPhrase   = regexp.MustCompile(`(?:\b(?i:in|en)\s+|[(\[:=,]\s*)(\pL[\pL\d/]*(?: (?i:of water|h2o))?)`)
	readingWords = regexp.MustCompile(`(?i)\b(values?|readings?|data|measurements?|levels?|elevations?|heights?|stages?|heads?|pressures?|depths?)\b`)
	laterNumber  = regexp.MustCompile(`^[)\]]?\s*[:=]?\s*[-+]?\d`)
	codedName    = regexp.MustCompile(`^\d+(_\d+)+$`)
	afterUnit    = regexp.MustCompile(`\s*(\(.*|\b(above|below)\b.*)$`)
)

// statement is a unit that a line above the table gives.
type statement struct {
	unit, line string
	explicit   bool // the line is there to give the unit, and does not only mention one
}

func isReadingUnit(text string) bool {
	d, _, ok := units.OfReading(text)
	return ok && d != units.Time
}

// titlesOf returns the lines above the table, and then those below it.
func titlesOf(table *sheet.Table) []string {
	return slices.Concat(table.Titles[max(0, len(table.Titles)-maxTitles):], table.Footers)
}

// nameChannels names the columns of a table without a header after the channels that are listed above it.
func nameChannels(table *sheet.Table) {
	if slices.ContainsFunc(table.Columns, func(c sheet.Column) bool { return c.Name != "" }) {
		return
	}
	var names []string
	for _, line := range titlesOf(table) {
		if m := nameSetting.FindStringSubmatch(line); m != nil && !slices.Contains(names, m[1]) {
			names = append(names, m[1])
		}
	}
	columns := columnsWhere(table, func(i int, _ sheet.Column) bool { return mostly(table, i, sheet.Cell.IsNumber) })
	if len(columns) == len(names) {
		for k, i := range columns {
			table.Columns[i].Name = names[k]
		}
	}
}

// description returns the line that explains a heading made of codes, such as "1_62614".
func description(table *sheet.Table, column int) string {
	name := table.Columns[column].Name
	if !codedName.MatchString(name) {
		return ""
	}
	codes := strings.Split(name, "_")
	for _, line := range titlesOf(table) {
		words := strings.Fields(strings.ReplaceAll(line, "_", " "))
		if len(words) > len(codes) && slices.Equal(words[:len(codes)], codes) {
			return strings.Join(words[len(codes):], " ")
		}
	}
	return ""
}

// describedUnit returns the unit at the end of a description such as "Gage height, feet (Mean)".
func describedUnit(text string) string {
	parts := strings.Split(text, ",")
	for _, part := range slices.Backward(parts[1:]) {
		if unit := strings.TrimSpace(afterUnit.ReplaceAllString(part, "")); isReadingUnit(unit) {
			return unit
		}
	}
	// A spreadsheet may have cut the line at its commas.
	if words := strings.Fields(text); len(parts) == 1 && !strings.Contains(text, " per ") && !strings.Contains(text, "acre") {
		if i := slices.IndexFunc(words, func(w string) bool { return w != "in" && isReadingUnit(w) }); i >= 0 {
			return words[i]
		}
	}
	return strings.TrimSpace(afterUnit.ReplaceAllString(parts[len(parts)-1], ""))
}

// unitsAbove returns what the lines above the table say of a column's unit. Lines
// that name the column take precedence over those that speak of the whole table.
func unitsAbove(table *sheet.Table, column int) []statement {
	if text := description(table, column); text != "" {
		return []statement{{describedUnit(text), text, true}}
	}
	var own, general, mentioned, mentionedGenerally []statement
	name, titles := strings.ToLower(table.Columns[column].Name), titlesOf(table)
	if upper := table.Columns[column].Above; upper != "in" && isReadingUnit(upper) && !sameUnit(upper, table.Columns[column].Unit) {
		own = append(own, statement{upper, upper, true})
	}
	var subject []int // the columns that the last line with a name alone has named
	for i, line := range titles {
		if m := nameSetting.FindStringSubmatch(line); m != nil {
			subject = named(table, m[1])
		} else if columns := named(table, strings.TrimSuffix(line, ":")); columns != nil && mostly(table, columns[0], sheet.Cell.IsNumber) {
			subject = columns
		}
		if m := rangeSetting.FindStringSubmatch(line); m != nil && slices.Contains(subject, column) {
			mentioned = append(mentioned, statement{m[1], line, false})
		}
		about, unit := unitSettingOf(line, titles[min(i+1, len(titles)-1)])
		if each := strings.Fields(unit); len(each) > 1 && len(each) == len(table.Columns)-1 && column > 0 && !isReadingUnit(unit) && slices.ContainsFunc(each, isReadingUnit) {
			unit = each[column-1]
		}
		switch of := named(table, about); {
		case unit == "" || measures(unit, units.Time):
			if isAboutAnother(table, column, line) {
				continue
			}
			if unit := mentionedUnit(line, name); name != "" && unit != "" {
				mentioned = append(mentioned, statement{unit, line, false})
			} else if unit := mentionedUnit(line, strings.ToLower(readingWords.FindString(line))); unit != "" {
				mentionedGenerally = append(mentionedGenerally, statement{unit, line, false})
			}
		case slices.Contains(of, column), about == "" && slices.Contains(subject, column):
			own = append(own, statement{unit, line, true})
		case about == "" && subject == nil, of == nil && readingWords.MatchString(about):
			general = append(general, statement{unit, line, true})
		}
	}
	for _, found := range [][]statement{own, mentioned, general} {
		if found != nil {
			return found
		}
	}
	return mentionedGenerally
}

// otherQuantities are what a title may give a unit to, beside the readings.
var otherQuantities = regexp.MustCompile(`(?i)\b(rain\w*|precip\w*|evapo\w*|diameter|accuracy|resolution|chainage|distance)\b`)

// isAboutAnother tells a line that does not name a column, and speaks of another column or quantity.
func isAboutAnother(table *sheet.Table, column int, line string) bool {
	line = strings.ToLower(line)
	names := func(c sheet.Column) bool { return len(c.Name) > 1 && strings.Contains(line, strings.ToLower(c.Name)) }
	return !names(table.Columns[column]) && (otherQuantities.MatchString(line) || slices.ContainsFunc(table.Columns, func(c sheet.Column) bool {
		return names(c) && !isNamed(c, dateNames) && !isNamed(c, timeNames) && !isNamed(c, seriesNames) && !isBookkeeping(c)
	}))
}

// unitSettingOf reads a line such as "Unit: cm" or "Level units = ft". The unit may stand on the next line.
func unitSettingOf(line, next string) (about, unit string) {
	m := unitSetting.FindStringSubmatch(line)
	if m == nil {
		return "", ""
	}
	unit = strings.Trim(strings.TrimPrefix(m[3], "in "), "()[] ")
	if unit == "" && isReadingUnit(next) {
		return m[1], next
	}
	first, _, _ := strings.Cut(unit, " ")
	if unit == "" || unicode.IsDigit(rune(unit[0])) || !strings.ContainsAny(m[2], ":=") && !isReadingUnit(first) {
		return "", ""
	}
	return m[1], unit
}

// mentionedUnit returns the first unit after a word in a line such as "Levels in feet" or
// "Level (cm)". Without a word, the unit must start the line or end it in brackets.
func mentionedUnit(line, word string) string {
	_, rest, found := strings.Cut(strings.ToLower(line), word)
	if !found || len(rest) > len(line) {
		return ""
	}
	rest = line[len(line)-len(rest):]
	for _, at := range unitPhrase.FindAllStringSubmatchIndex(rest, -1) {
		unit := rest[at[2]:at[3]]
		if unit != "in" && unit != "M" && (word != "" || at[0] == 0 || rest[at[1]:] == ")" || rest[at[1]:] == "]") && isReadingUnit(unit) && !laterNumber.MatchString(rest[at[1]:]) {
			return unit
		}
	}
	return ""
}
