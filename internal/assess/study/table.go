package study

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/internal/output/results"
)

// Missing is the status of a run that has no result yet.
const Missing hm.Status = "missing"

// Table is a study as it stands: a few numbers for each run.
type Table struct {
	Case     *casereader.Case
	Inputs   []Input  // the grid's axes, then the sampled keys
	Outcomes []string // the names of the columns
	Rows     []Row
	Versions []string       // of talus, that solved the runs
	Warnings map[string]int // how many runs gave each

	store Store
}

// Input is a key that differs between runs.
type Input struct {
	Key     string
	Unit    string
	Numbers []float64 // by run, in Unit; nil if some value is not a number
}

// Heading is the key with its unit.
func (in Input) Heading() string {
	if in.Unit == "" {
		return in.Key
	}
	return in.Key + " (" + in.Unit + ")"
}

// Row is one run.
type Row struct {
	casereader.Label
	Status        hm.Status
	Verdict       verdict.Verdict // empty for a run that is missing
	Stage, Reason string
	Required      float64

	values   []float64 // by Table.Outcomes, as far as they were known when it was read
	partial  []int     // see Outcome.Partial
	infinite []int     // see Outcome.Infinite

	ownRequired map[int]float64 // by the column of a load case's factor, or one of [heave]
}

// required returns the factor of safety that is required of a column, or 0.
func (r *Row) required(column int) float64 {
	if own, ok := r.ownRequired[column]; ok {
		return own
	}
	return r.Required
}

// Value returns the outcome in a column, or NaN.
func (r *Row) Value(column int) float64 {
	if column < 0 || column >= len(r.values) {
		return math.NaN()
	}
	return r.values[column]
}

// Gather reads what is in the store.
func Gather(c *casereader.Case, store Store) *Table {
	t := &Table{Case: c, Rows: make([]Row, store.Runs), Warnings: map[string]int{}, store: store}
	for i := range t.Rows {
		t.Rows[i] = Row{Label: c.Study.Label(i), Status: Missing}
		if record := store.Get(i); record != nil {
			t.enter(&t.Rows[i], record)
		}
	}
	for _, a := range c.Study.Axes {
		t.addInput(a.Key)
	}
	for _, s := range c.Study.Sampled {
		t.addInput(s.Key)
	}
	return t
}

func (t *Table) enter(row *Row, r *Record) {
	r.addMisfits()
	r.addVerdict()
	row.Verdict = r.Verdict
	row.Status, row.Stage, row.Reason, row.Required = r.Status, r.Stage, r.Reason, r.Required
	if !slices.Contains(t.Versions, r.Version) {
		t.Versions = append(t.Versions, r.Version)
	}
	for _, warning := range r.Warnings {
		t.Warnings[warning]++
	}
	for _, o := range r.Outcomes {
		column := slices.Index(t.Outcomes, o.Name)
		if column < 0 {
			column, t.Outcomes = len(t.Outcomes), append(t.Outcomes, o.Name)
		}
		for len(row.values) <= column {
			row.values = append(row.values, math.NaN())
		}
		if o.Value != nil {
			row.values[column] = *o.Value
		}
		if isCaseFactor(o.Name) || isHeaveFactor(o.Name) {
			if row.ownRequired == nil {
				row.ownRequired = map[int]float64{}
			}
			row.ownRequired[column] = o.Required
		}
		if o.Infinite {
			row.infinite = append(row.infinite, column)
		}
		if o.Partial {
			row.partial = append(row.partial, column)
		}
	}
}

var numberAndUnit = regexp.MustCompile(`^([+-]?[\d.]+(?:[eE][+-]?\d+)?)\s*(.*)$`)

// addInput brings a key's values to the first unit that they are written in.
func (t *Table) addInput(key string) {
	in, k := Input{Key: key}, len(t.Inputs)
	t.Inputs = append(t.Inputs, in)
	bare := false // some number other than 0 has no unit
	for _, row := range t.Rows {
		parts := numberAndUnit.FindStringSubmatch(strings.Join(strings.Fields(row.Values[k]), " "))
		if parts == nil {
			return
		}
		x, err := strconv.ParseFloat(parts[1], 64)
		if in.Unit == "" {
			in.Unit = parts[2]
		}
		bare = bare || parts[2] == "" && x != 0
		if dimension, size, known := units.Identify(in.Unit); in.Unit != "" && (!known || bare) {
			return
		} else if parts[2] != in.Unit {
			x, err = units.Parse(row.Values[k], dimension)
			x /= size
		}
		if err != nil {
			return
		}
		in.Numbers = append(in.Numbers, x)
	}
	t.Inputs[k] = in
}

