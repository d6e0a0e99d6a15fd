package timeseries

import "strings"

// splitPlainDate is splitDate for the form that loggers write, such as 2024-03-31 08:00:00 or
// 3/31/2024 8:00, without the cost of regular expressions. It fails on any other form.
func splitPlainDate(text string) (s dateFields, ok bool) {
	var numbers [6]string // the three of the date, then hours, minutes and seconds
	separators := [...]string{"-/.", "-/.", " T", ":", ":", ""}
	count := 0
	for rest := text; ; count++ {
		digits := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
		if digits == 0 || digits > 4 || count > 2 && digits > 2 || count > 3 && digits < 2 {
			return s, false
		}
		numbers[count], rest = rest[:digits], rest[digits:]
		if rest == "" {
			break
		}
		if strings.IndexByte(separators[count], rest[0]) < 0 {
			return s, false
		}
		rest = rest[1:]
	}
	if count < 2 || count == 3 {
		return s, false
	}
	var clock [3]int
	for i, digits := range numbers[3:] {
		for _, digit := range []byte(digits) {
			clock[i] = 10*clock[i] + int(digit-'0')
		}
	}
	s.clock, s.dotted = float64(3600*clock[0]+60*clock[1]+clock[2]), strings.Count(text, ".") == 2
	return s, clock[1] < 60 && clock[2] < 60 && s.clock < day && s.readParts(numbers[:3])
}
