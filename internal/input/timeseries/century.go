package timeseries

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	century = 100
	// centuryPivot is the first year that two digits stand for when nothing else tells. Measured records lie in the past.
	centuryPivot = 1950
	// windowReach is how many years a record may end short of the case's window and still take its century.
	windowReach = 10
	// Two-digit years that come out between these get no notice.
	firstPlainYear, lastPlainYear = 1970, 2029
)

// yearFrom returns the year with the same last two digits among the hundred that begin at first.
func yearFrom(first, year int) int { return first + ((year-first)%century+century)%century }

// shortDate is a row whose year has two digits.
type shortDate struct {
	index, year int
	inYear      int // orders the dates of one year
}

// supplyCenturies completes two-digit years: from rows with four digits, or else from the order of the rows and the case's window.
func (r *Record) supplyCenturies(dates []datedRow, order string, nearYear int) {
	var short []shortDate
	full := make([]int, len(dates))
	for i, d := range dates {
		part := func(letter byte) int { return d.parts[strings.IndexByte(d.orderWithin(order), letter)] }
		switch {
		case d.isSerial:
			full[i] = Date(d.at).Year()
		case !d.isText || !d.fits(order):
		case d.shortYear(order):
			short = append(short, shortDate{i, part('y'), 32*part('m') + part('d')})
		default:
			full[i] = part('y')
		}
	}
	if short == nil {
		return
	}
	if first := slices.IndexFunc(full, isYear); first >= 0 {
		neighbour, next := full[first], 0
		for _, s := range short {
			for ; next < s.index; next++ {
				if full[next] != 0 {
					neighbour = full[next]
				}
			}
			neighbour = yearFrom(neighbour-century/2, s.year)
			dates[s.index].year = neighbour
		}
		return
	}
	years := consecutiveYears(short)
	first, last := slices.Min(years), slices.Max(years)
	shift := yearFrom(centuryPivot, last) - last
	reaches := func(shift int) bool { return nearYear >= first+shift-windowReach && nearYear <= last+shift+windowReach }
	for _, other := range []int{shift - century, shift + century} {
		if !reaches(shift) && reaches(other) {
			shift = other
		}
	}
	for i, s := range short {
		dates[s.index].year = years[i] + shift
	}
	if first+shift < firstPlainYear || last+shift > lastPlainYear {
		r.notes = append(r.notes, fmt.Sprintf("its two-digit years were read as %d to %d; from, with a four-digit year, names another century", first+shift, last+shift))
	}
}

// consecutiveYears returns years whose differences are right, though all may be whole centuries off.
func consecutiveYears(short []shortDate) []int {
	from := func(first int) []int {
		years := make([]int, len(short))
		for i, s := range short {
			years[i] = yearFrom(first, s.year)
		}
		return years
	}
	steps := func(years []int) (forward, back int) {
		for i := 1; i < len(years); i++ {
			const inYears = 32 * 13
			if step := inYears*(years[i]-years[i-1]) + short[i].inYear - short[i-1].inYear; step > 0 {
				forward++
			} else if step < 0 {
				back++
			}
		}
		return forward, back
	}
	years := from(centuryPivot)
	if forward, back := steps(years); back == 0 || forward == 0 && back > 1 {
		return years
	}
	// Rows in order may run on for more than a century, each near the one before.
	for i := 1; i < len(years); i++ {
		years[i] = yearFrom(years[i-1]-century/2, years[i])
	}
	const misplacedShare = 0.05
	if forward, back := steps(years); float64(min(forward, back)) <= math.Floor(misplacedShare*float64(forward+back)) {
		return years
	}
	// Rows in no order begin after the longest run of years without a reading.
	used := from(0)
	slices.Sort(used)
	first, longest := used[0], used[0]+century-used[len(used)-1]
	for i := 1; i < len(used); i++ {
		if gap := used[i] - used[i-1]; gap > longest {
			first, longest = used[i], gap
		}
	}
	return from(first)
}
