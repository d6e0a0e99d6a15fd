package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/units"
)

var (
	// fieldFormat is a width and a type (string, date or number), as in RDB files.
	fieldFormat = regexp.MustCompile(`^(?i:\d*[sdn])$`)
	// processing is how a logger reduced its samples to one reading.
	processing = regexp.MustCompile(`^(?i:|smp|sample|avg|average|mean|min|max|tot|total|std|med|median|wvc|tm[nx]|sm[mnx]|hst|etsz|rso|inst)$`)
	// loggerUnit is a unit that shows a row of units, though talus does not convert it.
	loggerUnit  = regexp.MustCompile(`^(?:TS|RN|(?i:volts?|mV|deg ?[CF]|°[CF]|k?Hz|cfs))$`)
	timeHeading = regexp.MustCompile(`^(?i:date|datum|fecha|time|zeit|temps|t\b)`)
	sectionLine = regexp.MustCompile(`^\[\pL[^\[\]]{3,}\]$`)
)

func isFormatRow(r Row) bool {
	return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, func(c Cell) bool { return len(c.Text) > 4 || !fieldFormat.MatchString(c.Text) }) &&
		slices.ContainsFunc(r.Cells, func(c Cell) bool { return len(c.Text) > 1 })
}

// afterSettings leaves out the sections of settings, headed "[name]", that precede a section of data.
func afterSettings(above []Row) []Row {
	sections, last := 0, 0
	for i, r := range above {
		if text := strings.Join(r.texts(), " "); sectionLine.MatchString(text) && !isUnit(strings.Trim(text, "[]")) {
			sections, last = sections+1, i
		}
	}
	if sections < 2 {
		return above
	}
	return above[last+1:]
}

// isPlainUnit tells a unit that is not also a usual name of a column, as h, psi and day are.
func isPlainUnit(text string) bool {
	text = strings.Trim(text, "()[]")
	d, _, ok := units.OfReading(text)
	return ok && d != units.Time && !slices.Contains([]string{"in", "M", "psi"}, text) || loggerUnit.MatchString(text)
}

// contradicts tells whether a row of units gives another unit than a heading. Under a length
// or a stress, a dash only fills the cell; under "%" it says that the values are fractions.
func contradicts(headed, under string) bool {
	d, size, known := units.OfReading(headed)
	other, otherSize, otherKnown := units.OfReading(under)
	if known && (missing.MatchString(under) || otherKnown && d == other && size == otherSize) {
		return false
	}
	return !strings.EqualFold(headed, under) && (otherKnown || isUnit(under))
}

// unitsUnder reads a row as the units of the names over it. One plain unit is
// enough, since loggers also write units of their own.
func unitsUnder(names, texts []string) (found []string, ok bool) {
	found, ok = unitRow(texts)
	for i, text := range texts {
		if text != "" && (i >= len(names) || names[i] == "" && i > 0) || timeHeading.MatchString(text) {
			return found, ok
		}
	}
	return found, ok || slices.ContainsFunc(texts, isPlainUnit)
}

// isProcessingRow tells a row such as "Avg, Min" that stands under the names and their units.
func isProcessingRow(names, unitTexts, texts []string) bool {
	_, ok := unitsUnder(names, unitTexts)
	return ok && !slices.ContainsFunc(texts, func(s string) bool { return !processing.MatchString(s) })
}
