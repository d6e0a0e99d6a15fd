package batch

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestTheChoiceOfFieldsChangesNoTableAndSurvivesAResume(t *testing.T) {
	all := unbroken(t, bank(t))
	var stages int
	for _, s := range bank(t).build(t).Scenarios {
		stages += len(s.Model.Stages)
	}
	for choice, want := range map[string]int{"stage-ends": stages, "none": 0} {
		set := `output.fields="` + choice + `"`
		files, count := unbroken(t, bank(t, set)), 0
		for name, text := range files {
			switch {
			case strings.HasSuffix(name, ".vtu"):
				count++
				if !containsValue(all, text) {
					t.Errorf("%s: %s is no step of the full run", choice, name)
				}
			case strings.HasSuffix(name, ".csv") && text != all[name]:
				t.Errorf("%s: %s differs", choice, name)
			case strings.HasSuffix(name, ".pvd") && want == 0:
				t.Errorf("%s: there is a %s", choice, name)
			}
		}
		if count != want {
			t.Errorf("%s: there are %d files of fields, want %d", choice, count, want)
		}
		r := halfway(t, set)
		resumed(t, r, answer)
		wantFiles(t, r.Output, files)
	}
}

func containsValue(files map[string]string, text string) bool {
	return slices.Contains(slices.Collect(maps.Values(files)), text)
}
