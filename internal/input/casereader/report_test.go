package casereader

import (
	"slices"
	"testing"
)

func TestReportUnitsFollowTheCaseAndStayOutOfTheInputs(t *testing.T) {
	read := func(set ...string) *Scenario {
		c, err := Read("strip.toml", []byte(example(t, "strip")), Options{Set: set})
		if err != nil {
			t.Fatal(err)
		}
		return c.Scenarios[0]
	}
	plain, us := read(), read("report.units=us")
	if plain.Report.USCustomary || !us.Report.USCustomary || !read("length_unit=ft").Report.USCustomary || read("length_unit=ft", "report.units=si").Report.USCustomary {
		t.Error("the units are not those asked for")
	}
	if !slices.Equal(plain.Inputs, us.Inputs) || !slices.Equal(plain.Settings, us.Settings) {
		t.Error("[report] changes what a checkpoint compares")
	}
}
