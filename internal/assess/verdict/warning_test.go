package verdict

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

func TestMergeKeepsEachFigureWithItsScenario(t *testing.T) {
	note := warn(OfSolver, Note, "Assumed.", "")
	lift := func(detail string) Warning { return warn(OfUplift, Danger, "Lifts.", detail) }
	inCase := func(name string) Warning {
		return Warning{Rank: Caution, Text: "Shaken.", Occurrences: []Occurrence{{LoadCases: []string{name}}}}
	}
	findings := []Finding{
		{Scenario: "a", Ranked: []Warning{inCase("x"), note}},
		{Scenario: "b", Ranked: []Warning{lift("It is 0.8."), inCase("y"), note}},
		{Scenario: "c", Ranked: []Warning{lift("It is 0.9."), inCase("x"), note}},
	}
	want := []string{
		"Lifts. Scenario “b”: It is 0.8. Scenario “c”: It is 0.9.",
		"Shaken. Scenario “b”, in load case “y”. Scenarios “a”, “c”, in load case “x”.",
		"Assumed. Every scenario.",
	}
	if got := paragraphs(Merge(findings)); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if got := paragraphs(Merge(findings[:1])); !slices.Equal(got, []string{"Shaken. Load case “x”.", "Assumed."}) {
		t.Errorf("one scenario gives %q", got)
	}
}

func TestAStoredSentenceIsRankedAndLosesNothing(t *testing.T) {
	r := square(t)
	r.Outcomes[1].Notes = []string{
		`Soil "sand" gives no k0, so it is assumed.`, "Something new happened.",
		"The initial stress reached equilibrium only after 3 %. The section may be close to collapse.",
	}
	r.Last().Uplift = history.Uplift{Measured: true, Factor: 0.5}
	f := Assess(r, nil)
	var ranks []Rank
	for _, w := range f.Ranked {
		ranks = append(ranks, w.Rank)
	}
	if !slices.Equal(ranks, []Rank{Danger, Caution, Caution, Note}) {
		t.Fatalf("the ranks are %v of %q", ranks, f.Warnings)
	}
	if w := f.Ranked[2]; !strings.HasSuffix(w.Text, "close to collapse.") || !strings.HasSuffix(w.Occurrences[0].Detail, "after 3 %.") {
		t.Errorf("%+v", w)
	}
}

func TestSentencesFollowTheUnits(t *testing.T) {
	r := square(t)
	deform(r, 0, 0.15)
	r.Last().Uplift = history.Uplift{Measured: true, Factor: 0.5, At: meshes.Point{X: 0.3048, Y: 1.524}}
	r.Outcomes[1].Notes = []string{"It reaches 0.6096 m."}
	f := AssessIn(words.USCustomary, r, nil)
	text := strings.Join(slices.Concat([]string{f.Headline}, f.Details, f.Warnings), " ")
	for _, want := range []string{"near (1, 5)", "reaches 2 ft.", "by 11.8 in across a zone of 43.1 ft²"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %s", want, text)
		}
	}
	if regexp.MustCompile(`\d (mm?|m²|kPa)[ .,)]`).MatchString(text) || r.Units != words.SI {
		t.Errorf("SI units are left in the text, or the run was changed: %s", text)
	}
}
