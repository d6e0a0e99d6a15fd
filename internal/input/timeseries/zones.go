package timeseries

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no database of zones

	"github.com/talus-fem/talus/internal/input/sheet"
)

const hour = 3600

// abbreviations gives the hours east of UTC. The North American ones are those of RFC 5322, section 4.3.
var abbreviations = map[string]float64{
	"z": 0, "ut": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3,
	"nst": -3.5, "ndt": -2.5, "adt": -3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
	"akst": -9, "akdt": -8, "hst": -10, "hdt": -9, "sast": 2, "jst": 9, "kst": 9,
	"awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
}

// sharedAbbreviations stand for several zones, such as CST in China and in North
// America. Each is read only beside the one that it alternates with.
var sharedAbbreviations = map[string]struct {
	partner string
	hours   float64
}{"cst": {"cdt", -6}, "ast": {"adt", -4}, "bst": {"gmt", 1}, "ist": {"gmt", 1}}

// regions are the usual names of clocks that change in summer.
var regions = map[string]string{
	"est/edt": "America/New_York", "cst/cdt": "America/Chicago", "mst/mdt": "America/Denver", "pst/pdt": "America/Los_Angeles",
	"gmt/bst": "Europe/London", "cet/cest": "Europe/Berlin", "mez/mesz": "Europe/Berlin", "aest/aedt": "Australia/Sydney", "nzst/nzdt": "Pacific/Auckland",
}

var (
	offsetText = regexp.MustCompile(`^(?:utc|gmt)? ?([+-])(\d\d?)(?::?([0-5]\d)|([.,]\d\d?))?$`)
	regionText = regexp.MustCompile(`^(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Etc)(/[A-Za-z][\w+-]{1,30}){1,2}$`)
	zoneWord   = regexp.MustCompile(`(?i:utc|gmt) ?[-+−] ?\d[\d:.]*|[-+−]\d\d:?\d\d\b|[A-Za-z]+(/[A-Za-z][\w+-]*)*`)
	zoneColumn = regexp.MustCompile(`\b(tz|time ?zone|zeitzone|fuseau|(utc|gmt) ?offset)\b`)
	zoneTitle  = regexp.MustCompile(`(?i)\b(?:time[ _]?zone|zeitzone|fuseau horaire|time system|tz|(?:utc|gmt)[ _]offset|times? (?:(?:are|is) )?(?:given |shown |reported )?in|times are)\b(.*)`)
)

// statedZone is a zone as a file gives it.
type statedZone struct {
	Zone
	region *time.Location // of a clock that changes
	label  string         // as written, normalised
}

func (z statedZone) stated() bool { return z.Known || z.region != nil || z.label != "" }

// isUnclear reports whether the zone is unknown, or one of several.
func (z statedZone) isUnclear() bool { return !z.Known && z.region == nil && z.label != "" }

func hoursEast(hours float64) Zone { return Zone{int(math.Round(hours * hour)), true} }

// zoneNamed reads an offset, an abbreviation or the name of a region.
func zoneNamed(text string) (statedZone, bool) {
	name := normalise(text)
	if hours, ok := abbreviations[name]; ok {
		return statedZone{Zone: hoursEast(hours), label: name}, true
	}
	if _, ok := sharedAbbreviations[name]; ok {
		return statedZone{label: name}, true
	}
	if m := offsetText.FindStringSubmatch(name); m != nil {
		hours, _ := strconv.ParseFloat(m[2]+strings.Replace(m[4], ",", ".", 1), 64)
		hours += float64(wholeNumber(m[3])) / 60
		if m[1] == "-" {
			hours = -hours
		}
		if math.Abs(hours) <= maxOffsetHours {
			return statedZone{Zone: hoursEast(hours)}, true
		}
	}
	if region := cmp.Or(regions[name], text); regionText.MatchString(region) {
		if location, err := time.LoadLocation(region); err == nil {
			return statedZone{region: location}, true
		}
	}
	return statedZone{}, false
}

