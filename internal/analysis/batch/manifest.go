package batch

import (
	"errors"
	"slices"

	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/materials"
)

// Modified returns the input that marks a model which a program could change after it was built.
func Modified() results.Setting {
	return results.Setting{Key: "model", Value: "modified by the calling program"}
}

// writeManifest tells of a failure and goes on, since only an export needs the file.
func (b *batch) writeManifest(ended bool) {
	run := b.run
	m := results.Manifest{
		Title: run.Title, File: run.File, Source: run.Source, Version: run.Version,
		Overrides: run.Overrides, Notices: run.Notices, Report: run.Report, Files: run.NamedFiles,
	}
	err := loop.Guard(func() error {
		for _, s := range run.Scenarios {
			entry := results.ManifestScenario{Name: s.Name, Folder: s.Folder, Settings: s.Settings, Inputs: s.Inputs, Start: s.Start}
			for _, soil := range s.Model.AllSoils() {
				entry.Laws = append(entry.Laws, traitsOf(soil.Law))
			}
			if ended {
				entry.Outcomes, entry.Steps, entry.Stored = s.Outcomes, stepsOf(s), b.folder.HasCheckpoint(s.Folder)
			}
			m.Scenarios = append(m.Scenarios, entry)
		}
		return b.folder.WriteManifest(m, ended)
	})
	if err != nil && ended {
		b.notice("talus export may not be able to read this folder: %s", loop.FirstLine(err))
	}
}

func stepsOf(s *results.Scenario) int {
	if len(s.History) == 0 {
		return 0
	}
	return s.History[len(s.History)-1].Step + 1
}

func traitsOf(law materials.Law) results.LawTraits {
	if law == nil {
		return results.LawTraits{}
	}
	traits := results.LawTraits{Present: true, NeverYields: materials.NeverYields(law), Variables: law.Variables()}
	for _, name := range traits.Variables {
		traits.Units = append(traits.Units, materials.VariableUnit(law, name))
	}
	return traits
}

// absentLaw stands for a law from another module. It names its variables and refuses every state.
type absentLaw struct{ traits results.LawTraits }

var errAbsentLaw = errors.New("the soil law is not part of this program")

func (l absentLaw) Variables() []string { return l.traits.Variables }
func (l absentLaw) NeverYields() bool   { return l.traits.NeverYields }

func (l absentLaw) VariableUnit(name string) string {
	return l.traits.Units[slices.Index(l.traits.Variables, name)]
}

func (absentLaw) Start(*materials.State) error              { return errAbsentLaw }
func (absentLaw) Elastic(materials.State) materials.Tangent { return materials.Tangent{} }

func (absentLaw) Update(materials.State, materials.Strain, *materials.State) (materials.Tangent, error) {
	return materials.Tangent{}, errAbsentLaw
}
