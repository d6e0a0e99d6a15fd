package timeseries

import (
	"fmt"
	"slices"
	"strings"
)

// maxListed bounds the rows, or runs of rows, that one note lists.
const maxListed = 50

type faultKind int

const (
	badTime faultKind = iota
	badValue
	noValue
	skipped
	shortYear
	outOfOrder
	repeated
	faultKinds
)

// fault is a problem in one row.
type fault struct {
	kind faultKind
	row  int
	time float64 // NaN where it cannot be read
	text string
}

// describeFaults returns one note for each kind of fault.
func describeFaults(faults []fault) (notes []string) {
	words := [faultKinds]string{
		badTime:    "the time cannot be read%s; left out",
		badValue:   "the value is not a usable number%s; left out",
		noValue:    "no value%s; left out",
		skipped:    "left out%s, as skip_rows says",
		shortYear:  "the year lacks its century%s; that of the rows around it was taken",
		outOfOrder: "out of order with the row before%s; sorted by time",
		repeated:   "the same as an earlier row%s; counted once",
	}
	for kind := range faultKinds {
		var rows []int
		example := ""
		for _, f := range faults {
			if f.kind != kind {
				continue
			}
			rows = append(rows, f.row)
			if example == "" && f.text != "" {
				example = fmt.Sprintf(", as in %.40q", f.text)
			}
		}
		if rows != nil {
			notes = append(notes, rowList(rows)+": "+fmt.Sprintf(words[kind], example))
		}
	}
	return notes
}

// rowList writes "row 4" or "rows 4, 9 to 15".
func rowList(rows []int) string {
	if len(rows) == 1 {
		return fmt.Sprint("row ", rows[0])
	}
	slices.Sort(rows)
	var runs []string
	for i := 0; i < len(rows); i++ {
		first := i
		for i+1 < len(rows) && rows[i+1] == rows[i]+1 {
			i++
		}
		if i == first {
			runs = append(runs, fmt.Sprint(rows[i]))
		} else {
			runs = append(runs, fmt.Sprint(rows[first], " to ", rows[i]))
		}
	}
	return "rows " + listed(runs, maxListed)
}

func listed(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
