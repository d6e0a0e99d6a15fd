package timeseries

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// timeForms are files with the times that they must give, joined by commas.
var timeForms = []struct {
	name, text, want string
	o                Options
}{
	{name: "compact with hours", text: "when,level\n201901290800,1\n201901292400,2\n", want: "2019-01-29 08:00,2019-01-30"},
	{name: "compact hours only", text: "when,level\n2019012908,1\n2019012909,2\n", want: "2019-01-29 08:00,2019-01-29 09:00"},
	{name: "compact and hhmm", text: "6,PST,'ELEVATION (feet)'\n20190129,0800,1\n20190129,2400,2\n", want: "2019-01-29 08:00,2019-01-30"},
	{name: "compact, no header", text: "20190129 0800 1.5\n20190129 1600 2.5\n", want: "2019-01-29 08:00,2019-01-29 16:00"},
	{name: "compact despite time_unit", text: "t,level\n20190131,1\n20190201,2\n", want: "2019-01-31,2019-02-01", o: Options{TimeUnit: "d"}},
	{name: "two columns of dates", o: Options{Column: "VALUE"}, want: "2019-01-29 08:00,2019-01-29 09:00",
		text: "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n" +
			"XYZ,H,6,RES ELE,20190129 0800,20190129 0800,420.5, ,FEET\nXYZ,H,6,RES ELE,20190129 0900,20190129 0900,420.4, ,FEET\n"},
	{name: "station like a date", text: "site,date,level (m)\n20190101,2020-05-01,1\n20190101,2020-05-02,2\n", want: "2020-05-01,2020-05-02"},
	{name: "date and hhmm in a cell", text: "date,level\n01/29/2019 0800,1\n01/29/2019 2400,2\n", want: "2019-01-29 08:00,2019-01-30"},
	{name: "hhmm without zeros", text: "date,time,level\n2019-01-29,30,1\n2019-01-29,800,2\n", want: "2019-01-29 00:30,2019-01-29 08:00"},
	{name: "elapsed beside dates", text: "date,time,level (m)\n2019-01-29,0,1\n2019-01-30,1,2\n", want: "2019-01-29,2019-01-30"},
	{name: "hour and minute", text: "year,month,day,hour,minute,level\n2019,1,29,8,30,1\n2019,1,29,24,0,2\n", want: "2019-01-29 08:30,2019-01-30"},
	{name: "day of year", text: "Year_RTM,Day_RTM,Hour_Minute_RTM,level\n2020,60,15,1\n2020,366,2400,2\n", want: "2020-02-29 00:15,2021-01-01"},
	{name: "day of year, no header", text: "101,2019,5,800,1.5\n101,2019,5,900,2.5\n", want: "2019-01-05 08:00,2019-01-05 09:00",
		o: Options{Time: [4]string{"2", "3", "4"}, Column: "5"}},
	{name: "decimal day of year", text: "year,doy,level\n2019,1.5,1\n2019,32,2\n", want: "2019-01-01 12:00,2019-02-01"},
	{name: "ordinal", text: "date,level\n2019-029,1\n2019-032,2\n", want: "2019-01-29,2019-02-01"},
	{name: "months", text: "month,level\nDec 2018,1\n2019-01,2\n02/2019,3\n", want: "2018-12-01,2019-01-01,2019-02-01"},
	{name: "year and month", text: "year,month,level (m)\n2018,Dec,1\n2019,1,2\n", want: "2018-12-01,2019-01-01"},
	{name: "years", text: "year,level (m)\n1990,1\n1991,2\n", want: "1990-01-01,1991-01-01"},
	{name: "years headed date", text: "date,level (m)\n1990,1\n1991.5,2\n", want: "1990-01-01,1991-07-02 12:00"},
	{name: "elapsed years", text: "year,level (m)\n0,1\n4,2\n", want: "0 d,1461 d"},
	{name: "Unix time", text: "timestamp,level\n1548720000,1\n1548723600,2\n", want: "2019-01-29,2019-01-29 01:00"},
	{name: "years by months", text: "Year,Jan,Feb,Mar,Mean\n2019,1,2,3,2\n2018,,5,6,5.5\n", want: "2018-02-01,2018-03-01,2019-01-01,2019-02-01,2019-03-01"},
	{name: "one month of them", text: "Year,Jan,Feb,Mar\n2018,1,2,3\n2019,4,5,6\n", want: "2018-02-01,2019-02-01", o: Options{Column: "Feb"}},
	{name: "numbered months", text: "Year,1,2,3,4,5,6,7,8,9,10,11,12\n2018,5,,,,,,,,,,,6\n2019,7,,,,,,,,,,,8\n", want: "2018-01-01,2018-12-01,2019-01-01,2019-12-01"},
	{name: "water years", text: "WY,Oct,Nov,Dec,Jan\n2019,1,2,3,4\n", want: "2018-10-01,2018-11-01,2018-12-01,2019-01-01"},
	{name: "pairs of years", text: "Year,Nov,Dec,Jan\n2010-11,1,2,3\n2011-12,1,2,3\n", want: "2010-11-01,2010-12-01,2011-01-01,2011-11-01,2011-12-01,2012-01-01"},
	{name: "days by months", text: "Pool in 2019\nDay,Jan,Feb,Mar\n28,1,2,3\n29,4,---,6\n", want: "2019-01-28,2019-01-29,2019-02-28,2019-03-28,2019-03-29"},
	{name: "zone in the cell", text: "date,level\n2023-11-05 01:00 CDT,1\n2023-11-05 01:00 CST,2\n", want: "2023-11-05 01:00,2023-11-05 02:00"},
	{name: "column of offsets", text: "date,utc_offset,level\n2023-11-05 01:00,-4,1\n2023-11-05 01:00,-5,2\n", want: "2023-11-05 01:00,2023-11-05 02:00"},
	{name: "zone in the heading", text: "\"Date Time, GMT-04:00\",level\n2023-11-05 01:00,1\n2023-11-05 02:00,2\n", want: "2023-11-05 05:00,2023-11-05 06:00", o: Options{Zone: Zone{Known: true}}},
	{name: "region above the table", text: "Time zone: America/Denver\ndate,level\n2023-11-05 01:30,1\n2023-11-05 01:00,2\n2023-11-05 01:30,3\n2023-11-05 02:00,4\n",
		want: "2023-11-05 01:30,2023-11-05 02:00,2023-11-05 02:30,2023-11-05 03:00"},
	{name: "spring, newest first", text: "date (CET/CEST),level\n2024-03-31 03:00,1\n2024-03-31 01:00,2\n", want: "2024-03-31 01:00,2024-03-31 02:00"},
	{name: "ambiguous zone alone", text: "date,tz,level\n2023-01-05 01:00,IST,1\n2023-01-05 02:00,IST,2\n", want: "2023-01-05 01:00,2023-01-05 02:00", o: Options{Zone: Zone{Known: true}}},
	{name: "into 1950", text: "date,level\n31-Dec-49,1\n01-Jan-50,2\n", want: "1949-12-31,1950-01-01"},
	{name: "newest first", text: "date,level\n01-Jan-69,1\n31-Dec-68,2\n", want: "1968-12-31,1969-01-01"},
	{name: "120 years", text: "date,level\n15-Jan-05,1\n15-Jan-45,2\n15-Jan-85,3\n15-Jan-25,4\n", want: "1905-01-15,1945-01-15,1985-01-15,2025-01-15"},
	{name: "shuffled years", text: "date,level\n15-Jan-99,1\n15-Jan-45,2\n15-Jan-10,3\n15-Jan-70,4\n15-Jan-55,7\n15-Jan-85,7\n15-Jan-01,7\n",
		want: "1945-01-15,1955-01-15,1970-01-15,1985-01-15,1999-01-15,2001-01-15,2010-01-15"},
	{name: "century of the window", text: "date,level\n15-Jan-35,1\n16-Jan-35,2\n", want: "1935-01-15,1935-01-16", o: Options{NearYear: 1935}},
	{name: "century of other rows", text: "date,level\n15-Jan-1935,1\n16-Jan-35,2\n", want: "1935-01-15,1935-01-16"},
}

