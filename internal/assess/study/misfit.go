package study

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/calibration/leastsq"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// The outcomes that pool the readings of all instruments.
const (
	overallPrefix = "misfit.rms_"
	overErrors    = overallPrefix + "over_error"
)

var misfitName = regexp.MustCompile(`^(?:(piezometer|weir|survey)\.(.+)|misfit)\.(rms|bias)_(m|m3_s|m2_s|over_error)$`)

// Misfit describes a column that compares the runs with instruments.
type Misfit struct {
	Column     int
	Instrument string // as "weir W1"; empty for all of them together
	IsBias     bool   // else it is the root mean square
	Unit       string // empty for a multiple of the stated errors
}

// MisfitNamed describes an outcome, less its column, and reports whether it is a misfit.
func MisfitNamed(name string) (Misfit, bool) {
	parts := misfitName.FindStringSubmatch(name)
	if parts == nil {
		return Misfit{}, false
	}
	unit := map[string]string{"m": "m", "m3_s": "m³/s", "m2_s": "m²/s"}[parts[4]]
	return Misfit{Instrument: strings.TrimSpace(parts[1] + " " + parts[2]), IsBias: parts[3] == "bias", Unit: unit}, true
}

// Title words the column, without its unit.
func (m Misfit) Title() string {
	switch {
	case m.IsBias:
		return "Bias of " + m.Instrument
	case m.Instrument != "":
		return "RMS misfit of " + m.Instrument
	case m.Unit == "":
		return "RMS misfit over the stated errors"
	}
	return "RMS misfit of all readings"
}

// Text writes a value of the column with its unit.
func (m Misfit) Text(x float64) string {
	if math.IsNaN(x) {
		return words.Missing
	}
	return strings.TrimSpace(words.Significant(x, 3) + " " + m.Unit)
}

// comparison is the misfit of one instrument in one run, in the unit of the result files.
type comparison struct {
	kind              instrument.Kind
	name, unit        string
	count             int
	bias, rms, stated float64 // stated is the error of a reading, or 0
	outliers          int     // among count
	keptRMS           float64 // without them
}

// misfitOutcomes has values only for a run that completed, since one that stopped early was compared with fewer readings.
func misfitOutcomes(s *results.Scenario) []Outcome {
	var all []comparison
	for i, meter := range s.Instruments {
		m, unit := s.Misfit(i), quantity.MisfitFileUnit(&meter)
		outliers, rms := withoutOutliers(&meter, s.Computed(i))
		all = append(all, comparison{meter.Kind, meter.Name, unit.Symbol, m.Count, unit.From(m.Bias), unit.From(m.RMS), unit.From(meter.Error), outliers, unit.From(rms)})
	}
	return outcomesOf(all, s.Status())
}

// withoutOutliers counts the readings that a calibration would discount, and returns the RMS misfit of the rest.
func withoutOutliers(meter *instrument.Instrument, computed []float64) (outliers int, rms float64) {
	series := leastsq.Series{Error: meter.Error}
	var residuals []float64
	for k, x := range computed {
		if !math.IsNaN(x) {
			series.Observed, residuals = append(series.Observed, meter.Values[k]), append(residuals, x-meter.Values[k])
		}
	}
	if residuals == nil {
		return 0, math.NaN()
	}
	dropped := leastsq.Outliers(series, residuals)
	for _, k := range dropped {
		residuals[k] = 0
	}
	return len(dropped), floats.Norm(residuals, 2) / math.Sqrt(float64(len(residuals)-len(dropped)))
}

// outlierWarnings names the instruments that have readings left out of the overall misfit.
func outlierWarnings(s *results.Scenario) (warnings []string) {
	if s.Status() != hm.Completed {
		return nil
	}
	for i, meter := range s.Instruments {
		if outliers, _ := withoutOutliers(&meter, s.Computed(i)); outliers > 0 {
			warnings = append(warnings, fmt.Sprintf("Isolated readings of %s %s lie far from the run, and may be mistyped. They count in its own misfit, but not in the ranking of the runs.", meter.Kind.Noun(), meter.Name))
		}
	}
	return warnings
}

func outcomesOf(all []comparison, status hm.Status) (outcomes []Outcome) {
	if len(all) == 0 {
		return nil
	}
	weighted := !slices.ContainsFunc(all, func(c comparison) bool { return c.stated == 0 })
	alike := !slices.ContainsFunc(all, func(c comparison) bool { return c.kind != all[0].kind || c.unit != all[0].unit })
	var squares, count float64
	for _, c := range all {
		if status != hm.Completed || c.count == 0 {
			c.count, c.bias, c.rms = 0, math.NaN(), math.NaN()
		}
		prefix := c.kind.String() + "." + c.name
		outcomes = append(outcomes, newOutcome(prefix+".rms_"+c.unit, c.rms), newOutcome(prefix+".bias_"+c.unit, c.bias))
		if weighted {
			c.keptRMS /= c.stated
		}
		if kept := float64(c.count - c.outliers); kept > 0 {
			squares, count = squares+kept*c.keptRMS*c.keptRMS, count+kept
		}
	}
	if weighted {
		outcomes = append(outcomes, newOutcome(overErrors, math.Sqrt(squares/count)))
	} else if alike {
		outcomes = append(outcomes, newOutcome(overallPrefix+all[0].unit, math.Sqrt(squares/count)))
	}
	return outcomes
}

