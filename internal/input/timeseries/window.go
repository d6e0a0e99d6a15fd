package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/talus-fem/talus/seepage"
)

// periodTolerance is how many periods a total may cover, which allows for months of unequal length and for clock changes.
const periodTolerance = 1.25

// Rules resolve what is ambiguous in a record.
type Rules struct {
	Conflicts string  // of rows with one time and different values: "first", "last", "mean", or "" to refuse them
	SkipRows  []int   // rows of the file to leave out, in rising order
	Period    float64 // s that a total covers; 0 for the commonest interval
	Ending    bool    // a total's time is the end of its period, not the start
}

// Window is the part of a record that bears on a span of time.
type Window struct {
	Readings []Reading // one to a time, with the nearest on either side of the span
	Notes    []string  // what was inferred, left out or looks wrong, by row

	record   *Record
	from, to float64
	rules    Rules
}

// Span returns the first and the last time that the record covers.
func (r *Record) Span(rules Rules) (first, last float64) {
	readings, _ := r.kept(rules)
	if len(readings) == 0 {
		return math.NaN(), math.NaN()
	}
	first, last = readings[0].Time, readings[len(readings)-1].Time
	switch period := r.period(rules); {
	case !r.Totals:
	case rules.Ending:
		first -= period
	default:
		last += period
	}
	return first, last
}

func (r *Record) kept(rules Rules) (readings []Reading, faults []fault) {
	for _, reading := range r.Readings {
		if _, skip := slices.BinarySearch(rules.SkipRows, reading.Row); skip {
			faults = append(faults, fault{kind: skipped, row: reading.Row, time: reading.Time})
		} else {
			readings = append(readings, reading)
		}
	}
	return readings, faults
}

func (r *Record) period(rules Rules) float64 {
	commonest, _ := usualInterval(r.Readings)
	return cmp.Or(rules.Period, commonest, day)
}

// Window returns the readings from one time to another. Faults elsewhere are not reported.
func (r *Record) Window(from, to float64, rules Rules) (*Window, error) {
	all, faults := r.kept(rules)
	if len(all) == 0 {
		return nil, errors.New("has no row left; shorten skip_rows")
	}
	after := func(t float64) int { return sort.Search(len(all), func(i int) bool { return all[i].Time > t }) }
	atLeast := func(t float64) int { return sort.Search(len(all), func(i int) bool { return all[i].Time >= t }) }
	low, high := all[max(after(from)-1, 0)].Time, all[min(atLeast(to), len(all)-1)].Time
	rules.Period = r.period(rules)
	w := &Window{record: r, from: from, to: to, rules: rules}
	repeats, resolved, err := w.merge(all[atLeast(low):after(high)])
	if err != nil {
		return nil, err
	}
	// Past either end of the readings there may be rows that gave none.
	faults = slices.DeleteFunc(slices.Concat(r.faults, faults, repeats), func(f fault) bool {
		return f.time < low && low > all[0].Time || f.time > high && high < all[len(all)-1].Time
	})
	w.Notes = slices.Concat(r.notes, describeFaults(faults), resolved, w.gaps(), w.spikes())
	return w, nil
}

// merge keeps one reading of each time.
func (w *Window) merge(readings []Reading) (repeats []fault, notes []string, err error) {
	var conflicts []string
	hint := ""
	for len(readings) > 0 {
		n := sort.Search(len(readings), func(i int) bool { return readings[i].Time > readings[0].Time })
		same, kept := readings[:n], readings[0]
		seen, sum := map[float64]bool{}, 0.0
		for _, reading := range same {
			if seen[reading.Value] {
				repeats = append(repeats, fault{kind: repeated, row: reading.Row, time: reading.Time})
				continue
			}
			seen[reading.Value], sum = true, sum+reading.Value
			if len(seen) > 1 {
				if w.record.Dated && conflicts == nil && mayBeClockChange(kept.Time) {
					hint = `if the clock was put back that night, name its region, as time_zone = "America/Denver"; otherwise `
				}
				conflicts = append(conflicts, fmt.Sprintf("rows %d and %d (%s: %s and %s)",
					kept.Row, reading.Row, w.record.When(kept.Time), w.record.Show(kept.Value), w.record.Show(reading.Value)))
			}
		}
		switch w.rules.Conflicts {
		case "last":
			kept = same[n-1]
		case "mean":
			kept.Value = sum / float64(len(seen))
		}
		w.Readings, readings = append(w.Readings, kept), readings[n:]
	}
	switch {
	case conflicts == nil:
		return repeats, nil, nil
	case w.rules.Conflicts == "":
		return nil, nil, fmt.Errorf(`%s contradict each other; %scorrect the file, or give conflicts = "first", "last" or "mean"`, listed(conflicts, 10), hint)
	}
	return repeats, []string{fmt.Sprintf("%s contradict each other; the %s was taken", listed(conflicts, maxListed), w.rules.Conflicts)}, nil
}

// History returns the values against the time since the window's start,
// interpolated at its ends. Totals become rates.
func (w *Window) History() seepage.History {
	var whole seepage.History
	if w.record.Totals {
		whole = w.rates()
	} else {
		for _, r := range w.Readings {
			whole = append(whole, seepage.Sample{Time: r.Time - w.from, Value: r.Value})
		}
	}
	length := w.to - w.from
	var cut seepage.History
	if whole[0].Time <= 0 {
		cut = append(cut, seepage.Sample{Value: whole.At(0)})
	}
	for _, s := range whole {
		if s.Time > 0 && s.Time < length && (cut == nil || s.Time > cut[len(cut)-1].Time) {
			cut = append(cut, s)
		}
	}
	if whole[len(whole)-1].Time >= length && length > 0 || cut == nil {
		cut = append(cut, seepage.Sample{Time: length, Value: whole.At(length)})
	}
	return cut
}

// rates spreads each total evenly over its period, with nothing between
// periods. A history cannot jump, so each change is a short ramp. The ramp
// lies at the start of the new period, since a time step takes the rate at its end.
func (w *Window) rates() seepage.History {
	const ramp = 1e-3 // of a period
	history := seepage.History{{}}
	hold := func(until, rate float64) {
		last := &history[len(history)-1]
		until = min(until, w.to) - w.from
		switch {
		case until <= last.Time:
			return
		case len(history) == 1:
			last.Value = rate
		case rate != last.Value:
			history = append(history, seepage.Sample{Time: last.Time + min(ramp*w.rules.Period, (until-last.Time)/2), Value: rate})
		}
		history = append(history, seepage.Sample{Time: until, Value: rate})
	}
	for i, r := range w.Readings {
		start, end := r.Time, r.Time
		if w.rules.Ending {
			start = w.periodEnd(i, -1)
		} else {
			end = w.periodEnd(i, 1)
		}
		hold(start, 0)
		hold(end, r.Value/(end-start))
	}
	hold(w.to, 0)
	return history
}

// periodEnd returns the far end of a total's period: its neighbour, unless that lies past a gap.
func (w *Window) periodEnd(i, side int) float64 {
	own := w.Readings[i].Time
	if k := i + side; k >= 0 && k < len(w.Readings) && math.Abs(w.Readings[k].Time-own) <= periodTolerance*w.rules.Period {
		return w.Readings[k].Time
	}
	return own + float64(side)*w.rules.Period
}
