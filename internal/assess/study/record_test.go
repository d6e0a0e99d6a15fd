package study

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
)

func TestARecordWithNoVerdictIsNeverCalledStable(t *testing.T) {
	for factor, want := range map[float64]verdict.Verdict{0.9: verdict.Unstable, 2: verdict.NotAssessed} {
		r := Record{Status: hm.Completed, Outcomes: []Outcome{newOutcome("safety.bishop.minimum", factor)}, Summary: []byte(`{"name":"a"}`)}
		r.addVerdict()
		var entry struct {
			Name     string
			Verdict  verdict.Verdict
			Warnings []string
		}
		if err := json.Unmarshal(r.Summary, &entry); err != nil || entry.Name != "a" || entry.Verdict != want || len(entry.Warnings) != 1 {
			t.Errorf("a factor of %v: %s, %v", factor, r.Summary, err)
		}
	}
}

func TestARecordOfTheFirstReleaseGetsItsMisfits(t *testing.T) {
	const summary = `{"piezometers":{"A":{"compared":1,"bias_m":-2,"rms_m":2},"B":{"compared":3,"bias_m":1,"rms_m":4},"C":{"compared":0,"rms_m":null}}}`
	table := Table{Rows: make([]Row, 2), Warnings: map[string]int{}}
	table.enter(&table.Rows[0], &Record{Status: hm.Collapsed, Summary: []byte(summary)})
	table.enter(&table.Rows[1], &Record{Status: hm.Completed, Summary: []byte(summary)})
	misfits := table.Misfits()
	if len(misfits) != 3 || len(table.Ranked(misfits[0])) != 1 || table.Rows[1].Value(misfits[0].Column) != math.Sqrt((4+3*16)/4) {
		t.Errorf("%+v in %+v", misfits, table)
	}
}
