package limit

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/results"
)

// TrialsFile lists every run of the search.
const TrialsFile = "trials.csv"

type summary struct {
	results.Head
	Shortest  float64        `json:"shortest_d"`
	Longest   float64        `json:"longest_d"`
	Precision float64        `json:"precision"`
	Notes     []string       `json:"notes"`
	Scenarios []studySummary `json:"scenarios"`
}

type studySummary struct {
	Name   string        `json:"name"`
	Stage  string        `json:"stage"`
	Pool   string        `json:"pool"`
	Margin marginSummary `json:"margin"`
	answerSummary
	Depths   []answerSummary `json:"depths"`
	Trials   int             `json:"trials"`
	Warnings []string        `json:"warnings,omitempty"`
}

type marginSummary struct {
	Required     float64         `json:"required,omitempty"`
	Methods      []safety.Method `json:"methods,omitempty"`
	Displacement *float64        `json:"max_displacement_m,omitempty"`
	Area         *float64        `json:"max_strained_area_m2,omitempty"`
	In           string          `json:"in,omitempty"`
	Share        float64         `json:"share,omitempty"`
	Draws        int             `json:"draws,omitempty"`
}

type answerSummary struct {
	Depth         float64 `json:"depth_m"`
	Level         float64 `json:"level_m"`
	Status        Status  `json:"status"`
	Monotonic     bool    `json:"monotonic"`
	Duration      float64 `json:"duration_d,omitempty"`
	Rate          float64 `json:"rate_m_day,omitempty"`
	StageDuration float64 `json:"stage_duration_d,omitempty"`
	Unsafe        float64 `json:"unsafe_duration_d,omitempty"`
	Failure       string  `json:"failure,omitempty"`
}

// WriteSummary writes summary.json.
func WriteSummary(w io.Writer, run *results.Run, studies []*Study) error {
	o := studies[0].Options
	all := summary{
		Head:     run.Head(),
		Shortest: o.Shortest / Day, Longest: o.Longest / Day, Precision: o.Precision, Notes: Notes(studies),
	}
	for _, s := range studies {
		one := studySummary{
			Name: s.Scenario.Name, Stage: s.Stage().Name, Pool: s.Fall.Pool,
			Margin:        marginSummary{s.Safety.Required, s.Safety.Methods, o.Displacement, o.Area, o.In, o.Share, len(s.draws)},
			answerSummary: s.summarise(s.Full()), Trials: len(s.Trials), Warnings: s.Warnings(),
		}
		for _, a := range s.Answers {
			one.Depths = append(one.Depths, s.summarise(a))
		}
		all.Scenarios = append(all.Scenarios, one)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(all)
}

func (s *Study) summarise(a Answer) answerSummary {
	sum := answerSummary{Depth: a.Depth.Metres, Level: s.Fall.From - a.Depth.Metres, Status: a.Status, Monotonic: a.Island == nil}
	if a.Safe != nil {
		sum.Duration, sum.Rate, sum.StageDuration = a.Depth.Time(a.Safe), a.Depth.Rate(a.Safe), a.Safe.Duration/Day
	}
	if a.Unsafe != nil {
		sum.Failure = a.Unsafe.Failure
		if !a.Unsafe.AtStart {
			sum.Unsafe = a.Depth.Time(a.Unsafe)
		}
	}
	return sum
}

// WriteTrials writes a row for each trial. Its verdict is for the full depth.
func WriteTrials(w io.Writer, studies []*Study) error {
	rows := [][]string{{"scenario", "stage_duration_d", "rate_m_day", "verdict", "safe_depth_m", "minimum_factor", "max_displacement_m", "strained_area_m2", "reason"}}
	cell := func(x float64) string {
		if math.IsInf(x, 0) {
			return ""
		}
		return strconv.FormatFloat(x, 'g', 8, 64)
	}
	for _, s := range studies {
		name, full := s.Scenario.Name, s.Full().Depth
		if strings.IndexAny(strings.TrimSpace(name), "=+-@") == 0 {
			name = "'" + name // or a spreadsheet would run it
		}
		for _, t := range s.Trials {
			displacement, area := "", ""
			if s.Stage().Kind == hm.Coupled {
				displacement, area = cell(t.Worst.Displacement), cell(t.Worst.Area)
			}
			rows = append(rows, []string{name, cell(t.Duration / Day), cell(full.Rate(t)), string(t.At(full)),
				cell(s.Fall.depthBy(t.Kept)), cell(t.Worst.Factor), displacement, area, s.Describe(t)})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
