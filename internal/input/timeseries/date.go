package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"
)

const day = 86400.0

// Zone is the offset of a clock from UTC.
type Zone struct {
	Seconds int
	Known   bool
}

// Date returns the date of a dated record's time, to the second. It is in UTC only by name.
func Date(t float64) time.Time { return time.Unix(int64(math.Round(t)), 0).UTC() }

// Stamp writes a date in ISO order, with no more of its time of day than it needs.
func Stamp(t time.Time) string {
	return strings.TrimSuffix(strings.TrimSuffix(t.Format(time.DateTime), ":00"), " 00:00")
}

// ParseDate reads one date. If it has a zone it is brought to the one given,
// or becomes that zone if none is known.
func ParseDate(text, order string, zone *Zone) (float64, error) {
	s, ok := splitDate(text)
	if !ok {
		return 0, errors.New("is not a date")
	}
	if s.zoneLabel != "" && !s.zone.Known {
		return 0, errors.New("has a zone that is unknown or one of several")
	}
	if order == "" {
		if s.order == "" && s.parts[0] != s.parts[1] && s.fits("dmy") && s.fits("mdy") {
			return 0, errors.New("could have the day or the month first")
		}
		order = "dmy"
		if !s.fits(order) {
			order = "mdy"
		}
	}
	t, ok := s.time(order)
	if !ok {
		return 0, fmt.Errorf("is not a day of the years %d to %d", firstYear, lastYear)
	}
	if !zone.Known {
		*zone = s.zone
	}
	return t + s.zone.shiftTo(*zone), nil
}

func (z Zone) shiftTo(other Zone) float64 {
	if !z.Known {
		return 0
	}
	return float64(other.Seconds - z.Seconds)
}

const firstYear, lastYear = 1850, 2199

// maxOffsetHours is the furthest that a zone lies from UTC.
const maxOffsetHours = 14

// dateFields is a date taken apart, before the order of its parts is known.
type dateFields struct {
	parts, digits [3]int
	order         string // where the text alone shows it
	dotted        bool
	clock         float64 // s into the day
	zone          Zone
	zoneLabel     string // an abbreviation, which may be ambiguous
	year          int    // with its century, where the other rows have told it
}

var (
	clockAtEnd      = regexp.MustCompile(`(?:^|t|[\s,_]+)(\d{1,2})(?::|h ?)(\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:([ap])\.? ?m\.?|uhr|h)? ?(?:\(?([a-z]{1,4})\)?)? ?(?:([+-])(\d\d?):?(\d\d)?)?$`)
	compact         = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)(?:[t _]?(\d\d)(\d\d)(\d\d)?)?(z|[+-][\d:]+|[t ].*)?$`)
	bareClock       = regexp.MustCompile(`^(\d+[-/.]\w+[-/.]\d+) (\d\d)(\d\d)$`)
	dateWord        = regexp.MustCompile(`\d+|\pL+`)
	dateText        = regexp.MustCompile(`^[\d\pL ./,'-]+$`)
	plainCharacters = strings.NewReplacer("é", "e", "û", "u", "ä", "a", "á", "a", "à", "a", "\u0301", "", "\u0302", "", "\u0308", "",
		"–", "-", "‐", "-", "‑", "-", "−", "-", "’", "'", "年", "-", "月", "-", "日", " ")

	// In English, French, German and Spanish, without accents.
	months = [12]string{"january janvier januar janner enero", "february fevrier februar febrero", "march mars marz maerz mrz marzo",
		"april avril abril", "may mai mayo", "june juin juni junio", "july juillet juli julio", "august aout agosto",
		"september septembre septiembre setiembre", "october octobre oktober octubre", "november novembre noviembre",
		"december decembre dezember diciembre"} //nolint:misspell // French
	weekdays = "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche " +
		"montag dienstag mittwoch donnerstag freitag samstag sonntag lunes martes miercoles jueves viernes sabado domingo"
	fillers = []string{"st", "nd", "rd", "th", "er", "of", "de", "del", "le", "den", "at", "a", "um", "las"}
)

// normalise folds case, accents, dashes and spaces.
func normalise(text string) string {
	return strings.TrimPrefix(strings.Join(strings.Fields(plainCharacters.Replace(strings.ToLower(width.Fold.String(text)))), " "), "'")
}

// splitDate splits a date into its three numbers, its time of day and its zone.
func splitDate(text string) (dateFields, bool) {
	if s, ok := splitPlainDate(text); ok {
		return s, true
	}
	return splitAnyDate(text)
}

