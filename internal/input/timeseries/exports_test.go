package timeseries

import (
	"math"
	"strings"
	"testing"
)

const (
	foot = 0.3048

	toa5 = `"TOA5","Site","CR300","0001","CR300.Std.01","CPU:demo.CR300","1","Hourly"
"TIMESTAMP","RECORD","Batt","P1","P2"
"TS","RN","Volts","kPa","psi"
"","","Min","Avg","Avg"
"2024-05-01 00:00:00",0,12.8,49.05,"NAN"
"2024-05-01 01:00:00",1,12.8,"NAN",2
"2024-05-01 02:00:00",2,12.8,50,3
`
	rdb = "# Made-up readings\n#    TS   parameter     Description\n#    7    62614     Lake elevation above NGVD 1929, feet (Mean)\n#    8    00060     Discharge, cubic feet per second\n" +
		"agency_cd\tsite_no\tdatetime\t7_62614\t7_62614_cd\t8_00060\t8_00060_cd\n5s\t15s\t20d\t14n\t10s\t14n\t10s\n" +
		"USGS\t01000000\t2023-11-05\tIce\tP\t5\tP\nUSGS\t01000000\t2023-11-06\t420.00\tP\t5\tP\nUSGS\t01000000\t2023-11-07\tEqp\tP\t5\tP\nUSGS\t01000000\t2023-11-08\t419.50\tP:e\t6\tP\n"
	cdec = `STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS
AAA,D,6,RES ELE,20220215 0000,20220215 0000,700.5, ,FEET
AAA,D,6,RES ELE,20220216 0000,20220216 0000,---, ,FEET
AAA,D,6,RES ELE,20220217 0000,20220217 0000,700,e,FEET
AAA,D,15,STORAGE,20220215 0000,20220215 0000,9593, ,AF
AAA,D,15,STORAGE,20220216 0000,20220216 0000,9589, ,AF
`
	secondStation = "BBB,D,6,RES ELE,20220215 0000,,10, ,FEET\nBBB,D,6,RES ELE,20220216 0000,,11, ,FEET\n"
	rise          = `"Location","Latitude","Longitude","Elevation","Timezone"
"Lake Example","36.1","-114.7","1200","MT"
"#SERIES DATA#"
"Location","Parameter","Result","Units","Timestep","Aggregation","Datetime (UTC)"
"Lake Example","Lake/Reservoir Elevation","1066.5","ft","daily","instant","2024-01-01 07:00:00"
"Lake Example","Lake/Reservoir Elevation","1066","ft","daily","instant","2024-01-02 07:00:00"
`
	solinst = "Serial_number:\n0000001\nLocation:\nWell\nLEVEL\nUNIT: cm\nOffset: 0.000000 cm\nTEMPERATURE\nUNIT: °C\nDate,Time,ms,LEVEL,TEMPERATURE\n" +
		"2024/06/13,12:00:00,0,730.00,9.10\n2024/06/14,12:00:00,0,690.00,9.10\n"
	diverSettings = "Data file for DataLogger.\n==========\nCOMPANY    : none\nDATE       : 20/06/2024\n[Logger settings]\n  Location                =well 3\n  Number of channels      =2\n" +
		"[Channel 1]\n  Identification          =WATER HEAD\n  Reference level         =0.000     cm\n  Range                   =1750.000  cm\n" +
		"[Channel 2]\n  Identification          =TEMPERATURE\n  Reference level         =-20.000   °C\n  Range                   =100.000   °C\n"
	diverEnd = "END OF DATA FILE OF DATALOGGER FOR WINDOWS\n"
	twoDays  = "2024-06-13,730\n2024-06-14,690\n"
)

