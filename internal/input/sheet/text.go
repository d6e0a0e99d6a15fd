package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/talus-fem/talus/internal/input/textfile"
)

const (
	maxLine     = 100_000 // bytes
	sampleLines = 300     // examined to find the separator
)

var (
	declared = regexp.MustCompile(`^"?(?i:sep)=([\t ;,|])"?[;,]*\n`)
	word     = regexp.MustCompile(`(?:"[^"]*"|\d\x{a0}\d|[^\s\x{a0}])+`)
	// runTogether is numbers that the wrong separator has left in one cell.
	runTogether = regexp.MustCompile(`^[-−+.eE\d]*\d[-−+.eE\d]*[,;|\t ][-−+.eE\d,;|\t ]*$`)
)

func (g *Grid) readText(data []byte, encoding string) error {
	data, hasZeros := textfile.MarkZeros(data)
	if hasZeros {
		g.Notes = append(g.Notes, "The text has zero bytes, as after a logger's loss of power; no cell that holds one is read as a number.")
	}
	decoded, err := textfile.DecodeAs(data, encoding)
	if errors.Is(err, textfile.ErrBinary) {
		return errors.New("is neither text nor an xlsx workbook; if it is text, name its encoding with --encoding")
	} else if err != nil {
		return fmt.Errorf("%w; correct --encoding", err)
	}
	if decoded.Guessed {
		g.Notes = append(g.Notes, "The text is not Unicode and was read as Windows-1252; --encoding names another.")
	}
	text, number := decoded.Content, 1
	if m := declared.FindStringSubmatch(text); m != nil {
		g.separator, text, number = m[1][0], text[len(m[0]):], 2
	} else {
		g.separator = separatorOf(text)
	}
	rows, cells := measure(text, g.separator)
	if rows > MaxRows || cells > MaxCells {
		return errTooLong
	}
	g.Rows = make([]Row, 0, rows+1)
	for text != "" {
		line, _, _ := strings.Cut(text, "\n")
		if strings.TrimSpace(line) == "" {
			text, number = text[min(len(line)+1, len(text)):], number+1
			continue
		}
		if len(line) > maxLine {
			return fmt.Errorf("row %d is longer than the limit of %d characters", number, maxLine)
		}
		row := Row{Number: number, line: strings.ReplaceAll(line, "\u00a0", " ")}
		if blanked, ok := uncomment(row.line); ok {
			row.Comment, row.line = true, blanked
			row.Cells, _ = splitRow(blanked, g.separator, number)
			text, number = text[min(len(line)+1, len(text)):], number+1
		} else {
			var used int
			row.Cells, used = splitRow(text, g.separator, number)
			text, number = text[used:], number+strings.Count(text[:used], "\n")
		}
		if err := g.add(row); err != nil {
			return err
		}
	}
	if g.separator == '\t' {
		g.dropAlignmentTabs()
	}
	if g.separator == ' ' {
		g.joinTypedUnits()
	}
	return nil
}

// measure counts the lines that have a digit, and at least the cells in them, so that
// a file past a limit is refused before it is cut up.
func measure(text string, separator byte) (rows, cells int) {
	for line := range strings.Lines(text) {
		digits, inQuotes, n := false, false, 0
		for i := range len(line) {
			switch b := line[i]; {
			case b == '"':
				inQuotes = !inQuotes
			case b >= '0' && b <= '9':
				digits = true
			case b == separator && !inQuotes && (b != ' ' || i > 0 && line[i-1]-'0' <= 9):
				n++
			}
		}
		if digits {
			rows, cells = rows+1, cells+n
		}
	}
	return rows, cells
}

// uncomment blanks the mark of a comment line, which may yet be the header.
func uncomment(line string) (string, bool) {
	start := strings.TrimLeft(line, " ")
	if !strings.HasPrefix(start, "#") && !strings.HasPrefix(start, "//") || formulaError.MatchString(start) {
		return line, false
	}
	rest := strings.TrimLeft(start, "#/")
	return strings.Repeat(" ", len(line)-len(rest)) + rest, true
}

// separatorOf takes the first separator that cuts numbers cleanly out of at
// least half as many lines as the best one does.
func separatorOf(text string) byte {
	const separators = "\t;|, "
	var clean [len(separators)]int
	sampled, known := 0, unitCache{}
	for line := range strings.Lines(text) {
		if _, comment := uncomment(line); comment || len(line) > maxLine || !strings.ContainsFunc(line, unicode.IsDigit) {
			continue
		}
		for i := range separators {
			if splitsCleanly(line, separators[i], known) {
				clean[i]++
			}
		}
		sampled++
		if sampled == sampleLines {
			break
		}
	}
	for i, n := range clean {
		if n > 0 && 2*n >= slices.Max(clean[:]) {
			return separators[i]
		}
	}
	return ','
}

