package casereader

import (
	"strings"
	"testing"
)

func TestTheTitleBlockIsReadAndIsNoInput(t *testing.T) {
	plain := mustRead(t, example(t, "dam"), Options{}).Scenarios[0]
	for keys, want := range map[string]Report{
		"project = 'North dam'\nauthor = 'A'\nchecker = 'B'": {Project: "North dam", Author: "A", Checker: "B"},
		"date = 2025-03-14\nrevision = 1.10":                 {Date: "2025-03-14", Revision: "1.10"},
		"date = 'March 2025'\nrevision = 'C'":                {Date: "March 2025", Revision: "C"},
	} {
		s := mustRead(t, example(t, "dam")+"\n[report]\n"+keys, Options{}).Scenarios[0]
		same(t, keys, s.Report, want)
		same(t, "the inputs, which a checkpoint is checked against", s.Inputs, plain.Inputs)
	}
	for _, bad := range []string{"date = 14", "author = ['A', 'B']", "revision = true"} {
		if got := faultsOf(t, example(t, "dam")+"\n[report]\n"+bad, Options{}).Error(); !strings.Contains(got, "is not text") {
			t.Errorf("%s: %s", bad, got)
		}
	}
}
