package textfile

import (
	"bytes"
	"regexp"
)

var (
	zeroRun     = regexp.MustCompile(`\x00+`)
	zeroLine    = regexp.MustCompile(`(?m)^\x00+\r?$`)
	zeroPadding = regexp.MustCompile(`\x00{8,}`) // longer than any run in wide text
	control     = regexp.MustCompile(`[\x01-\x08\x0e-\x19\x1b-\x1f]`)
)

// MarkZeros mends the zero bytes that a logger leaves in text, as padding or after a loss of power.
// A line of them becomes empty. Any others become U+FFFD, so that a number which they cut short is
// not read as a smaller one. Binary data and wide text are returned as they are.
func MarkZeros(data []byte) (_ []byte, found bool) {
	if bytes.IndexByte(data, 0) < 0 || control.Match(data) || wideEncoding(zeroPadding.ReplaceAll(data, nil)) != nil {
		return data, false
	}
	return zeroRun.ReplaceAll(zeroLine.ReplaceAll(data, nil), []byte("\uFFFD")), true
}
