package analysis_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/materials"
)

func reopen(t *testing.T, dir string) (*results.Run, results.Origin, error) {
	t.Helper()
	folder, err := results.OpenResult(dir)
	must(t, err)
	defer folder.Close()
	return batch.Reopen(folder)
}

func TestAFolderOpensWithoutItsOutsideLaw(t *testing.T) {
	spec := materials.ElasticSpec()
	spec.Model = "outside"
	c, err := casefile.Load(filepath.Join("testdata", "layer.toml"), casefile.Options{Laws: []materials.Spec{spec}, Set: []string{"soil.clay.model=outside"}})
	must(t, err)
	dir := t.TempDir()
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: dir})
	must(t, err)

	run, origin, err := reopen(t, dir)
	must(t, err)
	var summary strings.Builder
	must(t, results.WriteSummary(&summary, run))
	if summary.String() != read(t, dir, results.SummaryFile) {
		t.Errorf("the folder gives another summary than the run did:\n%s", &summary)
	}
	if !slices.ContainsFunc(origin.Notes, func(note string) bool { return strings.Contains(note, "law of soil “clay”") }) {
		t.Errorf("the notes do not tell of the absent law: %q", origin.Notes)
	}
	_, err = batch.ExportFiles(t.Context(), run, origin, 1)
	must(t, err)
}

func TestOnlyItsOwnProgramExportsAModifiedModel(t *testing.T) {
	dir := t.TempDir()
	_, err := analysis.Run(t.Context(), load(t, "layer.toml"), analysis.Options{Output: dir, Export: true, Modify: func(string, *hm.Model) error { return nil }})
	must(t, err)
	if !strings.HasPrefix(read(t, dir, results.WordFile), "PK") {
		t.Error("the Word file is not a zip archive")
	}
	if _, _, err := reopen(t, dir); err == nil || !strings.Contains(err.Error(), "set Export") {
		t.Errorf("got %v", err)
	}
}
