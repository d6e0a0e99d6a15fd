package casereader

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// replayedBlock is 10 m high, and its lake stands at 7.3 m.
const replayedBlock = `
[soil.sand]
porosity = 0.3
permeability = "1e-4 m/s"
retention = { model = "saturated" }
[zone.block]
soil = "sand"
outline = [[0, 0], [10, 0], [10, 10], [0, 10]]
[mesh]
grid = [2, 2]
[boundary.lake]
kind = "head"
along = [[0, 0], [0, 10]]
level = 7.3
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "none"
[[stage]]
name = "replay"
kind = "seepage"
`

func replayCase(t *testing.T, text, record string) (*Case, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "a.csv"), []byte(record), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read("case.toml", []byte(text), Options{Dir: dir})
}

func lakeWith(keys string) string {
	return replayedBlock + `level.lake = { file = "a.csv"` + keys + " }\n"
}

func TestRecordsGiveTheirTrueDates(t *testing.T) {
	const (
		compact = "1234,PST,'RESERVOIR ELEVATION (m)'\n20190129,0000,7.3\n20190130,0000,7\n20190131,0000,m\n20190201,0000,6\n20190202,0000,5\n20190203,0000,4\n"
		short   = "Date,Elevation (m)\n29-Dec-68,7.3\n30-Dec-68,7\n31-Dec-68,6\n01-Jan-69,5\n02-Jan-69,4\n03-Jan-69,3\n"
		zoned   = "# made-up readings\nagency_cd\tsite_no\tdatetime\ttz_cd\t1_62614\t1_62614_cd\n5s\t15s\t20d\t6s\t14n\t10s\n" +
			"USGS\t00000000\t2023-11-05 00:00\tEDT\t7.3\tP\nUSGS\t00000000\t2023-11-05 01:00\tEDT\t7.2\tP\nUSGS\t00000000\t2023-11-05 01:00\tEST\t7.1\tP\n" +
			"USGS\t00000000\t2023-11-05 02:00\tEST\t7.0\tP\nUSGS\t00000000\t2023-11-05 03:00\tEST\t6.9\tP\n"
	)
	for _, c := range []struct {
		name, keys, record, start string
		hours                     float64
	}{
		{"compact dates", ", time = 1, column = 3", compact, "2019-01-29", 120},
		{"compact dates with a unit of time", `, time = 1, column = 3, time_unit = "d"`, compact, "2019-01-29", 120},
		{"compact dates without keys", "", compact, "2019-01-29", 120},
		{"a column of zones", `, column = 5, unit = "m"`, zoned, "2023-11-05", 4},
		{"two-digit years", "", short, "1968-12-29", 120},
		{"two-digit years in a window", ", from = 2068-12-30", short, "2068-12-30", 96},
		{"years by months", "", "Year,Jan,Feb,Mar\n2018,7.3,7,6\n2019,5,4,3\n", "2018-01-01", 24 * (365 + 59)},
	} {
		read, err := replayCase(t, lakeWith(c.keys), c.record)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		same(t, c.name, read.Scenarios[0].Start.Format(time.DateTime), c.start+" 00:00:00")
		near(t, c.name, mustBuild(t, read.Scenarios[0]).Stages[1].Duration/3600, c.hours)
	}
}

func TestImplausibleRecordsAreQuestionedAndTheRemediesWork(t *testing.T) {
	const (
		centimetres = "time (d),level\n0,730\n4,570\n"
		serials     = "time (d),level (m)\n43494,7.3\n43499,5\n"
		centuries   = "time (yr),level (m)\n0,7.3\n300,5\n"
	)
	for _, c := range []struct {
		record, remedy, text, edited string
		days, level                  float64
	}{
		{centimetres, `unit = "cm"`, lakeWith(`, unit = "cm"`), centimetres, 4, 5.7},
		{centimetres, "offset", lakeWith(", offset = -564, from = \"0 d\", skip_rows = [2]"), centimetres, 4, 6},
		{centimetres, "check_range = false", lakeWith(", check_range = false"), centimetres, 4, 570},
		{serials, `"date"`, lakeWith(""), strings.Replace(serials, "time (d)", "date", 1), 5, 5},
		{serials, `from = "43494 d"`, lakeWith(`, from = "43494 d"`), serials, 5, 5},
		{"time (yr),level (m)\n2018,7.3\n2019,5\n", `"year"`, lakeWith(""), "year,level (m)\n2018,7.3\n2019,5\n", 365, 5},
		{"time (s),level (m)\n1548720000,7.3\n1548806400,5\n", `"unix time"`, lakeWith(""), "unix time,level (m)\n1548720000,7.3\n1548806400,5\n", 1, 5},
		{centuries, "duration", lakeWith("") + `duration = "300 yr"`, centuries, 300 * 365.25, 5},
	} {
		if _, err := replayCase(t, lakeWith(""), c.record); err == nil || !strings.Contains(err.Error(), c.remedy) {
			t.Errorf("%q: got %v, want a refusal with %s", c.record, err, c.remedy)
		}
		read, err := replayCase(t, c.text, c.edited)
		if err != nil {
			t.Errorf("%q after %s: %v", c.record, c.remedy, err)
			continue
		}
		stage := mustBuild(t, read.Scenarios[0]).Stages[1]
		near(t, c.remedy+": days", stage.Duration/secondsPerDay, c.days)
		near(t, c.remedy+": last level", stage.Changes[0].History.At(stage.Duration), c.level)
	}
}

func TestOnlyWhatTheCaseCannotExplainIsFar(t *testing.T) {
	const piezometer = "duration = \"4 d\"\n[piezometer.P]\nat = [5, 5]\nreadings = \"a.csv\"\n"
	deep := func(text string) string { return strings.Replace(text, "level = 7.3", "level = 1000", 1) }
	for _, c := range []struct {
		name, text, record string
		refused            bool
	}{
		{"a seabed", deep(lakeWith("")), "time (d),level (m)\n0,1000\n1,1002\n", false},
		{"a piezometer in it", deep(replayedBlock + piezometer), "time (d),P (kPa)\n0,9760\n1,9770\n", false},
		{"one slip", lakeWith(""), "time (d),level (m)\n0,7.3\n1,107\n2,6\n", false},
		{"suction", replayedBlock + piezometer, "time (d),P (kPa)\n0,-900\n1,-800\n", false},
		{"a change of unit", lakeWith(""), "time (d),level (m)\n0,7.3\n1,7\n2,7\n3,690\n4,680\n", true},
		{"a piezometer on another datum", replayedBlock + piezometer, "time (d),P (m)\n0,407\n1,406\n", true},
		{"pascals headed kPa", replayedBlock + piezometer, "time (d),P (kPa)\n0,22000\n1,21000\n", true},
	} {
		if _, err := replayCase(t, c.text, c.record); (err != nil) != c.refused || err != nil && !strings.Contains(err.Error(), "far outside") {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestAWindowsPathInDoubleQuotesGetsItsRemedy(t *testing.T) {
	for _, name := range []string{`C:\Users\me\a.csv`, `data\pool.csv`, `\\server\share\a.csv`, `data\new.csv`} {
		if _, err := replayCase(t, replayedBlock+`level.lake = "`+name+`"`, ""); err == nil || !strings.Contains(err.Error(), "with / or in single quotes") {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := replayCase(t, replayedBlock+`level.lake = '.\a.csv'`, "time (d),level (m)\n0,7.3\n1,7\n"); err != nil {
		t.Error(err)
	}
}
