package batch

import (
	"context"
	"slices"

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
		run.Scenarios = append(run.Scenarios, &results.Scenario{
			Name: scenario.Name, Folder: scenario.Folder, Model: model, Safety: scenario.Safety, LoadCases: scenario.LoadCases,
			Settings: scenario.Settings, Inputs: slices.Clone(scenario.Inputs), Files: digests(scenario.Files),
			LengthUnit: scenario.LengthUnit, LengthScale: scenario.LengthScale, Start: scenario.Start, Piezometers: scenario.Piezometers,
		})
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

func digests(files []casereader.File) (to []results.Setting) {
	for _, file := range files {
		to = append(to, results.Setting{Key: file.Path, Value: file.SHA256})
	}
	return to
}