// With returns the indices of the runs that have a status.
func (t *Table) With(status hm.Status) (indices []int) {
	for i := range t.Rows {
		if t.Rows[i].Status == status {
			indices = append(indices, i)
		}
	}
	return indices
}

// WriteCSV writes study.csv.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	cells := []string{"run", "name", "scenario"}
	for _, in := range t.Inputs {
		cells = append(cells, results.TextCell(in.Heading()))
	}
	if err := out.Write(slices.Concat(cells, []string{"status", "stage"}, t.Outcomes, []string{"note", "verdict"})); err != nil {
		return err
	}
	for i, row := range t.Rows {
		cells = append(cells[:0], strconv.Itoa(i+1), results.TextCell(row.Name), results.TextCell(row.Scenario))
		for k, in := range t.Inputs {
			if in.Numbers == nil {
				cells = append(cells, results.TextCell(row.Values[k]))
			} else {
				cells = append(cells, results.NumberCell(in.Numbers[i]))
			}
		}
		cells = append(cells, string(row.Status), results.TextCell(row.Stage))
		for column := range t.Outcomes {
			cells = append(cells, results.NumberCell(row.Value(column)))
		}
		if err := out.Write(append(cells, results.TextCell(t.Note(&row)), string(row.Verdict))); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Note tells why a run stopped, which of its minima lack steps, and which checks of [heave] it fails.
func (t *Table) Note(row *Row) string {
	var notes []string
	if row.Reason != "" {
		notes = append(notes, row.Reason)
	}
	for _, column := range row.partial {
		notes = append(notes, t.Outcomes[column]+" lacks some steps")
	}
	for column, name := range t.Outcomes {
		if slices.Contains(row.infinite, column) {
			notes = append(notes, name+" is infinite")
		} else if isHeaveFactor(name) && row.Value(column) < row.required(column) {
			notes = append(notes, fmt.Sprintf("%s is below the required %g", name, row.required(column)))
		}
	}
	return strings.Join(notes, "; ")
}

type summaryHead struct {
	results.Head
	Study struct {
		Runs          int               `json:"runs"`
		Statuses      map[hm.Status]int `json:"statuses"`
		Probabilities []Probability     `json:"probabilities,omitempty"`
	} `json:"study"`
}

type absentRun struct {
	Name     string            `json:"name"`
	Folder   string            `json:"folder"`
	Status   hm.Status         `json:"status"`
	Verdict  verdict.Verdict   `json:"verdict"`
	Warnings [0]string         `json:"warnings"`
	Settings map[string]string `json:"settings"`
	Unknowns int               `json:"unknowns"`
	Stages   [0]struct{}       `json:"stages"`
}

// WriteSummary writes summary.json, a run at a time and each on one line.
func (t *Table) WriteSummary(w io.Writer, version string) error {
	head := summaryHead{Head: results.Head{
		Format: results.Format, Version: version, Title: t.Case.Title, Overrides: t.Case.Overrides, Notices: t.Case.Notices,
	}}
	head.Study.Runs, head.Study.Statuses, head.Study.Probabilities = len(t.Rows), map[hm.Status]int{}, t.Probabilities()
	for _, row := range t.Rows {
		head.Study.Statuses[row.Status]++
	}
	text, err := json.MarshalIndent(head, "", "  ")
	if err != nil {
		return err
	}
	lead := strings.TrimSuffix(string(text), "\n}") + ",\n  \"scenarios\": ["
	for i := range t.Rows {
		entry, err := t.entry(i)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s\n    %s", lead, entry); err != nil {
			return err
		}
		lead = ","
	}
	_, err = io.WriteString(w, "\n  ]\n}\n")
	return err
}

func (t *Table) entry(index int) ([]byte, error) {
	row := &t.Rows[index]
	if record := t.store.Get(index); record != nil && row.Status != Missing {
		record.addVerdict()
		return record.Summary, nil
	}
	absent := absentRun{Name: row.Name, Folder: row.Folder, Status: Missing, Verdict: verdict.NotAssessed, Settings: map[string]string{}}
	for k, in := range t.Inputs {
		absent.Settings[in.Key] = row.Values[k]
	}
	return json.Marshal(absent)
}