func splitAnyDate(text string) (s dateFields, ok bool) {
	if len(text) < 5 || len(text) > 80 {
		return s, false
	}
	text = normalise(text)
	if m := compact.FindStringSubmatch(text); m != nil {
		text = m[1] + "-" + m[2] + "-" + m[3]
		if m[4] != "" {
			text += " " + strings.TrimSuffix(m[4]+":"+m[5]+":"+m[6], ":")
		}
		text += m[7]
	}
	text, ok = s.cutClock(bareClock.ReplaceAllString(text, "$1 $2:$3"))
	if !ok || !dateText.MatchString(text) {
		return s, false
	}
	words := slices.DeleteFunc(dateWord.FindAllString(text, -1), func(w string) bool { return slices.Contains(fillers, w) })
	if len(words) == 4 && len(words[0]) > 1 && anyHasPrefix(weekdays, words[0]) {
		words = words[1:]
	}
	if len(words) != 3 {
		return s, false
	}
	s.dotted = strings.Count(text, ".") >= 2
	return s, s.readParts(words)
}

func (s *dateFields) readParts(words []string) bool {
	for i, word := range words {
		if n, err := strconv.Atoi(word); err == nil {
			s.parts[i], s.digits[i] = n, len(word)
			continue
		}
		s.parts[i] = monthOf(word)
		if s.parts[i] == 0 || s.order != "" || i == 2 {
			return false
		}
		s.order = []string{"mdy", "dmy"}[i]
	}
	if s.digits[0] == 4 {
		s.order = "ymd"
		return s.digits[1] <= 2 && s.digits[2] <= 2
	}
	return s.digits[0] <= 2 && s.digits[1] <= 2 && (s.digits[2] == 2 || s.digits[2] == 4)
}

// cutClock takes a time of day off the end of a text, and fails if no clock shows it.
func (s *dateFields) cutClock(text string) (rest string, ok bool) {
	if !strings.ContainsAny(text, ":h") {
		return text, true
	}
	m := clockAtEnd.FindStringSubmatch(text)
	if m == nil {
		return text, true
	}
	number := func(i int) int { n, _ := strconv.Atoi(m[i]); return n } // 0 where it is absent
	hour, minute, second := number(1), number(2), number(3)
	if m[5] != "" {
		if hour > 12 {
			return "", false
		}
		hour %= 12
		if m[5] == "p" {
			hour += 12
		}
	}
	fraction, _ := strconv.ParseFloat("0"+strings.ReplaceAll(m[4], ",", "."), 64)
	s.clock = float64(3600*hour+60*minute+second) + fraction
	s.zone = Zone{3600*number(8) + 60*number(9), m[7] != ""}
	if m[7] == "-" {
		s.zone.Seconds *= -1
	}
	if m[6] != "" && m[6] != "hrs" && !s.zone.Known {
		named, ok := zoneNamed(m[6])
		if !ok && (len(m[6]) < 3 || !strings.HasSuffix(m[6], "t")) { // the abbreviations of zones end in T, for time
			return "", false
		}
		s.zone, s.zoneLabel = named.Zone, m[6]
	}
	return strings.TrimSuffix(text, m[0]), minute < 60 && second <= 60 && s.clock <= day && number(8) <= maxOffsetHours
}

func anyHasPrefix(names, start string) bool { return strings.Contains(" "+names, " "+start) }

// monthOf returns the one month whose name begins so, or 0.
func monthOf(word string) (month int) {
	for i, names := range months {
		if len(word) >= 3 && anyHasPrefix(names, word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// orderWithin returns the order of the parts, in a file whose usual order is given.
func (s dateFields) orderWithin(order string) string {
	if s.order == "" || s.order == "dmy" && order == "ymd" && s.digits[2] == 2 {
		return order
	}
	return s.order
}

// shortYear tells that the year lacks its century, as 18 or 0018 does.
func (s dateFields) shortYear(order string) bool {
	return s.parts[strings.IndexByte(s.orderWithin(order), 'y')] < 100
}

func (s dateFields) time(order string) (float64, bool) {
	order = s.orderWithin(order)
	part := func(letter byte) int { return s.parts[strings.IndexByte(order, letter)] }
	y, m, d := part('y'), part('m'), part('d')
	if y < century {
		y = cmp.Or(s.year, yearFrom(centuryPivot, y))
	}
	t := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix()) + s.clock, y >= firstYear && y <= lastYear && int(t.Month()) == m && t.Day() == d && s.digits[strings.IndexByte(order, 'd')] <= 2
}

func (s dateFields) fits(order string) bool {
	_, ok := s.time(order)
	return ok
}

// fromSerial reads a spreadsheet's count of days. Those of 1900 itself are
// left out: they are a day off, and more likely elapsed times.
func fromSerial(days float64, from1904 bool) (float64, bool) {
	const unixEpoch, shift1904, last = 25569, 1462, 109574 // the last is the end of 2199
	ok := days > 366 && days < last
	if from1904 {
		days += shift1904
	}
	return math.Round((days - unixEpoch) * day), ok
}
