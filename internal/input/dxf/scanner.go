package dxf

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/talus-fem/talus/internal/input/textfile"
)

const binaryMark = "AutoCAD Binary DXF\r\n\x1a\x00"

// scanner walks the pairs of a file, each a group code and its value. In a text file each has a line.
type scanner struct {
	rest      string
	position  int    // the line of the value, or in a binary file the byte at which the pair starts
	size      int    // of a binary file, in bytes
	codeBytes int    // 0 in a text file, 1 in a binary one of R12, and 2 in later ones
	encoding  string // of a binary file's names

	code    int
	value   string
	numeric float64 // the value, if it is a binary number
	err     error
}

func binaryScanner(data []byte) scanner {
	s := scanner{rest: string(data[len(binaryMark):]), size: len(data), codeBytes: 1}
	if strings.HasPrefix(s.rest, "\x00\x00") { // the code of the first SECTION
		s.codeBytes = 2
	}
	return s
}

func (s *scanner) place(position int) string {
	if s.codeBytes > 0 {
		return fmt.Sprintf("byte %d", position)
	}
	return fmt.Sprintf("line %d", position)
}

func (s *scanner) fail(problem string) {
	if s.err == nil {
		s.err = fmt.Errorf("%s: %s; %s", s.place(s.position), problem, saveAsText)
	}
}

// next moves to the next pair, and reports whether there is one.
func (s *scanner) next() bool {
	if s.codeBytes > 0 {
		s.nextBinary()
		return s.err == nil
	}
	code := s.nextLine()
	for code == "" && s.err == nil {
		code = s.nextLine()
	}
	var err error
	if s.code, err = strconv.Atoi(code); err != nil {
		s.fail(fmt.Sprintf("%.30q stands where a DXF group code should", code))
	}
	s.value = s.nextLine()
	return s.err == nil
}

func (s *scanner) nextLine() string {
	if s.rest == "" {
		s.fail("the drawing is cut short")
	}
	var line string
	line, s.rest, _ = strings.Cut(s.rest, "\n")
	s.position++
	return strings.TrimSpace(line)
}

// nextBinary knows each value's type by its code, as Autodesk's DXF Reference lists them.
func (s *scanner) nextBinary() {
	const longCode = 255 // in R12, the code follows in two bytes
	s.position = s.size - len(s.rest)
	s.code, s.value, s.numeric = int(s.unsigned(s.codeBytes)), "", 0
	if s.codeBytes == 1 && s.code == longCode {
		s.code = int(s.unsigned(2))
	}
	in := func(first, last int) bool { return s.code >= first && s.code <= last }
	switch {
	case in(10, 59), in(110, 149), in(210, 239), in(460, 469), in(1010, 1059):
		s.numeric = math.Float64frombits(s.unsigned(8))
	case in(60, 79), in(170, 179), in(270, 289), in(370, 389), in(400, 409), in(1060, 1070):
		s.numeric = float64(int16(s.unsigned(2)))
	case in(90, 99), in(420, 429), in(440, 459), in(1071, 1071):
		s.numeric = float64(int32(s.unsigned(4)))
	case in(160, 169):
		s.take(8)
	case in(290, 299):
		s.take(1)
	case in(310, 319), in(1004, 1004):
		s.take(int(s.unsigned(1)))
	default:
		text, _, _ := strings.Cut(s.rest, "\x00")
		s.take(len(text) + 1)
		s.value = strings.TrimSpace(text)
	}
}

func (s *scanner) take(n int) (taken string) {
	if n > len(s.rest) {
		s.fail("the drawing is cut short")
		return ""
	}
	taken, s.rest = s.rest[:n], s.rest[n:]
	return taken
}

func (s *scanner) unsigned(size int) uint64 {
	var b [8]byte
	copy(b[:], s.take(size))
	return binary.LittleEndian.Uint64(b[:])
}

// number returns the value, and whether it is a finite number.
func (s *scanner) number() (float64, bool) {
	x := s.numeric
	if s.codeBytes == 0 {
		var err error
		if x, err = strconv.ParseFloat(s.value, 64); err != nil {
			return 0, false
		}
	}
	return x, !math.IsNaN(x) && !math.IsInf(x, 0)
}

// text returns the value as it is written, or would be in a text file.
func (s *scanner) text() string {
	if s.codeBytes > 0 && s.value == "" {
		return fmt.Sprint(s.numeric)
	}
	return s.value
}

// name returns the value as the name of a layer, block or file.
func (s *scanner) name() string {
	name := s.value
	if !utf8.ValidString(name) {
		if text, err := textfile.DecodeAs([]byte(name), s.encoding); err == nil {
			name = text.Content
		}
	}
	if strings.Contains(name, `\U+`) {
		return unescape(name)
	}
	return name
}

func (s *scanner) at(word string) bool {
	return s.code == codeEntity && strings.EqualFold(s.value, word)
}
