package labfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// refuseCurve refuses a table of failures whose rows are really the readings of one test.
func (r *reader) refuseCurve(minor, strength role) error {
	p, found := r.findCurve(r.values[minor], r.values[strength])
	if !found {
		return nil
	}
	rows := fmt.Sprintf("rows %d to %d", r.rows[p.from].Number, r.rows[p.to-1].Number)
	if r.options.Kind == Summary {
		r.note("The %s look like the readings of one test, but each was taken as a failure because of --kind summary.", rows)
		return nil
	}
	question := "no column is known as the axial strain; name it with --column axial=NUMBER from " + r.listColumns()
	if i := r.risingColumn(p); i >= 0 {
		question = fmt.Sprintf("is %s the axial strain? If so, give --column axial=%d", r.table.Label(i), i+1)
	}
	if strength == failure {
		question += fmt.Sprintf(" --column q=%d", r.columns[failure]+1)
	}
	return fmt.Errorf("%s look like the readings of one test, not like failures of several: %s. If each row is a separate test, give --kind summary", rows, question)
}

// findCurve looks for rows along which q grows while σ3 does not account for it. Along an
// envelope, q/σ3 stays level or falls as q grows, and repeated tests scatter about one value.
func (r *reader) findCurve(minor, q []float64) (part, bool) {
	steady := func(i int) bool { return math.Abs(minor[i]-minor[i-1]) <= curveStepShare*minor[i-1] }
	rising := func(i int) bool { return q[i] > q[i-1] && q[i]*minor[i-1] > q[i-1]*minor[i] }
	for _, continues := range []func(int) bool{steady, rising} {
		for from, to := 0, 1; to <= len(q); to++ {
			if to < len(q) && continues(to) {
				continue
			}
			p, top := part{from: from, to: to}, from+floats.MaxIdx(q[from:to])
			grows := q[top] > curveGrowth*q[from] && q[top]*minor[from] >= curveGrowth*q[from]*minor[top]
			if n := to - from; grows && (n > minReadings && top-from > 1 || n >= minReadings && r.risingColumn(p) >= 0) || n >= longRun && r.risingColumn(p) >= 0 {
				return p, true
			}
			from = to
		}
	}
	return part{}, false
}

// risingColumn returns a column not in use whose magnitude rises through the rows, as a strain does,
// or -1. It prefers one with the unit of a strain, and passes over one that only numbers the rows.
func (r *reader) risingColumn(p part) int {
	found := -1
	for i, c := range r.table.Columns {
		if slices.ContainsFunc(r.roles(), func(x role) bool { return r.columns[x] == i }) {
			continue
		}
		rises, counts, previous := true, true, 0.0
		for j := p.from; j < p.to && rises; j++ {
			v, err := r.table.Value(r.rows[j], i)
			rises = err == nil && (j == p.from || math.Abs(v) > previous)
			counts, previous = counts && (j == p.from || v == previous+1), math.Abs(v)
		}
		_, isRatio := factor(c.Unit, ratio)
		if rises && isRatio {
			return i
		}
		if rises && !counts && found < 0 {
			found = i
		}
	}
	return found
}

// startsLoaded tells whether a test's first reading was taken under a load.
func startsLoaded(loading []float64) bool { return loading[0] > seatingLoadShare*slices.Max(loading) }

// zeroGauge counts a displacement from the gauge's zero, which only a reading without load shows.
func (r *reader) zeroGauge(shortening, loading []float64) error {
	first, step := shortening[0], shortening[1]-shortening[0]
	offset := first < 0 || first > gaugeOffsetSteps*step
	switch {
	case loading[0] <= 0 || offset && !startsLoaded(loading):
		floats.AddConst(-first, shortening)
		if first != 0 {
			r.note("The displacement counts from the first reading, which has no load to speak of.")
		}
	case offset && math.Abs(first) > gaugeOffsetStrain*r.options.Height:
		return errors.New("the first reading is already loaded, and its displacement does not seem to count from zero; add the reading taken before loading")
	}
	return nil
}

var excessName = regexp.MustCompile(`^d(u|pwp)|excess|surpression|ue?berdruck`)

// initialPorePressure is that before shearing. It is not known if the file starts
// after shearing has begun, unless the column is the excess pressure.
func (r *reader) initialPorePressure(c *TriaxialCurve, u []float64) (pressure float64, known bool) {
	if c.Axial[0] <= 0 || !startsLoaded(c.Q) {
		return u[0], true
	}
	column := r.table.Columns[r.columns[pore]]
	name, _ := plain(column.Name)
	above, _ := plain(column.Above)
	if excessName.MatchString(name) || excessName.MatchString(above) {
		return 0, true
	}
	return u[0], false
}