// zoneWithin finds a zone among other words. An abbreviation must be in capitals, since "est" and "west" are words.
func zoneWithin(text string) statedZone {
	for _, word := range zoneWord.FindAllString(strings.ReplaceAll(text, "_utc", " UTC"), -1) {
		if z, ok := zoneNamed(strings.ReplaceAll(strings.TrimRight(word, ".:"), " ", "")); ok && len(word) > 2 && (word == strings.ToUpper(word) || z.region != nil || hasDigit(word)) {
			return z
		}
	}
	return statedZone{}
}

// spellOutOffsets marks a column of offsets from UTC, so that it is not taken for readings.
func spellOutOffsets(table *sheet.Table) {
	for _, column := range columnsNamed(table, zoneColumn) {
		if mostly(table, column, isDate) {
			continue
		}
		for _, row := range table.Rows {
			text := normalise(row.Cell(column).Text)
			switch {
			case offsetText.MatchString("+" + text):
				setText(row, column, "UTC+"+text)
			case strings.IndexAny(text, "+-") == 0 && hasDigit(text):
				setText(row, column, "UTC"+text)
			}
		}
	}
}

// findZoneColumn returns the column that gives each row's zone, or -1.
func findZoneColumn(table *sheet.Table, clock []int) int {
	found := columnsWhere(table, func(i int, c sheet.Column) bool {
		if slices.Contains(clock, i) {
			return false
		}
		if isNamed(c, zoneColumn) {
			return !mostly(table, i, isDate)
		}
		// Under another heading it must follow the time, since a flag such as EST may mean an estimate.
		return i == clock[len(clock)-1]+1 && !slices.ContainsFunc(table.Rows[:min(len(table.Rows), sampleRows)], func(row sheet.Row) bool {
			_, ok := zoneNamed(row.Cell(i).Text)
			return !ok || row.Cell(i).IsNumber() || len(row.Cell(i).Text) < len("UTC")
		})
	})
	if found == nil {
		return -1
	}
	return found[0]
}

// tableZone returns the zone of the times that state none: that of the key, of the headings, or of a title.
func tableZone(table *sheet.Table, clock []int, key string) (statedZone, error) {
	if key != "" {
		z, ok := zoneNamed(key)
		if !ok || z.isUnclear() {
			return z, fmt.Errorf(`time_zone %.40q names no zone, or several; give an offset such as "-06:00", or a name such as "America/Chicago"`, key)
		}
		return z, nil
	}
	for _, i := range clock {
		if z := zoneWithin(table.Columns[i].Name + " " + table.Columns[i].Unit + " " + table.Columns[i].Above); z.stated() {
			return z, nil
		}
	}
	for _, title := range table.Titles {
		if m := zoneTitle.FindStringSubmatch(title); m != nil {
			if z, ok := zoneNamed(strings.Trim(m[1], " :=,;")); ok {
				return z, nil
			}
			if z := zoneWithin(m[1]); z.stated() {
				return z, nil
			}
		}
	}
	return statedZone{}, nil
}

// rowZones returns the zone that each row states, in its time or in a column, or else the table's.
func rowZones(table *sheet.Table, clock []int, dates []datedRow, usual statedZone) []statedZone {
	const maxZoneTexts = 50 // different ones that are looked up
	zones, column, last := make([]statedZone, len(dates)), findZoneColumn(table, clock), usual
	known := map[string]statedZone{}
	for i, row := range table.Rows {
		if text := row.Cell(column).Text; column >= 0 && text != "" {
			z, ok := known[text]
			if !ok && len(known) < maxZoneTexts {
				z, _ = zoneNamed(text)
				known[text] = z
			}
			last = z
			if !z.stated() {
				last.label = normalise(text)
			}
		}
		zones[i] = last
		if d := dates[i]; d.zone.Known || d.zoneLabel != "" {
			zones[i] = statedZone{Zone: d.zone, label: d.zoneLabel}
		}
	}
	return zones
}

