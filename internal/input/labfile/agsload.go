package labfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/talus-fem/talus/internal/input/sheet"
)

// The limits on an AGS4 file. Most of a large one is soundings and monitoring, which are skipped.
const (
	maxAGSBytes = 500_000_000
	maxAGSRows  = 30_000 // in the groups of laboratory tests, and again in those that describe them
	agsBuffer   = 1 << 16
)

var (
	agsStart = regexp.MustCompile(`(?:^|[\r\n]) *"?GROUP"? *[,;\t][^\r\n]*\s+"?HEADING`)
	agsGroup = regexp.MustCompile(`^"?GROUP"? *[,;\t] *"?(\w*)`)
)

func isTestGroup(name string) bool { return slices.Contains(testGroups(), name) }

func testGroups() []string {
	return []string{"TREG", "TRET", "TRIG", "TRIT", "SHBG", "SHBT", "CONG", "CONS"}
}

// isDescriptiveGroup tells the groups of strata and of abbreviations, without which the tests can still be read.
func isDescriptiveGroup(name string) bool { return name == "GEOL" || name == "ABBR" }

// loadGrid returns the cells of a file, but of an AGS4 file only those of the groups that are read.
func loadGrid(path string, o sheet.Options) (*sheet.Grid, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return sheet.Load(path, o)
	}
	file, err := os.Open(path)
	if err != nil {
		return sheet.Load(path, o) // which words the error
	}
	defer file.Close()
	lines, marked := textReader(file)
	if head, _ := lines.Peek(agsBuffer); !agsStart.Match(head) {
		return sheet.Load(path, o)
	}
	if info.Size() > maxAGSBytes {
		return nil, fmt.Errorf("is larger than the limit of %d MB for an AGS4 file; export the laboratory's groups alone", maxAGSBytes/1_000_000)
	}
	if marked {
		o.Encoding = ""
	}
	return decodeAGS(lines, o)
}

// textReader turns text with a byte-order mark into UTF-8 without one, and tells whether it had one.
func textReader(file io.Reader) (*bufio.Reader, bool) {
	raw := bufio.NewReaderSize(file, agsBuffer)
	head, _ := raw.Peek(3)
	switch {
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		_, _ = raw.Discard(3) // they are in the buffer
		return raw, true
	case bytes.HasPrefix(head, []byte("\xFF\xFE")), bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return bufio.NewReaderSize(transform.NewReader(raw, unicode.BOMOverride(transform.Nop)), agsBuffer), true
	}
	return raw, false
}

// excerpt is the lines of an AGS4 file that are worth cutting into cells.
type excerpt struct {
	text                   []byte
	numbers                []int // of each line in the file
	group                  string
	testRows, descriptions int
}

func decodeAGS(lines *bufio.Reader, o sheet.Options) (*sheet.Grid, error) {
	end := byte('\n')
	if head, _ := lines.Peek(agsBuffer); !bytes.Contains(head, []byte("\n")) {
		end = '\r'
	}
	var e excerpt
	for number, last := 1, false; !last; number++ {
		line, err := lines.ReadSlice(end)
		for ; errors.Is(err, bufio.ErrBufferFull); _, err = lines.ReadSlice(end) {
			if isTestGroup(e.group) {
				return nil, fmt.Errorf("row %d is longer than the limit of %d characters", number, agsBuffer)
			}
			line = nil
		}
		last = errors.Is(err, io.EOF)
		if err != nil && !last {
			return nil, fmt.Errorf("cannot be read: %w", err)
		}
		if err := e.add(bytes.Trim(line, " \r\n"), number); err != nil {
			return nil, err
		}
	}
	grid, err := sheet.Decode(e.text, o)
	if err != nil {
		return nil, err
	}
	for i, row := range grid.Rows {
		grid.Rows[i].Number = e.numbers[min(row.Number, len(e.numbers))-1]
	}
	if e.descriptions > maxAGSRows {
		grid.Notes = append(grid.Notes, fmt.Sprintf("Only the first %d rows of GEOL and ABBR were read, so some specimens may lack their geological unit.", maxAGSRows))
	}
	return grid, nil
}

func (e *excerpt) add(line []byte, number int) error {
	kind := bytes.TrimPrefix(line, []byte(`"`))
	if bytes.HasPrefix(kind, []byte("GROUP")) {
		if m := agsGroup.FindSubmatch(line); m != nil {
			e.group = string(m[1])
		}
	}
	switch {
	case len(line) == 0:
		return nil
	case isDescriptiveGroup(e.group):
		e.descriptions++
		if e.descriptions > maxAGSRows {
			return nil
		}
	case e.group == "" || isTestGroup(e.group) || bytes.HasPrefix(kind, []byte("GROUP")) || bytes.HasPrefix(kind, []byte("HEADING")):
		e.testRows++
	default:
		return nil
	}
	e.text, e.numbers = append(append(e.text, line...), '\n'), append(e.numbers, number)
	if e.testRows > maxAGSRows || len(e.text) > sheet.MaxBytes {
		return fmt.Errorf("its laboratory tests pass the limit of %d rows or %d MB; export fewer locations", maxAGSRows, sheet.MaxBytes/1_000_000)
	}
	return nil
}