func splitsCleanly(line string, separator byte, known unitCache) bool {
	cells, _ := splitRow(line, separator, 0)
	numbers, filled := 0, 0
	for _, c := range cells {
		if c.Text != "" {
			filled++
		}
		if c.IsNumber() && (separator != ',' || !strings.Contains(c.Text, " ") || strings.Contains(line, `"`)) || separator != ' ' && known.typedUnit(c) != "" {
			numbers++
		} else if runTogether.MatchString(c.Text) {
			return false
		}
	}
	if separator == ' ' && numbers == 1 {
		// A date and a value, perhaps with its unit, and not a title.
		return (filled == 2 || filled == 3 && known.find(cells[2].Text).size > 0) && unicode.IsDigit(rune(cells[0].Text[0]))
	}
	return numbers > 0 && filled > 1
}

// splitRow returns the cells of the first row of text, and the bytes it takes up.
func splitRow(text string, separator byte, row int) (cells []Cell, used int) {
	if separator == ' ' {
		line, _, _ := strings.Cut(text, "\n")
		return splitAligned(line, row), min(len(line)+1, len(text))
	}
	stops := string(separator) + "\n"
	first, _, _ := strings.Cut(text, "\n")
	cells = make([]Cell, 0, min(strings.Count(first, stops[:1]), MaxColumns)+1)
	for len(cells) <= MaxColumns {
		content, size := quoted(text[used:], stops)
		if size == 0 {
			size = strings.IndexAny(text[used:], stops)
			if size < 0 {
				size = len(text) - used
			}
			content = text[used : used+size]
		}
		cells, used = append(cells, Cell{Text: trim(content), Row: row}), used+size+1
		if used > len(text) || text[used-1] == '\n' {
			break
		}
	}
	return cells, min(used, len(text))
}

// quoted reads a cell in quotes. A quote that is not closed at the end of a
// cell is an ordinary character, so that it cannot swallow the rows below.
func quoted(text, stops string) (content string, size int) {
	body, ok := strings.CutPrefix(strings.TrimLeft(strings.TrimPrefix(text, "="), " "), `"`)
	for i := 0; ok && i < len(body); i++ {
		if body[i] != '"' {
			continue
		}
		if strings.HasPrefix(body[i+1:], `"`) {
			i++
			continue
		}
		rest := strings.TrimLeft(body[i+1:], " ")
		if rest != "" && !strings.Contains(stops, rest[:1]) {
			break
		}
		return strings.ReplaceAll(body[:i], `""`, `"`), len(text) - len(rest)
	}
	return "", 0
}

// splitAligned cuts at spaces. The words before the first number are one label.
func splitAligned(line string, row int) (cells []Cell) {
	words := strings.Fields(line)
	if strings.ContainsFunc(line, func(r rune) bool { return r == '"' || r > unicode.MaxASCII }) {
		words = word.FindAllString(line, MaxColumns+1)
	}
	for _, w := range words {
		w = trim(strings.Trim(w, `"`))
		if w != "" {
			cells = append(cells, Cell{Text: w, Row: row})
		}
	}
	if first := slices.IndexFunc(cells, Cell.IsNumber); first > 1 {
		cells[first-1].Text = strings.Join(Row{Cells: cells[:first]}.texts(), " ")
		cells = cells[first-1:]
	}
	return cells
}

// dropAlignmentTabs drops empty cells where runs of tabs only line the columns up:
// every row of numbers is then as full as any row, but not in the same places.
func (g *Grid) dropAlignmentTabs() {
	filled, places, fullest := map[int]bool{}, map[string]bool{}, 0
	for _, r := range g.Rows {
		fullest = max(fullest, len(r.texts()))
		if pattern := r.pattern(); !r.Comment && strings.Count(pattern, "1") > 1 {
			filled[len(r.texts())], places[pattern] = true, true
		}
	}
	if len(filled) != 1 || !filled[fullest] || len(places) == 1 {
		return
	}
	for i, r := range g.Rows {
		g.Rows[i].Cells = slices.DeleteFunc(r.Cells, func(c Cell) bool { return c.Text == "" })
	}
}

func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
