package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestALongRecordIsThinnedUnlessTheCaseSaysOtherwise(t *testing.T) {
	const days = 300
	random, record := rand.New(rand.NewPCG(1, 1)), strings.Builder{}
	record.WriteString("time (d),level (m)\n0,10\n")
	for day := 1.0; day <= days; day++ {
		fmt.Fprintf(&record, "%g,%.4f\n", day, 10+6*math.Sin(day/58)+0.02*random.NormFloat64())
	}
	for _, c := range []struct {
		keys, says  string
		least, most int
	}{
		{"", "record_tolerance is 0.1 m", 10, days / 3},
		{`record_tolerance = "50 cm"`, "record_tolerance is 0.5 m", 5, days / 3},
		{"record_tolerance = 0", "", days, math.MaxInt},
		{`time_step = "1 d"`, "", days, days},
		{"time_step = \"20 d\"\nstrict_time_step = true\n[output]\nfields = \"none\"", "keep strictly to time_step", days / 20, days / 20},
	} {
		file, out := withFiles(t, standpipeCase+c.keys, "pool.csv", record.String())
		said, _ := talus(t, 0, "run", file, "-o", out)
		wantText(t, strings.Join(strings.Fields(said), " "), c.says)
		if steps := len(readCSV(t, out, "base", "history.csv")) - 2; steps < c.least || steps > c.most {
			t.Errorf("with %q there are %d steps, want %d to %d", c.keys, steps, c.least, c.most)
		}
		wantTheSameReport(t, out)
	}
	for keys, says := range map[string]string{
		"strict_time_step = true": "no time_step to keep to",
		"record_tolerance = -1":   "0 to follow every reading",
		"time_step = \"9 d\"\nstrict_time_step = true\nrecord_tolerance = 1": "has no effect",
		"[output]\nfields = \"some\"":                                        "stage-ends",
	} {
		file, out := withFiles(t, standpipeCase+keys, "pool.csv", record.String())
		_, said := talus(t, 2, "run", file, "-o", out)
		wantText(t, said, says)
	}
}
