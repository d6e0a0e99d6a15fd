package calibration

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// The files of a calibration, beside its summary and report.
const (
	CaseFile       = "calibrated.toml"
	ParametersFile = "parameters.csv"
	ReadingsFile   = "readings.csv"
	TrialsFile     = "trials.csv"
)

type summary struct {
	results.Head
	Scenario     string                        `json:"scenario"`
	Status       Status                        `json:"status"`
	Converged    bool                          `json:"converged"`
	Headline     string                        `json:"headline"`
	Warnings     []string                      `json:"warnings"`
	Trials       int                           `json:"trials"`
	Failed       int                           `json:"failed_trials"`
	Iterations   int                           `json:"iterations"`
	HoldOut      number                        `json:"hold_out_after_d"`
	HoldOutDate  string                        `json:"hold_out_after_date,omitempty"`
	Parameters   map[string]parameterSummary   `json:"parameters"`
	Correlations map[string]map[string]float64 `json:"correlations"`
	Undetermined []string                      `json:"undetermined"`
	OnBound      []string                      `json:"on_bound"`
	Instruments  map[string]instrumentSummary  `json:"instruments"`
	Discounted   []readingSummary              `json:"discounted"`
}

type parameterSummary struct {
	Value      float64            `json:"value"`
	Low        float64            `json:"low"`
	High       float64            `json:"high"`
	Determined bool               `json:"determined"`
	Reason     string             `json:"reason,omitempty"`
	Bound      string             `json:"bound,omitempty"`
	Start      float64            `json:"start"`
	Min        float64            `json:"min"`
	Max        float64            `json:"max"`
	Log        bool               `json:"log"`
	Unit       string             `json:"unit"`
	Sets       map[string]float64 `json:"sets"`
	TradeOff   *TradeOff          `json:"trade_off,omitempty"`
}

type instrumentSummary struct {
	Kind            string         `json:"kind"`
	Quantity        string         `json:"quantity"`
	Unit            string         `json:"unit"`
	Readings        int            `json:"readings"`
	Error           number         `json:"error"`
	ErrorStated     bool           `json:"error_stated"`
	Autocorrelation number         `json:"autocorrelation"`
	Effective       number         `json:"effective_readings"`
	Poor            bool           `json:"poor"`
	Before          *misfitSummary `json:"before"`
	After           *misfitSummary `json:"after"`
	HeldOutBefore   *misfitSummary `json:"held_out_before,omitempty"`
	HeldOut         *misfitSummary `json:"held_out,omitempty"`
}

type misfitSummary struct {
	Count   int     `json:"count"`
	Bias    float64 `json:"bias"`
	RMS     float64 `json:"rms"`
	Median  float64 `json:"median"`
	Largest float64 `json:"largest"`
}

type readingSummary struct {
	Instrument string  `json:"instrument"`
	Time       float64 `json:"time_d"`
	Date       string  `json:"date,omitempty"`
	Measured   float64 `json:"measured"`
	Computed   number  `json:"computed"`
}

