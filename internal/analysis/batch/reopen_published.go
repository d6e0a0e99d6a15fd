package batch

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/output/results"
)

// storedSummary is the part of summary.json that an export reads.
type storedSummary struct {
	results.Head
	Scenarios []struct {
		Name, Folder, Verdict, Headline string
		Warnings                        []string
		Settings                        map[string]json.RawMessage
		Stages                          []struct{ Steps int }
		Start                           string `json:"start_date"`
		Piezometers, Weirs, Surveys     map[string]map[string]json.RawMessage
	}
	text []byte
}

// readSummary returns nil if there is none, and one with no scenarios if it is of another command.
func readSummary(folder *results.Folder) (*storedSummary, error) {
	text, err := folder.ReadFile(results.SummaryFile)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	s := &storedSummary{text: text}
	if err != nil || json.Unmarshal(text, &s.Head) != nil {
		return nil, fmt.Errorf("%s is damaged", folder.Path(results.SummaryFile))
	}
	if s.Format > results.Format {
		return nil, fmt.Errorf("%s is in format %d, and %w", folder.Path(results.SummaryFile), s.Format, results.ErrNewerCheckpoint)
	}
	if json.Unmarshal(text, s) != nil {
		s.Scenarios = nil
	}
	return s, nil
}

func (s *storedSummary) findings() (findings []results.StoredFinding) {
	for _, x := range s.Scenarios {
		findings = append(findings, results.StoredFinding{Scenario: x.Name, Verdict: x.Verdict, Headline: x.Headline, Details: x.Warnings})
	}
	return findings
}

func (s *storedSummary) misfits(scenario string) (misfits []results.StoredMisfit) {
	if s == nil {
		return nil
	}
	for _, x := range s.Scenarios {
		if x.Name != scenario {
			continue
		}
		for _, group := range []map[string]map[string]json.RawMessage{x.Piezometers, x.Weirs, x.Surveys} {
			for _, name := range slices.Sorted(maps.Keys(group)) {
				misfits = append(misfits, storedMisfit(scenario, name, group[name]))
			}
		}
	}
	return misfits
}

func storedMisfit(scenario, name string, keys map[string]json.RawMessage) results.StoredMisfit {
	number := func(key string) float64 {
		x, _ := strconv.ParseFloat(string(keys[key]), 64) // null where nothing was compared
		return x
	}
	m := results.StoredMisfit{Scenario: scenario, Instrument: name, Compared: int(number("compared"))}
	for ending, unit := range map[string]string{"m": "m", "m3_s": "m³/s", "m2_s": "m²/s"} {
		if keys["rms_"+ending] != nil {
			m.Unit, m.Bias, m.RMS, m.Largest = unit, number("bias_"+ending), number("rms_"+ending), number("largest_"+ending)
		}
	}
	return m
}

// exportRemedy says how to get a run from the folder of a study or of another command.
func (r *reopening) exportRemedy() string {
	has := func(name string) bool {
		_, err := r.folder.ReadFile(name)
		return err == nil
	}
	switch {
	case has("calibrated.toml"):
		return "print this calibration's report.html from a browser, or solve its calibrated.toml with talus run and export that folder"
	case has("study.csv") || !has(results.ReportFile):
		return "for one run of a study, solve it in full with --run and name its folder"
	}
	return "print its report.html from a browser, or solve a case with the values that it found with talus run and export that folder"
}

// recoverManifest makes up for the manifest that the first release did not write, from its summary and its report.
func (r *reopening) recoverManifest() error {
	m, dirs := &results.Manifest{}, r.folder.Checkpoints()
	r.manifest = m
	if r.summary != nil {
		m.Title, m.Version, m.Overrides, m.Notices = r.summary.Title, r.summary.Version, r.summary.Overrides, r.summary.Notices
		m.Scenarios = r.summary.entries()
	}
	if !r.folder.HasHistories() {
		return notExportable{fmt.Errorf("%s holds no run with its fields: export reads the folders of talus run, and not those of a study or another command; %s",
			r.folder.Path("."), r.exportRemedy())}
	}
	for _, dir := range dirs {
		if slices.ContainsFunc(m.Scenarios, func(entry results.ManifestScenario) bool { return entry.Folder == dir }) {
			continue
		}
		if r.summary != nil {
			return fmt.Errorf("%s does not list the scenario in %s", r.folder.Path(results.SummaryFile), r.folder.Path(dir))
		}
		p, err := r.folder.ReadProgress(dir)
		if err != nil {
			return err
		}
		m.Version, m.Scenarios = p.Version, append(m.Scenarios, results.ManifestScenario{Name: p.Scenario, Folder: dir})
	}
	r.note("The run was made by an earlier release of talus. Checks and quantities that were added since then are missing, " +
		"or were derived from the few steps whose fields it stored. The absence of a warning from them says nothing about safety.")
	return r.readOldReport()
}

func (s *storedSummary) entries() (entries []results.ManifestScenario) {
	for _, x := range s.Scenarios {
		if x.Folder == "" || len(x.Stages) == 0 {
			return nil
		}
		entry := results.ManifestScenario{Name: x.Name, Folder: x.Folder, Stored: x.Stages[0].Steps > 0}
		entry.Start, _ = time.Parse(time.DateTime, x.Start) // zero where the case has no dates
		for _, key := range slices.Sorted(maps.Keys(x.Settings)) {
			setting := results.Setting{Key: key}
			if json.Unmarshal(x.Settings[key], &setting.Value) != nil {
				setting.Value, setting.Number = string(x.Settings[key]), true
			}
			entry.Settings = append(entry.Settings, setting)
		}
		entries = append(entries, entry)
	}
	return entries
}

// The parts of the first release's report.html that an export reads. A user's text is escaped there, so it has no "<".
var (
	oldFile   = regexp.MustCompile(`<ul class="facts"><li>([^<]*)</li><li>\d+ scenario`)
	oldSource = regexp.MustCompile(`<h3>The case file</h3>\s*<pre>([^<]*)</pre>`)
	oldCard   = regexp.MustCompile(`(?s)<article class="card[^>]*><h3><span>([^<]*)</span><span class="tag[^>]*>([^<]*)</span></h3><p class="lead">([^<]*)</p>(.*?)</article>`)
	oldItem   = regexp.MustCompile(`<li[^>]*>([^<]*)</li>`)
)

func (r *reopening) readOldReport() error {
	m := r.manifest
	text, err := r.folder.ReadFile(results.ReportFile)
	page := string(text)
	if err == nil && !strings.HasSuffix(strings.TrimSpace(page), "</html>") {
		return fmt.Errorf("%s is damaged", r.folder.Path(results.ReportFile))
	}
	if match := oldFile.FindStringSubmatch(page); match != nil {
		m.File = html.UnescapeString(match[1])
	}
	m.Title = cmp.Or(m.Title, m.File, "Untitled case")
	if match := oldSource.FindStringSubmatch(page); match != nil {
		m.Source = html.UnescapeString(match[1])
	} else {
		r.note("The folder does not hold the text of the case file. The inputs are those that its checkpoints list.")
	}
	for _, card := range oldCard.FindAllStringSubmatch(page, -1) {
		finding := results.StoredFinding{Scenario: html.UnescapeString(card[1]), Verdict: html.UnescapeString(card[2]), Headline: html.UnescapeString(card[3])}
		for _, item := range oldItem.FindAllStringSubmatch(card[4], -1) {
			finding.Details = append(finding.Details, html.UnescapeString(item[1]))
		}
		r.origin.Findings = append(r.origin.Findings, finding)
	}
	return nil
}
