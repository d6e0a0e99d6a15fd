package studyreport

import (
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/study"
)

func TestTitlesAreWordsAndKeepTheUsersNames(t *testing.T) {
	for _, c := range [][2]string{
		{outcomeTitle("safety.bishop.minimum"), "Lowest factor of safety by Bishop"},
		{outcomeTitle("load_case.el. 12 $1.spencer.factor"), "Factor of safety in “el. 12 $1” by Spencer"},
		{outcomeTitle("something_new"), "something_new"},
		{keyTitle(`soil."soft_clay 1.5".unit_weight`), "Unit weight of soil “soft_clay 1.5”"},
		{keyTitle("water.compressibility"), "Water compressibility"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestTheLeadCountsTheRunsThatFail(t *testing.T) {
	limit := study.Limit{Judge: func(r *study.Row) study.Verdict {
		return map[hm.Status]study.Verdict{hm.Collapsed: study.Beyond, hm.NotConverged: study.Unknown}[r.Status]
	}}
	rows := []study.Row{{Status: hm.Collapsed}, {Status: hm.Collapsed}, {Status: hm.NotConverged}, {Status: hm.Completed}, {Status: hm.Completed}}
	if got, want := failures(rows, limit, "A limit"), "2 of 5 runs (40 %) fail: a limit. There is no answer for 1 more."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := failures(rows[2:], limit, "A limit"); got != "" {
		t.Error(got)
	}
}