// addMisfits gives a record of the first release the outcomes of its piezometers, which only its summary holds.
func (r *Record) addMisfits() {
	if r.Verdict != "" {
		return
	}
	var summary struct {
		Piezometers map[string]struct {
			Compared int
			Bias     float64 `json:"bias_m"`
			RMS      float64 `json:"rms_m"`
		}
	}
	if json.Unmarshal(r.Summary, &summary) != nil {
		return
	}
	var all []comparison
	for _, name := range slices.Sorted(maps.Keys(summary.Piezometers)) {
		m := summary.Piezometers[name]
		all = append(all, comparison{instrument.Piezometer, name, "m", m.Compared, m.Bias, m.RMS, 0, 0, m.RMS})
	}
	r.Outcomes = append(r.Outcomes, outcomesOf(all, r.Status)...)
}

// Misfits returns the columns of root mean square misfits that some run has a value in, those of all readings first.
func (t *Table) Misfits() []Misfit {
	var overall, each []Misfit
	for column, name := range t.Outcomes {
		m, ok := MisfitNamed(name)
		m.Column = column
		switch {
		case !ok || m.IsBias || t.Ranked(m) == nil:
		case m.Instrument == "":
			overall = append(overall, m)
		default:
			each = append(each, m)
		}
	}
	return append(overall, each...)
}

// Ranked returns the indices of the runs that have a misfit, the best fit first.
func (t *Table) Ranked(m Misfit) (indices []int) {
	for i := range t.Rows {
		if !math.IsNaN(t.Rows[i].Value(m.Column)) {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(t.Rows[a].Value(m.Column), t.Rows[b].Value(m.Column)) })
	return indices
}

// BestFit says which run fits the readings best. It is empty without misfits.
func (t *Table) BestFit() string {
	misfits := t.Misfits()
	switch {
	case misfits == nil:
		return ""
	case misfits[0].Instrument != "":
		return "The instruments measure different things, so no run is named the best. Give each its error to rank the runs by all of them."
	case !t.HasBestFit():
		return "The runs do not all have the same instruments and errors, so none is named the best."
	}
	m, ranked := misfits[0], t.Ranked(misfits[0])
	best := &t.Rows[ranked[0]]
	var values []string
	for k, in := range t.Inputs {
		values = append(values, in.Key+" = "+best.Values[k])
	}
	if t.Rows[0].Scenario != t.Rows[len(t.Rows)-1].Scenario {
		values = slices.Insert(values, 0, "scenario "+best.Scenario)
	}
	text := fmt.Sprintf("Run %d%s fits the readings best, with an RMS misfit of %s%s.", ranked[0]+1, words.Only(values != nil, " ("+strings.Join(values, ", ")+")"),
		m.Text(best.Value(m.Column)), words.Only(m.Unit == "", " times the stated errors"))
	if others := len(t.Rows) - len(ranked); others > 0 {
		text += fmt.Sprintf(" %d of the runs did not complete, and are not ranked.", others)
	}
	return text
}

// MisfitRows tabulates each misfit under a heading: in the run that fits best overall, if there is one, and at its own least and greatest.
func (t *Table) MisfitRows() [][]string {
	misfits := t.Misfits()
	if misfits == nil {
		return nil
	}
	rows := [][]string{{"Instrument", "Least RMS misfit", "In run", "Greatest"}}
	var best *Row
	if t.HasBestFit() {
		index := t.Ranked(misfits[0])[0]
		best, rows[0] = &t.Rows[index], append(rows[0], fmt.Sprintf("Run %d: RMS", index+1), "Bias")
	}
	for _, m := range misfits {
		if m.Instrument == "" {
			continue
		}
		ranked := t.Ranked(m)
		row := []string{m.Instrument, m.Text(t.Rows[ranked[0]].Value(m.Column)), fmt.Sprint(ranked[0] + 1), m.Text(t.Rows[ranked[len(ranked)-1]].Value(m.Column))}
		if best != nil {
			row = append(row, m.Text(best.Value(m.Column)), m.Text(best.Value(m.Column+1))) // outcomesOf puts the bias next
		}
		rows = append(rows, row)
	}
	return rows
}

// HasBestFit tells whether one column, the first of Misfits, ranks the runs by all their readings.
func (t *Table) HasBestFit() bool {
	misfits := t.Misfits()
	return len(misfits) > 1 && misfits[0].Instrument == "" && misfits[1].Instrument != ""
}