// WriteSummary writes summary.json.
func (r *Result) WriteSummary(w io.Writer, head results.Head) error {
	s := summary{
		Head: head, Scenario: r.Scenario, Status: r.Status, Converged: r.Status != NotConverged, Headline: r.Headline, Warnings: append([]string{}, r.Warnings...),
		Trials: len(r.Trials), Failed: len(r.Failed()), Iterations: r.Iterations, HoldOut: number(math.Round(r.HoldOut) / words.Day), HoldOutDate: r.date(r.HoldOut),
		Parameters: map[string]parameterSummary{}, Correlations: map[string]map[string]float64{}, Undetermined: []string{}, OnBound: []string{},
		Instruments: map[string]instrumentSummary{}, Discounted: []readingSummary{},
	}
	for i, p := range r.Parameters {
		s.Parameters[p.Key] = parameterSummary{p.Value, p.Low, p.High, p.Determined, p.Reason, p.Bound, p.Start, p.Min, p.Max, p.Log, p.Unit, p.Sets, p.TradeOff}
		s.Correlations[p.Key] = map[string]float64{}
		for j, other := range r.Parameters {
			s.Correlations[p.Key][other.Key] = r.Correlation[i][j]
		}
		if !p.Determined {
			s.Undetermined = append(s.Undetermined, p.Key)
		}
		if p.Bound != "" {
			s.OnBound = append(s.OnBound, p.Key)
		}
	}
	for _, in := range r.Instruments {
		s.Instruments[in.Name] = in.summarise()
		for k, use := range in.Uses {
			if use == Discounted {
				s.Discounted = append(s.Discounted, readingSummary{in.Name, in.Times[k] / words.Day, r.date(in.Times[k]), in.Measured[k], number(in.After[k])})
			}
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

func (in *Instrument) summarise() instrumentSummary {
	misfit := func(computed []float64, use Use) *misfitSummary {
		if m := in.Misfit(computed, use); m.Count > 0 {
			return new(misfitSummary(m))
		}
		return nil
	}
	return instrumentSummary{
		Kind: in.Kind, Quantity: in.Quantity, Unit: in.Unit, Readings: len(in.Times), Error: number(in.Error), ErrorStated: in.ErrorStated,
		Autocorrelation: number(in.Autocorrelation), Effective: number(in.Effective), Poor: in.Poor,
		Before: misfit(in.Before, Used), After: misfit(in.After, Used), HeldOutBefore: misfit(in.Before, HeldOut), HeldOut: misfit(in.After, HeldOut),
	}
}

func numberCells(values ...float64) (cells []string) {
	for _, x := range values {
		cells = append(cells, results.NumberCell(x))
	}
	return cells
}

// WriteParameters writes ParametersFile.
func (r *Result) WriteParameters(w io.Writer) error {
	table := [][]string{{"key", "unit", "determined", "bound", "value", "low", "high", "start", "min", "max"}}
	for _, p := range r.Parameters {
		row := []string{results.TextCell(p.Key), p.Unit, strconv.FormatBool(p.Determined), p.Bound}
		table = append(table, append(row, numberCells(p.Value, p.Low, p.High, p.Start, p.Min, p.Max)...))
	}
	return csv.NewWriter(w).WriteAll(table)
}

// WriteReadings writes ReadingsFile.
func (r *Result) WriteReadings(w io.Writer) error {
	table := [][]string{{"instrument", "unit", "use", "date", "time_d", "measured", "before", "after"}}
	for _, in := range r.Instruments {
		for k, at := range in.Times {
			row := []string{results.TextCell(in.Name), in.Unit, string(in.Uses[k]), r.date(at)}
			table = append(table, append(row, numberCells(at/words.Day, in.Measured[k], in.Before[k], in.After[k])...))
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

// WriteTrials writes TrialsFile.
func (r *Result) WriteTrials(w io.Writer) error {
	head := []string{"trial"}
	for _, p := range r.Parameters {
		head = append(head, results.TextCell(p.Key))
	}
	table := [][]string{append(head, "problem")}
	for _, t := range r.Trials {
		row := append([]string{strconv.Itoa(t.Number)}, numberCells(t.Values...)...)
		table = append(table, append(row, results.TextCell(t.Problem)))
	}
	return csv.NewWriter(w).WriteAll(table)
}

// Values returns the fitted value of each parameter.
func (r *Result) Values() (values []float64) {
	for _, p := range r.Parameters {
		values = append(values, p.Value)
	}
	return values
}

// Caution adds comments to the end of CaseFile if its values should not be taken
// on trust, since that file may be passed on without the rest.
func (r *Result) Caution(text string) string {
	var lines []string
	if r.Status != Fitted {
		lines = append(lines, r.Headline)
	}
	for _, p := range r.Parameters {
		if !p.Determined {
			lines = append(lines, "The readings do not determine "+p.Key+".")
		}
	}
	const mark = "# talus calibrate: "
	newline := "\n"
	if strings.Contains(text, "\r\n") {
		newline = "\r\n"
	}
	var out strings.Builder
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, mark) { // from an earlier calibration
			out.WriteString(line)
		}
	}
	for _, line := range lines {
		out.WriteString(mark + line + newline)
	}
	return out.String()
}