func timesOf(text string, o Options) string {
	o.LengthUnit = "m"
	r, err := Read([]byte(text), o)
	if err != nil {
		return err.Error()
	}
	w, err := whole(r, Rules{})
	if err != nil {
		return err.Error()
	}
	var times []string
	for _, reading := range w.Readings {
		times = append(times, r.When(reading.Time))
	}
	return strings.Join(times, ",")
}

func TestFormsOfTime(t *testing.T) {
	for _, c := range timeForms {
		if got := timesOf(c.text, c.o); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestRemediesForTimesLeadToTheRightTimes(t *testing.T) {
	const autumn = "2023-11-05 01:00,2023-11-05 02:00"
	for _, c := range []struct {
		text, remedy, edited, want string
		o                          Options
	}{
		{text: "date,level\n2023-11-05 01:00,1\n2023-11-05 01:00,2\n", remedy: "time_zone", o: Options{TimeZone: "America/Denver"}, want: autumn},
		{text: "date,tz,level\n2023-11-05 01:00,XDT,1\n2023-11-05 01:00,XST,2\n", remedy: "time_zone", o: Options{TimeZone: "America/Chicago"}, want: autumn},
		{text: "date,level\n2023-11-05 01:00 UTC,1\n2023-11-05 07:30 IST,2\n", remedy: "time_zone", o: Options{TimeZone: "Asia/Kolkata"}, want: autumn},
		{text: "Year,Nov,Dec,Jan\n2019,1,2,3\n", remedy: "2018-2019", edited: "Year,Nov,Dec,Jan\n2018-2019,1,2,3\n", want: "2018-11-01,2018-12-01,2019-01-01"},
		{text: "Day,Jan,Feb,Mar\n5,1,2,3\n", remedy: "its year", edited: "Year,Day,Jan,Feb,Mar\n2019,5,1,2,3\n", want: "2019-01-05,2019-02-05,2019-03-05"},
	} {
		if got := timesOf(c.text, Options{}); !strings.Contains(got, c.remedy) {
			t.Errorf("%q: got %s, want a refusal with %s", c.text, got, c.remedy)
		}
		if c.edited != "" {
			c.text = c.edited
		}
		if got := timesOf(c.text, c.o); got != c.want {
			t.Errorf("%q after the remedy: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestMonthsKeepTheirValuesAndUnit(t *testing.T) {
	r := must(Read([]byte("Year;Jan (ft);Feb (ft);Mar (ft)\n2019;10,5;20;30\n2018;40;50;60\n"), Options{}))
	for i, feet := range []float64{40, 50, 60, 10.5, 20, 30} {
		if got := r.Readings[i].Value; math.Abs(got-0.3048*feet) > 1e-12 {
			t.Errorf("reading %d is %g m, want %g ft", i, got, feet)
		}
	}
}

func FuzzTimes(f *testing.F) {
	for _, c := range timeForms {
		f.Add(c.text, c.o.TimeZone, uint8(0), c.o.NearYear)
	}
	f.Add("2019,5,800,1\n2019,6,800,2\n", "Europe/London", uint8(3), 0)
	f.Fuzz(func(t *testing.T, text, zone string, columns uint8, year int) {
		o := Options{LengthUnit: "m", TimeZone: zone, NearYear: year}
		for i := range int(columns) % (len(o.Time) + 1) {
			o.Time[i] = fmt.Sprint(i + 1)
		}
		r, err := Read([]byte(text), o)
		if err != nil {
			return
		}
		if history := must(whole(r, Rules{Conflicts: "mean"})).History(); len(history) == 0 || history.Check() != nil {
			t.Errorf("the history is %v", history)
		}
	})
}

func TestAHeadingInSingleQuotesKeepsItsUnit(t *testing.T) {
	r := must(Read([]byte("6,PST,'ELEVATION (feet)'\n20190129,0000,10\n20190130,0000,20\n"), Options{LengthUnit: "m"}))
	if got := r.Readings[0].Value; math.Abs(got-3.048) > 1e-12 {
		t.Errorf("10 ft was read as %g m", got)
	}
}
