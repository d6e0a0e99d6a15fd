package answers

import (
	"strings"
	"testing"
)

// The circle leaves the ground beyond the left toe, and can only slide to the left.
func TestAGivenCircleOnTheOtherFaceIsToldAsUnchecked(t *testing.T) {
	const circle = "safety.circle={ centre = [10, 18], radius = 22 }"
	if s := run(t, "total-strength.toml", circle); warns(s, "not checked") {
		t.Errorf("on its own face: %q", s.Warnings)
	}
	s := run(t, "total-strength.toml", circle, "safety.face=right")
	if s.Verdict == "stable" || !strings.Contains(s.Headline, "not checked") || !strings.Contains(s.Warnings[0], "other face") {
		t.Errorf("%s. %s %q", s.Verdict, s.Headline, s.Warnings)
	}
}

func TestAMissedHeaveCheckIsInTheHeadlineAndUpliftIsToldOnce(t *testing.T) {
	s := run(t, "review/toe-uplift.toml", "heave.depth=1", "heave.required=1.5")
	if text := strings.Join(s.Warnings, " "); !strings.Contains(s.Headline, "heave or uplift is not met") || strings.Count(text, "0.69") != 1 {
		t.Errorf("%s %q", s.Headline, s.Warnings)
	}
}
