package chart

import (
	"math"
	"time"
)

const secondsInDay, daysInMonth = 86400, 30.44

// calendarStep is a round interval between dates, and how its ticks are written.
type calendarStep struct {
	seconds, months int
	layout          string
}

func (s calendarStep) days() float64 {
	return float64(s.seconds)/secondsInDay + daysInMonth*float64(s.months)
}

func stepOfAtLeast(days float64) calendarStep {
	var steps []calendarStep
	for _, minutes := range []int{1, 5, 15, 30, 60, 120, 180, 360, 720} {
		steps = append(steps, calendarStep{seconds: 60 * minutes, layout: "2 Jan 15:04"})
	}
	for _, n := range []int{1, 2, 3, 7, 14} {
		steps = append(steps, calendarStep{seconds: n * secondsInDay, layout: "2 Jan 06"})
	}
	for _, n := range []int{1, 2, 3, 6} {
		steps = append(steps, calendarStep{months: n, layout: "Jan 2006"})
	}
	for _, step := range steps {
		if step.days() >= days {
			return step
		}
	}
	return calendarStep{months: 12 * int(Step(max(1, days/366))), layout: "2006"}
}

// dates returns round dates that span low to high, in days from the origin, with their labels.
func dates(origin time.Time, low, high float64, intervals int) (ticks []float64, labels []string) {
	step := stepOfAtLeast((high - low) / float64(intervals))
	at := time.Unix(origin.Unix()+int64(math.Round(low*secondsInDay)), 0).UTC()
	switch {
	case step.months > 0:
		month := (12*at.Year() + int(at.Month()) - 1) / step.months * step.months
		at = time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
	default:
		at = at.Truncate(time.Duration(min(step.seconds, secondsInDay)) * time.Second)
	}
	for len(ticks) < 2 || ticks[len(ticks)-1] < high-tickAllowance*step.days() {
		ticks, labels = append(ticks, float64(at.Unix()-origin.Unix())/secondsInDay), append(labels, at.Format(step.layout))
		at = at.AddDate(0, step.months, 0).Add(time.Duration(step.seconds) * time.Second)
	}
	return ticks, labels
}

// dateTexts writes days from the origin as dates and times that a spreadsheet reads.
func dateTexts(origin time.Time, days []float64) []string {
	texts := make([]string, len(days))
	for i, day := range days {
		if math.Abs(day) < maxCalendarDays {
			texts[i] = time.Unix(origin.Unix()+int64(math.Round(day*secondsInDay)), 0).UTC().Format(time.DateTime)
		}
	}
	return texts
}