// All the files are made up, in the layouts that agencies and loggers use. Values are in SI.
var exports = []struct {
	name, text  string
	o           Options
	first, last float64
	note        string
}{
	{"TOA5", toa5, Options{Quantity: Head, Name: "P1"}, 49050, 50000, "no value"},
	{"TOA5 in psi", toa5, Options{Quantity: Head, Name: "P2"}, 2 * 6894.757293, 3 * 6894.757293, ""},
	{"TOA5 with zero bytes", strings.Replace(toa5, "Site", "Site\x00\x00", 1) + strings.Repeat("\x00", 4096), Options{Quantity: Head, Name: "P1"}, 49050, 50000, "zero bytes"},
	{"a zero byte in a remark", "date,level (m),remark\n2024-06-13,7,ok\x00\n2024-06-14,6,ok\n", Options{}, 7, 6, "zero bytes"},
	{"RDB", rdb, Options{}, 420 * foot, 419.5 * foot, `1 as "P:e"`},
	{"RDB saved with commas", strings.ReplaceAll(rdb, "\t", ","), Options{}, 420 * foot, 419.5 * foot, ""},
	{"CDEC", cdec, Options{}, 700.5 * foot, 700 * foot, "RES ELE"},
	{"CDEC by station", cdec + secondStation, Options{Series: [4]string{"BBB"}}, 10 * foot, 11 * foot, ""},
	{"RISE", rise, Options{}, 1066.5 * foot, 1066 * foot, ""},
	{"Solinst", solinst, Options{}, 7.3, 6.9, "UNIT: cm"},
	{"Solinst in kPa", strings.ReplaceAll(solinst, "cm", "kPa"), Options{}, 730 / 9.80665, 690 / 9.80665, "fresh water"},
	{"Diver CSV", diverSettings + "\nDate/time;Water head[cm];Temperature[°C]\n2024/06/13 12:00:00;730,0;9,10\n2024/06/14 12:00:00;690,0;9,10\n" + diverEnd, Options{}, 7.3, 6.9, ""},
	{"Diver MON", diverSettings + "[Data]\n2\n2024/06/13 12:00:00.0     730.0    9.10\n2024/06/14 12:00:00.0     690.0    9.10\n" + diverEnd, Options{}, 7.3, 6.9, ""},
	{"column of water", "date,P1 (cmH2O)\n" + twoDays, Options{Quantity: Head}, 730 * 98.0665, 690 * 98.0665, ""},
	{"feet of water", "date,P1_ftH2O\n" + twoDays, Options{Quantity: Head}, 730 * 2989.06692, 690 * 2989.06692, ""},
	{"unit above", "Unit: cm\ndate,level\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"unit in a cell above", "Unit:,cm\ndate,level\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"unit in a comment", "# All readings are in centimetres\ndate,pool\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"unit under a date format", "date,level\nyyyy-mm-dd,cm\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"another level in a title", "Crest level (ft): 2500\ndate,level\n" + twoDays, Options{}, 730, 690, "has no unit"},
	{"the case against the file", solinst, Options{Unit: "mm"}, 0.73, 0.69, "is in cm by the file"},
	{"typed", "date,level\n2024-06-13,9.00 m\n2024-06-14,8.50 m\n", Options{LengthUnit: "ft"}, 9, 8.5, ""},
	{"typed with commas", "Datum;Pegel\n13.06.2024;9,00 m\n14.06.2024;850cm\n", Options{}, 9, 8.5, "of their own"},
	{"typed once", "date,level (m)\n2024-06-13,9\n2024-06-14,8.7\n2024-06-15,850 cm\n", Options{}, 9, 8.5, "of their own"},
	{"typed times", "time,level\n0 d,9 m\n12 h,8.5 m\n", Options{}, 9, 8.5, ""},
	{"long table", "date,piezometer,reading,unit\n2024-06-13,P1,5,kPa\n2024-06-13,P2,7,m\n2024-06-14,P1,6,kPa\n2024-06-14,P2,8,m\n", Options{Quantity: Head, Name: "P2"}, 7, 8, `"P2"`},
	{"typed and aligned", "date level\n2024-06-13 900 cm\n2024-06-14 850 cm\n", Options{}, 9, 8.5, ""},
	{"typed with elapsed time", "t (d),level\n0,900 cm\n1,850 cm\n", Options{}, 9, 8.5, ""},
	{"typed in a workbook", string(workbook(false, func(i int) []any { return []any{sampleDate(i), "9.00 m"} })), Options{}, 9, 9, ""},
	{"dashes for units", "date,level (cm)\n-,-\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"trailing minus", "date,P1 (kPa)\n2024-06-13,2.5\n2024-06-14,1.5-\n", Options{Quantity: Head}, 2500, -1500, ""},
	{"a unit of the plant", "date,level (cm),unit\n2024-06-13,730,North\n2024-06-14,690,North\n", Options{}, 7.3, 6.9, "North"},
	{"a heading that is a unit", "Lake,Example,East\ndate,level (cm),Volts\n2024-06-13,730,12\n2024-06-14,690,12\n", Options{}, 7.3, 6.9, ""},
	{"unit above, with spaces", "Lake Example\nUnit: cm\n2024-06-13 730\n2024-06-14 690\n", Options{}, 7.3, 6.9, ""},
	{"unit after the name", "Level unit = cm\nTemperature unit = C\ndate,level,temperature\n2024-06-13,730,9\n2024-06-14,690,9\n", Options{}, 7.3, 6.9, ""},
	{"unit in a title", "Lake Example (cm)\ndate,pool\n" + twoDays, Options{}, 7.3, 6.9, ""},
	{"unit below", "date,pool\n" + twoDays + "Unit: cm\n", Options{}, 7.3, 6.9, ""},
	{"Solinst LEV", "[Instrument info]\nLocation=Well\n[CHANNEL 1 from data header]\nIdentification=LEVEL\nUnit=ft\n[CHANNEL 2 from data header]\nIdentification=TEMPERATURE\nUnit=Deg C\n" +
		"[Data]\n2\n2024/06/13 12:00:00.0   12.0  14.0\n2024/06/14 12:00:00.0   12.5  14.5\n" + diverEnd, Options{}, 12 * foot, 12.5 * foot, ""},
	{"TOA5 saved with semicolons", strings.NewReplacer(`"`, "", ",", ";").Replace(toa5), Options{Quantity: Head, Name: "P1"}, 49050, 50000, ""},
	{"replaced sensor", "date,sensor,level (m)\n2024-06-13,A,5\n2024-06-14,B,6\n", Options{}, 5, 6, "follow one another"},
}

func checkEnds(t *testing.T, name, text string, o Options, first, last float64) (notes string) {
	t.Helper()
	if o.LengthUnit == "" {
		o.LengthUnit = "m"
	}
	r, err := Read([]byte(text), o)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return ""
	}
	w := must(whole(r, Rules{}))
	if a, b := w.Readings[0].Value, w.Readings[len(w.Readings)-1].Value; math.Abs(a/first-1) > 1e-9 || math.Abs(b/last-1) > 1e-9 {
		t.Errorf("%s: from %g to %g, want %g to %g; %q", name, a, b, first, last, w.Notes)
	}
	return strings.Join(w.Notes, "\n")
}

