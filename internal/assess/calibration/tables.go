package calibration

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/output/words"
)

// Show writes a value of the parameter as the case does.
func (p *Parameter) Show(x float64) string {
	return strings.TrimSpace(p.number(x) + " " + p.TypedUnit)
}

// number gives the digits that it takes to tell the ends of the interval apart.
func (p *Parameter) number(x float64) string {
	const least, most = 3, 6
	digits := least
	if width := p.High - p.Low; width > 0 && p.Value != 0 {
		digits = int(min(max(math.Ceil(math.Log10(math.Abs(p.Value)/width))+1, least), most))
	}
	return strconv.FormatFloat(x/p.TypedSize, 'g', digits, 64)
}

// Show writes a misfit or an error of the instrument with its unit.
func (in *Instrument) Show(x float64) string {
	if math.IsNaN(x) {
		return words.Missing
	}
	return words.Significant(x, 3) + " " + in.Unit
}

// date returns "" where the case has no dates.
func (r *Result) date(seconds float64) string {
	if r.Start.IsZero() || math.IsInf(seconds, 0) {
		return ""
	}
	return r.Start.Add(time.Duration(seconds * float64(time.Second))).Round(time.Second).Format(time.DateTime)
}

// When writes a time of the run as its date, or else as its day.
func (r *Result) When(seconds float64) string {
	if date := r.date(seconds); date != "" {
		return strings.TrimSuffix(date, " 00:00:00")
	}
	return "day " + words.Number(seconds/words.Day)
}

// ParameterTable has a row for each parameter, under a heading.
func (r *Result) ParameterTable() [][]string {
	rows := [][]string{{"Key", "Start", "Fitted", "95 % interval", "Determined"}}
	for _, p := range r.Parameters {
		remark := "no"
		if p.Determined {
			remark = "yes"
		}
		if p.Bound != "" {
			remark += ", on its " + p.Bound + " bound"
		}
		rows = append(rows, []string{p.Key, p.Show(p.Start), p.Show(p.Value), p.number(p.Low) + " to " + p.Show(p.High), remark})
	}
	return rows
}

// CorrelationTable has a row and a numbered column for each parameter. It is nil for a single one.
func (r *Result) CorrelationTable() [][]string {
	if len(r.Parameters) < 2 {
		return nil
	}
	rows := [][]string{{"Correlation"}}
	for i, p := range r.Parameters {
		rows[0] = append(rows[0], strconv.Itoa(i+1))
		row := []string{fmt.Sprintf("%d %s", i+1, p.Key)}
		for _, c := range r.Correlation[i] {
			row = append(row, words.Fixed(c, 2))
		}
		rows = append(rows, row)
	}
	return rows
}

// InstrumentTable has a row for each instrument, under a heading.
func (r *Result) InstrumentTable() [][]string {
	heldOut := !math.IsInf(r.HoldOut, 1)
	rows := [][]string{{"Instrument", "Readings", "Error", "RMS before", "RMS after", "Bias after"}}
	if heldOut {
		rows[0] = append(rows[0], "Held out", "RMS predicted", "Bias predicted")
	}
	for _, in := range r.Instruments {
		after, predicted := in.Misfit(in.After, Used), in.Misfit(in.After, HeldOut)
		row := []string{
			in.Name, strconv.Itoa(in.Count(Used)), in.Show(in.Error) + words.Only(!in.ErrorStated && !math.IsNaN(in.Error), " (estimated)"),
			in.Show(in.Misfit(in.Before, Used).RMS), in.Show(after.RMS), in.Show(after.Bias),
		}
		if heldOut {
			row = append(row, strconv.Itoa(in.Count(HeldOut)), in.Show(predicted.RMS), in.Show(predicted.Bias))
		}
		rows = append(rows, row)
	}
	return rows
}

// DiscountedTable has a row for each discounted reading, under a heading. It is nil if there is none.
func (r *Result) DiscountedTable() [][]string {
	rows := [][]string{{"Discounted", "When", "Measured", "Computed"}}
	for _, in := range r.Instruments {
		for k, use := range in.Uses {
			if use == Discounted {
				rows = append(rows, []string{in.Name, r.When(in.Times[k]), words.Significant(in.Measured[k], 5) + " " + in.Unit, words.Significant(in.After[k], 5) + " " + in.Unit})
			}
		}
	}
	if len(rows) == 1 {
		return nil
	}
	return rows
}