// alignZones brings all times to one zone, so that the intervals between them are true.
func (r *Record) alignZones(table *sheet.Table, clock []int, dates []datedRow, times []float64, key string) error {
	usual, err := tableZone(table, clock, key)
	if err != nil {
		return err
	}
	zones := rowZones(table, clock, dates, usual)
	for i, t := range times {
		if math.IsNaN(t) {
			zones[i] = statedZone{}
		}
	}
	if key == "" {
		usual = statedZone{}
	}
	if err := r.settleLabels(zones, dates, usual); err != nil {
		return err
	}
	settleRegions(zones, times)
	if earliest := math.Inf(1); !r.Zone.Known {
		for i, z := range zones {
			if utc := times[i] - float64(z.Seconds); z.Known && utc < earliest {
				r.Zone, earliest = z.Zone, utc
			}
		}
	}
	shifted := false
	for i, z := range zones {
		times[i] += z.shiftTo(r.Zone)
		shifted = shifted || z.shiftTo(r.Zone) != 0
	}
	if shifted {
		r.notes = append(r.notes, "its times were converted to UTC"+Date(0).In(time.FixedZone("", r.Zone.Seconds)).Format("-07:00")+", the first zone that the case meets")
	}
	return nil
}

// settleLabels deals with the zones that are unknown or ambiguous. One alone
// changes no interval. Among others it needs its partner, or the key time_zone.
func (r *Record) settleLabels(zones []statedZone, dates []datedRow, key statedZone) error {
	present := map[string]bool{}
	for _, z := range zones {
		present[z.label] = true
	}
	for i, z := range zones {
		if shared, ok := sharedAbbreviations[z.label]; ok && !key.stated() && present[shared.partner] {
			zones[i].Zone = hoursEast(shared.hours)
		}
	}
	first := slices.IndexFunc(zones, statedZone.isUnclear)
	if first < 0 {
		return nil
	}
	label := zones[first].label
	isOther := func(z statedZone) bool { return z.stated() && z.label != label }
	switch twoUnclear := slices.ContainsFunc(zones, func(z statedZone) bool { return isOther(z) && z.isUnclear() }); {
	case key.region != nil, key.Known && !twoUnclear:
		for i, z := range zones {
			if z.isUnclear() {
				zones[i] = key
			}
		}
	case slices.ContainsFunc(zones, isOther):
		return fmt.Errorf(`%v is in the zone %.20q, which is unknown or one of several, and other rows are in another; name the region, as time_zone = "America/Chicago"`,
			dates[first], strings.ToUpper(label))
	default:
		r.notes = append(r.notes, fmt.Sprintf(`the zone %.20q is unknown or one of several, so the times were taken as written; `+
			`if other records are in another zone, give this one's, as time_zone = "-06:00"`, strings.ToUpper(label)))
	}
	return nil
}

// settleRegions finds the offset of each time on a clock that changes. The
// order of the rows tells the two passes through the hour that autumn repeats.
func settleRegions(zones []statedZone, times []float64) {
	order := make([]int, 0, len(times))
	for i, z := range zones {
		if z.region != nil {
			order = append(order, i)
		}
	}
	if len(order) > 0 && times[order[0]] > times[order[len(order)-1]] {
		slices.Reverse(order)
	}
	previous := math.Inf(-1)
	for _, i := range order {
		offsetAt := func(utc float64) float64 { _, seconds := Date(utc).In(zones[i].region).Zone(); return float64(seconds) }
		t := times[i]
		offset, later := offsetAt(t-day), offsetAt(t+day)
		if offsetAt(t-later) == later && (offsetAt(t-offset) != offset || t-offset <= previous) {
			offset = later
		}
		zones[i].Zone, previous = Zone{int(offset), true}, t-offset
	}
}

// mayBeClockChange reports whether a time lies in the small hours of a Sunday, when clocks are put back.
func mayBeClockChange(t float64) bool {
	date := Date(t)
	return date.Weekday() == time.Sunday && date.Hour() >= 1 && date.Hour() <= 3
}