func TestExportsAreReadInTheirStatedUnits(t *testing.T) {
	for _, c := range exports {
		if notes := checkEnds(t, c.name, c.text, c.o, c.first, c.last); !strings.Contains(notes, c.note) {
			t.Errorf("%s: no %q in %q", c.name, c.note, notes)
		}
	}
}

func TestRemediesLeadToTheRightValues(t *testing.T) {
	for _, c := range []struct {
		text, remedy    string
		asked, followed Options
		first, last     float64
	}{
		{"Unit: cm\ndate,level (m)\n" + twoDays, "key unit", Options{}, Options{Unit: "cm"}, 7.3, 6.9},
		{"Unit:,cm\ndate,level (m)\n" + twoDays, "key unit", Options{}, Options{Unit: "cm"}, 7.3, 6.9},
		{"date,level (m),unit\n2024-06-13,730,cm\n2024-06-14,690,cm\n", "key unit", Options{}, Options{Unit: "cm"}, 7.3, 6.9},
		{cdec + secondStation, `series = ["AAA", "6", "RES ELE"]`, Options{}, Options{Series: [4]string{"AAA", "6", "RES ELE"}}, 700.5 * foot, 700 * foot},
		{rdb, "key column", Options{Column: "8_00060"}, Options{Column: "7_62614"}, 420 * foot, 419.5 * foot},
		{"date,value,unit\n2024-06-13,7,m\n2024-06-13,900,AF\n2024-06-14,6,m\n", `series = "m"`, Options{}, Options{Series: [4]string{"m"}}, 7, 6},
	} {
		if _, err := Read([]byte(c.text), c.asked); err == nil || !strings.Contains(err.Error(), c.remedy) {
			t.Errorf("%.40q: got %v, want %s", c.text, err, c.remedy)
		}
		checkEnds(t, c.remedy, c.text, c.followed, c.first, c.last)
	}
}

func TestANumberCutByZeroBytesIsNotRead(t *testing.T) {
	for _, last := range []string{"2024-06-15,6\x00\x00", "2024-06-15,6\x000\n", "2024-06-15,\x0080\n", "2024-06-2\x00,680\n"} {
		r, err := Read([]byte("date,level (m)\n"+twoDays+last), Options{})
		if err == nil && len(must(whole(r, Rules{})).Readings) != 2 {
			t.Errorf("%q is read as %v", last, r.Readings)
		}
	}
}

func TestSecondTableIsRefused(t *testing.T) {
	if _, err := Read([]byte(rdb+strings.ReplaceAll(rdb, "7_62614", "9_62616")), Options{}); err == nil || !strings.Contains(err.Error(), "second table") {
		t.Errorf("got %v", err)
	}
}

func FuzzExport(f *testing.F) {
	for _, c := range exports {
		if !strings.HasPrefix(c.text, "PK") {
			f.Add([]byte(c.text), uint8(c.o.Quantity))
		}
	}
	f.Fuzz(givesSoundHistory)
}

func BenchmarkLongRecord(b *testing.B) {
	var text strings.Builder
	text.WriteString("date,level (m)\n")
	for i := range 150_000 {
		text.WriteString(Date(1e9+900*float64(i)).Format("2006-01-02 15:04") + ",12.25\n")
	}
	for b.Loop() {
		must(Read([]byte(text.String()), Options{}))
	}
}
