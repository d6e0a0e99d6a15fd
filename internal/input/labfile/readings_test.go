package labfile

import (
	"bufio"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/input/sheet"
)

func TestACurveIsNeverATableOfFailures(t *testing.T) {
	for text, question := range map[string]string{
		"x (%),q (kPa),sigma3 (kPa)\n0,0,100\n1,80,100\n5,200,100\n":                                        "--column axial=1",
		"No,x,qf (kPa),sigma3 (kPa)\n1,0.1,20,100\n2,1,80,101\n3,5,200,99\n":                                "--column axial=2 --column q=3",
		"q (kPa),sigma3 (kPa)\n20,100\n80,100\n200,100\n190,100\n":                                          "--column axial=NUMBER",
		"x,sigma1' (kPa),sigma3' (kPa)\n0.1,110,90\n1,130,70\n2,135,50\n4,120,40\n":                         "--column axial=1",
		"x,q (kPa),sigma3 (kPa)\n1,90,50\n2,95,50\n4,99,50\n6,99,50\n7,98,50\n8,97,50\n9,96,50\n11,95,50\n": "--column axial=1",
	} {
		_, err := parse(text, Options{})
		refused(t, err, question)
	}
}

func TestTablesOfFailuresAreNotTakenForCurves(t *testing.T) {
	for _, text := range []string{
		"depth,sigma3 (kPa),q (kPa)\n2,50,150\n3.5,100,270\n7,200,520\n9,400,1000\n",
		"No,sigma3 (kPa),q (kPa)\n1,100,250\n2,100,260\n3,100,280\n4,100,300\n5,200,500\n",
		"sigma3 (kPa),q (kPa)\n400,1000\n200,520\n100,290\n0,70\n",
	} {
		if f, err := parse(text, Options{}); err != nil || f.Kind != Summary {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestNothingIsZeroedOnALoadedReading(t *testing.T) {
	o := Options{CellPressure: 1e5, Height: 0.1}
	const rows = "\n0.5,60,20\n1,90,40\n5,120,50\n"
	f, err := parse("dh (mm),q (kPa),Δu (kPa)"+rows, o)
	if err != nil {
		t.Fatal(err)
	}
	c := f.Triaxial[0]
	near(t, "first reading", []float64{c.Axial[0], c.PorePressure[0], c.P[0], c.CellPressure}, 0.005, 20e3, 100e3, 100e3)
	_, err = parse("dh (mm),q (kPa),u (kPa)"+rows, o)
	refused(t, err, "pore pressure before shearing")
	_, err = parse("dh (mm),q (kPa),Δu (kPa)\n12.5,60,20\n13,90,40\n17,120,50\n", o)
	refused(t, err, "does not seem to count from zero")
}

func TestTriaxialTypes(t *testing.T) {
	for code, want := range map[string]triaxialType{
		"UU":                              {known: true},
		"UUM":                             {known: true, multistage: true},
		"CDM":                             {known: true, consolidated: true, drained: true, multistage: true},
		"CIUC":                            {known: true, consolidated: true},
		"CADE":                            {known: true, consolidated: true, anisotropic: true, drained: true, extension: true},
		"CONSOLIDATED DRAINED MULTISTAGE": {known: true, consolidated: true, drained: true, multistage: true},
		"T7":                              {},
	} {
		if got := newTriaxialType(code, ""); got != want {
			t.Errorf("%s: got %+v", code, got)
		}
	}
}

func TestAGSLimitsConcernOnlyWhatIsRead(t *testing.T) {
	site, err := os.ReadFile("testdata/site.ags")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "site.ags")
	padded := func(group string, rows int) (*File, error) {
		text := `"GROUP","` + group + "\"\n\"HEADING\",\"LOCA_ID\"\n" + strings.Repeat(`"DATA","`+strings.Repeat("x", 80)+"\"\n", rows) + string(site)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return Read(path, Options{})
	}
	f, err := padded("SCPT", 250_000)
	if err != nil || !reflect.DeepEqual(f.Strength, read(t, "testdata/site.ags", Options{}).Strength) || !strings.Contains(f.Notes[0], "Row 250016") {
		t.Errorf("got %+v, %v", f, err)
	}
	_, err = padded("TRET", maxAGSRows)
	refused(t, err, "limit of 30000 rows")
	if err := os.Truncate(path, maxAGSBytes+1); err != nil {
		t.Fatal(err)
	}
	_, err = Read(path, Options{})
	refused(t, err, "limit of 500 MB")
}

func FuzzAGS(f *testing.F) {
	paths, _ := filepath.Glob("../../assess/fit/testdata/*.ags")
	for _, path := range append(paths, "testdata/site.ags") {
		if data, err := os.ReadFile(path); err == nil {
			f.Add(string(data))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		grid, err := decodeAGS(bufio.NewReaderSize(strings.NewReader(text), agsBuffer), sheet.Options{})
		var file File
		if err != nil || file.readAGS(grid, nil) != nil {
			return
		}
		for _, s := range file.Strength {
			for _, at := range s.Stages {
				if !(min(at.Sigma3, at.Deviator, at.Normal, at.Shear) >= 0) || math.IsInf(at.Sigma3+at.Deviator+at.Normal+at.Shear, 0) {
					t.Fatalf("impossible stresses: %+v", s)
				}
			}
		}
	})
}

func TestAGSSavedAgainByASpreadsheet(t *testing.T) {
	site, err := os.ReadFile("testdata/site.ags")
	if err != nil {
		t.Fatal(err)
	}
	want, path := read(t, "testdata/site.ags", Options{}), filepath.Join(t.TempDir(), "site.ags")
	for _, separator := range []string{",", ";", "\t"} {
		if err := os.WriteFile(path, []byte(strings.NewReplacer(`"`, "", ",", separator, "\n", "\r\n").Replace(string(site))), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := read(t, path, Options{}); !reflect.DeepEqual(got.Strength, want.Strength) {
			t.Errorf("%q: got %v", separator, got.Strength)
		}
	}
}
