package batch

import (
	"context"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// Build meshes every scenario of a case, so that an error in the last is told
// before the first is solved. The file and the version are named in the results.
func Build(ctx context.Context, c *casereader.Case, file, version string) (*results.Run, error) {
	run := &results.Run{Title: c.Title, File: file, Source: c.Source, Overrides: c.Overrides, Version: version}
	var faults Faults
	for _, scenario := range c.Scenarios {
		if ctx.Err() != nil {
			return nil, ErrInterrupted
		}
		model, err := scenario.Build()
		if err != nil {
			faults.Add(scenario.Name, err)
			continue
		}
		run.Scenarios = append(run.Scenarios, newScenario(scenario, model))
		keepFiles(run, scenario)
	}
	if len(faults) > 0 {
		return nil, BadInput(faults.Join(len(c.Scenarios)))
	}
	run.Notices = c.Notices
	if len(c.Scenarios) > 0 {
		run.Report = c.Scenarios[0].Report
	}
	return run, nil
}

func newScenario(s *casereader.Scenario, model *hm.Model) *results.Scenario {
	return &results.Scenario{
		Name: s.Name, Folder: s.Folder, Case: s, Model: model, Fields: s.Fields, Safety: s.Safety, LoadCases: s.LoadCases,
		Settings: s.Settings, Inputs: slices.Clone(s.Inputs), Files: digests(s.Files),
		LengthUnit: s.LengthUnit, LengthScale: s.LengthScale, Start: s.Start, Instruments: s.Instruments,
	}
}

func keepFiles(run *results.Run, s *casereader.Scenario) {
	for _, file := range s.Files {
		if !slices.ContainsFunc(run.NamedFiles, func(kept results.NamedFile) bool { return kept.Path == file.Path }) {
			run.NamedFiles = append(run.NamedFiles, results.NamedFile{Path: file.Path, Data: s.Contents(file)})
		}
	}
}

func digests(files []casereader.File) (to []results.Setting) {
	for _, file := range files {
		to = append(to, results.Setting{Key: file.Path, Value: file.SHA256})
	}
	return to
}
